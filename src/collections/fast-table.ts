import { announce } from "../base/library-classes.js";
import { checkIndex } from "./fast-collection.js";
import { FastSequence } from "./fast-sequence.js";

const MIN_CAPACITY = 8;

/** A list with O(1) access by index, and amortised O(1) changes at both ends. It iterates by index, as an array does. */
export class FastTable<T = unknown> extends FastSequence<T> {
  /** A ring whose length is a power of two. */
  #slots: (T | undefined)[] = [];
  #head = 0;
  #size = 0;

  constructor(values?: Iterable<T> | null) {
    super();
    for (const value of values ?? []) this.insert(this.#size, value);
  }

  get size(): number {
    return this.#size;
  }

  get(index: number): T {
    checkIndex(index, this.#size - 1);
    return this.#slots[this.#slot(index)] as T;
  }

  set(index: number, value: T): this {
    checkIndex(index, this.#size - 1);
    this.#slots[this.#slot(index)] = value;
    return this;
  }

  insert(index: number, value: T): this {
    checkIndex(index, this.#size);
    if (this.#size === this.#slots.length) this.#resize();
    if (index < this.#size - index) {
      this.#head = this.#slot(-1);
      for (let at = 0; at < index; at++) this.#move(at + 1, at);
    } else {
      for (let at = this.#size; at > index; at--) this.#move(at - 1, at);
    }
    this.#size++;
    this.#slots[this.#slot(index)] = value;
    return this;
  }

  removeRange(from: number, to: number): void {
    checkIndex(to, this.#size);
    checkIndex(from, to);
    const count = to - from;
    // The shorter side closes the gap. Freed slots are emptied, so that their values can be collected.
    if (from < this.#size - to) {
      for (let at = to - 1; at >= count; at--) this.#move(at - count, at);
      for (let at = 0; at < count; at++) this.#slots[this.#slot(at)] = undefined;
      this.#head = this.#slot(count);
    } else {
      for (let at = to; at < this.#size; at++) this.#move(at, at - count);
      for (let at = this.#size - count; at < this.#size; at++) this.#slots[this.#slot(at)] = undefined;
    }
    this.#size -= count;
    if (this.#slots.length > Math.max(this.#size * 8, MIN_CAPACITY)) this.#resize();
  }

  *[Symbol.iterator](): IterableIterator<T> {
    for (let index = 0; index < this.#size; index++) yield this.#slots[this.#slot(index)] as T;
  }

  #slot(index: number): number {
    return (this.#head + index) & (this.#slots.length - 1);
  }

  #move(from: number, to: number): void {
    this.#slots[this.#slot(to)] = this.#slots[this.#slot(from)];
  }

  /** Leaves the ring at most half full. */
  #resize(): void {
    let capacity = MIN_CAPACITY;
    while (capacity < this.#size * 2) capacity *= 2;
    // oxlint-disable-next-line unicorn/no-new-array -- pushing would copy it several times
    const slots = new Array<T | undefined>(capacity);
    for (let index = 0; index < this.#size; index++) slots[index] = this.#slots[this.#slot(index)];
    this.#slots = slots;
    this.#head = 0;
  }
}

announce({ FastTable });
