import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { unescape } from "node:querystring";
import { XMLStreamWriter } from "../../stream/xml-stream-writer.js";
import { CATALOG_NAMESPACE, copyIn, normalized, readCatalog } from "../../xsd/generate/parse/catalogs.js";
import { GENERATED_MARKER } from "../../xsd/generated-marker.js";
import { CATALOG_FILE } from "../schema-input.js";
import { isMarked, currentTextOf, writeGeneratedFiles } from "../write-files.js";
import type { Downloaded } from "./follow-imports.js";

const OWN_NAME = /^\w[\w.-]*\.(xsd|wsdl)$/;
const LONGEST_STEM = 80;

/**
 * Writes the documents and their catalog side by side, or nothing, and gives the path of the first. What an earlier
 * download saved from the same address is replaced. Every other file stays, and so does its entry in the catalog.
 */
export async function saveDocuments(directory: string, documents: readonly Downloaded[]): Promise<string> {
  const earlierText = await currentTextOf(join(directory, CATALOG_FILE));
  const earlier = isMarked(earlierText) ? readCatalog(CATALOG_FILE, earlierText) : undefined;
  const taken = new Set((await readdir(directory).catch(() => [])).map((name) => name.toLowerCase()));
  // The generator takes a file's first entry for its address, from which its relative locations start.
  const origins = new Map([...(earlier?.copies ?? [])].reverse().map(([address, name]) => [name, address]));
  for (const name of origins.keys()) taken.add(name.toLowerCase());

  const files = new Map<string, string | Uint8Array>();
  const entries = new Map<string, string>();
  for (const { addresses, kind, bytes } of documents) {
    const [address] = addresses;
    const known = earlier && copyIn(earlier, address);
    const isAgain = known !== undefined && OWN_NAME.test(known) && origins.get(known) === normalized(address);
    const name = isAgain ? known : freeName(stemOf(address), kind, taken);
    files.set(name, bytes);
    for (const each of addresses) entries.set(each, name);
  }
  for (const [address, name] of earlier?.copies ?? []) if (!entries.has(address)) entries.set(address, name);
  files.set(CATALOG_FILE, catalogText(entries));

  await writeGeneratedFiles(directory, files, [], {
    allows: (text, name) => (name === CATALOG_FILE ? isMarked(text) : origins.has(name)),
    refusal: "was not saved by download, so nothing was written. Move it, or give another --out.",
  });
  const [first] = files.keys();
  return join(directory, first);
}

/** Plain letters that any file system accepts. Of the query it has only what names a file, since the rest may be a key. */
function stemOf(address: string): string {
  const { pathname, searchParams } = new URL(address);
  const step = unescape(pathname.split("/").findLast(Boolean) ?? "");
  const named = [...searchParams].filter(([key]) => /^(xsd|wsdl|schema|import|file|name)$/i.test(key));
  const stem = [step, ...named.map(([, value]) => value)]
    .map((part) => part.slice(-LONGEST_STEM).replace(/\.(xsd|wsdl|xml|svc|asmx|php)$/i, ""))
    .join("-")
    .replace(/[^\w.]+|\.{2,}/g, "-")
    .slice(0, LONGEST_STEM)
    .replace(/^\W+|\W+$/g, "");
  // Windows keeps these names for devices.
  return /^(aux|con|nul|prn|com\d|lpt\d)(\.|$)/i.test(stem) ? `schema-${stem}` : stem || "schema";
}

/** `taken` is in small letters, as some file systems ignore case. */
function freeName(stem: string, extension: string, taken: Set<string>): string {
  let name = `${stem}.${extension}`;
  for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${stem}-${number}.${extension}`;
  taken.add(name.toLowerCase());
  return name;
}

function catalogText(entries: ReadonlyMap<string, string>): string {
  let text = "";
  const writer = new XMLStreamWriter({ write: (chunk) => (text += chunk) }, { indent: "  ", declaration: true });
  writer.writeComment(` ${GENERATED_MARKER} download. The next download keeps only its uri entries. `);
  writer.writeStartElement("", "catalog", CATALOG_NAMESPACE);
  for (const [address, name] of entries) {
    writer.writeEmptyElement("", "uri", CATALOG_NAMESPACE);
    writer.writeAttribute("name", address);
    writer.writeAttribute("uri", name);
  }
  writer.writeEndDocument();
  writer.close();
  return `${text.trimEnd()}\n`;
}
