import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  Alias,
  AnyAttribute,
  AnyElement,
  Attribute,
  Commit,
  Construct,
  Element,
  ElementArray,
  ElementList,
  ElementMap,
  Namespace,
  Path,
  QName,
  Root,
  Text,
  Transient,
  Validate,
  XMLBinding,
  XMLFormat,
  XMLNode,
  create,
  fromXML,
  listOf,
  toXML,
  xs,
} from "xml-bindery";
import { FastBitSet, FastComparator, FastMap, FastSet, FastTable } from "xml-bindery/collections";
import { JavaBinding } from "xml-bindery/java";
import { BigDecimal, LargeInteger } from "xml-bindery/math";
import { Checkpoint, load, saveSnapshot } from "xml-bindery/node";
import { Note, rejection, scratch } from "./files.js";
import { expectExact, linesOf } from "./graphs.js";

/** The code and the message of a save that leaves no file. */
async function refusal(value: unknown, options = {}): Promise<string> {
  const folder = scratch();
  const { code, message } = await rejection(saveSnapshot(join(folder, "state.xml"), value, options));
  expect(fs.readdirSync(folder)).toEqual([]);
  return `${code}: ${message}`;
}

const withFields = <T extends object>(object: T, fields: object): T => Object.assign(object, fields);

describe("a field with no decorator", () => {
  @Root({ name: "search" })
  class Search {
    @Attribute({ type: xs.int }) step = 0;
    found = 0;
  }

  test("is refused by name, whatever it holds, and when a checkpoint opens", async () => {
    const message = "Search.found has no decorator, so a snapshot would lose it. Map it, or mark it @Transient().";
    expect(await refusal(new Search())).toContain(message);
    const folder = scratch();
    const opening = Checkpoint.open(join(folder, "run.xml"), Search, { create: () => new Search() });
    expect([(await rejection(opening)).message, fs.readdirSync(folder)]).toEqual([
      expect.stringContaining(message),
      [],
    ]);
  });

  test("is refused if it is added later, or has a symbol for its key", async () => {
    expect(await refusal([withFields(new Note(), { late: 1 })], { binding: new XMLBinding([Note]) })).toContain(
      "Note.late",
    );
    expect(await refusal(withFields(new Note(), { [Symbol("late")]: 1 }))).toContain("Symbol(late)");
  });

  test("may be transient, an accessor's store, or a function that each instance gets", async () => {
    class Tally {
      @Transient() cache = 0;
      _total = 0;
      twice = () => 2 * this._total;
      @Attribute({ type: xs.int }) get total() {
        return this._total;
      }
      set total(total) {
        this._total = total;
      }
    }
    const path = join(scratch(), "tally.xml");
    await saveSnapshot(path, withFields(new Tally(), { cache: 1, total: 4 }));
    const loaded = await load(path, Tally);
    expect([loaded.cache, loaded.twice()]).toEqual([0, 8]);
    expect(await refusal(withFields(new Tally(), { twice: () => 0 }))).toContain("Tally.twice");
  });
});

describe("sharing", () => {
  class Counter {
    @Attribute() id = "c";
    @Attribute() ref = "r";
  }
  class Side {
    @Element({ type: Counter }) counter = new Counter();
    @Element({ type: xs.packed(Float64Array) }) weights = Float64Array.of(1);
    @Element({ type: xs.bitSet }) seen = new FastBitSet([3]);
    @ElementList({ type: xs.int, inline: true, entry: "n" }) inline = [1, 2];
    @ElementList({ type: xs.int }) wrapped = [3];
    @ElementArray({ type: xs.int, collection: Int32Array }) typed = Int32Array.of(4);
    @Attribute({ type: Date }) since = new Date(0);
    @Path("a/b") @Attribute({ type: xs.hexBinary }) key = Uint8Array.of(5);
    @ElementMap({ keyType: Date, valueType: Date, attribute: true, key: "on" }) days = new Map<Date, Date>();
    @AnyAttribute() others = new Map([["x", "y"]]);
    @AnyElement() nodes = [new XMLNode("node", { a: "1" }, [new XMLNode("inner")])];
  }
  @Root({ name: "pair" })
  class Pair {
    @Element({ type: Side }) left = new Side();
    @Element({ type: Side }) right = new Side();
  }

  test.each(Object.keys(new Side()))("of the field %s needs no option", async (key) => {
    const pair = new Pair();
    pair.right[key] = pair.left[key];
    expect((await expectExact(pair)).xml.match(/xb:(id|ref)/g)).toEqual(["xb:id", "xb:ref"]);
    await expectExact(pair, Pair, { references: true });
  });

  test("holds between places of different kinds", async () => {
    const pair = new Pair();
    const { left, right } = pair;
    [right.wrapped, right.inline] = [left.inline, left.wrapped];
    left.days.set(left.since, right.since).set(new Date(5), left.since);
    right.nodes.push(left.nodes[0]);
    await expectExact(pair);
  });

  test("is not marked where there is none, so that the file is the model's document", async () => {
    expect((await expectExact(new Pair())).xml).toBe(toXML(new Pair(), { indent: "  " }));
  });

  test("leaves nothing of the marks on what is loaded", async () => {
    const pair = new Pair();
    withFields(pair.right, { counter: pair.left.counter, nodes: pair.left.nodes });
    expect(toXML((await expectExact(pair)).loaded)).toBe(toXML(pair));
  });

  test("does not mind a model that has the prefix of the marks", async () => {
    @Root({ name: "r" })
    @Namespace({ uri: "urn:mine", prefix: "xb" })
    class Mine {
      @Namespace({ uri: "urn:other", prefix: "xb" }) @ElementList({ type: Note, inline: true }) notes: Note[] = [];
    }
    const note = new Note();
    await expectExact(create(Mine, { notes: [note, note] }));
    await expectExact(new Mine());
  });

  test("of memory between two views is refused", async () => {
    const pair = new Pair();
    pair.right.weights = pair.left.weights.subarray(0);
    expect(await refusal(pair)).toContain("reference: Side.weights and Side.weights are views of the same bytes");
    const all = Float64Array.of(1, 2);
    await expectExact({ first: all.subarray(0, 1), second: all.subarray(1) });
    expect(await refusal({ all, bytes: all.buffer })).toMatch(/all and bytes/);
  });

  test("has the names of the option references, counted without a gap as Javolution needs", async () => {
    const [list, date] = [[1], new Date(0)];
    const { xml } = await expectExact([list, list, new FastTable([list])], Array, { references: true });
    expect(xml.match(/(id|reference)="\d"/g).join(" ")).toBe('id="0" id="1" reference="1" id="2" reference="1"');
    class Span {
      @Attribute({ type: Date }) from = date;
      @Element({ type: Object }) to: unknown = [date, list];
      @Element({ type: Date }) again = date;
    }
    await expectExact(new Span(), Span, { references: true });
  });

  test("leaves each place whole for Javolution, which knows no marks", async () => {
    const list: unknown[] = ["a"];
    const options = { binding: new JavaBinding() };
    expect((await expectExact([list, list], Array, options)).xml.match(/value="a"/g)).toHaveLength(2);
    const clique = Array.from({ length: 30 }, (): unknown[] => []);
    for (const each of clique) each.push(...clique);
    await expectExact(clique, Array, options);
  });
});

describe("no value", () => {
  class Inner {
    @Text({ type: xs.int }) n?: number = 1;
  }
  @Root({ name: "fields" })
  class Fields {
    @Attribute({ type: xs.int, required: false }) budget? = 30;
    @Attribute() required = "r";
    @Attribute({ required: false, empty: "-" }) dashed? = "d";
    @Element({ required: false }) unset?: string;
    @Element({ required: false, nillable: true }) nillable?: string | null = null;
    @Element({ type: Note }) note = new Note();
    @Element({ type: xs.flag }) flag = true;
    @Path("a/b") @Element() deep = "x";
    @ElementList({ type: xs.int, inline: true, entry: "i" }) inline = [1];
    @ElementList({ type: xs.int, inline: true, entry: "t", collection: Int8Array }) typed = Int8Array.of(1);
    @ElementList({ type: xs.int, required: false }) wrapped? = [1];
    @AnyAttribute() others = new Map<string, string>();
    @Element({ type: Inner }) inner = new Inner();
  }

  test.each(Object.keys(new Fields()))("in %s stays undefined, null or absent", async (key) => {
    for (const value of [undefined, null]) await expectExact(withFields(new Fields(), { [key]: value }));
    const fields = new Fields();
    delete fields[key];
    await expectExact(fields);
    fields.inner = withFields(new Inner(), { n: undefined });
    await expectExact(fields);
  });

  test("is marked only where the field would get one", async () => {
    const { xml } = await expectExact(withFields(new Fields(), { budget: undefined }));
    expect(xml.match(/xb:\S*/g)).toEqual(['xb:is.budget="undefined"']);
  });

  class Lists {
    @ElementList({ type: xs.int }) wrapped: unknown[] = [];
    @ElementList({ type: Note, inline: true }) inline: unknown[] = [];
    @ElementList({ type: listOf(xs.int) }) nested: unknown[] = [];
    @ElementList({ type: xs.int, collection: Set }) set = new Set<unknown>();
    @ElementMap({ keyType: xs.int, valueType: xs.int }) map = new Map<unknown, unknown>();
    @ElementMap({ attribute: true, key: "k", valueType: xs.int }) short = new Map<unknown, unknown>();
    @ElementMap({ keyFromName: true, collection: Object }) record: object = {};
    @ElementMap({ collection: Object }) entries: object = Object.create(null);
  }

  test("stays what it is as an item, a key or a value", async () => {
    const [items, pairs] = [
      [null, undefined],
      [
        [undefined, null],
        [null, undefined],
      ] as [unknown, unknown][],
    ];
    const record = { a: undefined, b: null, toString: "c" };
    const fields = { wrapped: items, inline: [...items], nested: [[...items], undefined], set: new Set(items) };
    await expectExact(withFields(new Lists(), { ...fields, map: new Map(pairs), short: new Map(pairs), record }));
    await expectExact(withFields(new Lists(), { entries: record }));
  });

  test("leaves the holes of an array, in time by its items", async () => {
    const sparse = (item: unknown) => withFields([], { 1: item, 2: undefined, 4e9: item, length: 4e9 + 3 });
    const lists = {
      wrapped: sparse(1),
      inline: sparse(new Note()),
      nested: [sparse(2), withFields([], { length: 2 })],
    };
    expect((await expectExact(withFields(new Lists(), lists))).xml).toContain('xb:holes="0 3-3999999999 4000000001-');
    const cyclic = sparse(0);
    cyclic[1] = cyclic;
    await expectExact(cyclic);
  });

  test("a collection of another class is refused, as is a property of one", async () => {
    expect(await refusal(withFields(new Lists(), { wrapped: new Set() }))).toMatch(/^class: Lists.wrapped holds/);
    expect(await refusal(withFields(new Lists(), { wrapped: /a/.exec("a").fill(1 as never) }))).toContain(
      "wrapped.index",
    );
    expect(await refusal(withFields(new Lists(), { set: withFields(new Set(), { x: 1 }) }))).toContain("Lists.set.x");
    expect(await refusal({ a: withFields(new Int8Array(2), { x: 1 }) })).toContain("value.a");
  });
});

test("numbers and bytes keep what their text would lose", async () => {
  class Values {
    @Attribute({ type: xs.int }) zero = -0;
    @ElementList({ type: xs.int }) zeros = [0, -0];
    @ElementList({ type: xs.double }) doubles = [NaN, -0, -Infinity];
    @Element({ type: xs.base64Binary }) bytes = Buffer.from("a");
    @Element({ type: xs.base64Binary }) same = this.bytes;
    @Attribute({ type: xs.hexBinary }) hex = Buffer.from("b");
    @Attribute({ type: xs.decimal }) thousand = BigDecimal.valueOf(1, -3);
  }
  await expectExact(new Values());
});

test("long arrays are kept in every place, and checked where the save is tried", async () => {
  const long = (fill: number) => new Uint8Array(100_000).fill(fill);
  class Arrays {
    @Attribute({ type: xs.hexBinary }) attribute = long(1);
    @Element({ type: xs.packed(Uint8Array) }) element = long(2);
    @Element({ type: Object }) plain = { long: long(3), again: this.element, text: "&t0;" };
    @Commit() clear() {
      this.element[99_999] &= 2;
    }
  }
  const arrays = new Arrays();
  await expectExact(arrays);
  expect(await refusal(arrays, { limits: { textLength: 150_000 } })).toMatch(/^limit: /);
  arrays.element[99_999] = 3;
  expect(await refusal(arrays)).toContain("Arrays.element");
});

describe.each(["\x1b[31m", "\0", "\ud800", "a\udc00\ud83d\ude00", "␛001B", "\uffff\r\n\t ]]> ", "␛".repeat(20_000)])(
  "string %#",
  (text) => {
    test("is kept in every place, in a well-formed file", async () => {
      class Texts {
        @Attribute() attribute = text;
        @Element() element = text;
        @Element({ data: true }) data = text;
        @ElementMap({ attribute: true, key: "k" }) map = new Map([[text, text]]);
        @Element({ type: Object }) plain = { [text]: text, list: [text] };
        @Element({ type: XMLNode }) node = new XMLNode("node", { a: text }, [text, new XMLNode("b"), text]);
      }
      fromXML(XMLNode, (await expectExact(new Texts())).xml);
      await expectExact(text, String);
      await expectExact(new XMLNode("root", {}, [new XMLNode("a", {}, text)]));
    });
  },
);

describe("classes", () => {
  @Root({ name: "shape" })
  class Shape {
    @Attribute({ type: xs.int, required: false }) size? = 1;
  }
  class Nameless extends Shape {}
  @Alias("aliased")
  class Aliased extends Shape {}
  class Holder {
    @ElementList({ type: Shape }) shapes: Shape[] = [];
    @ElementMap({ valueType: Array }) byName = new Map<string, unknown[]>();
  }
  const open = (type: any, value: unknown, options = {}) =>
    Checkpoint.open(join(scratch(), "run.xml"), type, { create: () => value, ...options });

  test("a subclass with no name never loads as its base", async () => {
    expect(await refusal(create(Holder, { shapes: [new Nameless()] }))).toMatch(
      /^class: Nameless needs a name.*shapes/,
    );
    await rejection(open(Shape, new Nameless()));
    await rejection(load((await expectExact(new Nameless())).path, Shape));
    class Unrooted extends Holder {}
    expect((await rejection(open(Holder, new Unrooted()))).code).toBe("class");
    const run = await open(Holder, new Holder());
    run.value = new Unrooted();
    expect((await rejection(run.close())).code).toBe("class");
    await expectExact(new Aliased(), Shape);
  });

  test("one that reading could not find is refused, until the binding has it", async () => {
    const holder = create(Holder, { byName: new Map([["a", [new Shape()]]]) });
    expect(await refusal(holder)).toMatch(
      /^class: No class has the name "shape". Add the class to the binding.*byName/,
    );
    await rejection(open(Holder, holder));
    await expectExact(holder, Holder, { binding: new XMLBinding([Shape]) });
  });

  test("one with no format is refused, where it stands", async () => {
    class Bare {}
    expect(await refusal({ a: { b: new Bare() } })).toMatch(/^class: The class Bare has no format.*\/Object\/a\/b/);
    expect(await refusal({ "a b": () => 1 })).toContain('"a b"');
    expect(await refusal({ a: Symbol("a") })).toContain("/Object/a");
    for (const a of [new WeakMap(), Object(1), Object.create({ b: 1 }), Promise.resolve()])
      expect(await refusal({ a })).toMatch(/\/Object\/a|value\.a/);
    await rejection(open(Bare, new Bare()));
  });

  test("a plain object in the place of an instance stays plain", async () => {
    const plain = { size: 2 };
    await expectExact(create(Holder, { shapes: [plain, plain, {}, { size: undefined }, Object.create(null)] }));
    expect(await refusal(withFields(new Holder(), { shapes: [{ other: 1 }] }))).toContain("Shape.other");
  });

  test("comparators are kept", async () => {
    class Sets {
      @ElementList({ collection: FastSet }) words = new FastSet<string>();
      @ElementMap({ collection: FastMap, inline: true }) map = new FastMap<string, string>();
    }
    const sets = new Sets();
    sets.words.setValueComparator(FastComparator.LEXICAL).add("a");
    sets.map.setKeyComparator(FastComparator.IDENTITY).setShared(true).set("a", "b");
    await expectExact(sets);
    await expectExact([sets.words, sets.map]);
    sets.words.setValueComparator(Object.create(FastComparator.DEFAULT));
    expect(await refusal(sets)).toContain("Sets.words");
  });
});

describe("@Construct", () => {
  @Root({ name: "tree" })
  @Construct("name", "children")
  class Tree {
    @Attribute() readonly name: string;
    @Element({ type: () => Tree, required: false }) parent?: Tree;
    @ElementList({ type: () => Tree, inline: true }) readonly children: Tree[];
    @Attribute({ type: xs.int, required: false }) cost? = 1;

    constructor(name: string, children: Tree[]) {
      this.name = name;
      this.children = children;
      for (const child of children) child.parent = this;
    }
  }
  const leaf = (name: string) => new Tree(name, []);

  test("a tree with links to its parents loads, from its root or from any node", async () => {
    const [a, b] = [leaf("a"), leaf("b")];
    const root = new Tree("root", [new Tree("inner", [a, b]), leaf("c")]);
    expect((await expectExact(root)).xml).not.toContain("xb:is");
    b.cost = undefined;
    for (const node of [root, a, b, a.parent]) await expectExact(node);
    expect(a.parent.parent).toBe(root);
  });

  test("so does a chain of 10,000, from either end", async () => {
    const first = leaf("0");
    let last = first;
    for (let n = 1; n < 10_000; n++) last = new Tree(`${n}`, [last]);
    for (const end of [first, last]) await expectExact(end);
  });

  test("a cycle through arguments alone is refused", async () => {
    const tree = leaf("a");
    tree.children.push(tree);
    expect(await refusal(tree)).toMatch(/^reference: A cycle runs only through the arguments.*\/tree\/tree/);
  });

  test("a constructor that changes or copies its argument is found out", async () => {
    @Construct("n", "list")
    class Doubling {
      @Attribute({ type: xs.int }) n: number;
      @ElementList() list: string[];
      @ElementList() same: string[];
      constructor(n: number, list: string[]) {
        this.n = 2 * n;
        this.same = this.list = [...list];
      }
    }
    expect(await refusal(new Doubling(1, []))).toContain("value: Doubling.n is 2, but would load as 4");
    expect(await refusal(new Doubling(0, []))).toContain(
      "reference: Doubling.same is the same object as Doubling.list",
    );
  });
});

describe("code of the user's that reads", () => {
  @Alias("cell")
  class Cell {
    n = 0;
    forgotten = 0;
    next?: Cell;
    @Transient() cache = 0;
    static XML = XMLFormat.of(Cell, {
      write: ({ n, next }, xml) => xml.setAttribute("n", n).add(next, "next", Cell),
      read: (xml, cell) => Object.assign(cell, { n: xml.getAttribute("n", 0), next: xml.get("next", Cell) }),
    });
  }

  test("a hand-written format keeps cycles, and is refused where it loses something", async () => {
    const cell = new Cell();
    cell.next = withFields(new Cell(), { n: 1, next: cell });
    await expectExact(cell);
    cell.cache = 1;
    await saveSnapshot(join(scratch(), "cell.xml"), cell);
    cell.next.forgotten = 4;
    expect(await refusal(cell)).toContain("Cell.next.forgotten (Cell.forgotten) is 4, but would load as 0");
    cell.next = new (class Special extends Cell {})();
    expect(await refusal(cell)).toContain("class: Cell.next is an instance of Special");
  });

  test("so is a scalar that rounds, a callback that changes a field, and one that refuses the value", async () => {
    class Checked {
      @Attribute({ type: xs.custom({ parse: Number, format: (n: number) => n.toFixed(1) }) }) x = 0;
      @Attribute({ type: xs.int }) n = 0;
      @Validate() check() {
        if (this.n < 0) throw new Error("negative");
      }
      @Commit() clamp() {
        this.n = Math.min(this.n, 9);
      }
    }
    await expectExact(new Checked());
    expect(await refusal(create(Checked, { x: 0.25 }))).toContain("Checked.x is 0.25");
    expect(await refusal(create(Checked, { n: 10 }))).toContain("Checked.n is 10");
    expect(await refusal(create(Checked, { n: -1 }))).toMatch(/^callback: .*negative/);
  });
});

describe("plain data", () => {
  const values = () => [
    undefined,
    null,
    true,
    -0,
    NaN,
    1e300,
    "",
    10n ** 30n,
    [],
    {},
    Object.create(null),
    new Set([undefined, 1]),
    new Date(1),
    new Date(NaN),
    Object.assign(/a\/"/giu, { lastIndex: 1 }),
    new URL("https://example.com/?a&b"),
    Buffer.from("ab"),
    Float32Array.of(0.1, NaN),
    new Float64Array(100).fill(-0),
    BigUint64Array.of(1n),
    Uint8Array.of(1).buffer,
    new DataView(Uint8Array.of(1, 2).buffer, 1),
    new Map([[{}, undefined]]),
    new QName("urn:a", "b"),
    BigDecimal.valueOf(15, -2),
    LargeInteger.valueOf(7),
    new FastBitSet([1, 99]),
    new FastBitSet().set(0, 99),
    withFields(new RangeError("far", { cause: { why: 1 } }), { code: 3 }),
    JSON.parse('{"b":1,"a":2,"__proto__":{"x":1},"constructor":3,"":4,"a b":5,"xml:lang":6,"entry":7,"2":8}'),
    Object.fromEntries(Array.from({ length: 300 }, (_, n) => [`k${n}`, n % 2 ? n : [n]])),
  ];

  test.each(values().map((value) => [value]))(
    "%o needs no class, as the root, a property or an item",
    async (value) => {
      await expectExact(value, Object);
      await expectExact({ value, again: value, list: [value], map: new Map([[value, value]]) });
    },
  );

  test("an error keeps its kind where Error is asked for", async () => {
    await expectExact(new TypeError("a"), Error);
  });

  test("is laid out to be read", async () => {
    const point = { x: 1.5, on: true };
    expect((await expectExact({ name: "a", point, path: [point, 2], "not a name": null })).xml).toMatchInlineSnapshot(`
      "<Object xmlns:xb="urn:xml-bindery:snapshot">
        <name string="a"/>
        <point class="Object" xb:id="0">
          <x number="1.5"/>
          <on boolean="true"/>
        </point>
        <path class="Array">
          <Object xb:ref="0"/>
          <Number value="2"/>
        </path>
        <entry xb:key="not a name" class="Null"/>
      </Object>"
    `);
  });

  test("may be of any depth, and takes space by that", async () => {
    let chain = {};
    for (let n = 0; n < 50_000; n++) chain = n % 2 ? { chain } : [chain];
    expect((await expectExact(chain, Object)).xml.length).toBeLessThan(50_000 * 40);
  });

  test("is the value of a checkpoint", async () => {
    const path = join(scratch(), "run.xml.gz");
    const run = await Checkpoint.open(path, Object, { create: () => ({ values: values() }) });
    await run.close();
    const again = await Checkpoint.open(path, Object, { create: () => expect.unreachable() });
    await again.close();
    expect(linesOf(again.value)).toEqual(linesOf(run.value));
  });
});
