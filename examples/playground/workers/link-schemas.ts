// Files that are picked one by one lose their folders, so an import is matched to an opened file as well as it can be.
import { XMLError, XMLNode, fromXML } from "xml-bindery";
import type { SchemaFile } from "../messages.js";

interface Schema extends SchemaFile {
  readonly namespace?: string;
  readonly directives: XMLNode[];
  readonly needs: Set<Schema>;
}

export interface LinkedSchemas {
  /** Where the generator starts. */
  readonly entries: string[];
  /** The entries, and all that they need. */
  readonly paths: string[];
  readonly map: Map<string, string>;
  readonly read: (path: string) => SchemaFile["content"];
}

/** The schemas that were opened last, with the earlier ones that they need or that were waiting for them. */
export function linkSchemas(files: readonly SchemaFile[]): LinkedSchemas {
  const schemas = files.map(outline).sort((a, b) => b.batch - a.batch);
  const byPath = new Map(schemas.map((schema) => [schema.path, schema]));
  const map = new Map<string, string>();
  const importedByName = new Set<Schema>();
  for (const schema of schemas) {
    const others = schemas.filter((other) => other !== schema);
    for (const directive of schema.directives) {
      const location = directive.attributes.get("schemaLocation")?.trim();
      const exact = location === undefined ? undefined : byPath.get(resolve(schema.path, location));
      const found = exact ?? closest(directive, location, schema, others);
      if (!found) continue;
      schema.needs.add(found);
      if (location === undefined) importedByName.add(found);
      else if (!exact) map.set(location, found.path);
    }
  }

  const isNew = ({ batch }: Schema): boolean => batch === schemas[0].batch;
  const wanted = schemas.filter((schema) => [...withNeeds(schema)].some(isNew));
  const entries: Schema[] = [];
  const used = new Set<Schema>();
  for (const schema of wanted.sort((a, b) => withNeeds(b).size - withNeeds(a).size)) {
    if (!used.has(schema)) entries.push(schema);
    for (const needed of withNeeds(schema)) used.add(needed);
  }
  entries.push(...[...used].filter((schema) => importedByName.has(schema)));

  function read(path: string): SchemaFile["content"] {
    const schema = byPath.get(path);
    if (!schema) throw new Error("it is not among the opened files. Open it too, or the whole folder.");
    return schema.content;
  }
  return { entries: entries.map(({ path }) => path), paths: [...used].map(({ path }) => path), map, read };
}

function outline(file: SchemaFile): Schema {
  try {
    const root = fromXML(XMLNode, file.content);
    const directives = root.elements.filter(({ name }) => /^(import|include|redefine)$/.test(name.localName));
    return { ...file, namespace: root.attributes.get("targetNamespace"), directives, needs: new Set() };
  } catch (error) {
    if (!(error instanceof XMLError)) throw error;
    // The generator reports the fault, with the name of the file.
    return { ...file, directives: [], needs: new Set() };
  }
}

function resolve(base: string, location: string): string {
  const steps = base.split("/").slice(0, -1);
  for (const step of stepsOf(location)) {
    if (step === ".." && steps.length > 0 && steps.at(-1) !== "..") steps.pop();
    else if (step !== ".") steps.push(step);
  }
  return steps.join("/");
}

function stepsOf(location: string): string[] {
  try {
    return decodeURIComponent(location).split(/[/\\]/);
  } catch {
    return location.split(/[/\\]/);
  }
}

/** The file of the right namespace whose path ends most like `location`. For an import, the namespace is enough. */
function closest(directive: XMLNode, location: string | undefined, from: Schema, others: Schema[]): Schema | undefined {
  const isImport = directive.name.localName === "import";
  const namespace = isImport ? directive.attributes.get("namespace") : from.namespace;
  const steps = stepsOf(location ?? "").reverse();
  function likeness({ path }: Schema): number {
    const own = path.split("/").reverse();
    const same = steps.findIndex((step, index) => step !== own[index]);
    return same < 0 ? steps.length : same;
  }
  return others
    .filter((other) => other.namespace === namespace || (!isImport && other.namespace === undefined))
    .filter((other) => likeness(other) > 0 || (isImport && namespace !== undefined))
    .sort((a, b) => likeness(b) - likeness(a))[0];
}

function withNeeds(schema: Schema): Set<Schema> {
  const all = new Set([schema]);
  for (const { needs } of all) for (const needed of needs) all.add(needed);
  return all;
}
