import { checkGenerateOptions, type ClassesFromSchemaOptions } from "./options.js";
import { runModule } from "./run-module.js";
import { runPasses } from "./run-passes.js";

/** Stands for the module that a printed one would import the scalars of the option `types` from. */
const USERS_SCALARS = "types";

/**
 * What the module that {@link generateClasses} prints would export, made at run time and without `eval`: each class
 * and scalar by its name, and `roots`; for a WSDL also each service, and `services`.
 *
 * @example
 * const { roots } = classesFromSchema("schemas/order.xsd", (path) => readFileSync(path));
 * const order = fromXML(roots, text);
 */
export function classesFromSchema(
  locations: string | readonly string[],
  read: (path: string) => string | Uint8Array,
  options: ClassesFromSchemaOptions = {},
): { readonly roots: readonly (new () => any)[]; readonly [name: string]: any } {
  checkGenerateOptions(options, "run");
  const scalars = options.types ?? {};
  const types = Object.fromEntries(Object.keys(scalars).map((scalar) => [scalar, { from: USERS_SCALARS, scalar }]));
  const declarations = runPasses([locations].flat(), read, { ...options, types });
  return runModule(declarations, { [USERS_SCALARS]: scalars }) as { roots: [] };
}
