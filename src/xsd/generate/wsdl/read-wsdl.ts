import { XSD_NAMESPACE } from "../../../base/qname.js";
import { XMLStreamReader } from "../../../stream/xml-stream-reader.js";
import {
  plainDocument,
  readDocumentation,
  readSchema,
  readStartTag,
  schemaError,
  skipElement,
  type SchemaDocument,
  type SchemaNode,
} from "../parse/schema-node.js";

const WSDL_NAMESPACE = "http://schemas.xmlsoap.org/wsdl/";
const WSDL_2_NAMESPACE = "http://www.w3.org/ns/wsdl";
const XSD_DRAFTS = ["http://www.w3.org/1999/XMLSchema", "http://www.w3.org/2000/10/XMLSchema"];

/** The prefixes in the kinds of nodes. Other extensions, such as policies, are passed over. */
const PREFIXES = new Map([
  [WSDL_NAMESPACE, "wsdl"],
  [`${WSDL_NAMESPACE}soap/`, "soap"],
  [`${WSDL_NAMESPACE}soap12/`, "soap12"],
  [`${WSDL_NAMESPACE}mime/`, "mime"],
]);

/** Whether the root at the reader is that of a WSDL, of any version. */
export function isWSDL(reader: XMLStreamReader): boolean {
  const uri = reader.getNamespaceURI();
  return uri === WSDL_2_NAMESPACE || (uri === WSDL_NAMESPACE && reader.getLocalName() === "definitions");
}

/** Reads a WSDL as a tree of nodes. Each inline schema inherits its prefixes, and is a document of its own. */
export function readWSDL(reader: XMLStreamReader, file: string): SchemaNode {
  if (reader.getNamespaceURI() === WSDL_2_NAMESPACE)
    throw schemaError({ file, ...reader.getLocation() }, "This is WSDL 2.0, and only 1.1 is supported. Give that.");
  const document = plainDocument("");
  const root = readNode(reader, file, document, new Map());
  document.targetNamespace = root.attributes.get("targetNamespace")?.trim() ?? "";
  return root;
}

function readNode(
  reader: XMLStreamReader,
  file: string,
  document: SchemaDocument,
  inherited: ReadonlyMap<string, string>,
): SchemaNode {
  const node = readStartTag(reader, file, document, inherited, kindAt(reader));
  while (reader.next() !== XMLStreamReader.END_ELEMENT) {
    if (!reader.isStartElement()) continue;
    const uri = reader.getNamespaceURI();
    const kind = kindAt(reader);
    if (kind === "wsdl:documentation") node.documentation.push(readDocumentation(reader));
    else if (kind) node.children.push(readNode(reader, file, document, node.prefixes));
    else if (node.kind !== "wsdl:types" || reader.getLocalName() === "annotation") skipElement(reader);
    else if (uri === XSD_NAMESPACE)
      node.children.push(admitArrayTypes(admitDataSets(readSchema(reader, file, "", node.prefixes))));
    else if (XSD_DRAFTS.includes(uri)) {
      const message = `${uri} is a draft of XML Schema. Change it to ${XSD_NAMESPACE} in a copy.`;
      throw schemaError({ file, ...reader.getLocation() }, message);
    } else skipElement(reader);
  }
  return node;
}

/** .NET describes a DataSet as its own schema and then a strict wildcard, which no declaration could ever satisfy. */
function admitDataSets(node: SchemaNode): SchemaNode {
  const [first, second] = node.children;
  const reference = second?.kind === "any" && /^(?:(.+):)?schema$/.exec(first.attributes.get("ref") ?? "");
  if (reference && first.prefixes.get(reference[1] ?? "") === XSD_NAMESPACE)
    node.children[1] = { ...second, attributes: new Map([["processContents", "lax"], ...second.attributes]) };
  node.children.forEach(admitDataSets);
  return node;
}

/** Hand-written WSDLs often leave out the prefix of `wsdl:arrayType`. */
function admitArrayTypes(node: SchemaNode): SchemaNode {
  const arrayType = node.kind === "attribute" ? node.attributes.get("arrayType") : undefined;
  if (arrayType !== undefined)
    return { ...node, arrayType, attributes: new Map([...node.attributes].filter(([name]) => name !== "arrayType")) };
  for (const [index, child] of node.children.entries()) node.children[index] = admitArrayTypes(child);
  return node;
}

function kindAt(reader: XMLStreamReader): string | undefined {
  const prefix = PREFIXES.get(reader.getNamespaceURI());
  return prefix && `${prefix}:${reader.getLocalName()}`;
}
