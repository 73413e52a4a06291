import { lineage, type Class } from "../base/classes.js";
import { modelError } from "../base/xml-error.js";
import { isClass } from "../engine/user-code.js";
import { postponed, postponedDescendants, recordOnClass } from "./annotations.js";
import { recordAll, type ClassAnnotations } from "./make-decorator.js";

/**
 * Maps a class in a module that `xml-bindery generate` wrote. It takes what {@link annotate} takes, from a function
 * that is called when the class is first used, so that a module of thousands of classes loads quickly.
 */
export function generated<C extends Class>(type: C, annotations: () => ClassAnnotations<C["prototype"]>): void {
  if (!isClass(type) || typeof annotations !== "function")
    throw modelError("generated", "it takes a class, and then () => ({ class: […], fields: { … } }).");
  postponed.set(type, () => {
    // If this throws, the next use throws again, and does not find a class with no fields.
    const given = annotations();
    postponed.delete(type);
    recordOnClass(type, { kind: "Generated", argument: true, serial: 0 });
    recordAll(type, given, "generated");
  });
  for (const ancestor of lineage(type)) {
    const descendants = postponedDescendants.get(ancestor);
    if (descendants) descendants.push(type);
    else postponedDescendants.set(ancestor, [type]);
  }
}
