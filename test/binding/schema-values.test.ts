import { expect, test } from "vitest";
import { Element, ElementList, QName, fromXML, toXML, xs } from "xml-bindery";
import { BigDecimal } from "xml-bindery/math";
import { model } from "../support/annotated.js";
import { failure } from "../support/failure.js";

const NAMESPACES = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xs="http://www.w3.org/2001/XMLSchema"';
const Holder = model({ o: [Element({ type: Object })] });
const read = (content, type = Holder): any => fromXML(type, `<a ${NAMESPACES}>${content}</a>`);
const typed = (name, text) => `<o xsi:type="xs:${name}">${text}</o>`;

test.each([
  ["int", " 5 ", 5],
  ["long", "5", 5n],
  ["string", " 5 ", " 5 "],
  ["string", "", ""],
  ["boolean", "1", true],
  ["double", "-INF", -Infinity],
  ["decimal", "1.50", BigDecimal.valueOf("1.50")],
  ["dateTime", "2031-01-02T03:04:05Z", new Date("2031-01-02T03:04:05Z")],
  ["date", "2031-01-02", "2031-01-02"],
  ["base64Binary", "AQI=", Uint8Array.of(1, 2)],
  ["QName", "xs:int", new QName("http://www.w3.org/2001/XMLSchema", "int")],
  ["NMTOKENS", "a b", ["a", "b"]],
])("an open field reads xsi:type=xs:%s, and can write the value again", (name, text, value) => {
  const holder = read(typed(name, text));
  expect(holder.o).toEqual(value);
  expect(fromXML(Holder, toXML(holder))).toEqual(holder);
});

test("each of XML Schema's simple types is known by its name", () => {
  const names = Object.entries(xs).flatMap(([key, { name }]: [string, any]) =>
    key === name && typeof xs[key] === "object" && key !== "flag" ? [key] : [],
  );
  expect(names.length).toBeGreaterThanOrEqual(45);
  for (const name of names) {
    const attempt = () => read(`<o xsi:type="xs:${name}"><b/></o>`);
    expect([name, failure(attempt).code]).toEqual([name, "unexpected"]);
  }
});

test("the items of a list may each have a type of their own", () => {
  const List = model({ all: [ElementList({ type: Object, entry: "o", inline: true })] });
  expect(read(typed("int", 1) + typed("string", 1), List).all).toEqual([1, "1"]);
});

test("the text must fit the type, and the type must be one of XML Schema's", () => {
  expect(failure(() => read(typed("byte", 300)))).toMatchObject({ code: "value", path: "/a/o" });
  expect(failure(() => read('<o xsi:type="xs:int" q="1">3</o>'))).toMatchObject({
    code: "unexpected",
    path: "/a/o/@q",
  });
  expect(failure(() => read(typed("number", 3))).code).toBe("class");
  expect(failure(() => read('<o xmlns:x="urn:x" xsi:type="x:int">3</o>')).code).toBe("class");
});

test("xs:anyType is read as its text, and its children are not lost unnoticed", () => {
  expect(read(typed("anyType", " a "))).toEqual(read(typed("string", " a ")));
  expect(failure(() => read(typed("anyType", "<b/>")))).toMatchObject({ code: "unexpected", path: "/a/o/b" });
});
