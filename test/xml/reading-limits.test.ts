import { describe, expect, it } from "vitest";
import { failure } from "../support/failure.js";
import { canonical, drain, open } from "./reading.js";

const times = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, i) => make(i)).join("");
const withDtd = (subset: string, body: string) => `<!DOCTYPE r [${subset}]>${body}`;
const bomb = (seed: string) =>
  `<!ENTITY e0 "${seed}">${times(12, (i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`)}`;

function expectLimit(name: string, action: () => unknown) {
  expect(failure(action)).toMatchObject({ code: "limit", line: 1, message: expect.stringContaining(`limits.${name}`) });
}

describe("limits on reading", () => {
  it.each([
    ["depth", "<a><a><a/></a></a>"],
    ["attributes", '<a b="" c="" xmlns=""/>'],
    ["attributes", withDtd('<!ATTLIST r a CDATA "" b CDATA "">', '<r c=""/>')],
    ["textLength", "<longer>abc</longer>"],
    ["textLength", "<r>a<!---->b<![CDATA[c]]><r>abc</r></r>"],
    ["textLength", '<r a="a&amp;c"/>'],
    ["textLength", "<r><!--abc--></r>"],
    ["entityExpansion", withDtd('<!ENTITY a "x"><!ENTITY b "&a;&a;">', '<r a="&a;">&b;&amp;&#65;</r>')],
    ["entityExpansion", withDtd('<!ENTITY a "">', "<r>&a;&a;&a;</r>")],
  ])("%s of 3 admits %s, and 2 does not", (name, input) => {
    expect(drain(input, { limits: { [name]: 3 } })).toBeGreaterThan(1);
    expectLimit(name, () => drain(input, { limits: { [name]: 2 } }));
  });

  it.each([
    ["depth", "", () => "<a>"],
    ["attributes", "<a", (index: number) => ` a${index}=""`],
    ...[
      "<a>",
      "<a b='",
      "<a",
      "<a b",
      "<a></a",
      "<a>&",
      "<!--",
      "<a><![CDATA[",
      "<?a ",
      "<?a",
      "<!DOCTYPE a [",
      "<?xml version='",
    ].map((start) => ["textLength", start, () => "x".repeat(999)] as const),
  ] as const)("%s stops an endless input after %j", (name, start, more) => {
    let ended = false;
    function* endless() {
      try {
        yield start;
        for (let index = 0; index < 20_000; index++) yield more(index);
        expect.unreachable("the reader went on");
      } finally {
        ended = true;
      }
    }
    expectLimit(name, () => drain(endless(), { limits: { textLength: 100_000 } }));
    expect(ended).toBe(true);
  });

  it.each([
    ["text", withDtd(bomb("lol"), "<r>&e12;</r>")],
    ["nothing", withDtd(bomb(""), "<r>&e12;</r>")],
    ["markup", withDtd(bomb("<a/>"), "<r>&e12;</r>")],
    ["an attribute", withDtd(bomb("lol"), '<r a="&e12;"/>')],
    ["a default", withDtd(`${bomb("lol")}<!ATTLIST r a CDATA "&e12;">`, "<r/>")],
    ["one large entity", withDtd(`<!ENTITY e "${"x".repeat(50_000)}">`, `<r>${"&e;".repeat(50_000)}</r>`)],
    ["one large default", withDtd(`<!ATTLIST a b CDATA "${"x".repeat(50_000)}">`, `<r>${"<a/>".repeat(50_000)}</r>`)],
    [
      "declarations",
      withDtd(`${bomb(" ".repeat(999)).replaceAll("Y e", "Y % e").replaceAll("&", "&#37;")}%e12;`, "<r/>"),
    ],
  ])("refuses a bomb of %s", (_, input) => {
    expectLimit("entityExpansion", () => drain(input));
  });

  it("charges nothing for defaults in proportion to their tags", () => {
    const input = withDtd('<!ATTLIST item kind CDATA "new">', `<r>${"<item/>".repeat(100)}</r>`);
    expect(drain(input, { limits: { entityExpansion: 0 } })).toBe(202);
  });

  it("reads 100,000 levels once that is allowed", () => {
    const input = times(100_000, (i) => `<a xmlns:p="u${i % 9}">`) + "</a>".repeat(100_000);
    expect(drain(input, { limits: { depth: 100_000 } })).toBe(200_000);
  });

  it("needs no stack for chains of entities or nested content models", () => {
    const chain = (seed: string) => `<!ENTITY e0 "${seed}">${times(20_000, (i) => `<!ENTITY e${i + 1} "&e${i};">`)}`;
    expect(canonical(withDtd(chain("x"), '<r a="&e20000;">&e20000;</r>'))).toBe('<r a="x">x</r>');
    expect(canonical(withDtd(chain("<a/>"), "<r>&e20000;</r>"))).toBe("<r><a></a></r>");
    expect(drain(withDtd(`<!ELEMENT r ${"(".repeat(20_000)}a${")".repeat(20_000)}>`, "<r/>"))).toBe(2);
  });

  it("keeps long tokens whole", () => {
    const long = "ab\r\n&amp;🚀".repeat(9000);
    const cursor = open(`<?p ${long}?><r a="${long}"><!--${long}-->${long}<![CDATA[${long}]]></r>`, {
      everyEvent: true,
    });
    const literal = long.replaceAll("\r", "");
    const text = literal.replaceAll("amp;", "");
    const seen = Array.from({ length: 5 }, () => (cursor.next() === 1 ? cursor.attributeValue(0) : cursor.text));
    expect(seen).toEqual([literal, text.replaceAll("\n", " "), literal, text, literal]);
  });

  it("keeps paths and prefixes right when every name is new", () => {
    const entries = times(30_000, (i) => `<entry xmlns:p${i}="u"><p${i}:n${i}/></entry>`);
    expect(failure(() => drain(`<r xmlns:k="u">${entries}<entry><k:a>&`)).path).toBe("/r/entry[30001]/k:a");
  });
});
