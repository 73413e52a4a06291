import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { Attribute, Element, ElementArray, ElementList, ElementMap, Path, Root, Version } from "xml-bindery";
import { XMLBinding, XMLFormat, XMLObjectReader, editXML, fromXML, readEach, toXML, xs } from "xml-bindery";
import { fromDOM } from "xml-bindery/dom";
import { load } from "xml-bindery/node";
import { create as build } from "xmlbuilder2";
import { make, model } from "../support/annotated.js";
import { failure } from "../support/failure.js";

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const optional = { b: [Element({ required: false })] };

/** Each issue as its path and its subject. */
function skipped(type, xml, options = {}): string[] {
  const told: string[] = [];
  fromXML(type, xml, {
    ...options,
    onSkip: ({ path, message }) => told.push(`${path} ${/^The (.*) was/.exec(message)![1]}`),
  });
  return told;
}

describe("text that is all of an element's content, and that no field takes,", () => {
  const When = model({ Dt: [Element({ required: false })] });

  test.each([
    ["a class's", { when: [Element({ type: When })] }, "<when>2031-01-02</when>"],
    ["a wrapper's", { when: [ElementList({ type: xs.int })] }, "<when>2031-01-02</when>"],
    ["an array's", { when: [ElementArray()] }, "<when><![CDATA[2031-01-02]]></when>"],
    ["a path's", { b: [Path("when"), Element({ required: false })] }, "<when>2031-<!-- -->01-02</when>"],
    ["a map entry's", { m: [ElementMap({ entry: "when", inline: true })] }, "<when>2031-01-02</when>"],
  ])("is refused as %s", (_whose, fields, content) => {
    expect(failure(() => fromXML(model(fields), `<a>${content}</a>`))).toMatchObject({
      code: "unexpected",
      path: "/a/when",
      message: expect.stringContaining('"2031-01-02"'),
    });
  });

  test("is passed over where unknown content is", () => {
    expect(skipped(When, "<a>x</a>", { unknown: "skip" })).toEqual(['/a text "x"']);
    expect(skipped(model({}, [Root({ strict: false })]), "<a>x</a>")).toEqual(['/a text "x"']);
  });
});

describe("onSkip hears once of", () => {
  test("each run of text beside elements, in whatever pieces it comes", () => {
    const xml = "<a>o<![CDATA[n]]>&#101;<b/>\n two <!-- c --></a>";
    for (const input of [xml, xml.split("")])
      expect(skipped(model(optional), input, { unknown: "skip" })).toEqual(['/a text "one"', '/a text "two"']);
  });

  test("unknown attributes and elements, but not of their content, or of what is kept", () => {
    const xml = `<a ${XSI} xsi:schemaLocation="u l" xml:lang="en" x="1"><b y="2">t<i/></b><c z="3"><d/>t</c></a>`;
    expect(skipped(model(optional), xml, { unknown: "skip" }).map((told) => told.split(" ")[0])).toEqual([
      "/a/@x",
      "/a/b/@y",
      "/a/b/i",
      "/a/c",
    ]);
    expect(skipped(model(optional), '<a xml:lang="en"/>', { preserve: false })[0]).toMatch(/^\/a\/@lang /);
  });

  test("what another revision has", () => {
    const Versioned = model({ version: [Version({ revision: 2, removed: ["@x", "c"] })] });
    expect(skipped(Versioned, '<a x="1" version="1"><c/></a>')).toEqual(['/a/@x attribute "x"', "/a/c element <c>"]);
    expect(skipped(Versioned, '<a x="1" version="2"/>', { unknown: "skip" })).toEqual(['/a/@x attribute "x"']);
  });

  test("the repeats that do not count", () => {
    const xml = "<a><b>1</b><b>2</b><b>3</b></a>";
    expect(skipped(model(optional), xml, { repeated: "first" })).toEqual([
      "/a/b[2] element <b>",
      "/a/b[3] element <b>",
    ]);
    expect(skipped(model(optional), xml, { repeated: "last" })).toEqual(["/a/b element <b>", "/a/b[2] element <b>"]);
  });

  test("the earlier entry for a key, and a set's repeated item", () => {
    const fields = {
      m: [ElementMap({ entry: "e", key: "k", attribute: true, inline: true })],
      s: [ElementList({ entry: "i", inline: true, collection: Set })],
    };
    const xml = '<a><e k="1">x</e><e k="2"/><e k="1">y</e><i>1</i><i>1</i></a>';
    expect(skipped(model(fields), xml, { repeated: "last" })).toEqual(["/a/e element <e>", "/a/i[2] element <i>"]);
    expect(skipped(model(fields), xml, { repeated: "first" })).toEqual(["/a/e[3] element <e>", "/a/i[2] element <i>"]);
    const bits = '<FastBitSet><Index value="1"/><Index value="1"/></FastBitSet>';
    expect(skipped(Object, bits)).toEqual(["/FastBitSet/Index[2] element <Index>"]);
    const entry = '<Key class="Number" value="1"/><Value class="Null"/>';
    expect(skipped(Map, `<Map x="1">${entry}${entry}</Map>`, { unknown: "skip", repeated: "last" })).toEqual([
      '/Map/@x attribute "x"',
      "/Map/Key element <Key>",
    ]);
  });

  test("what a nil element or a reference has besides", () => {
    expect(skipped(model(optional), `<a ${XSI}><b xsi:nil="true" x="1"/></a>`, { preserve: false })).toEqual([
      '/a/b/@x attribute "x"',
    ]);
    const xml = '<Array id="0"><Array ref="0" x="1">t<c><d/></c></Array></Array>';
    expect(skipped(Array, xml, { references: true })).toEqual([
      '/Array/Array/@x attribute "x"',
      '/Array/Array text "t"',
      "/Array/Array/c element <c>",
    ]);
  });

  test("what a hand-written format leaves", () => {
    class Hand {
      static XML = XMLFormat.of(Hand, {
        write() {},
        read: (xml) => [xml.get("b", xs.int), xml.getAttribute("x")],
      });
    }
    expect(skipped(Hand, '<a x="1" y="2">s<b value="1" z="3"/>t<c/></a>', { unknown: "skip" }).sort()).toEqual([
      '/a text "s"',
      '/a text "t"',
      '/a/@y attribute "y"',
      '/a/b/@z attribute "z"',
      "/a/c element <c>",
    ]);
  });

  test("what neither of two formats takes, where one hands over to the other", () => {
    const Inner = model({ x: [Attribute()] });
    const inner = new XMLBinding().getFormat(Inner)!;
    const read = (xml, value) => [inner.read(xml, value), xml.getAttribute("y")];
    const binding = new XMLBinding().setFormat(Inner, XMLFormat.of(Inner, { write() {}, read }));
    expect(skipped(Inner, '<a x="1" y="2" z="3"/>', { unknown: "skip", binding })).toEqual(['/a/@z attribute "z"']);
  });
});

test("onSkip hears of nothing in what was written with references", () => {
  const [Pair, items] = [model({ x: [ElementArray()], y: [ElementArray()] }), ["i"]];
  const xml = toXML(make(Pair, { x: items, y: items }), { references: true });
  expect(skipped(Pair, xml, { references: true })).toEqual([]);
});

describe("onSkip is called by", () => {
  const A = model(optional, [Root({ name: "a" })]);
  const xml = "<a><b>1</b><c/></a>";

  test.each<[string, (options) => unknown]>([
    ["XMLObjectReader", (options) => new XMLObjectReader(options).setInput(xml).read("a", A)],
    ["readEach", (options) => readEach(A, xml, options).next()],
    ["fromDOM", (options) => fromDOM(A, build(xml), options)],
    [
      "editXML",
      (options) => {
        const document: any = editXML(A, xml, { ...options, references: true });
        document.value.b = "2";
        return String(document);
      },
    ],
    [
      "load",
      (options) => {
        const folder = mkdtempSync(join(tmpdir(), "on-skip-"));
        onTestFinished(() => rmSync(folder, { recursive: true }));
        writeFileSync(join(folder, "a.xml"), xml);
        return load(join(folder, "a.xml"), A, options);
      },
    ],
  ])("%s", async (name, read) => {
    const issues: unknown[] = [];
    await read({ unknown: "skip", onSkip: (issue) => issues.push(issue) });
    expect(issues).toStrictEqual([
      {
        code: "unexpected",
        message: "The element <c> was passed over, as it is not expected here.",
        hint: "A has no field for it.",
        path: "/a/c",
        ...(name !== "fromDOM" && { line: 1, column: 12 }),
      },
    ]);
  });
});

test("onSkip must be a function, and stops the reading by throwing", () => {
  expect(failure(() => fromXML(model(optional), "<a/>", { onSkip: true as any })).code).toBe("value");
  const cause = new Error("no");
  const onSkip = () => {
    throw cause;
  };
  expect(failure(() => fromXML(model(optional), "<a><c/></a>", { unknown: "skip", onSkip }))).toMatchObject({
    code: "callback",
    path: "/a/c",
    cause,
  });
});
