import { trimSpace } from "../base/characters.js";
import type { BigDecimal } from "../math/big-decimal.js";
import type { LargeInteger } from "../math/large-integer.js";
import { NUMERAL, ORDINARY_EXPONENT, checkDigits, checkMagnitude, signLength, spendZeros } from "./digits.js";
import { integer } from "./integers.js";
import { mismatch, numberMismatch } from "./mismatch.js";
import { Scalar } from "./scalar.js";
import { scanUnits, scannedScale } from "./scanning.js";

const digitCount = (plain: string) => plain.length - signLength(plain) - (plain.includes(".") ? 1 : 0);

export const decimalScalar = (Decimal: typeof BigDecimal) =>
  new Scalar<BigDecimal>({
    name: "decimal",
    entry: "bigDecimal",
    kind: Decimal,
    needsNoEscape: true,
    parseBytes(bytes, from, to) {
      const units = scanUnits(bytes, from, to);
      return units === undefined ? units : Decimal.valueOf(units, scannedScale);
    },
    parse(raw, context) {
      const { limits } = context;
      const text = trimSpace(raw);
      const short = text.length <= limits.digits && Decimal.parseShort(text);
      if (short) return short;
      const parts = NUMERAL.exec(text);
      if (!parts) throw numberMismatch(text, "an xs:decimal (such as -1234.50)");
      const exponent = Math.abs(Number(parts[2] ?? 0));
      checkDigits(digitCount(parts[1]) + exponent, limits);
      spendZeros(exponent, context);
      try {
        return Decimal.valueOf(text);
      } catch {
        throw mismatch(text, "an xs:decimal with an exponent that a BigDecimal can hold");
      }
    },
    format(value, context) {
      const { limits } = context;
      if (!(value instanceof Decimal)) throw mismatch(value, "a BigDecimal", "", 'Use BigDecimal.valueOf("10.50").');
      const scale = value.scale();
      checkDigits(Math.abs(scale), limits);
      checkMagnitude(value.unscaledValue(), limits);
      if (Math.abs(scale) > ORDINARY_EXPONENT) spendZeros(scale < 0 ? -scale : scale - value.precision(), context);
      const text = value.toPlainString();
      if (text.length > limits.digits) checkDigits(digitCount(text), limits);
      return text;
    },
  });

export const largeIntegerScalar = (Integer: typeof LargeInteger) =>
  new Scalar<LargeInteger>({
    name: "integer",
    entry: "largeInteger",
    kind: Integer,
    needsNoEscape: true,
    parseBytes(bytes, from, to) {
      const value = integer.scan!(bytes, from, to);
      return value === undefined ? value : Integer.valueOf(value);
    },
    parse: (text, context) => Integer.valueOf(integer.parse(text, context)),
    format(value, context) {
      if (!(value instanceof Integer)) throw mismatch(value, "a LargeInteger", "", "Use LargeInteger.valueOf.");
      return integer.format(value.toBigInt(), context);
    },
  });
