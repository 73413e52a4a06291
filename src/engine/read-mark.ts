// The mark by which a spread copy of an object that `editXML` read is known, with the class that it had.
import { classOf } from "../base/classes.js";
import type { FormatSource } from "./format-source.js";
import { ScalarFormat } from "./scalar-format.js";

/** An enumerable symbol is the one kind of key that a spread copies, and that JSON and `Object.keys` pass over. */
const MARK = /* @__PURE__ */ Symbol("editXML");

/** All marks look alike, so values that were read for editing compare by their data. */
class Mark {
  readonly #original: object;

  constructor(original: object) {
    this.#original = original;
  }

  /** Libraries that clone or proxy state pass on an object of an unknown kind as it is. */
  get [Symbol.toStringTag](): string {
    return "Mark";
  }

  static originalOf(value: unknown): unknown {
    const mark = typeof value === "object" ? (value as { [MARK]?: Mark } | null)?.[MARK] : undefined;
    return mark && #original in mark ? mark.#original : value;
  }
}

/** The object that was read, if this is a copy of one, and otherwise the value itself. */
export const originalOf = (value: unknown): unknown => Mark.originalOf(value);

/** Whether a value is an instance of one of the user's classes, and so neither a scalar, a collection nor a node. */
export function isInstance(value: unknown, formats: FormatSource): value is object {
  if (typeof value !== "object" || value === null || formats.isBuiltIn(classOf(value))) return false;
  const format = formats.findFormat(classOf(value));
  return format !== undefined && !(format instanceof ScalarFormat);
}

/** A frozen object goes without, so its copies count as new objects. */
export function mark(value: object): void {
  if (Object.isExtensible(value)) (value as { [MARK]?: Mark })[MARK] = new Mark(value);
}
