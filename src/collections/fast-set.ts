import { announce } from "../base/library-classes.js";
import { FastCollection } from "./fast-collection.js";
import type { FastComparator } from "./fast-comparator.js";
import { FastMap } from "./fast-map.js";

/** A set in insertion order, whose values compare by `equals` and `hashCode` where they have them. It iterates as a `Set` does. */
export class FastSet<T = unknown> extends FastCollection<T> {
  readonly #map = new FastMap<T, undefined>();

  constructor(values?: Iterable<T> | null) {
    super();
    this.addAll(values ?? []);
  }

  get size(): number {
    return this.#map.size;
  }

  /** An equal value that is already there stays, in its place. */
  add(value: T): this {
    this.#map.set(value, undefined);
    return this;
  }

  addAll(values: Iterable<T>): this {
    for (const value of values) this.add(value);
    return this;
  }

  has(value: T): boolean {
    return this.#map.has(value);
  }

  /** Tells whether the value was there. */
  delete(value: T): boolean {
    return this.#map.delete(value);
  }

  clear(): void {
    this.#map.clear();
  }

  override reset(): void {
    this.#map.reset();
  }

  getValueComparator(): FastComparator<T> {
    return this.#map.getKeyComparator();
  }

  /** Of values that become equal, the first stays. */
  setValueComparator(comparator: FastComparator<T>): this {
    this.#map.setKeyComparator(comparator);
    return this;
  }

  /** Whether the other is a `FastSet` with equal values, in any order. */
  equals(other: unknown): boolean {
    return other instanceof FastSet && this.#map.equals(other.#map);
  }

  forEach(callback: (value: T, sameValue: T, set: this) => void, thisArg?: unknown): void {
    for (const value of this) callback.call(thisArg, value, value, this);
  }

  keys(): IterableIterator<T> {
    return this.#map.keys();
  }

  values(): IterableIterator<T> {
    return this.#map.keys();
  }

  *entries(): IterableIterator<[T, T]> {
    for (const value of this) yield [value, value];
  }

  [Symbol.iterator](): IterableIterator<T> {
    return this.#map.keys();
  }
}

announce({ FastSet });
