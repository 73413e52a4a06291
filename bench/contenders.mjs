// Each contender reads a workload's XML, and writes what it has read. JSON does so for the same data in its own text.
import { XMLBuilder, XMLParser } from "fast-xml-parser";
import { SaxesParser } from "saxes";
import * as txml from "txml";
import { fromXML, toXML } from "xml-bindery";
import xml2js from "xml2js";
import decorators from "xmldom-decorators";
import { MODELS } from "./models.mjs";
import { PEER_MODELS } from "./peer-models.mjs";
import { settings } from "./settings.mjs";

export const OURS = "xml-bindery";
export const BASELINE = "fast-xml-parser";

const parser = new XMLParser({ ignoreAttributes: false });
const builder = new XMLBuilder({ ignoreAttributes: false });
const indenter = new XMLBuilder({ ignoreAttributes: false, format: true });

function readWithXml2js(text) {
  let tree;
  xml2js.parseString(text, (error, result) => {
    if (error) throw error;
    tree = result;
  });
  return tree;
}

function readWithSaxes(text) {
  const saxes = new SaxesParser();
  for (const event of ["opentag", "closetag", "text", "cdata"]) saxes.on(event, () => {});
  return saxes.write(text).close();
}

export const CONTENDERS = {
  [OURS]: {
    read: (text, name) => fromXML(MODELS[name], text),
    write: (value) => toXML(value),
    writeIndented: (value) => toXML(value, { indent: "  " }),
  },
  [BASELINE]: {
    read: (text) => parser.parse(text),
    write: (tree) => builder.build(tree),
    writeIndented: (tree) => indenter.build(tree),
  },
  xml2js: {
    read: readWithXml2js,
    write: (tree) => new xml2js.Builder({ renderOpts: { pretty: false } }).buildObject(tree),
  },
  // By default it takes <link> for the empty element of HTML.
  txml: { read: (text) => txml.parse(text, { selfClosingTags: [] }), write: (tree) => txml.stringify(tree) },
  "xmldom-decorators": {
    read: (text, name) => new decorators.XMLDecoratorDeserializer().deserialize(text, PEER_MODELS[name]),
    // It misreads a CDATA section as the whole document, so it writes the data and not what it read.
    write: (_value, name, { data }) => new decorators.XMLDecoratorSerializer().serialize(data, PEER_MODELS[name]),
  },
  "bare saxes": { read: readWithSaxes },
  JSON: {
    input: ({ data }) => JSON.stringify(data),
    read: (text) => JSON.parse(text),
    write: (_tree, _name, { data }) => JSON.stringify(data),
  },
};

/** Those of the contenders that the command line leaves in. */
export function entrants(labels) {
  return labels.filter((label) => label === OURS || (!settings.alone && (label === BASELINE || !settings.quick)));
}

/** The flat text that a contender reads. */
export function inputOf(contender, workload) {
  return Buffer.from(contender.input?.(workload) ?? workload.xml).toString();
}

/** V8 joins the pieces of a string only when it is first looked into, so a writer's time must include a look. */
export function joined(text) {
  return text.charCodeAt(text.length >> 1);
}
