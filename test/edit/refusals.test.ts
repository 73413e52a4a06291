import { describe, expect, it } from "vitest";
import { Commit, Element, ElementMap, QName, XMLNode, editXML, xs } from "../../src/index.js";
import { failure } from "../support/failure.js";
import { Config, edited } from "./models.js";

describe("an edit that cannot be saved", () => {
  it("names a qualified value that would take the default namespace", () => {
    class Typed {
      @Element({ type: xs.QName, required: false }) type?: QName;
    }
    const error = failure(() => edited(Typed, '<a xmlns="urn:a"/>', (typed) => (typed.type = new QName("", "t"))));
    expect([error.code, error.path]).toEqual(["value", "/typed/type"]);
    expect(error.message).toContain("would take the default one");
  });

  it("names a map's key that is no element name", () => {
    const input = "<r><properties/></r>";
    const error = failure(() => edited(Config, input, ({ properties }) => properties!.set("a b", "1")));
    expect([error.code, error.path]).toEqual(["value", "/r/properties"]);
  });

  it("is noticed inside a collection of a value that could not be written on loading", () => {
    class Unwritable {
      @Element({ type: xs.int }) n = 0;
      @ElementMap({ keyFromName: true }) map = new Map<string, string>();
      list = ["a"];
      @Commit() halve() {
        this.n /= 2;
      }
    }
    const input = "<u><n>1</n><map><k>1</k></map></u>";
    expect(edited(Unwritable, input, ({ map }) => map.set("k", "1"))).toBe(input);
    for (const change of [({ map }: Unwritable) => map.set("k", "2"), ({ list }: Unwritable) => list.push("b")]) {
      expect(failure(() => edited(Unwritable, input, change)).message).toContain("Edits cannot be saved");
    }
  });

  it("is refused as bytes, and given as text, if the encoding has shift states", () => {
    const input = Buffer.from('<?xml version="1.0" encoding="ISO-2022-JP"?><a>\x1B$B$"\x1B(B</a>', "latin1");
    const document = editXML(XMLNode, input);
    expect(Buffer.from(document.toBytes())).toEqual(input);
    document.value.attributes.set("b", "1");
    expect(failure(() => document.toBytes()).code).toBe("encoding");
    expect(document.toString()).toContain('<a b="1">あ</a>');
  });
});

describe("a string that declares an unknown encoding", () => {
  it("can be edited all the same", () => {
    const document = editXML(XMLNode, '<?xml version="1.0" encoding="x-unknown"?><a/>');
    document.value.children.push("b");
    expect(Buffer.from(document.toBytes()).toString()).toMatch(/<a>b<\/a>$/);
  });
});
