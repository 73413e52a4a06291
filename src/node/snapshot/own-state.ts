// What a class's instances hold, and how much of that its decorators account for.
import { descriptorOf, lineage, type Class } from "../../base/classes.js";
import { XMLError } from "../../base/xml-error.js";
import type { Binding } from "../../binding/binding.js";
import { getMember, instantiate } from "../../codec/member-access.js";
import { isMappingKind } from "../../decorators/annotations.js";
import type { Member, Structure } from "../../structure/structure.js";
import { NO_FIELD, UNDEFINED } from "./variants.js";

/** The keys whose last decorator in the class or its bases is `@Transient`. */
export function transientKeys(type: Class, { annotations }: Binding): Set<unknown> {
  const keys = new Set<unknown>();
  for (const link of lineage(type).reverse()) {
    for (const member of annotations.members(link)) {
      if (member.annotations.some(({ kind }) => kind === "Transient")) keys.add(member.key);
      else if (member.annotations.some(isMappingKind)) keys.delete(member.key);
    }
  }
  return keys;
}

/** The mark for a field that has no value. Undefined if it has one. */
export function noValueOf(member: Member, owner: unknown, value: unknown): string | undefined {
  if (value !== undefined) return value === null ? "null" : undefined;
  return member.private || member.key! in (owner as object) ? UNDEFINED : NO_FIELD;
}

const states = new WeakMap<Structure, OwnState>();

/** Of a decorated class. */
export class OwnState {
  /** Whether code of the user's has a say in what is loaded. */
  readonly runsUserCode: boolean;
  /** By the index of each member: `noValueOf` in a new instance. Undefined where that depends on `@Construct`. */
  readonly initial: readonly (string | undefined)[] | undefined;
  readonly #type: Class;
  readonly #isCollection: boolean;
  /** Those that are mapped or transient. */
  readonly #keys: Set<unknown>;
  /** Those of the last instance, in their order. */
  readonly #lastKeys: string[] = [];

  private constructor(structure: Structure, binding: Binding) {
    const { type, section, construct, callbacks } = structure;
    const fields = section.members.filter(({ key }) => key !== undefined);
    this.#type = type;
    this.#isCollection = lineage(type).some((link) => binding.isBuiltIn(link));
    this.#keys = new Set([...transientKeys(type, binding), ...fields.map(({ key }) => key)]);
    const sample = construct ? undefined : (instantiate(structure) as object);
    const isSetAsGiven = (member: Member): boolean => {
      const key = member.key as string;
      const descriptor = Object.getOwnPropertyDescriptor(sample, key) ?? descriptorOf(type, key);
      if (member.isWriteOnly) return descriptor?.get !== undefined && !descriptor.enumerable;
      return !member.private && (descriptor?.writable ?? !descriptor);
    };
    const { Replace, Validate, Commit, Resolve } = callbacks;
    this.runsUserCode =
      !sample ||
      !Object.isExtensible(sample) ||
      !fields.every(isSetAsGiven) ||
      !Reflect.ownKeys(sample).every((key) => this.#keys.has(key)) ||
      [Replace, Validate, Commit, Resolve].some((methods) => methods.length > 0) ||
      this.#isCollection;
    this.initial =
      sample &&
      section.members.map((member) => {
        try {
          return member.key === undefined ? undefined : noValueOf(member, sample, getMember(member, sample));
        } catch {
          // A getter may need the fields that a new instance lacks.
          return undefined;
        }
      });
  }

  static of(structure: Structure, binding: Binding): OwnState {
    let state = states.get(structure);
    if (!state) states.set(structure, (state = new OwnState(structure, binding)));
    return state;
  }

  /** Throws for a field that nothing maps. True if the object has properties that may or may not come back. */
  check(owner: object): boolean {
    const lastKeys = this.#lastKeys;
    let isDoubtful = false;
    let count = 0;
    for (const key in owner) {
      if (lastKeys[count] === key || this.#keys.has(key)) lastKeys[count++] = key;
      else if (Object.hasOwn(owner, key)) isDoubtful = this.#excuse(key, owner[key as never]);
    }
    for (const symbol of Object.getOwnPropertySymbols(owner)) isDoubtful ||= !this.#keys.has(symbol);
    return isDoubtful;
  }

  /** A field is refused whatever it holds, so that a run learns of it at its start, and not when the field first changes. */
  #excuse(key: string, value: unknown): true {
    // `_total` is the store of a decorated accessor `total`.
    const bare = key.replace(/^_+|_+$/g, "");
    const isStore = this.#keys.has(bare) && descriptorOf(this.#type, bare)?.get !== undefined;
    if (isStore || typeof value === "function" || (this.#isCollection && /^\d+$/.test(key))) return true;
    const problem = `${this.#type.name}.${key} has no decorator, so a snapshot would lose it.`;
    throw new XMLError("model", `${problem} Map it, or mark it @Transient().`);
  }
}
