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

/** One file's entries. A name is normalized, and a copy is a path or a remote location. */
export interface Catalog {
  /** Each copy by its name, in the order of the file. */
  readonly copies: Map<string, string>;
  readonly rewrites: { readonly start: string; readonly prefix: string; readonly base: string }[];
  readonly next: string[];
}

/** The catalogs at some paths with all that they lead to, in the order in which they are asked. */
export function loadCatalogs(
  paths: readonly string[],
  read: SchemaReader,
  limits: Partial<Limits> | undefined,
  onWarning: (message: string) => void,
): Catalog[] {
  const loaded = new Map<string, Catalog | undefined>();
  function load(file: string): void {
    if (loaded.has(file)) return;
    loaded.set(file, undefined);
    const content = isRemote(file) ? new Error("only local files are read.") : tryReading(read, file);
    if (content instanceof Error) throw schemaError({ file }, `Cannot read the catalog: ${content.message}`, content);
    const catalog = readCatalog(file, content, limits);
    loaded.set(file, catalog);
    for (const next of catalog.next) {
      try {
        load(next);
      } catch (error) {
        // The specification has a resolver go on without it. A catalog that the user gives must be there.
        if (!(error instanceof XMLError)) throw error;
        onWarning(`${error.message} ${file} is used without it.`);
      }
    }
  }
  for (const path of paths) load(isRemote(path) ? path : normalizePath(path));
  return [...loaded.values()].filter((catalog) => catalog !== undefined);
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
  const catalog: Catalog = { copies: new Map(), rewrites: [], next: [] };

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

    if (kind === "uri" || kind === "system") {
      const name = normalized(required(kind === "uri" ? "name" : "systemId"));
      if (!catalog.copies.has(name)) catalog.copies.set(name, resolve(base, required("uri")));
    } else if (kind === "rewriteURI" || kind === "rewriteSystem") {
      const start = normalized(required(kind === "rewriteURI" ? "uriStartString" : "systemIdStartString"));
      catalog.rewrites.push({ start, prefix: asDirectory(required("rewritePrefix") || "."), base });
    } else if (kind === "nextCatalog") catalog.next.push(resolve(base, required("catalog")));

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
  catalog.rewrites.sort((a, b) => b.start.length - a.start.length);
  return catalog;
}

/** What an entry for exactly this name gives. */
export function copyIn({ copies }: Catalog, name: string): string | undefined {
  return copies.get(normalized(name));
}

/** What the entry for the longest start of this name gives. */
export function rewrittenBy({ rewrites }: Catalog, name: string): string | undefined {
  const wanted = normalized(name);
  const entry = rewrites.find(({ start }) => wanted.startsWith(start));
  return entry && resolve(entry.base, entry.prefix + wanted.slice(entry.start.length));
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
