import { isNCName, replaceIllegal } from "../../base/characters.js";
import { resolveLimits, type Limits } from "../../base/limits.js";
import { optionError } from "../../base/option-checks.js";
import { XMLError, describe } from "../../base/xml-error.js";
import type { CursorOptions } from "./cursor.js";

/** What every reader accepts from its user. */
interface ReadingOptions {
  readonly limits?: Partial<Limits>;
  readonly encoding?: string;
  readonly entities?: Readonly<Record<string, string>>;
}

export function readingOptions({ limits, encoding, entities }: ReadingOptions): CursorOptions {
  return { limits: resolveLimits(limits), encoding, entities: entities === undefined ? entities : lookupOf(entities) };
}

function lookupOf(entities: unknown): CursorOptions["entities"] {
  if (typeof entities !== "object" || !entities || Symbol.iterator in entities) {
    throw optionError("entities", entities, 'an object with the text for each name, as { eacute: "é" }');
  }
  const texts = new Map<string, string>();
  for (const [name, text] of Object.entries(entities)) {
    if (!isNCName(name)) {
      throw new XMLError("value", `The option entities cannot have ${describe(name)}. Give a name with no "&" or ";".`);
    }
    if (typeof text !== "string" || replaceIllegal(text) !== text) {
      throw optionError(`entities.${name}`, text, "a string of characters that XML allows");
    }
    texts.set(name, text);
  }
  return (name) => texts.get(name);
}
