import { describe, expect, it } from "vitest";
import { Alias, AnyAttribute, AnyElement, Attribute, Complete, Convert, Element, ElementArray } from "xml-bindery";
import { ElementList, ElementListUnion, ElementMap, Persist, QName, Replace, Root, Text } from "xml-bindery";
import { XMLBinding, XMLFormat, XMLNode, create, fromXML, toXML, xs, type XMLOptions } from "xml-bindery";
import { FastBitSet, FastComparator, FastList, FastMap, FastSet, FastTable } from "xml-bindery/collections";
import { JavaBinding } from "xml-bindery/java";
import { fromJSON, toJSON } from "xml-bindery/json";
import { BigDecimal, LargeInteger } from "xml-bindery/math";
import { make, model } from "../support/annotated.js";
import { failure } from "../support/failure.js";

/** The JSON of a value, which must survive as text and as a clone, and write the same document. */
function json(value: any, options: XMLOptions = {}, type: any = value.constructor): any {
  const data = toJSON(value, options);
  for (const copy of [JSON.parse(JSON.stringify(data)), structuredClone(data)]) {
    expect(copy).toEqual(data);
    expect(toXML(fromJSON(type, copy, options), options)).toBe(toXML(value, options));
  }
  return data;
}

const inField = (decorators: Function[], value: unknown, options?: XMLOptions) =>
  json(make(model({ field: decorators }), { field: value }), options).field;

enum Level {
  Low,
  High,
}
const yesNo = xs.custom({ parse: (text) => text === "yes", format: (value) => (value ? "yes" : "no") });
const url = xs.custom({ parse: (text) => new URL(text), format: (value) => value.href });

@Alias("shape")
class Shape {
  @Attribute({ required: false }) id?: string;
}
@Alias(new QName("urn:shapes", "Circle"))
class Circle extends Shape {
  @Attribute({ type: xs.double }) radius = 1;
}

@Alias("point")
class Point {
  x = 1;
  static XML = XMLFormat.of(Point, {
    write: (point, xml) => void xml.setAttribute("x", point.x),
    read: (xml, point) => void (point.x = xml.getAttribute("x", 0)),
  });
}

describe("as JSON", () => {
  it.each([
    [xs.string, " a\n", " a\n"],
    [xs.boolean, false, false],
    [xs.int, 7, 7],
    [xs.safeInteger, 2 ** 53 - 1, 2 ** 53 - 1],
    [xs.double, 0.1, 0.1],
    [xs.double, -0, "-0"],
    [xs.double, -Infinity, "-INF"],
    [xs.float, NaN, "NaN"],
    [xs.long, 2n ** 62n, "4611686018427387904"],
    [xs.decimal, BigDecimal.valueOf("10.50"), "10.50"],
    [LargeInteger, LargeInteger.valueOf(5), "5"],
    [xs.dateTime, new Date(0), "1970-01-01T00:00:00.000Z"],
    [xs.date, "2031-01-31", "2031-01-31"],
    [xs.hexBinary, Uint8Array.of(255), "FF"],
    [xs.base64Binary, Buffer.from("a"), "YQ=="],
    [xs.packed(Int16Array), Int16Array.of(1), "AQA=:Int16Array"],
    [xs.bitSet, new FastBitSet([3]), "gaps:3"],
    [xs.QName, new QName("urn:a", "b"), "{urn:a}b"],
    [xs.QName, new QName("urn:a", "b", "p"), "{urn:a}p:b"],
    [xs.union([xs.int, xs.QName]), "{urn:a}b", "{urn:a}b"],
    [xs.enum(Level), Level.High, 1],
    [xs.list(xs.long), [1n, 2n], ["1", "2"]],
    [xs.NMTOKENS, ["a", "b"], ["a", "b"]],
    [xs.orEmpty(xs.int), "", ""],
    [xs.orEmpty(xs.int), 3, 3],
    [xs.orEmpty(xs.decimal), BigDecimal.valueOf(3), "3"],
    [xs.restrict(xs.int, { pattern: "\\d{3}" }), 7, 7],
    [yesNo, true, true],
    [url, new URL("urn:a"), "urn:a"],
  ])("scalar %#, with the value $1, is $2", (type, value, expected) => {
    expect(inField([Element({ type })], value)).toStrictEqual(expected);
  });

  it("a subclass has $type, as a root too", () => {
    expect(inField([ElementList({ type: Shape })], [new Shape(), new Circle(), null])).toEqual([
      {},
      { $type: "Circle", radius: 1 },
      null,
    ]);
    expect(json(new Circle(), {}, Shape).$type).toBe("{urn:shapes}Circle");
    expect(json(new Shape())).toEqual({});
    expect(failure(() => inField([Element({ type: Shape })], new (class extends Shape {})())).code).toBe("class");
  });

  it("a union's member has the name of its element, unless it is a primitive", () => {
    const members = [
      { entry: "Circle", type: Shape },
      { entry: "n", type: xs.double },
      { entry: "price", type: xs.decimal },
    ];
    const items = ["text", new Shape(), new Circle(), 1, NaN, BigDecimal.valueOf(2)];
    expect(inField([Text(), ElementListUnion(members)], items)).toEqual([
      "text",
      { $type: "Circle" },
      { $type: "{urn:shapes}Circle", radius: 1 },
      1,
      { $type: "n", value: "NaN" },
      { $type: "price", value: "2" },
    ]);
  });

  it("a map is pairs, which keep their order", () => {
    const entries = [
      ["2", "a"],
      ["1", null],
      ["__proto__", "c"],
    ] as const;
    expect(inField([ElementMap()], new Map(entries))).toEqual(entries);
    expect(inField([ElementMap({ collection: FastMap, keyType: Shape })], new FastMap([[new Shape(), "a"]]))).toEqual([
      [{}, "a"],
    ]);
  });

  it.each([Set, FastTable, FastList, FastSet, FastBitSet, Int32Array])("a %o is an array", (collection: any) => {
    expect(inField([ElementArray({ collection, type: xs.int })], new collection([1, 2]))).toEqual([1, 2]);
  });

  it("nil is null, and what is absent has no key", () => {
    const Type = model({
      nil: [Element({ nillable: true })],
      absent: [Element({ required: false })],
      marked: [Attribute({ empty: "-" })],
    });
    expect(json(make(Type, { nil: null }))).toStrictEqual({ nil: null, marked: null });
    expect(failure(() => toJSON(make(Type, { nil: null, absent: null }))).code).toBe("value");
  });

  it("wildcards keep their names and prefixes", () => {
    @Root({ name: "open" })
    class Open {
      @AnyAttribute() others = new Map<string, string>();
      @AnyElement() any: XMLNode[] = [];
    }
    const value = fromXML(Open, '<open xmlns:p="urn:p" p:a="1"><p:b __proto__="p:c">x</p:b></open>');
    expect(JSON.stringify({ ...json(value), $markup: undefined })).toBe(
      '{"others":[["{urn:p}a","1"],["xmlns:p","urn:p"]],' +
        '"any":[{"name":"{urn:p}b","prefix":"p","attributes":{"__proto__":"p:c","xmlns:p":"urn:p"},"children":["x"]}]}',
    );
    const typed = inField([AnyElement({ types: [Point] })], [new XMLNode("a"), new Point()]);
    expect(typed.map(({ $type }) => $type)).toEqual(["XMLNode", "point"]);
  });

  it("a value of no declared class names its own", () => {
    const binding = new XMLBinding([Circle, Point]);
    const direct = new FastSet(["a"]).setValueComparator(FastComparator.DIRECT);
    const items = ["a", 1, null, [true], 5n, new Map([[NaN, new Circle()]]), Float32Array.of(1), new Point(), direct];
    expect(inField([ElementList({ type: Object })], items, { binding })).toEqual([
      ...items.slice(0, 4),
      { $type: "BigInt", value: "5" },
      {
        $type: "Map",
        value: [
          [
            { $type: "Number", value: "NaN" },
            { $type: "Circle", radius: 1 },
          ],
        ],
      },
      { $type: "Float32Array", value: [1] },
      { $xml: '<value class="point" x="1"/>' },
      { $xml: expect.stringContaining('valueComparator="Direct"') },
    ]);
    inField([ElementList({ type: Object })], [1, 1.5, 2n, [new Date(0)], new Set(["a"])], {
      binding: new JavaBinding(),
    });
  });

  it("what a hand-written format writes is XML text", () => {
    expect(json(new Point())).toEqual({ $xml: '<value x="1"/>' });
    expect(inField([Element(), Convert(Point.XML)], new Point())).toEqual({ $xml: '<value x="1"/>' });
  });
});

describe("toJSON", () => {
  it("repeats a shared object, and refuses a cycle", () => {
    const Link = model({ next: [ElementList({ type: () => Link })] });
    const leaf = make(Link, { next: [] });
    expect(json(make(Link, { next: [leaf, leaf] }))).toEqual({ next: [{ next: [] }, { next: [] }] });
    leaf.next.push(leaf);
    expect(failure(() => toJSON(leaf, { references: true }))).toMatchObject({ code: "reference", path: "/next/0" });
  });

  it("refuses what toXML does, with a pointer", () => {
    const Type = model({ a: [Element()], b: [ElementList({ type: Circle, required: false })] });
    expect(failure(() => toJSON(make(Type, {})))).toMatchObject({ code: "missing", path: "/a" });
    expect(failure(() => toJSON(make(Type, { a: "\0" })))).toMatchObject({ code: "value", path: "/a" });
    expect(failure(() => toJSON(make(Type, { a: "", b: [{ radius: "1" }] }))).path).toBe("/b/0/radius");
    expect(failure(() => toJSON(make(Type, { a: "", b: [new Shape()] }))).code).toBe("class");
    expect(failure(() => toJSON({ a: "" })).code).toBe("class");
    expect(toJSON({ a: "" }, { type: Type })).toEqual({ a: "" });
  });

  it("runs the callbacks of writing, and the last of them after a failure too", () => {
    const calls: string[] = [];
    class Noted {
      @Element({ type: xs.int }) size = 1;
      @Replace() replace() {
        return create(Noted, { size: this.size * 2 });
      }
      @Persist() persist() {
        calls.push("persist");
      }
      @Complete() complete() {
        calls.push("complete");
      }
    }
    expect(toJSON(new Noted())).toEqual({ size: 2 });
    failure(() => toJSON(create(Noted, { size: 0.1 })));
    expect(calls).toEqual(["persist", "complete", "persist", "complete"]);
  });
});

describe("data that is nested deeper than the call stack is used for", () => {
  const calls: string[] = [];
  class Link {
    @Attribute({ type: xs.int }) before = 0;
    @ElementList({ entry: "link", type: () => Link, inline: true }) links: Link[] = [];
    @ElementMap({ keyType: xs.string, valueType: () => Link, required: false }) named?: Map<string, Link>;
    @Element({ type: xs.int }) after = 0;
    @Persist() open() {
      calls.push(`open ${this.before}`);
    }
    @Complete() close() {
      calls.push(`close ${this.before}`);
    }
  }

  function chainOf(length: number): Link[] {
    const chain = Array.from({ length }, (_, at) => create(Link, { before: at, after: -at - 1 }));
    chain.slice(1).forEach((link, at) => {
      if (at % 7 === 6) chain[at].named = new Map([["next", link]]);
      else chain[at].links = [link, create(Link, { before: -1 })];
    });
    return chain;
  }

  it("keeps what comes after each nested part", () => {
    const [root] = chainOf(80);
    expect(fromJSON(Link, JSON.parse(JSON.stringify(toJSON(root))))).toStrictEqual(root);
  });

  it("completes each open object once after an error, the innermost first", () => {
    const chain = chainOf(80);
    chain[79].links = [chain[70]];
    calls.length = 0;
    expect(() => toJSON(chain[0])).toThrow(/contains itself/);
    const numbers = [...chain.keys()];
    expect(calls).toEqual([...numbers.map((at) => `open ${at}`), ...numbers.toReversed().map((at) => `close ${at}`)]);
  });
});

it("sees a change to the list of root classes", () => {
  class Circle {
    @Attribute({ type: xs.int }) radius = 0;
  }
  class Square {
    @Attribute({ type: xs.int }) side = 0;
  }
  class Tile {
    @Attribute({ type: xs.int }) side = 0;
  }
  const classes: (typeof Circle | typeof Square)[] = [Circle, Square];
  expect(fromJSON(classes, { side: 1 })).toBeInstanceOf(Square);
  classes[1] = Tile;
  expect(fromJSON(classes, { side: 1 })).toBeInstanceOf(Tile);
});
