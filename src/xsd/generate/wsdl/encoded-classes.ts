import { XSI_NAMESPACE } from "../../../base/qname.js";
import type { SchemaType } from "../components.js";
import {
  UNTYPED,
  type FieldAlternative,
  type ClassModel,
  type FieldModel,
  type ModuleModel,
  type ValueModel,
} from "../model.js";
import type { SchemaNode } from "../parse/schema-node.js";
import type { EncodedTypes } from "./encoded-types.js";

/** A struct has no order, and XML Schema's rules are not about encoded messages, so such a class has no content model. */
export function isEncoded(type: SchemaType | undefined, encoded: EncodedTypes | undefined): boolean {
  return encoded?.all.has(type?.source as SchemaNode) ?? false;
}

/** Makes each field that holds an encoded array hold a plain one, and drops the classes that nothing needs any more. */
export function flattenArrays(module: ModuleModel, encoded: EncodedTypes): void {
  const isArray = ({ type, base }: ClassModel): boolean => !base && encoded.arrays.has(type?.source as SchemaNode);
  const itemOf = new Map(
    module.classes.filter(isArray).map((model) => [model, model.members[0].alternatives[0].value]),
  );

  function flatten(alternative: FieldAlternative): FieldAlternative {
    const arrays = new Set<unknown>();
    let { value } = alternative;
    while (value.kind === "class" && itemOf.has(value)) {
      // A list cannot be its own item.
      const item: ValueModel = arrays.has(value) ? UNTYPED : itemOf.get(value)!;
      arrays.add(value);
      value = item;
    }
    return arrays.size > 0 ? { ...alternative, value, arrayDepth: arrays.size } : alternative;
  }

  for (const model of module.classes) {
    if (!isEncoded(model.type, encoded)) continue;
    model.members = model.members
      .filter((field) => !isNilFlag(field))
      .map((field) =>
        field.alternatives.length === 1 ? { ...field, alternatives: field.alternatives.map(flatten) } : field,
      );
  }
  const needed = new Set<unknown>(module.roots);
  for (const { base, members } of module.classes) {
    needed.add(base);
    for (const { value } of members.flatMap(({ alternatives }) => alternatives)) needed.add(value);
  }
  module.classes = module.classes.filter((model) => !itemOf.has(model) || needed.has(model));
}

/** An encoded nil has no type and no attributes to keep, so `null` serves. */
function isNilFlag({ role, alternatives: [first] }: FieldModel): boolean {
  return role === "attribute" && first.name?.uri === XSI_NAMESPACE && first.name.local === "nil";
}
