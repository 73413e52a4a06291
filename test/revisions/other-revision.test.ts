import { describe, expect, test } from "vitest";
import { Attribute, Element, ElementArray, ElementList, ElementListUnion, ElementMap, ElementUnion } from "xml-bindery";
import { Path, Root, Text, Version, editXML, fromXML, xs } from "xml-bindery";
import { model } from "../support/annotated.js";
import { failure } from "../support/failure.js";

const second = (fields, removed: string[] = []) => model({ version: [Version({ revision: 2, removed })], ...fields });
const Cat = model({ lives: [Attribute({ type: xs.int })] }, [Root({ name: "cat" })]);
const type = xs.integer;

describe("an earlier revision", () => {
  test.each<[string, Function[], string]>([
    ["a list's entries", [ElementList({ type })], "<a><f><int>1</int></f></a>"],
    ["an inline list's entries", [ElementList({ type, inline: true })], "<a><integer>1</integer></a>"],
    ["renamed inline entries", [ElementList({ inline: true, entry: "n" })], "<a><m>1</m><m>2</m></a>"],
    ["an inline list's objects", [ElementList({ type: Cat, inline: true })], '<a><lion lives="1"/></a>'],
    ["an array's entries", [ElementArray({ type })], '<a><f length="1"><int>1</int></f></a>'],
    ["a map's values", [ElementMap({ valueType: type })], "<a><f><entry><string/><long>1</long></entry></f></a>"],
    ["a map's entries", [ElementMap({ entry: "pair" })], "<a><f><entry><string/><string/></entry></f></a>"],
    ["an inline map's entries", [ElementMap({ entry: "p", inline: true })], "<a><e><string/><string/></e></a>"],
    ["what stands between inline entries", [ElementList({ inline: true, entry: "n" })], "<a><n/><m>1</m><n/></a>"],
    ["a union's member", [ElementUnion([{ type: Cat, name: "cat", required: false }])], '<a><dog age="1"/></a>'],
    ["a union's entries", [ElementListUnion([{ type: Cat, inline: true }])], '<a><cat lives="1"/><dog/></a>'],
    ["an attribute that became an element", [Element({ required: false })], '<a f="1"/>'],
    ["an element that became an attribute", [Attribute({ required: false })], "<a><f>1</f></a>"],
    ["an attribute that became the text", [Text()], '<a f="1"/>'],
    ["the text that became an attribute", [Attribute()], "<a>1</a>"],
    ["a scalar that became a list", [ElementList()], "<a><f>1</f></a>"],
    ["a scalar that became an inline list", [ElementList({ inline: true, entry: "n" })], "<a><f>1</f></a>"],
    ["a list that became a scalar", [Element()], "<a><f><string>1</string></f></a>"],
    ["an object that became a scalar", [Element()], '<a><f lives="1"/></a>'],
    ["a member that moved into a path", [Element({ required: false }), Path("p")], "<a><f>1</f></a>"],
    ["a member that left its path", [Attribute({ required: false })], '<a><p f="1"/></a>'],
    ["a path that was renamed", [Element({ required: false }), Path("q/r")], "<a><p><r><f>1</f></r></p></a>"],
    ["a member in another namespace", [Element({ name: "{urn:new}f" })], '<a><f xmlns="urn:old">1</f></a>'],
  ])("does not excuse %s", (_, f, xml) => {
    expect(failure(() => fromXML(second({ f }), xml)).code).toBe("unexpected");
    expect(() => fromXML(second({ f }), xml, { unknown: "skip" })).not.toThrow(/not expected|Unknown/);
  });

  test("may have the members that removed names", () => {
    const Class = second(
      {
        f: [ElementList({ type, inline: true, entry: "n" })],
        g: [Element(), Path("p")],
        added: [Element()],
      },
      ["@x", "note", "@y", "h", "{urn:c}cat"],
    );
    const skipped: string[] = [];
    const xml = '<a x="1"><note>n</note><p y="2"><g>kept</g><h/></p><cat xmlns="urn:c" lives="1"/></a>';
    const value = fromXML(Class, xml, { onSkip: ({ path }) => skipped.push(path) });
    expect({ ...value }).toEqual({ version: 1, f: [], g: "kept" });
    expect(skipped).toEqual(["/a/@x", "/a/note", "/a/p/@y", "/a/p/h", "/a/cat"]);
  });

  test.each([
    ["<a><count>4</count></a>", 'aliases: ["count"]', 'removed: ["count"]'],
    ['<a count="4"/>', 'aliases: ["count"]', 'removed: ["@count"]'],
    ['<a host="h"/>', 'aliases: ["host"]', 'removed: ["@host"]'],
  ])("may have no other, and is told both remedies: %s", (xml, ...remedies) => {
    const error = failure(() => fromXML(second({ total: [Element({ required: false })] }, ["host"]), xml));
    expect(error.code).toBe("unexpected");
    for (const remedy of remedies) expect(error.message).toContain(remedy);
  });

  test("is the only one that may have them", () => {
    expect(failure(() => fromXML(second({}, ["host"]), '<a version="2"><host/></a>')).code).toBe("unexpected");
  });

  test("may be 20,000 deep, with a removed member at each level", () => {
    const Link = second({ a: [Element({ type: () => Link, required: false })] }, ["@gone"]);
    const xml = '<a gone="1">'.repeat(20_000) + "</a>".repeat(20_000);
    let depth = 0;
    for (let link = fromXML(Link, xml, { limits: { depth: Infinity } }); link; link = link.a) depth++;
    expect(depth).toBe(20_000);
  });

  test("may have an array where the class has a list", () => {
    expect(fromXML(second({ f: [ElementList()] }), '<a><f length="1"><string>x</string></f></a>').f).toEqual(["x"]);
  });
});

describe("a later revision", () => {
  const Class = second({ f: [Element({ required: false }), Path("p")] });

  test.each([
    '<a version="3" x="1"/>',
    '<a version="3"><x/></a>',
    '<a version="3"><p><x/></p></a>',
    '<a version="3"><p/>x</a>',
    '<a version="3"><p><f>x</f></p></a>',
  ])("is refused: %s", (xml) => {
    expect(failure(() => fromXML(Class, xml))).toMatchObject({ code: "value", message: /revision 3/ });
    expect(fromXML(Class, xml, { unknown: "skip" }).version).toBe(3);
  });

  test("can be edited, which keeps the rest", () => {
    const document = editXML<any>(Class, '<a version="3"><x/><p><f>1</f></p></a>');
    document.value.f = "2";
    expect(document.toString()).toBe('<a version="3"><x/><p><f>2</f></p></a>');
  });
});
