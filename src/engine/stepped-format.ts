import type { Class } from "../base/classes.js";
import { END_ELEMENT, START_ELEMENT } from "../xml/read/cursor.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import { BaseFormat } from "./base-format.js";
import type { InputElement } from "./input-element.js";
import type { KeptMarkup } from "./kept-markup.js";
import type { OutputElement } from "./output-element.js";
import type { ReadWalk } from "./read-walk.js";
import type { Placement, WriteWalk } from "./write-walk.js";
import type { XMLFormat } from "./xml-format.js";

/** Stands for a value whose element is still open: its frame is on the walk's stack. */
export const PENDING: unique symbol = Symbol("pending");

/** Down to this depth, a frame may read its children by recursion, which is quicker than by the walk's stack. */
export const NESTED_DEPTH = 32;

/** One open element that is being read. */
export interface ReadFrame {
  /** The value under construction, if it exists before the end tag, so that a cycle can point to it. */
  readonly instance: unknown;
  /** Set by the walk. */
  id: string | undefined;
  /** Reads on until it has pushed a child's frame (false), or is at its end tag (true). By default, `stepThrough`. */
  step?(): boolean;
  /** At a child's start tag. True if it pushed a frame, whose value comes to `accept`; false if it read the child. */
  child(): boolean;
  accept(value: unknown): void;
  text(text: string): void;
  /** At the element's end tag. */
  end(): unknown;
}

/** Gives a frame each event, white space too. The result is that of `step`. */
export function stepThrough(frame: ReadFrame, walk: ReadWalk): boolean {
  for (;;) {
    const { cursor } = walk;
    const event = cursor.next();
    if (event === END_ELEMENT) return true;
    if (event !== START_ELEMENT) frame.text(cursor.text);
    else if (frame.child()) return false;
  }
}

/** One open element that is being written. */
export interface WriteFrame {
  /** Writes content until it has pushed a child's frame (false), or has no more (true). */
  step(): boolean;
  /** Called instead of further steps when writing fails. */
  abort?(): void;
}

/**
 * A format that the engine runs a step at a time, on a stack of its own, so that depth is not bounded by the call
 * stack. `read` and `write` only drive those steps, for a hand-written format that delegates to this one.
 */
export abstract class SteppedFormat<T = unknown> extends BaseFormat<T> {
  /** At the start tag. With `instance`, it fills that one. */
  abstract beginRead(walk: ReadWalk, type: Class, instance?: T): ReadFrame;

  /** With the start tag open. Gives no frame if it has written all the content. */
  abstract beginWrite(walk: WriteWalk, value: T, placement?: Placement, kept?: KeptMarkup): WriteFrame | undefined;

  /** Whether the value is made only after its content has been read. */
  isBuiltLast(): boolean {
    return false;
  }

  /** Whether the format itself takes an attribute to which the engine would otherwise give a meaning. */
  ownsAttribute(_uri: string, _local: string, _countsAliases?: boolean): boolean {
    return false;
  }

  /** Whether it takes the values of an unrelated class, which have that format, as its own. */
  writesAll(_other: XMLFormat | undefined): boolean {
    return false;
  }

  /** What is written in the place of `value`. */
  replace(_walk: WriteWalk, value: T): unknown {
    return value;
  }

  /** Whether its values hold their element's name, declarations and attributes themselves. */
  holdsMarkup(): boolean {
    return false;
  }

  /** The name of a value that carries its own. */
  nameOf(_value: T): MarkupName | undefined {
    return undefined;
  }

  readElement(walk: ReadWalk, type: Class): T {
    return walk.run(this.beginRead(walk, type)) as T;
  }

  writeElement(walk: WriteWalk, value: T, _type: Class, kept: KeptMarkup | undefined): void {
    walk.run(this.beginWrite(walk, value, undefined, kept));
  }

  override newInstance(type: Class<T>, xml: InputElement): T {
    return this.isBuiltLast() ? (xml.drive((walk) => this.beginRead(walk, type)) as T) : super.newInstance(type, xml);
  }

  read(xml: InputElement, value: T): void {
    if (!this.isBuiltLast()) xml.drive((walk) => this.beginRead(walk, (value as object).constructor, value));
  }

  write(value: T, xml: OutputElement): void {
    xml.drive((walk) => this.writeElement(walk, value, Object, walk.keptOf(value)));
  }
}
