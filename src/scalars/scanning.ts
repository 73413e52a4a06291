// Reads the commonest spellings of the commonest scalars from the input's bytes, with no text in between.
import { dayNumber, isDay } from "./calendar.js";

/** The value that ASCII bytes spell, which is never a string. Undefined leaves their text to the scalar's `parse`. */
export type Scan<T> = (bytes: Uint8Array, from: number, to: number) => T | undefined;

/** Up to this many digits, a double holds their number and its power of ten exactly. */
export const EXACT_DIGITS = 15;
const POWERS_OF_TEN = /* @__PURE__ */ Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

export function scanBoolean(bytes: Uint8Array, from: number, to: number): boolean | undefined {
  if (to - from < 4) return undefined;
  const word = bytes[to - 4] | (bytes[to - 3] << 8) | (bytes[to - 2] << 16) | (bytes[to - 1] << 24);
  if (to - from === 4) return word === 0x65757274 /* true */ || undefined;
  return to - from === 5 && bytes[from] === 102 && word === 0x65736c61 /* f, alse */ ? false : undefined;
}

/** How many digits followed the point in the numeral that `scanUnits` read last. */
export let scannedScale = 0;

/** A numeral as a whole number, without its point. Never -0. */
export function scanUnits(bytes: Uint8Array, from: number, to: number): number | undefined {
  const isNegative = bytes[from] === 45;
  const first = isNegative ? from + 1 : from;
  if (first >= to || to - first > EXACT_DIGITS) return undefined;
  let units = 0;
  let scale = 0;
  for (let at = first; at < to; at++) {
    const digit = bytes[at] - 48;
    if (digit >= 0 && digit <= 9) units = units * 10 + digit;
    else if (digit === -2 && scale === 0 && at + 1 < to) scale = to - at - 1;
    else return undefined;
  }
  scannedScale = scale;
  return !isNegative ? units : units === 0 ? undefined : -units;
}

export function scanDouble(bytes: Uint8Array, from: number, to: number): number | undefined {
  const units = scanUnits(bytes, from, to);
  return units === undefined ? units : units / POWERS_OF_TEN[scannedScale];
}

/** Of up to nine digits. */
export function scanInteger(bytes: Uint8Array, from: number, to: number): number | undefined {
  const units = to - from < 10 ? scanUnits(bytes, from, to) : undefined;
  return units === undefined || scannedScale > 0 ? undefined : units | 0;
}

/** Two digits. Anything else gives a number too large for any field. */
function pairAt(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - 48;
  const ones = bytes[at + 1] - 48;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : 10_000;
}

/** The time of `2031-12-25T08:30:00Z`, with or without milliseconds. */
export function scanInstant(bytes: Uint8Array, at: number, to: number): number | undefined {
  const length = to - at;
  if ((length !== 20 && (length !== 24 || bytes[at + 19] !== 46)) || bytes[at + length - 1] !== 90) return undefined;
  if (bytes[at + 4] !== 45 || bytes[at + 7] !== 45 || bytes[at + 10] !== 84) return undefined;
  if (bytes[at + 13] !== 58 || bytes[at + 16] !== 58) return undefined;
  const year = pairAt(bytes, at) * 100 + pairAt(bytes, at + 2);
  const month = pairAt(bytes, at + 5);
  const day = pairAt(bytes, at + 8);
  const hour = pairAt(bytes, at + 11);
  const minute = pairAt(bytes, at + 14);
  const second = pairAt(bytes, at + 17);
  const milliseconds = length === 20 ? 0 : pairAt(bytes, at + 20) * 10 + (pairAt(bytes, at + 21) % 10);
  if (year > 9999 || !isDay(year, month, day) || hour > 23 || minute > 59 || second > 59) return undefined;
  if (length === 24 && pairAt(bytes, at + 20) + pairAt(bytes, at + 21) > 198) return undefined;
  return dayNumber(year, month, day) * 86_400_000 + ((hour * 60 + minute) * 60 + second) * 1000 + milliseconds;
}
