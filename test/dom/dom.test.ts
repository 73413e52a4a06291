import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { create as build, fragment } from "xmlbuilder2";
import { fromDOM, toDOM } from "../../src/dom/index.js";
import { Alias, Attribute, Element, Root, XMLNode, create, fromXML, namespace, toXML, xs } from "../../src/index.js";
import { failure } from "../support/failure.js";
import { NEEDS_SHARED, hasShared, readShared } from "../support/shared.js";

const odd = namespace("urn:x?a&amp;b", "o");

@Root({ name: "note" })
class Note {
  @Attribute() title = "";
  @Attribute({ name: odd("tag") }) tag = "";
  @Element() body = "";
  @Element({ name: odd("code"), data: true }) code = "";
}

const pieces = ["&", "amp;", "&amp;", "&foo;", "&#65;", "&#x41;", "&lt;", "]]>", "\r", "\n", "\t", " ", "<", '"', "😀"];
const text = fc.array(fc.constantFrom(...pieces), { maxLength: 5 }).map((parts) => parts.join(""));

describe("toDOM", () => {
  it("keeps any text, both in the tree and in its output", () => {
    const property = fc.property(text, text, text, text, (title, tag, body, code) => {
      const note = create(Note, { title, tag, body, code });
      const document = toDOM(note);
      expect(fromDOM(Note, document)).toEqual(note);
      expect(fromDOM(Note, document.node)).toEqual(note);
      expect(fromXML(Note, document.end({ wellFormed: true }))).toEqual(note);
      expect(fromXML(Note, document.root().toString())).toEqual(note);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("gives a document that xmlbuilder2 can go on with", () => {
    const document = toDOM(new XMLNode("a", {}, ["R & D"]));
    expect(document.root().node.textContent).toBe("R & D");
    expect(document.root().att("n", "1").end()).toBe('<?xml version="1.0"?><a n="1">R &amp; D</a>');
  });

  it("keeps namespaces that are reset and prefixes that are reused", () => {
    const node = fromXML(
      XMLNode,
      '<a xmlns="urn:a" xmlns:p="urn:p"><b xmlns=""><p:c xmlns:p="urn:q" p:d="1"/></b></a>',
    );
    expect(fromXML(XMLNode, toDOM(node).end())).toEqual(node);
    expect(fromDOM(XMLNode, toDOM(node))).toEqual(node);
  });

  it("takes the default depth", () => {
    const deep = `${"<a>".repeat(999)}<a/>${"</a>".repeat(999)}`;
    expect(toXML(fromDOM(XMLNode, toDOM(fromXML(XMLNode, deep))))).toBe(deep);
  });
});

describe("fromDOM", () => {
  const built = {
    "stored references": () => build().ele("a", { b: "&amp;&#65;&#x41;&" }).txt("&lt;&amp;amp; & &quot;").dat("&amp;"),
    "a parsed text": () => build('<a b="&amp;lt; &amp;">x &amp; y &#x41;<!--c--><?p d?><![CDATA[<]]></a>'),
    "an object": () => build({ a: { "@xmlns": "urn:a", "@xmlns:p": "urn:p", "p:b": [1, 2], c: { "@p:d": "x" } } }),
    "undeclared namespaces": () => build().ele("urn:a", "a").ele("urn:p", "p:b").att("urn:q", "c", "1").ele("d"),
    "a namespace set late": () => build().ele("a").ele("b").up().att("xmlns", "urn:a").ele("c").att("xml:lang", "en"),
    "no namespace below one": () => build().ele("urn:a", "a").ele("", "b").up().ele(null, "c"),
    "a prefix declared late": () => build().ele("p:a").att("p:b", "1").att("xmlns:p", "urn:p").ele("p:c"),
    "an imported fragment": () => build().ele("urn:a", "a").import(fragment().ele("b").ele("c").doc()),
  };
  it.each(Object.entries(built))("reads %s as the builder's own output reads", (_name, make) => {
    const document = make().doc();
    expect(fromDOM(XMLNode, document)).toEqual(fromXML(XMLNode, document.end()));
  });

  it("leaves a reference to nothing as text", () => {
    expect(fromDOM(XMLNode, build().ele("a").txt("AT&T;")).text).toBe("AT&T;");
  });

  it("takes the text of any other DOM as it is", () => {
    const element = { nodeType: 1, nodeName: "a", localName: "a", attributes: [], hasAttribute: () => false };
    Object.assign(element, { firstChild: { nodeType: 3, nodeValue: "&amp;\r", parentNode: element } });
    expect(fromDOM(XMLNode, element).text).toBe("&amp;\r");
  });

  it("reads an element with the prefixes of its ancestors", () => {
    class Pet {
      @Attribute({ type: xs.int }) age = 0;
    }
    @Alias(namespace("urn:zoo")("Cat"))
    class Cat extends Pet {}
    const xsi = "http://www.w3.org/2001/XMLSchema-instance";
    const document = build(`<zoo xmlns:k="urn:zoo" xmlns:i="${xsi}"><pet i:type="k:Cat" age="3"/><other/></zoo>`);
    expect(fromDOM(Pet, document.root().first())).toStrictEqual(create(Cat, { age: 3 }));
  });

  it("reports a path, and no line", () => {
    const error = failure(() => fromDOM(Note, build("<note><extra/></note>")));
    expect([error.code, error.path, error.line]).toEqual(["unexpected", "/note/extra", undefined]);
    expect(error.message).toMatch(/\. \(at \/note\/extra\)$/);
  });

  it("refuses a node whose name is no XML name", () => {
    const element = { nodeType: 1, nodeName: "a b", localName: "a b", attributes: [] };
    const error = failure(() => fromDOM(XMLNode, element));
    expect([error.code, error.message]).toEqual(["syntax", '"a b" is not an XML name. Rename that node.']);
  });

  it("refuses what is not one element", () => {
    expect(failure(() => fromDOM(Note, "<note/>" as never)).message).toContain("use fromXML");
    expect(failure(() => fromDOM(Note, build())).message).toContain("0 root elements");
    expect(failure(() => fromDOM(Note, fragment("<a/><b/>"))).message).toContain("2 root elements");
  });
});

describe.skipIf(!hasShared)(`real documents ${NEEDS_SHARED}`, () => {
  it.each(["soap/axis-multiref-response.xml", "atom/github-releases.xml", "rss/sparkle-appcast.xml"])("%s", (name) => {
    const node = fromXML(XMLNode, readShared(`corpus/${name}`));
    expect(fromDOM(XMLNode, toDOM(node))).toEqual(node);
    expect(fromXML(XMLNode, toDOM(node).end())).toEqual(node);
  });
});
