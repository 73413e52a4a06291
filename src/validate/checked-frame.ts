import { joinText } from "../base/characters.js";
import { newCollection } from "../codec/read/gathered-values.js";
import { ElementReader } from "../codec/read/element-reader.js";
import { passStrayText } from "../codec/read/unknown-content.js";
import { stepThrough, type ReadFrame } from "../engine/stepped-format.js";
import { ENTRY_KEY, type Choice, type Member } from "../structure/structure.js";
import { END_ELEMENT, START_ELEMENT } from "../xml/read/cursor.js";
import type { OpenElement } from "./schema/open-element.js";
import type { ValidatingWalk } from "./validating-walk.js";

/** Stands around the reader's frame for one element. It takes the faults that the frame throws, and reads on. */
export class CheckedFrame implements ReadFrame {
  id: string | undefined = undefined;
  readonly instance: unknown;
  readonly inner: ReadFrame;
  /** The same frame, if it reads by a decorated model. */
  readonly reader: ElementReader | undefined;
  readonly parent: CheckedFrame | undefined;
  /** Where a schema governs the element. */
  element: OpenElement | undefined = undefined;
  /** That of the child which is being read. */
  choice: Choice | undefined = undefined;
  readonly #walk: ValidatingWalk;
  readonly serial: number;
  #childSerial = 0;
  /** The child's place in its list, or its key. */
  #position: string | number = 0;
  /** How many faulty items of each list were left out of it. */
  #lost: Map<Member, number> | undefined = undefined;

  constructor(walk: ValidatingWalk, inner: ReadFrame, parent: CheckedFrame | undefined) {
    this.#walk = walk;
    this.inner = inner;
    this.instance = inner.instance;
    this.reader = inner instanceof ElementReader ? inner : undefined;
    this.parent = parent;
    this.serial = walk.cursor.serial;
  }

  step(): boolean {
    const { reader } = this;
    // White space is a fault in a type that is empty.
    if (reader === undefined || reader.plan.isMixed || reader.section.text || this.element?.keepsText)
      return stepThrough(this, this.#walk);
    for (;;) {
      const { cursor } = this.#walk;
      const event = cursor.nextTag(reader.last.next.name);
      if (event === END_ELEMENT) return true;
      if (event !== START_ELEMENT) this.text(cursor.text);
      else if (this.child()) return false;
    }
  }

  child(): boolean {
    const walk = this.#walk;
    const { depth, serial } = walk.cursor;
    this.#childSerial = serial;
    let isPushed = false;
    try {
      isPushed = this.#openChild();
    } catch (error) {
      walk.recover(error, depth, serial);
    }
    if (!isPushed) this.#leaveChild(false);
    return isPushed;
  }

  #openChild(): boolean {
    const { reader, element } = this;
    if (reader === undefined) this.#walk.findings.writing?.raiseAtElement(this.#walk.cursor);
    if (reader === undefined) return element ? this.#walk.schema.child(this, element, undefined) : this.inner.child();
    if (reader.strayText) passStrayText(reader);
    const choice = reader.findChoice();
    this.choice = choice;
    if (choice?.member.collection) this.#position = this.#positionIn(reader, choice);
    if (reader.watches !== undefined) for (const watch of reader.watches) watch.child(choice);
    this.#walk.findings.writing?.raiseAtElement(this.#walk.cursor);
    return element ? this.#walk.schema.child(this, element, choice) : this.readChild(choice);
  }

  /** Has the reader's frame read the child at the cursor. */
  readChild(choice: Choice | undefined): boolean {
    return this.reader?.section.children.length ? this.reader.readChild(choice) : this.inner.child();
  }

  #positionIn({ values }: ElementReader, { member }: Choice): string | number {
    if (member.isKeyedByName) return this.#walk.cursor.local;
    const items = values[member.index] as { length?: number; size?: number } | undefined;
    return (items?.length ?? items?.size ?? 0) + (this.#lost?.get(member) ?? 0);
  }

  accept(value: unknown): void {
    const walk = this.#walk;
    const isSound = walk.findings.isSoundSince(this.#childSerial);
    try {
      if (isSound) this.inner.accept(value);
    } catch (error) {
      walk.fault(error);
    }
    this.#leaveChild(isSound);
  }

  /** A faulty child has no value, but must not be missed, and keeps its place in its list. */
  #leaveChild(isKnownSound: boolean): void {
    const { choice } = this;
    this.choice = undefined;
    if (isKnownSound || !choice || this.#walk.findings.isSoundSince(this.#childSerial)) return;
    const { member } = choice;
    const { values } = this.reader!;
    const { keeper } = this.#walk;
    if (keeper) keeper.expected = keeper.unattached = undefined;
    values[member.index] ??= member.collection ? newCollection(member) : null;
    if (member.collection && this.#positionIn(this.reader!, choice) === this.#position)
      (this.#lost ??= new Map()).set(member, (this.#lost.get(member) ?? 0) + 1);
  }

  text(text: string): void {
    if (this.element?.keepsText) this.element.text = joinText(this.element.text, text);
    try {
      this.inner.text(text);
    } catch (error) {
      if (this.#walk.findings.isSoundSince(this.serial + 1)) this.#walk.fault(error);
    }
  }

  end(): unknown {
    const walk = this.#walk;
    let value = this.instance;
    walk.isFaulty = !walk.findings.isSoundSince(this.serial);
    try {
      value = this.inner.end();
    } catch (error) {
      // What fails at the end of an element that lacks a faulty child only follows from that fault.
      if (walk.findings.isSoundSince(this.serial + 1) || !walk.canGoOn(error)) walk.fault(error);
    }
    walk.isFaulty = false;
    if (this.element) walk.schema.end(this.element, this.reader);
    walk.findings.frame = this.parent;
    return value;
  }

  /** The steps from this element's value to that of its open child, which `child` reads if it has a frame. */
  fieldSteps(child: CheckedFrame | undefined): (string | number)[] {
    const { choice } = this;
    if (!choice || this.#walk.discards) return [];
    if (!choice.member.collection) return stepsOf(choice.member);
    const key = choice.kind === "entry" ? child?.reader?.values[ENTRY_KEY] : undefined;
    return [...stepsOf(choice.member), typeof key === "string" || typeof key === "number" ? key : this.#position];
  }
}

/** The key and the value of a map's entry, a wrapper's items and a path's step are no fields. */
export function stepsOf({ key }: Member): string[] {
  return typeof key === "string" ? [key] : typeof key === "symbol" ? [String(key)] : [];
}
