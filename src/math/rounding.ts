import { abs, checkInt, outOfRange, sign } from "./integer-arithmetic.js";

/** Java's rounding modes. `"UNNECESSARY"` throws a `RangeError` unless the result is exact. */
export type RoundingMode = "UP" | "DOWN" | "CEILING" | "FLOOR" | "HALF_UP" | "HALF_DOWN" | "HALF_EVEN" | "UNNECESSARY";

/** How to round a result to a number of significant digits. */
export interface MathContext {
  /** 0 keeps every digit. */
  readonly precision: number;
  /** `"HALF_UP"` by default. */
  readonly roundingMode?: RoundingMode;
}

export function precisionOf(context: MathContext | undefined): number {
  const precision = context === undefined ? 0 : checkInt(context.precision, "precision");
  return precision < 0 ? outOfRange("The precision is negative") : precision;
}

export function divideRounded(dividend: bigint, divisor: bigint, mode: RoundingMode): bigint {
  const quotient = dividend / divisor;
  const remainder = dividend % divisor;
  const direction = sign(remainder) * sign(divisor);
  const pastHalf = sign(abs(remainder) * 2n - abs(divisor));
  return roundsAway(mode, direction, pastHalf, quotient) ? quotient + BigInt(direction) : quotient;
}

/** `direction` is the sign of the fraction that is dropped, and `pastHalf` how its size compares with a half. */
function roundsAway(mode: RoundingMode, direction: number, pastHalf: number, quotient: bigint): boolean {
  switch (mode) {
    case "UP":
      return true;
    case "DOWN":
      return false;
    case "CEILING":
      return direction > 0;
    case "FLOOR":
      return direction < 0;
    case "HALF_UP":
      return pastHalf >= 0;
    case "HALF_DOWN":
      return pastHalf > 0;
    case "HALF_EVEN":
      return pastHalf ? pastHalf > 0 : !!(quotient & 1n);
    case "UNNECESSARY":
      return !!direction && outOfRange("Rounding necessary");
    default:
      return outOfRange(`Unknown rounding mode ${String(mode)}`);
  }
}
