import { describe, expect, it } from "vitest";
import { QName } from "../../src/base/qname.js";
import { BigDecimal } from "../../src/math/big-decimal.js";
import { LargeInteger } from "../../src/math/large-integer.js";
import { isOfKind, scalarOfClass } from "../../src/scalars/class-scalars.js";
import * as xs from "../../src/scalars/xs.js";
import { failure } from "../support/failure.js";
import { read, readError, write, writeError } from "./convert.js";

enum Level {
  Low,
  High = 5,
  Top = 5.5,
  Below = -1,
}
enum Color {
  Red = "red",
  DarkBlue = "dark blue",
}

describe("xs.enum", () => {
  it("writes a string by its value and a number by its name", () => {
    expect(write(xs.enum(Color), Color.DarkBlue)).toBe("dark blue");
    expect(write(xs.enum(Level), Level.Low)).toBe("Low");
    expect(read(xs.enum(Level), " Low\n")).toBe(0);
    expect(xs.enum(Level).origin).toMatchObject({ texts: ["Low", "High", "Top", "Below"] });
  });

  it("refuses all else, and points out letter case", () => {
    for (const text of ["5", "constructor", ""]) expect(readError(xs.enum(Level), text).code).toBe("value");
    expect(writeError(xs.enum(Level), "Low").code).toBe("value");
    expect(readError(xs.enum(Color), "RED").message).toContain('write "red"');
  });

  it("reads blank text only if that is a member", () => {
    expect([xs.enum(["a"]).readsEmpty, xs.enum(["a", ""]).readsEmpty]).toEqual([false, true]);
    expect(read(xs.enum(["a", ""]), " ")).toBe("");
  });
});

describe("xs.list", () => {
  it("splits at any white space", () => {
    expect(read(xs.list(xs.int), "\n1\t 2 3 ")).toEqual([1, 2, 3]);
    expect(read(xs.list(String), " ")).toEqual([]);
    expect(write(xs.list(Boolean), [true, false])).toBe("true false");
  });

  it("writes nothing that would read back as other items", () => {
    for (const value of [["a b"], [""], [null], "a"]) expect(writeError(xs.list(String), value).code).toBe("value");
    expect(writeError(xs.IDREFS, []).code).toBe("value");
  });
});

describe("xs.union", () => {
  const size = xs.union([xs.int, xs.enum(["auto"])]);

  it("gives the text itself", () => {
    expect([" 007 ", "auto"].map((text) => read(size, text))).toEqual(["007", "auto"]);
    expect(write(size, "007")).toBe("007");
    expect(read(xs.union([xs.int, String]), " a ")).toBe(" a ");
  });

  it("holds a qualified name as {uri}local, and writes it with a prefix", () => {
    const scalar = xs.union([xs.int, xs.list(xs.union([xs.boolean, xs.QName]))]);
    const values = ["1", "{urn:p}a", "{urn:default}a 0 {urn:p}b", ""];
    expect(["1", "p:a", "a 0 p:b", ""].map((text) => read(scalar, text))).toEqual(values);
    expect(values.map((value) => write(scalar, value))).toEqual(["1", "q:a", "q:a 0 q:b", ""]);
    expect(writeError(scalar, "p:a").code).toBe("value");
    expect(write(xs.union([String, xs.QName]), "{urn:p}a")).toBe("{urn:p}a");
  });

  it("refuses Java's spellings, which it would write back as they are", () => {
    for (const [member, text] of [
      [xs.double, "Infinity"],
      [xs.list(xs.float), "1 +INF"],
      [xs.restrict(xs.decimal, { minInclusive: 0 }), "1E-8"],
    ] as const) {
      expect(readError(xs.union([member]), text).code).toBe("value");
      expect(writeError(xs.union([member]), text).code).toBe("value");
    }
    expect(write(xs.union([xs.decimal, xs.double]), "1E-8")).toBe("1E-8");
    expect(write(xs.union([xs.double]), "-INF")).toBe("-INF");
  });

  it("gives each member its own rule for white space", () => {
    const listed = xs.enum(["x"]);
    expect(read(xs.union([listed, String]), " x ")).toBe(" x ");
    expect(read(xs.union([listed, xs.int]), " x ")).toBe("x");
    expect(read(xs.union([xs.restrict(listed, { whiteSpace: "collapse" }), String]), " x ")).toBe("x");
    expect(readError(xs.union([xs.restrict(listed, { whiteSpace: "preserve" }), xs.int]), " x ").code).toBe("value");
    expect(read(xs.union([xs.custom({ parse: String, format: String })]), " a  b ")).toBe("a  b");
  });

  it("gives the same whatever it has read before", () => {
    const scalar = xs.union([xs.int, xs.date, String]);
    expect(["a", " 1 ", "2031-01-01", "1", " a "].map((text) => read(scalar, text))).toEqual([
      "a",
      "1",
      "2031-01-01",
      "1",
      " a ",
    ]);
  });

  it("refuses a string that it would write back as a qualified name", () => {
    expect(readError(xs.union([xs.QName, String]), "{urn:p}a").code).toBe("value");
    expect(read(xs.union([xs.QName, String]), "a {b}")).toBe("a {b}");
    expect(read(xs.union([String, xs.QName]), "{urn:p}a")).toBe("{urn:p}a");
  });

  it("refuses text that fits no member, with each one's reason", () => {
    expect(readError(size, "Auto").message).toMatch(/xs:int.*Letter case/);
    for (const value of ["big", " 7", 7]) expect(writeError(size, value).code).toBe("value");
    expect(readError(xs.union([BigInt, String]), "123456", 5).code).toBe("limit");
  });
});

describe("xs.custom", () => {
  const url = xs.custom({ parse: (text) => new URL(text), format: (value) => value.href });

  it("is given trimmed text", () => {
    expect(read(xs.custom({ parse: (text) => [text], format: String }), " a b\n")).toEqual(["a b"]);
  });

  it("does not write a value that trimming would change", () => {
    const text = xs.custom({ parse: String, format: String });
    for (const value of [" a ", "a\n", " "]) expect(writeError(text, value).code).toBe("value");
    expect(write(text, "a b")).toBe("a b");
  });

  it("writes padding that carries nothing", () => {
    const padded = xs.custom({ parse: Number, format: (value) => `${value}`.padStart(4) });
    expect([write(padded, 12), read(padded, "  12")]).toEqual(["  12", 12]);
  });

  it("reports an exception as the cause of a value error", () => {
    expect(readError(url, "no")).toMatchObject({ code: "value", cause: expect.any(TypeError) });
    expect(writeError(url, null)).toMatchObject({ code: "value", cause: expect.any(TypeError) });
    expect(writeError(url, {}).message).toContain("a string");
  });
});

it.each<[string, unknown[]]>([
  ["enum", [[]]],
  ["enum", [[1]]],
  ["enum", [undefined]],
  ["enum", [["a"], "a b"]],
  ["list", [Map]],
  ["list", [xs.NMTOKENS]],
  ["packed", [Array]],
  ["union", [[]]],
  ["union", [[undefined]]],
  ["custom", [{ parse: String }]],
])("a bad argument of xs.%s is a model error (%#)", (name, given) => {
  const combinator = new Map<string, any>(Object.entries(xs)).get(name);
  expect(failure(() => combinator(...given)).code).toBe("model");
});

it("entries have Simple XML's default names", () => {
  const scalars = [xs.int, xs.integer, xs.decimal, xs.long, xs.enum(["a"], "size"), xs.restrict(xs.int, {})];
  expect(scalars.map(({ entry }) => entry)).toEqual(["integer", "bigInteger", "bigDecimal", "long", "size", "integer"]);
});

it("a class stands for its scalar", () => {
  const classes = [String, Number, Boolean, BigInt, Date, BigDecimal, QName, Uint8Array, LargeInteger, Map];
  expect(classes.map((type) => scalarOfClass(type)?.name).join()).toBe(
    "string,double,boolean,integer,dateTime,decimal,QName,base64Binary,integer,",
  );
  const large = scalarOfClass(LargeInteger);
  expect(write(large, read(large, "+012"))).toBe("12");
  expect([isOfKind(read(large, "1"), large.kind), isOfKind([], "array"), isOfKind(1, "custom")]).toEqual([
    true,
    true,
    true,
  ]);
  expect([isOfKind(1n, "number"), isOfKind("", Date)]).toEqual([false, false]);
});
