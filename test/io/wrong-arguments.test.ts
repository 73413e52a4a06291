import { describe, expect, test } from "vitest";
import * as bindery from "xml-bindery";
import { failure } from "../support/failure.js";

// As plain JavaScript calls them.
const { Attribute, Element, ElementUnion, NamespaceList, Root, annotate, create, fromXML, toXML } = bindery as any;
const { XMLBinding, XMLFormat, XMLNode, XMLObjectReader, XMLObjectWriter, readEach, writeEach } = bindery as any;

const Row = annotate(
  class Row {
    n = "1";
  },
  { class: [Root({ name: "row" })], fields: { n: [Attribute()] } },
);
const TEXT = '<row n="1"/>';
const newWriter = () => new XMLObjectWriter().setOutput({ write() {} });

describe("a wrong argument is an XMLError that shows it", () => {
  test.each([
    ["options cannot be null", () => toXML(new Row(), null)],
    ['options cannot be "  "', () => toXML(new Row(), "  ")],
    ["options cannot be true", () => fromXML(Row, TEXT, true)],
    ["options cannot be null", () => new XMLObjectReader(null)],
    ["options cannot be null", () => new XMLObjectWriter(null)],
    ['references cannot be "false"', () => toXML(new Row(), { references: "false" })],
    ["references cannot be true", () => newWriter().setReferenceResolver(true)],
    ["binding cannot be null", () => new XMLObjectReader().setBinding(null)],
    ["binding cannot be a plain object", () => toXML(1, { binding: {} })],
    ['unknown cannot be "ignore"', () => fromXML(Row, TEXT, { unknown: "ignore" })],
    ["cannot be the function Row", () => new XMLBinding(Row)],
    ['cannot be "Row"', () => new XMLBinding(["Row"])],
    ["type cannot be 5", () => newWriter().write(new Row(), "a", 5)],
    ["type cannot be the function", () => new XMLObjectReader().setInput(TEXT).read("row", () => Row)],
    ["create cannot be undefined", () => create(undefined, {})],
    ["Attributes cannot be null", () => new XMLNode("a", null)],
    ['Attributes cannot be "text"', () => new XMLNode("a", "text")],
    ["Children cannot be 5", () => new XMLNode("a", {}, 5)],
    ["output is null", () => new XMLObjectWriter().setOutput(null)],
    ["undefined", () => new XMLObjectReader().setInput()],
    ["undefined", () => fromXML(Row)],
  ])("value: %s", (words, action) => {
    expect(failure(action)).toMatchObject({ code: "value", message: expect.stringContaining(words) });
  });

  test.each([
    ['@Root: it was given "order"', () => Root("order")],
    ["@Attribute: it was given null", () => Attribute(null)],
    ["@Element: it was given a class", () => Element(Row)],
    ["@ElementUnion: it was given the function Row", () => ElementUnion([Row])],
    ["@NamespaceList: it takes a list", () => NamespaceList({ uri: "urn:a" })],
    ["annotate: it takes a class", () => annotate(undefined, {})],
    ["annotate: it takes a class", () => annotate(class {})],
    ["annotate: it takes a class", () => annotate(class {}, { n: [Attribute()] })],
    ["called decorators", () => annotate(class {}, { fields: { n: [Attribute] } })],
    ["belongs on a field", () => annotate(class {}, { class: [Attribute()] })],
    ["setAlias takes a class", () => new XMLBinding().setAlias("Row", Row)],
    ["setFormat takes a class", () => new XMLBinding().setFormat(null, XMLFormat.of(null, { write() {} }))],
    ["needs a write function", () => XMLFormat.of(Row, {})],
  ])("model: %s", (words, action) => {
    expect(failure(action)).toMatchObject({ code: "model", message: expect.stringContaining(words) });
  });

  test.each([null, { path: 5 }, { path: "." }, { path: "all/row[last()]" }, { path: "all/row[a]" }, { signal: {} }])(
    "readEach with the options %j",
    async (options) => {
      await expect(readEach(Row, TEXT, options).next()).rejects.toMatchObject({ name: "XMLError", code: "value" });
    },
  );

  test("writeEach needs a root, and something to take records from", async () => {
    await expect(writeEach([], null).next()).rejects.toMatchObject({ code: "missing" });
    await expect(writeEach(new Row(), { root: "all" }).next()).rejects.toMatchObject({ code: "value" });
  });
});

test("toXML serves as the callback of map", () => {
  expect([new Row(), new Row()].map(toXML)).toEqual([TEXT, TEXT]);
});

test("a list of classes with one root name is refused, as the name cannot choose", () => {
  const Twin = annotate(class Twin {}, { class: [Root({ name: "row" })] });
  expect(failure(() => fromXML([Row, Twin], TEXT))).toMatchObject({
    code: "model",
    message: expect.stringContaining("Row and Twin"),
  });
  expect(fromXML([Row, Row], TEXT)).toEqual(new Row());
});
