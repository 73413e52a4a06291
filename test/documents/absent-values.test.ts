import { describe, expect, test } from "vitest";
import {
  Alias,
  Attribute,
  Element,
  ElementList,
  ElementMap,
  Path,
  Root,
  Text,
  XMLError,
  XMLFormat,
  fromXML,
  toXML,
  xs,
} from "xml-bindery";
import { make, model } from "../support/annotated.js";
import { failure } from "../support/failure.js";
import { XSI, expectOutcome, optional, root } from "./law.js";

@Alias("pt")
class Point {
  x = 0;
  static readonly XML = XMLFormat.of(Point, {
    write: (point, xml) => xml.setAttribute("x", point.x),
    read: (xml, point) => (point.x = xml.getAttribute("x", 0)),
  });
}

const Price = model({ currency: [Attribute(optional)], amount: [Text({ type: xs.int })] });
const NIL = `${XSI} xsi:nil="true"`;

describe("an attribute that nothing asks for is kept or refused", () => {
  test.each<[string, any, string]>([
    ["a nil scalar", root({ v: [Element({ nillable: true })] }), `<r><v ${NIL} reason="unknown"/></r>`],
    [
      "a nil object that maps it",
      root({ v: [Element({ type: Price, nillable: true })] }),
      `<r><v ${NIL} currency="EUR"/></r>`,
    ],
    ["a nil element of an optional field", root({ v: [Element(optional)] }), `<r><v ${NIL} reason="unknown"/></r>`],
    [
      "a nil item",
      root({ v: [ElementList({ entry: "v", inline: true })] }),
      `<r><v>a</v><v ${NIL} reason="unknown"/></r>`,
    ],
    [
      "a nil value of a map",
      root({ v: [ElementMap({ keyFromName: true, inline: true })] }),
      `<r><k ${NIL} reason="unknown"/></r>`,
    ],
    ["a hand-written format's root", Point, '<pt X="5"/>'],
    [
      "a hand-written format in a field",
      root({ v: [Element({ type: Point })] }),
      '<r><v x="1" xmlns:n="urn:n" n:x="5"/></r>',
    ],
    ["a built-in container", Array, '<Array size="0"/>'],
    ["a built-in value", Array, '<Array><Number value="1" unit="m"/></Array>'],
    ["a built-in null", Array, '<Array><Null reason="unknown"/></Array>'],
  ])("on %s", (_name, type, text) => expectOutcome(type, text, ["whole", "unexpected"]));

  test("but is passed over, and told, where unknown content is skipped", () => {
    const told: string[] = [];
    expect(fromXML(Point, '<pt x="1" X="5"/>', { unknown: "skip", onSkip: ({ path }) => told.push(path) })).toEqual({
      x: 1,
    });
    expect(told).toEqual(["/pt/@X"]);
  });
});

test.each(['<dot x="1"/>', '<d:dot xmlns:d="urn:d" x="1"/>'])(
  "a hand-written format's root keeps its name: %s",
  (text) => expectOutcome(Point, text, ["whole"]),
);

test.each(["text", "<a/>"])("%s in a nil element is kept or refused", (content) =>
  expectOutcome(root({ v: [Element({ nillable: true })] }), `<r><v ${NIL}>${content}</v></r>`, [
    "whole",
    "unexpected",
    "value",
  ]),
);

describe("an optional field with an initial value", () => {
  @Root({ name: "r" })
  class Settings {
    @Attribute({ type: xs.int, ...optional }) retries: number | null = 3;
    @Element({ type: xs.int, ...optional }) timeout: number | null = 30;
    @Element({ type: Point, ...optional }) origin: Point | null = new Point();
  }

  test.each(["retries", "timeout", "origin"])("cannot be written as null: %s", (field) => {
    const error = failure(() => toXML(make(Settings, { [field]: null })));
    expect(error.code).toBe("value");
    if (field !== "retries") expect(error.toJSON().hint).toContain("nillable");
  });

  test("comes back as nil, and not with that value", async () => {
    class Initial {
      a = "a";
      b = ["b"];
    }
    const type = model({ a: [Path("p"), Element(optional)], b: [ElementList(optional)] }, [], Initial);
    await expectOutcome(type, `<r><p><a ${NIL}/></p><b ${NIL}/></r>`, ["whole"]);
    await expectOutcome(Settings, `<r><timeout ${NIL}/><origin ${NIL}/></r>`, ["whole"]);
  });

  test.each(["timeout", "origin"])("reads nil as no value: %s", (field) => {
    expect(fromXML(Settings, `<r><${field} ${NIL}/></r>`)[field] ?? undefined).toBeUndefined();
  });
});

describe("a value that is written like no value comes back, or is refused", () => {
  class WithInitial {
    v = "initial";
  }

  test.each<[string, any, unknown]>([
    ['an optional @Text of ""', root({ v: [Text(optional)] }), ""],
    ['an optional @Text of "" with an initial value', model({ v: [Text(optional)] }, [], WithInitial), ""],
    ["an optional @Text of no items", root({ v: [Text({ type: xs.list(xs.int), ...optional })] }), []],
    ["an optional @Text of no bytes", root({ v: [Text({ type: xs.base64Binary, ...optional })] }), new Uint8Array(0)],
    ["an attribute that equals empty", root({ v: [Attribute({ empty: "none", ...optional })] }), "none"],
    ["a number that equals empty", root({ v: [Attribute({ type: xs.int, empty: "0", ...optional })] }), 0],
    ["a @Text that equals empty", root({ v: [Text({ empty: "-", ...optional })] }), "-"],
  ])("%s", (_name, type, v) => {
    let outcome: unknown;
    try {
      const text = toXML(make(type, { v }));
      outcome = { v: (fromXML(type, text) as any).v };
    } catch (error) {
      outcome = error instanceof XMLError ? error.code : error;
    }
    expect([{ v }, "value"]).toContainEqual(outcome);
  });
});

test("a Proxy supplies a field, however many optional ones the class has", () => {
  for (const count of [1, 4, 40]) {
    const names = Array.from({ length: count }, (_, index) => `f${index}`);
    const Wide = model(Object.fromEntries(names.map((name) => [name, [Element(optional)]])), [Root({ name: "w" })]);
    const proxy = new Proxy(new Wide(), { get: (target, key) => (key === "f0" ? "v" : Reflect.get(target, key)) });
    expect(toXML(proxy)).toBe("<w><f0>v</f0></w>");
    const Outer = root({ w: [ElementList({ type: Wide, inline: true })] });
    expect(toXML(make(Outer, { w: [new Wide(), proxy] }))).toBe("<r><w/><w><f0>v</f0></w></r>");
  }
});

test("a wide class is written whichever keys each object has, and in whichever order", () => {
  const names = Array.from({ length: 10 }, (_, index) => `f${index}`);
  const Wide = model(Object.fromEntries(names.map((name) => [name, [Element(optional)]])), [Root({ name: "w" })]);
  const own = [names, names.slice(1), names.slice(0, -1), names.toReversed(), ["other", ...names.slice(1)], names];
  const values = own.map((keys) => {
    // The fields that it lacks come from its prototype, and so are not among its keys.
    const inherited = Object.create(Wide.prototype, Object.fromEntries(names.map((name) => [name, { value: name }])));
    return Object.create(inherited, Object.fromEntries(keys.map((key) => [key, { value: key, enumerable: true }])));
  });
  const whole = `<w>${names.map((name) => `<${name}>${name}</${name}>`).join("")}</w>`;
  expect(values.map((value) => toXML(value))).toEqual(values.map(() => whole));
});
