import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Attribute, Element, ElementList, ElementMap, Text, XMLBinding, XMLNode } from "xml-bindery";
import { create, fromXML, toXML } from "xml-bindery";
import { canonical } from "./libxml2.js";
import { randomModel } from "./random-model.js";
import { Random, seeds } from "./random.js";
import { snapshot } from "./snapshot.js";

describe("random models", () => {
  it.each([
    ["plainly", {}],
    ["with indentation", { indent: "\t", declaration: true }],
    ["with references", { references: true }],
    ["in ASCII", { encoding: "US-ASCII" }],
  ])("read back what they write %s, and libxml2 accepts it", (_how, options) => {
    for (const seed of seeds(250)) {
      // A name has no character references.
      const model = randomModel(new Random(seed), { asciiNames: "encoding" in options });
      const value = model.value("references" in options);
      let xml = "";
      try {
        xml = toXML(value, options);
        canonical(xml);
        if ("encoding" in options) expect(xml).toMatch(/^[\0-\x7F]*$/);
        expect(snapshot(fromXML(model.root, xml, options))).toBe(snapshot(value));
      } catch (cause) {
        throw new Error(`Seed ${seed}:\n${model.listing}\n${xml}`, { cause });
      }
    }
  });

  it("are written alike where a binding has all their annotations, and read back under its naming", () => {
    for (const seed of seeds(100)) {
      let binding: XMLBinding;
      const model = randomModel(new Random(seed), { newBinding: () => (binding = new XMLBinding()) });
      const value = model.value();
      expect(toXML(value, { binding }), model.listing).toBe(toXML(randomModel(new Random(seed)).value()));
      const xml = toXML(value, { binding: binding.setNaming((name) => `_${name}`) });
      expect(snapshot(fromXML(model.root, xml, { binding })), `${model.listing}\n${xml}`).toBe(snapshot(value));
    }
  });

  it("write documents that XMLNode reads and writes without changing a name, an attribute or a text", () => {
    for (const seed of seeds(250)) {
      const xml = toXML(randomModel(new Random(seed)).value());
      const node = fromXML(XMLNode, xml);
      expect(snapshot(fromXML(XMLNode, canonical(toXML(node))).text), xml).toBe(snapshot(node.text));
      expect(snapshot(fromXML(XMLNode, toXML(node))), xml).toBe(snapshot(node));
    }
  });
});

describe("any Unicode text", () => {
  class Label {
    @Text() text!: string;
  }

  class Everywhere {
    @Attribute() attribute!: string;
    @Element() element!: string;
    @Element({ data: true }) section!: string;
    @Element({ type: Label }) label!: Label;
    @ElementList() list!: string[];
    @ElementMap({ attribute: true, key: "key" }) map!: Map<string, string>;
  }

  const XML_TEXT = /^[\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]*$/u;
  const codeUnit = fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code));
  const markup = fc.constantFrom("]]>", "]", "\r", "\n", "\t", " ", "&", "<", '"', "\0", "\uFFFE", "\uFFFF", "\uD800");
  const text = fc.string({
    unit: fc.oneof(fc.string({ unit: "binary", maxLength: 2 }), codeUnit, markup),
    maxLength: 5,
  });

  it("comes back the same from every place, or is refused if XML cannot hold it", () => {
    fc.assert(
      fc.property(text, fc.constantFrom(undefined, "  "), (text, indent) => {
        const fields = { attribute: text, element: text, section: text, list: [text], map: new Map([[text, text]]) };
        const value = create(Everywhere, { ...fields, label: create(Label, { text }) });
        if (!XML_TEXT.test(text)) {
          expect(() => toXML(value, { indent })).toThrow(expect.objectContaining({ name: "XMLError", code: "value" }));
          return;
        }
        const xml = toXML(value, { indent });
        expect(fromXML(Everywhere, xml)).toStrictEqual(value);
        expect(fromXML(Everywhere, canonical(xml))).toStrictEqual(value);
      }),
      { seed: 1, numRuns: seeds(500).length },
    );
  });
});
