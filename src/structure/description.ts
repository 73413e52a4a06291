// What the scanners tell StructureBuilder about a class: its declarations as they were made, not yet checked.
import type { Class } from "../base/classes.js";
import type { QName } from "../base/qname.js";
import type { XMLFormat } from "../engine/xml-format.js";
import type { Scalar } from "../scalars/scalar.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import type { ElementBuilder } from "./element-builder.js";
import type { NameScope } from "./model-names.js";
import type { DefaultName, NamingConvention } from "./naming.js";
import type { RuleMaker } from "./rule.js";
import type { SectionBuilder } from "./section-builder.js";
import type { Member, Section, Structure, UnionChooser, UntypedAttributes, VersionField } from "./structure.js";

export type GivenName = string | QName;

export interface NamespaceDescription {
  readonly uri: string;
  readonly prefix?: string;
  readonly qualified?: boolean;
}

export interface TypeDescription {
  /** One of `scalar`, `type` and `nested` is given. */
  readonly scalar?: Scalar;
  readonly type?: Class;
  /** Of a string with the option `markup`. */
  readonly isMarkup?: boolean;
  /** Of `listOf` or `mapOf`. */
  readonly nested?: ElementsMapping;
  /** The class that stood for `scalar`, such as `Date`. A binding may have a format for it. */
  readonly scalarClass?: Class;
  /** The default name of an entry. It throws where that would be the name of a minified class, unless that is allowed. */
  readonly entry: (mayBeMinified?: boolean) => GivenName | DefaultName;
  readonly namespace?: NamespaceDescription;
}

/** Reaches a member of an object, even a `#private` one. */
export interface Access {
  readonly key: string | symbol;
  readonly private?: { get(object: unknown): unknown; set?(object: unknown, value: unknown): void };
}

export interface TextMapping {
  readonly name?: GivenName;
  readonly aliases?: readonly GivenName[];
  readonly type: TypeDescription;
  readonly required?: boolean;
  readonly data?: boolean;
  readonly empty?: string;
  readonly writeOnly?: boolean;
}

export interface ElementMapping {
  readonly name?: GivenName;
  readonly aliases?: readonly GivenName[];
  /** Of the element, of a list's items, or of a map's values. */
  readonly type: TypeDescription;
  readonly required?: boolean;
  readonly data?: boolean;
  readonly nillable?: boolean;
  readonly writeType?: boolean;
  readonly writeOnly?: boolean;
  readonly entry?: GivenName;
  readonly inline?: boolean;
  readonly collection?: Class;
  readonly keyType?: TypeDescription;
  readonly key?: GivenName;
  readonly value?: GivenName;
  readonly attribute?: boolean;
  readonly keyFromName?: boolean;
  readonly inOrder?: boolean;
  readonly minOccurs?: number;
  readonly maxOccurs?: number;
}

export type Shape = "single" | "list" | "array" | "map";

export type Mapping =
  | ({ readonly role: "attribute" | "text" } & TextMapping)
  | {
      readonly role: "version";
      readonly name?: GivenName;
      readonly revision?: number;
      readonly required?: boolean;
      /** The elements, and with `@` the attributes, that earlier revisions had. */
      readonly removed: readonly string[];
      readonly meet: VersionField["meet"];
    }
  | ({ readonly role: "anyAttribute" } & UntypedAttributes)
  | {
      readonly role: "elements";
      readonly shape: Shape;
      /** Several for a union. */
      readonly members: readonly ElementMapping[];
      /** For a union. */
      readonly chooser?: UnionChooser;
      /** What lays it out, unless that is ElementBuilder itself. */
      readonly Builder?: typeof ElementBuilder;
      readonly isMixed: boolean;
      /** For `@AnyElement({ types })`: the first member is the wildcard, and the others are the classes that it knows. */
      readonly isTypedWildcard?: boolean;
    };

export type ElementsMapping = Extract<Mapping, { role: "elements" }>;

export interface FieldDescription extends Access {
  /** `Class.field`, for messages. */
  readonly label: string;
  /** Whether its names come from a schema, so that no naming changes them. */
  readonly isGenerated: boolean;
  readonly isReadOnly: boolean;
  readonly mapping: Mapping;
  readonly path?: string;
  /** With a `path`: gives the section of its last step. */
  readonly enterPath?: (
    field: FieldDescription,
    root: SectionBuilder,
    resolve: (name: GivenName) => MarkupName,
  ) => SectionBuilder;
  readonly format?: XMLFormat;
  /** The field's own `@Namespace`. */
  readonly namespace?: NamespaceDescription;
  readonly namespaceList: readonly NamespaceDescription[];
  /** The `@Namespace` of the class that declares the field, own or inherited. */
  readonly classNamespace?: NamespaceDescription;
}

export const CALLBACKS = ["Replace", "Persist", "Complete", "Validate", "Commit", "Resolve"] as const;
export type Callback = (typeof CALLBACKS)[number];

export type Construction = Pick<Structure, "construct" | "make">;

export interface ClassDescription {
  readonly type: Class;
  readonly strict: boolean;
  /** As a root, it turns the option `preserve` on. */
  readonly preservesDocument: boolean;
  /** Whether `generated` maps the class or one of its bases. */
  readonly isGenerated: boolean;
  readonly startsWithEmptyLists: boolean;
  readonly namespace?: NamespaceDescription;
  /** That of the name in `@Root`. */
  readonly rootUri?: string;
  /** The lists of the class and of its bases. */
  readonly namespaceList: readonly NamespaceDescription[];
  readonly naming?: NamingConvention;
  /** Of `@Order`: sorts the members of the class's element. */
  readonly arrange?: (type: Class, root: Section, names: NameScope) => void;
  /** Of `@Construct`, given the members of all fields. */
  readonly construction?: (type: Class, members: readonly Member[]) => Construction;
  readonly ruleMakers: readonly RuleMaker[];
  /** Those of bases first. */
  readonly callbacks: Readonly<Record<Callback, readonly Access[]>>;
}
