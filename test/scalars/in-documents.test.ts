import { describe, expect, test } from "vitest";
import { Alias, Attribute, Element, ElementList, Root, XMLFormat, fromXML, toXML, xs, type Scalar } from "xml-bindery";
import { fromJSON, toJSON } from "xml-bindery/json";
import { BigDecimal } from "xml-bindery/math";
import { validate, validateXML } from "xml-bindery/validate";
import { make, model } from "../support/annotated.js";
import { failure } from "../support/failure.js";

const holder = (type: Scalar<any>, decorator: any = Element) =>
  model({ v: [decorator({ type })] }, [Root({ name: "r" })]);
const throughJSON = (type, value) => fromJSON(type, JSON.parse(JSON.stringify(toJSON(value))));

describe.each(["2031-12-31T23:30:00-05:00", "2031-12-31T23:30:00", "2031-12-31T23:30:00.123456Z"])("%s", (time) => {
  test.each<[string, any]>([
    ["xs.dateTime", xs.dateTime],
    ["Date", Date],
    ["a restriction", xs.restrict(xs.dateTime, { minInclusive: new Date(0), pattern: "2.*" })],
    ["a list", xs.list(Date)],
    ["xs.orEmpty", xs.orEmpty(Date)],
  ])("comes back as %s, also through JSON", (_name, type) => {
    for (const [decorator, text] of [
      [Element, `<r><v>${time}</v></r>`],
      [Attribute, `<r v="${time}"/>`],
    ] as const) {
      const Holder = holder(type, decorator);
      expect(toXML(fromXML(Holder, text))).toBe(text);
      expect(toXML(throughJSON(Holder, fromXML(Holder, text)))).toBe(text);
    }
  });

  test("comes back in a collection, and through a hand-written format", () => {
    @Alias("log")
    class Log {
      at = new Date(0);
      static XML = XMLFormat.of(Log, {
        write: (log, xml) => xml.setAttribute("at", log.at),
        read: (xml, log) => (log.at = xml.getAttribute("at", log.at)),
      });
    }
    expect(toXML(fromXML(Log, `<log at="${time}"/>`))).toBe(`<log at="${time}"/>`);
    const text = `<Array><Date value="${time}"/></Array>`;
    expect(toXML(throughJSON(Array, fromXML(Array, text)))).toBe(text);
  });
});

test.each<[string, Scalar<any>, unknown, unknown]>([
  ["xs.int", xs.int, -0, 0],
  ["xs.safeInteger", xs.safeInteger, -0, 0],
  ["an xs.byte with a pattern", xs.restrict(xs.byte, { pattern: "\\d{3}" }), -0, 0],
  ["xs.orEmpty", xs.orEmpty(xs.int), -0, 0],
  ["a numeric enum", xs.enum({ Off: 0 }), -0, 0],
  ["a list", xs.list(xs.int), [-0], [0]],
  ["xs.double", xs.double, -0, "-0"],
  ["an xs.double with a pattern", xs.restrict(xs.double, { pattern: "-?\\d\\.\\d" }), -0, "-0"],
])("-0 in %s comes back from JSON", (_name, type, v, data) => {
  const Holder = holder(type);
  const value = make(Holder, { v });
  expect(toJSON(value)).toEqual({ v: data });
  expect(throughJSON(Holder, value).v).toEqual(data === "-0" ? -0 : data);
});

test("a number that a double would make 0 of is refused", () => {
  expect(failure(() => fromXML(holder(xs.double), "<r><v>1e-999</v></r>")).code).toBe("value");
  expect(fromXML(holder(xs.double), "<r><v>0.0e-999</v></r>").v).toBe(0);
});

describe("no error quotes a secret", () => {
  const SECRET = "hunter2!";
  const long = xs.restrict(String, { minLength: 12 });
  test.each<[string, Scalar<any>, string?]>([
    ["minLength", long],
    ["maxLength", xs.restrict(xs.token, { maxLength: 4 })],
    ["length", xs.restrict(String, { length: 4 })],
    ["a pattern", xs.restrict(String, { pattern: "[a-z]+" })],
    ["a RegExp", xs.restrict(String, { pattern: /[a-z]+/ })],
    ["a union", xs.union([xs.enum([""]), xs.int, long])],
    ["a union in a union", xs.union([xs.int, xs.union([xs.date, long])])],
    ["xs.orEmpty", xs.orEmpty(long)],
    ["white space", xs.restrict(xs.token, { minLength: 12 }), `${SECRET}\n`],
    ["base64", xs.base64Binary],
    ["hexadecimal", xs.hexBinary],
    ["a packed array", xs.packed(Uint8Array)],
  ])("that fails %s", (_name, type, v = SECRET) => {
    const Holder = holder(type);
    const text = `<r><v>${v}</v></r>`;
    const value = make(Holder, { v });
    const errors = [
      () => fromXML(Holder, text),
      () => toXML(value),
      () => toJSON(value),
      () => fromJSON(Holder, { v }),
    ].map(failure);
    const issues = [...errors.map((error) => error.toJSON()), ...validateXML(Holder, text).issues!, ...validate(value)];
    expect(issues.map(({ code }) => code)).toEqual(Array(6).fill("value"));
    expect(JSON.stringify([issues, errors.map(({ stack }) => stack)])).not.toContain("hunter");
  });
});

describe("the exponents of a document's decimals", () => {
  @Root({ name: "r" })
  class Amounts {
    @ElementList({ type: xs.decimal, entry: "d", inline: true }) amounts: BigDecimal[] = [];
  }
  const limits = { digits: 1000 };
  const document = (numeral, count) => `<r>${`<d>${numeral}</d>`.repeat(count)}</r>`;

  test.each(["1E999", "1E-999"])("share a budget on reading and writing %s", (numeral) => {
    const value = Object.assign(new Amounts(), { amounts: Array(11).fill(BigDecimal.valueOf(numeral)) });
    for (const action of [() => fromXML(Amounts, document(numeral, 11), { limits }), () => toXML(value, { limits })]) {
      expect(failure(action)).toMatchObject({ code: "limit", message: expect.stringContaining("limits.digits") });
    }
  });

  test("have a new budget in each document", () => {
    for (let turn = 0; turn < 12; turn++) {
      expect(toXML(fromXML(Amounts, "<r><d>0E999999</d></r>"))).toBe("<r><d>0</d></r>");
    }
  });

  test("cost nothing within the range of a double", () => {
    expect(fromXML(Amounts, document("4.9E-324", 100), { limits }).amounts).toHaveLength(100);
  });
});
