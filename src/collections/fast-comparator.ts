import { announce } from "../base/library-classes.js";

/** LargeInteger has a method of this name, which gives a text that only equal keys share. */
const BUCKET = Symbol.for("xml-bindery.bucket");

interface ValueObject {
  equals(other: unknown): boolean;
  hashCode(): number;
  [BUCKET]?(): string;
}

/** Decides which keys or values are equal, and their order. Extend it for a rule of your own. */
export abstract class FastComparator<T = unknown> {
  /** By `equals` for objects that have both `equals` and `hashCode`; otherwise as a `Map` compares its keys. */
  static readonly DEFAULT: FastComparator = builtIn(this, "Default", (value) => value, true);
  /** The same as `DEFAULT`; Java documents may name it. */
  static readonly DIRECT: FastComparator = builtIn(this, "Direct", (value) => value, true);
  /** The same as `DEFAULT`; Java documents may name it. */
  static readonly REHASH: FastComparator = builtIn(this, "Rehash", (value) => value, true);
  /** As a `Map` compares its keys: an object equals only itself. */
  static readonly IDENTITY: FastComparator = builtIn(this, "Identity", (value) => value);
  /** By `String(value)`, ordered by UTF-16 code units. */
  static readonly LEXICAL: FastComparator = builtIn(this, "Lexical", String);

  readonly name: string = "Custom";

  abstract areEqual(a: T, b: T): boolean;

  /** Values that are equal must have the same hash code. */
  abstract hashCodeOf(value: T): number;

  /** The order for `sort`: by `compareTo` where a value has it, otherwise by `<`, with `NaN` last. */
  compare(a: T, b: T): number {
    const comparable = a as { compareTo?(other: T): number } | null | undefined;
    if (comparable?.compareTo) return comparable.compareTo(b);
    return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
  }

  toString(): string {
    return this.name;
  }

  /**
   * The key of a native Map that equal values share.
   * @internal
   */
  bucketOf(value: T): unknown {
    return this.hashCodeOf(value);
  }
}

/** A comparator that looks at `view(value)`, and asks objects for their own equality if `usesEquals`. */
function builtIn(
  Base: typeof FastComparator,
  name: string,
  view: (value: unknown) => unknown,
  usesEquals = false,
): FastComparator {
  const hasEquals = (value: unknown): value is ValueObject =>
    usesEquals &&
    typeof (value as ValueObject | undefined)?.equals === "function" &&
    typeof (value as ValueObject).hashCode === "function";
  const identities = new WeakMap<object, number>();
  let lastIdentity = 0;

  return new (class extends Base<unknown> {
    override readonly name = name;

    areEqual(a: unknown, b: unknown): boolean {
      a = view(a);
      b = view(b);
      return a === b || Object.is(a, b) || (hasEquals(a) && hasEquals(b) && a.equals(b));
    }

    hashCodeOf(value: unknown): number {
      value = view(value);
      if (hasEquals(value)) return value.hashCode();
      if (Object(value) === value) {
        if (!identities.has(value as object)) identities.set(value as object, ++lastIdentity);
        return identities.get(value as object)!;
      }
      let hash = 0;
      for (const character of String(value)) hash = (hash * 31 + character.codePointAt(0)!) | 0;
      return hash;
    }

    override compare(a: unknown, b: unknown): number {
      return super.compare(view(a), view(b));
    }

    override bucketOf(value: unknown): unknown {
      value = view(value);
      if (hasEquals(value)) return value[BUCKET]?.() ?? value.hashCode();
      // V8 hashes only the low 64 bits of a bigint, so large powers of two would all collide.
      return typeof value === "bigint" ? value.toString(32) : value;
    }
  })();
}

announce({ FastComparator });
