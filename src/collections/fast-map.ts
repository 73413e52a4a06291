import { announce } from "../base/library-classes.js";
import { FastCollection, PRINT, PRINTED, sameValue } from "./fast-collection.js";
import { FastComparator } from "./fast-comparator.js";

interface Entry<K, V> {
  readonly key: K;
  value: V;
  /** The next entry in the same bucket. */
  next: Entry<K, V> | undefined;
}

/** A map in insertion order, whose keys compare by `equals` and `hashCode` where they have them. It iterates as a `Map` does. */
export class FastMap<K = unknown, V = unknown> extends FastCollection<[K, V]> {
  /** A native Set gives the order, and Map's behaviour under changes during iteration. */
  readonly #entries = new Set<Entry<K, V>>();
  readonly #buckets = new Map<unknown, Entry<K, V>>();
  #keyComparator: FastComparator<K> = FastComparator.DEFAULT;
  #valueComparator: FastComparator<V> = FastComparator.DEFAULT;
  #shared = false;

  constructor(entries?: Iterable<readonly [K, V]> | null) {
    super();
    this.putAll(entries ?? []);
  }

  get size(): number {
    return this.#entries.size;
  }

  get(key: K): V | undefined {
    return this.#find(key)?.value;
  }

  has(key: K): boolean {
    return !!this.#find(key);
  }

  /** A key that is already there keeps its place. */
  set(key: K, value: V): this {
    // As in a Map, the key -0 becomes 0.
    this.#file({ key: key === 0 ? (0 as K) : key, value, next: undefined });
    return this;
  }

  putAll(entries: Iterable<readonly [K, V]>): this {
    for (const [key, value] of entries) this.set(key, value);
    return this;
  }

  /** Tells whether the key was there. */
  delete(key: K): boolean {
    const bucket = this.#keyComparator.bucketOf(key);
    const entry = this.#find(key, bucket);
    if (!entry) return false;
    let before = this.#buckets.get(bucket)!;
    if (before !== entry) {
      while (before.next !== entry) before = before.next!;
      before.next = entry.next;
    } else if (entry.next) this.#buckets.set(bucket, entry.next);
    else this.#buckets.delete(bucket);
    return this.#entries.delete(entry);
  }

  containsValue(value: V): boolean {
    for (const entry of this.#entries) if (this.#valueComparator.areEqual(value, entry.value)) return true;
    return false;
  }

  clear(): void {
    this.#entries.clear();
    this.#buckets.clear();
  }

  override reset(): void {
    this.clear();
    this.#keyComparator = this.#valueComparator = FastComparator.DEFAULT;
    this.#shared = false;
  }

  getKeyComparator(): FastComparator<K> {
    return this.#keyComparator;
  }

  /** Keys that become equal merge, as if they had been set in order: the first key stays, with the last value. */
  setKeyComparator(comparator: FastComparator<K>): this {
    // A key that the comparator throws on must be met while the map is still whole.
    const buckets = Array.from(this.#entries, (entry) => comparator.bucketOf(entry.key));
    this.#keyComparator = comparator;
    this.#buckets.clear();
    let index = 0;
    for (const entry of this.#entries) if (!this.#file(entry, buckets[index++])) this.#entries.delete(entry);
    return this;
  }

  getValueComparator(): FastComparator<V> {
    return this.#valueComparator;
  }

  /** For `containsValue` and `equals`. */
  setValueComparator(comparator: FastComparator<V>): this {
    this.#valueComparator = comparator;
    return this;
  }

  isShared(): boolean {
    return this.#shared;
  }

  /** Javolution's mark of a map that threads share. It is kept for Java documents, and changes nothing here. */
  setShared(shared: boolean): this {
    this.#shared = shared;
    return this;
  }

  /** Whether the other is a `FastMap` with equal entries, in any order. */
  equals(other: unknown): boolean {
    return (
      other instanceof FastMap &&
      other.size === this.size &&
      this.toArray().every(
        ([key, value]) => other.has(key) && sameValue(this.#valueComparator, value, other.get(key) as V),
      )
    );
  }

  forEach(callback: (value: V, key: K, map: this) => void, thisArg?: unknown): void {
    for (const { key, value } of this.#entries) callback.call(thisArg, value, key, this);
  }

  *keys(): IterableIterator<K> {
    for (const entry of this.#entries) yield entry.key;
  }

  *values(): IterableIterator<V> {
    for (const entry of this.#entries) yield entry.value;
  }

  *entries(): IterableIterator<[K, V]> {
    for (const entry of this.#entries) yield [entry.key, entry.value];
  }

  [Symbol.iterator](): IterableIterator<[K, V]> {
    return this.entries();
  }

  /** Such as `{a=1, b=2}`. */
  override toString(): string {
    return this[PRINT](() => `{${Array.from(this, (entry) => entry.map(String).join("=")).join(", ")}}`);
  }

  /** @internal */
  override [PRINTED](): unknown {
    return new Map(this);
  }

  #find(key: K, bucket = this.#keyComparator.bucketOf(key)): Entry<K, V> | undefined {
    let entry = this.#buckets.get(bucket);
    while (entry && !this.#keyComparator.areEqual(key, entry.key)) entry = entry.next;
    return entry;
  }

  /** Adds the entry and returns true, or hands its value to the entry that already has an equal key. */
  #file(entry: Entry<K, V>, bucket = this.#keyComparator.bucketOf(entry.key)): boolean {
    const existing = this.#find(entry.key, bucket);
    if (existing) existing.value = entry.value;
    else {
      entry.next = this.#buckets.get(bucket);
      this.#buckets.set(bucket, entry);
      this.#entries.add(entry);
    }
    return !existing;
  }
}

announce({ FastMap });
