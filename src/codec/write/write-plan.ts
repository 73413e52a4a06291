// What writing needs to know of a section, worked out at its first use. The plans repeat what the model says, since a
// real schema's model does not fit the processor's caches, and each further object on the way to a value costs a miss.
import type { Class } from "../../base/classes.js";
import type { WriteWalk } from "../../engine/write-walk.js";
import { flag } from "../../scalars/flag.js";
import type { Scalar } from "../../scalars/scalar.js";
import type { Rule } from "../../structure/rule.js";
import type { Choice, ElementMember, Member, Section, Structure, TextMember } from "../../structure/structure.js";
import type { MarkupName } from "../../xml/write/markup-name.js";
import type { MemberPlace } from "../member-access.js";
import { routineStructureOf } from "../structure-format.js";
import { FieldValues } from "./field-values.js";

/** One member, and for a child one kind of its elements. */
export class MemberPlan<M extends Member = ElementMember> implements MemberPlace {
  readonly key: PropertyKey | undefined;
  readonly private: Member["private"];
  readonly index: number;
  readonly collection: Class | undefined;
  /** For FieldValues: its bit among the attributes or the children, and the last pass that met its key. */
  attributeBit = 0;
  childBit = 0;
  metIn = 0;
  /** Whether it is a scalar that needs nothing but to be spelled, and so is written in one call. */
  readonly isLeaf: boolean;
  readonly name: MarkupName | undefined;
  readonly scalar: Scalar | undefined;
  /** Undefined for a union, whose choices each have a plan of their own. */
  readonly choice: Choice | undefined;
  /** Of a wrapper, an entry or a path's step; or of `routineClass`. */
  inner: WritePlan | undefined;
  /** The declared class, if its instances need nothing of the walk under this stamp. */
  routineClass: Class | undefined;
  stamp = 0;
  /** Whether its being undefined is an error, or is written in some way. */
  readonly needsValue: boolean;
  /** Whether its items are its elements' values, and not entries or text. */
  readonly hasPlainItems: boolean;
  readonly member: M;
  /** Those of a union's choices that have been met, by their choice and by their class. */
  #known: Map<unknown, MemberPlan> | undefined;

  /** `structure` is that of the class whose field it is, if it is one. */
  constructor(member: M, structure?: Structure, chosen?: Choice) {
    const { choices, isUnion, isMap, isMixed, collection, empty } = member as Partial<ElementMember & TextMember>;
    const choice = chosen ?? (isUnion ? undefined : choices?.[0]);
    const { name, scalar, data } = (choice ?? member) as Partial<TextMember>;
    const { kind, section, rivalUris, declarations } = choice ?? {};
    this.key = member.key;
    this.private = member.private;
    this.index = member.index;
    this.collection = collection;
    this.isLeaf = choices
      ? kind === "scalar" && !rivalUris && !declarations && !data && !scalar!.usesNamespaces && scalar !== flag
      : empty === undefined && !data;
    this.name = name;
    this.scalar = scalar;
    this.choice = choice;
    this.inner = section && new WritePlan(section, kind === "path" ? structure : undefined, false);
    // The key and the value of a map's entry have numbers for keys.
    this.needsValue = member.required || empty !== undefined || (!!choices && typeof member.key === "number");
    this.hasPlainItems = !isMap && !isMixed;
    this.member = member;
  }

  get label(): string {
    return this.member.label;
  }

  learnClass({ stamp, settings }: WriteWalk): void {
    const choice = this.choice!;
    this.stamp = stamp;
    if (choice.kind !== "object") return;
    const isUsual = stamp !== 0 && !choice.writeType && !choice.rivalUris;
    const structure = isUsual ? routineStructureOf(choice, settings.source) : undefined;
    this.inner = structure && !structure.hasCallbacks ? WritePlan.of(structure) : undefined;
    this.routineClass = this.inner && choice.declared;
  }

  /** The choice of a union that an instance is written as, if one of its class has been met. */
  knownFor(value: unknown): MemberPlan | undefined {
    return typeof value === "object" ? this.#known?.get(value?.constructor) : undefined;
  }

  planOf(choice: Choice): MemberPlan {
    const known = (this.#known ??= new Map<unknown, MemberPlan>());
    let plan = known.get(choice);
    if (plan) return plan;
    known.set(choice, (plan = new MemberPlan(choice.member, undefined, choice)));
    if (choice.declared && choice.declared !== Object && !known.has(choice.declared)) known.set(choice.declared, plan);
    return plan;
  }
}

export class WritePlan {
  /** Whether it is of an object that others may refer to. */
  readonly hasId: boolean;
  /** For a class with several optional fields. */
  readonly fields: FieldValues | undefined;
  readonly shift: number;
  readonly attributes: readonly MemberPlan<TextMember>[] | undefined;
  readonly anyAttribute: Section["anyAttribute"];
  readonly text: MemberPlan<TextMember> | undefined;
  readonly children: readonly MemberPlan[] | undefined;
  readonly isMixed: boolean;
  /** The rules that the mappings of the fields do not ensure. */
  readonly rules: readonly Rule[] | undefined;
  readonly section: Section;
  /** That of the class whose fields its members are, if they are. */
  readonly structure: Structure | undefined;

  constructor(section: Section, structure: Structure | undefined, isObject: boolean) {
    const some = <T>(all: T[] | undefined): T[] | undefined => (all?.length ? all : undefined);
    this.section = section;
    this.structure = structure;
    this.hasId = isObject && structure!.id !== undefined;
    this.attributes = some(section.attributes.map((member) => new MemberPlan<TextMember>(member)));
    this.anyAttribute = section.anyAttribute;
    this.text = section.text && new MemberPlan(section.text);
    this.children = some(section.children.map((member) => new MemberPlan(member, structure)));
    this.isMixed = section.mixed !== undefined;
    this.rules = some(section.rules?.filter((rule) => !rule.saysOnlyOrder));
    const isSparse = isObject && section.members.length - section.required.length > 2;
    this.fields = isSparse ? new FieldValues(this, (member) => new MemberPlan(member)) : undefined;
    this.shift = this.fields?.shift ?? 0;
  }

  static of(structure: Structure): WritePlan {
    return (structure.section.writePlan ??= new WritePlan(structure.section, structure, true)) as WritePlan;
  }
}
