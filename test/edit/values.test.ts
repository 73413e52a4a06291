import { describe, expect, it } from "vitest";
import {
  Commit,
  Element,
  ElementArray,
  ElementList,
  ElementMap,
  Path,
  Root,
  Version,
  XMLFormat,
  XMLNode,
} from "../../src/index.js";
import { editXML, fromXML, namespace, toXML, xs, type QName, type XMLOptions } from "../../src/index.js";
import { BigDecimal } from "../../src/math/index.js";
import { classesFromSchema } from "../../src/xsd/index.js";
import { failure } from "../support/failure.js";
import { Config, Special, XSI, edited, item } from "./models.js";

type Case = [name: string, input: string, change: (value: Config) => unknown, output: string, options?: XMLOptions];

// prettier-ignore
const cases: Case[] = [
  ["other spellings stay", "<r size = '+007'><count>+1</count><note>&#65;</note></r>", (r) => (r.count = 2), "<r size = '+007'><count>2</count><note>&#65;</note></r>"],
  ["an attribute keeps its quote", "<r title = 'a' x=\"1\"/>", (r) => (r.title = "'\"\n"), "<r title = '&apos;\"&#10;' x=\"1\"/>"],
  ["a new attribute takes the tag's quote", "<r x='1' />", (r) => (r.size = 6), "<r x='1' size='6' />"],
  ["attributes keep a line each", '<r\n   x="1"\n   title="t">\n</r>', (r) => ((r.size = 6), (r.title = undefined)), '<r\n   x="1"\n   size="6">\n</r>'],
  ["a removed attribute takes its line", '<r\n  title="t"\n  x="1"/>', (r) => (r.title = undefined), '<r\n  x="1"/>'],
  ["padding stays", "<r><count>\n 17\n</count></r>", (r) => (r.count = 18), "<r><count>\n 18\n</count></r>"],
  ["CDATA stays CDATA", "<r><note><![CDATA[a]]></note></r>", (r) => (r.note += "<]]>"), "<r><note><![CDATA[a<]]]]><![CDATA[>]]></note></r>"],
  ["comments inside stay", "<r><note>a<!--c-->b<x/>c</note></r>", (r) => (r.note = "z"), "<r><note>z<!--c--><x/></note></r>"],
  ["text never joins into ]]>", "<r><note>]]x></note></r>", (r) => (r.note = "]]>"), "<r><note>]]&gt;</note></r>"],
  ["text takes the file's line ends", "<r>\r\n<note>a\r\nb</note></r>", (r) => (r.note += "\nc\r"), "<r>\r\n<note>a\r\nb\r\nc&#13;</note></r>"],
  ["an entity beside a change stays", '<!DOCTYPE r [<!ENTITY c "Co">]><r><note>&c; 1</note></r>', (r) => (r.note = "Co 2"), '<!DOCTYPE r [<!ENTITY c "Co">]><r><note>&c; 2</note></r>'],
  ["an entity with markup stays", '<!DOCTYPE r [<!ENTITY n "<n>1</n>">]><r>\n &n;\n</r>', (r) => r.numbers.push(2), '<!DOCTYPE r [<!ENTITY n "<n>1</n>">]><r>\n &n;\n <n>2</n>\n</r>'],
  ["an entity that must change is expanded", '<!DOCTYPE r [<!ENTITY n "<n>1</n>">]><r>&n;<x/>&n;</r>', (r) => (r.numbers[1] = 2), '<!DOCTYPE r [<!ENTITY n "<n>1</n>">]><r>&n;<x/><n>2</n></r>'],
  ["a DTD's default is overridden", '<!DOCTYPE r [<!ATTLIST r size CDATA "7">]><r/>', (r) => r.size++, '<!DOCTYPE r [<!ATTLIST r size CDATA "7">]><r size="8"/>'],
  ["a date changed in place", "<r><when z='1'>2020-01-01T00:00:00Z</when></r>", (r) => r.when!.setUTCFullYear(2021), `<r><when z='1'>${xs.dateTime.format(new Date("2021-01-01"))}</when></r>`],
  ["an empty element is filled", "<r><count u='m'/></r>", (r) => (r.count = 1), "<r><count u='m'>1</count></r>"],
  ["a nil element is filled", `<r ${XSI}><note xsi:nil="true"/><limit xsi:nil="1"/></r>`, (r) => ((r.note = "a"), (r.limit = 1)), `<r ${XSI}><note>a</note><limit>1</limit></r>`],
  ["a nil object is filled", `<r ${XSI}><main xsi:nil="true"/></r>`, (r) => (r.main = item("a")), `<r ${XSI}><main key="a"/></r>`],
  ["null becomes nil", "<r><limit>1</limit></r>", (r) => (r.limit = null), `<r><limit xsi:nil="true" ${XSI}></limit></r>`],
  ["a union fills the element of another member", "<r><flag/></r>", (r) => (r.choice = "a"), "<r><word>a</word></r>"],
  ["an absent path gets what changed", "<r/>", (r) => (r.port = 81), "<r><net><proxy><port>81</port></proxy></net></r>"],
  ["an absent wrapper is added", "<r/>", (r) => r.spare.push(item("a")), '<r><spare><item key="a"/></spare></r>'],
  ["a new object inherits nothing", "<r><main x='1'><y/></main></r>", (r) => (r.main = item("a")), "<r><main key='a'/></r>"],
  ["another class is named", "<r><main/></r>", (r) => (r.main = new Special()), `<r><main xsi:type="k:Special" ${XSI} xmlns:k="urn:kinds"/></r>`],
  ["a pushed entry does not continue a shifted one", "<r><item x='1'/><item/></r>", (r) => (r.items.shift(), r.items.push(item())), "<r><item/><item/></r>"],
  ["interleaved lists", "<r><n>1</n><item/><n>2</n><item/></r>", (r) => (r.numbers.unshift(0), r.numbers.push(3)), "<r><n>0</n><n>1</n><item/><n>2</n><n>3</n><item/></r>"],
  ["a set's duplicates go together", "<r><tag>a</tag><tag>b</tag><tag>a</tag></r>", (r) => r.tags.delete("a"), "<r><tag>b</tag></r>"],
  ["the last of a repeated key is changed", "<r><e k='a'>1</e><e k='a'>2</e></r>", (r) => r.map.set("a", "3"), "<r><e k='a'>1</e><e k='a'>3</e></r>"],
  ["a repeated key goes altogether", "<r><e k='a'>1</e><e k='b'/><e k='a'>2</e></r>", (r) => r.map.delete("a"), "<r><e k='b'/></r>"],
  ["a repeated name goes altogether", "<r><properties><a>1</a><b/><a>2</a></properties></r>", (r) => r.properties!.delete("a"), "<r><properties><b/></properties></r>"],
  ["a repeated key moves with its map's order", "<r><e k='a'>1</e><e k='b'/><e k='a'>2</e></r>", (r) => (r.map = new Map([...r.map].reverse())), "<r><e k='b'/><e k='a'>2</e></r>"],
  ["a repeated name moves with its map's order", "<r><properties><a>1</a><b/><a>2</a></properties></r>", (r) => (r.properties = new Map([...r.properties!].reverse())), "<r><properties><b/><a>2</a></properties></r>"],
  ["the last of a repeated name is changed", "<r><properties><a>1</a><b/><a>2</a></properties></r>", (r) => r.properties!.set("a", "3"), "<r><properties><a>1</a><b/><a>3</a></properties></r>"],
  ["a line end of XML 1.1 becomes that character", "<?xml version='1.1'?><r><note>a\x85b\u2028c\r\x85</note></r>", (r) => (r.note = "a\x85b\nc\n"), "<?xml version='1.1'?><r><note>a&#133;b\u2028c\r\x85</note></r>"],
  ["the first of two counts", "<r><note>a</note><note>a</note></r>", (r) => (r.note = "b"), "<r><note>b</note><note>a</note></r>", { repeated: "first" }],
  ["the last of two counts", "<r><note>a</note><note>a</note></r>", (r) => (r.note = "b"), "<r><note>a</note><note>b</note></r>", { repeated: "last" }],
  ["skipped repeats go too", "<r><word>a</word><flag>1</flag></r>", (r) => (r.choice = undefined), "<r></r>", { repeated: "first" }],
  ["overridden repeats go too", "<r><note>a</note><note>b</note></r>", (r) => (r.note = undefined), "<r></r>", { repeated: "last" }],
  ["mixed content gets no white space", "<r>\n <p>a <b/> c</p>\n</r>", (r) => r.p!.content.push(item("k", "n"), "!"), '<r>\n <p>a <b/> c<b key="k"><name>n</name></b>!</p>\n</r>'],
  ["a bare name takes its siblings' prefix", "<q:r xmlns:q='urn:q'><q:n>1</q:n></q:r>", (r) => (r.main = item(undefined, "a")), "<q:r xmlns:q='urn:q'><q:main><q:name>a</q:name></q:main><q:n>1</q:n></q:r>"],
  ["or their lack of one", "<q:r xmlns:q='urn:q'><n>1</n></q:r>", (r) => (r.note = "a"), "<q:r xmlns:q='urn:q'><note>a</note><n>1</n></q:r>"],
];

describe("an edit", () => {
  it.each(cases)("%s", (_name, input, change, output, options) => {
    const document = editXML(Config, input, options);
    expect(document.toString()).toBe(input);
    change(document.value);
    expect(document.toString()).toBe(output);
    const read = fromXML(Config, output, { repeated: "last", ...options, unknown: "skip" });
    expect(structuredClone(read)).toEqual(structuredClone(document.value));
  });

  it("can be saved again, undone, and made by assigning the value", () => {
    const input = "<!--c--><r x='1'><count>01</count></r>";
    const document = editXML(Config, input);
    document.value.count = 2;
    expect(document.toString()).toBe(input.replace("01", "2"));
    document.value = Object.assign(new Config(), document.value, { count: 3 });
    expect(document.toString()).toBe(input.replace("01", "3"));
    document.value.count = 1;
    expect(document.toString()).toBe(input);
  });

  it("keeps the version, and tolerates what that version lacks", () => {
    class Saved {
      @Version({ revision: 2 }) version = 2;
      @Element() old = "";
      @Element() recent!: string;
    }
    const input = '<saved version="1.0"><old>a</old></saved>';
    expect(edited(Saved, input, (saved) => (saved.old = "b"))).toBe(input.replace(">a<", ">b<"));
    expect(failure(() => edited(Saved, input, (saved) => (saved.old = undefined!))).code).toBe("missing");
  });

  it("does not save what @Commit changed", () => {
    class Sorted {
      @Element() name = "";
      @ElementList({ entry: "s", inline: true }) list: string[] = [];
      @Commit() tidy() {
        this.name = this.name.toUpperCase();
        this.list.sort();
      }
    }
    const output = edited(Sorted, "<a><name>x</name><s>b</s><s>a</s></a>", ({ list }) => (list[0] = "A"));
    expect(output).toBe("<a><name>x</name><s>b</s><s>A</s></a>");
  });

  it("inserts the initial entries and the earlier steps that a change needs", () => {
    class Defaults {
      @ElementList({ entry: "s", required: false }) list = ["a"];
      @Path("b[1]") @Element({ required: false }) x?: string;
      @Path("b[2]") @Element({ required: false }) y?: string;
    }
    expect(edited(Defaults, "<a/>", ({ list }) => list.push("b"))).toBe("<a><list><s>a</s><s>b</s></list></a>");
    expect(edited(Defaults, "<a/>", (value) => (value.y = "1"))).toBe("<a><b/><b><y>1</y></b></a>");
  });

  it("updates an array's length only where it is stated", () => {
    class Row {
      @ElementArray({ entry: "s" }) row: string[] = [];
    }
    const push = ({ row }: Row) => row.push("a");
    expect(edited(Row, '<a><row length="0"/></a>', push)).toBe('<a><row length="1"><s>a</s></row></a>');
    expect(edited(Row, "<a><row/></a>", push)).toBe("<a><row><s>a</s></row></a>");
  });

  it("leaves a nil entry nil until it gets a value", () => {
    class Table {
      @Element() name = "";
      @ElementMap({ entry: "e", key: "k", value: "v", inline: true }) map = new Map<string, string | null>();
    }
    const input = `<a ${XSI}><name>x</name><e xsi:nil="true"><k>1</k></e></a>`;
    expect(edited(Table, input, (table) => (table.name = "y"))).toBe(input.replace(">x<", ">y<"));
    expect(edited(Table, input, ({ map }) => map.set("1", "2"))).toContain("<e><k>1</k><v>2</v></e>");
  });

  it("keeps the padding of a text only where it is not read", () => {
    class Padded {
      @Element({ type: xs.union([xs.int, xs.string]) }) v!: string;
      @Element({ type: xs.token }) token!: string;
    }
    const change = (fields: object) =>
      edited(Padded, "<a><v> 1 </v><token> t </token></a>", (value) => Object.assign(value, fields));
    expect(change({ v: "x", token: "u" })).toBe("<a><v>x</v><token> u </token></a>");
    expect(change({ v: "2" })).toBe("<a><v> 2 </v><token> t </token></a>");
  });

  it("respells one character of a text with many entities", () => {
    const numbers = Array.from({ length: 3000 }, (_, at) => at);
    const doctype = `<!DOCTYPE r [${numbers.map((at) => `<!ENTITY e${at} "${at} ">`).join("")}]>`;
    const input = `${doctype}<r><note>${numbers.map((at) => `&e${at};`).join("")}</note></r>`;
    expect(edited(Config, input, (r) => (r.note += "!"))).toBe(input.replace("</note>", "!$&"));
  });

  it("updates the element of a getter that is only written", () => {
    class Sum {
      @ElementList({ entry: "n", type: xs.int, inline: true }) numbers: number[] = [];
      @Element({ type: xs.int, writeOnly: true }) get total() {
        return this.numbers.reduce((sum, number) => sum + number, 0);
      }
    }
    const output = edited(Sum, "<sum><n>1</n><total u='m'>1</total></sum>", ({ numbers }) => numbers.push(2));
    expect(output).toBe("<sum><n>1</n><n>2</n><total u='m'>3</total></sum>");
  });

  it("rewrites a scalar whose type xsi:type names", () => {
    class Holder {
      @Element({ type: Object }) o: unknown;
      @Element({ required: false }) note?: string;
    }
    const input = `<a ${XSI} xmlns:xs="http://www.w3.org/2001/XMLSchema"><o xsi:type="xs:int">5</o></a>`;
    expect(edited(Holder, input, (holder) => (holder.note = "n"))).toBe(input.replace("</a>", "<note>n</note></a>"));
    for (const o of [6, "", "x"])
      expect(
        fromXML(
          Holder,
          edited(Holder, input, (holder) => (holder.o = o)),
        ).o,
      ).toBe(o);
  });

  describe("an xsi:type that the model does not need", () => {
    const { A: Holder } = classesFromSchema(
      "a.xsd",
      () => `<schema xmlns="http://www.w3.org/2001/XMLSchema">
        <element name="a"><complexType><sequence>
          <element name="n" type="decimal"/><element name="size" type="decimal" minOccurs="0"/>
        </sequence></complexType></element></schema>`,
    ) as any;
    const half = BigDecimal.valueOf("2.5");
    const NAMESPACES = `${XSI} xmlns:xs="http://www.w3.org/2001/XMLSchema"`;
    const doc = (content: string) => `<a ${NAMESPACES}>${content}</a>`;
    const input = doc('<n xsi:type="xs:int">02</n><size xsi:type="xs:int">3</size>');

    it("goes when its value changes, and only then", () => {
      expect(edited(Holder, input, (holder: any) => (holder.n = half))).toBe(
        doc('<n>2.5</n><size xsi:type="xs:int">3</size>'),
      );
      expect(edited(Holder, input, (holder: any) => (holder.size = half))).toBe(
        doc('<n xsi:type="xs:int">02</n><size>2.5</size>'),
      );
    });

    it("stays for the attributes that it may allow", () => {
      const money = doc('<n xsi:type="Money" unit="EUR">2</n>');
      expect(edited(Holder, money, (holder: any) => (holder.n = half))).toBe(money.replace(">2<", ">2.5<"));
    });
  });

  it("fills the element of a value that its format leaves out", () => {
    class Counter {
      count = 0;
      static readonly XML: XMLFormat<Counter> = XMLFormat.of(Counter, {
        write: ({ count }, xml) => void xml.add(count || undefined, "count", xs.int),
        read: (xml, counter) => void (counter.count = xml.get("count", xs.int) ?? 0),
      });
    }
    const input = toXML(Object.assign(new Counter(), { count: 7 })).replace("7", "0");
    expect(edited(Counter, input, (counter) => counter.count++)).toBe(input.replace("0", "1"));
  });

  it("uses the document's prefixes, in names and in qualified values", () => {
    const b = namespace("urn:b", "model");
    class Typed {
      @Element({ name: b("type"), type: xs.QName, required: false }) type?: QName;
    }
    const output = edited(Typed, '<a xmlns:own="urn:b"/>', (typed) => (typed.type = b("t")));
    expect(output).toBe('<a xmlns:own="urn:b"><own:type>own:t</own:type></a>');
  });

  it("serves hand-written formats and built-in containers", () => {
    class Bag {
      size = 0;
      map = new Map<string, string>();
      static readonly XML: XMLFormat<Bag> = XMLFormat.of(Bag, {
        write: (bag, xml) => void xml.setAttribute("size", bag.size).add(bag.map, "map", Map),
        read: (xml, bag) => void Object.assign(bag, { size: xml.getAttribute("size", 0), map: xml.get("map", Map) }),
      });
    }
    const entry = (key: string, value: string) =>
      `\n  <Key class="String" value="${key}"/>\n  <Value class="String" value="${value}"/>`;
    const bag = (...entries: string[]) => `<Bag size="01">\n <map>${entries.join("")}\n </map>\n <x/>\n</Bag>`;
    const [a, b] = [entry("a", "1"), entry("b", "1")];
    expect(edited(Bag, bag(a), ({ map }) => map.set("b", "1"))).toBe(bag(a, b));
    expect(edited(Bag, bag(a, b, entry("a", "2")), ({ map }) => map.delete("a"))).toBe(bag(b));
  });
});

describe("what cannot be saved", () => {
  it("is refused with its path", () => {
    const error = failure(() => edited(Config, "<r><item/><item/></r>", (r) => (r.items[1].name = "\0")));
    expect([error.code, error.path]).toEqual(["value", "/r/item[2]/name"]);
    expect(failure(() => edited(Config, "<r><note>a</note></r>", (r) => (r.note = "\uFFFE"))).code).toBe("value");
    const defaulted = '<!DOCTYPE r [<!ATTLIST r title CDATA "t">]><r/>';
    expect(failure(() => edited(Config, defaulted, (r) => (r.title = undefined))).message).toContain("DTD");
    expect(failure(() => editXML(Config, 1 as never)).code).toBe("value");
    expect(failure(() => editXML(Config, "<r><x/></r>", { unknown: "error" })).code).toBe("unexpected");
  });

  it("still comes back unedited", () => {
    const format = () => {
      throw new Error("read only");
    };
    @Root({ name: "a" })
    class Sealed {
      @Element({ type: xs.custom({ parse: String, format }) }) accessor b = "";
    }
    const document = editXML(Sealed, "<a><b>1</b></a>");
    expect(document.toString()).toBe("<a><b>1</b></a>");
    document.value.b = "2";
    expect(failure(() => document.toString()).message).toContain("read only");
  });

  it("includes what passes a limit", () => {
    const limits = { textLength: 3, attributes: 1 };
    expect(failure(() => edited(Config, "<r/>", (r) => (r.note = "long"), { limits })).code).toBe("limit");
    expect(failure(() => edited(Config, "<r x='1'/>", (r) => (r.size = 1), { limits })).code).toBe("limit");
  });

  it("includes what exceeds a limit in a long document", () => {
    const input = `<r x="1"><main><a><b/></a></main>${"<n>1</n>".repeat(20_000)}</r>`;
    expect(failure(() => edited(Config, input, (r) => (r.size = 1), { limits: { attributes: 1 } })).code).toBe("limit");
    const move = (r: Config) => (r.spare.push(r.main!), (r.main = undefined));
    expect(failure(() => edited(Config, input, move, { limits: { depth: 4 } })).code).toBe("limit");
  });

  it("includes nesting beyond the limit, but no depth below it", () => {
    const nest = (depth: number, text: string) => `${"<a>".repeat(depth)}${text}${"</a>".repeat(depth)}`;
    const change = (root: XMLNode) => {
      let node = root;
      while (node.children[0] instanceof XMLNode) node = node.children[0];
      node.text = "y";
    };
    expect(edited(XMLNode, nest(1000, "x"), change)).toBe(nest(1000, "y"));
    const deep = fromXML(XMLNode, nest(999, "x"));
    expect(edited(XMLNode, "<a/>", (root) => root.children.push(deep))).toBe(nest(1000, "x"));
    const tooDeep = failure(() =>
      edited(XMLNode, "<a><a/></a>", (root) => (root.children[0] as XMLNode).children.push(deep)),
    );
    expect(tooDeep.code).toBe("limit");
    const options = { limits: { depth: Infinity } };
    expect(editXML(XMLNode, nest(20_000, "x"), options).toString()).toBe(nest(20_000, "x"));
    expect(edited(XMLNode, nest(20_000, "x"), change, options)).toBe(nest(20_000, "y"));
  });
});
