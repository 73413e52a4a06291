import { trimSpace } from "../base/characters.js";
import { BigDecimal } from "../math/big-decimal.js";
import { LargeInteger } from "../math/large-integer.js";
import { NUMERAL, ORDINARY_EXPONENT, checkDigits, checkMagnitude, signLength, spendZeros } from "./digits.js";
import { integer } from "./integers.js";
import { mismatch, numberMismatch } from "./mismatch.js";
import { Scalar } from "./scalar.js";
import { scanUnits, scannedScale } from "./scanning.js";

const digitCount = (plain: string) => plain.length - signLength(plain) - (plain.includes(".") ? 1 : 0);

/** A `BigDecimal`, which keeps its scale: `10.50` stays `10.50`. */
export const decimal = new Scalar<BigDecimal>({
  name: "decimal",
  entry: "bigDecimal",
  kind: BigDecimal,
  needsNoEscape: true,
  parseBytes(bytes, from, to) {
    const units = scanUnits(bytes, from, to);
    return units === undefined ? units : BigDecimal.valueOf(units, scannedScale);
  },
  parse(raw, context) {
    const { limits } = context;
    const text = trimSpace(raw);
    const short = text.length <= limits.digits && BigDecimal.parseShort(text);
    if (short) return short;
    const parts = NUMERAL.exec(text);
    if (!parts) throw numberMismatch(text, "an xs:decimal (such as -1234.50)");
    const exponent = Math.abs(Number(parts[2] ?? 0));
    checkDigits(digitCount(parts[1]) + exponent, limits);
    spendZeros(exponent, context);
    try {
      return BigDecimal.valueOf(text);
    } catch {
      throw mismatch(text, "an xs:decimal with an exponent that a BigDecimal can hold");
    }
  },
  format(value, context) {
    const { limits } = context;
    if (!(value instanceof BigDecimal)) throw mismatch(value, "a BigDecimal", "", 'Use BigDecimal.valueOf("10.50").');
    const scale = value.scale();
    checkDigits(Math.abs(scale), limits);
    checkMagnitude(value.unscaledValue(), limits);
    if (Math.abs(scale) > ORDINARY_EXPONENT) spendZeros(scale < 0 ? -scale : scale - value.precision(), context);
    const text = value.toPlainString();
    if (text.length > limits.digits) checkDigits(digitCount(text), limits);
    return text;
  },
});

export const largeInteger = new Scalar<LargeInteger>({
  name: "integer",
  entry: "largeInteger",
  kind: LargeInteger,
  needsNoEscape: true,
  parse: (text, context) => LargeInteger.valueOf(integer.parse(text, context)),
  format(value, context) {
    if (!(value instanceof LargeInteger)) throw mismatch(value, "a LargeInteger", "", "Use LargeInteger.valueOf.");
    return integer.format(value.toBigInt(), context);
  },
});
