import { describe, expect, it } from "vitest";
import { Attribute, Element, Root, XMLNode, XMLObjectReader, editXML, fromXML, readEach, toXML } from "xml-bindery";
import { XMLReader, XMLStreamReader } from "xml-bindery/stream";
import { model } from "../support/annotated.js";
import { failure } from "../support/failure.js";
import { chunksOf } from "../xml/reading.js";

const Note = model({ by: [Attribute({ required: false })], body: [Element()] }, [Root({ name: "note" })]);
const note = (body: string, by = "") => `<note by="${by}"><body>${body}</body></note>`;

describe("white space before the XML declaration", () => {
  const text = `\r\n  <?xml version="1.0" encoding="ISO-8859-1"?>${note("Ã©")}`;

  it("changes nothing, and the declared encoding holds", async () => {
    const bytes = Buffer.from(text, "latin1");
    for (const input of [text, `\uFEFF${text}`, bytes, chunksOf(bytes, 1)])
      expect(fromXML(Note, input).body).toBe("Ã©");
    expect(Buffer.from(editXML(Note, text).toBytes())).toEqual(bytes);
    expect((await readEach(Note, bytes).next()).value.body).toBe("Ã©");
  });

  it("is a fault to the stream readers", () => {
    expect(failure(() => new XMLReader().parse(text)).code).toBe("syntax");
    expect(failure(() => new XMLStreamReader(text).next()).code).toBe("syntax");
  });

  it.each(["<!---->", '<?xml version="1.0"?>', note("")])("does not excuse %s there", (before) => {
    expect(failure(() => fromXML(Note, before + text)).message).toContain("very first thing");
  });
});

describe("the option entities", () => {
  const entities = { eacute: "é", tag: "<b>&amp;\n]]>", amp: "no" };

  it("gives text, and never markup", () => {
    expect({ ...fromXML(Note, note("caf&eacute; &tag; &amp;", "&tag;"), { entities }) }).toEqual({
      by: entities.tag,
      body: `café ${entities.tag} &`,
    });
  });

  it("yields to the document's own, and serves inside them", () => {
    const text = `<!DOCTYPE note [<!ENTITY tag "&eacute;!"><!ENTITY all "<body>&tag;</body>">]><note>&all;</note>`;
    expect(fromXML(Note, text, { entities }).body).toBe("é!");
  });

  it("serves every reader", async () => {
    const text = note("&eacute;");
    expect((await readEach(Note, text, { entities }).next()).value.body).toBe("é");
    expect(new XMLObjectReader({ entities }).setInput(text).read("note", Note)!.body).toBe("é");
    const reader = new XMLStreamReader(text, { entities });
    reader.nextTag();
    reader.nextTag();
    expect(reader.getElementText()).toBe("é");
  });

  it("counts against the limits", () => {
    const read = (limits: object) => failure(() => fromXML(Note, note("&x;&x;"), { entities: { x: "12345" }, limits }));
    expect(read({ entityExpansion: 9 }).message).toContain("limits.entityExpansion");
    expect(read({ textLength: 9 }).message).toContain("limits.textLength");
  });

  it("has only its own names", () => {
    expect(failure(() => fromXML(Note, note("&constructor;"), { entities })).code).toBe("syntax");
  });

  it.each([[{ "&a;": "x" }], [{ a: 1 }], [{ a: "\0" }], [new Map()], [null]])("cannot be %o", (wrong) => {
    expect(failure(() => fromXML(Note, note(""), { entities: wrong as never })).code).toBe("value");
  });
});

it("a namespace has at most 1,000 characters, both ways", () => {
  const uri = "u".repeat(1000);
  expect(toXML(fromXML(XMLNode, `<a xmlns="${uri}"/>`))).toBe(`<a xmlns="${uri}"/>`);
  expect(failure(() => fromXML(XMLNode, `<a xmlns:p="${uri}u"/>`))).toMatchObject({ code: "limit", line: 1 });
  expect(failure(() => toXML(new XMLNode(`{${uri}u}a`))).code).toBe("limit");
});

it("a record's text may be in any number of pieces", async () => {
  const pieces = Array.from({ length: 5000 }, (_, index) => String(index));
  const records = readEach(Note, chunksOf(`<all>${note(pieces.join("<!---->"))}</all>`, 1000));
  expect((await records.next()).value.body).toBe(pieces.join(""));
});
