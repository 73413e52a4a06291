// The classes and scalars to be printed. The passes build and refine them.
import type { Scalar } from "../../scalars/scalar.js";
import type { Name, ValueConstraint } from "./components.js";

/** Something that the module exports. */
interface Export {
  /** Words to make its identifier from, the best first. */
  wishes: string[];
  /** Of a lower rank, it gets its wish first. */
  rank: number;
  /** The namespace, whose prefix may tell it from a namesake. */
  readonly uri: string;
  identifier: string;
  documentation: readonly string[];
}

export interface EnumValue {
  readonly value: string;
  readonly documentation: readonly string[];
}

export type FacetValues = Record<string, string | number | string[]>;

export type ScalarForm =
  | { readonly form: "builtin"; readonly builtin: string }
  | { readonly form: "enum"; readonly values: readonly EnumValue[] }
  | { readonly form: "restrict"; readonly base: ScalarModel; readonly facets: FacetValues }
  | { readonly form: "list" | "orEmpty" | "alias"; readonly base: ScalarModel }
  | { readonly form: "union"; readonly members: readonly ScalarModel[] };

export type ScalarModel = ScalarForm & {
  readonly kind: "scalar";
  /** What the printed expression will give, so that a fault shows now, with its line. */
  readonly scalar: Scalar;
  /** Without one, it is printed where it is used. */
  readonly export?: Export;
};

export interface ClassModel extends Export {
  readonly kind: "class";
  readonly base: ClassModel | undefined;
  readonly isAbstract: boolean;
  /** The type's name, for `xsi:type`. */
  alias: Name | undefined;
  root: Name | undefined;
  /** It narrows its base, so that the base's types can read all that it holds. */
  readonly isRestriction: boolean;
  /** All that it maps, inherited or not, in the order of writing. */
  members: FieldModel[];
  /** What its body declares. */
  fields: FieldModel[];
}

/** An `XMLNode`. */
export const UNTYPED = { kind: "node" } as const;

export type ValueModel = ScalarModel | ClassModel | typeof UNTYPED;

/** One attribute or element, or the text, that a field takes. */
export interface Alternative {
  /** Undefined for text and for a wildcard. */
  readonly name: Name | undefined;
  readonly value: ValueModel;
  readonly isNillable?: boolean;
}

export interface FieldModel {
  /** A `dropped` field is one of the base's that this class does not map. */
  readonly role: "attribute" | "anyAttribute" | "text" | "elements" | "dropped";
  readonly wish: string;
  readonly alternatives: readonly Alternative[];
  readonly isRequired: boolean;
  readonly isList?: boolean;
  readonly isMixed?: boolean;
  /** A wildcard that also takes the names of earlier fields, once their place has been passed. */
  readonly isInOrder?: boolean;
  readonly constraint?: ValueConstraint;
  readonly documentation: readonly string[];
  identifier?: string;
  /** The base's field that this one maps again or drops. */
  readonly overrides?: FieldModel;
  /** What subclasses put in it beside its own alternatives, for which its TypeScript type needs room. */
  widenedBy?: Alternative[];
}

export interface ModuleModel {
  /** Each after those that it uses. */
  readonly scalars: ScalarModel[];
  /** Each after its base. */
  classes: ClassModel[];
  readonly roots: ClassModel[];
}

/** A class and its bases, the class first. */
export function lineageOf(type: ClassModel): ClassModel[] {
  return type.base ? [type, ...lineageOf(type.base)] : [type];
}

/** Whether the value's class chooses the element's name. */
export function isUnion({ alternatives, isMixed }: FieldModel): boolean {
  return alternatives.length > 1 || isMixed === true;
}
