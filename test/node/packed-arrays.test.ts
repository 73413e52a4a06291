import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Attribute, Element, Root, Text, XMLObjectWriter, annotate, toXML, xs, type Scalar } from "xml-bindery";
import { PersistentContext, fileOutput, load, loadEach, save, saveEach } from "xml-bindery/node";
import { rejection, scratch } from "./files.js";

function model(type: Scalar, decorator: any = Element) {
  class Table {
    constructor(public cells?: unknown) {}
  }
  annotate(Table, { class: [Root({ name: "table" })], fields: { cells: [decorator({ type })] } });
  return Table;
}

const BYTES = Uint8Array.of(1, 2, 3, 4);
const [Bytes, Words] = [model(xs.packed(Uint8Array)), model(xs.packed(Uint16Array))];

test.each<[string, (packed: Scalar) => any, unknown]>([
  ["an element", (packed) => model(packed), BYTES],
  ["an attribute", (packed) => model(packed, Attribute), BYTES],
  ["text", (packed) => model(packed, Text), BYTES],
  ["a list", (packed) => model(xs.list(packed)), [BYTES, BYTES]],
  ["a restriction", (packed) => model(xs.restrict(packed, { pattern: "[A-Z]+==", maxLength: 4 })), BYTES],
])("a packed array that was saved in %s loads only as its own type", async (_title, make, cells) => {
  const path = join(scratch(), "table.xml");
  const Saved = make(xs.packed(Uint8Array));
  await save(path, new Saved(cells));
  expect(await load(path, Saved)).toEqual({ cells });
  for (const other of [Uint16Array, Int8Array, Float32Array]) {
    const error = await rejection(load(path, make(xs.packed<any>(other))));
    expect([error.code, error.message]).toEqual(["value", expect.stringContaining("found a packed Uint8Array")]);
  }
});

test("saveEach records the type too", async () => {
  const path = join(scratch(), "tables.xml");
  await saveEach(path, [new Bytes(BYTES)], { root: "tables" });
  expect((await rejection(loadEach(path, Words).next())).code).toBe("value");
});

test("a PersistentContext records the type too", async () => {
  const path = join(scratch(), "context.xml");
  const context = await PersistentContext.open(path);
  context.reference("table", new Bytes()).set(new Bytes(BYTES));
  await context.save();
  expect(readFileSync(path, "utf8")).toContain("AQIDBA==:Uint8Array");
});

test("toXML records the type too", () => {
  expect(toXML(new Bytes(BYTES))).toBe("<table><cells>AQIDBA==:Uint8Array</cells></table>");
});

test("stored text with no type loads as the field's type", async () => {
  const path = join(scratch(), "table.xml");
  writeFileSync(path, "<table><cells>\n  AQIDBA==\n</cells></table>");
  expect(await load(path, Bytes)).toEqual({ cells: BYTES });
});

test("an XMLObjectWriter records the type in a file", async () => {
  const path = join(scratch(), "table.xml");
  XMLObjectWriter.newInstance(fileOutput(path)).write(new Bytes(BYTES)).close();
  expect(await load(path, Bytes)).toEqual({ cells: BYTES });
  expect((await rejection(load(path, Words))).code).toBe("value");
});
