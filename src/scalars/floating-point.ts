import { codeAt, trimSpace } from "../base/characters.js";
import { LONGEST_NUMBER, NUMERAL, THREE_DIGITS, checkDigits, signLength, writeWhole } from "./digits.js";
import { mismatch, numberMismatch } from "./mismatch.js";
import { Scalar } from "./scalar.js";
import { scanDouble } from "./scanning.js";

/** NaN unless `text` is a numeral. */
function readNumeral(text: string): number {
  // Up to 15 digits both operands are exact, so the one division rounds correctly.
  if (text.length > 15) return NUMERAL.test(text) ? Number(text) : NaN;
  let digits = 0;
  let units = 0;
  let point = -1;
  let divisor = 1;
  for (let index = signLength(text); index < text.length; index++) {
    const digit = codeAt(text, index) - 48;
    if (digit >= 0 && digit <= 9) {
      units = units * 10 + digit;
      digits++;
      if (point >= 0) divisor *= 10;
    } else if (digit === -2 && point < 0) point = index;
    else return NUMERAL.test(text) ? Number(text) : NaN;
  }
  if (digits === 0) return NaN;
  return (codeAt(text, 0) === 45 ? -units : units) / divisor;
}

/** The point and a number of thousandths, with and without the zeros at its end; and the latter with no point. */
const THOUSANDTHS = THREE_DIGITS.map((digits) => `.${digits}`);
const FRACTIONS = THOUSANDTHS.map((digits) => digits.replace(/0+$/, ""));
const LAST_DIGITS = FRACTIONS.map((digits) => digits.slice(1));

/** As `String`, which is slow for fractions, but with `-0`. */
function writeNumeral(value: number): string {
  const size = Math.abs(value);
  const millionths = Math.round(size * 1e6);
  // No two numerals of up to 15 digits give the same double, so one that gives `value` is its shortest.
  // JSON has the same text as `String`, and fills no cache with it.
  if (size >= 1e9 || millionths / 1e6 !== size) return JSON.stringify(value);
  const whole = size | 0;
  const fraction = (millionths - whole * 1e6) | 0;
  const head = value < 0 || Object.is(value, -0) ? "-" + writeWhole(whole) : writeWhole(whole);
  if (fraction === 0) return head;
  const high = (fraction / 1000) | 0;
  const low = fraction % 1000;
  return low === 0 ? head + FRACTIONS[high] : head + THOUSANDTHS[high] + LAST_DIGITS[low];
}

/** `overflow` is the least magnitude that the type rounds to infinity. */
/* @__NO_SIDE_EFFECTS__ */
function floatingPoint(name: string, overflow: number): Scalar<number> {
  const outOfRange = (found: unknown) => mismatch(found, `a number in the range of xs:${name}`, "", "Use xs.decimal.");
  return new Scalar({
    name,
    kind: "number",
    needsNoEscape: true,
    parseBytes: scanDouble,
    parse(raw, context) {
      const text = trimSpace(raw);
      const value = readNumeral(text);
      if (Number.isNaN(value)) {
        if (text === "NaN") return NaN;
        if (/^[+-]?(INF|Infinity)$/.test(text)) return text[0] === "-" ? -Infinity : Infinity;
        throw numberMismatch(text, `an xs:${name} (such as 1.5, -2E10, INF or NaN)`);
      }
      if (text.length > LONGEST_NUMBER) checkDigits(text.length - signLength(text), context.limits);
      if (Math.abs(value) >= overflow || (value === 0 && text.length > 5 && /^[^eE]*[1-9]/.test(text)))
        throw outOfRange(text);
      return value;
    },
    format(value) {
      if (typeof value !== "number") throw mismatch(value, `a number for xs:${name}`);
      if (Math.abs(value) < overflow) return writeNumeral(value);
      if (Number.isFinite(value)) throw outOfRange(value);
      return value > 0 ? "INF" : value < 0 ? "-INF" : "NaN";
    },
  });
}

/** Any `number`, with `-0`, `INF`, `-INF` and `NaN`. */
export const double = floatingPoint("double", Infinity);
/** A `number` in the range of 32-bit floats. It is not rounded: 0.1 stays 0.1. */
export const float = floatingPoint("float", 2 ** 128 - 2 ** 103);
