// Faults that users of XML libraries often meet, each with a tiny input and the right result.
import { afterEach, describe, expect, it, vi } from "vitest";
import {
  Alias,
  Attribute,
  Element,
  ElementList,
  ElementListUnion,
  ElementMap,
  Namespace,
  Root,
  Text,
  annotate,
  create,
  fromXML,
  namespace,
  toXML,
  xs,
  type Scalar,
} from "xml-bindery";
import { canonical } from "./properties/libxml2.js";
import { failure } from "./support/failure.js";

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

/** A class for `<r>` with one field, `v`. */
function holder(...decorators: Function[]) {
  class Holder {
    v: unknown;
  }
  return annotate(Holder, { class: [Root({ name: "r" })], fields: { v: decorators } });
}

const read = (type: Scalar, content: string) => fromXML(holder(Element({ type })), `<r><v>${content}</v></r>`).v;
const write = (decorator: Function, v: unknown) => toXML(create(holder(decorator), { v }));
const rewrite = (type: Scalar, content: string) =>
  /^<r><v>(.*)<\/v><\/r>$/.exec(write(Element({ type }), read(type, content)))[1];

describe("values", () => {
  afterEach(() => vi.unstubAllEnvs());

  it.each(["007", "1e3", "true"])("1: %s in a string field stays a string", (text) => {
    expect(fromXML(holder(Element()), `<r><v>${text}</v></r>`).v).toBe(text);
  });

  it("2: a decimal keeps its scale", () => {
    expect(rewrite(xs.decimal, "10.50")).toBe("10.50");
  });

  it("3: a 64-bit id is exact, or an error where it cannot be", () => {
    expect(read(xs.long, "9007199254740993")).toBe(9007199254740993n);
    expect(read(xs.string, "9007199254740993")).toBe("9007199254740993");
    expect(failure(() => read(xs.int, "9007199254740993"))).toMatchObject({ code: "value", path: "/r/v" });
  });

  it("4: XML Schema's spellings are read and written, and no others", () => {
    expect([read(xs.boolean, "1"), read(xs.boolean, "0")]).toEqual([true, false]);
    expect(failure(() => read(xs.boolean, "yes"))).toMatchObject({ code: "value", path: "/r/v" });
    expect(read(xs.double, "-INF")).toBe(-Infinity);
    expect(rewrite(xs.double, "-INF")).toBe("-INF");
  });

  it("5: a number may be padded", () => {
    expect(read(xs.int, "\n  17\n")).toBe(17);
  });

  it("6: an empty or bad number is an error, but an empty optional one is absent", () => {
    for (const text of ["", "12kg"])
      expect(failure(() => read(xs.int, text))).toMatchObject({ code: "value", path: "/r/v" });
    const Optional = holder(Element({ type: xs.int, required: false }));
    expect(fromXML(Optional, "<r><v/></r>").v).toBeUndefined();
    expect(failure(() => fromXML(Optional, "<r><v>12kg</v></r>")).code).toBe("value");
  });

  it("7: true and falsy attributes are written in full", () => {
    class Flags {
      @Attribute({ type: Boolean }) on = true;
      @Attribute({ type: Boolean }) off = false;
      @Attribute({ type: xs.int }) n = 0;
      @Attribute() s = "";
    }
    expect(toXML(new Flags())).toBe('<flags on="true" off="false" n="0" s=""/>');
  });

  const ZONES = ["UTC", "Pacific/Kiritimati", "America/Los_Angeles"];

  it.each(ZONES)("8: no time zone is invented on a host in %s", (zone) => {
    vi.stubEnv("TZ", zone);
    expect(new Date(0).getTimezoneOffset() === 0).toBe(zone === "UTC");
    expect(rewrite(xs.dateTimeText, "2031-04-05T08:30:00")).toBe("2031-04-05T08:30:00");
    expect(read(xs.dateTime, "2031-04-05T08:30:00")).toEqual(new Date(Date.UTC(2031, 3, 5, 8, 30)));
  });

  it.each(ZONES)("9: a calendar date does not move on a host in %s", (zone) => {
    vi.stubEnv("TZ", zone);
    expect(rewrite(xs.date, "2031-01-01")).toBe("2031-01-01");
  });
});

describe("white space, empty and absent", () => {
  it.each(["  a b ", " "])("10: the string %j is not trimmed", (text) => {
    expect(read(xs.string, text)).toBe(text);
  });

  it("11: indentation adds nothing to mixed content", () => {
    class Italic {
      @Text() text = "now";
    }
    class Paragraph {
      @Text() @ElementListUnion([{ entry: "i", type: Italic }]) content = ["Go ", new Italic(), "!"];
    }
    const page = create(holder(Element({ name: "p", type: Paragraph })), { v: new Paragraph() });
    expect(toXML(page, { indent: "  " }).trimEnd()).toBe("<r>\n  <p>Go <i>now</i>!</p>\n</r>");
  });

  it.each([
    ["<r><v/></r>", ""],
    ["<r/>", undefined],
    [`<r ${XSI}><v xsi:nil="true"/></r>`, null],
  ])("12: %s is %j, and is written back in its own form", (xml, value) => {
    const object = fromXML(holder(Element({ required: false, nillable: true })), xml);
    expect(object.v).toBe(value);
    expect(canonical(toXML(object))).toBe(canonical(xml));
  });

  it("13: nil does not derail what follows", () => {
    class R {
      @ElementList({ entry: "v", inline: true }) v: (string | null)[];
      @Element() z: string;
    }
    const xml = `<r ${XSI}><v xsi:nil="1"/><v xsi:nil="false">b</v><z>c</z></r>`;
    expect(fromXML(R, xml)).toEqual({ v: [null, "b"], z: "c" });
  });

  it("14: a required field is enforced", () => {
    class User {
      @Element() name: string;
    }
    const error = failure(() => fromXML(User, "<user/>"));
    expect(error).toMatchObject({ code: "missing", path: "/user/name" });
    expect(error.message).toContain("User.name");
  });

  it("15: unknown content is an error, or is passed over whole", () => {
    const R = holder(Element({ name: "a", type: xs.int }));
    const xml = "<r><extra><a>9</a></extra><a>1</a></r>";
    const error = failure(() => fromXML(R, xml));
    expect(error.code).toBe("unexpected");
    expect(error.message).toContain("<extra>");
    expect(fromXML(R, xml, { unknown: "skip" }).v).toBe(1);
  });
});

describe("lists and order", () => {
  it("16: one item is a list", () => {
    expect(fromXML(holder(ElementList({ entry: "tag", inline: true })), "<r><tag>x</tag></r>").v).toEqual(["x"]);
  });

  it("17: an empty wrapper is an empty list, and an absent one is not", () => {
    const R = holder(ElementList({ name: "tags", required: false }));
    const documents = ["<r><tags/></r>", "<r><tags>\n</tags></r>", "<r/>"];
    expect(documents.map((xml) => fromXML(R, xml).v)).toEqual([[], [], undefined]);
  });

  it("18: repeats may be interleaved", () => {
    class R {
      @ElementList({ entry: "a", type: xs.int, inline: true }) a: number[];
      @Element() b: string;
    }
    expect(fromXML(R, "<r><a>1</a><b/><a>2</a></r>").a).toEqual([1, 2]);
  });

  it("19: a list of choices keeps its order", () => {
    @Root()
    class Move {}
    @Root()
    class Line {}
    class Path {
      @ElementListUnion([
        { type: Move, inline: true },
        { type: Line, inline: true },
      ])
      steps: (Move | Line)[];
    }
    const xml = "<path><move/><line/><move/></path>";
    const path = fromXML(Path, xml);
    expect(path.steps).toStrictEqual([new Move(), new Line(), new Move()]);
    expect(toXML(path)).toBe(xml);
  });
});

describe("namespaces", () => {
  it("20: one local name in two namespaces is two names", () => {
    class Both {
      @Element() id: string;
      @Element({ name: namespace("urn:m")("id") }) otherId: string;
    }
    const xml = '<r xmlns:m="urn:m"><id>1</id><m:id>2</m:id></r>';
    expect(fromXML(Both, xml)).toEqual({ id: "1", otherId: "2" });
    expect(fromXML(holder(Element({ name: "id" })), xml, { unknown: "skip", repeated: "last" }).v).toBe("1");
  });

  it("21: a name matches by its URI, not by its prefix", () => {
    @Root({ name: "order" })
    @Namespace({ uri: "urn:o", prefix: "o" })
    class Order {}
    expect(fromXML(Order, '<z:order xmlns:z="urn:o"/>')).toBeInstanceOf(Order);
    expect(fromXML(Order, '<order xmlns="urn:o"/>')).toBeInstanceOf(Order);
    expect(failure(() => fromXML(Order, '<o:order xmlns:o="urn:other"/>')).message).toContain("namespace differs");
  });

  it("22: xsi:type is a qualified name", () => {
    @Root()
    class Pet {}
    @Alias(namespace("urn:zoo", "z")("Cat"))
    class Cat extends Pet {}
    const R = holder(Element({ name: "pet", type: Pet }));
    const owner = fromXML(R, `<r ${XSI}><pet xmlns:k="urn:zoo" xsi:type="k:Cat"/></r>`);
    expect(owner.v).toBeInstanceOf(Cat);
    expect(toXML(owner)).toContain('<pet xsi:type="k:Cat" xmlns:k="urn:zoo"/>');
    expect(toXML(owner, { preserve: false })).toContain('xsi:type="z:Cat"');
    expect(toXML(owner, { preserve: false })).toContain('xmlns:z="urn:zoo"');
    expect(failure(() => fromXML(R, `<r ${XSI}><pet xmlns:z="urn:farm" xsi:type="z:Cat"/></r>`)).code).toBe("class");
  });

  it("23: a child in no namespace does not take its parent's", () => {
    @Namespace({ uri: "urn:a" })
    class R {
      @Element() @Namespace({ uri: "" }) c = "";
    }
    expect(canonical(toXML(new R()))).toBe(canonical('<r xmlns="urn:a"><c xmlns=""/></r>'));
  });
});

describe("text and escaping", () => {
  it("24: every piece of text and CDATA is read", () => {
    expect(read(xs.string, "a<![CDATA[<b]]><![CDATA[&amp;]]>d")).toBe("a<b&amp;d");
  });

  it.each([
    [false, "x[y[0]]&gt;1"],
    [true, "<![CDATA[x[y[0]]]]><![CDATA[>1]]>"],
  ])("25: ]]> survives with data: %s", (data, content) => {
    expect(write(Element({ data }), "x[y[0]]>1")).toBe(`<r><v>${content}</v></r>`);
    expect(read(xs.string, content)).toBe("x[y[0]]>1");
  });

  it("26: a comment or an instruction does not split a value", () => {
    expect(read(xs.int, "4<!-- c -->0<?p?>7")).toBe(407);
  });

  it("27: carriage returns, line feeds and tabs survive", () => {
    const text = "a\r\n\tb";
    expect(write(Attribute(), text)).toBe('<r v="a&#13;&#10;&#9;b"/>');
    expect(write(Element(), text)).toBe("<r><v>a&#13;\n\tb</v></r>");
    for (const decorator of [Attribute(), Element(), Element({ data: true })]) {
      expect(fromXML(holder(decorator), write(decorator, text)).v).toBe(text);
    }
    expect(fromXML(holder(Attribute()), '<r v="a\nb"/>').v).toBe("a b");
  });

  it("28: a character that XML cannot hold is an error", () => {
    for (const decorator of [Attribute(), Element(), Element({ data: true }), Text()]) {
      for (const text of ["a\u0001", "\uD800"]) expect(failure(() => write(decorator, text)).code).toBe("value");
      expect(write(decorator, "\uD83D\uDE80")).toContain("🚀");
    }
  });

  it("29: references are whole code points, decoded once", () => {
    expect(read(xs.string, "&#x1F680;&#0065;&amp;lt;")).toBe("🚀A&lt;");
  });
});

describe("JavaScript and decorators", () => {
  const Properties = holder(ElementMap({ name: "m", keyFromName: true }));

  it("34: __proto__ is an ordinary name", () => {
    const xml = "<r><m><__proto__>x</__proto__></m></r>";
    const object = fromXML(Properties, xml);
    expect(object.v).toStrictEqual(new Map([["__proto__", "x"]]));
    expect(Object.getPrototypeOf(object)).toBe(Properties.prototype);
    expect(toXML(object)).toBe(xml);
  });

  it("35: the names of built-in members are ordinary names", () => {
    const { v } = fromXML(Properties, "<r><m><constructor>a</constructor><toString>b</toString></m></r>");
    expect(v).toStrictEqual(
      new Map([
        ["constructor", "a"],
        ["toString", "b"],
      ]),
    );
    for (const name of ["constructor", "toString", "__proto__"]) {
      expect(failure(() => fromXML(Properties, `<r><m/><${name}/></r>`))).toMatchObject({
        code: "unexpected",
        path: `/r/${name}`,
      });
    }
  });

  it("36: subclasses do not share their fields", () => {
    class Vehicle {
      @Attribute() name = "n";
    }
    class Car extends Vehicle {
      @Attribute() wheels = "4";
    }
    class Boat extends Vehicle {
      @Attribute() sails = "2";
    }
    expect([new Car(), new Boat(), new Vehicle()].map((vehicle) => toXML(vehicle))).toEqual([
      '<car name="n" wheels="4"/>',
      '<boat name="n" sails="2"/>',
      '<vehicle name="n"/>',
    ]);
    expect(failure(() => fromXML(Vehicle, '<vehicle name="n" wheels="4"/>')).code).toBe("unexpected");
  });
});
