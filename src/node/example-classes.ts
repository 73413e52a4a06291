import { lineage, type Class } from "../base/classes.js";
import { takeClassName } from "../binding/element-class.js";
import type { ReadWalk } from "../engine/read-walk.js";
import { SnapshotSource } from "./snapshot/source.js";

/** Also knows the classes of example values, and their relatives. */
export class ExampleClasses extends SnapshotSource {
  readonly #classes = new Set<Class>();

  /** Notes the class of a value, and those of the objects in its fields and collections. */
  learn(example: unknown): void {
    // A Set is walked in the order of insertion, with what is added on the way.
    const objects = new Set([example]);
    const seen = new Set<Class>();
    for (const value of objects) {
      if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) continue;
      const type = this.classOfValue(value);
      const isBuiltIn = this.isBuiltIn(type);
      if (!isBuiltIn && !seen.has(type)) {
        seen.add(type);
        for (const link of lineage(type)) this.#classes.add(link);
      }
      // Only a built-in collection is known to be iterable without end or effect.
      const isIterated = isBuiltIn && Symbol.iterator in value && !Array.isArray(value);
      for (const part of isIterated ? (value as Iterable<unknown>) : Object.values(value))
        if (typeof part === "object") objects.add(part);
    }
  }

  override classOfElement(walk: ReadWalk, useAttributes: boolean, declared: Class | undefined): Class {
    return super.classOfElement(walk, useAttributes, declared ?? this.#classNamedAt(walk, useAttributes));
  }

  #classNamedAt(walk: ReadWalk, useAttributes: boolean): Class | undefined {
    const wanted = useAttributes ? takeClassName(walk, this.classAttribute, () => false) : walk.cursor;
    if (!wanted || this.classNamed(wanted, undefined)) return undefined;
    for (const known of this.#classes) {
      const type = this.classNamed(wanted, known);
      if (type) return type;
    }
    return undefined;
  }
}
