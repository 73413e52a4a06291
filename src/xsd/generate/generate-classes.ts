import { XMLError } from "../../base/xml-error.js";
import { parseSchema } from "./parse/parse-schema.js";
import { SchemaSet } from "./parse/schema-set.js";
import { assignNames } from "./passes/assign-names.js";
import { buildClasses } from "./passes/build-classes.js";
import { inheritFields } from "./passes/inherit-fields.js";
import { nameNamespaces } from "./passes/name-namespaces.js";
import { sortClasses } from "./passes/sort-classes.js";
import { printModule } from "./print/print-module.js";

/** The options of {@link generateClasses}. */
export interface GenerateClassesOptions {
  /** `false` leaves out `xs.restrict`. Enumerations of strings stay. */
  readonly facets?: boolean;
  /** The path of a local copy, by the `schemaLocation` that it stands for. */
  readonly map?: ReadonlyMap<string, string>;
}

/**
 * TypeScript classes for XML Schemas, as the text of each file by its name. `read` is given the path of each schema,
 * those that are included and imported too, with `/` between its steps. It is never given a remote location.
 *
 * @example
 * generateClasses(["schemas/order.xsd"], (path) => readFileSync(path)).get("index.ts");
 */
export function generateClasses(
  locations: string | readonly string[],
  read: (path: string) => string | Uint8Array,
  options: GenerateClassesOptions = {},
): Map<string, string> {
  const paths = [locations].flat();
  if (paths.length === 0) throw new XMLError("model", "generateClasses was given no schema. Give at least one path.");
  const schema = parseSchema(new SchemaSet(paths, read, options.map ?? new Map()));
  const module = buildClasses(schema, options.facets ?? true);
  inheritFields(module);
  const namespaces = nameNamespaces(module, schema.prefixes);
  assignNames(
    module,
    new Map([...namespaces.byURI].flatMap(([uri, { identifier }]) => (uri ? [[uri, identifier]] : []))),
  );
  sortClasses(module);
  return new Map([["index.ts", printModule(module, namespaces, paths)]]);
}
