import { describe, expect, it } from "vitest";
import { XMLNode, fromXML, toXML } from "xml-bindery";
import { recoverEach, recoverXML } from "xml-bindery/recover";
import { chunksOf } from "../xml/reading.js";

const placesOf = (issues: { line?: number; column?: number }[]) =>
  issues.map(({ line, column }) => `${line}:${column}`).join(" ");

describe("a fault in a text", () => {
  it.each([
    ["a&nbsp;b &Eacute; &NotEqualTilde;", "a\u00A0b É \u2242\u0338", "1:5 1:13 1:22"],
    ["R&D & ?a=1&copy=2 &unknown; &#x; &;", undefined, "1:5 1:8 1:14 1:22 1:32 1:37"],
    ["a < b <\r\n<= c <", "a < b <\n<= c <", "1:6 1:10 2:1 2:6"],
    ["for i<n; a <b and c", undefined, "1:9 1:15"],
    ["<me@example.org> or <http://example.org>", undefined, "1:4 1:24"],
    ["a[b[0]]>1", undefined, "1:9"],
    ["😀\x1B[1m &#0; <![CDATA[\0]]><!--\x02-->\uD800", "😀\uFFFD[1m \uFFFD \uFFFD\uFFFD", "1:5 1:10 1:24 1:32 1:36"],
  ])("%j is read as its characters", (source, text, places) => {
    const { value, issues } = recoverXML(XMLNode, `<r>${source}</r>`);
    expect(value!.children).toEqual([text ?? source]);
    expect(placesOf(issues)).toBe(places);
    for (const issue of issues) expect(issue).toMatchObject({ code: "syntax", path: "/r" });
  });

  it("is repaired in an attribute too", () => {
    const { value, issues } = recoverXML(XMLNode, '<r><a href="?x&y=&eacute;\x01"/></r>');
    expect(value!.find("a")!.attribute("href")).toBe("?x&y=é\uFFFD");
    expect(issues.map(({ path, column }) => `${path} ${column}`)).toEqual(["/r/a 15", "/r/a 18", "/r/a 26"]);
  });

  it("is none where the document or the option entities has the name", () => {
    const text = '<!DOCTYPE r [<!ENTITY nbsp "_">]><r>&nbsp;&eacute;</r>';
    expect(recoverXML(XMLNode, text, { entities: { eacute: "e" } })).toEqual({
      value: new XMLNode("r", {}, "_e"),
      issues: [],
    });
  });
});

describe("a fault that ends the input", () => {
  it.each([
    ["<r><a>1</a><b><c>2</c><d>3", "<r><a>1</a><b><c>2</c></b></r>"],
    ["<r><a>1</a><b>2</c><d/></r>", "<r><a>1</a></r>"],
    ["<r><a>1</a><b id=2><c/></b></r>", "<r><a>1</a></r>"],
    ["<r><a>1</a><b done><c/></b></r>", "<r><a>1</a></r>"],
    ["<r><a>1</a></r>Warning: no such file", "<r><a>1</a></r>"],
    ["<r/><r/>", "<r/>"],
  ])("leaves of %s what was whole before it", (text, kept) => {
    const { value, issues } = recoverXML(XMLNode, text);
    expect(toXML(value)).toBe(kept);
    expect(issues.map(({ code }) => code)).toEqual(["syntax"]);
  });

  it("may lie inside a character", () => {
    expect(toXML(recoverXML(XMLNode, Buffer.from("<r><a/>é").subarray(0, -1)).value)).toBe("<r><a/></r>");
  });

  it.each([
    ["encoding", Buffer.from("<r><a/>é</r>", "latin1"), {}],
    ["limit", "<r><a/><a><b/></a></r>", { limits: { depth: 2 } }],
    ["limit", `<r>${"< ".repeat(30)}</r>`, { limits: { textLength: 50 } }],
    ["syntax", "Not found", {}],
  ])("leaves nothing if it is one of %s", (code, input, options) => {
    const { value, issues } = recoverXML(XMLNode, input, options);
    expect([value, issues.at(-1)!.code]).toEqual([undefined, code]);
  });
});

it("any chunking of random rubbish gives the same, and what fromXML accepts has no issue", async () => {
  const pieces = [
    ...Array.from('<>&;a/@ 😀\x01\uD800"'),
    "b:",
    "\r\n",
    "<e>",
    "</e>",
    "<e/>",
    "nbsp",
    "#1",
    "]]",
    "<!--",
    "-->",
    '="',
  ];
  let seed = 1;
  const below = (bound: number) => (seed = (seed * 48271) % 2147483647) % bound;
  const records = async (input: Iterable<string>) => {
    const results = [];
    for await (const result of recoverEach(XMLNode, input, { path: "r/e" })) results.push(result);
    return JSON.stringify(results);
  };
  let clean = 0;
  for (let round = 0; round < 1500; round++) {
    const rubbish = () => Array.from({ length: below(5) }, () => pieces[below(pieces.length)]).join("");
    const text = `<r><e>${rubbish()}</e>${below(3) ? "" : rubbish()}<e/></r>`;
    const whole = recoverXML(XMLNode, text);
    expect(JSON.stringify(recoverXML(XMLNode, chunksOf(text, 1 + below(4)))), text).toBe(JSON.stringify(whole));
    expect(await records(chunksOf(text, 1 + below(4))), text).toBe(await records(text));
    if (whole.issues.length > 0) expect(() => fromXML(XMLNode, text), text).toThrow();
    else expect(whole.value, `${clean++}`).toEqual(fromXML(XMLNode, text));
  }
  expect(clean).toBeGreaterThan(200);
  expect(clean).toBeLessThan(900);
});
