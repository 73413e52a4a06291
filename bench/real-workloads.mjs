// Real documents as bytes, with the classes that are generated from their schemas. They come from ../shared/corpus.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { transformSync } from "esbuild";
import { generateClasses } from "xml-bindery/xsd";

const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const inCorpus = (path) => inRepository(`../shared/corpus/${path}`);

export const hasCorpus = existsSync(inCorpus("xsd"));
export const NO_CORPUS = "  skipped: there is no ../shared/corpus";

/** `text` with the run from its first `<name` to its last `</name>` repeated, to about `length` characters. */
function repeated(text, name, length) {
  const start = text.lastIndexOf(">", text.search(new RegExp(`<${name}[ >]`))) + 1;
  const end = text.lastIndexOf(`</${name}>`) + name.length + 3;
  const times = Math.max(1, Math.round((length - text.length) / (end - start)) + 1);
  return text.slice(0, start) + text.slice(start, end).repeat(times) + text.slice(end);
}

const SOURCES = {
  invoice: {
    schema: "xsd/ubl-2.1/maindoc/UBL-Invoice-2.1.xsd",
    document: "ubl/xrechnung-01.01a-invoice.xml",
    root: "Invoice",
    prepare: (text, scale) => (scale === 1 ? text : repeated(text, "cac:InvoiceLine", scale * text.length)),
  },
  statement: {
    schema: "xsd/camt.053.001.02.xsd",
    document: "iso20022/camt.053.001.02-statement.xml",
    root: "Document",
    prepare: (text, scale) => repeated(text.replace(/\r?\n/g, "\r\n"), "Stmt", scale * 3e6),
  },
  route: {
    schema: "xsd/gpx-1.1.xsd",
    document: "gpx/alltrails-route.gpx",
    root: "Gpx",
    prepare: (text, scale) => repeated(text, "rtept", scale * 2.4e6),
  },
};

export const REAL_NAMES = Object.keys(SOURCES);

const modules = new Map();

/** Printed, compiled and imported, as a user would. */
export async function generatedModule(schema, options) {
  const code = generateClasses(schema, (path) => readFileSync(path), options).get("index.ts");
  // Inside the package, the module can import it by its name.
  mkdirSync(inRepository("build"), { recursive: true });
  const folder = mkdtempSync(inRepository("build/generated-"));
  try {
    const file = join(folder, "index.js");
    writeFileSync(file, transformSync(code, { loader: "ts", target: "es2022" }).code);
    return await import(pathToFileURL(file).href);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The document's `bytes`, at `scale` times the usual size; its root `type`; all the `roots`; the `schema`'s path. */
export async function realWorkload(name, scale = 1) {
  const { document, root, prepare } = SOURCES[name];
  const schema = inCorpus(SOURCES[name].schema);
  if (!modules.has(name)) modules.set(name, await generatedModule(schema));
  const module = modules.get(name);
  const bytes = new TextEncoder().encode(prepare(readFileSync(inCorpus(document), "utf8"), scale));
  return { bytes, type: module[root], roots: module.roots, schema };
}
