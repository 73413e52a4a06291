import { codeAt, trimSpace } from "../base/characters.js";
import type { Limits } from "../base/limits.js";
import { LONGEST_NUMBER, checkDigits, checkMagnitude, signLength, writeWhole } from "./digits.js";
import { mismatch, numberMismatch } from "./mismatch.js";
import { Scalar, type ScalarOrigin } from "./scalar.js";
import { scanInteger, scanUnits, scannedScale } from "./scanning.js";

/** NaN unless `text` is an integer. Exact up to 2⁵³, and never -0. */
function approximate(text: string): number {
  let index = signLength(text);
  let value = index < text.length ? 0 : NaN;
  for (; index < text.length; index++) {
    const digit = codeAt(text, index) - 48;
    if (digit < 0 || digit > 9) return NaN;
    value = value * 10 + digit;
  }
  return codeAt(text, 0) === 45 ? 0 - value : value;
}

function parseWhole(text: string, limits: Limits): bigint | undefined {
  const { length } = text;
  const count = length - signLength(text);
  if (count > limits.digits && /^[+-]?\d\d*$/.test(text)) checkDigits(count, limits);
  try {
    if (length < 16) return BigInt(approximate(text));
    // Between such ends, BigInt takes only decimal digits: no white space, and no 0x.
    const hasDigitEnds = isDigit(text, length - count) && isDigit(text, 1) && isDigit(text, length - 1);
    return hasDigitEnds && count <= limits.digits ? BigInt(text) : undefined;
  } catch {
    return undefined;
  }
}

const isDigit = (text: string, index: number): boolean => (codeAt(text, index) ^ 48) < 10;

function expectation(name: string, min?: number | bigint, max?: number | bigint): string {
  return `an xs:${name} (a whole number${min === undefined ? "" : ` from ${min}`}${max === undefined ? "" : ` up to ${max}`})`;
}

/* @__NO_SIDE_EFFECTS__ */
function small(name: string, min: number, max: number, entry?: string, origin?: ScalarOrigin): Scalar<number> {
  const expected = expectation(name, min, max);
  return new Scalar({
    name,
    entry,
    origin,
    kind: "number",
    needsNoEscape: true,
    parseBytes(bytes, from, to) {
      const value = scanInteger(bytes, from, to);
      return value !== undefined && value >= min && value <= max ? value : undefined;
    },
    parse(raw, context) {
      const text = trimSpace(raw);
      const value = approximate(text);
      if (Number.isNaN(value)) throw numberMismatch(text, expected);
      if (text.length > LONGEST_NUMBER) checkDigits(text.length - signLength(text), context.limits);
      if (value < min || value > max) throw mismatch(text, expected, "", "Use a wider type, such as xs.integer.");
      return value;
    },
    format(value) {
      if (typeof value === "number" && value >= min && value <= max && Number.isInteger(value))
        return writeWhole(value);
      throw mismatch(value, expected);
    },
  });
}

/* @__NO_SIDE_EFFECTS__ */
function large(name: string, min?: bigint, max?: bigint, entry?: string): Scalar<bigint> {
  const expected = expectation(name, min, max);
  const inRange = (value: bigint) => (min === undefined || value >= min) && (max === undefined || value <= max);
  return new Scalar({
    name,
    entry,
    kind: "bigint",
    needsNoEscape: true,
    parseBytes(bytes, from, to) {
      const units = scanUnits(bytes, from, to);
      const value = units === undefined || scannedScale > 0 ? undefined : BigInt(units);
      return value !== undefined && inRange(value) ? value : undefined;
    },
    parse(raw, { limits }) {
      const text = trimSpace(raw);
      const value = parseWhole(text, limits);
      if (value === undefined) throw numberMismatch(text, expected);
      if (!inRange(value)) throw mismatch(text, expected);
      return value;
    },
    format(given, { limits }) {
      const value = Number.isSafeInteger(given) ? BigInt(given as number) : given;
      if (typeof value !== "bigint" || !inRange(value)) throw mismatch(given, `a bigint for ${expected}`);
      checkMagnitude(value, limits);
      const text = value.toString();
      checkDigits(text.length - signLength(text), limits);
      return text;
    },
  });
}

const SAFE = 9_007_199_254_740_991;

/** A whole `number` from -(2⁵³ − 1) to 2⁵³ − 1. In a schema it is an xs:long with those bounds. */
export const safeInteger = small("long", -SAFE, SAFE, "safeInteger", {
  form: "restriction",
  base: small("long", -SAFE, SAFE),
  facets: { minInclusive: -SAFE, maxInclusive: SAFE },
});
/** A `number` from -128 to 127. */
export const byte = small("byte", -128, 127);
/** A `number` from -32,768 to 32,767. */
export const short = small("short", -32768, 32767);
/** A whole `number` of 32 bits, with a sign. */
export const int = small("int", -(2 ** 31), 2 ** 31 - 1, "integer");
/** A `number` from 0 to 255. */
export const unsignedByte = small("unsignedByte", 0, 255);
/** A `number` from 0 to 65,535. */
export const unsignedShort = small("unsignedShort", 0, 65535);
/** A `number` from 0 to 4,294,967,295. */
export const unsignedInt = small("unsignedInt", 0, 2 ** 32 - 1);
/** A `bigint` of 64 bits, with a sign. */
export const long = large("long", -(2n ** 63n), 2n ** 63n - 1n);
/** A `bigint` of 64 bits, from 0. */
export const unsignedLong = large("unsignedLong", 0n, 2n ** 64n - 1n);
/** Any `bigint`. */
export const integer = large("integer", undefined, undefined, "bigInteger");
/** A `bigint` from 0. */
export const nonNegativeInteger = large("nonNegativeInteger", 0n);
/** A `bigint` from 1. */
export const positiveInteger = large("positiveInteger", 1n);
/** A `bigint` up to 0. */
export const nonPositiveInteger = large("nonPositiveInteger", undefined, 0n);
/** A `bigint` up to -1. */
export const negativeInteger = large("negativeInteger", undefined, -1n);
