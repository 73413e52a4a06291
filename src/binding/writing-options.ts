// Checks the options whose text goes into a document, so that it cannot become other markup.
import { replaceIllegal } from "../base/characters.js";
import { DEFAULT_LIMITS } from "../base/limits.js";
import { XMLError } from "../base/xml-error.js";
import { argumentError } from "../engine/user-code.js";
import { Doctype } from "../xml/read/doctype.js";
import { Entities } from "../xml/read/entities.js";

type Pairs = readonly (readonly [string, string])[];

function arePairs(pairs: unknown): pairs is Pairs {
  const isPair = (pair: unknown): boolean =>
    Array.isArray(pair) && pair.length === 2 && pair.every((part) => typeof part === "string");
  return Array.isArray(pairs) && [...pairs].every(isPair);
}

export function checkedPrefixes(prefixes: unknown): Pairs | undefined {
  if (prefixes === undefined) return undefined;
  const pairs = typeof prefixes === "object" && prefixes && !(Symbol.iterator in prefixes) && Object.entries(prefixes);
  if (arePairs(pairs)) return pairs;
  throw argumentError("The option prefixes", prefixes, "an object with a URI for each prefix");
}

export function checkedInstructions(instructions: unknown): Pairs | undefined {
  if (instructions === undefined || arePairs(instructions)) return instructions;
  throw argumentError("The option instructions", instructions, "a list of [target, data], both strings");
}

function isCharacter(code: number): boolean {
  const text = code <= 0x10ffff ? String.fromCodePoint(code) : "\0";
  return replaceIllegal(text) === text;
}

/** The whole `<!DOCTYPE …>`, given that or its inside. */
export function checkedDoctype(doctype: unknown): string | undefined {
  if (doctype === undefined) return undefined;
  let cause: unknown;
  if (typeof doctype === "string") {
    const text = (/^\s*</.test(doctype) ? doctype.trim() : `<!DOCTYPE ${doctype}>`).replace(/\r\n?/g, "\n");
    try {
      const entities = new Entities({ limits: DEFAULT_LIMITS }, isCharacter, () => text.length);
      new Doctype(/^<!DOCTYPE([^]*)>$/.exec(text)?.[1] ?? "", entities).parse();
      if (replaceIllegal(text) === text) return text;
    } catch (error) {
      cause = error;
    }
  }
  const { message } = argumentError("The option doctype", doctype, `one DOCTYPE, such as 'note SYSTEM "note.dtd"'`);
  throw new XMLError("value", message, { cause });
}
