// oxlint-disable typescript/no-misused-spread -- Plain copies of instances are what is tested.
import assert from "node:assert/strict";
import { describe, expect, it } from "vitest";
import { Attribute, Commit, Element, ElementList, QName, XMLFormat, XMLNode } from "../../src/index.js";
import { create, editXML, fromXML, toXML, xs } from "../../src/index.js";
import { failure } from "../support/failure.js";
import { Config, Item, Special, XSI, edited, item } from "./models.js";

const A = '<item key="a" own="1"><name>x</name></item>';
const B = '<item key="b" own="2"><name>x</name></item>';
const C = '<item key="c" own="3"><name>y</name></item>';
const copy = (old: Item, fields: Partial<Item> = {}): Item => ({ ...old, ...fields });

type Case = [name: string, change: (items: Item[]) => Item[], output: string];

// prettier-ignore
const cases: Case[] = [
  ["filtered copies", (items) => items.slice(1).map((old) => copy(old)), B + C],
  ["reversed copies of copies", (items) => items.map((old) => copy(copy(old))).reverse(), C + B + A],
  ["copies that keep no value", ([a, b]) => [b, a].map((old) => copy(old, { key: "n", name: "z" })), (B + A).replace(/key="."/g, 'key="n"').replaceAll(">x<", ">z<")],
  ["copies that trade their values", ([a, b]) => [copy(a, { key: "b" }), copy(b, { key: "a" })], A.replace('"a"', '"b"') + B.replace('"b"', '"a"')],
  ["copies that are instances", ([a, b]) => [create(Item, { ...b }), Object.assign(new Item(), a)], B + A],
  ["a copy beside its original", ([a, b, c]) => [copy(c, { key: "d" }), a, b, c], C.replace('"c"', '"d"') + A + B + C],
  ["copies after a new entry that shares their values", (items) => [item("a", "x"), ...items.map((old) => copy(old))], A.replace(' own="1"', "") + A + B + C],
  ["a copy inside a new entry", ([a]) => [Object.assign(item("n"), { parts: [copy(a)] })], `<item key="n">${A.replaceAll("item", "part")}</item>`],
  ["a new entry in the place of a removed one", ([a, b]) => [a, b, item("n")], `${A}${B}<item key="n"/>`],
  ["a new entry in the place of all", () => [item("n")], '<item key="n"/>'],
];

describe("unmodelled content stays with its own entry", () => {
  it.each(cases)("%s", (_name, change, output) => {
    expect(edited(Config, `<r>${A}${B}${C}</r>`, (r) => (r.items = change(r.items)))).toBe(`<r>${output}</r>`);
    const wrapped = edited(Config, `<r><spare>${A}${B}${C}</spare></r>`, (r) => (r.spare = change(r.spare)));
    expect(wrapped).toBe(`<r><spare>${output}</spare></r>`);
  });

  it("with references, where an object and its copy cannot both keep the id", () => {
    const push = ({ items }: Config) => items.push(copy(items[0]));
    expect(edited(Config, '<r><item id="a" own="1"/></r>', push, { references: true })).toBe(
      '<r><item id="a" own="1"/><item id="2" own="1"/></r>',
    );
  });

  it("or with its field, if the object is made anew for each writing", () => {
    class Holder {
      key = "";
      static readonly XML: XMLFormat<Holder> = XMLFormat.of(Holder, {
        write: ({ key }, xml) => void xml.add(item(key), "item", Item),
        read: (xml, holder) => void (holder.key = xml.get("item", Item)!.key!),
      });
    }
    const input = "<Holder><item  key='a' own='1'/></Holder>";
    expect(editXML(Holder, input).toString()).toBe(input);
    expect(edited(Holder, input, (holder) => (holder.key = "b"))).toBe(input.replace("'a'", "'b'"));
  });
});

describe("a rebuilt object", () => {
  const rebuild = (r: Config) => (r.items = structuredClone(r.items));

  it.each([
    ["an attribute", '<item key="a" own="1"/>'],
    ["an element", '<item key="a"><own/></item>'],
    ["a comment", '<item key="a"><!--c--></item>'],
    ["an instruction", '<item key="a"><?own?></item>'],
    ["stray text", '<item key="a">own</item>'],
    ["an attribute of a text", '<item><name own="1">a</name></item>'],
    ["something of an object inside", '<item><part><part key="a" own="1"/></part></item>'],
  ])("is refused if the old one had %s", (_what, xml) => {
    expect(failure(() => edited(Config, `<r>${xml}</r>`, rebuild))).toMatchObject({ code: "value", path: "/r/item" });
  });

  it("is accepted if the old one had nothing to lose", () => {
    const input = `<r own="1">\n  <!--c-->\n  <item key="a">\n    <name><![CDATA[<!--x-->]]></name>\n  </item>\n</r>`;
    expect(edited(Config, input, rebuild)).toBe(input);
  });

  it("is accepted if all that is unmodelled belongs to objects that it takes over", () => {
    const input = '<r><main key="a"><part own="1"/></main></r>';
    expect(edited(Config, input, (r) => (r.main = create(Item, { key: "a", parts: r.main!.parts })))).toBe(input);
  });

  it("is accepted in another field than the old one left, or if that one has only moved", () => {
    const input = '<r><main key="a" own="1"/></r>';
    expect(edited(Config, input, (r) => ([r.main, r.items] = [undefined, [item("a")]]))).toBe('<r><item key="a"/></r>');
    expect(edited(Config, input, (r) => ([r.main, r.items] = [item("a"), [r.main!]]))).toBe(
      '<r><main key="a"/><item key="a" own="1"/></r>',
    );
  });

  it("is refused where the source has its content at another use than the first", () => {
    const input = '<r><item id="a" key="k" own="1"/><main ref="a"/></r>';
    const change = (r: Config) => (r.items = [(r.main = item("k"))]);
    expect(failure(() => edited(Config, input, change, { references: true })).message).toContain("discard");
  });

  it("is refused as the root, until the old root or a copy of it is discarded", () => {
    const document = editXML(Config, "<!--c--><r own='1'/>");
    const old = { ...document.value };
    document.value = new Config();
    expect(failure(() => document.toString())).toMatchObject({ code: "value", message: /root.*discard\(old\)/ });
    document.discard(old);
    expect(document.toString()).toMatch(/^<!--c--><r size='5'>/);
  });

  it("includes a copy of another class", () => {
    const document = editXML(Config, "<r><main own='1'/></r>");
    document.value.main = Object.assign(new Special(), document.value.main);
    expect(failure(() => document.toString()).message).toContain("another class");
    document.discard(document.value.main);
    expect(document.toString()).toMatch(/<main xsi:type='k:Special' xmlns/);
  });

  it("includes a copy of an object that reading froze", () => {
    class Frozen {
      @Attribute() key = "";
      @Commit() freeze() {
        Object.freeze(this);
      }
    }
    class List {
      @ElementList({ entry: "f", type: Frozen, inline: true }) all: Frozen[] = [];
    }
    const [a, b] = ['<f key="a" own="1"/>', '<f key="b"/>'];
    expect(edited(List, `<l>${a}${b}</l>`, ({ all }) => all.reverse())).toBe(`<l>${b}${a}</l>`);
    expect(failure(() => edited(List, `<l>${a}</l>`, ({ all }) => (all[0] = { ...all[0] } as Frozen))).code).toBe(
      "value",
    );
  });
});

describe("the mark on an object that was read", () => {
  const input = `<r><when>2020-01-01T00:00:00.000Z</when>${A}<tag>a</tag></r>`;
  const { value } = editXML(Config, input);
  const plain = fromXML(Config, input, { unknown: "skip" });

  it("does not show in JSON, keys, clones or XML", () => {
    expect(JSON.stringify(value)).toBe(JSON.stringify(plain));
    expect(Object.keys(value)).toEqual(Object.keys(plain));
    assert.deepEqual(structuredClone(value), structuredClone(plain));
    expect(toXML(value)).toBe(toXML(plain));
  });

  it("is equal to any other", () => {
    assert.deepEqual(editXML(Config, input).value, value);
    assert.notDeepEqual(editXML(Config, input.replace(">x<", ">y<")).value, value);
  });

  it("is not on collections, scalars or nodes", () => {
    assert.deepEqual([value.when, value.tags, value.spare], [plain.when, plain.tags, plain.spare]);
    assert.deepEqual(editXML(XMLNode, input).value, fromXML(XMLNode, input));
  });

  it("is seen through a proxy, and on a copy that is frozen", () => {
    for (const wrap of [(old: Item) => new Proxy(old, {}), (old: Item) => Object.freeze({ ...old })])
      expect(edited(Config, input, (r) => (r.items = r.items.map(wrap)))).toBe(input);
  });
});

describe("an element whose mapped xsi:nil is set", () => {
  class Part {
    @Element({ required: false }) name?: string;
    @Attribute({
      name: new QName("http://www.w3.org/2001/XMLSchema-instance", "nil"),
      type: xs.boolean,
      required: false,
    })
    nil?: boolean;
  }
  class Whole {
    @Element({ type: Part }) part!: Part;
  }

  it("loses its unmodelled content and its white space too, so that it can be read", () => {
    const input = `<w ${XSI}><part own="1">\n <name>n</name><!--c-->\n <other/>\n</part></w>`;
    const output = edited(Whole, input, ({ part }) => (part.nil = true));
    expect(output.replace(/\s+xsi:nil/, " xsi:nil")).toBe(`<w ${XSI}><part own="1" xsi:nil="true"><!--c--></part></w>`);
    expect(fromXML(Whole, output, { unknown: "skip" }).part.nil).toBe(true);
  });

  it("stays an empty tag", () => {
    const output = edited(Whole, `<w ${XSI}><part/></w>`, ({ part }) => (part.nil = true));
    expect(output).toBe(`<w ${XSI}><part xsi:nil="true"/></w>`);
  });
});
