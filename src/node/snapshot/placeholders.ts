// Only the end of the writing tells which objects are shared. So each gets an id whose value is a placeholder, and one
// pass over the bytes then numbers those that were referred to, and takes the others out.
import type { MarkupName } from "../../xml/write/markup-name.js";
import { LargeMap } from "./large-map.js";
import { SNAPSHOT_NAMESPACE } from "./marks.js";
import type { SnapshotMarkup } from "./snapshot-markup.js";

/** XML forbids this character, so no data has it. */
const PLACEHOLDER = "\x01";
const [PLACEHOLDER_BYTE, SPACE, QUOTE] = Buffer.from(`${PLACEHOLDER} "`);
/** Up to this distance, a loop is quicker than calls to search and to copy. */
const NEAR = 200;
const LONGEST_ID = 11;

// What is known of an object.
const ALONE = 0;
const SHARED = 1;
/** It has an id in any case, under the names of the option `references`. */
const NUMBERED = 2;

/** The slot of the root's flag. Object `n` has the slot `n` for its id, and `~n` for references. */
const FLAG = 0;

export class Placeholders {
  readonly #markup: SnapshotMarkup;
  readonly #numbers = new LargeMap<number>();
  readonly #states = [ALONE];
  /** What each placeholder stands for, in the order of the text. */
  readonly #slots: number[] = [];
  /** At least as many as will stay. */
  #kept = 0;
  #hasMarks = false;

  constructor(markup: SnapshotMarkup) {
    this.#markup = markup;
  }

  /** Undefined for an object that has had no place yet. */
  numberOf(object: object): number | undefined {
    return this.#numbers.get(object);
  }

  isNumbered(number: number): boolean {
    return this.#states[number] === NUMBERED;
  }

  addId(object: object, name: MarkupName, isNumbered: boolean): void {
    const number = this.#states.push(isNumbered ? NUMBERED : ALONE) - 1;
    if (isNumbered) this.#kept++;
    this.#numbers.add(object, number);
    this.#add(name, number);
  }

  addReference(number: number, name: MarkupName): void {
    if (this.#states[number] === ALONE) this.#states[number] = SHARED;
    this.#kept += 2;
    this.#hasMarks ||= name.uri === SNAPSHOT_NAMESPACE;
    this.#add(name, ~number);
  }

  addFlag(name: MarkupName): void {
    this.#add(name, FLAG);
  }

  #add(name: MarkupName, slot: number): void {
    this.#markup.tentativeAttribute(name, PLACEHOLDER);
    this.#slots.push(slot);
  }

  /** Replaces each chunk, none of which ends inside a tag. True if a mark has stayed. */
  fill(chunks: Buffer[], isFlagged: boolean): boolean {
    const states = this.#states;
    const slots = this.#slots;
    const ids = new Int32Array(states.length);
    const counts = [0, 0, 0];
    // Javolution takes no gap in its numbers, so ours are counted apart.
    const prefix = states.includes(NUMBERED) ? "x" : "";
    let next = 0;
    const nextText = (): string | undefined => {
      const slot = slots[next++];
      if (slot === FLAG) return isFlagged ? "true" : undefined;
      const number = slot < 0 ? ~slot : slot;
      const state = states[number];
      if (state === ALONE) return undefined;
      if (slot > 0) ids[number] = counts[state]++;
      return state === SHARED ? prefix + ids[number] : `${ids[number]}`;
    };
    chunks.forEach((chunk, at) => (chunks[at] = filled(chunk, this.#kept + 1, nextText)));
    return this.#hasMarks;
  }
}

/** `nextText` gives nothing for an attribute that is to go. It gives a text `most` times at most. */
function filled(source: Buffer, most: number, nextText: () => string | undefined): Buffer {
  const { length } = source;
  const target = Buffer.allocUnsafe(length + Math.min(most * LONGEST_ID, 2 * length));
  let to = 0;
  for (let from = 0; from < length;) {
    const near = Math.min(from + NEAR, length);
    while (from < near && source[from] !== PLACEHOLDER_BYTE) target[to++] = source[from++];
    if (from === near) {
      const found = source.indexOf(PLACEHOLDER_BYTE, from);
      to += source.copy(target, to, from, found < 0 ? length : found);
      if (found < 0) break;
      from = found;
    }
    const text = nextText();
    from += 2;
    if (text === undefined) while (target[--to] !== SPACE);
    else {
      for (let at = 0; at < text.length; at++) target[to++] = text.charCodeAt(at);
      target[to++] = QUOTE;
    }
  }
  return target.subarray(0, to);
}
