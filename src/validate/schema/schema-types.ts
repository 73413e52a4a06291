import type { Class } from "../../base/classes.js";
import { QName, XSD_NAMESPACE, expandedName } from "../../base/qname.js";
import { remembering } from "../../engine/names.js";
import type { Scalar } from "../../scalars/scalar.js";
import * as xs from "../../scalars/xs.js";

/** A simple type has a `scalar`, a complex one a `class`, and `xs:anyType` neither. */
export interface TypeDefinition {
  /** As `{uri}local`. Undefined for an anonymous one. */
  readonly name: string | undefined;
  readonly scalar: Scalar | undefined;
  readonly class: Class | undefined;
  readonly isAbstract: boolean;
  readonly block: readonly string[];
  /** How it is derived from its base. */
  readonly method: "extension" | "restriction";
  /** Of a union. */
  readonly members: readonly TypeDefinition[];
  readonly base: TypeDefinition | undefined;
}

export function simpleType(
  name: string | undefined,
  scalar: Scalar | undefined,
  base?: TypeDefinition,
): TypeDefinition {
  return { name, scalar, class: undefined, isAbstract: false, block: [], method: "restriction", members: [], base };
}

/** Each type is followed by those that are derived from it. */
const HIERARCHY = `anySimpleType string boolean decimal float double duration dateTime time date gYearMonth gYear gMonthDay
  gDay gMonth hexBinary base64Binary anyURI QName NOTATION NMTOKENS IDREFS ENTITIES, string normalizedString,
  normalizedString token, token language Name NMTOKEN, Name NCName, NCName ID IDREF ENTITY, decimal integer,
  integer nonPositiveInteger long nonNegativeInteger, nonPositiveInteger negativeInteger, long int, int short, short byte,
  nonNegativeInteger unsignedLong positiveInteger, unsignedLong unsignedInt, unsignedInt unsignedShort,
  unsignedShort unsignedByte`;

export const ANY_TYPE = simpleType(builtInName("anyType"), undefined);
export const ANY_SIMPLE_TYPE = simpleType(builtInName("anySimpleType"), xs.anySimpleType, ANY_TYPE);
export const BUILT_IN_TYPES: ReadonlyMap<string, TypeDefinition> = builtInTypes();

function builtInName(local: string): string {
  return expandedName(XSD_NAMESPACE, local);
}

function builtInTypes(): Map<string, TypeDefinition> {
  const types = new Map([ANY_TYPE, ANY_SIMPLE_TYPE].map((type) => [type.name!, type]));
  for (const [base, ...derived] of HIERARCHY.split(",").map((family) => family.trim().split(/\s+/))) {
    for (const local of derived) {
      const scalar = local === "dateTime" ? xs.dateTimeText : xs[local as "string"];
      types.set(builtInName(local), simpleType(builtInName(local), scalar, types.get(builtInName(base))));
    }
  }
  return types;
}

/** The local name of the primitive type that a built-in one is derived from. Values of different ones are never equal. */
export const primitiveOf = remembering((local: string): string => {
  let type = BUILT_IN_TYPES.get(builtInName(local));
  while (type?.base?.base && type.base !== ANY_SIMPLE_TYPE) type = type.base;
  return !type || type === ANY_SIMPLE_TYPE ? "string" : QName.valueOf(type.name!).localName;
});

/** The methods by which a type is derived from another, step by step. Undefined if it is not. */
export function derivation(type: TypeDefinition, from: TypeDefinition): string[] | undefined {
  const methods: string[] = [];
  for (let step: TypeDefinition | undefined = type; step; step = step.base) {
    if (step === from || (from.name !== undefined && step.name === from.name)) return methods;
    methods.push(step.method);
  }
  for (const member of from.members) {
    const found = derivation(type, member);
    if (found) return [...found, "restriction"];
  }
  return undefined;
}
