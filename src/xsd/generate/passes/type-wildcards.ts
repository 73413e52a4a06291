import { admits } from "../../../structure/particle.js";
import { keyOfName } from "../components.js";
import { isUnion, type FieldAlternative, type ClassModel, type FieldModel, type ModuleModel } from "../model.js";

/**
 * For `wildcards: "typed"`: lets wildcards hold the classes in `roots`, and elements of any type those of named types.
 * What a wildcard skips need not be valid, and so stays a node.
 */
export function typeWildcards({ classes, roots }: ModuleModel): void {
  for (const field of classes.flatMap(({ fields }) => fields)) {
    const { role, alternatives, wildcards = [] } = field;
    if (role !== "elements") continue;
    const isWildcard = wildcards.length > 0;
    const isTyped = isWildcard
      ? roots.length > 0 && wildcards.every(({ process }) => process !== "skip")
      : !isUnion(field) && alternatives[0]?.value.kind === "node";
    if (!isTyped) continue;
    field.knows = isWildcard ? "roots" : "namedTypes";
    if (isWildcard && alternatives.length > 1) field.moreAlternatives = admittedRoots(field, roots);
    for (let link: FieldModel | undefined = field; link; link = link.overrides)
      (link.mayHold ??= new Set()).add(field.knows);
  }
}

/** A wildcard that shares a list with declared elements is a member of a union, which must name all that it holds. */
function admittedRoots({ alternatives, wildcards }: FieldModel, roots: readonly ClassModel[]): FieldAlternative[] {
  const taken = new Set(alternatives.flatMap(({ name, value }) => [name && keyOfName(name), value]));
  return roots
    .filter((model) => !taken.has(model) && !taken.has(keyOfName(model.root!)))
    .filter(({ root }) => wildcards!.some((wildcard) => admits(wildcard, root!.uri)))
    .map((value) => ({ name: value.root, value }));
}
