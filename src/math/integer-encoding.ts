import { bitLength, notANumber, outOfRange } from "./integer-arithmetic.js";

/** Reads a sign and as many digits as follow `start`; gives the value and the index after the last digit. */
export function parseInteger(text: string, radix: number, start: number): [value: bigint, end: number] {
  if (!Number.isInteger(radix) || radix < 2 || radix > 36) outOfRange(`The radix ${radix} is not from 2 to 36`);
  checkSpan(start, 0, text.length);
  const digits = "0123456789abcdefghijklmnopqrstuvwxyz".slice(0, radix);
  const rest = text.slice(start);
  const [match, sign, magnitude] =
    new RegExp(`^([+-]?)([${digits}]+)`, "i").exec(rest) ?? notANumber(rest, `an integer in radix ${radix}`);
  const value = radix === 10 ? BigInt(magnitude!) : fromDigits(magnitude!, radix);
  return [sign === "-" ? -value : value, start + match.length];
}

/** Halves the text, because taking one digit at a time is quadratic. Ten digits of any radix fit a number. */
function fromDigits(digits: string, radix: number): bigint {
  if (digits.length <= 10) return BigInt(parseInt(digits, radix));
  const low = digits.length >> 1;
  return (
    fromDigits(digits.slice(0, -low), radix) * BigInt(radix) ** BigInt(low) + fromDigits(digits.slice(-low), radix)
  );
}

/** Big-endian two's complement. */
export function fromBytes(bytes: Uint8Array | Int8Array, offset = 0, length = bytes.length - offset): bigint {
  checkSpan(offset, length, bytes.length);
  let hex = "0x0";
  for (const byte of bytes.subarray(offset, offset + length)) hex += (byte & 255).toString(16).padStart(2, "0");
  return BigInt.asIntN(length * 8, BigInt(hex));
}

/** The shortest big-endian two's complement. */
export function toBytes(value: bigint): Uint8Array {
  const length = (bitLength(value) >> 3) + 1;
  const hex = BigInt.asUintN(length * 8, value)
    .toString(16)
    .padStart(length * 2, "0");
  return new Uint8Array(length).map((_, index) => parseInt(hex.slice(index * 2, index * 2 + 2), 16));
}

export function checkSpan(offset: number, length: number, available: number): void {
  if (offset >>> 0 !== offset || length >>> 0 !== length || offset + length > available) {
    outOfRange(`Offset ${offset} and length ${length} do not fit in ${available}`);
  }
}
