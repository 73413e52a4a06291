import { describe, expect, it } from "vitest";
import { Attribute, ElementList, Root, create, fromXML, toXML, xs } from "xml-bindery";
import * as scalars from "xml-bindery/scalars";
import { failure } from "../support/failure.js";
import { accepts, read, readError, write, writeError } from "./convert.js";

describe("xs.safeInteger", () => {
  it("holds each whole number that a number holds exactly", () => {
    const texts = ["9007199254740991", "-9007199254740991", " +007 ", "-0"];
    expect(texts.map((text) => read(xs.safeInteger, text))).toEqual([2 ** 53 - 1, 1 - 2 ** 53, 7, 0]);
    expect(write(xs.safeInteger, 2 ** 53 - 1)).toBe("9007199254740991");
  });

  it.each(["9007199254740992", "9007199254740993", "-9007199254740992", "1.0", "1e3", ""])("refuses %j", (text) => {
    expect(readError(xs.safeInteger, text).code).toBe("value");
  });

  it.each([2 ** 53, 0.5, NaN, 1n, "1"])("does not write %s", (value) => {
    expect(writeError(xs.safeInteger, value).code).toBe("value");
  });

  it("takes facets", () => {
    const scalar = xs.restrict(xs.safeInteger, { minInclusive: 2 ** 40, enumeration: [1, "02199023255552"] });
    expect(["1", "2199023255552", "2199023255553"].map((text) => accepts(scalar, text))).toEqual([false, true, false]);
  });

  it("is a field's type and a list's", () => {
    @Root({ name: "file" })
    class File {
      @Attribute({ type: xs.safeInteger }) size = 0;
      @ElementList({ type: xs.safeInteger, inline: true }) offsets: number[] = [];
    }
    const file = create(File, { size: 2 ** 40, offsets: [5] });
    expect(toXML(file)).toBe('<file size="1099511627776"><safeInteger>5</safeInteger></file>');
    expect(fromXML(File, toXML(file))).toEqual(file);
  });
});

it("xs.brand gives the scalar itself, and takes nothing else", () => {
  expect(xs.brand(xs.token)).toBe(xs.token);
  expect(failure(() => xs.brand("token" as never)).code).toBe("model");
});

it("xml-bindery/scalars has the scalars of xs", () => {
  expect(Object.keys(scalars).sort()).toEqual(Object.keys(xs).sort());
  expect(Object.keys(xs).filter((name) => scalars[name] !== xs[name])).toEqual([]);
});

describe("a long xs.integer", () => {
  const digits = "12345678901234567890";

  it("is read with a sign, zeros and white space around it", () => {
    const texts = [digits, `+${digits}`, ` -00${digits}\n`];
    expect(texts.map((text) => read(xs.integer, text))).toEqual([BigInt(digits), BigInt(digits), -BigInt(digits)]);
  });

  it.each([
    `0x${digits}`,
    `0b${"1".repeat(20)}`,
    `\u00a0${digits}`,
    `${digits}\u00a0`,
    `${digits}n`,
    `${digits}_1`,
    `+-${digits}`,
    `${digits} 1`,
    `${digits}.0`,
  ])("refuses %j", (text) => expect(accepts(xs.integer, text)).toBe(false));
});
