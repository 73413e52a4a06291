import { describe, expect, test } from "vitest";
import {
  Alias,
  AnyAttribute,
  Attribute,
  Element,
  ElementArray,
  ElementList,
  ElementMap,
  Order,
  Path,
  Transient,
  Validate,
  XMLFormat,
  XMLObjectReader,
  annotate,
  fromXML,
  toXML,
  xs,
} from "xml-bindery";
import { make, model } from "../support/annotated.js";
import { failure } from "../support/failure.js";

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const references = { references: true };

describe("a reference to a collection", () => {
  const Item = model({ n: [Attribute()] });
  const Other = model({ n: [Attribute()] });
  const item = make(Item, { n: "1" });
  const byKey = { attribute: true, key: "k" };

  describe.each([
    ["scalars", ElementList(), ElementList({ type: xs.int }), ["x", null]],
    ["objects", ElementList({ type: Item }), ElementList({ type: Other }), [item]],
    ["keys", ElementMap(byKey), ElementMap({ ...byKey, keyType: xs.int }), new Map([["k", "v"]])],
    ["values", ElementMap({ valueType: Item }), ElementMap({ valueType: Other }), new Map([["k", item]])],
    [
      "named values",
      ElementMap({ keyFromName: true }),
      ElementMap({ keyFromName: true, valueType: xs.int }),
      new Map([["k", "v"]]),
    ],
    ["collection", ElementList(), ElementList({ collection: Set }), ["x"]],
  ])("with its %s", (_what, mapping, otherMapping, shared) => {
    const Same = model({ a: [mapping], b: [mapping], c: [mapping] });
    const text = toXML(make(Same, { a: shared, b: shared, c: shared }), references);

    test("of the field's type is shared", () => {
      const { a, b, c } = fromXML(Same, text, references) as any;
      expect(a).toEqual(shared);
      expect(b).toBe(a);
      expect(c).toBe(a);
    });

    test("is shared by many objects", () => {
      const One = model({ f: [mapping] });
      const Many = model({ all: [ElementList({ type: One })] });
      const many = make(Many, { all: [1, 2, 3].map(() => make(One, { f: shared })) });
      const { all } = fromXML(Many, toXML(many, references), references) as any;
      expect(all[2].f).toBe(all[0].f);
    });

    test("of another type is refused", () => {
      const Mixed = model({ a: [mapping], b: [mapping], c: [otherMapping] });
      expect(failure(() => fromXML(Mixed, text, references))).toMatchObject({ code: "reference", path: "/a/c" });
    });
  });
});

test("a reference to an object is not read where a hand-written format asks for a scalar", () => {
  const reader = new XMLObjectReader(references).setInput('<a id="0" value="1"/><b ref="0"/><c id="1"/><d ref="1"/>');
  expect([reader.read("a", xs.int), reader.read("b", xs.int), reader.read("c", Array)]).toEqual([1, 1, []]);
  expect(failure(() => reader.read("d", xs.int)).code).toBe("reference");
});

describe("an async function is refused, and its rejection is not left unhandled", () => {
  const late = () => Promise.reject(new Error("late"));
  const withFormat = (members) => Object.assign(class {}, { XML: XMLFormat.of(null, { write() {}, ...members }) });
  const Validated = annotate(
    class {
      check() {
        return late();
      }
    },
    { fields: { check: [Validate()] } },
  );

  test.each([
    ["write", () => toXML(new (withFormat({ write: late }))())],
    ["read", () => fromXML(withFormat({ read: late }), "<a/>")],
    ["newInstance", () => fromXML(withFormat({ newInstance: late }), "<a/>")],
    ["@Validate", () => fromXML(Validated, "<a/>")],
  ])("%s", (_name, action) => {
    expect(failure(action)).toMatchObject({ code: "callback", message: expect.stringContaining("async") });
  });
});

describe("an iterator in a list field", () => {
  const A = model({ f: [ElementArray()] });

  test("is written in full", () => {
    expect(toXML(make(A, { f: ["x"].values() }))).toBe('<a><f length="1"><string>x</string></f></a>');
  });

  test("is the cause if it throws", () => {
    const cause = new Error("broken");
    const f = {
      [Symbol.iterator]() {
        throw cause;
      },
    };
    expect(failure(() => toXML(make(A, { f })))).toMatchObject({ code: "callback", path: "/a/f", cause });
  });
});

test("a key of an inline map may not be read back as another field", () => {
  const A = model({ title: [Element({ required: false })], rest: [ElementMap({ keyFromName: true, inline: true })] });
  expect(toXML(make(A, { rest: new Map([["year", "1"]]) }))).toBe("<a><year>1</year></a>");
  expect(failure(() => toXML(make(A, { rest: new Map([["title", "x"]]) })))).toMatchObject({
    code: "value",
    message: expect.stringContaining("A.title"),
  });
});

describe("a base's @Order", () => {
  const Base = model({ x: [Element()], y: [Element(), Path("p")], z: [Element()] }, [
    Order({ elements: ["z", "p/y", "x"] }),
  ]);
  const fields = { x: "1", y: "2", z: "3" };

  test.each([
    [Transient(), "<a><z>3</z><x>1</x></a>"],
    [Attribute(), '<a y="2"><z>3</z><x>1</x></a>'],
  ])("holds for the rest when a subclass maps a field anew", (mapping, text) => {
    expect(toXML(make(model({ y: [mapping] }, [], Base), fields))).toBe(text);
  });

  test("is still checked in a subclass that only adds fields", () => {
    const Misspelled = model({ x: [Element()] }, [Order({ elements: ["ex"] })]);
    expect(failure(() => toXML(make(model({ y: [Element()] }, [], Misspelled), fields))).code).toBe("model");
  });
});

test("the path of a missing field has the position of its step", () => {
  const A = model({ x: [Element(), Path("p")], y: [Attribute(), Path("p[2]/q")] });
  expect(failure(() => fromXML(A, "<a><p><x/></p><p/></a>")).path).toBe("/a/p[2]/q/@y");
});

describe("@AnyAttribute", () => {
  const A = model({ others: [AnyAttribute()] });
  const Sub = model({}, [Alias("sub")], A);

  test("keeps a class attribute that names no class", () => {
    const value: any = fromXML(A, '<a class="wide dark"/>');
    expect(value.others).toEqual(new Map([["class", "wide dark"]]));
    expect(toXML(value)).toBe('<a class="wide dark"/>');
  });

  test("leaves the names of classes their meaning", () => {
    expect(fromXML(A, '<a class="sub"/>')).toBeInstanceOf(Sub);
    expect(failure(() => fromXML(A, `<a xsi:type="wide" ${XSI}/>`)).code).toBe("class");
  });
});
