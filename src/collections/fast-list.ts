import { announce } from "../base/library-classes.js";
import { checkIndex } from "./fast-collection.js";
import { FastSequence } from "./fast-sequence.js";

class Link<T> {
  previous: Link<T> = this;
  /** `undefined` once the link is removed. It keeps `previous`, by which an iterator finds its way back. */
  next: Link<T> | undefined = this;

  constructor(public value: T) {}
}

/**
 * A doubly linked list. Work at either end, or next to the index last used, is O(1).
 * An iterator keeps its place while values are added and removed.
 */
export class FastList<T = unknown> extends FastSequence<T> {
  /** Closes the ring: it stands at the index -1, and at the index `size`. */
  readonly #end = new Link(undefined as T);
  #size = 0;
  #cursor = this.#end;
  #cursorIndex = -1;

  constructor(values?: Iterable<T> | null) {
    super();
    for (const value of values ?? []) this.insert(this.#size, value);
  }

  get size(): number {
    return this.#size;
  }

  get(index: number): T {
    checkIndex(index, this.#size - 1);
    return this.#seek(index).value;
  }

  set(index: number, value: T): this {
    checkIndex(index, this.#size - 1);
    this.#seek(index).value = value;
    return this;
  }

  insert(index: number, value: T): this {
    checkIndex(index, this.#size);
    const link = new Link(value);
    const previous = (link.previous = this.#seek(index - 1));
    const next = (link.next = previous.next!);
    previous.next = next.previous = link;
    this.#size++;
    return this;
  }

  removeRange(from: number, to: number): void {
    checkIndex(to, this.#size);
    checkIndex(from, to);
    const previous = this.#seek(from - 1);
    for (; from < to; from++, this.#size--) {
      const link = previous.next!;
      previous.next = link.next;
      link.next!.previous = previous;
      link.next = undefined;
    }
  }

  *[Symbol.iterator](): IterableIterator<T> {
    for (let link = this.#end.next!; link !== this.#end; link = link.next) {
      yield link.value;
      while (!link.next) link = link.previous;
    }
  }

  /** Walks the cursor to an index, from whichever is nearest: where it is, the start or the end. */
  #seek(index: number): Link<T> {
    const nearerEnd = index < this.#size / 2 ? -1 : this.#size;
    if (Math.abs(index - nearerEnd) < Math.abs(index - this.#cursorIndex)) {
      this.#cursor = this.#end;
      this.#cursorIndex = nearerEnd;
    }
    for (; this.#cursorIndex < index; this.#cursorIndex++) this.#cursor = this.#cursor.next!;
    for (; this.#cursorIndex > index; this.#cursorIndex--) this.#cursor = this.#cursor.previous;
    return this.#cursor;
  }
}

announce({ FastList });
