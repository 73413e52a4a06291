import { isBlank } from "../../base/characters.js";
import { XMLError, describe } from "../../base/xml-error.js";
import { Literal } from "./literal.js";

/** Keeping every level would take memory by the square of the depth. */
const KEPT_LEVELS = 64;
const MOST_INDENTS = 8;

/** The same from one document to the next, so that what they have been joined to is too. */
const byIndent = new Map<string, LineBreaks>();

/** The white space before a tag, at each level. */
export class LineBreaks {
  readonly #indent: string;
  readonly #kept: Literal[] = [];

  private constructor(indent: string) {
    this.#indent = indent;
  }

  static of(indent: string): LineBreaks {
    if (typeof indent !== "string" || !isBlank(indent)) {
      throw new XMLError("value", `The indent cannot be ${describe(indent)}. Give a string of spaces or tabs.`);
    }
    if (byIndent.size === MOST_INDENTS) byIndent.clear();
    if (!byIndent.has(indent)) byIndent.set(indent, new LineBreaks(indent));
    return byIndent.get(indent)!;
  }

  /** Undefined for a deep level. */
  literal(level: number): Literal | undefined {
    return level < KEPT_LEVELS ? (this.#kept[level] ??= new Literal(this.text(level))) : undefined;
  }

  text(level: number): string {
    return ["\n", this.#indent.repeat(level)].join("");
  }
}
