// Reads one small input that could cost much, and prints what came of it. The test gives it a heap of 512 MB.
import { AnyAttribute, AnyElement, Element, ElementList, Root, Version, XMLError, XMLNode } from "xml-bindery";
import { annotate, fromNode, fromXML, readEach, toXML } from "xml-bindery";
import { toJSON } from "xml-bindery/json";
import { BigDecimal } from "xml-bindery/math";
import { validateXML } from "xml-bindery/validate";
import { classesFromSchema } from "xml-bindery/xsd";

const many = (count, part) => Array.from({ length: count }, (_, index) => part(index)).join("");

function model(name, fields, options) {
  const type = class Model {};
  annotate(type, { class: [Root({ name, ...options })], fields });
  return type;
}

/** 300,000 attributes in a namespace, with so many different names. */
function attributes(uriLength, names) {
  const element = (at) => `<e${many(3000, (index) => ` p:a${(3000 * at + index) % names}=""`)}/>`;
  return `<r xmlns:p="${"€".repeat(uriLength)}">${many(100, element)}</r>`;
}

async function cutText(type, path) {
  const { value } = await readEach(type, `<all><r><t>${"a<!---->".repeat(5e6)}</t></r></all>`, { path }).next();
  return (value.t ?? value.text).length;
}

function decimals() {
  const type = model("r", { all: [ElementList({ type: BigDecimal, entry: "d", inline: true })] });
  return fromXML(type, `<r>${"<d>1E999999</d>".repeat(1000)}</r>`);
}

const prefixes = (element) => `<r${many(5000, (at) => ` xmlns:p${at}="urn:${at}"`)}>${element.repeat(50_000)}</r>`;
const Versioned = model("e", { v: [Version({ revision: 2, migrate: { 1() {} } })] });

/** How many issues an `<a>` has that is nested 900 deep, with five leaves at each level. The last id comes twice. */
function nestedKeys(constraints) {
  const schema = `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:k="urn:k" targetNamespace="urn:k">
    <element name="a"><complexType><sequence><element ref="k:a" minOccurs="0" maxOccurs="unbounded"/></sequence>
      <attribute name="id"/><attribute name="to"/></complexType>${constraints}</element></schema>`;
  const level = (at) => `<a id="${at}">${many(5, (leaf) => `<a id="${at}.${leaf}" to="${at}.0"/>`)}`;
  const text = `<a xmlns="urn:k">${many(900, level)}<a id="899.4"/>${"</a>".repeat(901)}`;
  return validateXML(classesFromSchema("a.xsd", () => schema).roots, text).issues.length;
}

const UNIQUE = '<unique name="id"><selector xpath=".//k:a"/><field xpath="@id"/></unique>';
const KEYREF = '<keyref name="to" refer="k:id"><selector xpath=".//k:a"/><field xpath="@to"/></keyref>';

const CASES = {
  "nested scopes of xs:unique": () => nestedKeys(UNIQUE),
  "nested scopes of xs:keyref": () => nestedKeys(UNIQUE + KEYREF),
  "a long namespace": () => fromXML(XMLNode, attributes(20_000, 3000)),
  "a namespace at its bound": () => fromXML(XMLNode, attributes(1000, 3000)).children.length,
  "many names in a namespace at its bound"() {
    const type = model("e", { all: [AnyAttribute()] });
    return fromXML(model("r", { all: [ElementList({ type, inline: true })] }), attributes(1000, Infinity));
  },
  "elements from entities"() {
    const entities = many(3, (at) => `<!ENTITY e${at + 1} "${`&e${at};`.repeat(at ? 10 : 200)}">`);
    return fromXML(
      model("r", { all: [AnyElement()] }),
      `<!DOCTYPE r [<!ENTITY e0 "${"<a/>".repeat(100)}">${entities}]><r>&e3;</r>`,
    );
  },
  "decimals with vast exponents, as XML": () => toXML(decimals()).length,
  "decimals with vast exponents, as JSON": () => JSON.stringify(toJSON(decimals())).length,
  "a text that comments cut": () => cutText(model("r", { t: [Element()] })),
  "a node's text that comments cut": () => cutText(XMLNode, "all/r"),
  "many prefixes around migrated elements": () =>
    fromXML(model("r", { all: [ElementList({ type: Versioned, inline: true })] }), prefixes('<e v="1"/>')).all.length,
  "many prefixes around nodes": () =>
    fromXML(XMLNode, prefixes('<e v="2"/>')).elements.map((node) => fromNode(Versioned, node)).length,
};

try {
  console.log(await CASES[process.argv[2]]());
} catch (error) {
  if (!(error instanceof XMLError)) throw error;
  console.log(error.code);
}
