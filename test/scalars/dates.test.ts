import { describe, expect, it } from "vitest";
import * as xs from "../../src/scalars/xs.js";
import fc from "fast-check";
import { read, readError, write, writeError } from "./convert.js";

describe("xs.dateTime", () => {
  it.each([
    ["2031-04-05T08:30:00", "2031-04-05T08:30:00.000Z"],
    [" 2031-04-05T08:30:00.5-05:30\n", "2031-04-05T14:00:00.500Z"],
    ["2031-12-31T24:00:00Z", "2032-01-01T00:00:00.000Z"],
    ["1969-12-31T23:59:59.9999999Z", "1969-12-31T23:59:59.999Z"],
    ["0044-03-15T00:00:00Z", "0044-03-15T00:00:00.000Z"],
    ["0000-02-29T00:00:00Z", "0000-02-29T00:00:00.000Z"],
    ["-0044-03-15T00:00:00Z", "-0044-03-15T00:00:00.000Z"],
    ["12031-01-01T00:00:00Z", "12031-01-01T00:00:00.000Z"],
  ])("reads %j as %s", (text, written) => expect(write(xs.dateTime, read(xs.dateTime, text))).toBe(written));

  it("agrees with Date on every day of 400 years, and on instants of any year", () => {
    const dates = fc.sample(fc.date({ noInvalidDate: true }), { seed: 3, numRuns: 5000 });
    for (let day = 0; day < 146_098; day++) dates.push(new Date(day * 86_400_000 + day * 577));
    const wrong = dates.filter((date) => {
      const text = date.toISOString().replace(/^(?:\+|(-))0{0,2}/, "$1");
      return write(xs.dateTime, date) !== text || +read(xs.dateTime, text) !== +date;
    });
    expect(wrong).toEqual([]);
  });

  it("refuses what a Date cannot hold, and what is not a valid Date", () => {
    expect(readError(xs.dateTime, "300000-01-01T00:00:00Z").message).toContain("a Date can hold");
    expect(writeError(xs.dateTime, new Date(NaN)).message).toContain("Invalid Date");
    expect(writeError(xs.dateTime, "2031-04-05T08:30:00Z").code).toBe("value");
  });
});

describe("dates held as text", () => {
  it("keep their zone and digits, and gain none", () => {
    expect(write(xs.dateTimeText, read(xs.dateTimeText, " 2031-04-05T08:30:00 "))).toBe("2031-04-05T08:30:00");
    expect(write(xs.date, read(xs.date, "2031-01-01"))).toBe("2031-01-01");
    expect(read(xs.time, "08:30:00.1234567+02:00")).toBe("08:30:00.1234567+02:00");
  });

  it("are checked on writing", () => {
    for (const value of ["2031-02-30", "0000-01-01", " 2031-01-01", new Date(0)]) {
      expect(writeError(xs.date, value).code).toBe("value");
    }
  });
});

it.each([
  [xs.date, "25.12.2026", "local date"],
  [xs.dateTime, "12/25/2026 10:00", "local date"],
  [xs.date, "2026/12/25", "local date"],
  [xs.dateTime, "2026-12-25 10:00:00", "T in place of the space"],
  [xs.dateTime, "2026-12-25", "use xs.date."],
  [xs.date, "2026-12-25T10:00:00", "use xs.dateTime."],
  [xs.date, "2026-02-30", 'but found "2026-02-30".'],
])("a near miss of a date is told its cure (%#)", (scalar, text, cure) => {
  expect(readError(scalar, text).message).toContain(cure);
});
