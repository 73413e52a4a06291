import { describe, expect, test } from "vitest";
import * as bindery from "xml-bindery";
import { FastBitSet, FastTable } from "xml-bindery/collections";
import { BigDecimal } from "xml-bindery/math";
import { STYLES, runModule } from "../support/compile.js";
import { failure } from "../support/failure.js";

const { fromXML, toXML, XMLNode } = bindery;
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

describe.each(STYLES)("with %s decorators", (style) => {
  /** The class `A` with this body, after the decorators or classes in `before`. */
  function model(body, before = "") {
    const source = `import * as B from "b"; const { ${Object.keys(bindery).join(", ")}, FastBitSet, FastTable, BigDecimal } = B;
      const S = xs.string; ${before} export class A { ${body} }`;
    return runModule(source, style, { b: { ...bindery, FastBitSet, FastTable, BigDecimal } }).A;
  }

  function roundTrip(A, text, options?) {
    const value: any = fromXML(A, text, options);
    expect(toXML(value)).toBe(text);
    return value;
  }

  test.each([
    ["@Attribute() @Element() f = '';", "both @"],
    ["@Path('a') f = '';", "nothing maps it"],
    ["@Text() g = ''; @Text() f = '';", "taken by A.g"],
    ["@Element() a = ''; @Path('a') @Element() f = '';", "taken by A.a"],
    ["@AnyElement() g; @AnyElement() f;", "taken by A.g"],
    ["@Path('a/../b') @Element() f = '';", "not a path"],
    ["@Path('p:a') @Element() f = '';", "prefix"],
    ["@Element({ name: 'a b' }) f = '';", "not an XML name"],
    ["@Attribute({ name: 'xmlns' }) f = '';", "@Namespace"],
    ["@Attribute({ type: () => A }) f;", "is not text"],
    ["@Element({ type: { RED: 0 } }) f;", "xs.enum"],
    ["@Element({ type: () => Absent }) f;", "cannot be had"],
    ["@ElementUnion([{ name: 'x', type: xs.int }, { name: 'y', type: xs.double }]) f;", "cannot be told"],
    ["@ElementUnion([]) f;", "no members"],
    ["@Text() @ElementListUnion([{ entry: 'b', type: S }]) f;", "cannot be told from text"],
    ["@Element() g = ''; @Text() @AnyElement() f;", "text beside elements"],
    ["@ElementListUnion([{ name: 'x', type: S }, { name: 'y', type: xs.int }]) f;", "different wrappers"],
    ["@ElementList({ collection: Map }) f;", "cannot be its collection"],
    ["@ElementMap({ attribute: true, keyType: () => A }) f;", "key attribute"],
    ["@ElementMap({ keyFromName: true, key: 'k' }) f;", "keyFromName"],
    ["@Version() g; @Version() f;", "one @Version"],
    ["@Attribute() @Convert(XMLFormat.of(null, { write() {} })) f;", "xs.custom"],
    ["@Convert({}) f;", "XMLFormat"],
    ["@Namespace({}) @Element() f = '';", "needs a uri"],
    ["@Element({ requierd: false }) f = '';", "Did you mean required?"],
    ["@Commit() f;", "belongs on a method"],
    ["@Element({ type: S }) f() {}", "is a method"],
  ])("%s is a model error", (body, problem) => {
    const error = failure(() => fromXML(model(body), "<a/>"));
    expect([error.code, error.message.includes("A.f"), error.message]).toEqual([
      "model",
      true,
      expect.stringContaining(problem),
    ]);
  });

  test.each([
    ["@Element() static f = '';", ""],
    ["@Root() f = '';", ""],
    ["", "@Element()"],
    ["", "@Root"],
  ])("a misplaced decorator is refused at once: %s %s", (body, before) => {
    expect(failure(() => model(body, before)).code).toBe("model");
  });

  test("accessors keep their place among fields", () => {
    const A = model(
      "@Element() x = ''; @Element({ type: S }) accessor y; @Element() z = ''; #w; @Element({ type: S }) get w() { return this.#w; } set w(w) { this.#w = w; }",
    );
    expect(roundTrip(A, "<a><x>1</x><y>2</y><z>3</z><w>4</w></a>").w).toBe("4");
  });

  test("a map of strings has two elements of one name in each entry", () => {
    const A = model("@ElementMap() m;");
    expect(roundTrip(A, "<a><m><entry><string>k</string><string>v</string></entry></m></a>").m).toEqual(
      new Map([["k", "v"]]),
    );
    expect(failure(() => fromXML(A, "<a><m><entry><string>k</string></entry></m></a>")).code).toBe("missing");
  });

  test("a key that is no XML name cannot be written as one", () => {
    const A = model("@ElementMap({ keyFromName: true }) m = new Map([['a b', '']]);");
    expect(failure(() => toXML(new A())).code).toBe("value");
  });

  test("@Default types each field by its initial value", () => {
    const A = model(
      "n = 1; on = true; at = new Date(0); sum = BigDecimal.valueOf('1.0'); xs = [1n]; t = new FastTable(); m = new Map([['a', 1]]); f = new Int8Array(1); bits = new FastBitSet([2]); g = () => 1; @Transient() o = {};",
      "@Default()",
    );
    expect(toXML(new A())).toBe(
      '<a><n>1</n><on>true</on><at>1970-01-01T00:00:00.000Z</at><sum>1.0</sum><xs><bigInteger>1</bigInteger></xs><t/><m><entry><string>a</string><double>1</double></entry></m><f length="1"><byte>0</byte></f><bits><Index value="2"/></bits></a>',
    );
    expect({ ...(fromXML(A, toXML(new A())) as any), g: 0 }).toStrictEqual({ ...new A(), g: 0 });
  });

  test("a typed array refuses what it would wrap, and a stated length is checked", () => {
    const A = model("@ElementArray({ type: xs.int, collection: Uint8Array }) b;");
    expect(roundTrip(A, '<a><b length="1"><int>7</int></b></a>').b).toEqual(Uint8Array.of(7));
    expect(failure(() => fromXML(A, "<a><b><int>300</int></b></a>")).code).toBe("value");
    expect(failure(() => fromXML(A, '<a><b length="2"><int>3</int></b></a>')).code).toBe("missing");
  });

  test("the option repeated keeps the first or the last, of a path too", () => {
    const A = model(
      "@Path('p') @Element({ type: S, required: false }) x; @Path('p') @Element({ type: S, required: false }) y;",
    );
    const text = "<a><p><x>1</x><x>2</x></p><p><y>3</y></p></a>";
    expect({ ...(fromXML(A, text, { repeated: "first" }) as any) }).toEqual({ x: "1" });
    expect({ ...(fromXML(A, text, { repeated: "last" }) as any) }).toEqual({ y: "3" });
  });

  test("a step with a position picks one of many, where unknown content is skipped", () => {
    const text = "<a><g><x>1</x></g><g><x>2</x></g></a>";
    const A = model("@Path('g[1]') @Element() x = '';");
    const edited = bindery.editXML(A, text) as any;
    edited.value.x += "0";
    expect(edited.toString()).toBe(text.replace("1", "10"));
    expect(failure(() => fromXML(A, text)).code).toBe("unexpected");
    expect(failure(() => fromXML(model("@Path('g') @Element() x = '';"), text, { unknown: "skip" })).code).toBe(
      "unexpected",
    );
  });

  test("what no field takes is kept, but not the attributes that name a class", () => {
    const A = model("@AnyAttribute() attributes; @Element() x = ''; @AnyElement() rest;", "@Alias('A')");
    const text = `<a xsi:schemaLocation="u v" p:q="1" ${XSI} xmlns:p="urn:p"><x>1</x><y xsi:nil="true" class="c"/></a>`;
    expect(roundTrip(A, text).rest[0]).toBeInstanceOf(XMLNode);
    expect((fromXML(A, '<a class="A"><x/></a>') as any).attributes.size).toBe(0);
  });

  test("a bare name stays apart from its namesake in the default namespace", () => {
    const A = model(
      "@Element() id = 'bare'; @Element({ name: '{urn:a}id' }) other = 'other';",
      "@Namespace({ uri: 'urn:a' })",
    );
    expect(fromXML(A, toXML(new A()))).toEqual(new A());
  });

  test("nil must be empty", () => {
    expect(
      failure(() => fromXML(model("@Element({ type: S, nillable: true }) x;"), `<a ${XSI}><x xsi:nil="true">1</x></a>`))
        .code,
    ).toBe("value");
  });

  test.each([
    ["<a><Title/></a>", {}, "unexpected", "Did you mean the element <title>? The letter case differs."],
    ["<a><titel/></a>", {}, "unexpected", "Did you mean the element <title>?"],
    ['<a title=""/>', {}, "unexpected", "Did you mean the element <title>?"],
    ['<a><p:title xmlns:p="urn:p"/></a>', {}, "unexpected", "The namespace differs."],
    ["<a><TITLE/></a>", { unknown: "skip" }, "missing", "<TITLE> is there instead"],
    ['<a><title lang="en"/></a>', {}, "unexpected", "@Text()"],
    ["<html><head/></html>", {}, "unexpected", "HTML page"],
  ])("the near miss %s is explained", (text, options, code, hint) => {
    expect(failure(() => fromXML(model("@Element() title = '';"), text, options as any))).toMatchObject({
      code,
      message: expect.stringContaining(hint),
    });
  });

  test("an error about another document is the cause of a callback error", () => {
    const A = model("@Commit() parse() { fromXML(XMLNode, '<cut'); }");
    expect(failure(() => fromXML(A, "<a/>"))).toMatchObject({
      code: "callback",
      path: "/a",
      cause: { code: "syntax" },
    });
  });

  test("errors on writing give the field and its path", () => {
    const A = model(
      "@ElementList({ type: L, inline: true }) l = [new L(), new L()];",
      "class L { @Attribute({ type: xs.int }) n = 1; }",
    );
    const value = new A();
    value.l[1].n = 1.5;
    expect(failure(() => toXML(value))).toMatchObject({
      code: "value",
      path: "/a/l[2]/@n",
      message: expect.stringContaining("L.n"),
    });
    value.l[1].n = undefined;
    expect(failure(() => toXML(value))).toMatchObject({ code: "missing", path: "/a/l[2]/@n" });
  });

  test("callbacks share one Map for each call, and @Complete runs after a failure", () => {
    const A = model(
      "log = []; @Element({ type: S }) x; @Persist() p(map) { this.log.push(map.size); map.set(1, 1); } @Complete() c(map) { this.log.push(map.size); }",
    );
    const value = new A();
    expect(failure(() => toXML(value)).code).toBe("missing");
    value.x = "";
    toXML(value);
    expect(value.log).toEqual([0, 1, 0, 1]);
  });

  test.each([
    "@Validate() v() { throw new RangeError('no'); }",
    "@Attribute({ type: S }) x = ''; constructor() { throw new RangeError('no'); }",
    "@Attribute({ type: S }) set x(x) { throw new RangeError('no'); }",
  ])("an exception from %s is the cause of a callback error", (body) => {
    const A = model(body, "@Root({ strict: false })");
    expect(failure(() => fromXML(A, '<a x=""/>'))).toMatchObject({
      code: "callback",
      cause: new RangeError("no"),
      path: "/a",
    });
  });
});

test("standard decorators reach #private fields", () => {
  class Safe {
    @bindery.Attribute() #code = "";
    reveal = () => this.#code;
  }
  const safe = fromXML(Safe, '<safe code="007"/>');
  expect([safe.reveal(), toXML(safe)]).toEqual(["007", '<safe code="007"/>']);
});

test("annotate takes effect even after a class has been used", () => {
  class Late {
    a = "1";
    b = "2";
  }
  bindery.annotate(Late, { fields: { a: [bindery.Attribute()] } });
  expect(toXML(new Late())).toBe('<late a="1"/>');
  bindery.annotate(Late, { fields: { b: [bindery.Attribute()] } });
  expect(toXML(new Late())).toBe('<late a="1" b="2"/>');
  expect(failure(() => bindery.annotate(Late, { fields: { b: [bindery.Attribute] } })).code).toBe("model");
});
