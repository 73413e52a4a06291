// Recognizes, with no class, the texts of `xs.packed` and `xs.bitSet`.
import type { TypedArray } from "../../base/classes.js";
import { DEFAULT_LIMITS } from "../../base/limits.js";
import { XMLError } from "../../base/xml-error.js";
import type { FastBitSet } from "../../collections/fast-bit-set.js";
import { TYPED_ARRAY_ITEMS } from "../../formats/typed-arrays.js";
import { packed } from "../../scalars/binary.js";
import { bitSet } from "../../scalars/bit-set.js";
import type { Scalar } from "../../scalars/scalar.js";

const SCALARS = new Map<string, Scalar>([
  ["FastBitSet", bitSet],
  ...[...TYPED_ARRAY_ITEMS.keys()].map((type): [string, Scalar] => [type.name, packed(type as typeof Int8Array)]),
]);
const CONTEXT = { limits: DEFAULT_LIMITS, resolvePrefix: () => undefined };

/** The name of the class that a text claims to hold. */
export function packedClassOf(text: string): string | undefined {
  const name = /^\s*(bits|gaps):/.test(text) ? "FastBitSet" : /:(\w+Array)\s*$/.exec(text.slice(-80))?.[1];
  return name !== undefined && SCALARS.has(name) ? name : undefined;
}

/** Undefined if the text only looks like one of that class. */
export function unpackText(text: string, className: string): TypedArray | FastBitSet | undefined {
  try {
    return SCALARS.get(className)!.parse(text, CONTEXT) as TypedArray | FastBitSet;
  } catch (error) {
    if (error instanceof XMLError) return undefined;
    throw error;
  }
}
