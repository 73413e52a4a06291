import { classOf } from "../../base/classes.js";
import { XMLError, describe } from "../../base/xml-error.js";
import { withComparators } from "../../codec/initial-values.js";
import { getMember, type MemberPlace } from "../../codec/member-access.js";
import { ElementWriter } from "../../codec/write/element-writer.js";
import type { MemberPlan } from "../../codec/write/write-plan.js";
import type { KeptMarkup } from "../../engine/kept-markup.js";
import { BUILT_IN_BY_CLASS } from "../../formats/built-ins.js";
import { flag } from "../../scalars/flag.js";
import type { Scalar } from "../../scalars/scalar.js";
import {
  ENTRY_KEY,
  scalarOf,
  type Choice,
  type ElementMember,
  type Member,
  type TextMember,
} from "../../structure/structure.js";
import { OWN, markedFields, type MarkNames } from "./marks.js";
import { noValueOf } from "./own-state.js";
import {
  NO_FIELD,
  NO_PROTOTYPE,
  PLAIN,
  UNDEFINED,
  isDense,
  settingsOf,
  variantOf,
  withoutHoles,
  type Comparing,
} from "./variants.js";
import type { SnapshotWriteWalk } from "./write-walk.js";

/** Stands for `undefined` in a record, whose key a document would leave out. */
const NO_VALUE = Symbol("no value");

/** A collection as the document is to have it, and its marks. */
interface Listing {
  readonly items: unknown;
  readonly is?: string;
  readonly holes?: string;
}

/** Writes an element as a document has it, with marks for all that reading would give otherwise than it is. */
export class ExactWriter extends ElementWriter {
  declare readonly walk: SnapshotWriteWalk;
  /** By their members' indices: the values to write in place of those that the marks give. */
  private substitutes: Map<number, unknown> | undefined = undefined;

  override begin(first: number): void {
    const { plan, owner } = this;
    if (plan.structure?.section === plan.section) this.markObject(owner as object);
    const { all } = markedFields(plan.section);
    for (let at = 0; at < all.length; at++) {
      const { member, names } = all[at];
      if (member === plan.structure?.version?.member) continue;
      // Reading passes over it, and over any object that has its first place there.
      if (member.isWriteOnly) this.walk.needsTrial ||= scalarOf(member) === undefined;
      else this.markField(member, names, getMember(member, owner));
    }
    super.begin(first);
  }

  override memberValue(member: MemberPlace): unknown {
    const { substitutes } = this;
    return substitutes?.has(member.index) ? substitutes.get(member.index) : super.memberValue(member);
  }

  private substitute(member: Member, value: unknown): void {
    (this.substitutes ??= new Map()).set(member.index, value);
  }

  private markObject(owner: object): void {
    const { walk } = this;
    if (walk.isHandedOver) return;
    const state = walk.stateOf(this.plan.structure!);
    const prototype = Object.getPrototypeOf(owner) as unknown;
    const isPlain = prototype === Object.prototype || prototype === null;
    if (isPlain && !walk.standsForClass) walk.markup.attribute(OWN.is, prototype ? PLAIN : NO_PROTOTYPE);
    if (!isPlain && prototype !== this.plan.structure!.type.prototype) walk.needsTrial = true;
    else if (state.check(owner) || state.runsUserCode || isPlain) walk.needsTrial = true;
  }

  private markField(member: Member, names: MarkNames, value: unknown): void {
    if (value === undefined || value === null) return this.markNoValue(member, names, value);
    const { walk } = this;
    const { scalar, choices, collection } = member as Partial<TextMember & ElementMember>;
    if (scalar !== undefined) {
      const is = this.examineScalar(scalar, value, member);
      if (hasIdentity(scalar, value) && walk.link(value, names, false)) this.substitute(member, undefined);
      else if (is !== undefined) walk.markup.attribute(names.is, is);
    } else if (choices === undefined || collection !== undefined) {
      if (choices) checkClass(member as ElementMember, value);
      // What takes any attribute would also take those that belong to other fields.
      else walk.needsTrial ||= classOf(value) !== Map || (value as Map<string, string>).size > 0;
      if (typeof value === "object" && walk.link(value, names, false)) return this.substitute(member, undefined);
      const listing = choices && this.examineList(member as ElementMember, value);
      if (listing === undefined) return;
      this.substitute(member, listing.items);
      this.markList(listing, names);
    }
  }

  private markNoValue(member: Member, names: MarkNames, value: null | undefined): void {
    const { choices, collection, empty, scalar } = member as Partial<TextMember & ElementMember>;
    const { walk, plan, owner } = this;
    const isEntry = plan.structure === undefined;
    const isNillable = choices
      ? !collection && choices.some(({ nillable }) => nillable)
      : isEntry && member.key !== ENTRY_KEY;
    if (value === null && isNillable) return;
    if (value === null) this.substitute(member, undefined);
    const is = noValueOf(member, owner, value)!;
    const getsValue =
      member.required || collection !== undefined || !(scalar ?? choices) || choices?.[0].scalar === flag;
    if (!isEntry && !getsValue) {
      const becomesUndefined = is === NO_FIELD && (empty !== undefined || this.kept?.children?.has(member.index));
      if (!becomesUndefined && this.startsAs(member, is)) return;
    }
    walk.markup.attribute(names.is, is);
  }

  /** Whether a field that the document leaves out will be as `is` says. */
  private startsAs(member: Member, is: string): boolean {
    const { walk, plan, owner } = this;
    if (classOf(owner as {}) === Object) return is === NO_FIELD;
    const initial = walk.stateOf(plan.structure!).initial;
    if (initial !== undefined) return initial[member.index] === is;
    if (walk.marksAll || is === "null") return false;
    return (walk.hasSparedMarks = true);
  }

  /** Gives the mark `is`, if the value needs one. */
  private examineScalar(scalar: Scalar, value: {}, member: Member): string | undefined {
    const { walk } = this;
    const isObject = typeof value === "object";
    const variant = isObject ? variantOf(value) : undefined;
    const isOfKind = scalar.kind === (isObject ? classOf(value) : typeof value) || variant === "Buffer";
    if (!isOfKind || !isFaithful(scalar, isObject)) walk.needsTrial = true;
    if (!isObject)
      return Object.is(value, -0) && scalar.name !== "double" && scalar.name !== "float" ? "-0" : undefined;
    if (hasIdentity(scalar, value) && walk.markup.placeholders.numberOf(value) === undefined)
      walk.checkBuiltIn(value, member.label);
    return variant;
  }

  /** Undefined for a collection that the document holds as it is. */
  private examineList(list: ElementMember, value: {}): Listing | undefined {
    const { walk } = this;
    const type = list.collection!;
    if (list.isMixed || !(type === Object || BUILT_IN_BY_CLASS.has(type))) walk.needsTrial = true;
    if (type === Array) {
      if (isDense(value as unknown[])) return undefined;
      const listing = withoutHoles(value as unknown[]);
      walk.needsTrial ||= listing.hasProperties;
      return listing;
    }
    if (type === Object) return this.examineRecord(value);
    walk.checkBuiltIn(value, list.label);
    if (!("getValueComparator" in value)) return value instanceof Buffer ? { items: value, is: "Buffer" } : undefined;
    const is = settingsOf(value as Comparing);
    if (is.includes(":own")) walk.needsTrial = true;
    const read = withComparators(list, new (type as unknown as new () => Comparing)());
    return { items: [...(value as Comparing)], is: is === settingsOf(read) ? undefined : is };
  }

  private examineRecord(record: object): Listing {
    const prototype = Object.getPrototypeOf(record) as unknown;
    const isOdd =
      (prototype !== null && prototype !== Object.prototype) || Object.getOwnPropertySymbols(record).length > 0;
    if (isOdd) this.walk.needsTrial = true;
    const items = Object.values(record).includes(undefined)
      ? Object.fromEntries(Object.entries(record).map(([key, value]) => [key, value === undefined ? NO_VALUE : value]))
      : record;
    return { items, is: prototype ? PLAIN : undefined };
  }

  private markList({ is, holes }: Listing, names: MarkNames): void {
    const { markup } = this.walk;
    if (is !== undefined) markup.attribute(names.is, is);
    if (holes) markup.attribute(names.holes, holes);
  }

  protected override openItem(child: MemberPlan, item: unknown, kept: KeptMarkup | undefined): boolean {
    const { isMap, isKeyedByName, collection } = child.member;
    if (collection === Object && (item as unknown[])[1] === NO_VALUE) item = [(item as unknown[])[0], undefined];
    // An entry marks its own key and value.
    if (isMap ? isKeyedByName && (item as unknown[])[1] === undefined : item === undefined) this.markNext(UNDEFINED);
    return super.openItem(child, item, kept);
  }

  protected override open(plan: MemberPlan, choice: Choice, value: unknown, kept: KeptMarkup | undefined): boolean {
    const { kind, member } = choice;
    if (kind === "wrapper") return this.openShared(plan, choice, value as object, kept);
    if (kind === "scalar" && !member.isWriteOnly) {
      if (hasIdentity(choice.scalar, value)) return this.openShared(plan, choice, value, kept);
      const is = this.examineScalar(choice.scalar, value as {}, member);
      if (is !== undefined) this.markNext(is);
    }
    return super.open(plan, choice, value, kept);
  }

  /** For a wrapper, or a scalar whose value is an object. */
  private openShared(plan: MemberPlan, choice: Choice, value: object, kept: KeptMarkup | undefined): boolean {
    const { walk } = this;
    const { markup } = walk;
    const { scalar, section, member } = choice;
    if (section) checkClass(section.children[0], value);
    if (walk.isWritten(value)) {
      if (!section) this.examineScalar(scalar!, value, member);
      this.start(choice.rivalUris ? this.apartFromRivals(choice, value, kept) : choice, kept);
      walk.link(value, OWN, section !== undefined);
      markup.end();
      return false;
    }
    const listing = section
      ? this.examineList(section.children[0], value)
      : { items: value, is: this.examineScalar(scalar!, value, member) };
    markup.afterStart = () => {
      walk.link(value, OWN, section !== undefined);
      if (listing !== undefined) this.markList(listing, OWN);
    };
    return super.open(plan, choice, listing === undefined ? value : listing.items, kept);
  }

  private markNext(is: string): void {
    const { markup } = this.walk;
    markup.afterStart = () => markup.attribute(OWN.is, is);
  }

  /** Asking for the initial value would hand the object's own parts to a constructor. */
  protected override needsEmptySection(member: TextMember): boolean {
    return this.plan.structure?.construct ? !member.required : super.needsEmptySection(member);
  }
}

function checkClass({ label, collection }: ElementMember, value: {}): void {
  if (classOf(value) === collection || (collection === Uint8Array && value instanceof Buffer)) return;
  const wanted = collection === Object ? "a plain object" : collection!.name;
  const problem = `${label} holds ${describe(value)}, but would load as ${wanted}.`;
  throw new XMLError("class", `${problem} Give it that, or set its option collection.`);
}

/** What `refersTo` finds has its identity from its ID. */
function hasIdentity(scalar: Scalar, value: unknown): value is object {
  return typeof value === "object" && scalar.refersTo === undefined;
}

/** Whether each value of a scalar's own kind comes back from its text. A pattern may respell a number or a date. */
function isFaithful({ origin, usesNamespaces, refersTo }: Scalar, isObject: boolean): boolean {
  if (origin.form === "restriction") return !isObject && isFaithful(origin.base, isObject);
  return origin.form !== "union" && !usesNamespaces && refersTo === undefined;
}
