import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { XMLNode, XMLObjectReader, XMLObjectWriter, fromXML, type XMLErrorCode } from "xml-bindery";
import { failure } from "../support/failure.js";
import { RecordedCase, outline } from "./recorded-cases.js";

const records: any[] = JSON.parse(readFileSync(new URL("wire.json", import.meta.url), "utf8"));

interface Departure {
  why: string;
  leftOut?: true;
  /** Reading the recorded document fails with this code, or gives these values. */
  read?: XMLErrorCode | ((recorded: RecordedCase, record: any) => unknown);
  /** Writing the value fails with this code, or gives the recorded document with these replacements. */
  write?: XMLErrorCode | [RegExp | string, string][];
}

const asJavolutionReads: Departure["read"] = (recorded, record) => recorded.value(record.readsBackAs);
const NOT_OURS: Departure = { why: "JScience's other number types and Amount are not ours.", leftOut: true };
const ONE_TYPE = "Java's kin are one type here, which is written under one name.";
const LINKED: Departure = { why: ONE_TYPE, write: [[/\.Hash/g, ".LinkedHash"]] };
const STRINGS: [RegExp, string] = [
  /(javolution.text|java.lang)\.(Character|StringBuilder|TextBuilder|Text)/g,
  "java.lang.String",
];
const CLASSES: [RegExp, string] = [/Class name=/g, "String value="];
const INDEXES: [RegExp, string] = [/javolution.util.Index/g, "java.lang.Integer"];
const LISTS: [RegExp, string][] = [
  [/ componentType="[^"]*" length="\d"/g, ""],
  [/\[Ljava.lang.\w+;/g, "java.util.ArrayList"],
];
const ILL_FORMED = "The recorded document is not well-formed XML.";
const LOST = "Javolution lost the content, so the document is refused; and there is no such class here.";

/** Every case that is not simply read as its value, and written as its document. */
const DEPARTURES: Record<string, Departure> = {
  wrappers: {
    why: ONE_TYPE,
    write: [STRINGS, [/Byte|Short/g, "Integer"], ["Float", "Double"]],
  },
  doubles: {
    why: "Javolution loses -0.0 and 1.0E23, and writes needless digits. Under an alias, an integer is digits alone.",
    read: asJavolutionReads,
    write: [
      ['"0.0"/><D value="0.0"', '"0"/><D value="-0.0"'],
      [/"(\d+)\.0"/g, '"$1"'],
      ["0.29999999999999999", "0.3"],
      ["1.0E7", "10000000"],
      ["0.9999999999999999E23", "1.0E23"],
      ["4.940656458412465E-324", "5.0E-324"],
    ],
  },
  floats: {
    why: "An alias of Number stands for doubles, so the ten digits of a float are kept.",
    read: () => [0, 1, 0.1000000015, 3.140000105, 1e7, 9.999999747e-5, 3.402823466e38, NaN],
    write: [
      [/"(\d+)\.0"/g, '"$1"'],
      ["1.0E7", "10000000"],
      ["0.1000000015", "0.1"],
      ["3.140000105", "3.14"],
      ["9.999999747E-5", "1.0E-4"],
      ["3.402823466E38", "3.4028235E38"],
    ],
  },
  class: { why: "A Java class is read as its name.", write: [[/java.lang.Class name=/g, "String value="]] },
  object: { why: "A plain object has no format.", write: "class" },
  appendable: { why: ONE_TYPE, write: [STRINGS] },
  "hash-map": LINKED,
  "hash-set": LINKED,
  "namespace-children": LINKED,
  "class-attribute-renamed": LINKED,
  "class-attribute-qname": LINKED,
  "class-attribute-null": { ...LINKED, why: "Nothing names the classes, as Javolution finds too.", read: "class" },
  "map-null-key-after-null-value": {
    why: "Javolution joins the two entries. We write the null key, to keep both.",
    read: asJavolutionReads,
    write: [["<Value", '<Key class="Null"/><Value']],
  },
  "fast-table-comparator": {
    why: "Javolution loses the comparator. We keep it, in an attribute that it passes over.",
    read: asJavolutionReads,
    write: [["FastTable>", 'FastTable valueComparator="Lexical">']],
  },
  "index-text": { why: ONE_TYPE, write: [STRINGS, INDEXES] },
  "object-array-named": { why: ONE_TYPE, write: LISTS },
  "object-array-unnamed": { why: ILL_FORMED, read: "syntax", write: LISTS },
  "object-array-alias": { why: ONE_TYPE, write: [...LISTS, [/Rows/g, "Row"]] },
  "int-array": { why: ILL_FORMED, read: "syntax", leftOut: true },
  "byte-array-named": { why: LOST, read: "class", leftOut: true },
  enum: { why: LOST, read: "class", leftOut: true },
  "big-integer": { why: LOST, read: "class", leftOut: true },
  "no-format": { why: "Javolution silently loses the fields.", read: "class", write: "class" },
  "persistent-context": { why: "It is run in both directions in test/node/persistent-context.test.ts.", leftOut: true },
  "declared-superclass": {
    why: "Javolution loses the subclass. We name it, in an attribute that it passes over.",
    read: asJavolutionReads,
    write: [["<Shape", '<Shape class="demo.Circle"']],
  },
  "nested-class-name": { why: ILL_FORMED, read: "syntax", write: "value" },
  "references-built-ins": {
    why: "Strings have no identity here, so they get no id.",
    write: [
      STRINGS,
      CLASSES,
      INDEXES,
      [/ id="[123]"/g, ""],
      ['ref="1"', 'value="s"'],
      ['ref="3"', 'value="t"'],
      [/"4"/g, '"1"'],
    ],
  },
  "references-id-clash": { why: ILL_FORMED, read: "syntax", write: "model" },
  "cycle-without-resolver": { why: "Javolution overflows its stack.", write: "reference" },
  "escape-control": { why: ILL_FORMED, read: "syntax", write: "value" },
  "encoding-latin1-unmappable": {
    why: "Javolution loses the character. We write a reference.",
    read: asJavolutionReads,
    write: [["5 ?", "5 €"]],
  },
  rational: NOT_OURS,
  real: NOT_OURS,
  "real-with-error": NOT_OURS,
  "floating-point": NOT_OURS,
  "floating-point-negative": NOT_OURS,
  "other-numbers": NOT_OURS,
  "amount-exact": NOT_OURS,
  "amount-with-error": NOT_OURS,
  "amount-from-double": NOT_OURS,
};

function read(recorded: RecordedCase, input: string | Uint8Array) {
  const reader = new XMLObjectReader().setBinding(recorded.binding).setReferenceResolver(recorded.resolver());
  reader.setInput(input);
  const values = recorded.writes.map(({ call }) => reader.read(...recorded.form(call)) ?? null);
  expect(reader.hasNext()).toBe(false);
  return values;
}

function write(recorded: RecordedCase, { writer: settings }: any) {
  const chunks: Uint8Array[] = [];
  const writer = new XMLObjectWriter().setBinding(recorded.binding).setReferenceResolver(recorded.resolver());
  writer.setIndentation(settings.indentation ?? null);
  writer.setOutput({ write: (chunk: Uint8Array) => chunks.push(chunk) }, settings.encoding ?? "UTF-8");
  for (const [prefix, uri] of Object.entries<string>(settings.prefixes ?? {})) {
    writer.getStreamWriter().setPrefix(prefix, uri);
  }
  for (const { call, value } of recorded.writes) writer.write(recorded.value(value), ...recorded.form(call));
  writer.close();
  return new TextDecoder(settings.encoding === "UTF-16" ? "utf-16be" : settings.encoding).decode(Buffer.concat(chunks));
}

/** Names, attributes in their order, and all text; but not the prolog, prefixes, or the spelling of escapes. */
function asXML(text: string) {
  const plain = (node: XMLNode | string): unknown =>
    typeof node === "string" ? node : [String(node.name), [...node.attributes], node.children.map(plain)];
  return plain(fromXML(XMLNode, `<all>${text.replace(/^<\?xml.*?\?>/, "")}</all>`));
}

test("the table names only recorded cases", () => {
  expect(records.map(({ name }) => name)).toEqual(expect.arrayContaining(Object.keys(DEPARTURES)));
});

describe.each(records.filter(({ name }) => !DEPARTURES[name]?.leftOut || DEPARTURES[name].read))("$name", (record) => {
  const departure = DEPARTURES[record.name] ?? {};

  if (record.xml !== undefined) {
    test("is read", () => {
      const recorded = new RecordedCase(record);
      const input = record.bytesHex ? Buffer.from(record.bytesHex, "hex") : record.xml;
      if (typeof departure.read === "string") {
        return expect(failure(() => read(recorded, input)).code).toBe(departure.read);
      }
      const expected = departure.read
        ? [departure.read(recorded, record)]
        : recorded.writes.map(({ value }) => recorded.value(value));
      const sharing = Boolean(record.writer.references) && !record.notReferenceable;
      expect(outline(read(recorded, input), sharing)).toEqual(outline(expected, sharing));
    });
  }

  if (!departure.leftOut) {
    test("is written", () => {
      const recorded = new RecordedCase(record);
      if (typeof departure.write === "string") {
        return expect(failure(() => write(recorded, record)).code).toBe(departure.write);
      }
      const expected = (departure.write ?? []).reduce((xml, [from, to]) => xml.replace(from, to), record.xml as string);
      expect(asXML(write(recorded, record))).toEqual(asXML(expected));
    });
  }
});
