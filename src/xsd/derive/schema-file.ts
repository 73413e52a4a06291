import { QName, XML_NAMESPACE } from "../../base/qname.js";
import { keepPrefix } from "../../formats/untyped-attributes.js";
import { XMLNode } from "../../formats/xml-node.js";
import { toXML } from "../../io/documents.js";
import { GENERATED_MARKER } from "../generated-marker.js";
import type { ExpandedName } from "./content.js";

export const XSD = "http://www.w3.org/2001/XMLSchema";

export type SchemaAttributes = Readonly<Record<string, string | undefined>>;

/** An element of XML Schema. Attributes and children that are undefined are left out. */
export function xsd(local: string, attributes: SchemaAttributes = {}, ...children: (XMLNode | undefined)[]): XMLNode {
  const given = Object.entries(attributes).filter((entry): entry is [string, string] => entry[1] !== undefined);
  const nodes = children.filter((child) => child !== undefined);
  return new XMLNode(new QName(XSD, local, "xs"), new Map(given), nodes);
}

/** Hands out names, and numbers those that are taken. */
class UniqueNames {
  readonly #taken = new Set<string>();

  reserve(name: string): void {
    this.#taken.add(name);
  }

  take(wanted: string): string {
    let name = wanted;
    for (let number = 2; this.#taken.has(name); number++) name = wanted + number;
    this.#taken.add(name);
    return name;
  }
}

/** The schema of one namespace. It has no default namespace, so that it can refer to names that have none. */
export class SchemaFile {
  readonly uri: string;
  readonly fileName: string;
  readonly typeNames = new UniqueNames();
  readonly groupNames = new UniqueNames();
  readonly #files: SchemaFiles;
  readonly #imports = new Set<string>();
  readonly #prefixed = new Set<string>();
  readonly #components: XMLNode[] = [];

  constructor(files: SchemaFiles, uri: string, fileName: string) {
    this.#files = files;
    this.uri = uri;
    this.fileName = fileName;
  }

  add(component: XMLNode): void {
    this.#components.push(component);
  }

  import(uri: string): void {
    if (uri !== this.uri && uri !== XSD) this.#imports.add(uri);
  }

  /** The text that names a component here. */
  refer(name: ExpandedName): string {
    this.import(name.uri);
    return this.qualify(name);
  }

  qualify({ uri, local }: ExpandedName): string {
    if (uri === "") return local;
    this.#prefixed.add(uri);
    return `${this.#files.prefixOf(uri)}:${local}`;
  }

  toString(): string {
    const imports = [...this.#imports].map((uri) =>
      xsd("import", { namespace: uri || undefined, schemaLocation: this.#files.of(uri).fileName }),
    );
    const isElement = ({ name }: XMLNode): number => Number(name.localName === "element");
    const components = this.#components.toSorted((a, b) => isElement(b) - isElement(a));
    const schema = xsd("schema", this.uri ? { targetNamespace: this.uri, elementFormDefault: "qualified" } : {});
    schema.children.push(...imports, ...components);
    for (const uri of this.#prefixed) keepPrefix(schema.attributes, this.#files.prefixOf(uri), uri);
    return `<?xml version="1.0" encoding="UTF-8"?>\n<!-- ${GENERATED_MARKER} -->\n${toXML(schema, { indent: "  " })}\n`;
  }
}

export class SchemaFiles {
  readonly #files = new Map<string, SchemaFile>();
  readonly #fileNames = new UniqueNames();
  readonly #preferred: ReadonlyMap<string, string | undefined>;
  readonly #prefixNames = new UniqueNames();
  readonly #prefixes = new Map([
    [XSD, "xs"],
    [XML_NAMESPACE, "xml"],
  ]);

  constructor(preferredPrefixes: ReadonlyMap<string, string | undefined>) {
    this.#preferred = preferredPrefixes;
    for (const prefix of ["xs", "xml", "xmlns"]) this.#prefixNames.reserve(prefix);
  }

  of(uri: string): SchemaFile {
    if (!this.#files.has(uri))
      this.#files.set(uri, new SchemaFile(this, uri, `${this.#fileNames.take(stemOf(uri))}.xsd`));
    return this.#files.get(uri)!;
  }

  prefixOf(uri: string): string {
    if (!this.#prefixes.has(uri)) this.#prefixes.set(uri, this.#prefixNames.take(this.#preferred.get(uri) ?? "ns"));
    return this.#prefixes.get(uri)!;
  }

  /** From file name to text. */
  print(): Map<string, string> {
    return new Map([...this.#files.values()].map((file) => [file.fileName, file.toString()]));
  }
}

/** In small letters, as some file systems ignore case. */
function stemOf(uri: string): string {
  if (uri === XML_NAMESPACE) return "xml";
  const words = uri
    .toLowerCase()
    .replace(/^(https?:\/\/(www\.)?|urn:)|\.xsd$/g, "")
    .slice(-80)
    .match(/[a-z\d]+/g);
  const stem = words?.join("-") ?? "schema";
  // Windows keeps these names for devices.
  return /^(con|prn|aux|nul|com\d|lpt\d)$/.test(stem) ? `${stem}-schema` : stem;
}
