// OASIS XML Catalogs 1.1, sections 6 and 7. Tools differ on whether a schemaLocation is a URI or a system identifier,
// so the entries of both kinds serve.
import type { Limits } from "../../../base/limits.js";
import { XML_NAMESPACE } from "../../../base/qname.js";
import { XMLError } from "../../../base/xml-error.js";
import { XMLStreamReader } from "../../../stream/xml-stream-reader.js";
import { addressOf, isRemote, normalizePath, resolveLocation } from "./locations.js";
import { readSchemaDocument, tryReading, type SchemaReader } from "./read-document.js";
import { schemaError, skipElement } from "./schema-node.js";

export const CATALOG_NAMESPACE = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

/** The attribute that holds the name, or the part of one, in each kind of entry. */
const NAMING_ATTRIBUTES = new Map([
  ["uri", "name"],
  ["system", "systemId"],
  ["public", "publicId"],
  ["rewriteURI", "uriStartString"],
  ["rewriteSystem", "systemIdStartString"],
  ["uriSuffix", "uriSuffix"],
  ["systemSuffix", "systemIdSuffix"],
  ["delegateURI", "uriStartString"],
  ["delegateSystem", "systemIdStartString"],
  ["delegatePublic", "publicIdStartString"],
]);

/** An entry for the start or the end of a name. The longest come first. */
interface PartEntry {
  readonly part: string;
  readonly target: string;
}

/** One file's entries. A name is normalized, and a copy is a path or a remote location. */
export interface Catalog {
  readonly file: string;
  /** Each copy by its name, in the order of the file. */
  readonly copies: Map<string, string>;
  readonly publics: Map<string, string>;
  readonly rewrites: (PartEntry & { readonly base: string })[];
  readonly suffixes: PartEntry[];
  readonly delegates: PartEntry[];
  readonly next: string[];
}

/** The user's catalogs, and those that they lead to. */
export class Catalogs {
  /** Those that every look-up asks, in that order. A delegate is read only when a name matches it. */
  readonly listed: readonly Catalog[];
  readonly #loaded = new Map<string, Catalog | undefined>();
  readonly #read: SchemaReader;
  readonly #limits: Partial<Limits> | undefined;
  readonly #onWarning: (message: string) => void;

  constructor(
    paths: readonly string[],
    read: SchemaReader,
    limits: Partial<Limits> | undefined,
    onWarning: (message: string) => void,
  ) {
    [this.#read, this.#limits, this.#onWarning] = [read, limits, onWarning];
    const files = paths.map((path) => (isRemote(path) ? path : normalizePath(path)));
    for (const file of files) this.#loaded.set(file, this.#load(file));
    this.listed = [...this.#chain(files, new Set())];
  }

  /** The copy of a location. `address` is where a relative one leads from the original of its schema. */
  ofLocation(location: string, address: string): string | undefined {
    const name = normalized(location);
    return this.#find(this.listed, name, (catalog) => {
      const exact = catalog.copies.get(name) ?? copyIn(catalog, address);
      const rewrite = catalog.rewrites.find(({ part }) => name.startsWith(part));
      const rewritten = rewrite && resolve(rewrite.base, rewrite.target + name.slice(rewrite.part.length));
      return exact ?? rewritten ?? catalog.suffixes.find(({ part }) => name.endsWith(part))?.target;
    });
  }

  /** JAXB takes the namespace of an import for its public identifier, and other tools for a URI. */
  ofNamespace(uri: string): string | undefined {
    const name = normalized(uri);
    return this.#find(this.listed, name, ({ copies, publics }) => copies.get(name) ?? publics.get(name));
  }

  #find(
    catalogs: Iterable<Catalog>,
    name: string,
    look: (catalog: Catalog) => string | undefined,
    asked = new Set<string>(),
  ): string | undefined {
    for (const catalog of catalogs) {
      const delegates = catalog.delegates.filter(({ part }) => name.startsWith(part)).map(({ target }) => target);
      const copy = look(catalog) ?? this.#find(this.#chain(delegates, asked, catalog), name, look, asked);
      if (copy !== undefined) return copy;
    }
    return undefined;
  }

  /** Each of the files that has not been `asked` yet, followed by its next ones. */
  *#chain(files: readonly string[], asked: Set<string>, from?: Catalog): Generator<Catalog> {
    for (const file of files) {
      if (asked.has(file)) continue;
      asked.add(file);
      try {
        if (!this.#loaded.has(file)) this.#loaded.set(file, undefined).set(file, this.#load(file));
      } catch (error) {
        // The specification has a resolver go on without it. A catalog that the user gives must be there.
        if (!(error instanceof XMLError)) throw error;
        this.#onWarning(`${error.message} ${from!.file} is used without it.`);
      }
      const catalog = this.#loaded.get(file);
      if (!catalog) continue;
      yield catalog;
      yield* this.#chain(catalog.next, asked, catalog);
    }
  }

  #load(file: string): Catalog {
    const content = isRemote(file) ? new Error("only local files are read.") : tryReading(this.#read, file);
    if (content instanceof Error) throw schemaError({ file }, `Cannot read the catalog: ${content.message}`, content);
    return readCatalog(file, content, this.#limits);
  }
}

/** Whether a document's root is that of a catalog, whatever follows. */
export function isCatalog(content: string | Uint8Array): boolean {
  let isOne = false;
  try {
    readSchemaDocument("", content, undefined, (reader) => (isOne = isAtCatalog(reader)));
  } catch (error) {
    if (!(error instanceof XMLError)) throw error;
  }
  return isOne;
}

function isAtCatalog(reader: XMLStreamReader): boolean {
  return reader.getNamespaceURI() === CATALOG_NAMESPACE && reader.getLocalName() === "catalog";
}

export function readCatalog(file: string, content: string | Uint8Array, limits?: Partial<Limits>): Catalog {
  const catalog: Catalog = {
    file,
    copies: new Map(),
    publics: new Map(),
    rewrites: [],
    suffixes: [],
    delegates: [],
    next: [],
  };

  function readEntry(reader: XMLStreamReader, outerBase: string): void {
    const kind = reader.getLocalName();
    const ownBase = reader.getAttributeValue(XML_NAMESPACE, "base")?.trim();
    // A directory needs a last step, which the references that start from it replace.
    const base = ownBase ? resolve(outerBase, asDirectory(ownBase).replace(/\/$/, "/_")) : outerBase;
    function required(name: string): string {
      const value = reader.getAttributeValue("", name);
      if (typeof value === "string") return value.trim();
      throw schemaError({ file, ...reader.getLocation() }, `<${kind}> needs the attribute "${name}". Add it.`);
    }

    const attribute = NAMING_ATTRIBUTES.get(kind);
    const part = attribute ? normalized(required(attribute)) : "";
    const fileIn = (name: string): string => resolve(base, required(name));
    if (kind === "nextCatalog") catalog.next.push(fileIn("catalog"));
    else if (attribute && kind.startsWith("rewrite"))
      catalog.rewrites.push({ part, target: asDirectory(required("rewritePrefix") || "."), base });
    else if (attribute && kind.startsWith("delegate")) catalog.delegates.push({ part, target: fileIn("catalog") });
    else if (attribute && kind.endsWith("Suffix")) catalog.suffixes.push({ part, target: fileIn("uri") });
    else if (attribute) {
      const copies = kind === "public" ? catalog.publics : catalog.copies;
      if (!copies.has(part)) copies.set(part, fileIn("uri"));
    }

    while (reader.next() !== XMLStreamReader.END_ELEMENT) {
      if (!reader.isStartElement()) continue;
      if (reader.getNamespaceURI() === CATALOG_NAMESPACE) readEntry(reader, base);
      else skipElement(reader);
    }
  }

  readSchemaDocument(file, content, limits, (reader) => {
    if (isAtCatalog(reader)) return readEntry(reader, file);
    const problem = `Found <${reader.getName().toString()}>, but expected <catalog> in ${CATALOG_NAMESPACE}.`;
    throw schemaError({ file, ...reader.getLocation() }, `${problem} Give an OASIS XML catalog.`);
  });
  for (const entries of [catalog.rewrites, catalog.suffixes, catalog.delegates])
    entries.sort((a, b) => b.part.length - a.part.length);
  return catalog;
}

/** What an entry for exactly this name gives. */
export function copyIn({ copies }: Catalog, name: string): string | undefined {
  return copies.get(normalized(name));
}

/** A name in the form in which catalogs compare it. */
export function normalized(name: string): string {
  return name.replace(/[^!-~\p{Cs}]|["<>\\^`{|}]/gu, (character) => encodeURIComponent(character));
}

function asDirectory(reference: string): string {
  return /(^|\/)\.\.?$/.test(reference) ? `${reference}/` : reference;
}

function resolve(base: string, reference: string): string {
  if (isRemote(reference)) return reference;
  return isRemote(base) && !/^file:/i.test(reference)
    ? (addressOf(reference, base) ?? base)
    : resolveLocation(base, reference);
}
