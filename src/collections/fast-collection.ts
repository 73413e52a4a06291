import { FastComparator } from "./fast-comparator.js";

// The structures are #private, as their layout depends on their history. Deep comparisons see this property instead.
const CONTENT: PropertyDescriptor = {
  enumerable: true,
  get(this: Iterable<unknown>) {
    return [...this];
  },
};

/** What all the Fast collections share. `T` is what iteration yields. */
export abstract class FastCollection<T> implements Iterable<T> {
  declare private readonly content: T[];
  #printing = false;

  constructor() {
    Object.defineProperty(this, "content", CONTENT);
  }

  abstract get size(): number;

  abstract [Symbol.iterator](): IterableIterator<T>;

  abstract clear(): void;

  /** Empties the collection, and restores the settings that a new one has. */
  reset(): void {
    this.clear();
  }

  isEmpty(): boolean {
    return !this.size;
  }

  toArray(): T[] {
    return this.content;
  }

  toJSON(): T[] {
    return this.content;
  }

  /** Such as `[1, 2]`. */
  toString(): string {
    return this.print(() => `[${this.content.map(String).join(", ")}]`);
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](
    depth: number | null,
    options: object,
    inspect: (value: unknown, options: object) => string,
  ): string {
    const { name } = this.constructor;
    if (depth !== null && depth < 0) return `[${name}]`;
    return this.print(
      () => `${name}(${this.size}) ${inspect(this.printed(), { ...options, depth }).replace(/^Map\S* /, "")}`,
    );
  }

  /**
   * The native collection that `console.log` shows in place of this one.
   * @internal
   */
  printed(): unknown {
    return this.content;
  }

  /**
   * Makes the text, unless this collection is being printed already and so holds itself.
   * @internal
   */
  print(text: () => string): string {
    if (this.#printing) return "[Circular]";
    this.#printing = true;
    try {
      return text();
    } finally {
      this.#printing = false;
    }
  }
}

/** For `equals`: nested collections compare by content, although as keys they go by identity. */
export function sameValue<T>(comparator: FastComparator<T>, a: T, b: T): boolean {
  const nested = a as { equals(other: unknown): boolean };
  return (
    comparator.areEqual(a, b) ||
    (comparator !== FastComparator.IDENTITY && a instanceof FastCollection && nested.equals(b))
  );
}

/** An index is an integer from 0 to `last`. */
export function checkIndex(index: number, last: number): void {
  if (index >>> 0 !== index || index > last) {
    throw new RangeError(
      last < 0 ? "The collection is empty" : `The index ${index} is not an integer from 0 to ${last}`,
    );
  }
}
