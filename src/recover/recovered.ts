import type { QName } from "../base/qname.js";
import type { FastBitSet } from "../collections/fast-bit-set.js";
import type { FastList } from "../collections/fast-list.js";
import type { FastMap } from "../collections/fast-map.js";
import type { FastSet } from "../collections/fast-set.js";
import type { FastTable } from "../collections/fast-table.js";
import type { XMLNode } from "../formats/xml-node.js";
import type { BigDecimal } from "../math/big-decimal.js";
import type { LargeInteger } from "../math/large-integer.js";

/** The values that are there whole, or not at all. */
type Whole =
  | boolean
  | bigint
  | symbol
  | null
  | undefined
  | Function
  | Date
  | RegExp
  | QName
  | XMLNode
  | BigDecimal
  | LargeInteger
  | FastBitSet
  | ArrayBufferView;

/**
 * What an imperfect document makes of a `T`: every field is optional, at any depth, and an enumeration may have any
 * value of its base type. Methods stay as they are.
 */
export type Recovered<T> = unknown extends T
  ? T
  : T extends Whole
    ? T
    : T extends string
      ? T | (string extends T ? never : string & {})
      : T extends number
        ? T | (number extends T ? never : number & {})
        : T extends readonly unknown[]
          ? { [Index in keyof T]: Recovered<T[Index]> }
          : RecoveredObject<T>;

type RecoveredObject<T> =
  T extends FastMap<infer Key, infer Value>
    ? FastMap<Recovered<Key>, Recovered<Value>>
    : T extends FastSet<infer Item>
      ? FastSet<Recovered<Item>>
      : T extends FastTable<infer Item>
        ? FastTable<Recovered<Item>>
        : T extends FastList<infer Item>
          ? FastList<Recovered<Item>>
          : T extends ReadonlyMap<infer Key, infer Value>
            ? Map<Recovered<Key>, Recovered<Value>>
            : T extends ReadonlySet<infer Item>
              ? Set<Recovered<Item>>
              : [MethodKey<T>] extends [never]
                ? Fields<T>
                : Fields<Omit<T, MethodKey<T>>> & Pick<T, MethodKey<T>>;

type Fields<T> = { [Key in keyof T]?: Recovered<T[Key]> };

type MethodKey<T> = {
  [Key in keyof T]-?: 0 extends 1 & T[Key] ? never : T[Key] extends Function ? Key : never;
}[keyof T];
