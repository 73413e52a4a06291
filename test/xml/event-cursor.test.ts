import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { END_DOCUMENT, END_ELEMENT, START_ELEMENT } from "../../src/xml/read/cursor.js";
import { LookAhead } from "../../src/xml/read/look-ahead.js";
import { failure } from "../support/failure.js";
import { canonical, chunksOf, drain, open, outcome } from "./reading.js";

function starts(input: string, show: (cursor: ReturnType<typeof open>) => unknown) {
  const cursor = open(input);
  const seen = [];
  while (cursor.next() !== END_DOCUMENT) if (cursor.type === START_ELEMENT) seen.push(show(cursor));
  return seen;
}

describe("the cursor", () => {
  it("numbers siblings by name, through recursion", () => {
    const paths = starts("<a><a><a/><b/><a/></a><b/><a><a/></a></a>", (cursor) => cursor.location().path);
    expect(paths).toEqual(["/a", "/a/a", "/a/a/a", "/a/a/b", "/a/a/a[2]", "/a/b", "/a/a[2]", "/a/a[2]/a"]);
  });

  it("scopes namespaces", () => {
    const input = '<r xmlns="d" xmlns:p="1"><p:a xmlns:p="2"><b xmlns=""/></p:a><p:a/><b/></r>';
    expect(starts(input, ({ uri, parentUri }) => `${uri}<${parentUri}`)).toEqual([
      "d<undefined",
      "2<d",
      "<2",
      "1<d",
      "d<d",
    ]);
  });

  it("is not misled by the names of the last document, or of one that is read meanwhile", () => {
    drain('<r><ab cd="1"/><ab cd="1"/></r>');
    const input = '<r><abc cde="1"/><ab c="1" cd="2"/><ab/></r>';
    expect(canonical(input)).toBe('<r><abc cde="1"></abc><ab c="1" cd="2"></ab><ab></ab></r>');
    expect(starts(input, (cursor) => drain(input) && cursor.location().path).at(-1)).toBe("/r/ab[2]");
  });

  it("joins text and skips elements", () => {
    const cursor = open("<r>4<!---->0<?p?><![CDATA[7]]><a><a/>x</a>z</r>");
    cursor.next();
    expect([cursor.readText(), cursor.type, cursor.depth]).toEqual(["407", START_ELEMENT, 2]);
    cursor.skipElement();
    expect([cursor.readText(), cursor.type, cursor.depth]).toEqual(["z", END_ELEMENT, 1]);
  });

  it("takes several roots, or none, on request", () => {
    expect(canonical('<?xml version="1.0"?><a/>\n<b/>', { severalRoots: true })).toBe("<a></a><b></b>");
    expect(drain("", { severalRoots: true })).toBe(0);
    expect(failure(() => drain("<a/>x<b/>", { severalRoots: true })).code).toBe("syntax");
  });

  it("follows XML 1.1 only where it is declared", () => {
    expect(canonical('<?xml version="1.1"?><r>&#1;\x85</r>')).toBe("<r>\x01&#10;</r>");
    expect(canonical('<?xml version="1.5"?><r>\x85</r>')).toBe("<r>\x85</r>");
  });

  it("pulls lazily, ends the iterator on close, and lets its exception through", () => {
    const log: string[] = [];
    const trouble = new RangeError("disk");
    function* input() {
      try {
        yield "<r><a/>";
        log.push("more");
        throw trouble;
      } finally {
        log.push("ended");
      }
    }
    const cursor = open(input());
    cursor.next();
    cursor.close();
    expect([log, cursor.next()]).toEqual([["ended"], END_DOCUMENT]);
    expect(() => drain(input())).toThrow(expect.toSatisfy((error) => error === trouble));
  });

  it("throws a fault again rather than go on", () => {
    const cursor = open("<r><a/><p:b/><c/></r>");
    const error = failure(() => {
      for (;;) cursor.next();
    });
    expect(failure(() => cursor.next())).toBe(error);
  });

  it("gives exact spans", () => {
    const doctype = '<!DOCTYPE r [<!ENTITY e "<b/>"><!ENTITY t "x">]>';
    const parts = [doctype, "<r\r\na='🚀'>", "a\r\n&t;", "<!--c-->", "<e />", "", "<![CDATA[x]]>", "<?p d?>"];
    const input = `\uFEFF<?xml version="1.0"?>\r\n${parts.join("")}(&e;)<i></i ></r>\n`;
    const cursor = open(input, { everyEvent: true, spans: true });
    const spans = [];
    while (cursor.next() !== END_DOCUMENT)
      spans.push((cursor.fromEntity ? "*" : "") + input.slice(cursor.start, cursor.end));
    expect(spans).toEqual([...parts, ...Array(4).fill("*(&e;)"), "<i>", "</i >", "</r>"]);
  });
});

describe("a cursor that is pushed", () => {
  it("gives the same events, places and errors in any chunks", () => {
    const pieces = [
      "<a>",
      "</a>",
      "<b c='é\r\n'/>",
      "\r",
      "\n",
      "🚀",
      "&amp;",
      "&#x41;",
      "&",
      "]]",
      ">",
      "<!--x-->",
      "<![CDATA[]]]>",
    ];
    const documents = fc.array(fc.constantFrom(...pieces)).map((parts) => `\uFEFF<r>${parts.join("")}</r>`);
    fc.assert(
      fc.property(documents, fc.integer({ min: 1, max: 9 }), (text, size) => {
        for (const input of [text, Buffer.from(text), Buffer.from(text, "utf16le")]) {
          expect(outcome(chunksOf(input, size), true)).toEqual(outcome(text));
        }
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it("knows when it holds an element, and delivers it before a bad byte", () => {
    const cursor = open(undefined);
    const ahead = new LookAhead(cursor);
    expect(ahead.canAdvance()).toBe(false);
    cursor.push(Buffer.from("<r><a><a/>"));
    cursor.next();
    cursor.next();
    expect(ahead.holdsElement()).toBe(false);
    cursor.push(Buffer.from("</a"));
    expect(ahead.holdsElement()).toBe(false);
    cursor.push(Buffer.from("><a>\xFF", "latin1"));
    expect(ahead.holdsElement()).toBe(true);
    cursor.skipElement();
    expect([cursor.next(), ahead.holdsElement()]).toEqual([START_ELEMENT, true]);
    expect(failure(() => cursor.next())).toMatchObject({ code: "encoding", path: "/r/a[2]", column: 18 });
  });

  it("lets the producer reuse its buffer", () => {
    const bytes = Buffer.from("<r>é🚀東京</r>");
    const buffer = Buffer.alloc(2);
    function* reusing() {
      for (const chunk of chunksOf(bytes, 2)) yield buffer.subarray(0, chunk.copy(buffer));
    }
    expect(canonical(reusing())).toBe("<r>é🚀東京</r>");
    const cursor = open(undefined);
    for (const chunk of reusing()) cursor.push(chunk);
    cursor.next();
    expect(cursor.readText()).toBe("é🚀東京");
  });
});
