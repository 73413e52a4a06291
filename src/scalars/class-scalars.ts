import type { Class } from "../base/classes.js";
import { whenLoaded } from "../base/library-classes.js";
import type { BigDecimal } from "../math/big-decimal.js";
import type { LargeInteger } from "../math/large-integer.js";
import { decimalScalar, largeIntegerScalar } from "./big-numbers.js";
import { base64Binary } from "./binary.js";
import { boolean } from "./boolean.js";
import { dateTime } from "./dates.js";
import { flag } from "./flag.js";
import { impliedNumber } from "./implied-number.js";
import { integer } from "./integers.js";
import { badArgument } from "./mismatch.js";
import { Scalar, type ValueKind } from "./scalar.js";
import { QName, string } from "./strings.js";

const SCALARS = new Map<unknown, Scalar>([
  [String, string],
  [Number, impliedNumber],
  [Boolean, boolean],
  [BigInt, integer],
  ...[dateTime, QName, base64Binary].map((scalar) => [scalar.kind, scalar] as const),
]);

whenLoaded("BigDecimal", (type: typeof BigDecimal) => SCALARS.set(type, decimalScalar(type)));
whenLoaded("LargeInteger", (type: typeof LargeInteger) => SCALARS.set(type, largeIntegerScalar(type)));

/** The scalar that a class stands for when it is given as a `type`. */
export function scalarOfClass(type: Class): Scalar | undefined {
  return SCALARS.get(type);
}

/** Whether `value` has the JavaScript type of a scalar's values. Anything may be a custom scalar's. */
export function isOfKind(value: unknown, kind: ValueKind): boolean {
  if (typeof kind === "function") return value instanceof kind;
  return kind === "custom" || (kind === "array" ? Array.isArray(value) : typeof value === kind);
}

/** A scalar, or a class that stands for one. */
export type ScalarType =
  | Scalar
  | StringConstructor
  | NumberConstructor
  | BooleanConstructor
  | BigIntConstructor
  | DateConstructor
  | Class<BigDecimal | LargeInteger | (typeof QName)["valueType"]>;

/** The type of the values of a {@link ScalarType}. */
export type ScalarValue<S> =
  S extends Scalar<infer T>
    ? T
    : S extends StringConstructor
      ? string
      : S extends NumberConstructor
        ? number
        : S extends BooleanConstructor
          ? boolean
          : S extends BigIntConstructor
            ? bigint
            : S extends { readonly prototype: infer T }
              ? T
              : never;

/** The scalar that an argument of `xs[combinator]` stands for. */
export function scalarArgument<S extends ScalarType>(combinator: string, type: S): Scalar<ScalarValue<S>> {
  const scalar = type instanceof Scalar ? type : SCALARS.get(type);
  if (!scalar) throw badArgument(combinator, "a scalar, such as xs.int or String", type);
  if (scalar === flag) throw badArgument(combinator, "a scalar that has a text, unlike xs.flag", type);
  return scalar as Scalar<ScalarValue<S>>;
}
