import { detach, isBlank, joinText } from "../../base/characters.js";
import type { XMLLocation } from "../../base/xml-error.js";
import type { FormatSource } from "../../engine/format-source.js";
import { keepText, likeness, type KeptMarkup } from "../../engine/kept-markup.js";
import { LENGTH } from "../../engine/names.js";
import { NO_REFERENCE, type ReadWalk } from "../../engine/read-walk.js";
import { addStrayText, type FoundName, type StrayText } from "../../engine/skipped-content.js";
import { PENDING, type ReadFrame } from "../../engine/stepped-format.js";
import { appendText } from "../../formats/collection-filler.js";
import { string } from "../../scalars/strings.js";
import type { Rule, RuleWatch, RuledContent } from "../../structure/rule.js";
import type {
  Choice,
  ElementMember,
  EntryChoice,
  Member,
  OtherRevision,
  PathChoice,
  ScalarChoice,
  Section,
  Structure,
  WrapperChoice,
} from "../../structure/structure.js";
import { END_ELEMENT, START_ELEMENT } from "../../xml/read/cursor.js";
import { instantiate } from "../member-access.js";
import { findTarget, parseText, readAttributes } from "./attributes.js";
import { beginWrapper, checkLength, storeItem } from "./collections.js";
import { checkComplete, completeObject } from "./completion.js";
import { ABSENT, closeCollections, isNoText, mayHaveNoValue, arrayOfOne, noValues } from "./gathered-values.js";
import { finishKept, keepOrder, keepPrefixesOf, storeKept } from "./kept-content.js";
import { endNilEntry, isNil, keepEntryName, nilWithContent, readNil, readsAsNil } from "./nil-elements.js";
import { ReadPlan, chooseInOrder, isFreeText, type ChildMatch } from "./read-plan.js";
import { readRoutine, routineClass } from "./routine-children.js";
import { checkSharedFor } from "./shared-values.js";
import { admitChild, passElement, passStrayText } from "./unknown-content.js";

/** What an element stands for: an object, the wrapper of a list, a map's entry, or a step of a `@Path`. */
export type Role = "object" | "wrapper" | "entry" | "path";

/**
 * Reads one element by its section: gathers the values of its members, by their indices, until its end tag.
 * All roles share this one class, because V8 is far slower where shapes differ. Snapshots have a subclass.
 */
export class ElementReader implements ReadFrame, RuledContent {
  id: string | undefined;
  instance: unknown;
  readonly walk: ReadWalk;
  plan!: ReadPlan;
  section!: Section;
  role!: Role;
  /** Of an object. */
  structure: Structure | undefined;
  values!: unknown[];
  /** The class or field that messages name. */
  owner!: string;
  skipsUnknown = false;
  isNil = false;
  /** One for each rule that is checked. */
  watches: RuleWatch[] | undefined;
  kept: KeptMarkup | undefined;
  /** For an element of another revision, and the steps of its paths. */
  revision: OtherRevision | undefined;
  /** Some of what was passed over, which may explain why something else is missing. */
  skipped: FoundName[] | undefined;
  strayText: StrayText | undefined;
  /** Where a member takes the text: what has come of it. */
  content: string | undefined;
  /** The references that had been read before this element. */
  referencesBefore = 0;
  /** For a wrapper that states its length: how many items are still due. */
  due: number | undefined;
  /** The place among the section's children of the furthest member that has been read. */
  reached = 0;
  last!: ChildMatch;
  /** Of the child whose frame is open. */
  open: Choice | undefined;
  /** The reader of an earlier child, which serves the next. With less garbage, V8 copies a large value less often. */
  spare: ElementReader | undefined;

  constructor(walk: ReadWalk) {
    this.walk = walk;
  }

  /** Readies it for an element. A routine object or wrapper that has ended leaves its reader to the next. */
  prepare(plan: ReadPlan, role: Role, owner: string, skipsUnknown: boolean, values?: unknown[]): this {
    const old = this.values as unknown[] | undefined;
    if (values !== undefined || old === undefined || old.length < plan.size)
      this.values = values ?? noValues(plan.size);
    else for (let index = 0; index < plan.size; index++) old[index] = undefined;
    this.id = this.instance = this.structure = this.watches = this.kept = undefined;
    this.skipped = this.strayText = this.content = this.due = undefined;
    this.plan = plan;
    this.section = plan.section;
    this.role = role;
    this.owner = owner;
    this.skipsUnknown = skipsUnknown;
    this.referencesBefore = 0;
    this.reached = -1;
    this.last = plan.start;
    return this;
  }

  /** For the element of an object, before `begin`. With `instance`, it fills that one. */
  static of(walk: ReadWalk, structure: Structure, instance?: unknown, reader = new this(walk)): ElementReader {
    const { section, label, strict, construct } = structure;
    reader.prepare(ReadPlan.of(section), "object", label, !strict || walk.settings.skipsUnknown);
    reader.structure = structure;
    reader.instance = instance ?? (construct === undefined ? instantiate(structure) : undefined);
    return reader;
  }

  /** At the start tag. */
  begin(): this {
    const { walk, plan } = this;
    const { cursor, settings, keeper } = walk;
    const rules = settings.rules === undefined ? plan.watchedRules : settings.rules ? plan.section.rules : undefined;
    if (rules !== undefined) this.watches = watchesOf(rules, this);
    if (settings.references !== undefined || walk.ids !== undefined) this.referencesBefore = walk.followed;
    if (cursor.attributeCount > 0 || plan.section.anyAttribute !== undefined) readAttributes(this);
    if (keeper?.tag !== undefined) this.kept = keeper.take();
    return this;
  }

  get source(): FormatSource {
    return this.walk.settings.source;
  }

  get defaultUri(): string {
    return this.walk.cursor.resolvePrefix("")!;
  }

  memberValue({ index }: Member): unknown {
    const value = this.values[index];
    return typeof value === "symbol" ? undefined : value;
  }

  location(step?: string): XMLLocation {
    const place = this.walk.cursor.location();
    return step ? { ...place, path: `${place.path}/${step}` } : place;
  }

  step(): boolean {
    const { walk, plan } = this;
    if (plan.section.text !== undefined) return this.stepThroughText(this);
    for (;;) {
      const { cursor } = walk;
      const event = plan.isMixed ? cursor.next() : readRoutine(this);
      if (event === END_ELEMENT) return true;
      if (event !== START_ELEMENT) this.text(cursor.text);
      else if (this.child()) return false;
    }
  }

  /** `step` where a member takes the text. It goes to `frame`, which is this one or stands around it. */
  stepThroughText(frame: ReadFrame): boolean {
    const { cursor } = this.walk;
    const { index, empty, scalar } = this.section.text!;
    const mayScan = frame === this && this.kept === undefined && empty === undefined && !this.isNil;
    for (let scan = mayScan ? scalar.scan : undefined; ; scan = undefined) {
      const { serial } = cursor;
      const text = cursor.readText(scan);
      if (typeof text !== "string") this.values[index] = text;
      // An empty CDATA section is an event of its own, and stands for the empty string.
      else if (text !== "" || cursor.serial > serial + 1) frame.text(text);
      if (cursor.type === END_ELEMENT) return true;
      if (frame.child()) return false;
    }
  }

  text(text: string): void {
    const { section } = this;
    if (this.isNil && !isBlank(text)) throw nilWithContent();
    if (section.text !== undefined) this.content = this.content === undefined ? text : joinText(this.content, text);
    else if (section.mixed) appendText((this.values[section.mixed.index] ??= []) as unknown[], detach(text));
    else this.strayText = addStrayText(this.walk, this.strayText, text);
  }

  child(): boolean {
    const choice = this.findChoice();
    const { watches } = this;
    if (watches !== undefined) for (let at = 0; at < watches.length; at++) watches[at].child(choice);
    return this.readChild(choice);
  }

  /** The choice that takes the element at the cursor. */
  findChoice(): Choice | undefined {
    const { plan, walk } = this;
    const match = (this.last = plan.match(this.last, walk.cursor));
    const choice = match.isInOtherNamespace ? plan.chooseInOtherNamespace(match.choice!, walk) : match.choice;
    return plan.isInOrder ? chooseInOrder(this, choice!) : choice;
  }

  /** True if it pushed a frame for the child. */
  readChild(choice: Choice | undefined): boolean {
    const { walk } = this;
    if (this.isNil && this.role === "object") throw nilWithContent();
    if (this.strayText !== undefined) passStrayText(this);
    if (choice === undefined) {
      const text = passElement(this, this.section, this.plan.joinsText);
      if (text !== "") this.text(text);
      return false;
    }
    let { member } = choice;
    const isRepeat = member.collection === undefined && this.values[member.index] !== undefined;
    if (isRepeat || member.isWriteOnly || walk.settings.onSkip !== undefined) {
      choice = admitChild(this, choice);
      if (choice === undefined) return false;
      ({ member } = choice);
    }
    const place = this.plan.places[member.index];
    if (place < this.reached || this.kept?.order !== undefined) keepOrder(this, member);
    if (place > this.reached) this.reached = place;

    const value = this.openChild(choice);
    if (value === PENDING) this.open = choice;
    else this.store(member, value);
    return value === PENDING;
  }

  protected openChild(choice: Choice): unknown {
    const { walk } = this;
    const { keeper } = walk;
    const { kind, member } = choice;
    const name = member.isKeyedByName ? this.plan.keyName : choice.name;
    if (choice.declarations !== undefined) keeper?.meetDeclarations(choice.declarations);
    if (kind === "path" || kind === "entry") {
      keeper?.beginTag(name);
      return walk.push(this.beginPart(choice), undefined);
    }
    if (walk.cursor.hasPrefixedAttribute && readsAsNil(walk, choice)) {
      if (member.isTypedWildcard) return walk.open(true, member.choices[0].declared);
      keeper?.beginTag(name);
      return readNil(walk, choice);
    }
    if (kind === "object") {
      const structure = choice === this.last.choice ? routineClass(walk, this.last) : undefined;
      if (structure !== undefined) {
        keeper?.beginTag(name);
        return walk.push((this.spare = ElementReader.of(walk, structure, undefined, this.spare)).begin(), undefined);
      }
      if (keeper !== undefined) keeper.expected = name;
      return walk.open(true, choice.declared, choice.format);
    }

    let id: string | undefined;
    if (walk.settings.references !== undefined) {
      if (kind === "wrapper" && choice.isCounted) walk.take(LENGTH);
      const shared = walk.follow();
      if (shared !== NO_REFERENCE) return checkSharedFor(choice, shared);
      id = walk.reserveId();
    }
    keeper?.beginTag(name);
    return kind === "wrapper" ? walk.push(this.beginPart(choice), id) : walk.finish(this.readScalar(choice), id);
  }

  beginPart(choice: WrapperChoice | EntryChoice | PathChoice, spare?: ElementReader): ElementReader {
    const { walk, skipsUnknown } = this;
    const { kind, member } = choice;
    const plan = ReadPlan.of(choice.section);
    const part = spare ?? new (this.constructor as typeof ElementReader)(walk);
    if (kind === "path") {
      part.prepare(plan, kind, this.owner, skipsUnknown, this.values);
      part.watches = this.watches;
      part.revision = this.revision;
      return part.begin();
    }
    // An entry's values are its pair, which outlives the element.
    part.prepare(plan, kind, member.label, skipsUnknown, kind === "entry" ? [undefined, undefined] : undefined);
    if (kind === "entry") part.isNil = isNil(walk);
    else beginWrapper(part, choice, this.revision !== undefined);
    return part.begin();
  }

  private readScalar(choice: ScalarChoice): unknown {
    const { walk } = this;
    const { cursor, keeper } = walk;
    const { scalar, member } = choice;
    if (cursor.attributeCount > 0) readAttributes(this, member.label);
    const kept = keeper?.tag;
    if (kept !== undefined) keeper!.tag = undefined;
    let text = walk.readText(kept === undefined ? scalar.scan : undefined);
    if (typeof text !== "string") return text;
    while (cursor.type === START_ELEMENT)
      text += passElement(this, undefined, isFreeText(scalar), member.label) + walk.readText();
    return this.parseLeaf(choice, text, kept);
  }

  parseLeaf(choice: ScalarChoice, text: string, kept: KeptMarkup | undefined): unknown {
    const { walk } = this;
    const { cursor, keeper } = walk;
    const { scalar, member } = choice;
    let value = mayHaveNoValue(choice) && isBlank(text) ? ABSENT : walk.parse(scalar, text);
    if (scalar.refersTo !== undefined && value !== ABSENT)
      value = findTarget(walk, member, scalar.refersTo, value as string);
    if (keeper?.hasPrefixes === true) {
      // The text may be in pieces, which a search would join again.
      if (scalar === string) text = value as string;
      if (kept?.declarations) kept = keepPrefixesOf(keeper, kept, value, text);
      else this.kept = keepPrefixesOf(keeper, this.kept, value, text);
    }
    if (kept !== undefined) {
      if (kept.text !== undefined) keepText(kept, scalar, value, text, cursor.limits);
      else if (kept.attributes && member.collection) kept.likeness = likeness(scalar, value, cursor);
      keeper!.unattached = kept;
    }
    return value;
  }

  accept(value: unknown): void {
    const choice = this.open!;
    if (choice.kind === "entry") {
      this.walk.settings.observer?.read((value as unknown[])[0]);
      if (choice.member.isUnion && (value as unknown[])[1] === null) keepEntryName(this.walk, choice);
    }
    this.store(choice.member, value);
  }

  store(member: ElementMember, value: unknown): void {
    const { values, walk } = this;
    const { index, collection } = member;
    if (walk.keeper?.unattached !== undefined) return storeKept(this, member, value);
    if (collection === undefined) {
      values[index] = value === undefined ? ABSENT : value;
      return;
    }
    if (this.due !== undefined) this.due--;
    if (collection !== Array || walk.forwards !== undefined) storeItem(this, member, value);
    else if (values[index] === undefined) values[index] = arrayOfOne(value);
    else (values[index] as unknown[]).push(value);
  }

  /** At the end tag: makes the values what their members are to hold. */
  closeValues(): void {
    if (!this.plan.hasOnlyArrays || this.structure?.startsWithEmptyLists !== true)
      closeCollections(this.section, this.values);
  }

  end(): unknown {
    const { values, role, walk } = this;
    if (this.strayText !== undefined) passStrayText(this);
    if (role === "entry" && this.isNil) endNilEntry(this);
    const member = this.section.text;
    if (member !== undefined && values[member.index] === undefined && !isNoText(member, this.content)) {
      const text = this.content ?? "";
      values[member.index] = parseText(walk, member, text);
      if (walk.keeper?.hasPrefixes) this.kept = keepPrefixesOf(walk.keeper, this.kept, values[member.index], text);
    }
    if (this.kept !== undefined) finishKept(this);
    if (role === "object") return completeObject(this);
    if (this.due !== undefined) checkLength(this);
    if (role !== "path") checkComplete(this);
    if (this.kept !== undefined) walk.keeper!.unattached = this.kept;
    if (role === "path") return ABSENT;
    if (role === "wrapper") return values[0];
    values[1] ??= null;
    return values;
  }
}

/** Apart from `begin`, which would otherwise make a context for this closure at each call. */
function watchesOf(rules: readonly Rule[], reader: ElementReader): RuleWatch[] {
  return rules.length === 1 ? [rules[0].watch(reader)] : rules.map((rule) => rule.watch(reader));
}
