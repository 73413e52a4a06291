import assert from "node:assert";
import { inspect } from "node:util";
import { describe, expect, it } from "vitest";
import { Element, Root, XMLNode, editXML, fromNode, fromXML, toNode, toXML } from "xml-bindery";
import { model } from "../support/annotated.js";
import { failure } from "../support/failure.js";

const read = (text: string) => fromXML(XMLNode, text);
const XSI = "http://www.w3.org/2001/XMLSchema-instance";

describe("a node that makes its Map when it is asked", () => {
  const text = '<r xmlns:p="urn:p"><a/><a/><b k="1">t</b><c p:k="1" l="2" xml:lang="en"/></r>';

  it("is equal to the same node however that was made or used", () => {
    const used = read(text);
    for (const node of used.elements) expect(node.attributes).toBe(node.attributes);
    assert.deepStrictEqual(read(text), used);
    assert.deepStrictEqual(read(text).clone(), used);
    assert.deepStrictEqual(read('<a y="2" x="1"/>'), new XMLNode("a", { x: "1", y: "2" }));
    expect(toXML(used)).toBe(text);
    expect(toXML(read(text))).toBe(text);
  });

  it.each([
    ['k="1">', 'k="2">'],
    ["<a/><b", '<a k=""/><b'],
    ["p:k", "k"],
    [">t<", ">u<"],
  ])("differs from one with %s changed to %s", (from, to) => {
    assert.notDeepStrictEqual(read(text), read(text.replace(from, to)));
    expect(read(text)).not.toEqual(read(text.replace(from, to)));
  });

  it("shares no change with its siblings or its clones", () => {
    const root = read(text);
    const clone = root.clone();
    const [first, , b, c] = root.elements;
    first.attributes.set("x", "1");
    new Proxy(b, {}).attributes.delete("k");
    c.attributes = new Map([["y", "2"]]);
    expect(toXML(root)).toBe('<r xmlns:p="urn:p"><a x="1"/><a/><b>t</b><c y="2"/></r>');
    expect(toXML(clone)).toBe(text);
  });

  it("can be copied by its properties, frozen and printed", () => {
    const [a, , b] = read(text).elements;
    const copy = Object.assign(Object.create(XMLNode.prototype), b, { attributes: new Map([["z", "3"]]) });
    expect(toXML(copy)).toBe('<b z="3">t</b>');
    expect(Object.freeze(a).attributes.size).toBe(0);
    expect(inspect(b, { breakLength: Infinity })).toBe(
      "XMLNode { name: QName(b), attributes: Map(1) { 'k' => '1' }, children: [ 't' ] }",
    );
  });

  it("takes its prefixes along", () => {
    expect(toXML(read(text).find("c"))).toBe('<c p:k="1" l="2" xml:lang="en" xmlns:p="urn:p"/>');
  });
});

describe("an xsi:type whose prefix nothing declares", () => {
  const typed = (type: string) => new XMLNode("v", { [`{${XSI}}type`]: type }, "1");

  it.each(["xs", "xsd"])("is of XML Schema for %s", (prefix) => {
    expect(toXML(typed(`${prefix}:int`))).toContain(` xmlns:${prefix}="http://www.w3.org/2001/XMLSchema"`);
    const Holder = model({ v: [Element({ type: Object })] }, [Root({ name: "h" })]);
    const holder = new XMLNode("h", {}, [typed(`${prefix}:int`)]);
    expect(fromNode(Holder, holder).v).toBe(fromXML(Holder, toXML(holder)).v);
  });

  it("is an error for any other", () => {
    for (const write of [toXML, toNode])
      expect(failure(() => write(typed("k:Cat")))).toMatchObject({ code: "value", path: "/v/@type" });
  });

  it("keeps a meaning that is given", () => {
    expect(toXML(typed("k:Cat"), { prefixes: { k: "urn:k" } })).toContain('xmlns:k="urn:k"');
    expect(toXML(typed("xs:Cat"), { prefixes: { xs: "urn:k" } })).not.toContain('2001/XMLSchema"');
  });

  it("is no obstacle to editing a file that has it", () => {
    const text = `<r xmlns:xsi="${XSI}" xsi:type="k:Cat"><a xsi:type="xs:int">1</a></r>`;
    const file = editXML(XMLNode, text);
    file.value.elements[0].text = "2";
    expect(file.toString()).toBe(text.replace(">1<", ">2<"));
  });
});

it("keeps each node's prefixes to itself, where their first is the same", () => {
  const root = read('<r xmlns:p="urn:p" xmlns:q="urn:q"><a k="p:x"/><b k="p:x" l="q:y"/><c k="p:x"/></r>');
  expect(root.elements.map((node) => toXML(node))).toEqual([
    '<a k="p:x" xmlns:p="urn:p"/>',
    '<b k="p:x" l="q:y" xmlns:p="urn:p" xmlns:q="urn:q"/>',
    '<c k="p:x" xmlns:p="urn:p"/>',
  ]);
});
