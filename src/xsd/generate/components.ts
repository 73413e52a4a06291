// What a set of schemas says, with references resolved and groups expanded.
import { expandedName } from "../../base/qname.js";
import type { Occurs, Particle, Wildcard } from "../../structure/particle.js";
import type { SchemaNode, SchemaPosition } from "./parse/schema-node.js";

export interface ComponentName {
  /** `""` for no namespace. */
  readonly uri: string;
  readonly local: string;
}

export function keyOfName({ uri, local }: ComponentName): string {
  return expandedName(uri, local);
}

interface TypeBasics {
  /** The name by which `xsi:type` may choose it. */
  readonly name: ComponentName | undefined;
  /** Its own name, or else that of the element or attribute that it is defined in, then those further out. */
  readonly context: readonly string[];
  readonly documentation: readonly string[];
  readonly source: SchemaPosition;
}

export interface Facet {
  readonly kind: string;
  /** A QName is `{uri}local`. */
  readonly value: string;
  readonly documentation: readonly string[];
  readonly source: SchemaPosition;
}

export type SimpleDerivation =
  | { readonly form: "builtin"; readonly builtin: string }
  | { readonly form: "restriction"; readonly base: SimpleType; readonly facets: readonly Facet[] }
  | { readonly form: "list"; readonly item: SimpleType }
  | { readonly form: "union"; readonly members: readonly SimpleType[] };

export type SimpleType = TypeBasics & SimpleDerivation & { readonly kind: "simple" };

/** Content and attributes are complete: they include what the base gives. */
export interface ComplexType extends TypeBasics {
  readonly kind: "complex";
  readonly isAbstract: boolean;
  /** `"extension"` and `"restriction"`: the derivations that may not stand in for it. */
  readonly blocks: readonly string[];
  /** Never `xs:anyType`. */
  base: ComplexType | undefined;
  isRestriction: boolean;
  isMixed: boolean;
  particle: SchemaParticle | undefined;
  /** What an extension adds after its base's content; for any other type, `particle`. */
  ownParticle: SchemaParticle | undefined;
  /** For simple content. */
  text: SimpleType | undefined;
  attributes: AttributeUse[];
  anyAttribute: Wildcard | undefined;
}

export type SchemaType = SimpleType | ComplexType;

export interface ValueConstraint {
  readonly isFixed: boolean;
  readonly value: string;
}

interface Declaration {
  readonly name: ComponentName;
  readonly constraint: ValueConstraint | undefined;
  readonly documentation: readonly string[];
  readonly source: SchemaPosition;
}

export interface AttributeUse extends Declaration {
  readonly type: SimpleType;
  readonly isRequired: boolean;
}

export interface ElementDeclaration extends Declaration {
  readonly type: SchemaType;
  readonly isNillable: boolean;
  readonly isAbstract: boolean;
  /** As for a type, and `"substitution"`. */
  readonly blocks: readonly string[];
  readonly identityConstraints: readonly IdentityConstraint[];
  /** The elements that name this one as their `substitutionGroup`. */
  readonly substitutes: ElementDeclaration[];
}

export type { Wildcard };

export type SchemaLeaf = Occurs & { readonly documentation: readonly string[] } & (
    | { readonly kind: "element"; readonly element: ElementDeclaration }
    | { readonly kind: "any"; readonly wildcard: Wildcard }
  );

export type SchemaParticle = Particle<SchemaLeaf>;

/** The path of an `xs:selector` or an `xs:field`, whose prefixes are those of its source. */
export interface IdentityPath {
  readonly xpath: string;
  readonly source: SchemaNode;
}

export interface IdentityConstraint {
  readonly kind: "key" | "keyref" | "unique";
  /** As `{uri}local`, like `refers`. */
  readonly name: string;
  readonly refers: string | undefined;
  readonly selector: IdentityPath;
  readonly fields: readonly IdentityPath[];
}

export interface Schema {
  /** The named ones. */
  readonly simpleTypes: readonly SimpleType[];
  /** Named and anonymous, each after its base. */
  readonly complexTypes: readonly ComplexType[];
  readonly globalElements: readonly ElementDeclaration[];
  readonly allElements: readonly ElementDeclaration[];
  readonly globalAttributes: readonly AttributeUse[];
  /** The prefix that the schemas use for a namespace. */
  readonly prefixes: ReadonlyMap<string, string>;
}

/** `xs:anyType`: any attributes, text and elements. */
export const BUILTIN_ANY_TYPE: ComplexType = {
  kind: "complex",
  name: undefined,
  context: ["any"],
  documentation: [],
  source: { file: "" },
  isAbstract: false,
  blocks: [],
  base: undefined,
  isRestriction: false,
  isMixed: true,
  particle: { kind: "any", wildcard: { process: "lax" }, min: 0, max: Infinity, documentation: [] },
  ownParticle: undefined,
  text: undefined,
  attributes: [],
  anyAttribute: { process: "lax" },
};

/** The built-in type that a simple type restricts; undefined for a list or a union. */
export function builtinOf(type: SimpleType): string | undefined {
  return type.form === "restriction" ? builtinOf(type.base) : type.form === "builtin" ? type.builtin : undefined;
}

/** The built-in type that treats white space as this one does. */
export function stringKindOf(type: SimpleType): string {
  if (type.form === "union")
    return type.members.every((member) => stringKindOf(member) === "string") ? "string" : "token";
  if (type.form !== "restriction") return builtinOf(type) ?? "token";
  const inherited = stringKindOf(type.base);
  const space =
    /^(string|normalizedString)$/.test(inherited) && type.facets.find(({ kind }) => kind === "whiteSpace")?.value;
  return space === "collapse" ? "token" : space === "replace" ? "normalizedString" : inherited;
}

/** The target namespace of the schema in which something stands. */
export function homeOf({ source }: { readonly source: SchemaPosition }): string | undefined {
  return (source as Partial<SchemaNode>).document?.targetNamespace;
}

/** A type and its bases, the type first. */
export function basesOf(type: ComplexType): ComplexType[] {
  const bases = [type];
  for (let base = type.base; base; base = base.base) bases.push(base);
  return bases;
}
