import type { XMLError } from "../base/xml-error.js";
import type { ElementReader } from "../codec/read/element-reader.js";
import { ABSENT, UNSET } from "../codec/read/gathered-values.js";
import { readRoutine } from "../codec/read/routine-children.js";
import { ContentRule } from "../codec/rules/content-rule.js";
import { MapReader } from "../formats/container-formats.js";
import type { Choice, ElementMember, Member } from "../structure/structure.js";
import { TolerantFrame } from "../validate/tolerant-frame.js";
import { membersIn } from "../validate/tolerant-walk.js";
import type { Name } from "../xml/read/name-table.js";
import { fitContent, type Child, type FoundChild } from "./content-fitting.js";
import type { RecoveringWalk } from "./recovering-walk.js";

/** The frame of recovery: it keeps all that fits, and completes its object with what there is. */
export class RecoveringFrame extends TolerantFrame<RecoveringWalk> {
  /** Whether the rules are being asked about a child, or about the whole element. */
  #checks: "child" | "end" | undefined = undefined;
  /** The members that a count or a choice has no more room for. */
  #full: Set<Member> | undefined = undefined;
  /** Whether it has an attribute or a child that is whole. */
  #hasContent = this.walk.cursor.attributeCount > 0;
  #hasLostChild = false;
  /** For a content model that is matched at the end tag. */
  readonly #listsChildren = this.reader?.plan.endRules !== undefined && this.walk.settings.rules === undefined;
  #lastChild: Child | undefined = undefined;
  #openChild: Child | undefined = undefined;
  readonly #isRoot = this.walk.cursor.depth === 1;

  override step(): boolean {
    const { walk, reader } = this;
    if (walk.findings.isCut) return true;
    try {
      // The reader's own way through a text is quicker, and its faults all come to the walk.
      return reader?.section.text !== undefined && !reader.isNil ? reader.step() : super.step();
    } catch (error) {
      walk.cut(error, (this.choice?.scalar ?? reader?.section.text) !== undefined);
      walk.findings.frame = this;
      walk.isLost = true;
      this.leaveChild(true);
      return true;
    }
  }

  protected override nextTag(reader: ElementReader): number {
    const { walk } = this;
    for (;;) {
      walk.isInPlace = true;
      try {
        const event = readRoutine(reader, this);
        walk.isInPlace = false;
        return event;
      } catch (error) {
        walk.isInPlace = false;
        this.#repairLeaf(reader, error);
      }
    }
  }

  tookLeaf(choice: Choice, name: Name): void {
    this.#hasContent = true;
    if (this.#listsChildren) this.#list(this.#childAt(choice, name as FoundChild), false);
  }

  #childAt(choice: Choice, { uri, prefix, local }: FoundChild): Child {
    const { line, column } = this.walk.cursor;
    return { choice, uri, prefix, local, line, column, index: -1, previous: this.#lastChild };
  }

  #list(child: Child, isLost: boolean): void {
    const { index, collection } = child.choice.member;
    const value = this.reader!.values[index];
    if (collection !== undefined && !isLost && Array.isArray(value)) child.index = value.length - 1;
    if (value !== ABSENT) this.#lastChild = child;
  }

  /** At the end tag of a leaf that was read in place. */
  #repairLeaf(reader: ElementReader, fault: unknown): void {
    const { walk } = this;
    const { cursor, refusedText } = walk;
    walk.refusedText = undefined;
    const { choice } = reader.last;
    if (!walk.canGoOn(fault) || choice?.kind !== "scalar") throw fault;
    this.select(reader, choice);
    if (this.#listsChildren) this.#openChild = this.#childAt(choice, reader.last.name as FoundChild);
    try {
      if (refusedText === undefined) throw fault;
      reader.store(choice.member, reader.parseLeaf(choice, refusedText, undefined));
    } catch (error) {
      walk.recover(error, cursor.depth, cursor.serial);
    }
    this.leaveChild(walk.isLost);
  }

  protected openChild(choice: Choice | undefined): boolean {
    const { walk } = this;
    const watches = this.reader?.watches;
    walk.isLost = false;
    if (this.#listsChildren && choice !== undefined && !isRepeat(this.reader!.values, choice.member))
      this.#openChild = this.#childAt(choice, walk.cursor);
    if (watches === undefined) return this.readChild(choice);
    this.#checks = "child";
    try {
      for (let at = 0; at < watches.length; at++) watches[at].child(choice);
    } finally {
      this.#checks = undefined;
    }
    if (choice === undefined || !this.#full?.has(choice.member)) return this.readChild(choice);
    walk.cursor.skipElement();
    walk.isLost = true;
    return false;
  }

  protected isChildLost(): boolean {
    return this.walk.isLost;
  }

  protected override leaveChild(isLost: boolean): void {
    this.walk.isLost = false;
    if (!isLost) this.#hasContent = true;
    else {
      this.#hasLostChild = true;
      if (this.inner instanceof MapReader) this.inner.dropEntry();
    }
    super.leaveChild(isLost);
    if (this.#openChild !== undefined) this.#list(this.#openChild, isLost);
    this.#openChild = undefined;
  }

  /** Takes away what a fault of the rules is about. False if the fault only follows from another. */
  repair({ code }: XMLError, about: object | undefined): boolean {
    const { reader, walk } = this;
    if (this.#checks === undefined || reader === undefined) return true;
    const { values } = reader;
    if (about instanceof ContentRule) {
      this.#checks = undefined;
      fitContent(walk, reader, about, this.#lastChild);
      return !walk.findings.isCut && walk.findings.hasNoFaultSince(this.serial);
    }
    const members = membersIn(about);
    if (code === "missing") {
      const wasLost = ({ index }: Member): boolean => values[index] === UNSET;
      const hadFault = !walk.findings.hasNoFaultSince(this.serial);
      const follows = members.length > 0 ? hadFault && members.some(wasLost) : this.#hasLostChild;
      for (const { index, required } of members)
        if (required && (values[index] === undefined || values[index] === ABSENT)) values[index] = UNSET;
      return !follows && !walk.findings.isCut;
    }
    if (code !== "unexpected") return true;
    const [misfit] = members;
    if (this.#checks === "end") {
      if (misfit) dropValue(values, misfit);
    }
    // A child that is only out of order is read all the same.
    else if (misfit && (!walk.settings.rules || !reader.structure?.isGenerated || isRepeat(values, misfit)))
      (this.#full ??= new Set()).add(misfit);
    return true;
  }

  end(): unknown {
    const { walk, reader } = this;
    const { findings } = walk;
    let value: unknown;
    let isLost = findings.isCut && !this.#keepsPart();
    this.#checks = "end";
    try {
      if (!isLost) value = this.inner.end();
    } catch (error) {
      this.#checks = undefined;
      walk.fault(error);
      // A wrong length takes nothing from a wrapper's items.
      if (reader?.due === undefined) isLost = true;
      else value = Object.assign(reader, { due: undefined }).end();
    }
    // An entry needs both its parts.
    walk.isLost =
      isLost || (reader?.role === "entry" && !findings.hasNoFaultSince(this.serial) && reader.values.includes(UNSET));
    findings.frame = this.parent;
    return value;
  }

  /** For an element that the input ends in: readies what was whole of it, if there is any. */
  #keepsPart(): boolean {
    const { reader, parent } = this;
    // Without its end tag, a child's name is no longer there to be its key.
    if (reader?.role === "entry" || parent?.choice?.member.isKeyedByName) return false;
    if (reader) unsetWhatHasNotCome(reader);
    return this.#hasContent || reader?.role === "path" || this.#isRoot;
  }
}

function isRepeat(values: readonly unknown[], member: Member): boolean {
  return !(member as ElementMember).collection && values[member.index] !== undefined;
}

function dropValue(values: unknown[], member: Member): void {
  const items = values[member.index];
  if (!(member as ElementMember).collection) values[member.index] = UNSET;
  else if (Array.isArray(items)) items.length = 0;
}

/** The rest of the element might have had any value, so no initial one may stand for it. */
function unsetWhatHasNotCome(reader: ElementReader): void {
  const { section, values } = reader;
  reader.due = undefined;
  if (section.text) values[section.text.index] = UNSET;
  for (const member of section.members) {
    const mayStillCome = !section.attributes.includes(member as never) && !(member as ElementMember).collection;
    if (mayStillCome && !member.isWriteOnly && values[member.index] === undefined) values[member.index] = UNSET;
  }
}
