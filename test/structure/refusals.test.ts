import { describe, expect, test } from "vitest";
import {
  AnyAttribute,
  AnyElement,
  Attribute,
  Commit,
  Complete,
  Convert,
  Default,
  Element,
  ElementList,
  ElementListUnion,
  ElementMap,
  ElementUnion,
  Order,
  Path,
  Text,
  XMLBinding,
  XMLFormat,
  XMLNode,
  annotate,
  fromXML,
  toXML,
  xs,
} from "xml-bindery";
import { make, model } from "../support/annotated.js";
import { failure } from "../support/failure.js";

const XSI_URI = "http://www.w3.org/2001/XMLSchema-instance";
const XSI = `xmlns:xsi="${XSI_URI}"`;

describe("a contradictory model is refused", () => {
  class NeedsArguments {
    size: number;
    constructor(text: string) {
      this.size = text.length;
    }
  }
  class HoldsPlainObject {
    settings = {};
  }
  class TwoFormats {
    static XML = XMLFormat.of(TwoFormats, { write() {} });
  }
  const key = Symbol("key");
  class HasSymbol {
    @Element() [key] = "";
  }
  const colours = (name, ...values) => ({ name, type: xs.enum(values) });

  test.each([
    ["takes an XMLFormat", model({}, [Convert({} as any)])],
    ["works with no arguments", annotate(NeedsArguments, { class: [Default()] })],
    ["cannot map a plain object", annotate(HoldsPlainObject, { class: [Default()] })],
    ["both a static XML format and decorators", annotate(TwoFormats, { fields: { f: [Element()] } })],
    ["takes a list of options", model({ f: [ElementUnion({ name: "x" } as any)] })],
    ["belongs on a method", model({ f: [Commit()] })],
    ["mixed content needs an Array", model({ f: [Text(), ElementListUnion([{ type: xs.int, collection: Set }])] })],
    ["cannot be told", model({ f: [ElementUnion([colours("x", "red", "blue"), colours("y", "blue")])] })],
    [
      "a later <p>",
      model({ x: [Element(), Path("p")], y: [Element(), Path("p[2]")] }, [Order({ elements: ["p[2]"] })]),
    ],
    ["a symbol is no XML name", HasSymbol],
  ])("%s", (words, Class) => {
    const error = failure(() => new XMLBinding().getFormat(Class));
    expect(error).toMatchObject({ code: "model", message: expect.stringContaining(words) });
  });
});

describe("a value that its field cannot hold is not written", () => {
  test.each([
    ["value", "an instance of Array", ElementList(), "text"],
    ["value", "pairs of a key and a value", ElementMap(), ["text"]],
    ["value", "keys that are XML names", ElementMap({ keyFromName: true }), new Map([[1, "v"]])],
    ["value", "XMLNodes", AnyElement(), [null]],
    ["value", "must be a Map", AnyAttribute(), { k: "v" }],
    ["value", "untyped attribute holds 1", AnyAttribute(), new Map([["k", 1]])],
    ["value", "children are null", AnyElement(), [Object.assign(new XMLNode("n"), { children: null })]],
    [
      "class",
      "Give one of xs:int, XMLNode",
      ElementUnion([
        { name: "i", type: xs.int },
        { name: "n", type: XMLNode },
      ]),
      {},
    ],
  ])("%s: %s", (code, words, mapping, f) => {
    const error = failure(() => toXML(make(model({ f: [mapping] }), { f })));
    expect(error).toMatchObject({ code, message: expect.stringContaining(words) });
  });
});

test("what a getter throws is the cause, and @Complete still runs, once", () => {
  const cause = new Error("not ready");
  let completions = 0;
  class A {
    @Attribute() get f(): string {
      throw cause;
    }
    set f(_value) {}
    @Complete() done() {
      completions++;
    }
  }
  expect(failure(() => toXML(new A()))).toMatchObject({ code: "callback", cause });
  expect(completions).toBe(1);
});

describe("a nil element", () => {
  const Amount = model({
    nil: [Attribute({ name: `{${XSI_URI}}nil`, type: xs.boolean, required: false })],
    reason: [Attribute()],
    value: [Element()],
  });
  const A = model({ f: [Element({ type: Amount })] });

  test("keeps its attributes in a class that maps xsi:nil", () => {
    const value: any = fromXML(A, `<a ${XSI}><f xsi:nil="true" reason="unknown"/></a>`);
    expect(value.f).toEqual(make(Amount, { nil: true, reason: "unknown" }));
    expect(fromXML(A, toXML(value))).toEqual(value);
  });

  test.each([
    [A, '<f xsi:nil="true" reason="r">text</f>'],
    [A, '<f xsi:nil="true" reason="r"><value/></f>'],
    [model({ f: [ElementMap({ inline: true, attribute: true, key: "k" })] }), '<entry k="k" xsi:nil="true">v</entry>'],
  ])("may have no content (%#)", (Class, content) => {
    const error = failure(() => fromXML(Class, `<a ${XSI}>${content}</a>`));
    expect(error).toMatchObject({ code: "value", message: expect.stringContaining("must be empty") });
  });
});

test('repeated: "last" keeps nothing of an earlier wrapper, at any depth', () => {
  const A = model({ f: [Element({ required: false }), Path("p/q")] });
  expect(fromXML(A, "<a><p><q><f>1</f></q></p><p/></a>", { repeated: "last" })).toEqual(new A());
});

test("@AnyElement in order takes an element whose field has been filled or passed", () => {
  const A = model({ x: [Element({ required: false })], y: [Element()], rest: [AnyElement({ inOrder: true })] });
  const { x, y, rest } = fromXML(A, "<a><y>1</y><y>2</y><x>3</x></a>") as any;
  expect([x, y, rest.map((node) => node.text)]).toEqual([undefined, "1", ["2", "3"]]);
});
