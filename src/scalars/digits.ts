import { codeAt } from "../base/characters.js";
import { limitError, type Limits } from "../base/limits.js";
import { XMLError } from "../base/xml-error.js";
import { BigDecimal } from "../math/big-decimal.js";
import type { FormatContext, ParseContext } from "./scalar.js";

export function checkDigits(count: number, limits: Limits): void {
  if (count > limits.digits) throw limitError(limits, "digits", "The length of a number");
}

/** No `number` has a larger exponent. Up to here, the plain text of a decimal is in proportion to its numeral. */
export const ORDINARY_EXPONENT = 324;
/** A value may be read or written more than once, so a document has room for some of the longest. */
const LONGEST_NUMBERS = 10;

const zerosByDocument = /* @__PURE__ */ new WeakMap<object, number>();

/** Counts the zeros that a decimal's exponent stands for against those that its document may have in all. */
export function spendZeros(count: number, context: ParseContext | FormatContext): void {
  if (count <= ORDINARY_EXPONENT) return;
  const document = context.document ?? context;
  const total = (zerosByDocument.get(document) ?? 0) + count;
  const budget = LONGEST_NUMBERS * context.limits.digits;
  zerosByDocument.set(document, total);
  if (total <= budget) return;
  const fault = `The exponents of the document's decimals add up to more than ${budget}`;
  const message = `${fault}, which is ${LONGEST_NUMBERS} times limits.digits. Raise that option if this is intended.`;
  throw new XMLError("limit", message, { forSender: `${fault}.` });
}

/** Refuses a number that is surely too long, before the slow work of turning it into digits. */
export function checkMagnitude(value: bigint, limits: Limits): void {
  if (BigInt.asIntN(64, value) === value) return;
  // A digit is worth 3.3219… bits.
  const bits = Math.min(Math.ceil(limits.digits * 3.322) + 2, 2 ** 31);
  if (BigInt.asIntN(bits, value) !== value) checkDigits(Infinity, limits);
}

/** 1 if `text` starts with a sign, else 0. */
export function signLength(text: string): number {
  const first = codeAt(text, 0);
  return first === 45 || first === 43 ? 1 : 0;
}

/**
 * Decimal notation with an optional exponent. The groups are the digits with their point, and the exponent. Once a
 * process has compiled many patterns V8 stops optimizing them, and then `\d+`, unlike `\d\d*`, takes stack for each digit.
 */
export const NUMERAL = /^[+-]?(\d\d*(?:\.\d*)?|\.\d\d*)(?:[eE]([+-]?\d\d*))?$/;

/** No `number` is written longer than this, so shorter text is exempt from `limits.digits`. */
export const LONGEST_NUMBER = 25;

/** A numeral's sign, whole part and fraction, with no exponent and no zero that could be left out. */
export function significantDigits(numeral: string): [sign: string, whole: string, fraction: string] {
  const plain = /e/i.test(numeral) ? BigDecimal.valueOf(numeral).toPlainString() : numeral;
  const [, sign, whole, fraction] = /^([+-]?)0*(\d*)\.?(\d*[1-9])?/.exec(plain)!;
  return [sign, whole, fraction ?? ""];
}

const SMALL_WHOLES = Array.from({ length: 1000 }, (_, value) => String(value));

export const THREE_DIGITS = SMALL_WHOLES.map((digits) => digits.padStart(3, "0"));

/** As `String`, for a safe integer. That keeps each text in a cache, which is slow for numbers that never repeat. */
export function writeWhole(value: number): string {
  if (!(value >= 0 && value < 1e9)) return String(value);
  const whole = value | 0;
  return whole < 1000 ? SMALL_WHOLES[whole] : writeWhole((whole / 1000) | 0) + THREE_DIGITS[whole % 1000];
}
