import { describe, expect, it } from "vitest";
import { Attribute, Element, ElementList, ElementMap, Namespace, Root, XMLNode } from "../../../src/index.js";
import { editXML, fromXML, readEach, toNode, toXML } from "../../../src/index.js";
import { fromJSON, toJSON } from "../../../src/json/index.js";
import { BigDecimal } from "../../../src/math/index.js";
import { classesFromSchema } from "../../../src/xsd/index.js";
import { model } from "../../support/annotated.js";
import { failure } from "../../support/failure.js";
import { XSI, complaints, schema } from "./round-trip.js";

const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';
const text = schema(
  `<xs:element name="doc"><xs:complexType><xs:sequence>
     <xs:element name="part" type="Part" minOccurs="0" maxOccurs="unbounded"/>
     <xs:element name="n" type="xs:decimal" minOccurs="0" maxOccurs="unbounded" nillable="true"/>
     <xs:element name="size" type="Size" minOccurs="0"/>
     <xs:element ref="issued" minOccurs="0"/>
     <xs:element ref="due" minOccurs="0"/>
     <xs:element ref="amount" minOccurs="0"/>
     <xs:any namespace="##other" processContents="skip" minOccurs="0"/>
   </xs:sequence><xs:anyAttribute namespace="##other" processContents="skip"/></xs:complexType></xs:element>
   <xs:element name="part" type="Part"/>
   <xs:element name="issued" type="Day"/><xs:element name="due" type="Day"/><xs:element name="amount" type="xs:decimal"/>
   <xs:complexType name="Part"><xs:sequence><xs:element name="path" type="xs:string" minOccurs="0"/></xs:sequence>
     <xs:attribute name="of" type="xs:string"/></xs:complexType>
   <xs:complexType name="Size"><xs:all>
     <xs:element name="w" type="xs:int"/><xs:element name="h" type="xs:int" minOccurs="0"/>
     <xs:element name="d" type="Part" minOccurs="0"/></xs:all></xs:complexType>
   <xs:complexType name="Day"><xs:simpleContent><xs:extension base="xs:date">
     <xs:attribute name="note"/></xs:extension></xs:simpleContent></xs:complexType>
   <xs:complexType name="Money"><xs:simpleContent><xs:extension base="xs:decimal">
     <xs:attribute name="unit" use="required"/></xs:extension></xs:simpleContent></xs:complexType>
   <xs:simpleType name="Code"><xs:restriction base="xs:decimal"><xs:pattern value="\\d{3}"/></xs:restriction></xs:simpleType>`,
  'xmlns="urn:t" targetNamespace="urn:t" elementFormDefault="qualified"',
);
const { roots, Doc, Part } = classesFromSchema("main.xsd", () => text);
const doc = (content: string, declarations = XSI) => `<doc xmlns="urn:t" ${declarations}>${content}</doc>`;
const content = (value) => /^<[^>]*>(.*)<[^>]*>$/s.exec(toXML(value))![1];
const expectValid = (xml: string) => expect(complaints({ "main.xsd": text }, [xml])).toEqual([""]);

describe("a generated class writes back", () => {
  it.each([
    ["unused declarations", doc("<part/>", 'xmlns:a="urn:a" xmlns:b="urn:b"')],
    ["another prefix", '<x:doc xmlns:x="urn:t"><x:part><x:path>a</x:path></x:part></x:doc>'],
    [
      "two prefixes of one namespace",
      doc("<x:part><path>a</path></x:part><part><x:path>a</x:path></part>", 'xmlns:x="urn:t"'),
    ],
    [
      "declarations further in",
      doc('<part xmlns:a="urn:a"><y:path xmlns:y="urn:t" xmlns:a="urn:b">a:b</y:path></part>'),
    ],
    ["a declaration that is repeated", doc('<part xmlns="urn:t"/>')],
    [
      "prefixes that only values use",
      '<doc m:Ignorable="v2 v3" xmlns="urn:t" xmlns:m="urn:m" xmlns:v2="urn:2" xmlns:v3="urn:3"/>',
    ],
    [
      "an xsi:type that names the declared type",
      doc('<part xsi:type="Part"/><part/><issued xsi:type="Day">2031-01-02</issued>'),
    ],
    [
      "a derived simple type, and its spelling",
      doc('<n>1</n><n xsi:type="Code">007</n><n xsi:type="xs:int">2</n>', `${XSI} ${XS}`),
    ],
    [
      "a complex type on a simple element",
      doc('<n xsi:type="Money" unit="EUR">1.50</n><amount xsi:type="Money" unit="a">2</amount>'),
    ],
    ["the same on a root", `<amount xsi:type="Money" unit="a" xmlns="urn:t" ${XSI}>2</amount>`],
    [
      "xsi:nil, true with a type or false",
      doc('<n xsi:type="Money" unit="a" xsi:nil="true"/><n xsi:nil="false">1</n>'),
    ],
    ["the order of xs:all", doc('<size><d of="a"/><w>1</w><h>2</h></size>')],
    ["the same from its second child on", doc("<size><w>1</w><d><path>a</path></d><h>2</h></size>")],
  ])("%s", (_what, xml) => {
    expectValid(xml);
    for (const input of [xml, new TextEncoder().encode(xml), xml.split("")])
      expect(toXML(fromXML(roots, input))).toBe(xml);
    expect(toXML(fromXML(roots, xml, { rules: true, onSkip: (issue) => expect.unreachable(issue.message) }))).toBe(xml);
  });

  it("a root that only its xsi:type ties to a class", () => {
    const xml = `<other xsi:type="Part" xmlns="urn:t" ${XSI}/>`;
    const Type = [Part, Object.getPrototypeOf(Part)].find((type) => !roots.includes(type));
    expect(toXML(fromXML(Type, xml))).toBe(xml);
  });
});

describe("what is kept", () => {
  const xml = doc('<part xsi:type="Part"/><size><h>2</h><w>1</w></size>', `${XSI} xmlns:a="urn:a"`);
  const plain = doc("<part/><size><w>1</w><h>2</h></size>", "").replace(" >", ">");

  it("is not in the fields", () => {
    expect(fromXML(Doc, xml)).toStrictEqual(fromXML(Doc, plain));
    expect(Reflect.ownKeys(fromXML(Doc, xml))).toEqual(Reflect.ownKeys(fromXML(Doc, plain)));
  });

  it("is left out with preserve: false, on reading or on writing", () => {
    expect(toXML(fromXML(Doc, xml, { preserve: false }))).toBe(plain);
    expect(toXML(fromXML(Doc, xml), { preserve: false })).toBe(plain);
    expect(failure(() => fromXML(Doc, xml, { preserve: "yes" as any })).code).toBe("value");
  });

  it("gives way to the option prefixes", () => {
    const written = toXML(fromXML(Doc, '<x:doc xmlns:x="urn:t"><x:part/></x:doc>'), { prefixes: { y: "urn:t" } });
    expect(written).toBe('<y:doc xmlns:y="urn:t" xmlns:x="urn:t"><y:part/></y:doc>');
  });

  it("does not get in the way of editing", () => {
    const edit = editXML(Doc, xml);
    (edit.value as any).size.w = 5;
    expect(edit.toString()).toBe(xml.replace("<w>1", "<w>5"));
  });

  it("does not let an unknown attribute pass without an xsi:type", () => {
    expect(failure(() => fromXML(Doc, doc('<n unit="EUR">1</n>'))).code).toBe("unexpected");
  });
});

describe("an object that was changed", () => {
  const numbers = doc('<n>1</n><n xsi:type="Code">007</n><n xsi:type="Money" unit="EUR">1.50</n>');
  const changed = (xml: string, change: (value: any) => unknown) => {
    const value = fromXML(Doc, xml);
    change(value);
    expectValid(toXML(value));
    return content(value);
  };

  it("loses a simple type that its new value may not fit, but keeps a type with attributes", () => {
    expect(changed(numbers, ({ n }) => n.fill(BigDecimal.parse("2.5"), 1))).toBe(
      '<n>1</n><n>2.5</n><n xsi:type="Money" unit="EUR">2.5</n>',
    );
  });

  it("keeps each type with its item when a list shifts or shrinks", () => {
    const money = '<n xsi:type="Money" unit="EUR">1.50</n>';
    expect(changed(numbers, ({ n }) => n.splice(0, 2))).toBe(money);
    expect(changed(numbers, ({ n }) => n.reverse())).toBe(`${money}<n xsi:type="Code">007</n><n>1</n>`);
    expect(changed(numbers, ({ n }) => n.splice(1, 2, null))).toBe('<n>1</n><n xsi:nil="true"/>');
  });

  it("keeps the order of the children that are left, and puts new ones last", () => {
    const xml = doc("<size><d/><w>1</w></size>");
    expect(changed(xml, ({ size }) => (size.h = 2))).toBe("<size><d/><w>1</w><h>2</h></size>");
    expect(changed(xml, ({ size }) => (size.d = undefined))).toBe("<size><w>1</w></size>");
    expect(failure(() => changed(xml, ({ size }) => (size.w = undefined))).code).toBe("missing");
  });

  it("is not nil and not nil at once", () => {
    expect(changed(doc('<n xsi:nil="false">1</n>'), ({ n }) => (n[0] = null))).toBe('<n xsi:nil="true"/>');
  });

  it("is written in the schema's order, where it was read in a wrong one", () => {
    expect(changed(doc("<n>1</n><part/>"), () => {})).toBe("<part/><n>1</n>");
  });

  it("may hold the object of another element of the same type", () => {
    const xml = doc('<issued note="a">2031-01-02</issued><amount>1</amount>');
    expect(changed(xml, (value) => (value.due = value.issued))).toContain('<due note="a">2031-01-02</due>');
    const value: any = fromXML(Doc, xml);
    value.due = value.issued;
    expect(toXML(fromJSON(Doc, toJSON(value)))).toBe(toXML(value));
    expect(failure(() => changed(xml, (other) => (other.due = new Part()))).code).toBe("class");
  });
});

describe("an object that was moved", () => {
  const source = doc(
    '<part of="a:x"><path>/b:one[c:two=1]/http://x</path></part><part/><w:w Requires="a" xmlns:w="urn:w"><w:v>1 + b:y</w:v></w:w>',
    'xmlns:a="urn:a" xmlns:b="urn:b" xmlns:c="urn:c" xmlns:d="urn:d"',
  );

  it("brings the prefixes of its values along, whatever they mean in the other document", () => {
    const [from, to] = [source, doc("", 'xmlns:a="urn:other"')].map((xml) => fromXML(Doc, xml) as any);
    Object.assign(to, { part: from.part, any: from.any });
    expect(content(to)).toBe(
      '<part of="a:x" xmlns:a="urn:a" xmlns:b="urn:b" xmlns:c="urn:c"><path>/b:one[c:two=1]/http://x</path></part><part/>' +
        '<w:w Requires="a" xmlns:w="urn:w" xmlns:a="urn:a"><w:v xmlns:b="urn:b">1 + b:y</w:v></w:w>',
    );
  });

  it("has them as a record of a stream too", async () => {
    const written: string[] = [];
    for await (const part of readEach(
      roots.filter((type) => type !== Doc),
      source,
      { unknown: "skip" },
    ))
      written.push(toXML(part));
    expect(fromXML(XMLNode, written[0]).find("path")!.text).toContain("b:one");
    expect(written[0]).toContain('xmlns:b="urn:b"');
  });
});

describe("a hand-written class", () => {
  const Link = model({ href: [Attribute()], title: [Element({ required: false })] }, [Namespace({ uri: "urn:n" })]);
  const Note = model(
    {
      title: [Element()],
      tags: [ElementList({ entry: "tag", required: false })],
      links: [ElementList({ entry: "link", type: Link, inline: true, required: false })],
      sizes: [ElementMap({ attribute: true, key: "key", required: false })],
      body: [Element({ required: false })],
    },
    [Root({ name: "note" }), Namespace({ uri: "urn:n" })],
  );

  it.each([
    '<n:note xmlns:n="urn:n"><n:title>a</n:title><n:link href="b"><n:title>c</n:title></n:link></n:note>',
    '<n:note xmlns:n="urn:n"><title>a</title></n:note>',
    '<note xmlns="urn:n"><link href="1"/><title xml:lang="en">a</title><link href="2"/></note>',
    '<note xmlns="urn:n"><title>a</title><tags xmlns:p="urn:p"><tag>p:a</tag><tag xmlns:q="urn:q">b</tag></tags></note>',
    '<note xmlns="urn:n"><title>a</title><sizes><entry key="a">1</entry><entry key="p:b" xmlns:p="urn:p">2</entry></sizes></note>',
  ])("keeps unless the option is off: %s", (xml) => {
    expect(toXML(fromXML(Note, xml))).toBe(xml);
    expect(toXML(fromXML(Note, xml, { preserve: false }))).not.toBe(xml);
  });

  it("writes a new child in the namespace of its model", () => {
    const note: any = fromXML(Note, '<n:note xmlns:n="urn:n"><n:title>a</n:title></n:note>', { preserve: true });
    Object.assign(note, { body: "b", links: [Object.assign(new Link(), { href: "c", title: "d" })] });
    expect(toXML(note)).toBe(
      '<n:note xmlns:n="urn:n"><n:title>a</n:title><n:link href="c"><n:title>d</n:title></n:link><n:body>b</n:body></n:note>',
    );
    expect(toNode(note).find("{urn:n}body")?.text).toBe("b");
  });
});
