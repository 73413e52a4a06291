import { XSD_NAMESPACE } from "../../base/qname.js";
import { resolveLimits } from "../../base/limits.js";
import { XMLError, describe, isFullStack } from "../../base/xml-error.js";
import { ComponentNames } from "./component-names.js";
import type { Schema, SimpleType } from "./components.js";
import type { ModuleDeclaration } from "./declarations.js";
import { declareModule } from "./declare/declare-module.js";
import { generateOptionError, type GenerateClassesOptions, type ImportedScalar } from "./options.js";
import { Catalogs } from "./parse/catalogs.js";
import { LocalCopies } from "./parse/local-copies.js";
import { parseSchema } from "./parse/parse-schema.js";
import type { SchemaReader } from "./parse/read-document.js";
import { sizeError } from "./parse/schema-node.js";
import { SchemaSet } from "./parse/schema-set.js";
import { BUILTINS } from "./parse/simple-types.js";
import { assignNames } from "./passes/assign-names.js";
import { buildClasses } from "./passes/build-classes.js";
import { chooseNames } from "./passes/choose-names.js";
import { chooseRoots, dropUnreachable } from "./passes/choose-roots.js";
import { inheritFields } from "./passes/inherit-fields.js";
import { nameNamespaces } from "./passes/name-namespaces.js";
import { sortClasses } from "./passes/sort-classes.js";
import { typeWildcards } from "./passes/type-wildcards.js";
import { declareRules } from "./rules/declare-rules.js";
import { SERVICES, ServiceDeclarer } from "./wsdl/declare-services.js";
import { flattenArrays, isEncoded } from "./wsdl/encoded-classes.js";
import { parseServices } from "./wsdl/parse-services.js";

/** Every step from the paths of schemas to their module, as data. */
export function runPasses(
  paths: readonly string[],
  read: SchemaReader,
  options: GenerateClassesOptions,
): ModuleDeclaration[] {
  if (paths.length === 0) throw new XMLError("model", "The generator was given no schema. Give at least one path.");
  const warnings: string[] = [];
  const onWarning = (message: string): void => void warnings.push(message);
  try {
    const { map = new Map<string, string>(), catalogs = [] } = options;
    const limits = resolveLimits(options.limits);
    const copies = new LocalCopies(
      typeof map.keys === "function" ? (map as ReadonlyMap<string, string>) : new Map(Object.entries(map)),
      new Catalogs(catalogs, read, limits, onWarning),
    );
    return declareSchemas(new SchemaSet(paths, read, copies, limits), options, onWarning);
  } catch (error) {
    if (!isFullStack(error)) throw error;
    throw sizeError({ file: paths[0] }, "The definitions build on each other too deeply. Shorten the longest chain.");
  } finally {
    // Here, so that what the user's function throws is never taken for a full stack.
    for (const message of warnings) (options.onWarning ?? console.warn)(message);
  }
}

function declareSchemas(
  schemas: SchemaSet,
  options: GenerateClassesOptions,
  onWarning: (message: string) => void,
): ModuleDeclaration[] {
  const wsdl = parseServices(schemas, onWarning);
  const schema = parseSchema(schemas, wsdl?.partTypes ?? new Map());
  for (const message of schemas.warnings()) onWarning(message);
  const names = new ComponentNames(schema.prefixes);
  const model = buildClasses(schema, {
    keepsFacets: options.facets ?? true,
    fillsDefaults: options.defaults ?? false,
    replacements: replacedTypes(schema, options.types, names),
  });
  if (wsdl?.encoded) flattenArrays(model, wsdl.encoded);
  inheritFields(model);
  const roots = options.roots ? chooseRoots(model, options.roots, names) : model.roots;
  // The first schema may only include its elements, after it has imported those of others.
  const { targetNamespace } = schemas.documents[0]?.document ?? {};
  const main = (!options.roots && roots.find(({ root }) => root!.uri === targetNamespace)) || roots[0];
  const namespaces = nameNamespaces(model, schema.prefixes, main?.root!.uri, options.prefixes, wsdl ? [SERVICES] : []);
  assignNames(model, namespaces, chooseNames(model, options.names, names));
  const services = wsdl && new ServiceDeclarer(wsdl.services, model, options.roots && roots);
  model.roots = roots;
  if (options.roots) dropUnreachable(model, services?.classes);
  if (options.wildcards === "typed") typeWildcards(model);
  sortClasses(model);
  const module = declareModule(model, namespaces);
  const literal = [...module.classes].filter(([{ type }]) => !isEncoded(type, wsdl?.encoded));
  const complexTypes = schema.complexTypes.filter((type) => !isEncoded(type, wsdl?.encoded));
  declareRules({ ...module, classes: new Map(literal) }, model, { ...schema, complexTypes });
  services?.declare(module.declarations);
  return module.declarations;
}

function replacedTypes(
  schema: Schema,
  types: GenerateClassesOptions["types"] = {},
  names: ComponentNames,
): Map<SimpleType, ImportedScalar> {
  const own = schema.simpleTypes.map((type) => ({ name: type.name!, type }));
  const builtins = [...BUILTINS].map(([local, type]) => ({ name: { uri: XSD_NAMESPACE, local }, type }));
  const replaced = new Map<SimpleType, ImportedScalar>();
  for (const [text, scalar] of Object.entries(types)) {
    const [{ type }] = names.ofOneName("types", text, "simple type", [...own, ...builtins]);
    if (replaced.has(type)) throw generateOptionError("types", `${describe(text)} has two scalars. Keep one.`);
    replaced.set(type, scalar);
  }
  return replaced;
}
