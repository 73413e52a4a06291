import { announce } from "../base/library-classes.js";
import { FastCollection, checkIndex } from "./fast-collection.js";

/** As in Java, indices are below 2^31. */
const BIT_LIMIT = 2 ** 31;

type Combine = (word: number, mask: number) => number;

const or: Combine = (word, mask) => word | mask;
const xor: Combine = (word, mask) => word ^ mask;
const andNot: Combine = (word, mask) => word & ~mask;

/** A set of indices, one bit each. It iterates over those that are set, upward. A range includes `from`, but not `to`. */
export class FastBitSet extends FastCollection<number> {
  #words = new Int32Array(0);
  /** The words beyond `#words`, which grows only with the size. So a few high indices take little memory. */
  #far: Map<number, number> | undefined;
  /** The keys of `#far`, upward, once they have been needed in order. */
  #farOrder: number[] | undefined;
  #size = 0;

  constructor(indices?: Iterable<number> | null) {
    super();
    this.addAll(indices ?? []);
  }

  /** The number of bits that are set. */
  get size(): number {
    return this.#size;
  }

  /** The same as `size`. */
  cardinality(): number {
    return this.#size;
  }

  /** The highest index that is set, plus one. */
  length(): number {
    let at = this.#sortedFar().findLast((far) => this.#word(far)) ?? this.#words.length - 1;
    while (at >= 0 && !this.#word(at)) at--;
    return at < 0 ? 0 : at * 32 + 32 - Math.clz32(this.#word(at));
  }

  add(index: number): this {
    return this.set(index);
  }

  addAll(indices: Iterable<number>): this {
    for (const index of indices) this.set(index);
    return this;
  }

  /** Unlike `get`, gives `false` for what is not an index. */
  has(index: number): boolean {
    return index >>> 0 === index && !!((this.#word(index >>> 5) >> index) & 1);
  }

  /** Tells whether the bit was set. */
  delete(index: number): boolean {
    const wasSet = this.has(index);
    if (wasSet) this.clear(index);
    return wasSet;
  }

  get(index: number): boolean;
  /** A new set of the bits in a range, moved down so that `from` becomes 0. */
  get(from: number, to: number): FastBitSet;
  get(from: number, to?: number): boolean | FastBitSet {
    checkRange(from, to);
    if (to === undefined) return this.has(from);
    const part = new FastBitSet();
    for (let at = this.nextSetBit(from); at >= 0 && at < to; at = this.nextSetBit(at + 1)) part.set(at - from);
    return part;
  }

  set(index: number, value?: boolean): this;
  set(from: number, to: number, value?: boolean): this;
  set(from: number, to?: number | boolean, value = true): this {
    return typeof to === "boolean" ? this.#change(to ? or : andNot, from) : this.#change(value ? or : andNot, from, to);
  }

  /** Clears every bit, one bit, or a range. */
  clear(from?: number, to?: number): this {
    if (arguments.length) return this.#change(andNot, from!, to);
    this.#words = new Int32Array(0);
    this.#far = this.#farOrder = undefined;
    this.#size = 0;
    return this;
  }

  /** Flips one bit, or a range. */
  flip(from: number, to?: number): this {
    return this.#change(xor, from, to);
  }

  /** Keeps only the bits that the other has too. Like `or`, `xor` and `andNot`, it changes this set. */
  and(other: FastBitSet): this {
    return this.#merge((word, mask) => word & mask, other, this);
  }

  or(other: FastBitSet): this {
    return this.#merge(or, other);
  }

  xor(other: FastBitSet): this {
    return this.#merge(xor, other);
  }

  andNot(other: FastBitSet): this {
    return this.#merge(andNot, other);
  }

  intersects(other: FastBitSet): boolean {
    return this.#someWord((word, at) => word & other.#word(at));
  }

  /** The first index from `from` on that is set, or -1. */
  nextSetBit(from: number): number {
    return this.#next(from, 0);
  }

  /** The first index from `from` on that is clear. */
  nextClearBit(from: number): number {
    return this.#next(from, -1);
  }

  equals(other: unknown): boolean {
    return (
      other instanceof FastBitSet &&
      other.#size === this.#size &&
      !this.#someWord((word, at) => word !== other.#word(at))
    );
  }

  hashCode(): number {
    let hash = this.#words.reduceRight((sum, word) => (sum * 31 + word) | 0, 0);
    for (let [at, term] of this.#far ?? []) {
      // The word times 31 to the power of its place, as above.
      for (let power = 31; at; at >>= 1, power = Math.imul(power, power)) if (at & 1) term = Math.imul(term, power);
      hash = (hash + term) | 0;
    }
    return hash;
  }

  forEach(callback: (index: number, sameIndex: number, set: this) => void, thisArg?: unknown): void {
    for (const index of this) callback.call(thisArg, index, index, this);
  }

  values(): IterableIterator<number> {
    return this[Symbol.iterator]();
  }

  *[Symbol.iterator](): IterableIterator<number> {
    for (let index = this.nextSetBit(0); index >= 0; index = this.nextSetBit(index + 1)) yield index;
  }

  /** @internal The bits up to the highest that is set, with index 0 as the lowest bit of the first word. */
  toWords(): Int32Array<ArrayBuffer> {
    const words = new Int32Array(Math.ceil(this.length() / 32));
    this.#someWord((word, at) => {
      if (word) words[at] = word;
    });
    return words;
  }

  /** @internal Takes the array over. */
  static fromWords(words: Int32Array<ArrayBuffer>): FastBitSet {
    const bits = new FastBitSet();
    bits.#words = words;
    for (const word of words) bits.#size += countBits(word);
    checkIndex(bits.length(), BIT_LIMIT);
    return bits;
  }

  #word(at: number): number {
    return at < this.#words.length ? this.#words[at] : (this.#far?.get(at) ?? 0);
  }

  #someWord(test: (word: number, at: number) => unknown): boolean {
    if (this.#words.some(test)) return true;
    for (const [at, word] of this.#far ?? []) if (test(word, at)) return true;
    return false;
  }

  #sortedFar(): number[] {
    return this.#far ? (this.#farOrder ??= [...this.#far.keys()].sort((a, b) => a - b)) : [];
  }

  /** Only a word's first bit moves other words, so `and` may go through the words that it changes. */
  #update(combine: Combine, at: number, mask: number): void {
    const old = this.#word(at);
    const word = combine(old, mask);
    if (word === old) return;
    this.#size += countBits(word) - countBits(old);
    const isWorthRoom = at < 64 + 8 * this.#size;
    if (at >= this.#words.length && !old && isWorthRoom) this.#grow(Math.min(at * 2 + 1, BIT_LIMIT / 32));
    if (at < this.#words.length) {
      this.#words[at] = word;
    } else {
      if (!this.#far?.has(at)) this.#farOrder?.splice(firstFrom(this.#farOrder, at), 0, at);
      (this.#far ??= new Map()).set(at, word);
    }
  }

  #grow(count: number): void {
    const words = new Int32Array(count);
    words.set(this.#words);
    for (const [at, word] of this.#far ?? []) if (at < count && this.#far!.delete(at)) words[at] = word;
    this.#words = words;
    this.#farOrder = undefined;
  }

  #change(combine: Combine, from: number, to?: number): this {
    checkRange(from, to);
    to ??= from + 1;
    while (from < to) {
      const count = Math.min(to - from, 32 - (from & 31));
      // A shift takes its count modulo 32.
      this.#update(combine, from >>> 5, (-1 >>> (32 - count)) << from);
      from += count;
      if (combine === andNot && from < to) from = this.#nextHeld(from >>> 5) * 32;
    }
    return this;
  }

  /** A word that `changing` does not hold stays as it is. */
  #merge(combine: Combine, other: FastBitSet, changing = other): this {
    changing.#someWord((_word, at) => this.#update(combine, at, other.#word(at)));
    return this;
  }

  /** The first word from `at` on that may have a bit set, or `Infinity`. */
  #nextHeld(at: number): number {
    if (at < this.#words.length) return at;
    const order = this.#sortedFar();
    return order[firstFrom(order, at)] ?? Infinity;
  }

  /** `invert` is 0 to look for a set bit, and -1 for a clear one. */
  #next(from: number, invert: number): number {
    checkIndex(from, BIT_LIMIT);
    let at = from >>> 5;
    let word = (this.#word(at) ^ invert) & (-1 << from);
    while (!word) {
      at = invert ? at + 1 : this.#nextHeld(at + 1);
      if (at === Infinity) return -1;
      word = this.#word(at) ^ invert;
    }
    return at * 32 + 31 - Math.clz32(word & -word);
  }
}

/** The position of the first of some sorted numbers that is at least `least`. */
function firstFrom(sorted: readonly number[], least: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** With no `to`, the range is the one bit at `from`. */
function checkRange(from: number, to: number | undefined): void {
  if (to !== undefined) checkIndex(to, BIT_LIMIT);
  checkIndex(from, to ?? BIT_LIMIT - 1);
}

/** Adds up the bits in pairs, then in nibbles, then in bytes. */
function countBits(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

announce({ FastBitSet });
