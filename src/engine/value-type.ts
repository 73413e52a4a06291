import type { Class } from "../base/classes.js";
import { Scalar } from "../scalars/scalar.js";
import { ScalarFormat } from "./scalar-format.js";
import { argumentError, isClass } from "./user-code.js";
import type { XMLFormat } from "./xml-format.js";

/** What may be declared as the type of a value: a class, or one of `xs`. */
export type ValueType = Class | Scalar;

/** Splits the arguments after the value in the forms `(name)`, `(name, uri)`, `(name, type)`, `(name, uri, type)`. */
export function splitUriAndType(second?: string | ValueType, third?: ValueType): [string | undefined, ValueType?] {
  return typeof second === "string" ? [second, third] : [undefined, second ?? third];
}

/** What a hand-written format declares by a type: a class, a scalar's format, or with `Object` nothing. */
export function declaredBy(type: ValueType | undefined): { declared?: Class; format?: XMLFormat } {
  if (type instanceof Scalar) return { declared: Object, format: new ScalarFormat(type) };
  if (!type || type === Object) return {};
  if (isClass(type)) return { declared: type };
  throw argumentError("A type", type, "a class, or an xs scalar");
}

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
