import type { Class } from "../../base/classes.js";
import { XMLError, describe } from "../../base/xml-error.js";
import { bindingOf, type XMLOptions } from "../../binding/options.js";
import { XMLReferenceResolver } from "../../engine/reference-resolver.js";
import { mergeNamesakes } from "./content-model.js";
import { ModelSurvey } from "./model-survey.js";
import { SchemaFiles } from "./schema-file.js";
import { SchemaWriter } from "./schema-writer.js";
import { TypeHierarchy } from "./type-hierarchy.js";

/** The options of `generateSchemas`. Give `binding` and `references` as you give them to `toXML`. */
export interface SchemaOptions extends Pick<XMLOptions, "binding" | "references"> {
  /**
   * Allows `null` in a list or map of a class that has required attributes. XML Schema asks a nil element for its
   * attributes too, so this makes those attributes optional there.
   */
  readonly nullItems?: boolean;
}

/**
 * XML Schemas for the documents that `toXML` writes for these root classes: one for each namespace, from file name
 * to text. They import each other by those names, and the first is that of the first class.
 *
 * @example
 * for (const [name, text] of generateSchemas([Order])) await writeFile(name, text);
 */
export function generateSchemas(classes: Iterable<Class>, options: SchemaOptions = {}): Map<string, string> {
  const types = Symbol.iterator in Object(classes) ? [...classes] : [];
  if (types.length === 0 || types.some((type) => typeof type !== "function" || !type.prototype)) {
    const found = describe(types.find((type) => typeof type !== "function" || !type.prototype) ?? classes);
    throw new XMLError("model", `generateSchemas was given ${found}. Give it a list of one or more classes.`);
  }
  const binding = bindingOf(options);
  const references = XMLReferenceResolver.forOption(options.references);
  const model = new ModelSurvey({ binding, references, nullItems: options.nullItems ?? false });
  const roots = [...mergeNamesakes(model.survey(types)).values()];
  const files = new SchemaFiles(model.prefixes);
  new SchemaWriter(
    files,
    new TypeHierarchy(
      binding,
      roots.map(({ use }) => use),
    ),
  ).write(roots);
  return files.print();
}
