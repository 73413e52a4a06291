import { codeAt } from "../base/characters.js";
import { announce } from "../base/library-classes.js";
import {
  abs,
  checkInt,
  digitLength,
  exactInteger,
  notANumber,
  outOfRange,
  sign,
  squareRoot,
  timesPowerOfTen,
} from "./integer-arithmetic.js";
import { divideRounded, precisionOf, type MathContext, type RoundingMode } from "./rounding.js";

/** What `BigDecimal.valueOf` takes. A `LargeInteger` fits the last member. */
export type DecimalLike = BigDecimal | string | bigint | number | { toBigInt(): bigint };

/** An immutable decimal number, as in `java.math`: an integer times ten to the power of minus its scale. */
export class BigDecimal {
  static readonly ZERO: BigDecimal = new BigDecimal(0n, 0);
  static readonly ONE: BigDecimal = new BigDecimal(1n, 0);
  static readonly TEN: BigDecimal = new BigDecimal(10n, 0);

  // Ordinary properties, so that deep comparisons see them.
  declare private readonly units: bigint;
  declare private readonly places: number;

  private constructor(units: bigint, places: number) {
    this.units = units;
    this.places = checkInt(places, "scale");
    Object.freeze(this);
  }

  /** Text keeps its scale. A number is taken as it prints, so `0.1` is exactly 0.1. */
  static valueOf(value: DecimalLike): BigDecimal;
  /** `valueOf(1050, 2)` is 10.50. */
  static valueOf(unscaled: bigint | number, scale: number): BigDecimal;
  static valueOf(value: DecimalLike, scale?: number): BigDecimal {
    // With three arguments the caller is `map`, and the second is an index.
    if (scale !== undefined && arguments.length < 3) return new BigDecimal(exactInteger(value as bigint), scale);
    if (value instanceof BigDecimal) return value;
    if (typeof value === "number" && !isFinite(value)) outOfRange(`${value} is not finite`);
    return BigDecimal.parse(String(value as string));
  }

  /** Reads text such as `-1.50` or `2E+3`, with no white space. */
  static parse(text: string, context?: MathContext): BigDecimal {
    const short = BigDecimal.parseShort(text);
    if (short) return context ? short.round(context) : short;
    const [, whole, fraction = "", exponent = 0] =
      /^([+-]?(?=\.?\d)\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text) ?? notANumber(text, "a decimal number");
    const scale = fraction.length - Number(exponent);
    if ((scale | 0) !== scale) notANumber(text, "a decimal number with a 32-bit scale");
    return new BigDecimal(BigInt(whole + fraction), scale).round(context);
  }

  /** @internal Reads the commonest texts, the short ones with no exponent, with no RegExp. */
  static parseShort(text: string): BigDecimal | undefined {
    const { length } = text;
    if (typeof text !== "string" || length > 40) return undefined;
    const first = codeAt(text, 0);
    let units = 0;
    let digits = 0;
    let point = -1;
    for (let index = first === 45 || first === 43 ? 1 : 0; index < length; index++) {
      const digit = codeAt(text, index) - 48;
      if (digit >= 0 && digit <= 9) {
        units = units * 10 + digit;
        digits++;
      } else if (digit === -2 && point < 0) point = digits;
      else return undefined;
    }
    if (digits === 0) return undefined;
    const scale = point < 0 ? 0 : digits - point;
    // A number is exact up to 15 digits.
    if (digits <= 15) return new BigDecimal(BigInt(first === 45 ? -units : units), scale);
    return new BigDecimal(BigInt(point < 0 ? text : text.slice(0, -scale - 1) + text.slice(length - scale)), scale);
  }

  /** The exact binary value of a number: `0.1` gives 0.1000000000000000055511… */
  static fromDouble(value: number): BigDecimal {
    let scale = 0;
    for (; value % 1; scale++) value *= 2;
    return new BigDecimal(BigInt(value) * 5n ** BigInt(scale), scale);
  }

  /** The number of digits after the point; negative for a number such as `1E+3`. */
  scale(): number {
    return this.places;
  }

  /** The number of digits in the unscaled value. */
  precision(): number {
    return digitLength(this.units);
  }

  unscaledValue(): bigint {
    return this.units;
  }

  signum(): number {
    return sign(this.units);
  }

  /** One unit in the last place. */
  ulp(): BigDecimal {
    return new BigDecimal(1n, this.places);
  }

  add(other: DecimalLike, context?: MathContext): BigDecimal {
    const that = BigDecimal.valueOf(other);
    const scale = Math.max(this.places, that.places);
    const sum = timesPowerOfTen(this.units, scale - this.places) + timesPowerOfTen(that.units, scale - that.places);
    return new BigDecimal(sum, scale).round(context);
  }

  subtract(other: DecimalLike, context?: MathContext): BigDecimal {
    return this.add(BigDecimal.valueOf(other).negate(), context);
  }

  multiply(other: DecimalLike, context?: MathContext): BigDecimal {
    const that = BigDecimal.valueOf(other);
    return new BigDecimal(this.units * that.units, this.places + that.places).round(context);
  }

  /** Rounds to the context's precision. With no context the quotient is exact, or a `RangeError` if it never ends. */
  divide(divisor: DecimalLike, context?: MathContext): BigDecimal;
  /** Rounds to this number's scale. */
  divide(divisor: DecimalLike, mode: RoundingMode): BigDecimal;
  /** Rounds to the given scale. */
  divide(divisor: DecimalLike, scale: number, mode: RoundingMode): BigDecimal;
  divide(divisor: DecimalLike, how?: MathContext | RoundingMode | number, mode?: RoundingMode): BigDecimal {
    if (typeof how === "string") return this.divide(divisor, this.places, how);
    const that = BigDecimal.valueOf(divisor);
    const scale = this.places - that.places;
    if (typeof how === "number") {
      const shift = checkInt(how, "scale") - scale;
      // Everything below a tenth of a unit rounds alike, so a vast power of ten is never needed.
      const cut = shift < 0 ? Math.min(-shift, this.precision() + 1) : 0;
      const dividend = timesPowerOfTen(this.units, Math.max(shift, 0));
      return new BigDecimal(divideRounded(dividend, timesPowerOfTen(that.units, cut), mode!), how);
    }
    const precision = precisionOf(how);
    // A quotient that ends has fewer than four more digits for each digit of the divisor.
    const shift = precision ? Math.max(precision + 1 + that.precision() - this.precision(), 0) : 4 * that.precision();
    const dividend = timesPowerOfTen(this.units, shift);
    const quotient = dividend / that.units;
    return quotient * that.units === dividend
      ? BigDecimal.#stripped(quotient, scale + shift, scale).round(how)
      : BigDecimal.#inexact(quotient, scale + shift, how);
  }

  /** The integer part of the quotient. It is a `RangeError` if that needs more digits than the context allows. */
  divideToIntegralValue(divisor: DecimalLike, context?: MathContext): BigDecimal {
    const scale = this.places - BigDecimal.valueOf(divisor).places;
    const quotient = this.divide(divisor, 0, "DOWN");
    return (scale > 0 ? quotient.setScale(scale) : BigDecimal.#stripped(quotient.units, 0, scale)).round({
      precision: precisionOf(context),
      roundingMode: "UNNECESSARY",
    });
  }

  /** Has the sign of this number. */
  remainder(divisor: DecimalLike, context?: MathContext): BigDecimal {
    return this.divideAndRemainder(divisor, context)[1];
  }

  divideAndRemainder(divisor: DecimalLike, context?: MathContext): [quotient: BigDecimal, remainder: BigDecimal] {
    const quotient = this.divideToIntegralValue(divisor, context);
    return [quotient, this.subtract(quotient.multiply(divisor))];
  }

  /** A negative exponent needs a context with a precision. */
  pow(exponent: number, context?: MathContext): BigDecimal {
    const count = BigInt(Math.abs(checkInt(exponent, "exponent")));
    const precision = precisionOf(context);
    if (!precision) {
      if (exponent < 0) outOfRange("A negative exponent needs a precision");
      return new BigDecimal(this.units ** count, this.places * exponent);
    }
    // Java's working precision, from ANSI X3.274, so that the last digit is the same as there.
    const working = { ...context, precision: precision + digitLength(count) + 1 };
    let power = BigDecimal.ONE;
    for (const bit of count.toString(2)) {
      power = power.multiply(power, working);
      if (bit === "1") power = power.multiply(this, working);
    }
    return (exponent < 0 ? BigDecimal.ONE.divide(power, working) : power).round(context);
  }

  /** With no context the root is exact, or a `RangeError` if it never ends. */
  sqrt(context?: MathContext): BigDecimal {
    const shift = 2 * precisionOf(context) + 2 + (this.places & 1);
    const square = timesPowerOfTen(this.units, shift);
    const root = squareRoot(square);
    const scale = (this.places + shift) / 2;
    const { units, places } =
      root * root === square ? new BigDecimal(root, scale).round(context) : BigDecimal.#inexact(root, scale, context);
    return BigDecimal.#stripped(units, places, Math.trunc(this.places / 2));
  }

  negate(context?: MathContext): BigDecimal {
    return new BigDecimal(-this.units, this.places).round(context);
  }

  abs(context?: MathContext): BigDecimal {
    return new BigDecimal(abs(this.units), this.places).round(context);
  }

  min(other: DecimalLike): BigDecimal {
    return this.compareTo(other) > 0 ? BigDecimal.valueOf(other) : this;
  }

  max(other: DecimalLike): BigDecimal {
    return this.compareTo(other) < 0 ? BigDecimal.valueOf(other) : this;
  }

  /** Rounds to the context's number of significant digits. */
  round(context: MathContext | undefined): BigDecimal {
    const precision = precisionOf(context);
    const excess = precision && this.precision() - precision;
    // Rounding 999 up adds a digit, which the second pass drops.
    return excess > 0 ? this.setScale(this.places - excess, context!.roundingMode ?? "HALF_UP").round(context) : this;
  }

  /** With no mode, it is a `RangeError` to drop a digit other than 0. */
  setScale(scale: number, mode: RoundingMode = "UNNECESSARY"): BigDecimal {
    return this.divide(BigDecimal.ONE, checkInt(scale, "scale"), mode);
  }

  stripTrailingZeros(): BigDecimal {
    return this.units ? BigDecimal.#stripped(this.units, this.places, -Infinity) : BigDecimal.ZERO;
  }

  movePointLeft(places: number): BigDecimal {
    return this.movePointRight(-places);
  }

  /** Unlike `scaleByPowerOfTen`, never leaves a negative scale. */
  movePointRight(places: number): BigDecimal {
    const moved = this.scaleByPowerOfTen(places);
    return moved.places < 0 ? moved.setScale(0) : moved;
  }

  scaleByPowerOfTen(exponent: number): BigDecimal {
    return new BigDecimal(this.units, this.places - exponent);
  }

  /** -1, 0 or 1, by value alone: 2.0 and 2.00 give 0. */
  compareTo(other: DecimalLike): number {
    const that = BigDecimal.valueOf(other);
    if (this.places === that.places) return this.units < that.units ? -1 : this.units > that.units ? 1 : 0;
    const signum = this.signum();
    // Magnitudes come first, so that 1E999999999 is never written out.
    return Math.sign(
      signum - that.signum() ||
        signum * (this.precision() - this.places - that.precision() + that.places) ||
        this.subtract(that).signum(),
    );
  }

  /** By value and scale: 2.0 does not equal 2.00. */
  equals(other: unknown): boolean {
    return other instanceof BigDecimal && other.units === this.units && other.places === this.places;
  }

  /** The same as Java's. */
  hashCode(): number {
    const hex = abs(this.units).toString(16);
    let hash = 0;
    for (let end = hex.length % 8 || 8; end <= hex.length; end += 8) {
      hash = (hash * 31 + parseInt(hex.slice(Math.max(end - 8, 0), end), 16)) | 0;
    }
    return (hash * this.signum() * 31 + this.places) | 0;
  }

  /** A fraction is a `RangeError`, as it is for `BigInt()`. */
  toBigInt(): bigint {
    return this.setScale(0).units;
  }

  /** Drops any fraction. */
  toBigInteger(): bigint {
    return this.setScale(0, "DOWN").units;
  }

  toBigIntegerExact(): bigint {
    return this.toBigInt();
  }

  /** The low 64 bits of the integer part. */
  longValue(): bigint {
    return BigInt.asIntN(64, this.toBigInteger());
  }

  /** The low 32 bits of the integer part. */
  intValue(): number {
    return Number(BigInt.asIntN(32, this.toBigInteger()));
  }

  longValueExact(): bigint {
    return this.compareTo(this.longValue()) ? outOfRange("The value is not a 64-bit integer") : this.longValue();
  }

  intValueExact(): number {
    return this.compareTo(this.intValue()) ? outOfRange("The value is not a 32-bit integer") : this.intValue();
  }

  /** The nearest number. */
  doubleValue(): number {
    return Number(this.toString());
  }

  /** Has an exponent if the scale is negative or the number is below 0.000001. `valueOf` restores value and scale. */
  toString(): string {
    return formatScientific(this, 1);
  }

  /** As `toString`, with an exponent that is a multiple of three. */
  toEngineeringString(): string {
    return formatScientific(this, 3);
  }

  /** Never has an exponent. */
  toPlainString(): string {
    return formatPlain(this.units, this.places);
  }

  toJSON(): string {
    return this.toString();
  }

  /** Throws a `TypeError`: `a + b` and `a < b` would otherwise join and compare text. */
  valueOf(): never {
    throw new TypeError("A BigDecimal has no operators: use add(), compareTo(), doubleValue() or toString()");
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `BigDecimal(${this.toString()})`;
  }

  /** Drops trailing zeros, down to the scale `lowest`. */
  static #stripped(units: bigint, scale: number, lowest: number): BigDecimal {
    if (!units) return new BigDecimal(units, lowest);
    const digits = `${units}`;
    let end = digits.length;
    for (; scale > lowest && digits[end - 1] === "0"; end--) scale--;
    return new BigDecimal(BigInt(digits.slice(0, end)), scale);
  }

  /** Rounds a result that was cut short. One more digit stands for all that were cut, and breaks a false tie. */
  static #inexact(units: bigint, scale: number, context: MathContext | undefined): BigDecimal {
    if (!precisionOf(context)) outOfRange("The result never ends: give a precision");
    return new BigDecimal(units * 10n + BigInt(sign(units)), scale + 1).round(context);
  }
}

function formatPlain(units: bigint, scale: number): string {
  if (scale <= 0) return units ? units + "0".repeat(-scale) : "0";
  const digits = `${units}`;
  const start = codeAt(digits, 0) === 45 ? 1 : 0;
  const point = digits.length - scale;
  if (point > start) return `${digits.slice(0, point)}.${digits.slice(point)}`;
  return (start ? "-0." : "0.") + digits.slice(start).padStart(scale, "0");
}

/** The exponent is a multiple of `step`. */
function formatScientific(value: BigDecimal, step: number): string {
  const units = value.unscaledValue();
  const scale = value.scale();
  const magnitude = value.precision() - 1 - scale;
  // Zero shows its scale by zeros after the point, so its exponent goes up.
  const exponent = scale >= 0 && magnitude >= -6 ? 0 : (units ? Math.floor : Math.ceil)(magnitude / step) * step;
  return formatPlain(units, scale + exponent) + (exponent ? (exponent > 0 ? "E+" : "E") + exponent : "");
}

announce({ BigDecimal });
