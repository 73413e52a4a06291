import { QName } from "../../../base/qname.js";
import type { generatedTypes } from "../../../decorators/generated-types.js";
import { BigDecimal } from "../../../math/big-decimal.js";
import {
  Asserted,
  Call,
  GLOBAL,
  Imported,
  LIBRARY,
  MATH,
  Reference,
  type ConstantDeclaration,
  type Expression,
  type TypeCode,
} from "../declarations.js";
import type { ScalarModel } from "../model.js";
import { constraintValueOf } from "../passes/choose-scalars.js";
import { quote } from "../print/source-text.js";

/** The compiler needs quadratic time for an array of literal types, and linear time for one of strings. */
const MOST_INFERRED_VALUES = 100;

/** The constant of a simple type and, for an enumeration, its union type. */
export function declareScalar(model: ScalarModel, file?: string): ConstantDeclaration {
  const { identifier, documentation } = model.export!;
  const literals = model.form === "enum" ? model.values : undefined;
  return { kind: "constant", identifier, documentation, file, value: definitionOf(model), literals };
}

/** What stands after `type:`. */
export function scalarExpression(model: ScalarModel): Expression {
  return model.export ? new Reference(model.export.identifier) : definitionOf(model);
}

function definitionOf(model: ScalarModel): Expression {
  const combinator = new Imported(LIBRARY, "xs", model.form);
  switch (model.form) {
    case "alias":
      return scalarExpression(model.base);
    case "withDefault":
      return generatedTypesCall("withDefault", scalarExpression(model.base), model.text);
    case "users": {
      const scalar = new Imported(model.source.from, model.source.scalar);
      return model.isChecked ? generatedTypesCall("checked", scalar, scalarExpression(model.original)) : scalar;
    }
    case "builtin":
      return new Imported(LIBRARY, "xs", model.builtin);
    case "enum": {
      const values = model.values.map(({ value }) => value);
      if (values.length <= MOST_INFERRED_VALUES) return new Call(combinator, values);
      return new Call(combinator, new Asserted(values, [" as string[] as ", ...arrayType(scalarTypes(model))]));
    }
    case "union":
      return new Call(combinator, model.members.map(scalarExpression));
    case "restrict":
      return new Call(combinator, scalarExpression(model.base), model.facets);
    default:
      return new Call(combinator, scalarExpression(model.base));
  }
}

export function generatedTypesCall(name: keyof typeof generatedTypes, ...inputs: Expression[]): Expression {
  return new Call(new Imported(LIBRARY, "generatedTypes", name), ...inputs);
}

/** What gives the value that a schema spells as `text`; undefined if it is none of this type. */
export function parsedExpression(model: ScalarModel, text: string): Expression {
  const value = constraintValueOf(model, text);
  if (value === undefined || !holdsUsersScalar(model)) return valueExpression(value);
  return generatedTypesCall("parse", scalarExpression(model), text);
}

function holdsUsersScalar(model: ScalarModel): boolean {
  return model.form === "users" || ("base" in model && holdsUsersScalar(model.base));
}

function valueExpression(value: unknown): Expression {
  if (Array.isArray(value)) return value.map(valueExpression);
  if (value instanceof BigDecimal) return new Call(new Imported(MATH, "BigDecimal", "valueOf"), value.toPlainString());
  if (value instanceof QName) return new Call(new Imported(LIBRARY, "QName", "valueOf"), value.toString());
  if (value instanceof Uint8Array) return new Call(new Imported(GLOBAL, "Uint8Array", "from"), [...value]);
  return value as string | number | bigint | boolean;
}

/** The members of the TypeScript union that its values have. */
export function scalarTypes(model: ScalarModel): TypeCode[] {
  switch (model.form) {
    case "enum":
      return model.export
        ? [[new Reference(model.export.identifier)]]
        : model.values.map(({ value }) => [quote(value)]);
    case "alias":
    case "restrict":
    case "withDefault":
      return scalarTypes(model.base);
    case "users":
      return [["(typeof ", new Imported(model.source.from, model.source.scalar), ')["valueType"]']];
    case "list":
      return [arrayType(scalarTypes(model.base))];
    case "orEmpty": {
      const types = scalarTypes(model.base);
      return types.some((type) => type.length === 1 && type[0] === "string") ? types : [...types, ['""']];
    }
    default: {
      const { kind } = model.scalar;
      if (typeof kind === "string") return [kind === "array" ? arrayType([["string"]]) : [kind]];
      if (kind === Uint8Array) return [["Uint8Array"]];
      return [[kind === QName ? new Imported(LIBRARY, "QName") : new Imported(MATH, "BigDecimal")]];
    }
  }
}

function distinct(members: readonly TypeCode[]): TypeCode[] {
  return [...new Map(members.map((member) => [JSON.stringify(member), member])).values()];
}

export function unionType(members: readonly TypeCode[]): TypeCode {
  return distinct(members).flatMap((member, index) => (index === 0 ? member : [" | ", ...member]));
}

export function arrayType(members: readonly TypeCode[]): TypeCode {
  return distinct(members).length === 1 ? [...members[0], "[]"] : ["(", ...unionType(members), ")[]"];
}
