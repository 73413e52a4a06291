import { describe, expect, it } from "vitest";
import { XMLNode, create, editXML, fromXML, toXML, xs } from "../../../src/index.js";
import { fromJSON, toJSON } from "../../../src/json/index.js";
import { validateXML } from "../../../src/validate/index.js";
import { classesFromSchema, generateClasses } from "../../../src/xsd/index.js";
import { failure } from "../../support/failure.js";
import { CONSTRUCTS } from "./constructs.js";
import { EVERY_OPTION, PARTS, SHOP, SHOP_SCHEMAS } from "./option-schemas.js";
import { XSI, complaints, generate, loadFiles, outline, schema, sources } from "./round-trip.js";

const day = xs.custom({ parse: (text) => ({ day: text }), format: (value) => value.day });
const DAY = { from: "./day.js", scalar: "day" };

const inShop = (name: string, content: string, attributes = "") =>
  `<${name} xmlns="${SHOP}" xmlns:p="${PARTS}" ${XSI} ${attributes}>${content}</${name}>`;
const order = (content: string, attributes?: string) => inShop("order", content, attributes);
const read = (roots: any, text: string): any => fromXML(roots, text);

const printed = (options: any, schemas: any = SHOP_SCHEMAS) =>
  loadFiles(generateClasses(...sources(schemas), options), { "./day.js": { day } });
function made(options: any, schemas: any = SHOP_SCHEMAS): Record<string, any> {
  const types = options.types && Object.fromEntries(Object.keys(options.types).map((name) => [name, day]));
  return classesFromSchema(...sources(schemas), { ...options, types });
}

describe.each([
  ["a printed module", printed],
  ["classes made at run time", made],
])("in %s", (_title, moduleOf) => {
  it("roots keeps what its elements can hold, subtypes too, and nothing else", () => {
    const module = moduleOf({ roots: ["order"] });
    expect(module.roots).toEqual([module.Order]);
    expect(Object.keys(module).filter((name) => /Letter|Note|Unused|Box/.test(name))).toEqual([]);
    const text = order('<to xsi:type="p:Abroad" country="IT"/>');
    expect(read(module.roots, text).to).toBeInstanceOf(module.Abroad);
    expect(failure(() => fromXML(module.roots, inShop("letter", ""))).code).toBe("unexpected");
  });

  it("roots takes a name in every namespace, or in one", () => {
    const counts = ["box", "p:box", `{${SHOP}}box`].map((name) => moduleOf({ roots: [name] }).roots.length);
    expect(counts).toEqual([2, 1, 1]);
  });

  it("names renames classes, anonymous types, enumerations and fields", () => {
    const names = {
      [`{${SHOP}}order`]: "Purchase",
      [`{${SHOP}}order/item`]: ["Line", "lines"],
      "order/item/@size": "Fit",
      "order/item/count": "quantity",
      "order/any": "extras",
      "p:Sku": "Code",
      "Abroad/@country": "land",
      "Money/value": "amount",
    };
    const { Purchase, Line, Fit, Code, roots } = moduleOf({ names });
    const text = order(
      '<item size="L"><count>2</count></item><to xsi:type="p:Abroad" country="IT"/><fee>3</fee><p:x/>',
    );
    const value = read(roots, text);
    expect([value.constructor, value.lines[0].constructor]).toEqual([Purchase, Line]);
    expect([value.lines[0].quantity, value.to.land, String(value.fee.amount)]).toEqual([2, "IT", "3"]);
    expect([value.extras.length, Fit.name, Code.name]).toEqual([1, "string", "token"]);
    expect(outline(toXML(value))).toEqual(outline(text));
    expect(read(roots, `<box xmlns="${PARTS}" ${XSI} xsi:type="Abroad" country="IT"/>`).land).toBe("IT");
  });

  it("a name that is chosen displaces one that is not", () => {
    const module = moduleOf({ names: { order: "Letter", "order/placed": "to" } });
    const value = read(module.roots, order("<placed>2031-01-01</placed><to/>"));
    expect([value.constructor, value.to]).toEqual([module.Letter, "2031-01-01"]);
    expect(read(module.roots, inShop("letter", ""))).not.toBeInstanceOf(module.Letter);
  });

  it("types gives the user's values, also for restrictions, whose facets still hold", () => {
    const { roots } = moduleOf({ types: { "xs:date": DAY, Sku: DAY } });
    const text = order('<placed>2001-02-03</placed><due>2031-01-01</due><item sku="A1"/>');
    const value = read(roots, text);
    expect([value.placed, value.due, value.item[0].sku]).toEqual([
      { day: "2001-02-03" },
      [{ day: "2031-01-01" }],
      { day: "A1" },
    ]);
    expect(outline(toXML(value))).toEqual(outline(text));
    expect(failure(() => read(roots, order("<due>2019-01-01</due>"))).code).toBe("value");
    expect(failure(() => read(roots, order('<item sku="11"/>'))).code).toBe("value");
    value.due[0].day = "2019-01-01";
    expect(failure(() => toXML(value)).code).toBe("value");
  });

  it("prefixes are written, and a namespace gives up one that is wanted for another", () => {
    const written = (prefixes: unknown) => {
      const { Order, Abroad } = moduleOf({ prefixes });
      return toXML(create<any>(Order, { to: new Abroad() }));
    };
    expect(written({ rsm: SHOP, q: PARTS })).toMatch(/^<rsm:order .*<rsm:to .*xsi:type="q:Abroad"/);
    expect(written("schema")).toMatch(/^<s:order .*xsi:type="p:Abroad"/);
    expect(written({ p: SHOP })).toMatch(/^<p:order .*xsi:type="p2:Abroad"/);
    expect(written(undefined)).toMatch(/^<order /);
  });

  it("defaults fills in absent attributes and empty elements, but no absent element", () => {
    const { roots } = moduleOf({ defaults: true });
    const value = read(roots, order('<item><count/></item><item size="L"/><fee/><tip currency="USD"/>'));
    expect(value.item.map(({ size, count }: any) => [size, count])).toEqual([
      ["M", 1],
      ["L", undefined],
    ]);
    const { rate, fee, tip } = value;
    expect([rate, fee.value, fee.currency, tip.value, tip.currency].join()).toBe("1.0,2.50,EUR,0,USD");
    expect(complaints(SHOP_SCHEMAS, [toXML(value)])).toEqual([""]);
    const cash = read(roots, order('<fee xsi:type="p:Cash"/>')).fee;
    expect([String(cash.value), cash.currency]).toEqual(["2.50", undefined]);
    expect(read(roots, inShop("letter", "<b/><b> </b>")).content.map((b: any) => b.value)).toEqual(["bold", " "]);
  });

  it("typed wildcards hold known classes, and nodes for the rest and for what is skipped", () => {
    const { roots, Note, Abroad } = moduleOf({ wildcards: "typed" });
    const classesIn = (text: string, field: string) => {
      const value = read(roots, text);
      expect(outline(toXML(value))).toEqual(outline(text));
      return value[field].map((item: any) => item.constructor);
    };
    expect(classesIn(order("<p:note>1</p:note><p:odd/>"), "any")).toEqual([Note, XMLNode]);
    expect(classesIn(inShop("letter", "a<p:note>1</p:note><p:odd/>"), "content")).toEqual([String, Note, XMLNode]);
    expect(classesIn(inShop("box", "<p:note>x</p:note>"), "any")).toEqual([XMLNode]);
    const data = '<data xsi:type="p:Abroad" city="Rome"/><data a="1"><x/></data><data xsi:type="p:Sku">A1</data>';
    expect(classesIn(order(data), "data")).toEqual([Abroad, XMLNode, XMLNode]);
    expect(failure(() => toXML(Object.assign(read(roots, order("")), { data: [new Date()] }))).code).toBe("class");
  });

  it("all options work together", () => {
    const { roots, Element, Convert, Note } = moduleOf(EVERY_OPTION);
    const value = read(roots, order("<item/><to/><p:note>1</p:note>"));
    expect([value.lines[0], value.to, value.any[0]].map((item) => item.constructor)).toEqual([Element, Convert, Note]);
    expect(value.since).toEqual({ day: "2000-01-01" });
    expect(complaints(SHOP_SCHEMAS, [toXML(value)])).toEqual([""]);
  });
});

describe("with an option, a valid document is still written back whole", () => {
  it.each(Object.entries(CONSTRUCTS))("%s", (_title, { schemas, documents }) => {
    for (const text of documents) {
      const roots = [outline(text)[0].split(" ")[0]];
      const module = made({ roots, wildcards: "typed", prefixes: "schema" }, schemas);
      expect(outline(toXML(fromXML(module.roots, text)))).toEqual(outline(text));
    }
    const [typed, defaulted] = [{ wildcards: "typed", split: true }, { defaults: true }].map((options, index) => {
      const { roots } = (index === 0 ? printed : made)(options, schemas);
      return documents.map((text) => toXML(fromXML(roots, text)));
    });
    expect(typed.map(outline)).toEqual(documents.map(outline));
    expect(complaints(schemas, defaulted).filter(Boolean)).toEqual([]);
  });
});

describe.each([
  { defaults: true },
  { wildcards: "typed" },
  { types: { "xs:date": DAY } },
  { roots: ["order", "note"] },
])("with %j", (options) => {
  const { roots, Order } = made(options);
  const text = order(
    '<due>2031-01-01</due><item><count/></item><fee/><data xsi:type="p:Abroad" city="R"/><data><x/></data><p:note>1</p:note>',
  );

  it("validation finds the same faults", () => {
    const pathsIn = (document: string) => validateXML(roots, document).issues.map(({ path }) => path);
    expect(pathsIn(text)).toEqual([]);
    const faulty = text.replace("2031", "2001").replace("city", "odd").replace(">1<", ">x<");
    expect(pathsIn(faulty)).toEqual(["/order/due", "/order/data/@odd", "/order/p:note"]);
  });

  it("a value survives JSON, and editing changes nothing", () => {
    const value = read(roots, text);
    expect(outline(toXML(fromJSON(Order, JSON.parse(JSON.stringify(toJSON(value))))))).toEqual(outline(toXML(value)));
    expect(editXML(Order, text).toString()).toBe(text);
  });
});

it("a strict wildcard admits a global element that roots left out, and no undeclared one", () => {
  const content = "<xs:complexType><xs:sequence><xs:any/></xs:sequence></xs:complexType>";
  const { roots } = made(
    { roots: ["r"] },
    schema(`<xs:element name="r">${content}</xs:element><xs:element name="a"/>`),
  );
  expect(["<r><a/></r>", "<r><b/></r>"].map((text) => validateXML(roots, text).issues.length)).toEqual([0, 1]);
});

describe("split", () => {
  const filesOf = (schemas: any) => generateClasses(...sources(schemas), { split: true });

  it("gives a file for each namespace, and an index that exports what one file would", () => {
    const files = filesOf(SHOP_SCHEMAS);
    expect([...files.keys()].sort()).toEqual(["base.ts", "index.ts", "p.ts", "s.ts"]);
    expect(Object.keys(loadFiles(files)).sort()).toEqual(Object.keys(printed({})).sort());
    const { Address } = loadFiles(files, {}, "./p.js");
    expect(fromXML(Address, `<box xmlns="${PARTS}" city="Rome"/>`)).toEqual({ city: "Rome" });
  });

  it("joins namespaces that need each other", () => {
    const side = (own: string, other: string) =>
      schema(
        `<xs:import namespace="urn:${other}" schemaLocation="${other}.xsd"/><xs:complexType name="Base${own}"/>
        <xs:complexType name="Sub${own}"><xs:complexContent><xs:extension base="${other}:Base${other}"/></xs:complexContent></xs:complexType>`,
        `targetNamespace="urn:${own}" xmlns:${other}="urn:${other}"`,
      );
    const files = filesOf({ "a.xsd": side("a", "b"), "b.xsd": side("b", "a") });
    expect(files.size).toBe(2);
    const { Suba, Baseb } = loadFiles(files);
    expect(new Suba()).toBeInstanceOf(Baseb);
  });
});

describe("a wrong option is an error that says what is wrong", () => {
  it.each<[unknown, string]>([
    [null, "Give an object"],
    [{ root: ["order"] }, 'no option "root". Did you mean roots?'],
    [{ roots: "order" }, "Give a list"],
    [{ roots: [] }, "not empty"],
    [{ roots: ["ordr"] }, "Did you mean order?"],
    [{ roots: ["{urn:x}order"] }, `Did you mean {${SHOP}}order?`],
    [{ roots: ["document"] }, "can be a root"],
    [{ names: { nothing: "A" } }, "names no global element or type"],
    [{ names: { box: "A" } }, `may be {${SHOP}}box or {${PARTS}}box`],
    [{ names: { "order/items": "a" } }, "Did you mean item?"],
    [{ names: { "order/placed/x": "a" } }, "names nothing"],
    [{ names: { order: "A {} evil(); class B" } }, "not an identifier"],
    [{ names: { order: "" } }, "not an identifier"],
    [{ names: { order: "class" } }, "is taken"],
    [{ names: { order: "Map" } }, "is taken"],
    [{ names: { order: "A", letter: "A" } }, "is taken"],
    [{ names: { order: "A", "s:order": "B" } }, "the same thing"],
    [{ names: { "order/to": "constructor" } }, "is taken"],
    [{ names: { "order/to": "__proto__" } }, "is taken"],
    [{ names: { "Abroad/@country": "city" } }, "is taken"],
    [{ types: { "xs:dat": DAY } }, "names no simple type"],
    [{ types: { Address: DAY } }, "names no simple type"],
    [{ types: { "xs:date": { from: "./day.js", scalar: "a; evil()" } } }, "for each type"],
    [{ types: { "xs:date": DAY, date: DAY } }, "two scalars"],
    [{ prefixes: { a: "urn:none" } }, "not a namespace of these classes"],
    [{ prefixes: { "a b": SHOP } }, "for each prefix"],
    [{ prefixes: { a: SHOP, b: SHOP } }, "two prefixes"],
    [{ defaults: "yes" }, "true or false"],
    [{ wildcards: true }, '"typed"'],
  ])("%j", (options: any, words) => {
    expect(failure(() => generate(SHOP_SCHEMAS, options))).toMatchObject({
      code: "model",
      message: expect.stringContaining(words),
    });
  });

  it("classesFromSchema takes scalars themselves, since it can import nothing", () => {
    const types: any = { "xs:date": DAY };
    expect(failure(() => classesFromSchema(...sources(SHOP_SCHEMAS), { types })).message).toContain(
      "a scalar for each",
    );
  });
});

it("text from a schema or an option stays text in the generated code", () => {
  const text = '*/ throw 1; /* "); throw 2; // ${throw} ` \\ \u2028 throw 3;';
  const escaped = text.replaceAll('"', "&quot;");
  const schemas = schema(
    `<xs:element name="r"><xs:annotation><xs:documentation>${escaped}</xs:documentation></xs:annotation><xs:complexType>
      <xs:sequence><xs:element name="e" type="xs:string" default="${escaped}"/></xs:sequence>
      <xs:attribute name="a" default="${escaped}"/><xs:attribute name="d" type="xs:date"/>
    </xs:complexType></xs:element>`,
    `targetNamespace="${escaped}"`,
  );
  const options = { defaults: true, split: true, types: { date: { from: text, scalar: "default" } } };
  const { R } = loadFiles(generateClasses(...sources(schemas), options), {
    [text]: { __esModule: true, default: day },
  });
  const value = read(R, `<x:r xmlns:x="${escaped}" d="1"><e/></x:r>`);
  expect([value.a, value.e, value.d]).toEqual([text, text, { day: "1" }]);
});
