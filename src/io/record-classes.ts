import { classOf, lineage, type Class } from "../base/classes.js";
import { XMLError } from "../base/xml-error.js";
import type { Binding } from "../binding/binding.js";
import { isNodeClass } from "../formats/node-class.js";

/** Refuses a mix of records of which `readEach`, given a class that they share, would find only some. */
export class RecordClasses {
  readonly #binding: Binding;
  readonly #seen = new Set<Class>();
  #last: Class | undefined;
  /** For each class of the records and their ancestors: a record's class that it finds, and one that it does not. */
  readonly #byBase = new Map<Class, { found?: Class; missed?: Class }>();

  constructor(binding: Binding) {
    this.#binding = binding;
  }

  /** After the record has been written, so that its class is known to have a name. */
  add(record: unknown): void {
    if (this.#last !== undefined && (record as object | undefined)?.constructor === this.#last) return;
    const type = (this.#last = classOf(record ?? {}));
    if (this.#seen.has(type)) return;
    this.#seen.add(type);
    const binding = this.#binding;
    if (binding.isBuiltIn(type) || lineage(type).some(isNodeClass)) return;
    const root = binding.rootClassOf(type);
    for (const base of lineage(type)) {
      const known = this.#byBase.get(base) ?? {};
      this.#byBase.set(base, known);
      const isFound = binding.rootClassOf(base) === root || binding.classNamed(binding.rootNameOf(root, true), base);
      known[isFound ? "found" : "missed"] ??= type;
      const { found, missed } = known;
      if (!found || !missed) continue;
      const message = `readEach(${base.name}) would find the records of ${found.name}, and pass over those of ${missed.name}.`;
      throw new XMLError("class", `${message} Give ${missed.name} a @Root({ name }).`);
    }
  }
}
