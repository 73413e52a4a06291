import { describe, expect, it } from "vitest";
import { AnyElement, Attribute, Element, ElementArray, ElementList, ElementListUnion, ElementMap } from "xml-bindery";
import { OneOf, Path, Root, Text, XMLNode, annotate, create, editXML, fromXML, toXML, xs } from "xml-bindery";
import { generateClasses } from "xml-bindery/xsd";
import { failure } from "../support/failure.js";
import { XSI, children, classesOf, element, rootWith, schemaOf, sequence } from "../validate/schemas.js";

const RULES = { rules: true };
const NO_RULES = { rules: false };

describe("minOccurs and maxOccurs", () => {
  const counts = { minOccurs: 1, maxOccurs: 2 };
  const list = (count: number) => ["a", "b", "c"].slice(0, count);
  const kinds: [string, Function[], (count: number) => unknown][] = [
    ["an inline list", [ElementList({ inline: true, ...counts })], list],
    ["a wrapped list", [ElementList(counts)], list],
    ["a list under a path", [Path("p/q"), ElementList({ inline: true, ...counts })], list],
    ["a Set", [ElementList({ collection: Set, ...counts })], (count) => new Set(list(count))],
    ["an array", [ElementArray({ collection: Int32Array, ...counts })], (count) => new Int32Array(count)],
    ["a map", [ElementMap(counts)], (count) => new Map(list(count).map((key) => [key, key]))],
    [
      "a union, where one member gives them for the whole list",
      [ElementListUnion([{ entry: "s" }, { entry: "n", type: xs.int, ...counts }])],
      (count) => ["a", 1, "c"].slice(0, count),
    ],
    ["a wildcard", [AnyElement(counts)], (count) => list(count).map((name) => new XMLNode(name))],
    [
      "mixed content, whose text does not count",
      [Text(), AnyElement(counts)],
      (count) => ["text", ...list(count).flatMap((name) => [new XMLNode(name), "more"])],
    ],
  ];

  it.each(kinds)("bound %s on writing and on reading", (_, decorators, itemsOf) => {
    class Box {
      items: unknown;
    }
    annotate(Box, { class: [Root({ name: "box" })], fields: { items: decorators } });
    const box = (count: number) => Object.assign(new Box(), { items: itemsOf(count) });
    for (const count of [1, 2]) expect(fromXML(Box, toXML(box(count)), RULES)).toEqual(box(count));
    for (const [count, code] of [[0, "missing"] as const, [3, "unexpected"] as const]) {
      expect(failure(() => toXML(box(count))).code).toBe(code);
      const text = toXML(box(count), { rules: false });
      expect(fromXML(Box, text, NO_RULES)).toEqual(box(count));
      for (const options of [{}, RULES]) expect(failure(() => fromXML(Box, text, options)).code).toBe(code);
    }
  });

  @Root({ name: "week" })
  class Week {
    @ElementList({ entry: "day", inline: true, minOccurs: 1, maxOccurs: 2 }) days: string[] = [];
    @ElementList({ entry: "note", minOccurs: 1, required: false }) notes?: string[];
  }

  it("name the bound, the field and the first element too many", () => {
    const error = failure(() => fromXML(Week, "<week><day/><day/><day/></week>", RULES));
    expect(error.toJSON()).toMatchObject({
      message: "Expected at most 2 of the element <day>, but found more.",
      hint: expect.stringContaining("Week.days has maxOccurs: 2."),
      path: "/week/day[3]",
    });
  });

  it("allow an optional wrapper to be absent, but not empty", () => {
    expect(toXML(create(Week, { days: ["mo"] }))).toBe("<week><day>mo</day></week>");
    expect(failure(() => toXML(create(Week, { days: ["mo"], notes: [] }))).path).toBe("/week/notes/note");
  });

  it("hold for an edit", () => {
    const document = editXML(Week, "<week><day>mo</day></week>");
    document.value.days = [];
    expect(failure(() => document.toString()).code).toBe("missing");
  });

  it.each([
    [ElementList({ minOccurs: 2, maxOccurs: 1 })],
    [ElementList({ minOccurs: -1 })],
    [ElementList({ maxOccurs: 1.5 })],
    [ElementList({ maxOccurs: "unbounded" as never })],
    [ElementList({ minOccur: 1 } as never)],
    [Element({ minOccurs: 1 } as never)],
    [ElementListUnion([{ minOccurs: 1 }, { type: xs.int, minOccurs: 2 }])],
  ])("refuse a contradiction (%#)", (decorator) => {
    class Box {
      items = [];
    }
    expect(failure(() => toXML(new (annotate(Box, { fields: { items: [decorator as Function] } }))())).code).toBe(
      "model",
    );
  });
});

describe("@OneOf", () => {
  @Root({ name: "account" })
  @OneOf(["iban", "other"])
  @OneOf(["code", "tags", "closed"], { required: false })
  class Account {
    @Element({ required: false }) iban?: string;
    @Element({ required: false }) other?: string;
    @Attribute({ required: false }) code?: string;
    @ElementList({ entry: "tag", inline: true }) tags: string[] = [];
    @Element({ required: false, nillable: true }) closed?: string | null;
  }

  it.each([
    [{ iban: "" }, undefined],
    [{ other: "o", tags: ["a", "b"] }, undefined],
    [{ iban: "i", closed: null }, undefined],
    [{}, "missing"],
    [{ iban: "i", other: "o" }, "unexpected"],
    [{ iban: "i", code: "c", tags: ["a"] }, "unexpected"],
    [{ iban: "i", code: "c", closed: null }, "unexpected"],
  ])("judges %j alike on writing and on reading", (fields, code) => {
    const account = create(Account, fields);
    const text = toXML(account, { rules: false });
    expect(fromXML(Account, text, NO_RULES)).toEqual(account);
    if (code) {
      expect(failure(() => toXML(account)).code).toBe(code);
      for (const options of [{}, RULES]) expect(failure(() => fromXML(Account, text, options)).code).toBe(code);
    } else expect(toXML(fromXML(Account, text, RULES))).toBe(text);
  });

  it("is inherited, and holds for a plain object", () => {
    @Root({ name: "saving" })
    class Saving extends Account {}
    expect(failure(() => toXML(new Saving())).message).toContain("Exactly one of Account.iban, Account.other");
    expect(failure(() => toXML({ tags: [] }, { type: Account })).code).toBe("missing");
  });

  it("refuses a field that is not mapped or is required, and a wrong argument", () => {
    for (const fields of [
      ["a", "c"],
      ["a", "b"],
    ]) {
      @OneOf(fields)
      class Pair {
        @Element({ required: false }) a?: string;
        @Element() b = "";
      }
      expect(failure(() => toXML(new Pair())).code).toBe("model");
    }
    for (const fields of ["a", [], ["a", "a"]]) expect(failure(() => OneOf(fields as never)).code).toBe("model");
  });
});

describe("the option rules", () => {
  @Root({ name: "pair" })
  class Pair {
    @Element() a = "";
    @Element() b = "";
  }

  it("does not excuse text beside children, and leaves the order of a hand-written class free", () => {
    for (const options of [{}, RULES, NO_RULES])
      expect(failure(() => fromXML(Pair, "<pair><a/>stray<b/></pair>", options)).code).toBe("unexpected");
    expect(fromXML(Pair, "<pair><b/> <a/></pair>", RULES)).toEqual(new Pair());
  });

  it("is a boolean", () => {
    expect(failure(() => toXML(new Pair(), { rules: "no" as never })).message).toContain("true or false");
  });
});

describe("a generated class", () => {
  const body = rootWith(
    sequence(
      `<xs:choice>${element("iban")}${sequence(element("bank"), element("number", 'type="xs:int" minOccurs="0"'))}</xs:choice>`,
      element("line", 'type="xs:string" maxOccurs="2"'),
      `<xs:sequence minOccurs="0" maxOccurs="3">${element("key")}${element("value")}</xs:sequence>`,
      '<xs:any namespace="##other" processContents="skip" minOccurs="0"/>',
    ),
  );
  const { R, Key, Value } = classesOf(body);
  const valid = { iban: "i", line: ["l"] };
  const [key, value] = [Key, Value].map((type) => Object.assign(new type(), { value: "" }));

  it.each([
    [{ iban: undefined }, "The required element <iban> or <bank> is missing."],
    [{ bank: "b" }, "<bank> cannot stand beside <iban>"],
    [{ iban: undefined, number: 1 }, "The required element <bank> is missing."],
    [{ line: [] }, "The required element <line> is missing."],
    [{ line: undefined }, "<line>"],
    [{ line: ["a", "b", "c"] }, "at most 2 are allowed"],
    [{ line: [null] }, "may not have xsi:nil"],
    [{ keyOrValue: [key] }, "The required element <value> is missing."],
    [{ keyOrValue: [value, key] }, "<key>"],
    [{ any: [new XMLNode("{urn:x}a"), new XMLNode("{urn:x}b")] }, "is repeated"],
    [{ any: [new XMLNode("a")] }, "not expected here"],
  ])("is not written with %j", (fields, message) => {
    expect(failure(() => toXML(Object.assign(new R(), valid, fields))).message).toContain(message);
  });

  it("is written where it fits, and with rules: false where it does not", () => {
    const whole = Object.assign(new R(), valid, { keyOrValue: [key, value], any: [new XMLNode("{urn:x}a")] });
    expect(toXML(fromXML(R, toXML(whole), RULES))).toBe(toXML(whole));
    expect(toXML(new R(), { rules: false })).toBe("<r/>");
  });

  it.each([children("line iban"), `<iban/><line xsi:nil="true"/>`])("reads %s unless rules is true", (content) => {
    const text = `<r ${XSI}>${content}</r>`;
    expect(fromXML(R, text)).toBeInstanceOf(R);
    expect(() => fromXML(R, text, RULES)).toThrow(/order|missing|nil/);
    expect(toXML(fromXML(R, text))).toContain("<line");
  });

  it.each(["iban", "line", "iban bank line", "line line line iban", "iban line key"])(
    "reads %s only if rules is false",
    (names) => {
      const text = `<r>${children(names)}</r>`;
      expect(fromXML(R, text, NO_RULES)).toBeInstanceOf(R);
      expect(failure(() => fromXML(R, text)).code).toBe(failure(() => toXML(fromXML(R, text, NO_RULES))).code);
    },
  );

  it("is not written as nil where only another element of its type is nillable", () => {
    const box = '<xs:complexType name="Box"><xs:attribute name="id"/></xs:complexType>';
    const { R, Box } = classesOf(
      box + rootWith(sequence(element("a", 'type="Box" nillable="true"'), element("b", 'type="Box"'))),
    );
    const nil = Object.assign(new Box(), { nil: true, id: "1" });
    expect(toXML(Object.assign(new R(), { a: nil, b: new Box() }))).toContain('nil="true"');
    expect(failure(() => toXML(Object.assign(new R(), { a: new Box(), b: nil }))).path).toBe("/r/b");
  });

  it("leaves the fields of a hand-written subclass free", () => {
    class Mine extends R {}
    annotate(Mine, { class: [Root({ name: "mine" })], fields: { extra: [Element()] } as never });
    const text = toXML(Object.assign(new Mine(), valid, { extra: "e" }));
    expect(fromXML(Mine, text, RULES)).toMatchObject({ extra: "e" });
    expect(failure(() => toXML(Object.assign(new Mine(), { extra: "e" }))).code).toBe("missing");
  });

  it("tells each choice and count in a doc comment", () => {
    const code = generateClasses("main.xsd", () => schemaOf(body)).get("index.ts");
    expect(code).toContain("Exactly one of `iban` or (`bank` and perhaps `number`).");
    expect(code).toContain("The sequence of `<key>` and `<value>` occurs at most 3 times.");
    expect(code).toContain("/** Occurs 1 to 2 times. */\n  line");
    expect(code).toContain('contentModel("(iban | (bank number?)) line{1,2} (<key> <value>){0,3} #any?"');
  });
});
