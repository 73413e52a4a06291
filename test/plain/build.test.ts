import { describe, expect, it } from "vitest";
import { Alias, AnyAttribute, AnyElement, Attribute, Construct, Element, ElementArray, ElementList } from "xml-bindery";
import { ElementListUnion, ElementMap, Path, Root, Text, Version, XMLFormat, XMLNode } from "xml-bindery";
import { build, create, toXML, xs } from "xml-bindery";
import { FastComparator, FastMap, FastSet } from "xml-bindery/collections";
import { BigDecimal } from "xml-bindery/math";
import { model } from "../support/annotated.js";
import { failure } from "../support/failure.js";

class Amount {
  @Attribute({ required: false }) currency?: string;
  @Text({ type: xs.decimal }) value!: BigDecimal;
}

class Line {
  @Attribute({ type: xs.int }) quantity = 1;
  @Element({ type: Amount }) price!: Amount;
  @ElementList({ type: () => Line, entry: "part", inline: true }) parts!: Line[];
}

@Alias("gift")
class Gift extends Line {
  @Attribute() from!: string;
}

@Root({ name: "order" })
class Order {
  @Path("head") @Element({ required: false }) note?: string;
  @ElementList({ type: Line, entry: "line" }) lines!: Line[];
}

describe("build", () => {
  it("makes instances all the way down, from bare values and text for decimals", () => {
    const order = build(Order, {
      note: "n",
      lines: [{ price: "10.50", parts: [{ price: { value: "1", currency: "EUR" } }] }],
    });
    expect(order.lines[0].parts[0].price).toStrictEqual(
      create(Amount, { currency: "EUR", value: BigDecimal.valueOf(1) }),
    );
    expect(toXML(order)).toBe(
      '<order><head><note>n</note></head><lines><line quantity="1"><price>10.50</price>' +
        '<part quantity="1"><price currency="EUR">1</price></part></line></lines></order>',
    );
  });

  it("takes an instance for itself, and leaves its data unchanged", () => {
    const gift = build(Gift, { from: "me", price: BigDecimal.valueOf(2) });
    const data = Object.freeze({ lines: Object.freeze([gift]) });
    const order = build(Order, data);
    expect(order.lines[0]).toBe(gift);
    expect(order.lines).not.toBe(data.lines);
    expect(build(Order, order)).toBe(order);
  });

  it("makes the subclass that $type names", () => {
    const data: any = { lines: [{ $type: "gift", from: "me", price: "1" }] };
    expect(build(Order, data).lines[0]).toBeInstanceOf(Gift);
    expect(failure(() => build(Order, { lines: [{ $type: "order" }] } as any)).code).toBe("class");
  });

  it("fills in empty lists, the version, and required fields that can have only one value", () => {
    const Fixed = model({
      revision: [Version({ revision: 3 })],
      kind: [Attribute({ type: xs.enum(["only"]) })],
      rate: [Element({ type: xs.orEmpty(xs.restrict(xs.decimal, { enumeration: ["1.50"] })) })],
      optional: [Attribute({ type: xs.enum(["only"]), required: false })],
      wrapped: [ElementList({ required: false })],
      numbers: [ElementArray({ collection: Int8Array })],
    });
    const made = build<any>(Fixed, {});
    expect(toXML(made)).toBe('<a revision="3" kind="only"><rate>1.50</rate><numbers length="0"/></a>');
    expect(made.revision).toBe(3);
  });

  it.each([
    [{ lines: [{ price: "1", qantity: 2 }] }, "unexpected", "/lines/0/qantity", 'Did you mean "quantity"?'],
    [JSON.parse('{ "__proto__": { "note": "x" } }'), "unexpected", "/__proto__", "Unknown key"],
    [{ constructor: 1 }, "unexpected", "/constructor", "Unknown key"],
    [{ lines: [{ price: "1,5" }] }, "value", "/lines/0/price/value", "decimal"],
    [{ lines: [{ price: 0.1 + 0.2 }] }, "value", "/lines/0/price/value", "lost no digits"],
    [{ lines: "none" }, "value", "/lines", "an array"],
    [{ lines: [5] }, "class", "/lines/0", "Line is declared"],
    [{ lines: [new Amount()] }, "class", "/lines/0", "Line is declared"],
  ])("refuses %j", (data, code, path, words) => {
    expect(failure(() => build(Order, data))).toMatchObject({ code, path, message: expect.stringContaining(words) });
  });

  it("makes every kind of collection, and keeps one that is ready", () => {
    class Store {
      @ElementMap({ valueType: Amount }) prices!: Map<string, Amount>;
      @ElementMap({ keyType: xs.decimal, collection: FastMap }) names!: FastMap<BigDecimal, string>;
      @ElementList({ collection: FastSet }) tags = new FastSet<string>().setValueComparator(FastComparator.LEXICAL);
      @ElementArray({ collection: Float64Array }) weights!: Float64Array;
      @Attribute({ type: xs.list(xs.decimal) }) rates!: BigDecimal[];
      @AnyAttribute() others!: Map<string, string>;
      @AnyElement() any!: XMLNode[];
    }
    const tags = new FastSet<string>().setValueComparator(FastComparator.LEXICAL);
    const any = [new XMLNode("x")];
    const data = {
      prices: { a: "1" },
      names: [["2.0", "b"]],
      tags,
      weights: [0.5],
      rates: ["3"],
      others: { c: "d" },
      any,
    };
    const store = build(Store, data as any);
    expect(store.prices.get("a")).toBeInstanceOf(Amount);
    expect(store.names.get(BigDecimal.valueOf("2.0"))).toBe("b");
    expect(store.tags).toBe(tags);
    expect([store.weights, store.others, store.any]).toEqual([Float64Array.of(0.5), new Map([["c", "d"]]), any]);
    expect(toXML(store)).toContain('rates="3"');
  });

  it("goes through @Construct, sets fields that are not mapped, and passes over a computed one", () => {
    @Construct("id", "tags")
    class Frozen {
      @Attribute() readonly id: string;
      @ElementList({ inline: true }) readonly tags: string[];
      @Attribute({ writeOnly: true }) get label(): string {
        return `#${this.id}`;
      }
      cache?: number;
      constructor(id: string, tags: string[]) {
        this.id = id.trim();
        this.tags = tags;
      }
    }
    expect(build(Frozen, { id: " 1 ", label: "ignored", cache: 2 })).toEqual({ id: "1", tags: [], cache: 2 });
    expect(failure(() => build(Frozen, {}))).toMatchObject({ code: "missing", path: "/id" });
    expect(failure(() => build(Frozen, { idd: "1" } as any)).code).toBe("unexpected");
  });

  it("wants an instance of a class with a hand-written format", () => {
    class Point {
      static XML = XMLFormat.of(Point, { write() {} });
    }
    const Holder = model({ at: [Element({ type: Point })] });
    expect(build<any>(Holder, { at: new Point() }).at).toBeInstanceOf(Point);
    expect(failure(() => build<any>(Holder, { at: {} }))).toMatchObject({ code: "class", path: "/at" });
  });

  it("takes any depth, and refuses a cycle", () => {
    const innermost: any = { price: "1" };
    let data = innermost;
    for (let depth = 0; depth < 20_000; depth++) data = { price: "1", parts: [data] };
    expect(build(Line, data)).toBeInstanceOf(Line);
    innermost.parts = [innermost];
    expect(failure(() => build(Line, innermost)).code).toBe("reference");
  });
});

describe("in a union, build", () => {
  class Dot {
    @Attribute({ type: xs.enum(["dot"]) }) kind!: "dot";
    @Attribute({ type: xs.int }) size!: number;
  }
  class Dash {
    @Attribute({ type: xs.enum(["dash"]) }) kind!: "dash";
    @Attribute({ type: xs.int }) size!: number;
    @Attribute({ required: false }) style?: string;
  }
  class Drawing {
    @ElementListUnion([
      { entry: "dot", type: Dot },
      { entry: "dash", type: Dash },
      { entry: "cost", type: Amount },
      { entry: "count", type: xs.int },
    ])
    items!: (Dot | Dash | Amount | number)[];
  }
  const classOf = (item: any) => build(Drawing, { items: [item] }).items[0].constructor;

  it("chooses by the keys, by an enumeration, by $type, or by the type of a bare value", () => {
    const items = [{ size: 1, style: "" }, { kind: "dot", size: 1 }, { $type: "dash", size: 1 }, "1.5", 2, new Dot()];
    expect(items.map(classOf)).toEqual([Dash, Dot, Dash, Amount, Number, Dot]);
  });

  it("never guesses", () => {
    expect(failure(() => classOf({ size: 1 })).message).toContain("fits several members of Drawing.items. Give an");
    expect(failure(() => classOf(true)).code).toBe("class");
    expect(failure(() => classOf({ size: 1, stile: "" }))).toMatchObject({
      code: "unexpected",
      path: "/items/0/stile",
    });
  });
});
