import assert from "node:assert";
import { describe, expect, it } from "vitest";
import * as xs from "../../src/scalars/xs.js";
import fc from "fast-check";
import { accepts, read, readError, write, writeError } from "./convert.js";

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
  ])("reads %j as %s, and writes it as it was", (text, instant) => {
    const date = read(xs.dateTime, text);
    expect(write(xs.dateTime, new Date(date))).toBe(instant);
    expect(write(xs.dateTime, date)).toBe(text.trim());
  });

  it.each([
    "2031-12-31T23:30:00-05:00",
    "2031-12-31T23:30:00Z",
    "2031-12-31T24:00:00.000Z",
    "2031-12-31T23:30:00.0001Z",
  ])("forgets the spelling %s only while the Date is changed", (text) => {
    const date = read(xs.dateTime, text);
    date.setTime(+date + 1);
    expect(write(xs.dateTime, date)).toBe(date.toISOString());
    date.setTime(+date - 1);
    expect(write(xs.dateTime, date)).toBe(text);
  });

  it("gives a Date that no comparison tells from another", () => {
    const date = read(xs.dateTime, "2031-12-31T23:30:00-05:00");
    assert.deepStrictEqual(date, new Date("2032-01-01T04:30:00Z"));
    expect(Reflect.ownKeys(date)).toEqual([]);
  });

  it("compares an enumeration by value, whatever the spelling", () => {
    const only = xs.restrict(xs.dateTime, { enumeration: ["2031-01-01T01:00:00+01:00"] });
    expect(write(only, read(only, "2031-01-01T00:00:00Z"))).toBe("2031-01-01T00:00:00Z");
    expect(readError(only, "2031-01-01T00:00:00.0001Z").code).toBe("value");
  });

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

describe("a value with a zone and one without", () => {
  it.each([
    [xs.date, { maxInclusive: "2099-12-31" }, ["2099-12-31", "2099-12-30Z"], ["2099-12-31Z", "2099-12-31+14:00"]],
    [xs.date, { minInclusive: "2099-12-30Z" }, ["2099-12-30Z", "2099-12-31"], ["2099-12-30"]],
    [xs.gYear, { maxInclusive: "2031" }, ["2031", "2030Z"], ["2031Z"]],
    [xs.time, { minExclusive: "01:00:00" }, ["01:00:01", "15:00:01Z"], ["15:00:00Z"]],
    [xs.date, { enumeration: ["2031-01-01"] }, ["2031-01-01"], ["2031-01-01Z"]],
    ...[xs.dateTime, xs.dateTimeText].map((scalar) => [
      scalar,
      { minInclusive: "2031-01-01T00:00:00Z" },
      ["2031-01-01T14:00:00.0001", "2031-01-01T01:00:00+01:00"],
      ["2031-01-01T14:00:00", "2031-01-01T00:00:00"],
    ]),
  ] as any[])("have an order only if they are more than 14 hours apart (%#)", (base, facets, valid, invalid) => {
    const scalar = xs.restrict(base, facets);
    expect([...valid, ...invalid].filter((text) => accepts(scalar, text))).toEqual(valid);
  });

  it("are told why a bound refuses them", () => {
    expect(readError(xs.restrict(xs.date, { maxInclusive: "2099-12-31" }), "2099-12-31Z").message).toContain(
      "14 hours",
    );
  });
});
