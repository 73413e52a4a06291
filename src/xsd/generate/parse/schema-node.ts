import { XSD_NAMESPACE } from "../../../base/qname.js";
import { XMLError, describe } from "../../../base/xml-error.js";
import { XMLStreamReader } from "../../../stream/xml-stream-reader.js";
import { isExcluded } from "./conditional-inclusion.js";

/** Where something stands in a schema. */
export interface SchemaPosition {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

/** An element of a schema document. Annotations are folded into their parent. */
export interface SchemaNode extends SchemaPosition {
  /** Its local name, such as `complexType`. An element of a WSDL has a prefix, as in `wsdl:message`. */
  readonly kind: string;
  /** Those in no namespace. */
  readonly attributes: ReadonlyMap<string, string>;
  /** Its `wsdl:arrayType` or `wsdl:itemType`, by which a WSDL states the items of an encoded array. */
  readonly arrayType?: string;
  readonly prefixes: ReadonlyMap<string, string>;
  readonly children: SchemaNode[];
  readonly documentation: string[];
  readonly document: SchemaDocument;
}

/** What a schema document's root says about all that is in it. */
export interface SchemaDocument {
  targetNamespace: string;
  /** It has no namespace of its own, and takes that of the schema that includes it. */
  isChameleon: boolean;
  qualifiesElements: boolean;
  qualifiesAttributes: boolean;
  blockDefault?: string;
  /** Its root says that it is not for XML Schema 1.0. Editors write that on schemas that need nothing newer, too. */
  isForOtherVersion?: boolean;
  /** The first text outside its annotations. No schema may have any, but published ones do. */
  strayText?: SchemaPosition & { readonly text: string };
}

/** A `model` error that starts with `file:line:`, as editors expect. */
export function schemaError({ file, line, column }: SchemaPosition, message: string, cause?: unknown): XMLError {
  const text = `${file}${line === undefined ? "" : `:${line}`}: ${message}`;
  return Object.assign(new XMLError("model", text, cause === undefined ? {} : { cause }), { line, column });
}

/** As `schemaError`, for a schema that is right, but asks for too much. */
export function sizeError(source: SchemaPosition, message: string): XMLError {
  return Object.assign(schemaError(source, message), { code: "limit" });
}

export function childOf(node: SchemaNode, ...kinds: string[]): SchemaNode | undefined {
  return node.children.find(({ kind }) => kinds.includes(kind));
}

export function childrenOf(node: SchemaNode, kind: string): SchemaNode[] {
  return node.children.filter((child) => child.kind === kind);
}

export function attributeOf(node: SchemaNode, name: string): string | undefined {
  return node.attributes.get(name)?.trim();
}

export function requiredAttribute(node: SchemaNode, name: string): string {
  const value = attributeOf(node, name);
  if (value !== undefined) return value;
  const tag = node.kind.includes(":") ? node.kind : `xs:${node.kind}`;
  throw schemaError(node, `${tag} needs the attribute "${name}" here. Add it.`);
}

export function flagOf(node: SchemaNode, name: string): boolean {
  return /^(true|1)$/.test(attributeOf(node, name) ?? "");
}

/** What the `block` of an element or a complex type forbids. */
export function blocksOf(node: SchemaNode): string[] {
  const words = wordsOf(attributeOf(node, "block") ?? node.document.blockDefault);
  const known = ["extension", "restriction", ...(node.kind === "element" ? ["substitution"] : [])];
  return known.filter((word) => words.includes(word) || words.includes("#all"));
}

export function wordsOf(text: string | undefined): string[] {
  return text?.match(/\S+/g) ?? [];
}

/** Reads the `xs:schema` at the reader. `includingNamespace` is that of the schema that includes it, if any. */
export function readSchema(
  reader: XMLStreamReader,
  file: string,
  includingNamespace = "",
  inherited: ReadonlyMap<string, string> = new Map(),
): SchemaNode {
  if (reader.getNamespaceURI() !== XSD_NAMESPACE || reader.getLocalName() !== "schema") {
    const message = `Found <${reader.getName().toString()}>, but expected xs:schema. Give an XML Schema.`;
    throw schemaError({ file, ...reader.getLocation() }, message);
  }
  const document = { ...plainDocument(""), isForOtherVersion: isExcluded(reader) };
  const root = readNode(reader, file, document, inherited);
  const own = attributeOf(root, "targetNamespace");
  document.targetNamespace = own || includingNamespace;
  document.isChameleon = !own && includingNamespace !== "";
  document.qualifiesElements = attributeOf(root, "elementFormDefault") === "qualified";
  document.qualifiesAttributes = attributeOf(root, "attributeFormDefault") === "qualified";
  document.blockDefault = attributeOf(root, "blockDefault");
  return root;
}

/** What a root says that has nothing but a target namespace. */
export function plainDocument(targetNamespace: string): SchemaDocument {
  return { targetNamespace, isChameleon: false, qualifiesElements: false, qualifiesAttributes: false };
}

function readNode(
  reader: XMLStreamReader,
  file: string,
  document: SchemaDocument,
  inherited: ReadonlyMap<string, string>,
): SchemaNode {
  const node = readStartTag(reader, file, document, inherited);
  if (reader.getNamespaceURI() !== XSD_NAMESPACE) {
    const name = describe(reader.getName().toString());
    throw schemaError(node, `The element ${name} is not XML Schema. Move it into xs:appinfo.`);
  }
  while (reader.next() !== XMLStreamReader.END_ELEMENT) {
    if (reader.isCharacters() && !reader.isWhiteSpace()) document.strayText ??= strayText(reader, file);
    if (!reader.isStartElement()) continue;
    if (isExcluded(reader)) skipElement(reader);
    else if (reader.getLocalName() === "annotation") node.documentation.push(...readAnnotation(reader));
    else node.children.push(readNode(reader, file, document, node.prefixes));
  }
  return node;
}

function strayText(reader: XMLStreamReader, file: string): SchemaDocument["strayText"] {
  const [, space, text] = /^([ \t\n]*)(.*)/.exec(reader.getText())!;
  return { file, line: reader.getLocation().line! + space.split("\n").length - 1, text };
}

/** The node for the start tag at the reader, with no children yet. */
export function readStartTag(
  reader: XMLStreamReader,
  file: string,
  document: SchemaDocument,
  inherited: ReadonlyMap<string, string>,
  kind = reader.getLocalName(),
): SchemaNode {
  const { line, column } = reader.getLocation();
  const declared = Array.from({ length: reader.getNamespaceCount() }, (_, index): [string, string] => [
    reader.getNamespacePrefix(index),
    reader.getNamespaceURI(index),
  ]);
  const prefixes = declared.length > 0 ? new Map([...inherited, ...declared]) : inherited;
  const attributes = new Map<string, string>();
  let arrayType: string | undefined;
  for (let index = 0; index < reader.getAttributeCount(); index++) {
    if (reader.getAttributeNamespace(index) === "")
      attributes.set(reader.getAttributeLocalName(index), reader.getAttributeValue(index));
    else if (/^(array|item)Type$/.test(reader.getAttributeLocalName(index)))
      arrayType = reader.getAttributeValue(index);
  }
  return { file, line, column, kind, attributes, arrayType, prefixes, children: [], documentation: [], document };
}

export function skipElement(reader: XMLStreamReader): void {
  const depth = reader.getDepth();
  while (reader.next() !== XMLStreamReader.END_ELEMENT || reader.getDepth() > depth);
}

function readAnnotation(reader: XMLStreamReader): string[] {
  const texts: string[] = [];
  const depth = reader.getDepth();
  while (reader.next() !== XMLStreamReader.END_ELEMENT || reader.getDepth() > depth) {
    if (reader.isStartElement() && reader.getDepth() === depth + 1 && reader.getLocalName() === "documentation")
      texts.push(readDocumentation(reader));
  }
  return texts.filter((text) => text.trim() !== "");
}

/** Of the structured documentation of UBL and UN/CEFACT, only the definition is prose. */
export function readDocumentation(reader: XMLStreamReader): string {
  const depth = reader.getDepth();
  let text = "";
  let start = 0;
  let definition: string | undefined;
  while (reader.next() !== XMLStreamReader.END_ELEMENT || reader.getDepth() > depth) {
    if (reader.isCharacters()) text += reader.getText();
    else if (reader.isStartElement()) start = text.length;
    else if (reader.isEndElement() && reader.getLocalName() === "Definition") definition ??= text.slice(start);
  }
  return definition ?? text;
}
