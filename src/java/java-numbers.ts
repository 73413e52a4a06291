import type { Class } from "../base/classes.js";
import { XMLError, describe } from "../base/xml-error.js";
import type { AttributeInput } from "../engine/attribute-format.js";
import { ScalarFormat } from "../engine/scalar-format.js";
import { impliedNumber } from "../scalars/implied-number.js";
import { Scalar } from "../scalars/scalar.js";
import * as xs from "../scalars/xs.js";

// These stand for Java's classes, whose values are plain numbers here. `Number` itself stands for Double.
export class JavaByte extends Number {}
export class JavaShort extends Number {}
export class JavaInteger extends Number {}
export class JavaFloat extends Number {}
/** A whole number that was read as a Double. */
export class JavaDouble extends Number {}

export function isInt(value: number): boolean {
  return Object.is(value | 0, value);
}

/** As `Double.toString` has it: the shortest digits, always a point, and an exponent below 0.001 and from 1.0E7 on. */
function spellDouble(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (Object.is(value, -0)) return "-0.0";
  const size = Math.abs(value);
  const isPlain = size === 0 || (size >= 1e-3 && size < 1e7);
  const [digits, exponent] = (isPlain ? String(value) : value.toExponential()).split("e");
  return (digits.includes(".") ? digits : `${digits}.0`) + (isPlain ? "" : `E${Number(exponent)}`);
}

/** The shortest decimal that is the same float. Javolution writes 0.1f as 0.1000000015. */
function shortestFloat(value: number): number {
  const float = Math.fround(value);
  for (let digits = 1; digits <= 9 && float !== 0; digits++) {
    const short = Number(float.toPrecision(digits));
    if (Math.fround(short) === float) return short;
  }
  return float;
}

/** Writes as digits alone the numbers that `isIntegral` picks, as Java's integer parsers take no point. */
function javaNumber(isIntegral: (value: number) => boolean): Scalar<number> {
  return new Scalar({
    name: "double",
    kind: "number",
    needsNoEscape: true,
    parse: impliedNumber.parse,
    format(value, context) {
      if (typeof value !== "number") return xs.double.format(value, context);
      return isIntegral(value) ? BigInt(value).toString() : spellDouble(value);
    },
  });
}

/** The Java side may read an attribute as an int, a long or a double. Digits alone serve all three. */
export const NUMBER_ATTRIBUTE = javaNumber(
  (value) => Number.isInteger(value) && Math.abs(value) < 2 ** 63 && !Object.is(value, -0),
);

const NARROW_SCALARS = new Map<Class, Scalar<number>>([
  [JavaByte, xs.byte],
  [JavaShort, xs.short],
  [JavaInteger, xs.int],
  [JavaFloat, xs.float],
]);

/** One format for all of them, so that `Number` as a declared type serves for each. */
class NumberFormat extends ScalarFormat<number> {
  override newInstance(type: Class<number>, xml: AttributeInput): number {
    const scalar = NARROW_SCALARS.get(type);
    const value = (scalar && xml.getAttribute("value", scalar)) ?? super.newInstance(type, xml);
    return (type as Class) === JavaFloat ? shortestFloat(value) : value;
  }
}

export const NUMBER_FORMAT = new NumberFormat(javaNumber(isInt));

export const FRACTION_FORMAT = new NumberFormat(javaNumber(() => false));

export const LONG_FORMAT = new ScalarFormat(
  new Scalar<bigint>({
    name: "long",
    kind: "bigint",
    needsNoEscape: true,
    parse: xs.long.parse,
    format(value, context) {
      if (typeof value !== "bigint" || BigInt.asIntN(64, value) === value) return xs.long.format(value, context);
      throw new XMLError("value", `A java.lang.Long cannot hold ${describe(value)}. Use LargeInteger.valueOf(value).`);
    },
  }),
);
