// The classes and scalars to be printed. The passes build and refine them.
import type { Scalar } from "../../scalars/scalar.js";
import type {
  ElementDeclaration,
  ComponentName,
  SchemaType,
  SimpleType,
  ValueConstraint,
  Wildcard,
} from "./components.js";
import type { ImportedScalar } from "./options.js";

/** Of two exports that want one name, the lower number gets it. */
export const NamePriority = {
  /** A global element that shares a class with the type that is named after it. */
  elementAndType: 0,
  namedType: 1,
  globalElement: 2,
  /** A local element, or an anonymous complex type. */
  local: 3,
  /** What has no name in the schema. */
  invented: 4,
} as const;

/** Something that the module exports. */
export interface Export {
  /** Words to make its identifier from, the best first. */
  preferredNames: string[];
  priority: (typeof NamePriority)[keyof typeof NamePriority];
  /** The namespace, whose prefix may tell it from a namesake. */
  readonly uri: string;
  /** The target namespace of the schema that defines it. */
  readonly home: string | undefined;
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
  | { readonly form: "withDefault"; readonly base: ScalarModel; readonly text: string }
  /** A scalar of the user's. With `isChecked`, its text must fit the `original` too. */
  | {
      readonly form: "users";
      readonly source: ImportedScalar;
      readonly original: ScalarModel;
      readonly isChecked: boolean;
    }
  | { readonly form: "union"; readonly members: readonly ScalarModel[] };

export type ScalarModel = ScalarForm & {
  readonly kind: "scalar";
  /** What the printed expression will give, so that a fault shows now, with its line. It knows no scalar of the user's. */
  readonly scalar: Scalar;
  /** Without one, it is printed where it is used. */
  readonly export?: Export & { readonly name: ComponentName | undefined };
};

export interface ClassModel extends Export {
  readonly kind: "class";
  readonly base: ClassModel | undefined;
  readonly isAbstract: boolean;
  /** The type's name, for `xsi:type`. */
  alias: ComponentName | undefined;
  root: ComponentName | undefined;
  /** It narrows its base, so that the base's types can read all that it holds. */
  readonly isRestriction: boolean;
  /** The type whose attributes and content it maps. */
  readonly type: SchemaType | undefined;
  /** The element that it stands for, if it is not just a type's class. */
  element: ElementDeclaration | undefined;
  /** It has all of its base's members as they are. Until `inheritFields` has run, `members` then leaves these out. */
  onlyAdds: boolean;
  /** All that it maps, inherited or not. The elements among them are in the order of writing. */
  members: FieldModel[];
  /** What its body declares. */
  fields: FieldModel[];
}

/** An `XMLNode`. */
export const UNTYPED = { kind: "node" } as const;

export type ValueModel = ScalarModel | ClassModel | typeof UNTYPED;

/** One attribute or element, or the text, that a field takes. */
export interface FieldAlternative {
  /** Undefined for text and for a wildcard. */
  readonly name: ComponentName | undefined;
  readonly value: ValueModel;
  readonly isNillable?: boolean;
  /** For an array of SOAP encoding: how many arrays deep its `value` is. */
  readonly arrayDepth?: number;
}

export type ClassList = "roots" | "namedTypes";

export interface FieldModel {
  /** A `dropped` field is one of the base's that this class does not map. */
  readonly role: "attribute" | "anyAttribute" | "text" | "elements" | "dropped";
  /** The words to make its identifier from. */
  readonly preferredName: string;
  readonly alternatives: readonly FieldAlternative[];
  readonly isRequired: boolean;
  readonly isList?: boolean;
  readonly isMixed?: boolean;
  /** It is a list in the form of a Map, whose keys are the names of its elements. */
  readonly isMap?: boolean;
  /** The element around a list. `isRequired` is then said of that. */
  readonly wrapper?: ComponentName;
  /** A wildcard that also takes the names of earlier fields, once their place has been passed. */
  readonly isInOrder?: boolean;
  /** The wildcards that it stands for. */
  readonly wildcards?: readonly Wildcard[];
  readonly constraint?: ValueConstraint;
  /** It is an attribute that has the value of its constraint where it is absent. */
  readonly hasDefault?: boolean;
  /** A subclass maps it again, and may leave it unset. */
  losesDefault?: boolean;
  /** The module's list of the classes that it reads in place of nodes. */
  knows?: ClassList;
  /** In a union, what it `knows`. */
  moreAlternatives?: readonly FieldAlternative[];
  /** What it or a subclass's field `knows`. */
  mayHold?: Set<ClassList>;
  readonly documentation: readonly string[];
  identifier?: string;
  /** The base's field that this one maps again or drops. */
  readonly overrides?: FieldModel;
  /** What subclasses put in it beside its own alternatives, for which its TypeScript type needs room. */
  widenedBy?: Set<FieldAlternative>;
}

export interface ModuleModel {
  /** Each after those that it uses. */
  scalars: ScalarModel[];
  /** Each after its base. */
  classes: ClassModel[];
  roots: ClassModel[];
  /** The scalar of any simple type. Asking exports nothing that was not exported. */
  readonly scalarOf: (type: SimpleType) => ScalarModel;
}

/** A class and its bases, the class first. */
export function lineageOf(type: ClassModel): ClassModel[] {
  const lineage = [type];
  for (let base = type.base; base; base = base.base) lineage.push(base);
  return lineage;
}

/** Whether it is a named type's own class, and not one that repeats that type for an element. */
export function isNamedType({ type, base, element }: ClassModel): boolean {
  return (
    type?.kind === "complex" && type.name !== undefined && (!element || (element.type === type && base?.type !== type))
  );
}

/** Whether the value's class chooses the element's name. */
export function isUnion({ alternatives, isMixed }: FieldModel): boolean {
  return alternatives.length > 1 || isMixed === true;
}

/** The scalars that the expression of one names. */
export function scalarsIn(model: ScalarModel): readonly ScalarModel[] {
  if (model.form === "users") return model.isChecked ? [model.original] : [];
  return model.form === "union" ? model.members : "base" in model ? [model.base] : [];
}
