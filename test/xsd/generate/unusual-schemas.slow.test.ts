import { describe, expect, it } from "vitest";
import { XMLNode, create, fromXML, toXML } from "../../../src/index.js";
import { classesFromSchema } from "../../../src/xsd/index.js";
import { failure } from "../../support/failure.js";
import { FIXED_VALUES } from "./option-schemas.js";
import { XSI, complaints, generate, load, outline, schema, sources } from "./round-trip.js";

const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';
const root = (body: string) => `<xs:element name="r"><xs:complexType>${body}</xs:complexType></xs:element>`;

function writtenBack(schemas: any, text: string): any {
  const value = fromXML(load(generate(schemas)).roots, text);
  expect(outline(toXML(value))).toEqual(outline(text));
  return value;
}

describe("a list that is undefined", () => {
  const { R } = load(
    generate(
      schema(
        root(`<xs:sequence>
          <xs:element name="a" type="xs:int" minOccurs="0" maxOccurs="9"/>
          <xs:choice minOccurs="0" maxOccurs="9"><xs:element name="b"/><xs:element name="c"/></xs:choice>
          <xs:element name="d" type="xs:int" maxOccurs="9"/>
          <xs:any namespace="##other" minOccurs="0"/>
        </xs:sequence>`),
      ),
    ),
  );

  it("is written as no items if it may have none", () => {
    expect(toXML(create<any>(R, { a: undefined, bOrC: undefined, d: [1], any: undefined }))).toBe("<r><d>1</d></r>");
    expect(fromXML(R, "<r><d>1</d></r>")).toEqual({ a: [], bOrC: [], d: [1], any: [] });
  });

  it("is missing if it needs one", () => {
    expect(failure(() => toXML(create<any>(R, { d: undefined }))).code).toBe("missing");
  });
});

describe("a required fixed value", () => {
  it.each([
    ["a printed module", () => load(generate(FIXED_VALUES))],
    ["a module without facets", () => load(generate(FIXED_VALUES, { facets: false }))],
    ["classes made at run time", () => classesFromSchema(...sources(FIXED_VALUES))],
  ])("is filled in whatever its type, in %s", (_title, moduleOf) => {
    const { R } = moduleOf();
    const text = toXML(new R());
    expect(complaints({ "main.xsd": FIXED_VALUES }, [text])).toEqual([""]);
    expect(text).toContain('decimal="1.0"');
    expect(new R().ints).not.toBe(new R().ints);
  });

  it("of a union or a list is checked, by value", () => {
    const { R } = load(generate(FIXED_VALUES));
    const text = toXML(new R());
    expect(fromXML(R, text.replace('"2.5"', '"2.50"').replace('"1 2"', '"01  2"'))).toMatchObject({ ints: [1, 2] });
    for (const wrong of [text.replace('"2.5"', '"true"'), text.replace('"1 2"', '"1"')])
      expect(failure(() => fromXML(R, wrong)).code).toBe("value");
    expect(failure(() => toXML(create<any>(R, { limit: "3" }))).code).toBe("value");
  });

  it("is filled in where a restriction fixes it, with the base's type", () => {
    const type = (name: string, body: string) => `<xs:complexType name="${name}">${body}</xs:complexType>`;
    const narrowed = '<xs:attribute name="v" type="xs:int" use="required" fixed="2"/>';
    const { Sub } = load(
      generate(
        schema(
          type("Base", '<xs:attribute name="v" type="xs:decimal" use="required"/>') +
            type(
              "Sub",
              `<xs:complexContent><xs:restriction base="Base">${narrowed}</xs:restriction></xs:complexContent>`,
            ),
        ),
      ),
    );
    expect(toXML(new Sub())).toBe('<sub v="2"/>');
  });
});

describe.each(["none.xsd", "https://schemas.invalid/none.xsd"])(
  "an import of %s, which cannot be read,",
  (location) => {
    const importing = (body: string) =>
      schema(`\n<xs:import namespace="urn:a" schemaLocation="${location}"/>\n${body}`, 'xmlns:a="urn:a"');

    it("is a warning if nothing uses it", () => {
      const warnings: string[] = [];
      const code = generate(importing('<xs:element name="r"/>'), { onWarning: (message) => warnings.push(message) });
      expect(load(code).roots).toHaveLength(1);
      expect(warnings).toEqual([expect.stringMatching(/^main\.xsd:2: .*none\.xsd.* left out\.$/)]);
    });

    it("is an error, at the import, if something does", () => {
      const error = failure(() => generate(importing('<xs:element name="r" type="a:T"/>')));
      expect(error.message).toMatch(/^main\.xsd:2: .*none\.xsd/);
    });
  },
);

describe("what services refer to without a schema for it is open content", () => {
  it("as an inline schema before a data set", () => {
    const content = '<xs:sequence><xs:element ref="xs:schema"/><xs:any/></xs:sequence>';
    const text = `<r><xs:schema ${XS} id="Set"><xs:element name="row"/></xs:schema><set><row/></set></r>`;
    const value = writtenBack(schema(root(content)), text);
    expect([value.schema, ...value.any].map((node) => node.constructor)).toEqual([XMLNode, XMLNode]);
  });

  it.each(["http://schemas.xmlsoap.org/soap/encoding/", "http://www.w3.org/2003/05/soap-encoding"])(
    "as the arrays of %s",
    (uri) => {
      const array = (name: string, body: string) =>
        `<xs:complexType name="${name}"><xs:complexContent><xs:restriction base="enc:Array">${body}</xs:restriction></xs:complexContent></xs:complexType>`;
      const body = `<xs:import namespace="${uri}" schemaLocation="${uri}"/>
        ${array("Names", '<xs:attribute ref="enc:arrayType"/>')}
        ${array("Counts", '<xs:sequence><xs:element name="n" type="enc:int" maxOccurs="9"/></xs:sequence>')}
        ${root(`<xs:sequence>
          <xs:element name="names" type="Names"/><xs:element name="counts" type="Counts"/><xs:element name="rest" type="enc:Array"/>
        </xs:sequence><xs:attributeGroup ref="enc:commonAttributes"/>`)}`;
      const text = `<r xmlns:enc="${uri}" ${XSI} ${XS} id="1">
        <names xsi:type="enc:Array" enc:arrayType="xs:string[1]"><item>a</item></names>
        <counts enc:arrayType="xs:int[2]"><n>1</n><n>2</n></counts><rest><x/></rest></r>`;
      const { names, counts, rest } = writtenBack(schema(body, `xmlns:enc="${uri}"`), text);
      expect([names.any[0].text, counts.n, rest.constructor]).toEqual(["a", [1, 2], XMLNode]);
    },
  );
});

describe("conditional inclusion", () => {
  const VC = 'xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning"';

  it.each([
    ['vc:minVersion="1.1"', false],
    ['vc:minVersion="1.0" vc:maxVersion="1.1"', true],
    ['vc:maxVersion="1.0"', false],
    ['vc:typeAvailable="xs:int xs:dateTimeStamp"', false],
    ['vc:typeAvailable="xs:int"', true],
    ['vc:typeUnavailable="xs:int xs:error"', true],
    ['vc:typeUnavailable="xs:int"', false],
    ['vc:facetAvailable="xs:assertion"', false],
    ['vc:facetUnavailable="xs:assertion"', true],
    ['vc:facetUnavailable="xs:pattern"', false],
  ])("with %s keeps a definition: %s", (condition, isKept) => {
    expect(load(generate(schema(`<xs:element name="r" ${condition}/>`, VC))).roots).toHaveLength(Number(isKept));
  });

  it("leaves out what only XML Schema 1.1 has", () => {
    const body = root('<xs:attribute name="a"/><xs:assert test="@a" vc:minVersion="1.1"><xs:annotation/></xs:assert>');
    const newer = schema('<xs:defaultOpenContent/><xs:element name="r"/>', `${VC} vc:minVersion="1.1"`);
    const schemas = { "main.xsd": schema(`<xs:include schemaLocation="newer.xsd"/>${body}`, VC), "newer.xsd": newer };
    expect(writtenBack(schemas, '<r a="1"/>').a).toBe("1");
  });

  it("uses a schema that says 1.1 on its root, but needs none of it", () => {
    expect(load(generate(schema('<xs:element name="r"/>', `${VC} vc:minVersion="1.1"`))).roots).toHaveLength(1);
  });
});

it("a schema with no global element is read by the root's type, and its empty roots says so", () => {
  const { roots, Base, Sub } = load(
    generate(
      schema(`<xs:complexType name="Base"/><xs:simpleType name="Small"><xs:restriction base="xs:int"/></xs:simpleType>
      <xs:complexType name="Sub"><xs:complexContent><xs:extension base="Base"/></xs:complexContent></xs:complexType>`),
    ),
  );
  const text = `<any ${XSI} xsi:type="Sub"/>`;
  expect(fromXML(Base, text)).toBeInstanceOf(Sub);
  expect(fromXML(roots, text)).toBeInstanceOf(Sub);
  for (const type of ['"Small"', '"s:int" xmlns:s="http://www.w3.org/2001/XMLSchema"']) {
    const simple = `<any xsi:type=${type} ${XSI}>5</any>`;
    expect(fromXML(roots, simple).text).toBe("5");
  }
  for (const untyped of ["<any/>", `<any ${XSI} xsi:type="Other"/>`, `<any ${XSI} xsi:type="p:Sub"/>`])
    expect(failure(() => fromXML(roots, untyped)).message).toContain("no global element");
  expect(failure(() => fromXML([], text)).message).toContain("empty");
});

it("a pattern with a block of surrogates matches no character", () => {
  const facet = String.raw`<xs:pattern value="\p{IsLowSurrogates}?|[a\p{IsHighSurrogates}]"/>`;
  const type = `<xs:simpleType><xs:restriction base="xs:string">${facet}</xs:restriction></xs:simpleType>`;
  const { R } = load(generate(schema(`<xs:element name="r">${type}</xs:element>`)));
  expect(["<r></r>", "<r>a</r>"].map((text) => toXML(fromXML(R, text)))).toEqual(["<r></r>", "<r>a</r>"]);
  expect(failure(() => fromXML(R, "<r>\u{10000}</r>")).code).toBe("value");
});

describe("a small schema that asks for very much", () => {
  const doubling = (count: number, make: (index: number) => string) =>
    Array.from({ length: count }, (_, index) => make(index + 1)).join("");
  const groups = (count: number) =>
    schema(
      '<xs:group name="g0"><xs:sequence><xs:element name="a" type="xs:int"/></xs:sequence></xs:group>' +
        doubling(
          count,
          (n) => `<xs:group name="g${n}"><xs:choice>${`<xs:group ref="g${n - 1}"/>`.repeat(2)}</xs:choice></xs:group>`,
        ) +
        root(`<xs:group ref="g${count}"/>`),
    );

  it("is a limit error if its groups double 25 times", () => {
    expect(failure(() => generate(groups(25)))).toMatchObject({ code: "limit", line: 1 });
    expect(writtenBack(groups(6), "<r><a>1</a></r>").a).toBe(1);
  });

  it("is generated if its groups of attributes double 40 times", () => {
    const body =
      '<xs:attributeGroup name="g0"><xs:attribute name="a"/></xs:attributeGroup>' +
      doubling(
        40,
        (n) =>
          `<xs:attributeGroup name="g${n}">${`<xs:attributeGroup ref="g${n - 1}"/>`.repeat(2)}</xs:attributeGroup>`,
      );
    expect(writtenBack(schema(body + root('<xs:attributeGroup ref="g40"/>')), '<r a="1"/>').a).toBe("1");
  });

  it("is a limit error if its unions double 40 times", () => {
    const body =
      '<xs:simpleType name="u0"><xs:list itemType="xs:int"/></xs:simpleType>' +
      doubling(40, (n) => `<xs:simpleType name="u${n}"><xs:union memberTypes="u${n - 1} u${n - 1}"/></xs:simpleType>`);
    expect(failure(() => generate(schema(body))).code).toBe("limit");
  });

  it("is a limit error, and no stack overflow, if each definition waits for the next", () => {
    const chain = doubling(
      20_000,
      (n) => `<xs:simpleType name="t${n}"><xs:restriction base="t${n + 1}"/></xs:simpleType>`,
    );
    expect(failure(() => generate(schema(chain))).code).toBe("limit");
  });
});
