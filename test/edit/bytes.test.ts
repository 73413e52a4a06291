import { describe, expect, it } from "vitest";
import { XMLNode, editXML } from "../../src/index.js";
import { failure } from "../support/failure.js";

const latin1 = (text: string) => new Uint8Array(Buffer.from(text, "latin1"));
const utf8 = (text: string) => new TextEncoder().encode(text);
const utf16le = (text: string) => new Uint8Array(Buffer.from(text, "utf16le"));
const utf16be = (text: string) => new Uint8Array(Buffer.from(text, "utf16le").swap16());
const declared = (encoding: string, text: string) => `<?xml version="1.0" encoding="${encoding}"?>\r\n<a>${text}</a>`;

describe("toBytes", () => {
  it.each([
    ["UTF-8", "\uFEFF", utf8, "é€Ж"],
    ["UTF-16", "\uFEFF", utf16le, "é€Ж"],
    ["UTF-16", "\uFEFF", utf16be, "é€Ж"],
    ["UTF-16LE", "", utf16le, "é€Ж"],
    ["ISO-8859-1", "", latin1, "\xE9&#8364;&#1046;"],
    ["US-ASCII", "", latin1, "&#233;&#8364;&#1046;"],
    ["windows-1252", "", latin1, "\xE9\x80&#1046;"],
    ["KOI8-R", "", latin1, "&#233;&#8364;\xF6"],
  ])("keeps %s", (encoding, mark, encode, spelled) => {
    const input = encode(mark + declared(encoding, "x"));
    const document = editXML(XMLNode, input);
    expect(document.toBytes()).toEqual(input);
    document.value.text = "é€Ж";
    expect(document.toBytes()).toEqual(encode(mark + declared(encoding, spelled)));
  });

  it("encodes a string as it declares", () => {
    expect(editXML(XMLNode, "<a>é</a>").toBytes()).toEqual(utf8("<a>é</a>"));
    expect(editXML(XMLNode, declared("latin1", "é")).toBytes()).toEqual(latin1(declared("latin1", "é")));
    expect(editXML(XMLNode, declared("UTF-16", "é")).toBytes()).toEqual(utf16le(`\uFEFF${declared("UTF-16", "é")}`));
  });

  it("does not share its bytes with the caller", () => {
    const input = Buffer.from("<a/>");
    const document = editXML(XMLNode, input);
    input.fill(0);
    document.toBytes().fill(0);
    expect(document.toBytes()).toEqual(utf8("<a/>"));
  });

  it("refuses a name that the encoding lacks", () => {
    const document = editXML(XMLNode, latin1(declared("ISO-8859-1", "")));
    document.value.attributes.set("Ж", "1");
    expect(failure(() => document.toBytes()).code).toBe("encoding");
  });

  it("refuses an edit in an encoding whose bytes it cannot reproduce", () => {
    const input = latin1(declared("ISO-2022-JP", "\x1B$BF|\x1B(B"));
    const document = editXML(XMLNode, input);
    expect(document.toBytes()).toEqual(input);
    document.value.attributes.set("b", "1");
    expect(failure(() => document.toBytes()).code).toBe("encoding");
  });

  it("keeps the bytes of a multi-byte encoding around an edit", () => {
    const document = editXML(XMLNode, latin1(declared("Shift_JIS", "\x93\xFA\x95\x5C<b>1</b>")));
    (document.value.children[1] as XMLNode).text = "2日é";
    expect(document.toBytes()).toEqual(latin1(declared("Shift_JIS", "\x93\xFA\x95\x5C<b>2\x93\xFA&#233;</b>")));
  });
});
