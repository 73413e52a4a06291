import { XMLError, describe, locate, type XMLLocation } from "../../base/xml-error.js";
import type { FormatSource } from "../../engine/format-source.js";
import { keptMarkupOf, type KeptMarkup } from "../../engine/kept-markup.js";
import { keptName, writeKeptAttributes, writeKeptDeclarations, writeKeptText } from "../../engine/kept-writing.js";
import { LENGTH, XSI_NIL } from "../../engine/names.js";
import type { WriteFrame } from "../../engine/stepped-format.js";
import type { WriteWalk } from "../../engine/write-walk.js";
import { flag } from "../../scalars/flag.js";
import type { Rule, RuledContent } from "../../structure/rule.js";
import {
  ENTRY_KEY,
  ENTRY_VALUE,
  type Choice,
  type ElementMember,
  type Member,
  type Structure,
  type TextMember,
} from "../../structure/structure.js";
import { chooseForNothing } from "../../structure/union-choice.js";
import { MarkupName } from "../../xml/write/markup-name.js";
import { initialValue } from "../initial-values.js";
import { complete, omissionError } from "../life-cycle.js";
import { getMember, nilError, type MemberPlace } from "../member-access.js";
import { classesReadFrom } from "../read/shared-values.js";
import { itemsOf, nameFromKey, wrongCollection } from "./collections.js";
import { nextDue, type DueMembers } from "./field-values.js";
import { turnsOf, type Turn } from "./kept-children.js";
import { idsOf, textOf } from "./member-text.js";
import type { MemberPlan, WritePlan } from "./write-plan.js";

/**
 * Writes the members of one element: an object, the step of a path, a wrapper, or a map's entry. Its fields are only
 * declared, because V8 makes an object quicker by assignments. Snapshots have a subclass.
 */
export class ElementWriter implements WriteFrame, RuledContent, DueMembers {
  declare readonly walk: WriteWalk;
  declare readonly plan: WritePlan;
  declare readonly owner: unknown;
  declare readonly kept: KeptMarkup | undefined;
  /** Those of the owner's fields, by their members' indices, where they have been taken all at once. */
  declare values: readonly unknown[] | undefined;
  declare dueAttributes: number;
  declare dueChildren: number;
  /** The class whose `@Complete` is still to run. */
  declare completes: Structure | undefined;
  declare private nextChild: number;
  /** The items of the list that is being written, or the turns of all children where something was kept of them. */
  declare private items: readonly unknown[] | undefined;
  /** Where `items` are the keys of a Map: its values. A pair for each at once would cost the collector dearly. */
  declare private mapValues: readonly unknown[] | undefined;
  declare private nextItem: number;

  constructor(walk: WriteWalk, plan: WritePlan, owner: unknown, kept: KeptMarkup | undefined) {
    this.walk = walk;
    this.plan = plan;
    this.owner = owner;
    this.kept = kept;
    this.values = undefined;
    this.dueAttributes = this.dueChildren = -1;
    this.completes = undefined;
    this.nextChild = 0;
    this.items = this.mapValues = undefined;
    this.nextItem = 0;
  }

  /** With the start tag open: writes the attributes from `first` on, and the text. */
  begin(first: number): void {
    const { walk, plan } = this;
    const { attributes, anyAttribute, text, rules, shift } = plan;
    if (plan.hasId) idsOf(walk).define(plan.structure!, this.owner);
    if (plan.fields !== undefined) this.values = plan.fields.of(this.owner, this);
    if (attributes !== undefined && this.dueAttributes !== 0) {
      for (let at = first; (at = nextDue(this.dueAttributes, at, shift)) < attributes.length; at++)
        this.writeText(attributes[at]);
    }
    const others = anyAttribute && this.memberValue(anyAttribute);
    if (others !== undefined && others !== null) anyAttribute!.write(walk.markup, others);
    if (text !== undefined) this.writeText(text);
    if (plan.isMixed) walk.markup.keepSpace();
    if (rules !== undefined && walk.settings.rules) for (let at = 0; at < rules.length; at++) this.check(rules[at]);
  }

  private check(rule: Rule): void {
    try {
      rule.check(this);
    } catch (error) {
      if (!this.walk.settings.observer?.toleratesBreach?.(rule)) throw error;
    }
  }

  memberValue(member: MemberPlace): unknown {
    return this.values === undefined || member.key === undefined
      ? getMember(member, this.owner)
      : this.values[member.index];
  }

  get source(): FormatSource {
    return this.walk.settings.source;
  }

  get defaultUri(): string {
    const { markup } = this.walk;
    return markup.bareUri ?? markup.resolvePrefix("")!;
  }

  location(step?: string): XMLLocation {
    return this.walk.markup.location(step);
  }

  /** A name of the child that was begun last. */
  get childName(): MarkupName | undefined {
    const turn = this.takesTurns ? (this.items?.[this.nextItem - 1] as Turn | undefined) : undefined;
    return (turn?.child ?? this.plan.children?.[this.nextChild - 1])?.member.choices[0].name;
  }

  private get takesTurns(): boolean {
    return this.kept !== undefined && (this.kept.order !== undefined || this.kept.children !== undefined);
  }

  step(): boolean {
    if (!(this.takesTurns ? this.takeTurns() : this.writeChildren())) return false;
    if (this.completes !== undefined) this.complete(false);
    return true;
  }

  abort(): void {
    if (this.completes !== undefined) this.complete(true);
  }

  private complete(hasFailed: boolean): void {
    const structure = this.completes!;
    this.completes = undefined;
    complete(structure, this.owner, this.walk, hasFailed);
  }

  private writeChildren(): boolean {
    const { children, shift } = this.plan;
    if (children === undefined) return true;
    for (;;) {
      const { items, mapValues } = this;
      if (items !== undefined) {
        const list = children[this.nextChild - 1];
        for (let at; (at = this.nextItem++) < items.length;)
          if (this.openItem(list, mapValues === undefined ? items[at] : [items[at], mapValues[at]], undefined))
            return false;
        this.items = this.mapValues = undefined;
      }
      const at = nextDue(this.dueChildren, this.nextChild, shift);
      if (at >= children.length) return true;
      this.nextChild = at + 1;
      const child = children[at];
      const value = this.memberValue(child);
      if (value === undefined || value === null) {
        if (value === null || child.needsValue) this.writeNoValue(child.member, value, undefined);
      } else if (child.collection !== undefined) {
        if (child.collection === Array && Array.isArray(value)) this.items = value;
        else if (child.collection !== Map || value.constructor !== Map) this.items = itemsOf(child.member, value);
        else {
          this.items = [...(value as Map<unknown, unknown>).keys()];
          this.mapValues = [...(value as Map<unknown, unknown>).values()];
        }
        this.nextItem = 0;
      } else {
        const plan = this.choose(child, value);
        if (this.open(plan, plan.choice!, value, undefined)) return false;
      }
    }
  }

  private takeTurns(): boolean {
    const turns = (this.items ??= turnsOf(this)) as readonly Turn[];
    while (this.nextItem < turns.length) {
      const { child, value, isItem, kept } = turns[this.nextItem++];
      if (!isItem && (value === undefined || value === null)) this.writeNoValue(child.member, value, kept);
      else if (this.openItem(child, value, kept)) return false;
    }
    return true;
  }

  /** An attribute, or the text. */
  private writeText(plan: MemberPlan<TextMember>): void {
    const { walk } = this;
    const { member, name, scalar } = plan;
    const value = this.memberValue(plan);
    if (value === undefined && name !== undefined && !plan.needsValue) return;
    if (value === undefined || value === null || !plan.isLeaf || this.kept !== undefined)
      return this.writeOtherText(member, value);
    const text = textOf(walk, member, scalar!, value, name, "@");
    if (name !== undefined) walk.markup.attribute(name, text, scalar!.needsNoEscape);
    else if (text === "" && this.needsEmptySection(member)) walk.markup.cdata(text);
    else walk.markup.text(text, scalar!.needsNoEscape);
  }

  private writeOtherText(member: TextMember, value: unknown): void {
    const { walk, kept } = this;
    const { markup } = walk;
    const { name, scalar, empty } = member;
    const hasValue = value !== undefined && value !== null;
    const text = hasValue ? textOf(walk, member, scalar, value, name, "@") : empty;
    if (text === undefined) {
      // An entry has no element for such a value, so the entry itself is nil.
      if (member.key === ENTRY_VALUE) markup.attribute(XSI_NIL, "true");
      else this.leaveOut(member, value as null | undefined, name && `@${name.local}`);
      if (!name && kept?.text !== undefined) writeKeptAttributes(markup, kept, kept.likeness === "");
      return;
    }
    if (hasValue && empty !== undefined && text === empty) throw this.emptyError(member);
    const needsNoEscape = hasValue && scalar.needsNoEscape;
    if (name !== undefined) {
      markup.attribute(kept?.attributeNames?.get(name.expanded) ?? name, text, needsNoEscape);
    } else if (kept?.text !== undefined) writeKeptText(markup, kept, scalar, value, text, member.data);
    else if (member.data || (text.length === 0 && hasValue && this.needsEmptySection(member))) markup.cdata(text);
    else markup.text(text, needsNoEscape);
  }

  /** An optional text keeps its initial value where an element is empty, so only an empty CDATA section gives `""`. */
  protected needsEmptySection(member: TextMember): boolean {
    const { structure } = this.plan;
    return !member.required && structure !== undefined && initialValue(structure, member, this.owner) !== "";
  }

  private emptyError({ label, name, empty }: TextMember): XMLError {
    const message = `${label} is written as ${describe(empty)}, which the option empty reads as no value.`;
    return new XMLError("value", `${message} Set it to undefined, or choose another text for empty.`, {
      ...this.location(name && `@${name.local}`),
      forSender: "The value here is the one that stands for none.",
    });
  }

  private writeNoValue(member: ElementMember, value: null | undefined, kept: KeptMarkup | undefined): void {
    if (member.key === ENTRY_VALUE && this.kept?.isNil) return;
    const choice = nilChoice(member, kept?.isNil ? kept : undefined);
    const isEntry = member.key === ENTRY_KEY || member.key === ENTRY_VALUE;
    const isNil = choice.nillable ? value === null || isEntry : kept?.isNil;
    if (isNil && !member.collection) this.writeNil(choice, kept);
    else this.leaveOut(member, value, choice.name?.local);
  }

  private leaveOut(member: Member, value: null | undefined, step: string | undefined): void {
    const { observer, rules } = this.walk.settings;
    if (member.required && (observer ? observer.toleratesMissing(this.owner, member.label) : !rules)) return;
    const error = omissionError(this.plan.structure, member, this.owner, value);
    if (error) throw locate(error, this.location(step));
  }

  private writeNil(choice: Choice, kept: KeptMarkup | undefined): void {
    const { markup, settings } = this.walk;
    const { local } = choice.name!;
    if (choice.forbidsNil && settings.rules && !kept?.isNil && !settings.observer?.toleratesBreach?.(choice))
      throw nilError(local, choice.member, this.location(local));
    if (choice.rivalUris) choice = this.apartFromRivals(choice, null, kept);
    settings.observer?.next(null);
    this.start(choice, kept);
    if (kept) writeKeptAttributes(markup, kept, kept.likeness === "", XSI_NIL);
    markup.attribute(XSI_NIL, "true");
    markup.end();
  }

  protected openItem(child: MemberPlan, item: unknown, kept: KeptMarkup | undefined): boolean {
    if (child.hasPlainItems && item !== undefined && item !== null && kept === undefined) {
      const plan = this.choose(child, item);
      return this.open(plan, plan.choice!, item, kept);
    }
    const list = child.member;
    if (list.isMixed && typeof item === "string") {
      this.walk.markup.text(item);
      return false;
    }
    if (list.isMap && !Array.isArray(item)) throw wrongCollection(list, item, "pairs of a key and a value");
    const value = list.isMap ? (item as unknown[])[1] : item;
    const isNilFlag = value === false && kept?.isNil && list.choices[0].scalar === flag;
    const isNothing = value === undefined || value === null || isNilFlag;
    const plan =
      isNothing && list.isMap && list.isUnion ? child.planOf(nilChoice(list, kept)) : this.choose(child, value);
    let choice = plan.choice!;
    if (choice.kind === "entry") return this.open(plan, choice, item, kept);
    if (list.isKeyedByName) {
      const name = nameFromKey(list, (item as unknown[])[0], this.plan.section);
      // Only the local name is the key, so an entry may have been in any namespace.
      const old = name.uri === undefined ? undefined : this.keptNameOf(value, kept);
      choice = { ...choice, name: old?.local === name.local ? old : name };
    }
    if (!isNothing) return this.open(plan, choice, value, kept?.isNil ? undefined : kept);
    if (!choice.name) throw wrongCollection(list, value, "XMLNodes");
    this.writeNil(list.isUnion && !list.isMap ? nilChoice(list, kept?.isNil ? kept : undefined) : choice, kept);
    return false;
  }

  /** The name of the element that a value was read from, if that was kept. */
  private keptNameOf(value: unknown, kept: KeptMarkup | undefined): MarkupName | undefined {
    return (kept ?? this.walk.keptOf(value))?.name;
  }

  protected apartFromRivals(choice: Choice, value: unknown, kept: KeptMarkup | undefined): Choice {
    const old = this.keptNameOf(value, kept);
    const isApart = old?.local === choice.name!.local && !choice.rivalUris!.includes(old.uri!);
    return isApart ? choice : apartFromRivals(choice, this.defaultUri);
  }

  private choose(child: MemberPlan, value: unknown): MemberPlan {
    if (child.choice !== undefined) return child;
    const union = child.member;
    const chooser = union.chooser!;
    return (
      child.knownFor(value) ??
      child.planOf(chooser.forPlain(union, value, this.source) ?? chooser.byValue(union, value))
    );
  }

  /** True if it pushed a frame for the child. */
  protected open(plan: MemberPlan, choice: Choice, value: unknown, kept: KeptMarkup | undefined): boolean {
    const { walk } = this;
    const { markup, settings } = walk;
    if (plan.isLeaf && kept === undefined) {
      const { member, scalar, name = choice.name! } = plan;
      settings.observer?.next(value);
      markup.leaf(name, textOf(walk, member, scalar!, value, name), scalar!.needsNoEscape);
      return false;
    }
    if (plan.stamp !== walk.stamp) plan.learnClass(walk);
    // Mostly a value is of just the declared class, and the walk has nothing to decide.
    const isRoutine = plan.routineClass !== undefined && (value as object).constructor === plan.routineClass;
    if (isRoutine && kept === undefined && markup.depth < walk.framedDepth && keptMarkupOf(value) === undefined) {
      markup.start(plan.name!);
      return new ElementWriter(walk, plan.inner!, value, undefined).writeContent();
    }
    if (choice.rivalUris !== undefined) choice = this.apartFromRivals(choice, value, kept);
    return choice.kind === "object" ? walk.open(value, choice, kept) : this.openPart(plan, choice, value, kept);
  }

  /** With the start tag open. The result is that of `open`. */
  private writeContent(): boolean {
    this.begin(0);
    if (this.plan.children !== undefined) return this.walk.writeContent(this);
    this.walk.markup.end();
    return false;
  }

  /** For a child that is no object. */
  private openPart({ inner }: MemberPlan, choice: Choice, value: unknown, kept: KeptMarkup | undefined): boolean {
    const { walk } = this;
    const { markup, settings } = walk;
    const { kind } = choice;
    if (value === false && choice.scalar === flag) return false;
    if (kind !== "path") settings.observer?.next(kind === "entry" ? (value as unknown[])[0] : value);
    this.start(choice, kept);
    if (kind === "scalar") {
      const { member, scalar, data } = choice;
      const text = textOf(walk, member, scalar, value);
      if (kept) writeKeptText(markup, kept, scalar, value, text, data);
      else if (scalar !== flag) markup[data ? "cdata" : "text"](text);
      markup.end();
      return false;
    }
    if (kept !== undefined && (kept.text === undefined || kind !== "entry")) writeKeptAttributes(markup, kept, true);
    if (kept?.isNil && kind === "entry" && ((value as unknown[])[1] ?? null) === null)
      markup.attribute(XSI_NIL, "true");
    if (kind === "wrapper") {
      // An iterator gives its items only once.
      const items = choice.isCounted ? itemsOf(choice.section.children[0], value) : undefined;
      if (items) markup.attribute(LENGTH, String(items.length));
      if (settings.references && walk.refer(value, undefined, classesReadFrom(choice.section, value))) return false;
      value = items ?? value;
    }
    const writer = new (this.constructor as typeof ElementWriter)(walk, inner!, value, kept);
    if (kind === "path") writer.values = this.values;
    return writer.writeContent();
  }

  protected start({ name, declarations }: Choice, kept: KeptMarkup | undefined): void {
    const { markup } = this.walk;
    markup.start(kept === undefined ? name! : keptName(kept, name!));
    if (declarations) for (const [prefix, uri] of declarations) markup.declare(prefix, uri);
    if (kept) writeKeptDeclarations(markup, kept);
  }
}

/** The element that stands for no value: the one that did when it was read, if that is known. */
function nilChoice(member: ElementMember, kept: KeptMarkup | undefined): Choice {
  const old = kept?.name;
  const namesakes = old ? member.choices.filter(({ name }) => name?.local === old.local) : [];
  return (
    namesakes.find(({ name }) => name!.uri === old!.uri) ??
    namesakes.find(({ name }) => name!.uri === undefined) ??
    namesakes[0] ??
    chooseForNothing(member)
  );
}

/** A bare name must not come into the default namespace in which it would be read as its namesake. */
export function apartFromRivals(choice: Choice, defaultUri: string): Choice {
  if (choice.rivalUris!.includes(defaultUri)) return { ...choice, name: new MarkupName(choice.name!.local, "") };
  // The first declaration of a prefix in a tag wins, so the element cannot change its own default.
  return { ...choice, declarations: [["", defaultUri], ...(choice.declarations ?? [])] };
}
