// What writing needs to know of a section, worked out at its first use.
import { flag } from "../../scalars/flag.js";
import type { Rule } from "../../structure/rule.js";
import type { AttributeMember, Choice, ElementMember, Member, Section, Structure } from "../../structure/structure.js";
import { Tags } from "../../xml/write/tags.js";
import { getMember } from "../member-access.js";

/** One kind of child element. */
export class ChoicePlan {
  readonly choice: Choice;
  /** Undefined where the name differs from one element to the next. */
  readonly tags: Tags | undefined;
  /** Of a wrapper, an entry or a path's step. */
  readonly inner: WritePlan | undefined;
  /** Whether it is a scalar that needs no open start tag, and so is written in one call. */
  readonly isLeaf: boolean;

  /** `structure` is that of the class whose field it is, if it is one. */
  constructor(choice: Choice, structure: Structure | undefined) {
    const { name, kind, section, rivalUris, declarations } = choice;
    this.choice = choice;
    this.tags = name && !rivalUris ? new Tags() : undefined;
    this.inner = section && new WritePlan(section, kind === "path" ? structure : undefined, false);
    this.isLeaf =
      kind === "scalar" &&
      !rivalUris &&
      !declarations &&
      !choice.data &&
      !choice.scalar.usesNamespaces &&
      choice.scalar !== flag;
  }
}

export class ChildPlan {
  readonly member: ElementMember;
  /** Whether its being undefined is an error, or is written in some way. */
  readonly mindsAbsence: boolean;
  /** Undefined for a union. */
  readonly only: ChoicePlan | undefined;
  /** Those of a union's members that have been met, by their choice and by their class. */
  #known: Map<unknown, ChoicePlan> | undefined;

  constructor(member: ElementMember, structure: Structure | undefined) {
    this.member = member;
    // The key and the value of a map's entry have numbers for keys.
    this.mindsAbsence = member.required || typeof member.key === "number";
    this.only = member.isUnion ? undefined : new ChoicePlan(member.choices[0], structure);
  }

  /** The member of a union that an instance is written as, if one of its class has been met. */
  knownFor(value: unknown): ChoicePlan | undefined {
    return typeof value === "object" ? this.#known?.get(value?.constructor) : undefined;
  }

  planOf(choice: Choice): ChoicePlan {
    const known = (this.#known ??= new Map<unknown, ChoicePlan>());
    let plan = known.get(choice);
    if (plan) return plan;
    known.set(choice, (plan = new ChoicePlan(choice, undefined)));
    if (choice.declared && choice.declared !== Object && !known.has(choice.declared)) known.set(choice.declared, plan);
    return plan;
  }
}

/** From this many fields on, a pass over an instance's keys is quicker than a get for each. */
const MANY_FIELDS = 8;

export class WritePlan {
  readonly section: Section;
  /** That of the class whose fields its members are, if they are. */
  readonly structure: Structure | undefined;
  readonly attributes: readonly { readonly member: AttributeMember; readonly tags: Tags }[];
  readonly children: readonly ChildPlan[];
  /** The rules that the mappings of the fields do not ensure. */
  readonly rules: readonly Rule[];
  /** For a class with many fields, until an instance shows that they are not all its own properties. */
  byKey: Map<unknown, Member> | undefined;
  readonly #noValues: readonly unknown[];
  /** The keys of the last instance in their order, and the index of the member of each, or -1. */
  readonly #lastKeys: string[] = [];
  readonly #lastIndices: number[] = [];

  constructor(section: Section, structure: Structure | undefined, isObject: boolean) {
    const fields = isObject ? section.members.filter(({ key }) => key !== undefined) : [];
    this.section = section;
    this.structure = structure;
    this.attributes = section.attributes.map((member) => ({ member, tags: new Tags() }));
    this.children = section.children.map((member) => new ChildPlan(member, structure));
    this.rules = section.rules?.filter((rule) => !rule.saysOnlyOrder) ?? [];
    this.byKey = fields.length >= MANY_FIELDS ? new Map(fields.map((member) => [member.key, member])) : undefined;
    this.#noValues = section.members.map(() => undefined);
  }

  /**
   * The values of an instance's fields, by their members' indices. A class from a real schema has up to a hundred,
   * nearly all unset, and a step of `for…in` costs a fraction of a get by a key that varies.
   */
  gather(owner: Record<string, unknown>): unknown[] {
    const byKey = this.byKey!;
    const lastKeys = this.#lastKeys;
    const lastIndices = this.#lastIndices;
    const values = this.#noValues.slice();
    let count = 0;
    let unmet = byKey.size;
    for (const key in owner) {
      if (lastKeys[count] !== key) {
        lastKeys[count] = key;
        lastIndices[count] = byKey.get(key)?.index ?? -1;
      }
      const index = lastIndices[count++];
      if (index < 0) continue;
      unmet--;
      const value = owner[key];
      if (value !== undefined) values[index] = value;
    }
    if (unmet === 0) return values;
    // The others may come from a getter or a Proxy.
    for (const member of byKey.values()) values[member.index] ??= getMember(member, owner);
    if (unmet * 2 > byKey.size && owner.constructor === this.structure!.type) this.byKey = undefined;
    return values;
  }
}
