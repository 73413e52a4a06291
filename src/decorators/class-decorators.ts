import { lineage, type Class } from "../base/classes.js";
import type { QName } from "../base/qname.js";
import { construction } from "../codec/construction.js";
import type { XMLFormat } from "../engine/xml-format.js";
import { applyOrder } from "../structure/ordering.js";
import { argumentOf, type Annotations } from "./annotations.js";
import type { FieldDecorator, TypeDecorator } from "./decorator-types.js";
import { defaultsCheck, withDefaultFields } from "./default-fields.js";
import { makeDecorator } from "./make-decorator.js";
import type { NamespaceOptions, OrderOptions, RootOptions } from "./options.js";

/** Names a class's element where it is a root or an entry, and sets the naming of its fields. */
export function Root(options?: RootOptions): TypeDecorator {
  return makeDecorator("Root", "class", options);
}

/** Names a class in a document: a string in a `class` attribute, a QName in `xsi:type`. */
export function Alias(name: string | QName): TypeDecorator {
  return makeDecorator("Alias", "class", name);
}

/** Writes the listed elements and attributes first, in this order. */
export function Order(options: OrderOptions): TypeDecorator {
  return makeDecorator("Order", "class", options, {
    arrange: (annotations) => (type, root, names) =>
      applyOrder(root, { type, order: options ?? {}, isOutdated: remapsBelowOrder(type, annotations) }, names),
  });
}

/** Whether a subclass of the nearest class with `@Order` remaps a field of a base. */
function remapsBelowOrder(type: Class, annotations: Annotations): boolean {
  const chain = lineage(type);
  const at = chain.findIndex((link) => argumentOf(annotations.ofClass(link), "Order"));
  const inherited = chain.slice(at).flatMap((link) => annotations.members(link));
  const added = chain.slice(0, at).flatMap((link) => annotations.members(link));
  return added.some(({ key }) => inherited.some((member) => member.key === key));
}

/** Maps every field that the class declares, typed by its initial value, unless it is `@Transient()`. */
export function Default(options?: { readonly required?: boolean }): TypeDecorator {
  return makeDecorator("Default", "class", options, {
    addFields: (...scanned) => withDefaultFields(options, ...scanned),
    stateCheck: defaultsCheck,
  });
}

/** Names the fields that the constructor takes, in order. */
export function Construct(...fields: string[]): TypeDecorator;
/**
 * Makes each instance by a factory, which is given the values by field name. An absent field has no key.
 *
 * @example
 * @Construct((fields) => Money.of(fields))
 */
export function Construct(factory: (fields: any) => unknown): TypeDecorator;
export function Construct(...fields: unknown[]): TypeDecorator {
  return makeDecorator("Construct", "class", fields, {
    construction: (type, members) => construction(fields, type, members),
  });
}

/** Puts the element of a class, or the element or attribute of a field, in a namespace. */
export function Namespace(options: NamespaceOptions): TypeDecorator & FieldDecorator {
  return makeDecorator("Namespace", "class or field", options);
}

/** Declares prefixes on the element of a class or a field. */
export function NamespaceList(namespaces: readonly NamespaceOptions[]): TypeDecorator & FieldDecorator {
  return makeDecorator("NamespaceList", "class or field", namespaces);
}

/** Gives a hand-written format to a class, or to one field: to its value, its items, or a map's values. */
export function Convert<T>(format: XMLFormat<T>): TypeDecorator & FieldDecorator {
  return makeDecorator("Convert", "class or field", format);
}
