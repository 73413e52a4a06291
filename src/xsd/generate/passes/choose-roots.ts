import type { ComponentNames } from "../component-names.js";
import { scalarsIn, type ClassModel, type ModuleModel, type ValueModel } from "../model.js";

/** The classes of the global elements that the option `roots` names, in its order. */
export function chooseRoots({ roots }: ModuleModel, wanted: readonly string[], names: ComponentNames): ClassModel[] {
  const candidates = roots.map((model) => ({ name: model.root!, model }));
  const found = wanted.flatMap((text) => names.all("roots", text, "global element that can be a root", candidates));
  return [...new Set(found.map(({ model }) => model))];
}

/**
 * Leaves out what no document with one of the module's roots can hold. It runs after naming, so that a class has the
 * same name and fields whichever roots are chosen.
 */
export function dropUnreachable(module: ModuleModel, alsoNeeded: Iterable<ClassModel> = []): void {
  const subtypes = new Map<ClassModel | undefined, ClassModel[]>(module.classes.map((model) => [model, []]));
  // The class of an element is no choice for xsi:type, but those that mirror subtypes below it are.
  for (const model of module.classes) if (model.alias && !isElementsOwn(model)) subtypes.get(model.base)?.push(model);

  const needed = new Set<ValueModel>();
  const declared = new Set<ValueModel>([...module.roots, ...alsoNeeded]);
  function need(value: ValueModel): void {
    const pending = [value];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (needed.has(next)) continue;
      needed.add(next);
      if (next.kind === "scalar") pending.push(...scalarsIn(next));
      if (next.kind !== "class") continue;
      if (next.base) pending.push(next.base);
      for (const { role, alternatives, widenedBy = [] } of next.fields) {
        if (role !== "dropped") for (const { value } of alternatives) declared.add(value);
        for (const { value } of widenedBy) pending.push(value);
      }
    }
  }
  // The loop also meets what it adds.
  for (const value of declared) {
    need(value);
    if (value.kind === "class") for (const subtype of subtypes.get(value)!) declared.add(subtype);
  }
  module.classes = module.classes.filter((model) => needed.has(model));
  module.scalars = module.scalars.filter((model) => needed.has(model));
}

function isElementsOwn({ type, base }: ClassModel): boolean {
  return type === base?.type;
}
