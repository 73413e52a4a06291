import fs from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { fromXML } from "xml-bindery";
import { load, saveSnapshot } from "xml-bindery/node";
import { Note, rejection, scratch } from "./files.js";

/** The path of the snapshot of a note, after an edit of its text. */
async function edited(edit: (text: string) => string) {
  const path = join(scratch(), "note.xml");
  await saveSnapshot(path, new Note(12, "a\r\nb"));
  fs.writeFileSync(path, edit(fs.readFileSync(path, "utf8")));
  return path;
}

test("a snapshot that needs no marks is the model's document, after a header", async () => {
  const text = fs.readFileSync(await edited((same) => same), "utf8");
  expect(text.split("\n")[1]).toMatch(/^<\?xml-bindery-snapshot version="3" checksum="crc32:[0-9a-f]{8}"\?>$/);
  expect(fromXML(Note, text)).toStrictEqual(new Note(12, "a\r\nb"));
});

test("no changed byte gives another value", async () => {
  const path = await edited((same) => same);
  const bytes = fs.readFileSync(path);
  const loaded = [];
  for (let at = 0; at < bytes.length; at++) {
    fs.writeFileSync(path, bytes.with(at, bytes[at] ^ 1));
    loaded.push(...(await Promise.allSettled([load(path, Note)])).flatMap((result: any) => result.value ?? []));
  }
  // Only the instruction's own name is beyond the checksum, and then the rest is whole.
  expect(loaded.length).toBeLessThanOrEqual("xml-bindery-snapshot".length);
  for (const note of loaded) expect(note).toStrictEqual(new Note(12, "a\r\nb"));
});

test.each([
  ["a value", 'n="12"', 'n="13"'],
  ["a value, to one that the class refuses", 'n="12"', 'n="x"'],
])("a change of %s is damage, and the error says how to accept it", async (_title, from, to) => {
  const { code, message } = await rejection(load(await edited((text) => text.replace(from, to)), Note));
  expect([code, message]).toEqual(["syntax", expect.stringMatching(/is damaged.*on purpose, remove checksum="/)]);
});

test("an edit is accepted once the checksum is removed, also inside gzip", async () => {
  const path = join(scratch(), "note.xml.gz");
  await saveSnapshot(path, new Note(12));
  const text = String(gunzipSync(fs.readFileSync(path))).replace('n="12"', 'n="13"');
  fs.writeFileSync(path, gzipSync(text));
  const [attribute] = /checksum="[^"]*"/.exec((await rejection(load(path, Note))).message);
  fs.writeFileSync(path, gzipSync(text.replace(attribute, "")));
  expect((await load(path, Note)).n).toBe(13);
});

test("other line ends and a byte order mark are no damage", async () => {
  const path = await edited((text) => `\ufeff${text.replaceAll("\n", "\r\n")}`);
  expect(await load(path, Note)).toStrictEqual(new Note(12, "a\r\nb"));
});

test("a comment before the header does not hide it", async () => {
  const path = await edited((text) => text.replace("\n", "\n<!-- mine -->\n").replace("12", "13"));
  expect((await rejection(load(path, Note))).code).toBe("syntax");
});

test("a later format version is refused as such, whatever follows", async () => {
  const { code, message } = await rejection(load(await edited((text) => text.replace(/"3"[^]*/, '"12" {')), Note));
  expect([code, message]).toEqual(["value", expect.stringContaining("format version 12, but the latest known is 3")]);
});
