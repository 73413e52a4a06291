import { describe, expect, it } from "vitest";
import { build, fromXML, toXML } from "../../../src/index.js";
import { validateXML } from "../../../src/validate/index.js";
import { classesFromSchema, type ClassesFromSchemaOptions } from "../../../src/xsd/index.js";
import { failure } from "../../support/failure.js";
import { schema, sources, type Schemas } from "./round-trip.js";

const WEB = "https://schemas.invalid/xsd/";
const XLINK = "http://www.w3.org/1999/xlink";
const catalog = (entries: string, attributes = "") =>
  `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog" ${attributes}>${entries}</catalog>`;
const include = (location: string) => `<xs:include schemaLocation="${location}"/>`;
const importing = (uri: string, location?: string) =>
  `<xs:import namespace="${uri}"${location ? ` schemaLocation="${location}"` : ""}/>`;
const having = (name: string, more = "") => schema(`${more}<xs:element name="${name}"/>`);

/** The names of the roots, which tell the files that were read, and then the warnings. */
function outcome(files: Schemas, options: ClassesFromSchemaOptions = {}, inputs?: string[]) {
  const warnings: string[] = [];
  const [first, read] = sources(files);
  const { roots } = classesFromSchema(inputs ?? first, read, { ...options, onWarning: (text) => warnings.push(text) });
  return [...roots.map(({ name }) => name), ...warnings];
}

describe("a catalog", () => {
  const found = (location: string, text: string, path: string, others: Schemas = {}) =>
    outcome(
      { "main.xsd": schema(include(location)), "c/cat.xml": text, [path]: having("far"), ...others },
      { catalogs: ["c/cat.xml"] },
    );
  const URL = `${WEB}v1/a.xsd`;

  it.each([
    [`<uri name="${URL}" uri="a.xsd"/><uri name="${URL}" uri="second.xsd"/>`, "c/a.xsd"],
    [`<system systemId="${URL}" uri="../my%20a.xsd"/>`, "my a.xsd"],
    [`<uri name="${URL}" uri="file:///opt/a.xsd"/>`, "/opt/a.xsd"],
    [`<rewriteURI uriStartString="${WEB}" rewritePrefix="web/"/>`, "c/web/v1/a.xsd"],
    [`<rewriteURI uriStartString="${WEB}" rewritePrefix=".."/>`, "v1/a.xsd"],
    [
      `<rewriteURI uriStartString="${WEB}" rewritePrefix="no/"/><rewriteSystem systemIdStartString="${WEB}v1/" rewritePrefix="./"/>`,
      "c/a.xsd",
    ],
    [`<rewriteURI uriStartString="${WEB}" rewritePrefix="no/"/><uri name="${URL}" uri="a.xsd"/>`, "c/a.xsd"],
    ['<uriSuffix uriSuffix="a.xsd" uri="no"/><systemSuffix systemIdSuffix="/v1/a.xsd" uri="s.xsd"/>', "c/s.xsd"],
    [`<uriSuffix uriSuffix="a.xsd" uri="no"/><rewriteURI uriStartString="${WEB}" rewritePrefix="w/"/>`, "c/w/v1/a.xsd"],
    [`<group xml:base="g/"><uri xml:base="h/" name="${URL}" uri="a.xsd"/></group>`, "c/g/h/a.xsd"],
    [`<group xml:base="g/"/><group xml:base="../"><uri name="${URL}" uri="a.xsd"/></group>`, "a.xsd"],
    [
      `<group xml:base="file:///opt/"><rewriteURI uriStartString="${WEB}" rewritePrefix="w/"/></group>`,
      "/opt/w/v1/a.xsd",
    ],
    [
      `<x:y xmlns:x="urn:x"><uri name="${URL}" uri="no"/></x:y><public publicId="p" uri="no"/><uri name="${URL}" uri="a.xsd"/>`,
      "c/a.xsd",
    ],
  ])("finds a copy by %s", (entries, path) => expect(found(URL, catalog(entries), path)).toEqual(["Far"]));

  it("compares names with their spaces and letters escaped", () => {
    const entries = `<uri name="${WEB}a%20%C3%A9.xsd" uri="a.xsd"/>`;
    expect(found(`${WEB}a é.xsd`, `\n${catalog(entries)}`, "c/a.xsd")).toEqual(["Far"]);
  });

  it("asks the next ones after its own entries, in order, and goes on past a cycle and one that is missing", () => {
    const next = (...names: string[]) => names.map((name) => `<nextCatalog catalog="${name}"/>`).join("");
    const others = {
      "c/n/one.xml": catalog(next("../cat.xml", "deep.xml")),
      "c/n/deep.xml": catalog(`<uri name="${URL}" uri="a.xsd"/>`),
      "c/two.xml": catalog(`<uri name="${URL}" uri="no"/>`),
    };
    const entries = next("gone.xml", "n/one.xml", "two.xml");
    const expected = ["Far", expect.stringMatching(/^c\/gone\.xml: Cannot read the catalog/)];
    expect(found(URL, catalog(entries), "c/n/a.xsd", others)).toEqual(expected);
    expect(found(URL, catalog(`${entries}<uri name="${URL}" uri="a.xsd"/>`), "c/a.xsd", others)).toEqual(expected);
  });

  it("asks the delegates that match, the longest first, and reads no others", () => {
    const delegate = (start: string, file: string) => `<delegateURI uriStartString="${start}" catalog="${file}"/>`;
    const others = {
      "c/short.xml": catalog(`<uri name="${URL}" uri="no"/>`),
      "c/d/long.xml": catalog(`${delegate(WEB, "long.xml")}<nextCatalog catalog="deep.xml"/>`),
      "c/d/deep.xml": catalog(`<uri name="${URL}" uri="a.xsd"/>`),
    };
    const entries = delegate("urn:", "gone.xml") + delegate(WEB, "short.xml") + delegate(`${WEB}v1/`, "d/long.xml");
    expect(found(URL, catalog(entries), "c/d/a.xsd", others)).toEqual(["Far"]);
  });

  it("starts a relative location from the address of a copy, and else looks beside it", () => {
    const files = {
      "a.xsd": schema(["?xsd=2", "/b.xsd#top", "near.xsd"].map(include).join("")),
      "two.xsd": having("two"),
      "b-2.xsd": having("b"),
      "near.xsd": having("near"),
      "cat.xml": catalog(`<uri name="${WEB}s?xsd=1" uri="a.xsd"/><uri name="${WEB}s?xsd=2" uri="two.xsd"/>
        <uri name="https://schemas.invalid/b.xsd" uri="b-2.xsd"/>`),
    };
    expect(outcome(files, { catalogs: ["cat.xml"] })).toEqual(["Two", "B", "Near"]);
    expect(outcome(files, { catalogs: ["cat.xml"] }, [`${WEB}s?xsd=2`])).toEqual(["Two"]);
  });

  it.each([undefined, URL])("finds an import by its namespace, where the location is %s", (location) => {
    const files = {
      "main.xsd": schema(importing("urn:o", location)),
      "o.xsd": schema('<xs:element name="far"/>', 'targetNamespace="urn:o"'),
      "cat.xml": catalog('<uri name="urn:o" uri="o.xsd"/>'),
    };
    expect(outcome(files, { catalogs: ["cat.xml"] })).toEqual(["Far"]);
    files["cat.xml"] = catalog('<public publicId="urn:o" uri="o.xsd"/>');
    expect(outcome(files, { catalogs: ["cat.xml"] })).toEqual(["Far"]);
  });

  it.each([
    [undefined, /^cat\.xml: Cannot read the catalog/],
    ["<catalog/>", /^cat\.xml:1: Found <catalog>, but expected/],
    [catalog("\n<uri/>"), /^cat\.xml:2: <uri> needs the attribute "name"/],
    [catalog("\n<uri>"), /^cat\.xml:2: /],
  ])("that is given must be sound: %s", (text, message) => {
    const files = { "main.xsd": having("a"), ...(text && { "cat.xml": text }) };
    expect(failure(() => outcome(files, { catalogs: ["cat.xml"] })).message).toMatch(message);
  });
});

it("map takes the exact location, then the longest prefix, and comes before a catalog", () => {
  const files = {
    "main.xsd": schema(["a%20b.xsd", "v2/c.xsd", "v2/d.xsd"].map((name) => include(WEB + name)).join("")),
    "web/a b.xsd": having("a"),
    "two/c.xsd": having("c"),
    "own.xsd": having("d"),
    "cat.xml": catalog(`<uri name="${WEB}v2/c.xsd" uri="no"/>`),
  };
  const map = { [WEB]: "web", [`${WEB}v2/`]: "two/", [`${WEB}v2/d.xsd`]: "own.xsd" };
  expect(outcome(files, { map, catalogs: ["cat.xml"] })).toEqual(["A", "C", "D"]);
});

describe("one error lists every missing location", () => {
  const addresses = Array.from({ length: 40 }, (_, index) => `${WEB}service.svc?xsd=xsd${index}.xsd`);
  const imports = addresses.map((address, index) => importing(`urn:n${index}`, address)).join("");
  const listed = (files: Schemas) => {
    const { message, code } = failure(() => outcome(files));
    expect(code).toBe("model");
    for (const address of addresses) expect(message.split(address)).toHaveLength(2);
    return message;
  };

  it("once an import is needed", () => {
    const main = schema(`${imports}${include("b.xsd")}<xs:element name="r" type="n:T"/>`, 'xmlns:n="urn:n7"');
    expect(listed({ "main.xsd": main, "b.xsd": having("b", imports) })).toMatch(/^main\.xsd:1: 40 locations.*--map/);
  });

  it("with the includes and files of every schema that could be read", () => {
    const files = { "main.xsd": schema(include("gone.xsd") + include("b.xsd")), "b.xsd": having("b", `\n${imports}`) };
    expect(listed(files)).toMatch(/gone\.xsd \(in main\.xsd:1: there is no such file\); .*\(in b\.xsd:2\)/);
  });

  it("of a WSDL", () => {
    const wsdl = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/"><import location="${WEB}one.wsdl"/>
      <import location="${WEB}two.wsdl"/><types>${schema(imports)}</types></definitions>`;
    expect(listed({ "main.wsdl": wsdl })).toMatch(/one\.wsdl.*two\.wsdl/);
  });
});

it.each(['<xs:element name="r" type="o:T"/>', ""])(
  "an import that is given as a second schema is not missed: %s",
  (use) => {
    const files = {
      "main.xsd": schema(importing("urn:o", `${WEB}o.xsd`) + use, 'xmlns:o="urn:o"'),
      "o.xsd": schema('<xs:complexType name="T"/>', 'targetNamespace="urn:o"'),
    };
    expect(outcome(files, {}, ["main.xsd", "o.xsd"])).toEqual(use ? ["R"] : []);
    expect(outcome(files, {}, ["o.xsd", "main.xsd"])).toEqual(use ? ["R"] : []);
  },
);

describe("XLink", () => {
  const linking = (uses: string, location?: string) =>
    schema(
      `${importing(XLINK, location)}<xs:element name="r"><xs:complexType>${uses}</xs:complexType></xs:element>`,
      `xmlns:xlink="${XLINK}"`,
    );

  it.each([
    ['<xs:attribute ref="xlink:href"/><xs:attribute ref="xlink:actuate" default="onRequest"/>', "xlink.xsd"],
    ['<xs:attributeGroup ref="xlink:simpleAttrs"/>', "http://www.w3.org/1999/xlink.xsd"],
    ['<xs:attributeGroup ref="xlink:simpleAttrs"/>', undefined],
  ])("needs no copy for %s from %s", (uses, location) => {
    expect(outcome({ "main.xsd": linking(uses, location) })).toEqual(["R"]);
    const { R, roots } = classesFromSchema(...sources(linking(uses, location)));
    const text = toXML(build<any>(R, { href: "a.xml", actuate: "onLoad" }));
    expect(text).toContain('xlink:href="a.xml"');
    expect(fromXML(roots, text)).toEqual({ href: "a.xml", actuate: "onLoad" });
    expect(validateXML(roots, text.replace("onLoad", "later")).issues).toHaveLength(1);
  });

  it("takes a copy that is there, and asks for one that has more", () => {
    const own = schema('<xs:attribute name="href" type="xs:int"/>', `targetNamespace="${XLINK}"`);
    const { roots } = classesFromSchema(
      ...sources({ "main.xsd": linking('<xs:attribute ref="xlink:href"/>', "x.xsd"), "x.xsd": own }),
    );
    expect(fromXML(roots, `<r xmlns:l="${XLINK}" l:href="7"/>`)).toEqual({ href: 7 });
    const other = linking('<xs:attributeGroup ref="xlink:simpleLink"/>', `${WEB}xlinks.xsd`);
    expect(failure(() => outcome({ "main.xsd": other })).message).toContain(`--map ${WEB}xlinks.xsd=FILE`);
  });
});

describe("a file as it is found", () => {
  it("may have white space before its declaration", () => {
    const declared = (text: string) => `\r\n  <?xml version="1.0"?>${text}`;
    const wsdl = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/"><types>${having("a", include("b.xsd"))}</types></definitions>`;
    expect(outcome({ "main.wsdl": declared(wsdl), "b.xsd": declared(having("b")) }).slice(0, 2)).toEqual(["A", "B"]);
  });

  it("may have stray text, which is a warning with its line", () => {
    expect(outcome({ "main.xsd": having("a", "\n\n  -->\n") })).toEqual([
      "A",
      'main.xsd:3: The text "-->" is outside any xs:documentation, so it is ignored.',
    ]);
  });

  it.each([
    ['<?xml version="1.0" encoding="UTF-8"?>\n<!-- Notes -->\n<!ELEMENT note (#PCDATA)>', "This is a DTD"],
    ['<!ENTITY % text "(#PCDATA)">', "This is a DTD"],
    ["<!doctype html><meta charset=utf-8>", "This is a web page"],
    ["<html><body/></html>", "This is a web page"],
    ['{ "$schema": "" }', "This is JSON"],
    [
      schema('<xs:element name="a" type="xs:int"><xs:alternative type="xs:byte"/></xs:element>'),
      "xs:alternative in xs:element belongs to XML Schema 1.1",
    ],
  ])("is named for what it is: %s", (text, words) => {
    expect(failure(() => classesFromSchema("a", () => text)).message).toContain(words);
    expect(failure(() => classesFromSchema("a", () => Buffer.from(text))).message).toContain(words);
  });
});
