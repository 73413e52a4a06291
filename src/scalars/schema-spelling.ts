// On its own, a scalar also reads the spellings of other libraries. Validation and unions accept only XML Schema's.
import { trimSpace } from "../base/characters.js";
import { unrestricted } from "./facets.js";
import { mismatch, unquotedMismatch } from "./mismatch.js";
import type { Scalar } from "./scalar.js";

/** Throws an XMLError with no place. It leaves to the scalar what that refuses anyway. */
export type LexicalCheck = (text: string) => void;

function refusing(spelling: RegExp, expected: string): LexicalCheck {
  return (text) => {
    if (spelling.test(text)) throw mismatch(trimSpace(text), expected);
  };
}

function checkHex(text: string): void {
  if (/\s/.test(trimSpace(text))) throw unquotedMismatch("an xs:hexBinary, which has no white space inside");
}

/** Undefined if the scalar reads nothing that XML Schema refuses. */
export function schemaSpellingCheck(scalar: Scalar): LexicalCheck | undefined {
  const { name, origin } = unrestricted(scalar);
  // The white space in a list is between its items.
  if (origin.form === "list") return origin.item.name === "hexBinary" ? undefined : schemaSpellingCheck(origin.item);
  if (origin.form !== "builtin") return undefined;
  if (name === "decimal") return refusing(/[\d.]e/i, "an xs:decimal (such as -1234.50), which has no exponent");
  if (name === "double" || name === "float") return refusing(/Inf|\+I/, "INF or -INF for an infinite number");
  if (name === "duration") return refusing(/\.S/, "an xs:duration, with a digit after its point");
  return name === "hexBinary" ? checkHex : undefined;
}
