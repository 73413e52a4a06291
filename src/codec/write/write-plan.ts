// What writing needs to know of a section, worked out at its first use.
import type { WriteWalk } from "../../engine/write-walk.js";
import { flag } from "../../scalars/flag.js";
import type { Rule } from "../../structure/rule.js";
import type { Choice, ElementMember, Section, Structure } from "../../structure/structure.js";
import { routineStructureOf } from "../structure-format.js";
import { FieldValues } from "./field-values.js";

/** One kind of child element. */
export class ChoicePlan {
  readonly choice: Choice;
  /** Of a wrapper, an entry or a path's step; or of the declared class, if that is routine under this stamp. */
  inner: WritePlan | undefined;
  stamp = 0;
  /** Whether it is a scalar that needs no open start tag, and so is written in one call. */
  readonly isLeaf: boolean;

  /** `structure` is that of the class whose field it is, if it is one. */
  constructor(choice: Choice, structure: Structure | undefined) {
    const { kind, section, rivalUris, declarations } = choice;
    this.choice = choice;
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
    this.inner = structure && !structure.hasCallbacks && !choice.rivalUris ? WritePlan.of(structure) : undefined;
    this.stamp = stamp;
  }
}

export class ChildPlan {
  readonly member: ElementMember;
  /** Whether its being undefined is an error, or is written in some way. */
  readonly needsValue: boolean;
  /** Undefined for a union. */
  readonly only: ChoicePlan | undefined;
  /** Those of a union's members that have been met, by their choice and by their class. */
  #known: Map<unknown, ChoicePlan> | undefined;

  constructor(member: ElementMember, structure: Structure | undefined) {
    this.member = member;
    // The key and the value of a map's entry have numbers for keys.
    this.needsValue = member.required || typeof member.key === "number";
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

export class WritePlan {
  readonly section: Section;
  /** That of the class whose fields its members are, if they are. */
  readonly structure: Structure | undefined;
  readonly children: readonly ChildPlan[];
  /** The rules that the mappings of the fields do not ensure. */
  readonly rules: readonly Rule[];
  /** For a class with several optional fields. */
  readonly fields: FieldValues | undefined;
  readonly shift: number;
  /** Whether it is of an object that others may refer to. */
  readonly hasId: boolean;

  constructor(section: Section, structure: Structure | undefined, isObject: boolean) {
    this.section = section;
    this.structure = structure;
    this.children = section.children.map((member) => new ChildPlan(member, structure));
    this.rules = section.rules?.filter((rule) => !rule.saysOnlyOrder) ?? [];
    const isSparse = isObject && section.members.length - section.required.length > 2;
    this.fields = isSparse ? new FieldValues(section) : undefined;
    this.hasId = isObject && structure!.id !== undefined;
    this.shift = this.fields?.shift ?? 0;
  }

  static of(structure: Structure): WritePlan {
    return (structure.section.writePlan ??= new WritePlan(structure.section, structure, true)) as WritePlan;
  }
}
