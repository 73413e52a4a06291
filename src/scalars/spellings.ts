import { BigDecimal } from "../math/big-decimal.js";
import { NUMERAL } from "./digits.js";

/** A numeral's sign, whole part and fraction, with no exponent and no zero that could be left out. */
export function significantDigits(numeral: string): [sign: string, whole: string, fraction: string] {
  const plain = /e/i.test(numeral) ? BigDecimal.valueOf(numeral).toPlainString() : numeral;
  const [, sign, whole, fraction] = /^([+-]?)0*(\d*)\.?(\d*[1-9])?/.exec(plain)!;
  return [sign, whole, fraction ?? ""];
}

/** The most zeros that are tried on either side of a number. */
const MOST_ZEROS = 20;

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
    for (let after = 0; after <= MOST_ZEROS; after++) {
      const tail = fraction || after ? `.${fraction}${"0".repeat(after)}` : "";
      for (let before = whole ? 0 : 1; before <= MOST_ZEROS; before++) {
        const digits = "0".repeat(before) + whole + tail;
        yield* sign === "-" ? [sign + digits] : [digits, `+${digits}`];
      }
    }
  }
}
