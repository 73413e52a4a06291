import { checkGenerateOptions, type GenerateClassesOptions } from "./options.js";
import { printModule } from "./print/print-module.js";
import { runPasses } from "./run-passes.js";

/**
 * TypeScript classes for XML Schemas, as the text of each file by its name. `read` is given the path of each schema,
 * those that are included and imported too, with `/` between its steps. It is never given a remote location.
 * A WSDL gives its services too.
 *
 * @example
 * generateClasses(["schemas/order.xsd"], (path) => readFileSync(path)).get("index.ts");
 */
export function generateClasses(
  locations: string | readonly string[],
  read: (path: string) => string | Uint8Array,
  options: GenerateClassesOptions = {},
): Map<string, string> {
  checkGenerateOptions(options, "printed");
  const paths = [locations].flat();
  return printModule(runPasses(paths, read, options), paths, options.split);
}
