// The proleptic Gregorian calendar as Date has it: year 0 is 1 BC. Years are counted from March here, so that a leap
// day is the last of its year.
import { codeAt } from "../base/characters.js";

const DAY = 86_400_000;
const DAYS_FROM_YEAR_0_TO_1970 = 719_468;
const { floor } = Math;

/** Days from 1970-01-01. `month` counts from 1, and may be outside its year. */
export function dayNumber(year: number, month: number, day: number): number {
  const carry = floor((month - 3) / 12);
  const y = year + carry;
  const dayOfYear = floor((153 * (month - 3 - carry * 12) + 2) / 5) + day - 1;
  return y * 365 + floor(y / 4) - floor(y / 100) + floor(y / 400) + dayOfYear - DAYS_FROM_YEAR_0_TO_1970;
}

/** The two digits that follow the character `mark` at `index`. Anything else gives a number too large for any field. */
function field(text: string, index: number, mark: number): number {
  const tens = codeAt(text, index + 1) - 48;
  const ones = codeAt(text, index + 2) - 48;
  return codeAt(text, index) === mark && tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : 999;
}

/** Whether `text` is a day of the calendar in the commonest form, `2031-12-25`. */
export function isPlainDate(text: string): boolean {
  if (text.length !== 10) return false;
  let year = 0;
  for (let at = 0; at < 4; at++) {
    const digit = codeAt(text, at) - 48;
    if (digit < 0 || digit > 9) return false;
    year = year * 10 + digit;
  }
  return isDay(year, field(text, 4, 45), field(text, 7, 45));
}

export function isDay(year: number, month: number, day: number): boolean {
  return (
    month > 0 && month < 13 && day > 0 && (day < 29 || dayNumber(year, month, day) < dayNumber(year, month + 1, 1))
  );
}

/** The milliseconds from 1970 of an xs:dateTime, or NaN if `text` is not one. No zone is UTC. */
export function readInstant(text: string): number {
  const { length } = text;
  const start = codeAt(text, 0) === 45 ? 1 : 0;
  let at = start;
  let year = 0;
  for (let digit; at < length && (digit = codeAt(text, at) - 48) >= 0 && digit <= 9; at++) year = year * 10 + digit;
  const width = at - start;
  if (width < 4 || (width > 4 && (width > 12 || text[start] === "0")) || (start && !year)) return NaN;
  if (start) year = -year;
  const month = field(text, at, 45);
  const day = field(text, at + 3, 45);
  const hour = field(text, at + 6, 84);
  const minute = field(text, at + 9, 58);
  const second = field(text, at + 12, 58);
  at += 15;

  let milliseconds = 0;
  let pastTheHour = minute | second;
  if (at < length && codeAt(text, at) === 46) {
    const first = ++at;
    for (let digit; at < length && (digit = codeAt(text, at) - 48) >= 0 && digit <= 9; at++) {
      if (at < first + 3) milliseconds += digit * (at === first ? 100 : at === first + 1 ? 10 : 1);
      pastTheHour |= digit;
    }
    if (at === first) return NaN;
  }

  let zone = 0;
  if (at + 6 === length) {
    const west = codeAt(text, at) === 45;
    const minutes = field(text, at + 3, 58);
    zone = field(text, at, west ? 45 : 43) * 60 + minutes;
    if (minutes > 59 || zone > 840) return NaN;
    if (west) zone = -zone;
  } else if (at !== length && (at + 1 !== length || codeAt(text, at) !== 90)) return NaN;

  if (!isDay(year, month, day) || hour > (pastTheHour ? 23 : 24) || minute > 59 || second > 59) return NaN;
  return dayNumber(year, month, day) * DAY + ((hour * 60 + minute - zone) * 60 + second) * 1000 + milliseconds;
}

const tens = (value: number) => 48 + ((value / 10) | 0);
const ones = (value: number) => 48 + (value % 10);

/** As `toISOString`, but a year outside 0 to 9999 is spelled as XML Schema wants. */
export function writeInstant(time: number): string {
  const days = floor(time / DAY);
  const clock = (time - days * DAY) | 0;
  // The estimate is right, or one too high.
  let year = floor((days + DAYS_FROM_YEAR_0_TO_1970 + 2) / 365.2425) | 0;
  if (dayNumber(year, 3, 1) > days) year--;
  const dayOfYear = (days - dayNumber(year, 3, 1)) | 0;
  let month = ((5 * dayOfYear + 2) / 153) | 0;
  const day = dayOfYear - (((153 * month + 2) / 5) | 0) + 1;
  month += month < 10 ? 3 : -9;
  if (month < 3) year++;

  const digits = Math.abs(year);
  const century = ((digits / 100) | 0) % 100;
  const hour = (clock / 3_600_000) | 0;
  const minute = ((clock / 60_000) | 0) % 60;
  const second = ((clock / 1000) | 0) % 60;
  // prettier-ignore
  const text = String.fromCharCode(
    tens(century), ones(century), tens(digits % 100), ones(digits), 45, tens(month), ones(month), 45, tens(day), ones(day),
    84, tens(hour), ones(hour), 58, tens(minute), ones(minute), 58, tens(second), ones(second),
    46, tens(((clock % 1000) / 10) | 0), tens(clock % 100), ones(clock), 90,
  );
  return (year < 0 ? "-" : "") + (digits > 9999 ? floor(digits / 10_000) : "") + text;
}
