// Only the end of the writing tells which objects are shared. So each gets an id whose value is a placeholder, and one
// pass over the bytes then numbers those that were referred to, and takes the others out.
import type { MarkupName } from "../../xml/write/markup-name.js";
import { LargeMap } from "./large-map.js";
import { SNAPSHOT_NAMESPACE } from "./marks.js";
import type { SnapshotMarkup } from "./snapshot-markup.js";

/** XML forbids this character, so no data has it. */
const PLACEHOLDER = "\x01";
const [SPACE, QUOTE, ZERO, PREFIX] = Buffer.from(' "0x');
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
    const states = Uint8Array.from(this.#states);
    const slots = this.#slots;
    const ids = new Int32Array(states.length);
    const counts = [0, 0, 0];
    // Javolution takes no gap in its numbers, so ours are counted apart.
    const hasPrefix = states.includes(NUMBERED);
    let next = 0;
    const fillAt = (target: Buffer, to: number): number => {
      const slot = slots[next++];
      if (slot === FLAG) return isFlagged ? to + target.write("true", to) : -1;
      const number = slot < 0 ? ~slot : slot;
      const state = states[number];
      if (state === ALONE) return -1;
      if (slot > 0) ids[number] = counts[state]++;
      if (hasPrefix && state === SHARED) target[to++] = PREFIX;
      return writeNumber(target, to, ids[number]);
    };
    chunks.forEach((chunk, at) => (chunks[at] = filled(chunk, this.#kept + 1, fillAt)));
    return this.#hasMarks;
  }
}

/** `fillAt` writes a value, `most` times at most, and gives its end; or -1 for an attribute that is to go. */
function filled(source: Buffer, most: number, fillAt: (target: Buffer, to: number) => number): Buffer {
  const { length } = source;
  const target = Buffer.allocUnsafe(length + Math.min(most * LONGEST_ID, 2 * length));
  const [input, output] = [source, target].map((bytes) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length));
  let to = 0;
  for (let from = 0; ; from += 2) {
    // Four bytes at a time, until one of them is the placeholder.
    for (const near = Math.min(from + NEAR, length - 4); from < near; from += 4, to += 4) {
      const word = input.getInt32(from, true);
      const flipped = word ^ 0x01010101;
      if (((flipped - 0x01010101) & ~flipped & 0x80808080) !== 0) break;
      output.setInt32(to, word, true);
    }
    for (const near = Math.min(from + 4, length); from < near && source[from] !== 1;) target[to++] = source[from++];
    if (source[from] !== 1) {
      const found = source.indexOf(1, from);
      to += source.copy(target, to, from, found < 0 ? length : found);
      if (found < 0) return target.subarray(0, to);
      from = found;
    }
    const end = fillAt(target, to);
    if (end < 0) while (target[--to] !== SPACE);
    else target[(to = end + 1) - 1] = QUOTE;
  }
}

function writeNumber(target: Buffer, to: number, number: number): number {
  let end = to + 1;
  for (let power = 10; power <= number; power *= 10) end++;
  for (let at = end; at > to; number = (number / 10) | 0) target[--at] = ZERO + (number % 10);
  return end;
}
