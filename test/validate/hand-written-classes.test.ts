import { describe, expect, it } from "vitest";
import { Attribute, Commit, Construct, Convert, Element, ElementArray, ElementList, ElementMap } from "xml-bindery";
import {
  OneOf,
  Path,
  Replace,
  Root,
  Text,
  Validate,
  XMLFormat,
  XMLNode,
  create,
  fromXML,
  toXML,
  xs,
} from "xml-bindery";
import { standardSchema, validate, validateEach, validateXML } from "xml-bindery/validate";
import { failure } from "../support/failure.js";

const committed: string[] = [];

class Line {
  @Attribute() sku = "";
  @Attribute({ type: xs.int }) quantity = 1;
  @Validate() check() {
    if (this.quantity === 13) throw new Error("thirteen is not sold");
  }
  @Commit() commit() {
    committed.push(this.sku);
  }
}

@Root({ name: "order" })
@OneOf(["email", "phone"])
class Order {
  @Attribute({ type: xs.int }) id = 0;
  @Element() customer = "";
  @Element({ required: false }) email?: string;
  @Element({ required: false }) phone?: string;
  @ElementList({ entry: "line", type: Line, inline: true, minOccurs: 1, maxOccurs: 3 }) lines: Line[] = [];
}

const LINE = '<line sku="a" quantity="1"/>';
const GOOD = `<order id="1"><customer>C</customer><email>e</email>${LINE}</order>`;
const brief = ({ issues }: { issues: { code: string; path: string }[] }) =>
  issues.map(({ code, path }) => `${code} ${path}`);

describe("validateXML", () => {
  it("gives what fromXML does for a valid document, as text, bytes or chunks", () => {
    for (const input of [GOOD, new TextEncoder().encode(GOOD), GOOD.split(/(?=<)/)])
      expect(validateXML(Order, input)).toEqual({ value: fromXML(Order, GOOD), issues: [] });
  });

  const FIVE = `<order id="x">
  <email>e</email>
  <line sku="a" quantity="many"/>
  <line sku="b" quantity="2" colour="red"/>
  <gift/>
</order>`;

  it("gives five issues for five faults, in the order of the document", () => {
    expect(validateXML(Order, FIVE)).toMatchObject({
      value: undefined,
      issues: [
        { code: "value", path: "/order/@id", field: ["id"], line: 1, column: 1 },
        { code: "missing", path: "/order/customer", field: ["customer"], line: 1 },
        { code: "value", path: "/order/line/@quantity", field: ["lines", 0, "quantity"], line: 3, column: 3 },
        { code: "unexpected", path: "/order/line[2]/@colour", field: ["lines", 1], line: 4 },
        { code: "unexpected", path: "/order/gift", line: 5 },
      ],
    });
  });

  it("gives plain data, whose messages name no class, field or option", () => {
    const { issues } = validateXML(Order, FIVE.replace("<gift/>", `<phone/>text${LINE}${LINE}<email/>`));
    expect(structuredClone(issues)).toStrictEqual(issues);
    expect(issues).toHaveLength(8);
    for (const { message } of issues) expect(message).not.toMatch(/Order|Line|lines|required:|option|field|Occurs/);
    expect(issues.find(({ code }) => code === "missing")!.hint).toContain("Order.customer");
  });

  it.each([
    ["a misspelt element", GOOD.replaceAll("customer", "custmer"), "unexpected /order/custmer"],
    ["a misspelt attribute", GOOD.replace("quantity", "quantty"), "unexpected /order/line/@quantty"],
    ["a misspelt arm of a choice", GOOD.replaceAll("email", "emial"), "unexpected /order/emial"],
    ["a misspelt only item", GOOD.replace("<line", "<lyne"), "unexpected /order/lyne"],
    ["a faulty only item", GOOD.replace('quantity="1"', ""), "missing /order/line/@quantity"],
    ["a repeat", GOOD.replace("<email>", "<customer/><email>"), "unexpected /order/customer[2]"],
    ["three items too many", GOOD.replace(LINE, LINE.repeat(6)), "unexpected /order/line[4]"],
    ["an unknown element with content", GOOD.replace("<email>", "<x><y z='1'/>t</x><email>"), "unexpected /order/x"],
    ["an element in a text", GOOD.replace(">C<", "><b>C</b><"), "unexpected /order/customer/b"],
    ["an unknown class", GOOD.replace("<line", '<line class="Other"'), "class /order/line"],
    ["a refusal by @Validate", GOOD.replace('quantity="1"', 'quantity="13"'), "callback /order/line"],
    ["a wrong root", "<invoice><x/></invoice>", "unexpected /invoice"],
    ["a lost end tag", GOOD.replace("</customer>", ""), "syntax /order/customer"],
  ])("gives one issue for %s", (_, text, expected) => {
    expect(brief(validateXML(Order, text))).toEqual([expected]);
  });

  it("runs no callback of an object that has a fault", () => {
    committed.length = 0;
    validateXML(Order, GOOD.replace(LINE, `<line sku="bad" quantity="?"/>${LINE}`));
    expect(committed).toEqual(["a"]);
  });

  it("ends with a fault of syntax, encoding or limits", () => {
    const bad = GOOD.replace('"1"', '"x"');
    expect(brief(validateXML(Order, bad.slice(0, -3)))).toEqual(["value /order/@id", "syntax /order"]);
    expect(brief(validateXML(Order, `${bad}<more/>`)).at(-1)).toMatch(/^syntax/);
    expect(brief(validateXML(Order, bad, { limits: { depth: 1 } })).at(-1)).toMatch(/^limit/);
    expect(brief(validateXML(Order, Uint8Array.of(60, 97, 255, 62)))).toEqual(["encoding "]);
    expect(brief(validateXML(Order, ""))).toEqual(["syntax "]);
  });

  it("stops at maxIssues, which is 100 by default", () => {
    const text = GOOD.replace(LINE, LINE + "<x/>".repeat(150));
    const counts = [undefined, 1, Infinity].map((maxIssues) => validateXML(Order, text, { maxIssues }).issues.length);
    expect(counts).toEqual([100, 1, 150]);
  });

  it("heeds unknown and repeated", () => {
    const text = GOOD.replace("<email>", "<x/>text<customer>D</customer><email>");
    expect(validateXML(Order, text, { unknown: "skip", repeated: "last" }).value?.customer).toBe("D");
  });

  it("throws for a faulty model or argument", () => {
    class Bare {}
    class Clash {
      @Element({ name: "a" }) a = "";
      @Element({ name: "a" }) b = "";
    }
    class Holder {
      @Element({ type: Clash }) clash = new Clash();
    }
    expect(failure(() => validateXML(Holder, "<holder><clash/></holder>")).code).toBe("model");
    expect(failure(() => validateXML(Bare, "<bare/>")).code).toBe("class");
    expect(failure(() => validateXML(Order, 5 as never)).code).toBe("value");
    expect(failure(() => validateXML(Order, GOOD, { maxIssues: 0 })).code).toBe("value");
  });

  it("follows wrappers, maps, paths, constructors and hand-written formats", () => {
    class Point {
      x = 0;
    }
    const format = XMLFormat.of(Point, {
      write() {},
      read: (xml, point) => void (point.x = xml.getAttribute("x", xs.int) ?? 0),
    });
    @Construct("amount")
    class Money {
      @Text({ type: xs.int }) readonly amount: number;
      constructor(amount: number) {
        if (typeof amount !== "number") throw new Error("called with a part");
        this.amount = amount;
      }
    }
    class All {
      @ElementArray({ entry: "n", collection: Int32Array }) numbers = new Int32Array();
      @ElementMap({ valueType: Money, key: "key", value: "money", attribute: true }) prices = new Map<string, Money>();
      @Path("a/b") @Element({ type: xs.int }) deep = 0;
      @ElementList({ entry: "p", inline: true }) @Convert(format) points: any[] = [];
    }
    const text = `<all><numbers length="3"><n>x</n><n>2</n><n>y</n></numbers>
      <prices><entry key="tea"><money>much</money></entry></prices><a><b><deep>z</deep></b></a>
      <p x="?"><q/></p><p x="1"/><p x="!"/></all>`;
    expect(validateXML(All, text).issues.map(({ field }) => field)).toEqual([
      ["numbers", 0],
      ["numbers", 2],
      ["prices", "tea", "amount"],
      ["deep"],
      ["points", 0],
      ["points", 2],
    ]);
  });

  it("tells each dangling reference, but none to an element that has a fault", () => {
    class Link {
      @Attribute({ type: xs.int }) n = 0;
      @ElementList({ entry: "to", type: () => Link, inline: true }) links: Link[] = [];
    }
    const text = `<link n="1"><to reference="a"/><to id="a" n="x"/><to reference="b"/><x id="c"/>
      <to reference="c"/><to reference="d"/></link>`;
    expect(brief(validateXML(Link, text, { references: true }))).toEqual([
      "value /link/to[2]/@n",
      "reference /link/to[3]/@reference",
      "unexpected /link/x",
      "reference /link/to[5]/@reference",
    ]);
  });

  it("takes no stack for a deep document", () => {
    class Chain {
      @Element({ type: () => Chain, required: false }) chain?: Chain;
    }
    const text = `${"<chain>".repeat(20_000)}<x/>${"</chain>".repeat(20_000)}`;
    expect(validateXML(Chain, text, { limits: { depth: Infinity } }).issues[0].field).toHaveLength(19_999);
  });
});

describe("validateEach", () => {
  async function resultsOf(source: Iterable<string>, options = {}) {
    const results = [];
    for await (const result of validateEach(Order, source, options)) results.push(result.value?.id ?? brief(result));
    return results;
  }
  const order = (id: string) => GOOD.replace('"1"', `"${id}"`);

  it("goes on after a faulty record, however the input is cut", async () => {
    const text = `<orders>${order("1")}${order("x").replace("<email>", "<y/><email>")}${order("3")}</orders>`;
    const expected = [1, ["value /orders/order[2]/@id", "unexpected /orders/order[2]/y"], 3];
    expect(await resultsOf([text])).toEqual(expected);
    expect(await resultsOf(text.split(""))).toEqual(expected);
    expect(await resultsOf([text], { maxIssues: 1, path: "orders/*" })).toEqual([1, ["value /orders/order[2]/@id"], 3]);
  });

  it("ends with a fault of syntax, in a record or between two, and closes the source", async () => {
    let isClosed = false;
    function* source() {
      try {
        yield `<orders>${order("1")}${order("x").replace("</order>", "</oops>")}`;
        yield order("3");
      } finally {
        isClosed = true;
      }
    }
    expect(await resultsOf(source())).toEqual([1, ["value /orders/order[2]/@id", "syntax /orders/order[2]"]]);
    expect(isClosed).toBe(true);
    expect(await resultsOf([`<orders>${order("1")}`])).toEqual([1, ["syntax /orders"]]);
  });

  it("passes on the failure of its source", async () => {
    function* source() {
      yield "<orders>";
      throw new Error("the line is down");
    }
    await expect(resultsOf(source())).rejects.toThrow("the line is down");
  });
});

describe("validate", () => {
  const line = (fields: object) => Object.assign(new Line(), fields);
  const order = (fields: object) => Object.assign(create(Order, { email: "e", lines: [new Line()] }), fields);

  it("finds nothing in what toXML writes", () => {
    expect(validate(order({}))).toEqual([]);
    expect(validate({ id: 1, customer: "c", phone: "p", lines: [{ sku: "a", quantity: 1 }] }, { type: Order })).toEqual(
      [],
    );
  });

  it("gives all that toXML would refuse, with fields and no lines", () => {
    const lines = [line({ quantity: "2", sku: "\0" }), new Date(), line({ sku: undefined })];
    const issues = validate(order({ id: 1.5, customer: undefined, phone: "p", lines }));
    expect(issues.map(({ code, field }) => [code, field!.join(".")])).toEqual([
      ["value", "id"],
      ["missing", "customer"],
      ["unexpected", "phone"],
      ["value", "lines.0.sku"],
      ["value", "lines.0.quantity"],
      ["class", "lines.1"],
      ["missing", "lines.2.sku"],
    ]);
    expect(issues[4]).toEqual({
      ...issues[4],
      path: "/order/line/@quantity",
      hint: expect.stringContaining("Line.quantity"),
    });
    for (const issue of issues) expect(Object.keys(issue)).not.toContain("line");
    for (const { message } of issues) expect(message).not.toMatch(/Order|Line|Date|fault-/);
  });

  it("tells what reading could not notice", () => {
    class Note {
      @Text() text?: string;
    }
    class Tags {
      @ElementList({ inline: true }) tags?: string[];
    }
    for (const value of [new Note(), new Tags(), new XMLNode("a", {}, ["\0"]), order({ lines: 5 })])
      expect(validate(value).map(({ code }) => code)).toEqual([failure(() => toXML(value)).code]);
  });

  it("tells a cycle once, unless references are on", () => {
    class Tree {
      @ElementList({ entry: "tree", type: () => Tree, inline: true }) trees: Tree[] = [];
    }
    const tree = new Tree();
    tree.trees.push(tree, tree);
    expect(validate(tree).map(({ code }) => code)).toEqual(["reference"]);
    expect(validate(tree, { references: true })).toEqual([]);
  });

  it("checks what @Replace gives", () => {
    class Draft {
      @Attribute() note = "";
      @Replace() replace() {
        return order({ email: undefined });
      }
    }
    expect(brief({ issues: validate(new Draft()) })).toEqual(["missing /order"]);
  });

  it("throws for a value that has no format", () => {
    expect(failure(() => validate({})).code).toBe("class");
  });
});

describe("standardSchema", () => {
  const standard = standardSchema(Order)["~standard"];

  it("gives a value and no issues for text or bytes", () => {
    const bytes = new TextEncoder().encode(GOOD);
    expect(standard).toMatchObject({ version: 1, vendor: "xml-bindery" });
    for (const input of [GOOD, bytes, bytes.buffer])
      expect(standard.validate(input)).toStrictEqual({ value: fromXML(Order, GOOD) });
  });

  it("gives issues whose path is a list of keys, also for what is no document", () => {
    expect(standard.validate(GOOD.replace('quantity="1"', 'quantity="x"')).issues).toMatchObject([
      { message: expect.stringContaining('"x"'), path: ["lines", 0, "quantity"], xmlPath: "/order/line/@quantity" },
    ]);
    for (const input of [undefined, null, 5, {}]) expect(standard.validate(input).issues).toHaveLength(1);
  });
});

it("finds a character that XML cannot hold in a value just where toXML would refuse it", () => {
  const line = create(Line, { sku: "a\u0000" });
  expect(validate(line)).toMatchObject([{ code: "value", field: ["sku"] }]);
  expect(validate(line, { illegalCharacters: "replace" })).toEqual([]);
});
