import { describe, expect, test } from "vitest";
import { Attribute, Element, ElementList, ElementMap, OneOf, fromXML, toXML, xs } from "xml-bindery";
import { FastMap } from "xml-bindery/collections";
import { fromJSON, toJSON } from "xml-bindery/json";
import { validateXML } from "xml-bindery/validate";
import { make } from "../support/annotated.js";
import { failure } from "../support/failure.js";
import { children, classesOf, element, rootWith, sequence } from "../validate/schemas.js";
import { expectRefused, expectWhole, optional, root } from "./law.js";

const withMap = (options) => root({ m: [ElementMap({ inline: true, ...options })] });
const entries = (key: string) =>
  ["1", "2"].map((value) => `<Key class="String" value="${key}"/><Value class="String" value="${value}"/>`).join("");

describe.each<[string, any, string]>([
  ["an attribute", withMap({ key: "k", attribute: true }), '<r><entry k="k">1</entry><entry k="k">2</entry></r>'],
  [
    "an element",
    withMap({ key: "k", value: "v" }),
    "<r><entry><k>k</k><v>1</v></entry><entry><k>k</k><v>2</v></entry></r>",
  ],
  ["a name", withMap({ keyFromName: true }), "<r><k>1</k><k>2</k></r>"],
  [
    "a name in two namespaces",
    withMap({ keyFromName: true }),
    '<r xmlns:a="urn:a" xmlns:b="urn:b"><a:k>1</a:k><b:k>2</b:k></r>',
  ],
  [
    "a number in two spellings",
    withMap({ key: "k", keyType: xs.int, attribute: true }),
    '<r><entry k="7">1</entry><entry k="07">2</entry></r>',
  ],
  ["that of a FastMap", withMap({ keyFromName: true, collection: FastMap }), "<r><k>1</k><k>2</k></r>"],
  ["that of a built-in Map", Map, `<Map>${entries("k")}</Map>`],
  ["that of a built-in FastMap", FastMap, `<FastMap>${entries("k")}</FastMap>`],
])("a key that comes twice, as %s,", (_name, type, text) => {
  test("is refused", async () => {
    await expectRefused(type, text, "unexpected");
    expect(validateXML(type, text).issues.map(({ code }) => code)).toEqual(["unexpected"]);
  });

  test.each([
    ["first", "1"],
    ["last", "2"],
  ] as const)("keeps its %s value where the option says so", (repeated, kept) => {
    let told = 0;
    const value: any = fromXML(type, text, { repeated, onSkip: () => told++ });
    expect([[...(value.m ?? value).values()], told]).toEqual([[kept], 1]);
  });
});

const generated = (content: string) => classesOf(rootWith(content)).roots;
const [A, B] = ["a", "b"].map((name) => element(name));
const counted = (options) => root({ a: [ElementList({ entry: "a", inline: true, ...options })] });
const Either = root({ a: [Element(optional)], b: [Element(optional)] }, OneOf(["a", "b"]));

describe.each<[string, any, string, string]>([
  ["both branches of a @OneOf", Either, "a b", "unexpected"],
  ["no branch of a @OneOf", Either, "", "missing"],
  ["both branches of a generated choice", generated(`<xs:choice>${A}${B}</xs:choice>`), "a b", "unexpected"],
  ["no branch of a generated choice", generated(`<xs:choice>${A}${B}</xs:choice>`), "", "missing"],
  ["half of an optional sequence", generated(`<xs:sequence minOccurs="0">${A}${B}</xs:sequence>`), "a", "missing"],
  ["too few items", counted({ minOccurs: 2 }), "a", "missing"],
  ["no item", counted({ minOccurs: 1 }), "", "missing"],
  ["too many items", counted({ maxOccurs: 2 }), "a a a", "unexpected"],
  ["too many entries", withMap({ keyFromName: true, maxOccurs: 1 }), "a b", "unexpected"],
  [
    "too many generated items",
    generated(sequence(element("a", 'type="xs:string" maxOccurs="2"'))),
    "a a a",
    "unexpected",
  ],
  ["no generated item", generated(sequence(element("a", 'type="xs:string" maxOccurs="9"'))), "", "missing"],
])("a document with %s", (_name, type, names, code: any) => {
  const text = `<r>${children(names)}</r>`;

  test("is refused", () => expectRefused(type, text, code));

  test("is refused as JSON", () => {
    const data = toJSON(fromXML(type, text, { rules: false }));
    expect(failure(() => fromJSON(type, data)).code).toBe(code);
  });

  test("is read and written with the rules off", () => expectWhole(type, text, { rules: false }));
});

test("order is free, unless the rules are on", async () => {
  for (const type of [root({ a: [Element()], b: [Element()] }), generated(sequence(A, B))])
    await expectWhole(type, "<r><b/><a/></r>");
  expect(failure(() => fromXML(generated(sequence(A, B)), "<r><b/><a/></r>", { rules: true })).code).toBe("unexpected");
});

describe("a draft that lacks what is required", () => {
  const required = '<xs:attribute name="id" type="xs:string" use="required"/>';
  const Signed = root({ id: [Attribute()], a: [Element()], Signature: [Element()], b: [ElementList()] });

  test.each([
    ["a decorated class", Signed],
    [
      "a generated class",
      generated(sequence(A, element("Signature"), element("b", 'type="xs:string" maxOccurs="9"')) + required)[0],
    ],
  ])("is written by %s only with the rules off", (_name, type) => {
    const draft = make(type, { a: "x" });
    expect(failure(() => toXML(draft)).code).toBe("missing");
    expect(toXML(draft, { rules: false })).toBe("<r><a>x</a></r>");
  });
});

test("the name of a field does not turn off the check of required lists", () => {
  const hint = '<xs:attribute name="xsiNoNamespaceSchemaLocation" type="xs:string"/>';
  const [type] = generated(sequence(element("a", 'type="xs:string" maxOccurs="9"')) + hint);
  expect(failure(() => toXML(make(type, { a: [] }))).code).toBe("missing");
  expect(failure(() => fromXML(type, "<r/>")).code).toBe("missing");
});

describe("an attribute that appears under two of its names", () => {
  const noneOrText = xs.custom({ parse: (text) => (text === "none" ? undefined : text), format: String });
  const type = root({
    v: [Attribute({ aliases: ["old"], type: noneOrText, ...optional })],
    w: [Attribute(optional)],
  });

  test.each([
    'old="x" v="y"',
    'old="none" v="y"',
    'v="none" old="y"',
    'v="none" w="" old="y"',
    'w="" old="none" v="y"',
  ])("is refused, whatever the first reads as: %s", (attributes) =>
    expect(failure(() => fromXML(type, `<r ${attributes}/>`)).code).toBe("unexpected"),
  );

  test("gives the first or the last where that is asked for", () => {
    const read = (repeated) => fromXML(type, '<r old="none" v="y"/>', { repeated }).v;
    expect([read("first"), read("last")]).toEqual([undefined, "y"]);
  });
});
