/** JScience's hash code of an integer is its remainder by this prime. */
const HASH_MODULUS = 1327144033n;

/** Engines work for minutes on a larger power of ten, only to find that it does not fit. */
const MAX_POWER_OF_TEN = 1e8;

export function outOfRange(message: string): never {
  throw new RangeError(message);
}

/** Quotes only the start of the text, which may be megabytes long. */
export function notANumber(text: string, expected: string): never {
  throw new SyntaxError(`${JSON.stringify(text.slice(0, 40))} is not ${expected}`);
}

/** A scale, a count of bits or an exponent: one of Java's `int`s. */
export function checkInt(value: number, name: string): number {
  return (value | 0) === value ? value | 0 : outOfRange(`The ${name} ${value} is not a 32-bit integer`);
}

/** Refuses a number beyond 2^53, which may have lost digits already. */
export function exactInteger(value: bigint | number): bigint {
  return typeof value === "bigint" || Number.isSafeInteger(value)
    ? BigInt(value)
    : outOfRange(`${String(value)} is not a bigint or a safe integer`);
}

export function abs(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function sign(value: bigint): number {
  return value < 0n ? -1 : value ? 1 : 0;
}

export function hash(value: bigint): number {
  return Number(value % HASH_MODULUS);
}

export function digitLength(value: bigint): number {
  return `${abs(value)}`.length;
}

/** The bits of the shortest two's-complement form, less the sign bit. */
export function bitLength(value: bigint): number {
  const hex = (value < 0n ? ~value : value).toString(16);
  return (hex.length - 1) * 4 + 32 - Math.clz32(parseInt(hex[0]!, 16));
}

/** `exponent` is not negative. */
export function timesPowerOfTen(value: bigint, exponent: number): bigint {
  if (!value || !exponent) return value;
  return exponent > MAX_POWER_OF_TEN ? outOfRange("The result has too many digits") : value * 10n ** BigInt(exponent);
}

/** Rounds down. The root of the upper half is so good a guess that one Newton step leaves it at most one too high. */
export function squareRoot(value: bigint): bigint {
  if (value < 0n) outOfRange("Square root of a negative number");
  if (value < 1e15) return BigInt(Math.floor(Math.sqrt(Number(value))));
  const shift = BigInt(value.toString(16).length - 2);
  const guess = squareRoot(value >> (shift * 2n)) << shift;
  const root = (guess + value / guess) >> 1n;
  return root * root > value ? root - 1n : root;
}
