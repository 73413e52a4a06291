import { codeAt, detach, trimSpace } from "../base/characters.js";
import type { XMLError } from "../base/xml-error.js";
import { dayNumber, isPlainDate, readInstant, writeInstant } from "./calendar.js";
import { mismatch } from "./mismatch.js";
import { ReadSpelling } from "./read-spelling.js";
import { Scalar } from "./scalar.js";
import { scanInstant } from "./scanning.js";

const EXAMPLE = "2031-12-25T08:30:00Z";
const MIDNIGHT = "T00:00:00";

function dateMismatch(found: unknown, name: string, example: string): XMLError {
  const fault = (advice: string, hint?: string) =>
    mismatch(found, `a valid xs:${name} (such as ${example})`, advice, hint);
  if (typeof found !== "string") return fault("", "This type holds a string.");
  if (/^\d\d?[./-] ?\d\d?[./-] ?\d{2}|^\d{4}[./]\d/.test(found)) {
    return fault(" That is a local date: write year-month-day, with hyphens.");
  }
  const afterDate = /^\d{4}-\d\d-\d\d( \d|T|$)/.exec(found)?.[1];
  if (afterDate === "" && name !== "date") return fault("", "For a date alone, use xs.date.");
  if (afterDate && name !== "dateTime") return fault("", "For a date with a time, use xs.dateTime.");
  if (afterDate?.[0] !== " ") return fault("");
  if (Number.isNaN(readInstant(found.replace(" ", "T")))) {
    return fault("", "For another form, such as Simple XML's, see docs/coming-from.md.");
  }
  return fault(" Write a T in place of the space.");
}

/** A Date that was read in the commonest form, `2031-12-25T08:30:00Z`, of which it need keep only the time. */
function wholeSecondDate(time: number): Date {
  return ReadSpelling.keep(new Date(time), time);
}

function dateOf(time: number, text: string): Date {
  // The year has four digits, the hour is not 24, and the zone is Z.
  const isUsual =
    codeAt(text, 10) === 84 &&
    (codeAt(text, 11) !== 50 || codeAt(text, 12) !== 52) &&
    codeAt(text, text.length - 1) === 90;
  if (isUsual && text.length === 24) return new Date(time);
  return isUsual && text.length === 20 ? wholeSecondDate(time) : ReadSpelling.keep(new Date(time), detach(text));
}

/** The text that a Date was read from, unless it has been set to another time since. */
export function dateText(value: unknown): string {
  const time = value instanceof Date ? value.getTime() : NaN;
  if (Number.isNaN(time)) throw mismatch(value instanceof Date ? String(value) : value, "a valid Date");
  const spelling = ReadSpelling.of(value as Date);
  if (typeof spelling === "string" && readInstant(spelling) === time) return spelling;
  return spelling === time ? `${writeInstant(time).slice(0, 19)}Z` : writeInstant(time);
}

/** A `Date`, for which no zone counts as UTC. While it is unchanged, it is written as it was read. */
export const dateTime = /* @__PURE__ */ new Scalar<Date>({
  name: "dateTime",
  kind: Date,
  needsNoEscape: true,
  parseBytes(bytes, from, to) {
    const time = scanInstant(bytes, from, to);
    return time === undefined ? time : to - from === 20 ? wholeSecondDate(time) : new Date(time);
  },
  parse(raw) {
    const text = trimSpace(raw);
    const time = readInstant(text);
    if (Math.abs(time) <= 8.64e15) return dateOf(time, text);
    throw time ? mismatch(text, "a year that a Date can hold") : dateMismatch(text, "dateTime", EXAMPLE);
  },
  format: dateText,
});

interface Timeline {
  /** Equal values, and only they, have equal positions. */
  readonly position: (text: string) => number[];
  /** Negative, zero or positive. NaN for values that have no order. */
  readonly compare: (a: number[], b: number[]) => number;
}

/** How the values of each scalar that holds a date, time or duration as text are compared. */
export const TIMELINES = /* @__PURE__ */ new Map<Scalar, Timeline>();

/* @__NO_SIDE_EFFECTS__ */
function checkedText(
  name: string,
  example: string,
  fits: (text: string) => boolean,
  timeline: Timeline,
  entry?: string,
) {
  const check = (value: unknown) => {
    if (typeof value !== "string" || !fits(value)) throw dateMismatch(value, name, example);
    return value;
  };
  const parse = (text: string) => check(trimSpace(text));
  const scalar = new Scalar({ name, entry, kind: "string", needsNoEscape: true, parse, format: check });
  TIMELINES.set(scalar, timeline);
  return scalar;
}

const belowMilliseconds = (text: string) => Number(`0.${/\.\d{3}(\d\d*)/.exec(text)?.[1] ?? 0}`);

const hasZone = (text: string) => /(Z|[+-]\d\d:\d\d)$/.test(text);

const WIDEST_ZONE = 14 * 3_600_000;

/** A time with no zone may be in any, so it has an order with one that has a zone only if that is the same in all. */
function compareInstants([a, fineA, zoneA]: number[], [b, fineB, zoneB]: number[]): number {
  const order = (shift: number) => Math.sign(a + shift - b || fineA - fineB);
  if (zoneA === zoneB) return order(0);
  return order(WIDEST_ZONE) === order(-WIDEST_ZONE) ? order(0) : NaN;
}

/** A part of a dateTime, which is checked as the whole that `before` and `after` make of it. */
/* @__NO_SIDE_EFFECTS__ */
function calendarText(name: string, example: string, before: string, after: string, entry?: string): Scalar<string> {
  const dashes = /^-*/.exec(example)![0];
  const instant = (text: string) => {
    if (!before && !after) return readInstant(text);
    if (!text.startsWith(dashes)) return NaN;
    const zone = text.length - (text.endsWith("Z") ? 1 : after && text.at(-3) === ":" ? 6 : 0);
    return readInstant(before + text.slice(dashes.length, zone) + after + text.slice(zone));
  };
  const isDate = name === "date";
  // XML Schema 1.0 has no year 0.
  const fits = (text: string) =>
    (codeAt(text, 0) !== 48 || !text.startsWith("0000")) &&
    ((isDate && isPlainDate(text)) || !Number.isNaN(instant(text)));
  const timeline: Timeline = {
    position: (text) => [instant(text), belowMilliseconds(text), Number(hasZone(text))],
    compare: compareInstants,
  };
  return checkedText(name, example, fits, timeline, entry);
}

const DURATION =
  /^-?P(?!$)(?:(\d\d*)Y)?(?:(\d\d*)M)?(?:(\d\d*)D)?(?:T(?!$)(?:(\d\d*)H)?(?:(\d\d*)M)?(?:(\d\d*(?:\.\d*)?|\.\d\d*)S)?)?$/;

/** The seconds that a duration lasts from the start of a month. */
function secondsFrom(year: number, month: number, text: string): number {
  const sign = text[0] === "-" ? -1 : 1;
  const [, years, months, days, hours, minutes, seconds] = DURATION.exec(text)!.map((part) => sign * Number(part ?? 0));
  const wholeDays = dayNumber(year + years, month + months, 1 + days) - dayNumber(year, month, 1);
  return ((wholeDays * 24 + hours) * 60 + minutes) * 60 + seconds;
}

/** XML Schema orders two durations only if they compare alike from the starts of these four months. */
const DURATIONS: Timeline = {
  position: (text) => [
    secondsFrom(1696, 9, text),
    secondsFrom(1697, 2, text),
    secondsFrom(1903, 3, text),
    secondsFrom(1903, 7, text),
  ],
  compare(a, b) {
    const [first, ...others] = a.map((seconds, index) => Math.sign(seconds - b[index]));
    return others.every((sign) => sign === first) ? first : NaN;
  },
};

/** An xs:dateTime as checked text, so that its zone and digits stay as they are. */
export const dateTimeText = calendarText("dateTime", EXAMPLE, "", "", "dateTimeText");
/** Checked text such as `2031-12-25`, with an optional zone. */
export const date = calendarText("date", "2031-12-25", "", MIDNIGHT);
/** Checked text such as `08:30:00`, with an optional fraction and zone. */
export const time = calendarText("time", "08:30:00", "1972-12-31T", "");
/** Checked text such as `2031`, with an optional zone. */
export const gYear = calendarText("gYear", "2031", "", `-01-01${MIDNIGHT}`);
/** Checked text such as `2031-12`, with an optional zone. */
export const gYearMonth = calendarText("gYearMonth", "2031-12", "", `-01${MIDNIGHT}`);
/** Checked text such as `--12`, with an optional zone. */
export const gMonth = calendarText("gMonth", "--12", "1972-", `-01${MIDNIGHT}`);
/** Checked text such as `--12-25`, with an optional zone. */
export const gMonthDay = calendarText("gMonthDay", "--12-25", "1972-", MIDNIGHT);
/** Checked text such as `---25`, with an optional zone. */
export const gDay = calendarText("gDay", "---25", "1972-12-", MIDNIGHT);
/** Checked text such as `P1Y2M3DT4H5M6.7S`. */
export const duration = checkedText("duration", "P1Y2M3DT4H5M6.7S", (text) => DURATION.test(text), DURATIONS);
