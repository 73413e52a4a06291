import { describe, expect, it } from "vitest";
import {
  AnyElement,
  Attribute,
  Construct,
  Element,
  ElementList,
  ElementMap,
  OneOf,
  Path,
  Root,
  Text,
} from "xml-bindery";
import { Validate, XMLNode, fromXML, namespace, readEach, toXML, xs } from "xml-bindery";
import { recoverEach, recoverXML, type RecoverOptions } from "xml-bindery/recover";
import { classesFromSchema } from "xml-bindery/xsd";
import { failure } from "../support/failure.js";

const dc = namespace("urn:dc", "dc");
const optional = { required: false };

class Price {
  @Attribute({ type: xs.enum(["EUR", "USD"]) }) currency = "EUR";
  @Text({ type: xs.int }) amount = -1;
}

@Root({ name: "item" })
@OneOf(["email", "phone"], optional)
class Item {
  @Attribute({ type: xs.restrict(xs.int, { minInclusive: 1 }) }) count = 7;
  @Element() title = "untitled";
  @Element({ type: xs.int, ...optional }) rank = 5;
  @Element({ type: Price, ...optional }) price?: Price;
  @Element({ name: dc("creator"), ...optional }) creator?: string;
  @Element(optional) email?: string;
  @Element(optional) phone?: string;
  @ElementList({ type: xs.int, entry: "n", inline: true, maxOccurs: 2 }) numbers: number[] = [];
  @ElementMap({ entry: "tag", key: "k", attribute: true, valueType: xs.int, inline: true, ...optional }) tags = new Map<
    string,
    number
  >();

  @Validate() check() {
    if (this.title === "spam") throw new Error("It is spam.");
  }
}

@Root({ name: "feed" })
class Feed {
  @Path("channel") @ElementList({ type: Item, inline: true }) items: Item[] = [];
}

const item = (content: string, attributes = 'count="1"') => `<item ${attributes}>${content}</item>`;
const feed = (...items: string[]) => `<feed><channel>${items.join("")}</channel></feed>`;
const TITLE = "<title>t</title>";
const clean = { ...(fromXML(Item, item(TITLE)) as object) };
const summary = (issues: { code: string; path: string }[]) => issues.map(({ code, path }) => `${code} ${path}`);

describe("a fault in an item", () => {
  it.each([
    ["a facet", item(TITLE, 'count="0"'), { count: 0 }, "value /item/@count"],
    [
      "an enumeration",
      item(`${TITLE}<price currency="CHF">3</price>`),
      { price: { currency: "CHF", amount: 3 } },
      "value /item/price/@currency",
    ],
    ["an attribute's type", item(TITLE, 'count="many"'), { count: undefined }, "value /item/@count"],
    ["an element's type", item(`${TITLE}<rank>high</rank>`), { rank: undefined }, "value /item/rank"],
    [
      "a text's type",
      item(`${TITLE}<price currency="USD">?</price>`),
      { price: { currency: "USD" } },
      "value /item/price",
    ],
    ["an entry's type", item(`${TITLE}<n>x</n><n>2</n>`), { numbers: [2] }, "value /item/n"],
    ["a missing attribute", item(TITLE, ""), { count: undefined }, "missing /item/@count"],
    ["a missing element", item(""), { title: undefined }, "missing /item/title"],
    [
      "a nil element",
      item('<title xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:nil="true"/>'),
      { title: undefined },
      "missing /item/title",
    ],
    ["a misspelt element", item("<titel>t</titel>"), { title: undefined }, "unexpected /item/titel"],
    ["an unknown attribute", item(TITLE, 'count="1" id="0"'), {}, "unexpected /item/@id"],
    ["a repeat", item(`${TITLE}<title>u</title>`), {}, "unexpected /item/title[2]"],
    [
      "a repeated key",
      item(`${TITLE}<tag k="a">1</tag><tag k="a">2</tag>`),
      { tags: new Map([["a", 1]]) },
      "unexpected /item/tag[2]",
    ],
    [
      "a map's value",
      item(`${TITLE}<tag k="a">?</tag><tag k="b">2</tag>`),
      { tags: new Map([["b", 2]]) },
      "value /item/tag",
    ],
    ["stray text", item(`oops${TITLE}`), {}, "unexpected /item"],
    ["a count", item(`${TITLE}<n>1</n><n>2</n><n>3</n><n>4</n>`), { numbers: [1, 2] }, "unexpected /item/n[3]"],
    ["a choice", item(`${TITLE}<phone>1</phone><email>e</email>`), { phone: "1" }, "unexpected /item/email"],
    ["a class", item(TITLE, 'count="1" class="Nothing"'), {}, "class /item"],
    [
      "a prefix of the model",
      item(`${TITLE}<dc:creator>me</dc:creator>`),
      { creator: "me" },
      "syntax /item/dc:creator",
    ],
    ["another prefix", item(`${TITLE}<x:rank><x:a/></x:rank>`), {}, "syntax /item/x:rank"],
  ])("is repaired: %s", (_, text, changes, issue) => {
    const { value, issues } = recoverXML(Item, text);
    expect(summary(issues)).toEqual([issue]);
    expect({ ...value }).toEqual({ ...clean, ...changes });
    expect(value).toBeInstanceOf(Item);
    expect(() => fromXML(Item, text)).toThrow();
  });

  it("has the field that it is about", () => {
    const { issues } = recoverXML(Feed, feed(item("<title>spam</title>"), item("<title>&nbsp;</title>", 'count="0"')));
    expect(issues.map(({ field }) => field!.join("."))).toEqual(["items.0", "items.1.count", "items.1.title"]);
  });
});

describe("code that refuses an object", () => {
  it("leaves no object there", () => {
    const { value, issues } = recoverXML(Feed, feed(item("<title>spam</title>"), item(TITLE)));
    expect(value!.items!.map(({ title }) => title)).toEqual(["t"]);
    expect(summary(issues)).toEqual(["callback /feed/channel/item"]);
    expect(recoverXML(Item, item("<title>spam</title>")).value).toBeUndefined();
  });

  it("may be a constructor, and its field is not missed as well", () => {
    @Construct("side")
    class Square {
      @Attribute({ type: xs.int }) side: number;
      constructor(side: number) {
        if (!(side > 0)) throw new RangeError("No side.");
        this.side = side;
      }
    }
    class Drawing {
      @Element({ type: Square }) square = new Square(1);
    }
    const { value, issues } = recoverXML(Drawing, '<drawing><square side="0"/></drawing>');
    expect([value!.square, summary(issues)]).toEqual([undefined, ["callback /drawing/square"]]);
  });
});

describe("a document that is cut", () => {
  const text = feed(item(TITLE), item("<title>u</title><n>1</n><n>23</n><rank>45</rank>"));

  it("has no value that was not whole, and no initial one in its place", () => {
    const { value, issues } = recoverXML(Feed, text.slice(0, text.indexOf("3")));
    expect(value!.items).toEqual([clean, { ...clean, title: "u", rank: undefined, numbers: [1] }]);
    expect(summary(issues)).toEqual(["syntax /feed/channel/item[2]/n[2]"]);
  });

  it("has one issue wherever it ends", () => {
    for (let end = 0; end < text.length; end++)
      expect(recoverXML(Feed, text.slice(0, end)).issues).toMatchObject([{ code: "syntax" }]);
  });

  it("blames a lost end tag, and not the elements after it", () => {
    const { value, issues } = recoverXML(Feed, feed(item("<what/><rank>1</rank><title>t<email>e</email>")));
    expect(summary(issues)).toEqual(["unexpected /feed/channel/item/what", "syntax /feed/channel/item/title"]);
    expect(value!.items).toEqual([{ ...clean, rank: 1, title: undefined }]);
  });
});

it("a reference to nothing leaves the rest of its list", () => {
  class Part {
    @Attribute() name = "";
  }
  class Kit {
    @ElementList({ type: Part, inline: true }) parts: Part[] = [];
  }
  const text = '<kit><part reference="9"/><part reference="1"/><part id="1" name="a"/></kit>';
  const { value, issues } = recoverXML(Kit, text, { references: true });
  expect([value!.parts, summary(issues)]).toEqual([[{ name: "a" }, { name: "a" }], ["reference /kit/part/@reference"]]);
});

it("content with an undeclared prefix can be kept, and written again", () => {
  class Box {
    @AnyElement() others: XMLNode[] = [];
  }
  const { value, issues } = recoverXML(Box, '<box><m:a m:b="1"/></box>');
  expect(issues).toHaveLength(1);
  expect(toXML(value)).toBe('<box><m:a m:b="1" xmlns:m="urn:undeclared-prefix:m"/></box>');
});

it("repairs a text in a later record, which is read a quicker way, as in the first", () => {
  class Row {
    @ElementList({ type: xs.restrict(xs.int, { minInclusive: 1 }), entry: "n", inline: true }) numbers: number[] = [];
    @Element({ type: xs.int, ...optional }) rank = 5;
  }
  class Table {
    @ElementList({ type: Row, entry: "row", inline: true }) rows: Row[] = [];
  }
  const row = "<row><n>x</n><n>0</n><n>?</n><n>2</n><rank>x</rank></row>\n";
  const { value, issues } = recoverXML(Table, `<table>\n${row.repeat(3)}</table>`);
  expect(value!.rows).toEqual([0, 1, 2].map(() => ({ numbers: [0, 2] })));
  expect(issues.map(({ line, column, field }) => `${line}:${column} ${field!.join(".")}`)).toEqual(
    [0, 1, 2].flatMap((at) =>
      ["6 #numbers.0", "14 #numbers.1", "22 #numbers.2", "38 #rank"].map(
        (rest) => `${at + 2}:${rest.replace("#", `rows.${at}.`)}`,
      ),
    ),
  );
});

it("keeps the first of three fields of a @OneOf", () => {
  @OneOf(["a", "b", "c"])
  class Three {
    @Element(optional) a?: string;
    @Element(optional) b?: string;
    @Element(optional) c?: string;
  }
  const { value, issues } = recoverXML(Three, "<r><b>1</b><c>2</c><a>3</a></r>");
  expect([{ ...(value as object) }, summary(issues)]).toEqual([{ b: "1" }, ["unexpected /r/c", "unexpected /r/a"]]);
});

describe("a generated class", () => {
  const { roots } = classesFromSchema(
    "r.xsd",
    () => `<schema xmlns="http://www.w3.org/2001/XMLSchema">
    <element name="r"><complexType><sequence>
      <choice><element name="a" type="int"/><element name="b" type="int"/></choice>
      <element name="c" type="int" maxOccurs="2"/>
    </sequence></complexType></element></schema>`,
  );

  it.each([
    ["<a>1</a><b>2</b><c>3</c>", { a: 1, c: [3] }, "unexpected"],
    ["<a>x</a><c>3</c>", { c: [3] }, "value"],
    ["<c>3</c>", { c: [3] }, "missing"],
    ["<b>1</b><c>1</c><c>2</c><c>3</c>", { b: 1, c: [1, 2] }, "unexpected"],
    ["<b>1</b><c>x</c>", { b: 1, c: [] }, "value"],
  ])("has what fits of %s", (content, fields, code) => {
    const { value, issues } = recoverXML(roots, `<r>${content}</r>`);
    expect([{ ...(value as object) }, issues.map((issue) => issue.code)]).toEqual([fields, [code]]);
  });

  describe("with several faults of its content model", () => {
    const int = (name: string, counts = "") => `<element name="${name}" type="int" ${counts}/>`;
    const wide = classesFromSchema(
      "r.xsd",
      () => `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"><complexType><sequence>
        <choice>${int("a")}${int("b")}${int("c")}</choice>
        ${int("m", 'maxOccurs="2"')}${int("n", 'minOccurs="0" maxOccurs="2"')}
        <any namespace="urn:x" minOccurs="0" maxOccurs="unbounded"/>
      </sequence></complexType></element></schema>`,
    ).roots;
    const element = (word: string) => word.replace(/^(.*?)(\d|\?)$/, "<$1>$2</$1>");
    const document = (words: string, gap = "") =>
      `<r xmlns:x="urn:x">${["", ...words.split(" ").map(element)].join(gap)}</r>`;

    it.each([
      ["b1 a2 c3 m4", "b1 m4", ["3 unexpected /r/a", "4 unexpected /r/c"]],
      ["a1 m2 m3 m4 m5 n6 n7 n8", "a1 m2 m3 n6 n7", ["5 unexpected /r/m[3]", "9 unexpected /r/n[3]"]],
      ["a1 m2 x:p3 s4 x:q5 t6", "a1 m2 x:p3 x:q5", ["5 unexpected /r/s", "7 unexpected /r/t"]],
      ["n1 n2 n3", "n1 n2", ["1 missing /r", "1 missing /r/m", "4 unexpected /r/n[3]"]],
      ["n1 m2 n3 a4 n5", "a4 m2 n1 n3", ["6 unexpected /r/n[3]"]],
      ["a1 n?", "a1", ["1 missing /r/m", "3 value /r/n"]],
    ])("tells each at its own line, in %s", (words, kept, expected) => {
      const { value, issues } = recoverXML(wide, document(words, "\n"));
      expect(issues.map(({ line, code, path }) => `${line} ${code} ${path}`)).toEqual(expected);
      expect(toXML(value, { rules: false })).toBe(document(kept));
    });
  });

  it("keeps a child that is only out of order, under rules", () => {
    const { value, issues } = recoverXML(roots, "<r><c>3</c><a>1</a></r>", { rules: true });
    expect([{ ...(value as object) }, issues.length]).toEqual([{ a: 1, c: [3] }, 1]);
  });
});

describe("maxIssues", () => {
  const faulty = feed(...Array.from({ length: 300 }, () => item("<title>&</title>", 'count="0"')));

  it("bounds the list, and does not stop the reading", () => {
    const { value, issues, hasMoreIssues } = recoverXML(Feed, faulty);
    expect([value!.items!.length, issues.length, hasMoreIssues]).toEqual([300, 100, true]);
    expect(value!.items![299]).toMatchObject({ count: 0, title: "&" });
    expect(recoverXML(Feed, faulty, { maxIssues: 600 })).not.toHaveProperty("hasMoreIssues");
  });

  it("leaves room for the fault that ends the input", () => {
    const { issues } = recoverXML(Feed, faulty.slice(0, -1), { maxIssues: 3 });
    expect([issues.length, issues[2].message]).toEqual([3, expect.stringContaining("The input ends")]);
  });
});

it("a wrong root gives nothing, and a wrong argument throws", () => {
  expect(recoverXML(Feed, "<error>Token expired</error>")).toMatchObject({
    value: undefined,
    issues: [{ code: "unexpected" }],
  });
  expect(failure(() => recoverXML(Feed, feed(), { maxIssues: 0 })).code).toBe("value");
  expect(failure(() => recoverXML(Feed, 5 as never)).code).toBe("value");
  expect(() => recoverXML(class Plain {}, "<plain/>")).toThrow("Plain");
});

describe("recoverEach", () => {
  async function titlesAndIssues(text: string, options?: RecoverOptions) {
    const results = [];
    for await (const { value, issues } of recoverEach(Item, text, options))
      results.push([value?.title, ...issues.map(({ code }) => code)]);
    return results;
  }

  it("gives each record its own issues", async () => {
    const text = feed(
      item("<title>&nbsp;</title>"),
      item("<title>spam</title>"),
      item(TITLE),
      item(TITLE, 'count="0"'),
    );
    expect(await titlesAndIssues(text, { maxIssues: 1 })).toEqual([
      ["\u00A0", "syntax"],
      [undefined, "callback"],
      ["t"],
      ["t", "value"],
    ]);
  });

  it("tells of the repairs between records", async () => {
    expect(await titlesAndIssues(feed("&", item(TITLE), "&"))).toEqual([
      ["t", "syntax"],
      [undefined, "syntax"],
    ]);
  });

  it("ends with the fault that ends the input", async () => {
    const text = feed(item(TITLE), item("<title>u</title><rank>1</rank>"));
    expect(await titlesAndIssues(text.slice(0, text.indexOf("<rank")))).toEqual([["t"], ["u", "syntax"]]);
    expect(await titlesAndIssues(text.slice(0, -1))).toEqual([["t"], ["u"], [undefined, "syntax"]]);
    expect(await titlesAndIssues("<error>Token expired</error>")).toEqual([[undefined, "unexpected"]]);
  });
});

it("fromXML and readEach point to it, unless it would keep nothing", async () => {
  const hintFor = (text: string, options = {}) => failure(() => fromXML(Item, text, options)).toJSON().hint ?? "";
  for (const text of [item(""), item("<title>&nbsp;</title>"), `${item(TITLE)}.`, "<item>"])
    expect(hintFor(text)).toContain("recoverXML");
  for (const hint of [hintFor("<other/>"), hintFor("{}"), hintFor(item(TITLE), { limits: { depth: 1 } })])
    expect(hint).not.toContain("recover");
  await expect(readEach(Item, item("")).next()).rejects.toThrow("recoverEach");
});
