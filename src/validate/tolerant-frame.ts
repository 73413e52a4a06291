import { ElementReader } from "../codec/read/element-reader.js";
import { UNSET, newCollection } from "../codec/read/gathered-values.js";
import { passStrayText } from "../codec/read/unknown-content.js";
import { stepThrough, type ReadFrame } from "../engine/stepped-format.js";
import { ENTRY_KEY, type Choice, type Member } from "../structure/structure.js";
import { END_ELEMENT, START_ELEMENT } from "../xml/read/cursor.js";
import type { TolerantWalk } from "./tolerant-walk.js";

/**
 * Stands around the reader's frame for one element. It takes the faults that the frame throws, and reads on.
 * Its fields are only declared, since V8 defines those of a base class slowly.
 */
export abstract class TolerantFrame<Walk extends TolerantWalk = TolerantWalk> implements ReadFrame {
  declare id: string | undefined;
  declare readonly instance: unknown;
  declare readonly inner: ReadFrame;
  /** The same frame, if it reads by a decorated model. */
  declare readonly reader: ElementReader | undefined;
  declare readonly parent: TolerantFrame | undefined;
  /** That of the child which is being read. */
  declare choice: Choice | undefined;
  declare readonly serial: number;
  declare protected readonly walk: Walk;
  declare protected childSerial: number;
  /** The child's place in its list, or its key. */
  declare private position: string | number;
  /** How many faulty items of each list were left out of it. */
  declare private lost: Map<Member, number> | undefined;

  constructor(walk: Walk, inner: ReadFrame) {
    this.id = undefined;
    this.walk = walk;
    this.inner = inner;
    this.instance = inner.instance;
    this.reader = inner instanceof ElementReader ? inner : undefined;
    this.parent = walk.findings.frame;
    this.choice = undefined;
    this.serial = walk.cursor.serial;
    this.childSerial = 0;
    this.position = 0;
    this.lost = undefined;
  }

  /** At a child's start tag, with the choice that takes it if there is a `reader`. True if it pushed a frame. */
  protected abstract openChild(choice: Choice | undefined): boolean;

  /** Whether the child that has just ended gave no value. */
  protected abstract isChildLost(): boolean;

  abstract end(): unknown;

  step(): boolean {
    const { reader } = this;
    if (reader === undefined || reader.plan.isMixed || reader.section.text) return stepThrough(this, this.walk);
    for (;;) {
      const event = this.nextTag(reader);
      if (event === END_ELEMENT) return true;
      if (event !== START_ELEMENT) this.text(this.walk.cursor.text);
      else if (this.child()) return false;
    }
  }

  protected nextTag(reader: ElementReader): number {
    return this.walk.cursor.nextTag(reader.last.next.name);
  }

  child(): boolean {
    const { walk, reader } = this;
    const { depth, serial } = walk.cursor;
    this.childSerial = serial;
    try {
      if (this.openChild(reader && this.choose(reader))) return true;
    } catch (error) {
      walk.recover(error, depth, serial);
    }
    this.leaveChild(this.isChildLost());
    return false;
  }

  private choose(reader: ElementReader): Choice | undefined {
    if (reader.strayText !== undefined) passStrayText(reader);
    return this.select(reader, reader.findChoice());
  }

  protected select(reader: ElementReader, choice: Choice | undefined): Choice | undefined {
    this.choice = choice;
    if (choice?.member.collection !== undefined) this.position = this.positionIn(reader, choice);
    return choice;
  }

  /** Has the reader's frame read the child at the cursor. */
  readChild(choice: Choice | undefined): boolean {
    return this.reader?.section.children.length ? this.reader.readChild(choice) : this.inner.child();
  }

  private positionIn({ values }: ElementReader, { member }: Choice): string | number {
    if (member.isKeyedByName) return this.walk.cursor.local;
    const items = values[member.index] as { length?: number; size?: number } | undefined;
    return (items?.length ?? items?.size ?? 0) + (this.lost?.get(member) ?? 0);
  }

  accept(value: unknown): void {
    const isLost = this.isChildLost();
    try {
      if (!isLost) this.inner.accept(value);
    } catch (error) {
      this.walk.fault(error);
    }
    this.leaveChild(isLost);
  }

  /** A lost child has no value, but must not be missed, and keeps its place in its list. */
  protected leaveChild(isLost: boolean): void {
    const { choice, walk } = this;
    this.choice = undefined;
    if (!isLost || !choice) return;
    const { member } = choice;
    const { values } = this.reader!;
    if (walk.keeper) walk.keeper.expected = walk.keeper.unattached = undefined;
    if (values[member.index] === undefined)
      values[member.index] = member.collection ? newCollection(member) : walk.keepsValues ? UNSET : null;
    if (member.collection && this.positionIn(this.reader!, choice) === this.position)
      (this.lost ??= new Map()).set(member, (this.lost.get(member) ?? 0) + 1);
  }

  text(text: string): void {
    try {
      this.inner.text(text);
    } catch (error) {
      if (this.walk.findings.hasNoFaultSince(this.serial + 1)) this.walk.fault(error);
    }
  }

  /** The steps from this element's value to that of its open child, which `child` reads if it has a frame. */
  fieldSteps(child: TolerantFrame | undefined): (string | number)[] {
    const { choice } = this;
    if (!choice || this.walk.discards) return [];
    if (!choice.member.collection) return stepsOf(choice.member);
    const key = choice.kind === "entry" ? child?.reader?.values[ENTRY_KEY] : undefined;
    return [...stepsOf(choice.member), typeof key === "string" || typeof key === "number" ? key : this.position];
  }
}

/** The key and the value of a map's entry, a wrapper's items and a path's step are no fields. */
export function stepsOf({ key }: Member): string[] {
  return typeof key === "string" ? [key] : typeof key === "symbol" ? [String(key)] : [];
}
