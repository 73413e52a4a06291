import { describe, expect, test } from "vitest";
import { Element, ElementList, ElementMap, Root, XMLError, XMLReferenceResolver, fromXML, toXML } from "xml-bindery";
import { FastComparator, FastList, FastMap, FastSet, FastTable } from "xml-bindery/collections";
import { make, model } from "../support/annotated.js";
import { failure } from "../support/failure.js";
import { optional, root } from "./law.js";

const twice = <T>(value: T) => [value, value];
const Leaf = model({ name: [Element(optional)] }, [Root({ name: "leaf" })]);

describe.each<[string, any, () => unknown]>([
  ["a list", Array, () => twice([1, 2, 3])],
  ["a map", Array, () => twice(new Map([[1, 2]]))],
  ["a Date", Array, () => twice(new Date(0))],
  ...Object.entries({
    "an item": [
      root({ v: [ElementList({ type: Leaf, inline: true })] }),
      () => ({ v: twice(make(Leaf, { name: "a" })) }),
    ],
    "a field": [
      root({ a: [Element({ type: Leaf })], b: [Element({ type: Leaf })] }),
      (leaf = new Leaf()) => ({ a: leaf, b: leaf }),
    ],
    "a wrapper": [root({ a: [ElementList()], b: [ElementList()] }), (list = ["a"]) => ({ a: list, b: list })],
  }).map(([name, [type, fields]]): [string, any, () => unknown] => [name, type, () => make(type, fields())]),
])("a reference to %s, read without the option,", (_name, type, value) => {
  test.each([
    ["reference", () => true],
    ["ref", () => new XMLReferenceResolver()],
  ])("is an error that names it, as %s", (_attribute, references) => {
    const text = toXML(value(), { references: references() });
    const error = failure(() => fromXML(type, text));
    expect([error.code, error.message]).toEqual(["reference", expect.stringContaining("references")]);
    expect(error.message).not.toContain("skip");
  });
});

describe("the comparator of a collection in a field", () => {
  const { IDENTITY, LEXICAL } = FastComparator;

  @Root({ name: "tag" })
  class Tag {
    @Element() name = "same";
    equals = (other: Tag) => other.name === this.name;
    hashCode = () => this.name.length;
  }

  test("is that of the initial value", () => {
    @Root({ name: "r" })
    class Tagged {
      @ElementList({ type: Tag, collection: FastSet }) tags = new FastSet<Tag>().setValueComparator(IDENTITY);
      @ElementList({ collection: FastTable }) names = new FastTable<string>().setValueComparator(LEXICAL);
      @ElementMap({ keyType: Tag, collection: FastMap }) notes = new FastMap<Tag, string>().setKeyComparator(IDENTITY);
    }
    const value = new Tagged();
    value.tags.add(new Tag()).add(new Tag());
    value.notes.set(new Tag(), "a").set(new Tag(), "b");
    const { tags, names, notes } = fromXML(Tagged, toXML(value));
    expect([tags.size, notes.size]).toEqual([2, 2]);
    expect([tags.getValueComparator(), names.getValueComparator(), notes.getKeyComparator()]).toEqual([
      IDENTITY,
      LEXICAL,
      IDENTITY,
    ]);
  });

  test.each<[string, any, any]>([
    ["a FastSet", ElementList({ collection: FastSet }), new FastSet(["a"])],
    ["an inline FastList", ElementList({ collection: FastList, inline: true }), new FastList(["a"])],
    ["a FastMap", ElementMap({ collection: FastMap }), new FastMap([["a", "b"]])],
  ])("is kept or refused in %s that has no initial value", (_name, decorator, v) => {
    const type = root({ v: [decorator] });
    let outcome: unknown;
    try {
      outcome = (fromXML(type, toXML(make(type, { v: v.setValueComparator(LEXICAL) }))) as any).v.getValueComparator();
    } catch (error) {
      outcome = error instanceof XMLError ? error.code : error;
    }
    expect([LEXICAL, "class", "value"]).toContain(outcome);
  });
});

describe("a cycle through items that hash an element", () => {
  @Root({ name: "node" })
  class Node {
    @ElementList({ type: () => Node, collection: FastSet }) children = new FastSet<Node>();
    @ElementList({ type: () => Node, collection: FastSet }) parents = new FastSet<Node>();
    @ElementMap({ keyType: () => Node, collection: FastMap }) labels = new FastMap<Node, string>();
    @Element({ type: Object }) others = new FastSet<Node>();
    @Element() name = "";

    equals(other: unknown) {
      return other instanceof Node && other.name === this.name;
    }

    hashCode() {
      return this.name.charCodeAt(0) | 0;
    }
  }

  test.each(["parents", "labels", "others"])("fills %s once they are whole", (field) => {
    const [a, b, c] = ["a", "b", "c"].map((name) => make(Node, { name }));
    a.children.add(b);
    b.children.add(c);
    for (const parent of [a, b]) {
      if (field === "labels") c.labels.set(parent, parent.name);
      else c[field].add(parent);
    }
    const top = fromXML(Node, toXML(a, { references: true }), { references: true });
    const [middle] = top.children;
    const [bottom] = middle.children;
    expect([...bottom[field].keys()].map(({ name }) => name)).toEqual(["a", "b"]);
    expect([top, middle].map((parent) => bottom[field].has(parent))).toEqual([true, true]);
  });
});
