import { BigDecimal } from "../math/big-decimal.js";
import { NUMERAL } from "./digits.js";

/** A numeral's sign, whole part and fraction, with no exponent and no zero that could be left out. */
export function significantDigits(numeral: string): [sign: string, whole: string, fraction: string] {
  const plain = /e/i.test(numeral) ? BigDecimal.valueOf(numeral).toPlainString() : numeral;
  const [, sign, whole, fraction] = /^([+-]?)0*(\d*)\.?(\d*[1-9])?/.exec(plain)!;
  return [sign, whole, fraction ?? ""];
}

/** The numbers of zeros that are tried on either side of a number. */
const ZEROS = Array.from({ length: 21 }, (_, count) => count);

/** Other texts that may stand for the same value as `text`, for a pattern that refuses it. */
export function* otherSpellings(text: string, value: unknown): Generator<string> {
  if (typeof value === "boolean") yield* [`${value}`, `${+value}`];
  else if (value instanceof Uint8Array) yield text.toLowerCase();
  else if (value instanceof Date) {
    const [, seconds, fraction = ""] = /^(.*:\d\d:\d\d)(\.\d*[1-9])?/.exec(text.replace(/\+00:00$/, ""))!;
    for (const zone of ["Z", "+00:00", ""]) {
      for (let width = 0; width < 10; width++)
        yield seconds + (width ? (fraction || ".").padEnd(width + 1, "0") : fraction) + zone;
    }
  } else if (typeof value !== "string" && NUMERAL.test(text)) {
    const [sign, whole, fraction] = significantDigits(text);
    // A decimal keeps its scale if it can, and a fraction its leading zero.
    const ownZeros = Math.max(0, (/\.(\d*)$/.exec(text)?.[1].length ?? 0) - fraction.length);
    for (const after of [ownZeros, ...ZEROS]) {
      const tail = fraction || after ? `.${fraction}${"0".repeat(after)}` : "";
      for (const before of whole ? ZEROS : [1, ...ZEROS]) {
        const digits = "0".repeat(before) + whole + tail;
        yield* sign === "-" ? [sign + digits] : [digits, `+${digits}`];
      }
    }
    if (typeof value === "number") yield* scientificSpellings(value);
  }
}

function* scientificSpellings(value: number): Generator<string> {
  const [, first, rest, sign, power] = /^(-?\d)\.?(\d*)e(.)(\d+)/.exec(value.toExponential())!;
  for (const after of ZEROS) {
    const mantissa = rest || after ? `${first}.${rest}${"0".repeat(after)}` : first;
    for (const mark of [`E${sign}`.replace("+", ""), `E${sign}`]) {
      for (let width = 1; width <= 3; width++) {
        const text = mantissa + mark + power.padStart(width, "0");
        yield* [text, text.toLowerCase()];
      }
    }
  }
}
