import type { ModuleDeclaration } from "../declarations.js";
import { strongComponents } from "../strong-components.js";

export const INDEX = "index";

/**
 * The file of each declaration, by its identifier. Files that would import each other become one, since a class must
 * be loaded before its subclass whichever file a program imports first. `uses` gives the identifiers that one names.
 */
export function splitFiles(
  declarations: readonly ModuleDeclaration[],
  uses: (declaration: ModuleDeclaration) => Iterable<string>,
): Map<string, string> {
  const wanted = new Map(declarations.map(({ identifier, file = INDEX }) => [identifier, file]));
  const imports = new Map([INDEX, ...wanted.values()].map((file) => [file, new Set<string>()]));
  const sizes = new Map<string, number>();
  for (const declaration of declarations) {
    const file = wanted.get(declaration.identifier)!;
    sizes.set(file, (sizes.get(file) ?? 0) + 1);
    imports.get(INDEX)!.add(file);
    for (const identifier of uses(declaration)) imports.get(file)!.add(wanted.get(identifier) ?? file);
  }
  const merged = new Map<string, string>();
  for (const cycle of strongComponents(imports)) {
    const name = cycle.includes(INDEX) ? INDEX : cycle.reduce((a, b) => (sizes.get(b)! > sizes.get(a)! ? b : a));
    for (const file of cycle) merged.set(file, name);
  }
  return new Map([...wanted].map(([identifier, file]) => [identifier, merged.get(file)!]));
}
