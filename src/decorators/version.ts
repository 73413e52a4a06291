// `@Version` brings the code for other revisions along, so that a bundle has it only where it is used.
import { modelError } from "../base/xml-error.js";
import { checkSteps, migrate } from "../codec/revisions/migration.js";
import { meetRevision, otherRevisionAt } from "../codec/revisions/other-revision.js";
import type { VersionField as VersionModel } from "../structure/structure.js";
import type { FieldDecorator } from "./decorator-types.js";
import { makeDecorator } from "./make-decorator.js";
import type { VersionOptions } from "./options.js";

/**
 * Writes the class's revision as an attribute. An element of an earlier revision is changed by the steps of `migrate`.
 * Without those, it may lack members, and have those that `removed` names.
 *
 * @example
 * @Version({ revision: 3, removed: ["host", "@owner"] }) version = 3;
 * @Version({ revision: 2, migrate: { 1: (node) => node.attributes.set("unit", "m") } }) version = 2;
 */
export function Version(options: VersionOptions = {}): FieldDecorator<number> {
  const isObject = typeof options === "object" && options !== null;
  const steps = isObject ? options.migrate : undefined;
  if (steps !== undefined) checkSteps(steps);
  const removed = (isObject ? options.removed : undefined) ?? [];
  if (!Array.isArray(removed) || !removed.every((name) => typeof name === "string" && /^@?[^@\s]/.test(name)))
    throw modelError("@Version", 'removed is a list of elements and attributes, such as ["host", "@owner"].');
  const meet: VersionModel["meet"] = (walk, structure) => {
    const found = otherRevisionAt(walk, structure.version!);
    if (found === undefined) return undefined;
    if (!steps) return meetRevision(walk, structure, found, removed);
    migrate(walk, structure, steps, found);
    return undefined;
  };
  return makeDecorator("Version", "field", options, {
    mapping: (given) => ({ ...given, role: "version", removed, meet }),
  });
}
