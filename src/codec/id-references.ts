// The option `refersTo`: objects that are written as their `xs.ID`, in XML and in JSON.
import { classOf, extendsClass, type Class } from "../base/classes.js";
import { XMLError, describe, modelError, type XMLLocation } from "../base/xml-error.js";
import type { FormatSource } from "../engine/format-source.js";
import { ForwardReferences } from "../engine/forward-references.js";
import type { Member, Structure } from "../structure/structure.js";
import { getMember } from "./member-access.js";

/** `label` is that of the field which refers to the class. */
export function identifiedStructure(source: FormatSource, type: Class, label: string): Structure & { id: Member } {
  const { structure } = (source.findFormat(type) ?? {}) as { structure?: Structure };
  if (structure?.id) return structure as Structure & { id: Member };
  throw modelError(label, `it refers to ${type.name}, which has no ID. Give that class a field of the type xs.ID.`);
}

/** What reads a document, or plain data. */
interface Reading {
  forwards: ForwardReferences | undefined;
  fault(error: unknown): void;
}

const SCOPE = "refersTo finds only the objects of this document or, in a stream, of this record.";
const REPEATED = Symbol("repeated");

/** The objects that have been read, by their IDs. */
export class IdReader {
  /** Counts the references so far. */
  followed = 0;
  /** IDs and objects in turn. Most documents that have IDs have no `refersTo`, and never need the Map. */
  readonly #unindexed: unknown[] = [];
  readonly #byId = new Map<string, unknown>();
  readonly #used = new Set<string>();
  readonly #reading: Reading;

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  define(id: unknown, object: unknown): void {
    if (typeof id !== "string") return;
    if (this.followed === 0) return void this.#unindexed.push(id, object);
    const isRepeated = this.#byId.has(id);
    if (isRepeated && this.#used.has(id)) this.#reading.fault(repeatedError(id));
    this.#byId.set(id, isRepeated ? REPEATED : object);
    if (!isRepeated) this.#reading.forwards?.arrive(id, object);
  }

  /** The object, or a ForwardReference to it. `place` is asked only for the latter. */
  find(id: string, target: Class, place: () => XMLLocation): unknown {
    if (this.followed++ === 0) {
      const earlier = this.#unindexed.splice(0);
      for (let at = 0; at < earlier.length; at += 2) this.define(earlier[at], earlier[at + 1]);
    }
    this.#used.add(id);
    const found = this.#byId.get(id);
    if (found === REPEATED) throw repeatedError(id);
    if (found instanceof target) return found;
    if (this.#byId.has(id)) throw wrongClassError(id, found, target, {});
    const reference = (this.#reading.forwards ??= new ForwardReferences()).expect(id, place(), SCOPE);
    reference.whenKnown((arrived) => {
      if (arrived !== undefined && !(arrived instanceof target))
        this.#reading.fault(wrongClassError(id, arrived, target, reference.place));
    });
    return reference;
  }
}

function repeatedError(id: string): XMLError {
  return new XMLError("reference", `The ID ${describe(id)} is referred to, and appears twice. Give each its own.`);
}

function wrongClassError(id: string, found: unknown, target: Class, place: XMLLocation): XMLError {
  const message = `The ID ${describe(id)} is that of ${describe(found)}, where ${target.name} is declared.`;
  const forSender = `The ID ${describe(id)} is that of an element of another type than belongs here.`;
  return new XMLError("reference", message, { ...place, forSender });
}

interface Reference {
  readonly id: string;
  readonly target: Class;
  readonly label: string;
  readonly place: XMLLocation;
  /** Whether another object with its ID may stand for it. */
  readonly acceptsCopy: boolean;
}

/** Checks that each object which is referred to is written too. */
export class IdWriter {
  /** The structure, the object and the ID of each, in turn. */
  readonly #written: unknown[] = [];
  readonly #references = new Map<unknown, Reference>();
  readonly #source: FormatSource;
  readonly #acceptsCopies: boolean;

  /** An edit `acceptsCopies`, as there a copy stands for the object that was read. */
  constructor(source: FormatSource, acceptsCopies: boolean) {
    this.#source = source;
    this.#acceptsCopies = acceptsCopies;
  }

  /** For an object that is being written, whose class has an ID. */
  define(structure: Structure, object: unknown): void {
    const id = getMember(structure.id!, object);
    if (id !== undefined) this.#written.push(structure, object, id);
  }

  /** The text for a reference. `place` is asked once for each object. */
  refer(object: unknown, target: Class, label: string, place: () => XMLLocation): string {
    const known = this.#references.get(object);
    if (known?.target === target) return known.id;
    const own = classOf(object as {});
    const refuse = (problem: string): XMLError =>
      new XMLError("reference", `${label} refers to ${describe(object)}, ${problem}.`, place());
    if (typeof object !== "object" || (own !== Object && !(object instanceof target)))
      throw refuse(`where ${target.name} is declared`);
    const structure = identifiedStructure(this.#source, own === Object ? target : own, label);
    const id = getMember(structure.id, object);
    if (typeof id !== "string") throw refuse(`whose ${structure.id.label} is not set`);
    const acceptsCopy = this.#acceptsCopies || structure.callbacks.Replace.length > 0;
    this.#references.set(object, { id, target, label, place: known?.place ?? place(), acceptsCopy });
    return id;
  }

  /** When all has been written. */
  close(): void {
    if (this.#references.size === 0) return;
    const written = this.#written;
    const places = new Map<unknown, number>();
    for (let at = 0; at < written.length; at += 3) places.set(written[at + 2], places.has(written[at + 2]) ? -1 : at);
    for (const [object, { id, target, label, place, acceptsCopy }] of this.#references) {
      const at = places.get(id);
      const isThere =
        at !== undefined &&
        at >= 0 &&
        (acceptsCopy || written[at + 1] === object) &&
        extendsClass((written[at] as Structure).type, target);
      if (isThere) continue;
      const problem =
        at === -1
          ? "which is written more than once"
          : at === undefined
            ? "which is not in the document"
            : "which another object has in the document";
      throw new XMLError("reference", `${label} refers to the ID ${describe(id)}, ${problem}.`, {
        ...place,
        hint: SCOPE,
      });
    }
  }
}
