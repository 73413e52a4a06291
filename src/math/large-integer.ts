import { announce } from "../base/library-classes.js";
import {
  abs,
  bitLength,
  checkInt,
  digitLength,
  exactInteger,
  hash,
  notANumber,
  outOfRange,
  sign,
  squareRoot,
  timesPowerOfTen,
} from "./integer-arithmetic.js";
import { checkSpan, fromBytes, parseInteger, toBytes } from "./integer-encoding.js";
import { gcd, isProbablyPrime, lowestSetBit, mod, modInverse, modPow, scaledReciprocal } from "./number-theory.js";

/** An operand. A number must be a safe integer, and text must be decimal. */
export type IntegerLike = LargeInteger | bigint | number | string;

/** An immutable integer of any size, with JScience's methods and the bit operations of `java.math.BigInteger`. */
export class LargeInteger {
  static readonly ZERO: LargeInteger = new LargeInteger(0n);
  static readonly ONE: LargeInteger = new LargeInteger(1n);

  // Deep comparisons see the value, and not the remainder.
  declare private readonly value: bigint;
  readonly #remainder: bigint | undefined;

  private constructor(value: bigint, remainder?: bigint) {
    this.value = value;
    this.#remainder = remainder;
    Object.freeze(this);
  }

  static valueOf(value: IntegerLike): LargeInteger;
  /** From a sign and digits in a radix from 2 to 36, with no white space. */
  static valueOf(text: string, radix: number): LargeInteger;
  /** From big-endian two's complement. */
  static valueOf(bytes: Uint8Array | Int8Array, offset?: number, length?: number): LargeInteger;
  static valueOf(source: IntegerLike | Uint8Array | Int8Array, radixOrOffset?: number, length?: number): LargeInteger {
    return new LargeInteger(
      ArrayBuffer.isView(source) ? fromBytes(source, radixOrOffset, length) : big(source, radixOrOffset),
    );
  }

  /** Reads the integer that begins at `start` in a longer text. `index` is where it ends. */
  static parse(text: string, radix = 10, start = 0): { value: LargeInteger; index: number } {
    const [value, index] = parseInteger(text, radix, start);
    return { value: new LargeInteger(value), index };
  }

  plus(other: IntegerLike): LargeInteger {
    return new LargeInteger(this.value + big(other));
  }

  minus(other: IntegerLike): LargeInteger {
    return new LargeInteger(this.value - big(other));
  }

  times(other: IntegerLike): LargeInteger {
    return new LargeInteger(this.value * big(other));
  }

  /** Truncates toward zero. The quotient's `getRemainder()` gives what is left. */
  divide(other: IntegerLike): LargeInteger {
    const divisor = big(other);
    const quotient = this.value / divisor;
    return new LargeInteger(quotient, this.value - quotient * divisor);
  }

  /** The remainder of the `divide` that gave this number; a `RangeError` for any other number. */
  getRemainder(): LargeInteger {
    return new LargeInteger(this.#remainder ?? outOfRange("Only a result of divide() has a remainder"));
  }

  /** Has the sign of this number. */
  remainder(divisor: IntegerLike): LargeInteger {
    return new LargeInteger(this.value % big(divisor));
  }

  /** Has the sign of the modulus. */
  mod(modulus: IntegerLike): LargeInteger {
    return new LargeInteger(mod(this.value, big(modulus)));
  }

  modInverse(modulus: IntegerLike): LargeInteger {
    return new LargeInteger(modInverse(this.value, big(modulus)));
  }

  /** A negative exponent raises the modular inverse. */
  modPow(exponent: IntegerLike, modulus: IntegerLike): LargeInteger {
    return new LargeInteger(modPow(this.value, big(exponent), big(modulus)));
  }

  /** Never negative. */
  gcd(other: IntegerLike): LargeInteger {
    return new LargeInteger(gcd(this.value, big(other)));
  }

  /** As in JScience, an exponent below 1 is a `RangeError`. */
  pow(exponent: IntegerLike): LargeInteger {
    const count = big(exponent);
    return new LargeInteger(count > 0n ? this.value ** count : outOfRange("The exponent is not positive"));
  }

  /** Rounds down. */
  sqrt(): LargeInteger {
    return new LargeInteger(squareRoot(this.value));
  }

  /** The reciprocal, as 2^(`precision` + `bitLength()`) divided by this number. As in JScience, it may be a few units off. */
  inverseScaled(precision: number): LargeInteger {
    return new LargeInteger(scaledReciprocal(this.value, precision));
  }

  abs(): LargeInteger {
    return new LargeInteger(abs(this.value));
  }

  opposite(): LargeInteger {
    return new LargeInteger(-this.value);
  }

  copy(): LargeInteger {
    return new LargeInteger(this.value);
  }

  /** A negative count shifts right. */
  shiftLeft(bits: number): LargeInteger {
    return new LargeInteger(this.value << BigInt(bits));
  }

  /** Rounds down. */
  shiftRight(bits: number): LargeInteger {
    return this.shiftLeft(-bits);
  }

  /** A negative exponent truncates toward zero. */
  times2pow(exponent: number): LargeInteger {
    return this.abs().shiftLeft(exponent).times(this.signum());
  }

  /** A negative exponent truncates toward zero. */
  times10pow(exponent: number): LargeInteger {
    return new LargeInteger(
      checkInt(exponent, "exponent") < 0
        ? this.value / timesPowerOfTen(1n, Math.min(-exponent, (this.bitLength() >> 1) + 1))
        : timesPowerOfTen(this.value, exponent),
    );
  }

  and(other: IntegerLike): LargeInteger {
    return new LargeInteger(this.value & big(other));
  }

  or(other: IntegerLike): LargeInteger {
    return new LargeInteger(this.value | big(other));
  }

  xor(other: IntegerLike): LargeInteger {
    return new LargeInteger(this.value ^ big(other));
  }

  andNot(other: IntegerLike): LargeInteger {
    return new LargeInteger(this.value & ~big(other));
  }

  not(): LargeInteger {
    return new LargeInteger(~this.value);
  }

  testBit(index: number): boolean {
    return !!((this.value >> bitIndex(index)) & 1n);
  }

  setBit(index: number): LargeInteger {
    return this.or(1n << bitIndex(index));
  }

  clearBit(index: number): LargeInteger {
    return this.andNot(1n << bitIndex(index));
  }

  flipBit(index: number): LargeInteger {
    return this.xor(1n << bitIndex(index));
  }

  /** The number of bits that differ from the sign bit. */
  bitCount(): number {
    return (this.value < 0n ? ~this.value : this.value).toString(2).replaceAll("0", "").length;
  }

  /** The bits of the shortest two's-complement form, less the sign bit. */
  bitLength(): number {
    return bitLength(this.value);
  }

  /** The number of decimal digits; 1 for zero. */
  digitLength(): number {
    return digitLength(this.value);
  }

  /** -1 for zero. */
  getLowestSetBit(): number {
    return lowestSetBit(this.value);
  }

  signum(): number {
    return sign(this.value);
  }

  isZero(): boolean {
    return !this.value;
  }

  isPositive(): boolean {
    return this.value > 0n;
  }

  isNegative(): boolean {
    return this.value < 0n;
  }

  isEven(): boolean {
    return !this.isOdd();
  }

  isOdd(): boolean {
    return !!(this.value & 1n);
  }

  isPowerOfTwo(): boolean {
    return this.value > 0n && !(this.value & (this.value - 1n));
  }

  /** `false` is certain. A composite gives `true` with a chance below 2^-100, or 2^-`certainty` if that is less. */
  isProbablyPrime(certainty = 100): boolean {
    return isProbablyPrime(this.value, Math.max(checkInt(certainty, "certainty"), 100) / 2 + 1);
  }

  /** -1, 0 or 1. */
  compareTo(other: IntegerLike): number {
    return sign(this.value - big(other));
  }

  isLessThan(other: IntegerLike): boolean {
    return this.value < big(other);
  }

  isGreaterThan(other: IntegerLike): boolean {
    return this.value > big(other);
  }

  /** Compares absolute values. */
  isLargerThan(other: IntegerLike): boolean {
    return abs(this.value) > abs(big(other));
  }

  /** Also true for a `bigint` or a number of the same value. */
  equals(other: unknown): boolean {
    if (other instanceof LargeInteger) return other.value === this.value;
    return (Number.isInteger(other) ? BigInt(other as number) : other) === this.value;
  }

  /** The same as JScience's. */
  hashCode(): number {
    return hash(this.value);
  }

  toBigInt(): bigint {
    return this.value;
  }

  /** The low 64 bits. */
  longValue(): bigint {
    return BigInt.asIntN(64, this.value);
  }

  /** The low 32 bits. */
  intValue(): number {
    return Number(BigInt.asIntN(32, this.value));
  }

  /** The low 16 bits. */
  shortValue(): number {
    return Number(BigInt.asIntN(16, this.value));
  }

  /** The low 8 bits. */
  byteValue(): number {
    return Number(BigInt.asIntN(8, this.value));
  }

  /** The nearest number. */
  doubleValue(): number {
    return Number(this.value);
  }

  /** The nearest 32-bit float. */
  floatValue(): number {
    // Going by way of the nearest double would round twice. The last bit kept stands for all that are cut.
    const cut = Math.max(this.bitLength() - 50, 0);
    const kept = this.shiftRight(cut).or(this.value && this.getLowestSetBit() < cut ? 1 : 0);
    return Math.fround(kept.doubleValue() * 2 ** cut);
  }

  /** The shortest big-endian two's complement. */
  toByteArray(): Uint8Array;
  /** Writes those bytes into `target`, and returns how many they are. */
  toByteArray(target: Uint8Array | Int8Array, offset?: number): number;
  toByteArray(target?: Uint8Array | Int8Array, offset = 0): Uint8Array | number {
    const bytes = toBytes(this.value);
    if (!target) return bytes;
    checkSpan(offset, bytes.length, target.length);
    target.set(bytes, offset);
    return bytes.length;
  }

  /** In a radix from 2 to 36, in lower case. */
  toString(radix?: number): string {
    return this.value.toString(radix);
  }

  /** JScience's name for `toString`. */
  toText(radix?: number): string {
    return this.toString(radix);
  }

  /** The same as `toString`. */
  format(radix?: number): string {
    return this.toString(radix);
  }

  toJSON(): string {
    return this.toString();
  }

  /** Throws a `TypeError`: `a + b` and `a < b` would otherwise join and compare text. */
  valueOf(): never {
    throw new TypeError("A LargeInteger has no operators: use plus(), compareTo(), toBigInt() or toString()");
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `LargeInteger(${this.toString()})`;
  }

  /**
   * What the collections file this key under. Hash codes would not do: all multiples of one prime share theirs.
   * @internal
   */
  [Symbol.for("xml-bindery.bucket")](): string {
    return this.toString(32);
  }
}

function big(operand: IntegerLike, radix = 10): bigint {
  if (operand instanceof LargeInteger) return operand.toBigInt();
  if (typeof operand !== "string") return exactInteger(operand);
  const [value, end] = parseInteger(operand, radix, 0);
  return end < operand.length ? notANumber(operand, `an integer in radix ${radix}`) : value;
}

function bitIndex(index: number): bigint {
  return index < 0 ? outOfRange(`The bit index ${index} is negative`) : BigInt(index);
}

announce({ LargeInteger });
