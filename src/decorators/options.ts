import type { Class } from "../base/classes.js";
import type { QName } from "../base/qname.js";
import type { XMLNode } from "../formats/xml-node.js";
import type { NamingConvention } from "../structure/naming.js";
import type { TypeOption } from "./decorator-types.js";

/** The options of `@Root`. */
export interface RootOptions {
  /** By default the class's name, with a small first letter. Given, it is checked on reading. */
  readonly name?: string | QName;
  /** How the names that are not given are spelled, in this class and its subclasses. */
  readonly naming?: NamingConvention;
  /** `false` passes over unknown elements and attributes in this class. */
  readonly strict?: boolean;
  /** `true` makes the option `preserve` the default for a document that has this class as its root. */
  readonly preserve?: boolean;
}

/** What the options of all mapped fields share. */
export interface FieldOptions<Type> {
  /** By default the field's name. */
  readonly name?: string | QName;
  /** More names to read, such as earlier ones. For an inline list or map, they are names of its entries. */
  readonly aliases?: readonly (string | QName)[];
  /** A class, `() => Class`, one of `xs`, a `listOf` or a `mapOf`; for a list, that of an item. A string by default. */
  readonly type?: Type;
  /** In place of `type`: the class of an object elsewhere in the document, which is written here as its `xs.ID`. */
  readonly refersTo?: Type & (Class | (() => Class));
  /** `true` by default. An absent optional field keeps its initial value. */
  readonly required?: boolean;
}

/** The options of `@Attribute`. */
export interface AttributeOptions<Type = TypeOption> extends FieldOptions<Type> {
  /** The text that stands for no value. */
  readonly empty?: string;
  /** For a getter: it is written, and passed over on reading. */
  readonly writeOnly?: boolean;
}

/** The options of `@Text`. */
export interface TextOptions<Type = TypeOption> extends Omit<AttributeOptions<Type>, "name" | "aliases" | "writeOnly"> {
  /** Writes a CDATA section. */
  readonly data?: boolean;
}

/** The options of `@Element`, and of each member of `@ElementUnion`. */
export interface ElementOptions<Type = TypeOption> extends FieldOptions<Type> {
  /** Writes a CDATA section. */
  readonly data?: boolean;
  /** The string is the element's content as XML, with the declarations that it needs. */
  readonly markup?: boolean;
  /** Writes and reads `null` as `xsi:nil="true"`. */
  readonly nillable?: boolean;
  /** Names the value's class even when it is the declared one. */
  readonly writeType?: boolean;
  /** For a getter: it is written, and passed over on reading. */
  readonly writeOnly?: boolean;
}

/** How many items a list may have, where the option `rules` is on. In a union, one member gives them for the whole list. */
export interface CountOptions {
  /** 0 by default. */
  readonly minOccurs?: number;
  /** `Infinity` by default. */
  readonly maxOccurs?: number;
}

/** The options of `@ElementArray`. */
export interface ElementArrayOptions<Type = TypeOption, Collection = Class> extends FieldOptions<Type>, CountOptions {
  /** The name of each item's element. By default it comes from the type. */
  readonly entry?: string | QName;
  /** Writes each item as a CDATA section. */
  readonly data?: boolean;
  /** Each string is its element's content as XML. */
  readonly markup?: boolean;
  /** `Array` by default; or `Set`, a typed array, or a Fast collection. */
  readonly collection?: Collection;
}

/** The options of `@ElementList`, and of each member of `@ElementListUnion`. */
export interface ElementListOptions<Type = TypeOption, Collection = Class> extends ElementArrayOptions<
  Type,
  Collection
> {
  /** Leaves out the wrapper element. */
  readonly inline?: boolean;
  /** Names each item's class even when it is the declared one. */
  readonly writeType?: boolean;
}

/** The options of `@ElementMap`, and of each member of `@ElementMapUnion`. */
export interface ElementMapOptions<Key = TypeOption, Value = TypeOption, Collection = Class>
  extends Omit<FieldOptions<Value>, "type">, CountOptions {
  readonly keyType?: Key;
  readonly valueType?: Value;
  /** The name of each entry's element: `entry` by default. */
  readonly entry?: string | QName;
  /** The name of the key's element or attribute. By default it comes from the type. */
  readonly key?: string | QName;
  /** The name of the value's element or attribute. */
  readonly value?: string | QName;
  /** Makes the key an attribute. A scalar value is then the entry's text, or the attribute that `value` names. */
  readonly attribute?: boolean;
  /** Leaves out the wrapper element. */
  readonly inline?: boolean;
  /** Writes each value as a CDATA section. */
  readonly data?: boolean;
  /** Each value is its element's content as XML. */
  readonly markup?: boolean;
  /** `Map` by default; `FastMap`, or `Object` for a record. */
  readonly collection?: Collection;
  /** Each child's local name is its key, as in the properties of a POM. */
  readonly keyFromName?: boolean;
}

/** The options of `@Namespace`, and of each item of `@NamespaceList`. */
export interface NamespaceOptions {
  /** `""` means no namespace, strictly. */
  readonly uri: string;
  /** Without one, it is written as the default namespace. */
  readonly prefix?: string;
  /** Covers the elements, entries and path steps inside too. */
  readonly qualified?: boolean;
}

/** The options of `@Order`: XML names, or paths such as `a/b` and `a/@c`. */
export interface OrderOptions {
  readonly elements?: readonly (string | QName)[];
  readonly attributes?: readonly (string | QName)[];
}

/** The options of `@Version`. */
export interface VersionOptions {
  /** 1 by default, which is not written unless it is `required`. */
  readonly revision?: number;
  /** By default the field's name. */
  readonly name?: string | QName;
  readonly required?: boolean;
  /** The elements and attributes that earlier revisions had, such as `["host", "@owner"]`. Reading passes over them. */
  readonly removed?: readonly string[];
  /**
   * Step `n` changes the element from revision `n` to `n + 1`. The result is read strictly, and the field holds the
   * new revision. A later revision or a missing step is a `value` error.
   */
  readonly migrate?: Readonly<Record<number, (node: XMLNode) => void>>;
}
