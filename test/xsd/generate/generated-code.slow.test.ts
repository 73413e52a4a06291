import { transformSync } from "esbuild";
import { describe, expect, it } from "vitest";
import { Attribute, annotate, create, fromXML, toXML } from "../../../src/index.js";
import { generateClasses } from "../../../src/xsd/index.js";
import { failure } from "../../support/failure.js";
import { CONSTRUCTS } from "./constructs.js";
import { XSI, generate, load, schema } from "./round-trip.js";

const ORDER = schema(`
  <xs:element name="purchase-order" type="PurchaseOrderType"/>
  <xs:complexType name="PurchaseOrderType">
    <xs:annotation><xs:documentation>What a customer
      asks for.</xs:documentation></xs:annotation>
    <xs:choice>
      <xs:sequence><xs:element name="SKU" type="sku"/><xs:element name="ship-to" type="xs:string" minOccurs="0"/></xs:sequence>
      <xs:element name="ship-to" type="xs:string"/>
    </xs:choice>
    <xs:attribute name="status" default="open">
      <xs:simpleType><xs:restriction base="xs:string"><xs:enumeration value="open"/><xs:enumeration value="paid"/></xs:restriction></xs:simpleType>
    </xs:attribute>
    <xs:attribute name="version" fixed="2" use="required"/>
  </xs:complexType>
  <xs:simpleType name="sku"><xs:restriction base="xs:token"><xs:pattern value="\\d{3}"/></xs:restriction></xs:simpleType>`);

describe("generated code", () => {
  it("has a person's names, comments and string unions, and is the same on every run", () => {
    const code = generate(ORDER);
    expect(code).toContain(
      " * What a customer asks for.\n *\n * Exactly one of (`sku` and perhaps `shipTo`) or `shipTo`.\n */\nexport class PurchaseOrder ",
    );
    expect(code).toContain('export type Status = "open" | "paid";');
    expect(code).toContain("declare sku?: string;");
    expect(code).toContain('sku: [Element({ name: "SKU", type: Sku, required: false })],');
    expect(code).toBe(generate(ORDER));
  });

  it("gives plain fields where the order is safe, and invents no default", () => {
    const { PurchaseOrder, roots } = load(generate(ORDER));
    expect(roots).toEqual([PurchaseOrder]);
    const text = '<purchase-order version="2"><ship-to>Rome</ship-to></purchase-order>';
    expect({ ...(fromXML(PurchaseOrder, text) as object) }).toEqual({ version: "2", shipTo: "Rome" });
    expect(toXML(create(PurchaseOrder, { shipTo: "Rome" }))).toBe(text);
  });

  it("works minified", () => {
    const { schemas, documents } = CONSTRUCTS["restrictions of content and attributes"];
    const code = generate(schemas);
    const { roots } = load(transformSync(code, { loader: "ts", format: "esm", minify: true }).code);
    const written = (classes: any) => documents.map((text) => toXML(fromXML(classes, text)));
    expect(written(roots)).toEqual(written(load(code).roots));
  });

  it("may be extended, and mapped anew by annotate, before or after its first use", () => {
    for (const isUsedFirst of [false, true]) {
      const { PurchaseOrder } = load(generate(ORDER));
      if (isUsedFirst) toXML(create(PurchaseOrder, { shipTo: "Rome" }));
      class Noted extends PurchaseOrder {}
      annotate(Noted, { fields: { note: [Attribute()] } });
      annotate(PurchaseOrder, { fields: { status: [Attribute({ name: "state" })] } });
      const text = '<noted state="new" version="2" note="x"><ship-to>Rome</ship-to></noted>';
      expect(toXML(fromXML(Noted, text))).toBe(text);
    }
  });

  it("checks facets unless they are left out, and enumerations always", () => {
    const text = '<purchase-order version="2"><SKU>x</SKU></purchase-order>';
    expect(failure(() => fromXML(load(generate(ORDER)).roots, text)).code).toBe("value");
    const code = generate(ORDER, { facets: false });
    const { roots } = load(code);
    expect(code).not.toContain("xs.restrict");
    expect(toXML(fromXML(roots, text))).toBe(text);
    expect(failure(() => fromXML(roots, '<purchase-order version="2" status="lost"/>')).code).toBe("value");
  });

  it("keeps a restriction's fields under their names, and refuses what it takes away", () => {
    const { roots, E } = load(generate(CONSTRUCTS["restrictions of content and attributes"].schemas));
    const read = (content: string): any => fromXML(roots, `<r ${XSI}>${content}</r>`);
    const [value] = read('<v xsi:type="E" x="on"><a>1</a><c>on</c><b>late</b></v>').v;
    expect(value).toBeInstanceOf(E);
    expect([value.a.join(), value.c]).toEqual(["1", "on"]);
    expect(failure(() => read('<v xsi:type="D" x="on" y="1"><c>on</c></v>')).code).toBe("unexpected");
    expect(failure(() => read('<v xsi:type="D"><c>on</c></v>')).code).toBe("missing");
  });

  it("checks a rare Unicode block to its first and last character", () => {
    const pattern = String.raw`\p{IsTamil}|x[^\P{IsGothic}]|\[\P{IsSpecials}`;
    const type = `<xs:simpleType><xs:restriction base="xs:string"><xs:pattern value="${pattern}"/></xs:restriction></xs:simpleType>`;
    const { R } = load(generate(schema(`<xs:element name="r">${type}</xs:element>`)));
    for (const text of ["\u0b80", "\u0bff", "x\u{10330}", "x\u{1034f}", "[\uffef", "[\u{10000}"])
      expect(toXML(fromXML(R, `<r>${text}</r>`))).toBe(`<r>${text}</r>`);
    for (const text of ["\u0b7f", "\u0c00", "x\u{1032f}", "x\u{10350}", "[\ufff0"])
      expect(failure(() => fromXML(R, `<r>${text}</r>`)).code).toBe("value");
  });

  it.each(["", ' schemaLocation="http://www.w3.org/2001/xml.xsd"'])("knows xml:lang from an import%s", (location) => {
    const body = `<xs:import namespace="http://www.w3.org/XML/1998/namespace"${location}/>
      <xs:element name="r"><xs:complexType><xs:attribute ref="xml:lang"/><xs:attribute ref="xml:space"/></xs:complexType></xs:element>`;
    const text = '<r xml:lang="de" xml:space="preserve"/>';
    expect(toXML(fromXML(load(generate(schema(body))).roots, text))).toBe(text);
  });
});

describe("the schemas that are given", () => {
  it("must be local, and be schemas", () => {
    expect(failure(() => generateClasses([], () => "")).message).toContain("no schema");
    expect(failure(() => generate({ "https://example.com/a.xsd": ORDER })).message).toContain("Only local files");
    expect(failure(() => generate("<order/>")).message).toMatch(/^main\.xsd:1: Found <order>/);
  });

  it("may hold copies of a definition, but not rivals", () => {
    const holding = (type: string, more = "") =>
      schema(`${more}<xs:simpleType name="S"><xs:list itemType="${type}"/></xs:simpleType>`);
    const main = holding("xs:int", '<xs:include schemaLocation="copy.xsd"/>');
    expect(generate({ "main.xsd": main, "copy.xsd": holding("xs:int") })).toContain("const S = xs.list(xs.int);");
    expect(failure(() => generate({ "main.xsd": main, "copy.xsd": holding("xs:date") })).message).toContain("already");
  });
});

describe("a schema that cannot be expressed is an error with the file and line", () => {
  const type = (body: string) => `<xs:complexType name="T">${body}</xs:complexType>`;
  const restriction = (base: string, body: string) =>
    `<xs:simpleType name="S"><xs:restriction base="${base}">${body}</xs:restriction></xs:simpleType>`;

  it.each([
    [type('<xs:assert test="1"/>'), "XML Schema 1.1"],
    [type("<xs:openContent/>"), "XML Schema 1.1"],
    [type('<xs:anyAttribute notNamespace="a"/>'), "XML Schema 1.1"],
    [type('<xs:all><xs:element name="a" maxOccurs="2"/></xs:all>'), "XML Schema 1.1"],
    ['<xs:element name="a"><xs:alternative type="xs:int"/></xs:element>', "XML Schema 1.1"],
    ['<xs:element name="a" type="xs:dateTimeStamp"/>', "XML Schema 1.1"],
    ['<xs:element name="a" type="Missing"/>', "type Missing is not defined"],
    ['<xs:element name="a" type="xs:strnig"/>', 'no simple type "strnig"'],
    ['<xs:element name="a" type="p:T"/>', "prefix"],
    ['<xs:element name="a" tpye="T"/>', 'no attribute "tpye"'],
    ['<xs:element name="a b"/>', 'cannot be the "name"'],
    ['<xs:element name="a"/><xs:element name="a"/>', "already"],
    ['<xs:element name="a" substitutionGroup="a"/>', "by itself"],
    [type('<xs:element name="a"/>'), "cannot stand here"],
    [type("<xs:sequence/><xs:choice/>"), "cannot stand here"],
    [type('<xs:complexContent><xs:extension base="T"/></xs:complexContent>'), "by itself"],
    [
      type('<xs:group ref="g"/>') + '<xs:group name="g"><xs:choice><xs:group ref="g"/></xs:choice></xs:group>',
      "by itself",
    ],
    [restriction("S", ""), "by itself"],
    [restriction("xs:string", '<xs:pattern value="[a"/>'), "--no-facets"],
    [restriction("xs:int", '<xs:maxLength value="2"/>'), "maxLength"],
    ['<xs:include schemaLocation="sub/none.xsd"/>', "Cannot read sub/none.xsd"],
    [
      '<xs:import namespace="urn:a" schemaLocation="https://example.com/a.xsd"/>',
      "--map https://example.com/a.xsd=FILE",
    ],
    ['<xs:import namespace="urn:a" schemaLocation="main.xsd"/>', "target namespace"],
    ["<xs:element></xs:elemnt>", "elem"],
    ['<xs:element name="a" substitutionGroup="b c"/>', "XML Schema 1.1"],
    ['<xs:element name="a" type="T"><xs:complexType/></xs:element>', "Keep one"],
    ["<xs:element/>", 'needs the attribute "name"'],
    ["<note/>", "Move it into xs:appinfo"],
    ['<xs:simpleType name="S"/>', "is empty"],
    ['<xs:simpleType name="S"><xs:union/></xs:simpleType>', "no members"],
    [type("") + restriction("T", ""), "is a complex type"],
    [type("<xs:simpleContent/>"), "is empty"],
    [type('<xs:simpleContent/><xs:attribute name="a"/>'), "Move it into the derivation"],
    [type('<xs:complexContent><xs:extension base="xs:int"/></xs:complexContent>'), "Use xs:simpleContent"],
    [
      type('<xs:simpleContent><xs:extension base="E"/></xs:simpleContent>') + '<xs:complexType name="E"/>',
      "Use xs:complexContent",
    ],
    [
      type(
        '<xs:complexContent><xs:extension base="E"><xs:choice><xs:any/></xs:choice></xs:extension></xs:complexContent>',
      ) +
        '<xs:complexType name="E"><xs:simpleContent><xs:extension base="xs:int"/></xs:simpleContent></xs:complexType>',
      "Make the base mixed",
    ],
    [type('<xs:sequence minOccurs="2"/>'), "Raise maxOccurs"],
    [
      type('<xs:attributeGroup ref="g"/>') +
        '<xs:attributeGroup name="g"><xs:attributeGroup ref="g"/></xs:attributeGroup>',
      "by itself",
    ],
    [restriction("xs:NCName", '<xs:enumeration value="1"/>'), "No value here fits"],
    [restriction("xs:string", '<xs:pattern value="\\p{IsNowhere}"/>'), "IsNowhere"],
    ['<xs:redefine schemaLocation="main.xsd"><xs:group name="g"/></xs:redefine>', "no group g to redefine"],
    ['<xs:include schemaLocation="100%.xsd"/>', "Cannot read 100%.xsd"],
  ])("%s", (body, words) => {
    const error = failure(() => generate(schema(`\n\n${body}`)));
    expect(error.message).toMatch(/^main\.xsd:3: /);
    expect(error.message).toContain(words);
    expect(error.line).toBe(3);
  });
});
