import { describe } from "../../../base/xml-error.js";
import type { ComponentNames } from "../component-names.js";
import type { ComponentName } from "../components.js";
import { camelCase } from "../identifiers.js";
import {
  NamePriority,
  isNamedType,
  type ClassModel,
  type Export,
  type FieldModel,
  type ModuleModel,
  type ValueModel,
} from "../model.js";
import { generateOptionError, suggestion, type GenerateClassesOptions } from "../options.js";

/** The identifiers that the option `names` gives. */
export interface ChosenNames {
  readonly exports: ReadonlyMap<Export, string>;
  /** By the `alternatives` of a field, which its copies in the classes that mirror a type share. */
  readonly fields: ReadonlyMap<FieldModel["alternatives"], string>;
}

interface Component {
  readonly name: ComponentName;
  readonly model: Export;
}

interface Step {
  readonly field: FieldModel;
  /** Undefined where the step is a field's own name. */
  readonly value: ValueModel | undefined;
}

/** Finds the class, scalar or field that each key of the option `names` stands for. */
export function chooseNames(
  module: ModuleModel,
  given: GenerateClassesOptions["names"],
  names: ComponentNames,
): ChosenNames {
  const exports = new Map<Export, string>();
  const fields = new Map<FieldModel["alternatives"], string>();
  const components = given ? componentsOf(module) : [];

  function set<K>(chosen: Map<K, string>, target: K, identifier: string): void {
    const earlier = chosen.get(target) ?? identifier;
    if (earlier !== identifier)
      throw generateOptionError(
        "names",
        `${describe(earlier)} and ${describe(identifier)} are for the same thing. Keep one.`,
      );
    chosen.set(target, identifier);
  }

  for (const [path, identifiers] of Object.entries(given ?? {})) {
    // A slash in a namespace is no step.
    const [first, ...steps] = path.split(/\/(?![^{]*\})/);
    const starts = names.ofOneName("names", first, "global element or type", components).map(({ model }) => model);
    if (steps.length === 0) {
      for (const identifier of [identifiers].flat()) set(exports, starts[0], identifier);
      continue;
    }
    const { field, value } = follow(starts, steps, path, names);
    const anonymous = value && anonymousExportOf(value);
    for (const identifier of [identifiers].flat()) {
      if (anonymous && /^\p{Lu}/u.test(identifier)) set(exports, anonymous, identifier);
      else set(fields, originOf(field).alternatives, identifier);
    }
  }
  return { exports, fields };
}

/** Of an element and a type of one name, the one that has that name without the option comes first. */
function componentsOf({ classes, scalars, roots }: ModuleModel): Component[] {
  return [
    ...roots.map((model) => ({ name: model.root!, model })),
    ...classes.filter(isNamedType).map((model) => ({ name: model.type!.name!, model })),
    ...scalars.flatMap(({ export: model }) => (model!.name ? { name: model!.name, model: model! } : [])),
  ].sort((a, b) => a.model.priority - b.model.priority);
}

function follow(starts: readonly Export[], steps: readonly string[], path: string, names: ComponentNames): Step {
  let owners = starts.filter((start): start is ClassModel => "members" in start);
  let found: Step | undefined;
  for (const step of steps) {
    const members = owners.flatMap((owner) => owner.members);
    found = findStep(members, step, names);
    if (!found) {
      const known = members.flatMap(({ role, preferredName, alternatives }) =>
        alternatives.map(({ name }) =>
          name ? (role === "attribute" ? "@" : "") + name.local : camelCase(preferredName),
        ),
      );
      throw generateOptionError(
        "names",
        `in ${describe(path)}, ${describe(step)} names nothing. ${suggestion(step, known)}`,
      );
    }
    owners = found.value?.kind === "class" ? [found.value] : [];
  }
  return found!;
}

/** An element comes before an attribute, and both before a field such as `value` or `lineOrArc`. */
function findStep(members: readonly FieldModel[], step: string, names: ComponentNames): Step | undefined {
  const text = step.replace(/^@/, "");
  for (const role of text === step ? ["elements", "attribute"] : ["attribute"]) {
    for (const field of members.filter((member) => member.role === role)) {
      const alternative = field.alternatives.find(({ name }) => name && names.matches(text, name));
      if (alternative) return { field, value: alternative.value };
    }
  }
  const field = members.find(({ preferredName }) => preferredName === step || camelCase(preferredName) === step);
  return field && text === step ? { field, value: undefined } : undefined;
}

function anonymousExportOf(value: ValueModel): Export | undefined {
  while (value.kind === "scalar" && !value.export && "base" in value) value = value.base;
  const model = value.kind === "class" ? value : value.kind === "scalar" ? value.export : undefined;
  return model && model.priority >= NamePriority.local ? model : undefined;
}

function originOf(field: FieldModel): FieldModel {
  while (field.overrides) field = field.overrides;
  return field;
}
