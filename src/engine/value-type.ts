import type { Class } from "../base/classes.js";
import type { Scalar } from "../scalars/scalar.js";

/** What may be declared as the type of a value: a class, or one of `xs`. */
export type ValueType = Class | Scalar;

/** The values that a class or a scalar reads: `string` for `String`, instances for other classes. */
export type ValueOf<Type> =
  Type extends Scalar<infer T>
    ? T
    : Type extends StringConstructor
      ? string
      : Type extends NumberConstructor
        ? number
        : Type extends BooleanConstructor
          ? boolean
          : Type extends BigIntConstructor
            ? bigint
            : Type extends ObjectConstructor
              ? unknown
              : Type extends { BYTES_PER_ELEMENT: number; new (length: number): infer Items }
                ? Items
                : Type extends Class<infer T>
                  ? T
                  : never;
