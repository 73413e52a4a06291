import { describe, expect, it } from "vitest";
import {
  AnyAttribute,
  AnyElement,
  Attribute,
  Commit,
  Element,
  ElementList,
  ElementMap,
  ElementUnion,
} from "xml-bindery";
import {
  Path,
  Resolve,
  Root,
  Validate,
  Version,
  XMLError,
  XMLFormat,
  XMLNode,
  toXML,
  xs,
  type XMLIssue,
} from "xml-bindery";
import { OneOf } from "xml-bindery";
import { fromJSON, toJSON } from "xml-bindery/json";
import { BigDecimal } from "xml-bindery/math";
import { randomModel } from "../properties/random-model.js";
import { Random, seeds } from "../properties/random.js";
import { model } from "../support/annotated.js";
import { failure } from "../support/failure.js";

class Raw {
  static XML = XMLFormat.of(Raw, { write() {} });
}

class Line {
  @Attribute({ type: xs.restrict(xs.string, { pattern: "[A-Z]-\\d" }) }) sku!: string;
  @Attribute({ type: xs.restrict(xs.int, { minInclusive: 1 }), required: false }) quantity = 1;
  @Element({ type: xs.restrict(xs.decimal, { fractionDigits: 2 }), required: false }) price?: BigDecimal;
  @ElementList({ type: () => Line, inline: true }) parts: Line[] = [];
}

@Root({ name: "order" })
class Order {
  @Attribute({ type: xs.long, required: false }) id?: bigint;
  @Element({ required: false }) note?: string;
  @ElementList({ type: Line, inline: true }) lines: Line[] = [];
  @ElementMap({ keyFromName: true, required: false }) properties?: Map<string, string>;
  @ElementUnion([
    { name: "gift", type: Line, required: false },
    { name: "day", type: xs.dateTime, required: false },
  ])
  extra?: Line | Date;
  @Element({ type: Raw, required: false }) raw?: Raw;
  @Element({ type: Object, required: false }) anything?: unknown;
  @AnyAttribute() others = new Map<string, string>();
  @AnyElement() any: XMLNode[] = [];
}

const line = (fields: object) => ({ lines: [{ sku: "A-1", ...fields }] });

describe("fromJSON", () => {
  it.each([
    [null, "value", ""],
    [[], "value", ""],
    ["{}", "value", ""],
    [{ notes: "" }, "unexpected", "/notes"],
    [{ "a/b~": 1 }, "unexpected", "/a~1b~0"],
    [JSON.parse('{ "__proto__": { "note": "x" } }'), "unexpected", "/__proto__"],
    [line({ constructor: {} }), "unexpected", "/lines/0/constructor"],
    [line({ sku: undefined }), "missing", "/lines/0/sku"],
    [line({ sku: null }), "missing", "/lines/0/sku"],
    [line({ sku: "a-1" }), "value", "/lines/0/sku"],
    [line({ quantity: 0 }), "value", "/lines/0/quantity"],
    [line({ quantity: 1.5 }), "value", "/lines/0/quantity"],
    [line({ quantity: "2" }), "value", "/lines/0/quantity"],
    [line({ price: "1.005" }), "value", "/lines/0/price"],
    [line({ price: 1.005 }), "value", "/lines/0/price"],
    [line({ price: "1e9999999" }), "limit", "/lines/0/price"],
    [line({ price: ["1"] }), "value", "/lines/0/price"],
    [line({ $type: "order" }), "class", "/lines/0/$type"],
    [line({ $type: 1 }), "class", "/lines/0/$type"],
    [{ $type: "Map" }, "class", "/$type"],
    [{ id: 2 ** 53 }, "value", "/id"],
    [{ id: 1.5 }, "value", "/id"],
    [{ note: 5 }, "value", "/note"],
    [{ note: "\0" }, "value", "/note"],
    [{ note: "\ud800" }, "value", "/note"],
    [{ lines: {} }, "value", "/lines"],
    [{ properties: { "not a name": "" } }, "value", "/properties/not a name"],
    [{ properties: [["a", "b", "c"]] }, "value", "/properties/0"],
    [{ properties: [["a", 1]] }, "value", "/properties/0/1"],
    [{ extra: { sku: "A-1" } }, "class", "/extra"],
    [{ extra: "2031-01-31T00:00:00Z" }, "class", "/extra"],
    [{ extra: { $type: "day" } }, "missing", "/extra/value"],
    [{ raw: {} }, "missing", "/raw/$xml"],
    [{ raw: { $xml: "<value>" } }, "syntax", "/raw/$xml"],
    [{ raw: { $xml: "<!DOCTYPE value><value/>" } }, "value", "/raw/$xml"],
    [{ anything: {} }, "class", "/anything"],
    [{ anything: { $type: "order" } }, "class", "/anything/$type"],
    [{ anything: { $type: "Int8Array", value: [300] } }, "value", "/anything/0"],
    [{ others: [["id", "x"]] }, "value", "/others"],
    [{ others: { 'a="" b': "" } }, "value", '/others/a="" b'],
    [{ others: { "xmlns:xml": "urn:a" } }, "value", "/others/xmlns:xml"],
    [{ any: [null] }, "value", "/any/0"],
    [{ any: [{ name: "<a>" }] }, "value", "/any/0/name"],
    [{ any: [{ name: "a", prefix: "p" }] }, "value", "/any/0/name"],
    [{ any: [{ name: "a", text: "" }] }, "unexpected", "/any/0/text"],
    [{ any: [{ name: "a", children: [{ name: "b", children: [1] }] }] }, "value", "/any/0/children/0/children/0"],
    [{ any: [{ name: "note" }] }, "value", "/any"],
  ])("refuses %j as %s at %s", (data, code, path) => {
    const error = failure(() => fromJSON(Order, data));
    expect(error).toMatchObject({ code, path });
    expect(error.toJSON().message).not.toMatch(/Order|Line|Raw/);
  });

  it("takes a number for a decimal or a big integer where no digit is lost", () => {
    const order = fromJSON(Order, { id: 2 ** 53 - 1, ...line({ price: 19.99 }) });
    expect([order.id, String(order.lines[0].price)]).toEqual([2n ** 53n - 1n, "19.99"]);
    expect(String(fromJSON(BigDecimal, 1e-7).toPlainString())).toBe("0.0000001");
    expect(failure(() => fromJSON(BigDecimal, 0.1 + 0.2)).code).toBe("value");
  });

  it("leaves an absent or null field as it starts, and takes an object for a map", () => {
    const order = fromJSON(
      Order,
      JSON.parse('{ "lines": [{ "sku": "A-1", "quantity": null }], "properties": { "__proto__": "x" } }'),
    );
    expect([order.lines[0].quantity, order.properties]).toEqual([1, new Map([["__proto__", "x"]])]);
  });

  it("skips unknown keys when asked, and tells onSkip", () => {
    const issues: XMLIssue[] = [];
    const data = JSON.parse('{ "lines": [{ "sku": "A-1", "__proto__": { "quantity": 5 } }] }');
    const [first] = fromJSON(Order, data, { unknown: "skip", onSkip: (issue) => issues.push(issue) }).lines;
    expect(first).toStrictEqual(Object.assign(new Line(), { sku: "A-1" }));
    expect(issues).toMatchObject([{ path: "/lines/0/__proto__", field: ["lines", 0, "__proto__"] }]);
  });

  it("keeps the limits, and counts depth as the document would", () => {
    expect(failure(() => fromJSON(Order, { note: "four" }, { limits: { textLength: 3 } })).code).toBe("limit");
    expect(failure(() => fromJSON(Order, { others: { a: "", b: "" } }, { limits: { attributes: 1 } })).code).toBe(
      "limit",
    );
    const Deep = model({ map: [Path("a/b"), ElementMap()] });
    const data = { map: { key: "value" } };
    expect(toXML(fromJSON(Deep, data, { limits: { depth: 6 } }), { limits: { depth: 6 } })).toContain("value");
    expect(failure(() => fromJSON(Deep, data, { limits: { depth: 5 } })).code).toBe("limit");
  });

  it("takes any depth within the limit, as does toJSON", () => {
    let lines: object[] = [];
    let node: object = { name: "a" };
    let anything: unknown[] = [];
    for (let depth = 0; depth < 20_000; depth++) {
      [lines, node, anything] = [[{ sku: "A-1", parts: lines }], { name: "a", children: [node] }, [anything]];
    }
    const options = { limits: { depth: 20_002 } };
    for (const data of [{ lines }, { any: [node] }, { anything }]) {
      expect(failure(() => fromJSON(Order, data)).code).toBe("limit");
      const order = fromJSON(Order, data, options);
      expect(toXML(fromJSON(Order, toJSON(order, options), options), options)).toBe(toXML(order, options));
    }
  });

  it("runs the callbacks of reading", () => {
    class Range {
      @Attribute({ type: xs.int }) size!: number;
      isCommitted = false;
      @Validate() check() {
        if (this.size < 0) throw new Error("negative");
      }
      @Commit() commit() {
        this.isCommitted = true;
      }
      @Resolve() resolve() {
        return this.size === 0 ? EMPTY : this;
      }
    }
    const EMPTY = new Range();
    const Holder = model({ ranges: [ElementList({ type: Range })] });
    const { ranges } = fromJSON<any>(Holder, { ranges: [{ size: 1 }, { size: 0 }] }) as any;
    expect([ranges[0].isCommitted, ranges[1] === EMPTY]).toEqual([true, true]);
    expect(failure(() => fromJSON(Holder, { ranges: [{ size: -1 }] }))).toMatchObject({
      code: "callback",
      path: "/ranges/0",
    });
  });

  it("refuses another revision, and takes data that states none as the present one", () => {
    const Type = model({ version: [Version({ revision: 2 })], name: [Element()] });
    expect(failure(() => fromJSON(Type, { version: 1, old: "" }))).toMatchObject({ code: "value", path: "/version" });
    expect(fromJSON(Type, { name: "" })).toEqual({ version: 2, name: "" });
    expect(failure(() => fromJSON(Type, {})).code).toBe("missing");
  });

  it("checks counts and choices unless rules is off", () => {
    const fields = {
      a: [Element({ required: false })],
      b: [Element({ required: false })],
      list: [ElementList({ maxOccurs: 1, required: false })],
    };
    const Holder = model({ inner: [Element({ type: model(fields, [OneOf(["a", "b"])]) })] });
    const codeFor = (inner: object) => {
      expect(fromJSON(Holder, { inner }, { rules: false })).toEqual({ inner });
      const { code, path } = failure(() => fromJSON(Holder, { inner }));
      return `${code} ${path}`;
    };
    expect([{}, { a: "", b: "" }, { a: "", list: ["", ""] }].map(codeFor)).toEqual([
      "missing /inner",
      "unexpected /inner",
      "unexpected /inner",
    ]);
    expect(fromJSON(Holder, { inner: { b: "", list: [""] } }, { rules: true })).toBeInstanceOf(Holder);
  });

  it("gives an XMLError for damaged data, or a value that can be written", () => {
    const junk = [null, true, 0, -1.5, 1e300, "", "x y", "\0", [], [[]], [null], {}, { $type: "a" }, { value: 1 }];
    let accepted = 0;
    for (const seed of seeds(400)) {
      const random = new Random(seed);
      const drawn = randomModel(random);
      const { root, listing } = drawn;
      const places: [any, string][] = [];
      const data = JSON.parse(JSON.stringify(toJSON(drawn.value())), function (key, part) {
        places.push([this, key]);
        return part;
      });
      const [owner, key] = random.pick(places);
      owner[key] = random.pick(junk);
      let value: unknown;
      try {
        value = fromJSON(root, data);
      } catch (error) {
        expect(error, `Seed ${seed}`).toBeInstanceOf(XMLError);
        continue;
      }
      accepted++;
      expect(() => toXML(value), `Seed ${seed}:\n${listing}\n${JSON.stringify(data)}`).not.toThrow();
    }
    expect(accepted).toBeGreaterThan(20);
  });
});
