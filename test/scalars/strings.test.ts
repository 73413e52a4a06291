import { describe, expect, it } from "vitest";
import * as xs from "../../src/scalars/xs.js";
import { QName } from "../../src/base/qname.js";
import { accepts, read, readError, write, writeError } from "./convert.js";

describe("strings", () => {
  it("are the text as it stands", () => {
    for (const text of ["007", "1e3", "true", "  a b ", " ", ""]) expect(read(xs.string, text)).toBe(text);
  });

  it("lose white space only as their type says", () => {
    expect(read(xs.normalizedString, " a\t\nb")).toBe(" a  b");
    expect(read(xs.token, "\n a \t b\nc\u00a0 ")).toBe("a b c\u00a0");
    expect(read(xs.token, "🚀 \n".repeat(5000) + "a🚀".repeat(5000))).toBe("🚀 ".repeat(5000) + "a🚀".repeat(5000));
    expect(read(xs.anyURI, " urn:a ")).toBe("urn:a");
  });

  it("are not written if they would read back differently", () => {
    expect(writeError(xs.token, "a  b").message).toContain("white space");
    expect(writeError(xs.NCName, " a").code).toBe("value");
    expect(writeError(xs.string, 7).code).toBe("value");
  });
});

describe("booleans", () => {
  it("are read from four spellings", () => {
    expect(["true", " 1 ", "false", "0"].map((text) => read(xs.boolean, text))).toEqual([true, true, false, false]);
    expect(readError(xs.boolean, "TRUE").message).toContain('write "true"');
  });

  it("are written from booleans only", () => {
    expect([true, false].map((value) => write(xs.boolean, value))).toEqual(["true", "false"]);
    expect(writeError(xs.boolean, 0).code).toBe("value");
  });
});

describe("qualified names", () => {
  it("take their namespace from the document", () => {
    expect(["p:a", " a "].map((text) => String(read(xs.QName, text)))).toEqual(["{urn:p}a", "{urn:default}a"]);
    expect(readError(xs.QName, "z:a").message).toContain("declared prefix");
    for (const text of ["", ":a", "p:", "p:a:b"]) expect(readError(xs.QName, text).code).toBe("value");
  });

  it("take their prefix from the document", () => {
    expect(write(xs.list(xs.QName), [new QName("urn:q", "a")])).toBe("q:a");
    expect(xs.list(xs.QName).usesNamespaces).toBe(true);
    for (const value of ["a", new QName("", "a b")]) expect(writeError(xs.QName, value).code).toBe("value");
  });
});

it("very long text overflows no stack", () => {
  const size = 12_000_000;
  expect(accepts(xs.NCName, "名".repeat(size))).toBe(true);
  expect(accepts(xs.language, `${"a-".repeat(size / 2)}a`)).toBe(true);
  expect(read(xs.token, `a${" ".repeat(size)}b`)).toBe("a b");
  const digits = "1".repeat(size);
  expect(accepts(xs.time, `08:30:00.${digits}`)).toBe(true);
  for (const scalar of [xs.double, xs.decimal, xs.integer, xs.dateTime, xs.date]) {
    expect(accepts(scalar, `${digits}.${digits}x`)).toBe(false);
  }
  expect(accepts(xs.duration, `PT${digits}x`)).toBe(false);
});
