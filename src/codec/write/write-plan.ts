// What writing needs to know of a section, worked out at its first use.
import { callbackError } from "../../base/xml-error.js";
import type { WriteWalk } from "../../engine/write-walk.js";
import { flag } from "../../scalars/flag.js";
import type { Rule } from "../../structure/rule.js";
import type { AttributeMember, Choice, ElementMember, Member, Section, Structure } from "../../structure/structure.js";
import { Tags } from "../../xml/write/tags.js";
import { getMember } from "../member-access.js";
import { noValuesLike } from "../read/gathered-values.js";
import { routineStructureOf } from "../structure-format.js";
import type { ElementWriter } from "./element-writer.js";

/** One kind of child element. */
export class ChoicePlan {
  readonly choice: Choice;
  /** Undefined where the name differs from one element to the next. */
  readonly tags: Tags | undefined;
  /** Of a wrapper, an entry or a path's step; or of the declared class, if that is routine under this stamp. */
  inner: WritePlan | undefined;
  stamp = 0;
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

  /** For the element of an object. */
  learnClass({ stamp, settings }: WriteWalk): void {
    const { choice } = this;
    const structure = stamp === 0 || choice.writeType ? undefined : routineStructureOf(choice, settings.source);
    this.inner = structure && !structure.hasCallbacks && this.tags ? WritePlan.of(structure) : undefined;
    this.stamp = stamp;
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
const MANY_FIELDS = 6;

/** The first place from `at` on whose bit is set, if there is one, and otherwise one beyond all. */
export function nextDue(bits: number, at: number, shift: number): number {
  const rest = bits >> (at >> shift);
  return (rest & 1) === 1 ? at : ((at >> shift) + 31 - Math.clz32(rest & -rest || 1 << 31)) << shift;
}

/** What a key of an instance stands for. */
interface Key {
  readonly key: unknown;
  /** Of its member, or -1. */
  readonly index: number;
  readonly attributeBit: number;
  readonly childBit: number;
  /** Whether an empty array gives nothing to write. */
  readonly isList: boolean;
}

export class WritePlan {
  readonly section: Section;
  /** That of the class whose fields its members are, if they are. */
  readonly structure: Structure | undefined;
  readonly attributes: readonly { readonly member: AttributeMember; readonly tags: Tags }[];
  readonly children: readonly ChildPlan[];
  /** The rules that the mappings of the fields do not ensure. */
  readonly rules: readonly Rule[];
  /** For a class with many fields, until an instance shows that they are not all its own properties. */
  byKey: Map<unknown, Key> | undefined;
  /** Each attribute and child has the bit of its place, shifted right by this much so that there are enough. */
  readonly shift: number;
  /** The bits of those that have to be looked at even if they have no value. */
  readonly #alwaysDue: [attributes: number, children: number];
  readonly #noValues: readonly unknown[];
  /** The keys of the last instance, in their order. */
  readonly #lastKeys: Key[] = [];

  constructor(section: Section, structure: Structure | undefined, isObject: boolean) {
    const fields = isObject ? section.members.filter(({ key }) => key !== undefined) : [];
    this.section = section;
    this.structure = structure;
    this.attributes = section.attributes.map((member) => ({ member, tags: new Tags() }));
    this.children = section.children.map((member) => new ChildPlan(member, structure));
    this.rules = section.rules?.filter((rule) => !rule.saysOnlyOrder) ?? [];
    this.shift = Math.max(0, Math.ceil(Math.log2(Math.max(section.attributes.length, section.children.length) / 30)));
    const bitsOf = (members: readonly Member[]): Map<Member, number> =>
      new Map(members.map((member, place) => [member, 1 << (place >> this.shift)]));
    const [attributeBits, childBits] = [bitsOf(section.attributes), bitsOf(section.children)];
    this.#alwaysDue = [0, 0];
    for (const member of section.attributes)
      if (member.required || member.empty !== undefined) this.#alwaysDue[0] |= attributeBits.get(member)!;
    for (const member of section.children)
      if (member.required || member.key === undefined) this.#alwaysDue[1] |= childBits.get(member)!;
    const keyOf = (member: Member): Key => ({
      key: member.key,
      index: member.index,
      attributeBit: attributeBits.get(member) ?? 0,
      childBit: childBits.get(member) ?? 0,
      isList: (member as ElementMember).collection === Array,
    });
    this.byKey = fields.length >= MANY_FIELDS ? new Map(fields.map((field) => [field.key, keyOf(field)])) : undefined;
    this.#noValues = section.members.map(() => undefined);
  }

  static of(structure: Structure): WritePlan {
    return (structure.section.writePlan ??= new WritePlan(structure.section, structure, true)) as WritePlan;
  }

  /**
   * Takes the values of all the owner's fields. A class from a real schema has up to a hundred, nearly all unset, and a
   * step of `for…in` costs a fraction of a get by a key that varies.
   */
  gather(object: unknown, writer?: ElementWriter): unknown[] {
    const owner = object as Record<string, unknown>;
    const byKey = this.byKey!;
    const lastKeys = this.#lastKeys;
    const values = noValuesLike(this.#noValues);
    let attributes = this.#alwaysDue[0];
    let children = this.#alwaysDue[1];
    let count = 0;
    let unmet = byKey.size;
    try {
      for (const key in owner) {
        if (count === lastKeys.length || lastKeys[count].key !== key)
          lastKeys[count] = byKey.get(key) ?? { key, index: -1, attributeBit: 0, childBit: 0, isList: false };
        const known = lastKeys[count++];
        if (known.index < 0) continue;
        unmet--;
        const value = owner[key];
        if (value === undefined) continue;
        values[known.index] = value;
        if (known.isList && Array.isArray(value) && value.length === 0) continue;
        attributes |= known.attributeBit;
        children |= known.childBit;
      }
    } catch (error) {
      throw callbackError(`Getting a field of ${this.structure!.label}`, error);
    }
    if (unmet > 0) this.#gatherOthers(values, owner, unmet);
    else if (writer !== undefined) {
      writer.dueAttributes = attributes;
      writer.dueChildren = children;
    }
    return values;
  }

  /** They may come from a getter or a Proxy. */
  #gatherOthers(values: unknown[], owner: object, unmet: number): void {
    const { members } = this.section;
    for (const { index } of this.byKey!.values()) values[index] ??= getMember(members[index], owner);
    if (unmet * 2 > this.byKey!.size && owner.constructor === this.structure!.type) this.byKey = undefined;
  }
}
