// An edit must not change the meaning, or the place, of what stands beside it.
import { SaxesParser } from "saxes";
import { describe, expect, it } from "vitest";
import { Attribute, Element, ElementList, QName, XMLNode } from "../../src/index.js";
import { editXML, fromXML, namespace, xs } from "../../src/index.js";
import { failure } from "../support/failure.js";
import { Config, XSI, edited, item } from "./models.js";

describe("what stands between two changes of a text stays in place", () => {
  const change = (content: string, note: string) =>
    edited(Config, `<r><note>${content}</note></r>`, (r) => (r.note = note)).slice(9, -11);

  it.each([
    ["x=1 <!-- why --> y=1", "x=2  y=2", "x=2 <!-- why --> y=2"],
    ["Helo <b>dear</b> freind", "Hello dear friend", "Hello <b>dear</b> friend"],
    ["Helo<b>dear</b>freind", "Hellodearfriend", "Hello<b>dear</b>friend"],
    ["Helo<br/>freind", "Hellofriend", "Hello<br/>friend"],
    ["a <b>dear</b> friend", "a old friend", "a <b>old</b> friend"],
    ["a <b>dear</b> friend", "a dearest friend", "a <b>dearest</b> friend"],
    ["a <b>dear</b> friend", "a darling dear friend", "a darling <b>dear</b> friend"],
    ["a <b>dear</b> friend", "my very dear old friend", "my very <b>dear</b> old friend"],
    ["a <b>red</b> car", "a blurred car", "a <b>blurred</b> car"],
    ["a <b c='>'>dear <i>old</i></b> friend", "a friend", "a <b c='>'><i></i></b>friend"],
    ["cat <br/> dog", "horse  pig", "horse <br/> pig"],
    ["1 1<!--a--> 1 <?b?>1 1", "2 1 1 1 2", "2 1<!--a--> 1 <?b?>1 2"],
    ["A b c <x/>d e F", "X Y b c d e", "X Y b c <x/>d e"],
    ["東京の<!--c-->天気です", "大阪の天気だ", "大阪の<!--c-->天気だ"],
    ["&#65; 1 <x/>&#66; <![CDATA[1]]>", "A 2 B <2", "&#65; 2 <x/>&#66; <![CDATA[<2]]>"],
    ["<![CDATA[a]]><!--c-->", "ab", "<![CDATA[ab]]><!--c-->"],
  ])("%s", (content, note, result) => expect(change(content, note)).toBe(result));

  it("or follows the words that replace all its neighbours, and splits none", () => {
    expect(change("Helo <b>dear</b> freind", "second")).toBe("second<b></b>");
  });

  it("in a long text; but with too many changes the edit is refused", () => {
    const words = (word: string, count: number) => `${word} `.repeat(count);
    const long = words("a", 50_000);
    expect(change(`x ${long}<!--c-->b ${long}x`, `y ${long}b ${long}y`) === `y ${long}<!--c-->b ${long}y`).toBe(true);
    const error = failure(() => change(`${words("a", 600)}<!--c-->${words("a", 600)}`, words("b", 1200)));
    expect([error.code, error.path]).toEqual(["value", "/r/note"]);
  });

  it("in mixed content", () => {
    const fix = ({ p }: Config) => (p!.content = ["Hello dear ", p!.content[1], "!"]);
    expect(edited(Config, "<r><p>Helo <u>dear</u> <b/></p></r>", fix)).toBe("<r><p>Hello <u>dear</u> <b/>!</p></r>");
  });

  it("in a node", () => {
    const fix = (node: XMLNode) => (node.text = node.text.replaceAll("1", "2"));
    expect(edited(XMLNode, "<a>x=1 <!-- why --> y=1</a>", fix)).toBe("<a>x=2 <!-- why --> y=2</a>");
  });
});

describe("text that a removed element parted", () => {
  it.each([
    ["x[y[0]]<n>1</n>>1", "x[y[0]]&gt;1"],
    ["]<n>1</n>]>", "]]&gt;"],
    ["]<n>1</n>]<n>2</n>>", "]]&gt;"],
    ["]]<n>1</n><n>2</n>>", "]]&gt;"],
    ["a <n>1</n>b", "a b"],
  ])("stays as it was: %s", (content, result) => {
    expect(edited(Config, `<r>${content}</r>`, (r) => (r.numbers = []))).toBe(`<r>${result}</r>`);
    const remove = (r: XMLNode) => (r.children = r.children.filter((child) => typeof child === "string"));
    expect(edited(XMLNode, `<r>${content}</r>`, remove)).toBe(`<r>${result}</r>`);
  });
});

describe.each([
  ["urn:a", "urn:b"],
  ["", "urn:b"],
  ["urn:a", ""],
])("a qualified name with no prefix keeps its namespace, moving from %j to %j", (from, to) => {
  const p = namespace("urn:p", "p");
  class Value {
    @Attribute({ type: xs.QName }) a!: QName;
    @Element({ name: p("q"), type: xs.QName }) q!: QName;
  }
  class Box {
    @ElementList({ entry: p("v"), type: Value, inline: true }) values: Value[] = [];
    @ElementList({ entry: new QName("", "u", ""), type: Value, inline: true }) unqualified: Value[] = [];
  }
  class Boxes {
    @Element({ name: p("x"), type: Box }) x!: Box;
    @Element({ name: p("y"), type: Box }) y!: Box;
  }
  const doc = (content: string) =>
    `<r xmlns:p="urn:p" ${XSI}><p:x xmlns="${from}">${content}</p:x><p:y xmlns="${to}"/></r>`;

  it.each(["values", "unqualified"] as const)("in an object that joins the list %s", (list) => {
    const output = edited(Boxes, doc('<p:v a="c"><p:q>c</p:q></p:v>'), ({ x, y }) => y[list].push(x.values.pop()!));
    const [{ a, q }] = fromXML(Boxes, output).y[list];
    expect([a, q].map(String), output).toEqual(Array(2).fill(String(new QName(from, "c"))));
  });

  /** What the one xsi:type names. */
  function typeIn(xml: string) {
    let type;
    const parser = new SaxesParser({ xmlns: true });
    parser.on("opentag", ({ attributes }) => {
      const [local, prefix = ""] = attributes["xsi:type"]?.value.split(":").reverse() ?? [];
      if (local) type = new QName(parser.resolve(prefix) ?? "", local);
    });
    parser.write(xml).close();
    return String(type);
  }

  it.each<[string, (x: XMLNode, y: XMLNode) => unknown]>([
    ["moves", (x, y) => y.children.push(x.children.pop()!)],
    ["is cloned", (x, y) => y.children.push((x.children.pop() as XMLNode).clone())],
    ["loses its namespace", (x) => (x.elements[0].name = new QName("", "n", ""))],
    ["has a parent that loses its namespace", (x) => (x.name = new QName("", "x", ""))],
  ])("as the xsi:type of a node that %s", (_name, change) => {
    for (const node of ['<p:n xsi:type="c"/>', '<n xsi:type="c"/>']) {
      const output = edited(
        XMLNode,
        doc(node).replace(/<p:x (xmlns="[^"]*")(.*)<\/p:x>/, "<x $1$2</x>"),
        ({ elements }) => change(elements[0], elements[1]),
      );
      expect(typeIn(output), output).toBe(String(new QName(from, "c")));
    }
  });
});

describe("an attribute whose spaces the DTD collapses", () => {
  const doc = (content: string) => `<!DOCTYPE r [<!ATTLIST item key NMTOKENS #IMPLIED>]><r>${content}</r>`;

  it.each<[string, string, (r: Config) => unknown]>([
    ["changed", '<item key="a"/>', (r) => (r.items[0].key = " x  y ")],
    ["added", "<item/>", (r) => (r.items[0].key = "x  y")],
    ["on a new element", "", (r) => r.items.push(item("x "))],
    ["on an element that takes that name", '<main key=" x"/>', (r) => ([r.main, r.items] = [undefined, [r.main!]])],
  ])("refuses a value that it would alter: %s", (_how, content, change) => {
    expect(failure(() => edited(Config, doc(content), change))).toMatchObject({ code: "value", path: "/r/item" });
  });

  it("accepts any other, and keeps its value under another name", () => {
    expect(edited(Config, doc('<item key="a"/>'), (r) => (r.items[0].key = "x y"))).toBe(doc('<item key="x y"/>'));
    expect(edited(Config, doc('<item key=" x "/>'), (r) => (r.main = r.items.pop()))).toBe(doc('<main key="x"/>'));
  });
});

it("the options for writing hold for what an edit adds", () => {
  const options = { illegalCharacters: "replace", emptyElements: "expanded" } as const;
  const change = (r: Config) => ((r.note += "\x1B\uFFFF"), r.items.push(item("\0")));
  expect(edited(Config, '<r><note>a</note><item key="a"/></r>', change, options)).toBe(
    '<r><note>a\uFFFD\uFFFD</note><item key="a"/><item key="\uFFFD"></item></r>',
  );
  expect(failure(() => edited(Config, "<r><note>a</note></r>", change)).code).toBe("value");
});

it("references to entities of the option `entities` stay as they are spelled", () => {
  const options = { entities: { eacute: "é", tag: "<b>" } };
  const input = `<r title="&eacute;"><note>Caf&eacute; &tag; 1</note><item key="&tag;"/></r>`;
  const change = (r: Config) => ((r.note = r.note!.replace("1", "é")), (r.main = r.items.pop()));
  const output = `<r title="&eacute;"><note>Caf&eacute; &tag; é</note><main key="&tag;"/></r>`;
  expect(edited(Config, input, change, options)).toBe(output);
  expect(edited(Config, input, change, { ...options, references: true })).toBe(output);
  const doctype = '<!DOCTYPE r [<!ENTITY n "<note>&eacute;</note>">]>';
  expect(edited(Config, `${doctype}<r>&n;</r>`, (r) => (r.size = 1), options)).toBe(`${doctype}<r size="1">&n;</r>`);
});

it.each(["\n  ", "\uFEFF\r\n"])("the white space %j before the declaration stays", (space) => {
  const input = `${space}<?xml version="1.1"?>\n<r>\n  <note>a&amp;\x85b</note>\n</r>`;
  for (const given of [input, Buffer.from(input)]) {
    const document = editXML(Config, given);
    document.value.note += "\x85";
    expect(Buffer.from(document.toBytes()).toString()).toBe(input.replace("b<", "b&#133;<"));
  }
  const latin = Buffer.from(`\n<?xml version="1.0" encoding="ISO-8859-1"?><r><note>é</note></r>`, "latin1");
  const document = editXML(Config, latin);
  document.value.note += "ü";
  expect(Buffer.from(document.toBytes()).toString("latin1")).toBe(latin.toString("latin1").replace("é", "éü"));
});
