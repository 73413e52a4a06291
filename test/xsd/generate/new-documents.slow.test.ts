import { describe, expect, it } from "vitest";
import { QName, build, fromXML, toXML, xs } from "../../../src/index.js";
import { fromJSON, toJSON } from "../../../src/json/index.js";
import { validateXML } from "../../../src/validate/index.js";
import { classesFromSchema } from "../../../src/xsd/index.js";
import { failure } from "../../support/failure.js";
import { XSI, complaints, generate, load, schema, sources, type Schemas } from "./round-trip.js";

const MAIN = 'targetNamespace="urn:main" xmlns:m="urn:main" xmlns:o="urn:other" elementFormDefault="qualified"';
const root = (content: string, name = "r") =>
  `<xs:element name="${name}"><xs:complexType>${content}</xs:complexType></xs:element>`;
const sequence = (...names: string[]) =>
  `<xs:sequence>${names.map((name) => `<xs:element name="${name}" type="xs:string"/>`).join("")}</xs:sequence>`;

describe("a new document has the main namespace as its default one", () => {
  function written(schemas: Schemas, data: object) {
    const text = toXML(build<any>(load(generate(schemas)).R, data));
    expect(complaints(schemas, [text])).toEqual([""]);
    return text;
  }

  it("though a type extends another", () => {
    const body = `${root('<xs:sequence><xs:element name="e" type="m:Base"/></xs:sequence>')}<xs:complexType name="Base"/>
      <xs:complexType name="More"><xs:complexContent><xs:extension base="m:Base"/></xs:complexContent></xs:complexType>`;
    const schemas = { "main.xsd": schema(body, MAIN) };
    expect(written(schemas, { e: {} })).toBe('<r xmlns="urn:main"><e/></r>');
    expect(written(schemas, { e: { $type: "More" } })).toMatch(/^<r xmlns="urn:main".*<e xsi:type="More"/);
  });

  it("though its attributes are qualified, which get the schema's prefix", () => {
    const body = root(`${sequence("e")}<xs:attribute name="a" form="qualified"/>`);
    expect(written({ "main.xsd": schema(body, MAIN) }, { e: "x", a: "1" })).toMatch(/^<r .*m:a="1".*><e>x<\/e><\/r>$/);
  });

  it("though an import comes first, and has unqualified children", () => {
    const schemas = {
      "main.xsd": schema(
        '<xs:import namespace="urn:other" schemaLocation="o.xsd"/><xs:include schemaLocation="r.xsd"/>',
        MAIN,
      ),
      "o.xsd": schema(root(sequence("bare"), "far"), 'targetNamespace="urn:other"'),
      "r.xsd": schema(
        `<xs:import namespace="urn:other"/>${root('<xs:sequence><xs:element ref="o:far"/></xs:sequence>')}`,
        MAIN,
      ),
    };
    expect(written(schemas, { far: { bare: "x" } })).toMatch(/^<r xmlns="urn:main"/);
  });

  it("unless its children, or the value of a QName, may be in no namespace", () => {
    const unqualified = schema(root(sequence("e")), 'targetNamespace="urn:main" xmlns:m="urn:main"');
    expect(written({ "main.xsd": unqualified }, { e: "x" })).toBe('<m:r xmlns:m="urn:main"><e>x</e></m:r>');
    const named = schema(root('<xs:attribute name="a" type="xs:QName"/>'), MAIN);
    expect(written({ "main.xsd": named }, { a: new QName("", "x") })).toMatch(/^<m:r .*a="x"/);
  });
});

describe("a field", () => {
  it.each([
    [{ P_1_1: "p1_1", P_11: "p11", P_13_1: "p13_1", "v1.2": "v1_2", P_1A: "p1a" }],
    [{ "ship-to": "shipToElement", shipTo: "shipTo" }],
    [{ a: "a", A: "a3", a_: "a4", a2: "a2", aElement: "aElement" }],
  ])("never has the name of another element: %j", (fields) => {
    const names = Object.keys(fields);
    const { R } = load(generate(schema(root(sequence(...names)))));
    const value = fromXML(R, `<r>${names.map((name) => `<${name}>${name}</${name}>`).join("")}</r>`);
    expect(value).toEqual(Object.fromEntries(Object.entries(fields).map(([name, field]) => [field, name])));
  });
});

it("the attribute class is one of the other attributes, even where it is the name of a type", () => {
  const body = `<xs:element name="r" type="Base"/><xs:complexType name="Base"><xs:anyAttribute processContents="lax"/></xs:complexType>
    <xs:complexType name="More"><xs:complexContent><xs:extension base="Base"/></xs:complexContent></xs:complexType>`;
  const code = generate(schema(body));
  expect(code).not.toMatch(/class\??: (string|\[Attribute)/);
  const { roots } = load(code);
  for (const name of ["wide", "More", "Base", "Map", ""]) {
    const text = `<r class="${name}"/>`;
    const value: any = fromXML(roots, text);
    expect([value.constructor, value.otherAttributes]).toEqual([roots[0], new Map([["class", name]])]);
    expect(toXML(fromJSON(roots, toJSON(value)))).toBe(text);
    expect(validateXML(roots, text).issues).toEqual([]);
  }
  const typed: any = fromXML(roots, `<r ${XSI} xsi:type="More" class="Base"/>`);
  expect(toXML(typed)).toMatch(/xsi:type="More".*class="Base"|class="Base".*xsi:type="More"/);
});

it("roots with the same keys come back from JSON, and only those are named", () => {
  const id = '<xs:attribute name="id" use="required"/>';
  const body = `${root(id, "Cancel")}${root(id, "Confirm")}${root(sequence("text"), "Note")}${root("", "Ping")}${root("", "Pong")}
    <xs:element name="OpenPlan" type="OpenPlan"/><xs:element name="OpenPLAN" type="OpenPlan"/>
    <xs:complexType name="OpenPlan">${sequence("step")}</xs:complexType>`;
  const { roots } = classesFromSchema(...sources(schema(body)));
  const plans = ["OpenPlan", "OpenPLAN"].map((name) => `<${name}><step>1</step></${name}>`);
  for (const text of ['<Cancel id="1"/>', '<Confirm id="1"/>', "<Ping/>", "<Pong/>", ...plans])
    expect(toXML(fromJSON(roots, toJSON(fromXML(roots, text))))).toBe(text);
  expect(toJSON(fromXML(roots, "<Note><text>a</text></Note>"))).toEqual({ text: "a" });
});

describe("an enumeration", () => {
  const enumeration = (name: string, base: string, values: string[]) =>
    `<xs:simpleType name="${name}"><xs:restriction base="${base}">${values.map((value) => `<xs:enumeration value="${value}"/>`).join("")}</xs:restriction></xs:simpleType>`;

  it("gives way to the user's scalar, but a narrower one still holds", () => {
    const types = `${enumeration("State", "xs:string", ["on", "off"])}${enumeration("Level", "xs:int", ["1"])}${enumeration("On", "State", ["on"])}`;
    const attributes = ["State", "Level", "On"].map((type) => `<xs:attribute name="${type[0]}" type="${type}"/>`);
    const given = sources(schema(types + root(attributes.join(""))));
    const { roots } = classesFromSchema(...given, { types: { State: xs.string, Level: xs.int } });
    const text = '<r S="new" L="2" O="on"/>';
    expect(toXML(fromXML(roots, text))).toBe(text);
    expect(validateXML(roots, text).issues).toEqual([]);
    expect(failure(() => fromXML(roots, '<r O="off"/>')).code).toBe("value");
  });

  it("of many values is given to the compiler as strings, and is checked all the same", () => {
    const values = Array.from({ length: 300 }, (_, index) => `c${index}`);
    const given = schema(`${enumeration("Code", "xs:string", values)}<xs:element name="r" type="Code"/>`);
    const code = generate(given);
    expect(code).toContain("] as string[] as Code[]);");
    for (const { roots } of [load(code), classesFromSchema(...sources(given))]) {
      expect(fromXML(roots, "<r>c299</r>")).toEqual({ value: "c299" });
      expect(failure(() => fromXML(roots, "<r>c300</r>")).code).toBe("value");
    }
  });
});

it("a union tries each member in turn, as FHIR's decimal needs", () => {
  const union = '<xs:simpleType name="N"><xs:union memberTypes="xs:decimal xs:double"/></xs:simpleType>';
  const { roots } = classesFromSchema(...sources(schema(union + root('<xs:attribute name="n" type="N"/>'))));
  for (const text of ['<r n="1e-7"/>', '<r n="1.50"/>']) {
    expect(validateXML(roots, text).issues).toEqual([]);
    expect(toXML(fromXML(roots, text))).toBe(text);
  }
  expect(validateXML(roots, '<r n="Infinity"/>').issues).toHaveLength(1);
});
