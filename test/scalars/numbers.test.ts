import { describe, expect, it } from "vitest";
import * as xs from "../../src/scalars/xs.js";
import fc from "fast-check";
import { BigDecimal } from "../../src/math/big-decimal.js";
import { LargeInteger } from "../../src/math/large-integer.js";
import { scalarOfClass } from "../../src/scalars/class-scalars.js";
import { read, readError, write, writeError } from "./convert.js";

describe("integers", () => {
  it("ignore padding, a plus and leading zeros, and are never -0", () => {
    expect(["\n  17\n", "+007", "-0"].map((text) => read(xs.int, text))).toEqual([17, 7, 0]);
    expect(write(xs.int, -0)).toBe("0");
  });

  it("are exact as a bigint, and an error as a number, beyond 53 bits", () => {
    expect(read(xs.long, "9007199254740993")).toBe(9007199254740993n);
    expect(readError(xs.int, "9007199254740993").message).toContain("wider type");
  });

  it("are not written from a value of the wrong type or range", () => {
    for (const value of [1.5, NaN, 2 ** 31, "1", 1n, null]) expect(writeError(xs.int, value).code).toBe("value");
    for (const value of [1.5, 2 ** 53, 2n ** 63n, "1"]) expect(writeError(xs.long, value).code).toBe("value");
    expect(write(xs.long, 12)).toBe("12");
  });
});

describe("doubles and floats", () => {
  it("have XML Schema's spellings, and read Java's", () => {
    const values = [-0, Infinity, -Infinity, NaN, 1e21, 0.1];
    expect(values.map((value) => write(xs.double, value))).toEqual(["-0", "INF", "-INF", "NaN", "1e+21", "0.1"]);
    const texts = ["-0.0", "Infinity", "-Infinity", "1.0E7"];
    expect(texts.map((text) => read(xs.double, text))).toEqual([-0, Infinity, -Infinity, 1e7]);
  });

  it("are correctly rounded", () => {
    for (const text of fc.sample(fc.stringMatching(/^-?\d{1,10}\.\d{0,10}$/), { seed: 2, numRuns: 5000 })) {
      expect(read(xs.double, text)).toBe(Number(text));
    }
  });

  it("never turn a finite number into infinity", () => {
    expect(readError(xs.double, "1e999").code).toBe("value");
    expect(readError(xs.float, "1e39").code).toBe("value");
    expect(writeError(xs.float, 1e39).code).toBe("value");
    expect(read(xs.float, "3.4028235E38")).toBe(3.4028235e38);
  });

  it("leave a float unrounded", () => expect(read(xs.float, write(xs.float, 0.1))).toBe(0.1));
});

describe("decimals", () => {
  it("keep their scale and are written with no exponent", () => {
    const texts = [" 10.50 ", "1E-8", "1.5E+3", "+.5", "5."].map((text) => write(xs.decimal, read(xs.decimal, text)));
    expect(texts).toEqual(["10.50", "0.00000001", "1500", "0.5", "5"]);
  });

  it("are not written from a number", () =>
    expect(writeError(xs.decimal, 1.5).message).toContain("BigDecimal.valueOf"));
});

describe("a number in a local notation", () => {
  it.each([
    ["1,5", true, false],
    ["0,125", true, false],
    ["1,234.50", false, true],
    ["1 234 567", false, true],
    ["1.234,50", true, true],
    ["1,234", true, true],
    ["12kg", false, false],
  ])("%s is told its cure", (text, comma, thousands) => {
    for (const scalar of [xs.double, xs.decimal, xs.int, xs.long]) {
      const { message } = readError(scalar, text);
      expect([message.includes("decimal comma"), message.includes("thousands")]).toEqual([comma, thousands]);
    }
  });
});

describe("limits.digits", () => {
  it("refuses long numbers and large exponents on reading", () => {
    const nines = "9".repeat(9_000_000);
    for (const scalar of [xs.integer, xs.long, xs.int, xs.double, xs.decimal, scalarOfClass(LargeInteger)]) {
      expect(readError(scalar, nines).message).toContain("limits.digits");
    }
    for (const text of ["1E999999999", "1E-999999999", `1E${nines}`])
      expect(readError(xs.decimal, text).code).toBe("limit");
  });

  it("refuses them on writing", () => {
    expect(writeError(xs.integer, -(1n << 100_000_000n)).code).toBe("limit");
    expect(writeError(xs.decimal, BigDecimal.valueOf("1E999999999")).code).toBe("limit");
    expect(writeError(xs.decimal, BigDecimal.valueOf(1n << 100_000_000n, 2)).code).toBe("limit");
  });

  it("draws the same line in both directions", () => {
    for (const [scalar, fits, over] of [
      [xs.integer, "-99999", "100000"],
      [xs.decimal, "-999.99", "0.00001"],
    ] as const) {
      expect(write(scalar, read<unknown>(scalar, fits, 5), 5)).toBe(fits);
      expect(readError(scalar, over, 5).code).toBe("limit");
      expect(writeError(scalar, read<unknown>(scalar, over), 5).code).toBe("limit");
    }
  });

  it("can be lifted", () => expect(write(xs.integer, -5n, Infinity)).toBe("-5"));
});
