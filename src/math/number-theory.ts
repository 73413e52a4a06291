import { abs, bitLength, checkInt, outOfRange } from "./integer-arithmetic.js";

export function gcd(a: bigint, b: bigint): bigint {
  while (b) [a, b] = [b, a % b];
  return abs(a);
}

/** Has the sign of the modulus. */
export function mod(value: bigint, modulus: bigint): bigint {
  const remainder = value % modulus;
  return remainder && remainder < 0n !== modulus < 0n ? remainder + modulus : remainder;
}

export function modInverse(value: bigint, modulus: bigint): bigint {
  checkModulus(modulus);
  let [a, b, x, y] = [mod(value, modulus), modulus, 1n, 0n];
  while (b) {
    const quotient = a / b;
    [a, b, x, y] = [b, a - quotient * b, y, x - quotient * y];
  }
  return a === 1n ? mod(x, modulus) : outOfRange("No inverse: the number and the modulus share a factor");
}

export function modPow(base: bigint, exponent: bigint, modulus: bigint): bigint {
  checkModulus(modulus);
  base = exponent < 0n ? modInverse(base, modulus) : mod(base, modulus);
  let power = 1n;
  for (const bit of abs(exponent).toString(2)) {
    power = (power * power) % modulus;
    if (bit === "1") power = (power * base) % modulus;
  }
  return power;
}

/** Miller-Rabin. A composite passes a round with a chance below 1/4, even one chosen to pass: the bases are random. */
export function isProbablyPrime(value: bigint, rounds: number): boolean {
  if (value < 2n) return false;
  for (let factor = 2n; factor < 256n; factor++) {
    if (factor * factor > value) return true;
    if (value % factor === 0n) return false;
  }
  const last = value - 1n;
  const twos = lowestSetBit(last);
  while (rounds-- > 0) {
    let power = modPow(2n + randomBelow(value - 3n), last >> BigInt(twos), value);
    if (power === 1n) continue;
    for (let squarings = 1; squarings < twos && power !== last; squarings++) power = (power * power) % value;
    if (power !== last) return false;
  }
  return true;
}

/** Newton's iteration, not a division: the last bits are to be the ones that JScience gives. */
export function scaledReciprocal(value: bigint, precision: number): bigint {
  if (checkInt(precision, "precision") < 0) outOfRange("The precision is negative");
  const leading = (bits: number): bigint => value >> BigInt(bitLength(value) - bits);
  if (precision <= 30) return (2n << BigInt(2 * precision)) / leading(precision + 1);
  const half = (precision >> 1) + 1;
  const estimate = scaledReciprocal(value, half);
  return (
    (estimate << BigInt(precision - half + 1)) - ((leading(precision + 2) * estimate ** 2n) >> BigInt(2 * half + 2))
  );
}

export function lowestSetBit(value: bigint): number {
  return bitLength(value & -value) - 1;
}

function randomBelow(limit: bigint): bigint {
  let random = 0n;
  // 64 spare bits leave the remainder all but uniform.
  for (let bits = bitLength(limit) + 64; bits > 0; bits -= 64) {
    random = (random << 64n) | crypto.getRandomValues(new BigUint64Array(1))[0]!;
  }
  return random % limit;
}

function checkModulus(modulus: bigint): void {
  if (modulus <= 0n) outOfRange("The modulus is not positive");
}
