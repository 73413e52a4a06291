import type { Class } from "../base/classes.js";
import { readUntypedAttribute, writeUntypedAttributes } from "../formats/untyped-attributes.js";
import type { XMLNode } from "../formats/xml-node.js";
import { enterPath } from "../structure/paths.js";
import type {
  CollectionOf,
  FieldDecorator,
  ListOf,
  MapOf,
  OnlyKnown,
  OptionOf,
  Read,
  ReadBy,
  TextDecorator,
  TypeOption,
  TypedDecorator,
} from "./decorator-types.js";
import {
  arrayMapping,
  attributeMapping,
  elementMapping,
  elementUnionMapping,
  listMapping,
  listUnionMapping,
  mapMapping,
  mapUnionMapping,
  textMapping,
} from "./field-mappings.js";
import { makeDecorator } from "./make-decorator.js";
import type {
  AttributeOptions,
  ElementArrayOptions,
  ElementListOptions,
  ElementMapOptions,
  ElementOptions,
  TextOptions,
} from "./options.js";
import { wildcardMapping } from "./wildcard-types.js";

type OptionalType = TypeOption | undefined;

/** Maps a field to an attribute. */
export function Attribute<Type extends OptionalType = undefined>(
  options?: AttributeOptions<Type>,
): TypedDecorator<NoInfer<Type>> {
  return makeDecorator("Attribute", "field", options, { mapping: attributeMapping });
}

/** Maps a field to a child element. */
export function Element<Type extends OptionalType = undefined>(
  options?: ElementOptions<Type>,
): TypedDecorator<NoInfer<Type>> {
  return makeDecorator("Element", "field", options, { mapping: elementMapping });
}

/** Maps a field to the element's text. Beside `@ElementListUnion` on one field, it gives mixed content. */
export function Text<Type extends OptionalType = undefined>(
  options?: TextOptions<Type>,
): [Type] extends [undefined] ? TextDecorator : FieldDecorator<Read<Type>> {
  return makeDecorator("Text", "field", options, { mapping: textMapping });
}

/** Maps a list to one element for each item, inside a wrapper unless it is `inline`. */
export function ElementList<Type extends OptionalType = undefined, Collection extends Class | undefined = undefined>(
  options?: ElementListOptions<Type, Collection>,
): FieldDecorator<ListOf<NoInfer<Collection>, Read<NoInfer<Type>>>> {
  return makeDecorator("ElementList", "field", options, { mapping: listMapping });
}

/** Maps a list to a wrapper that states its `length`. */
export function ElementArray<Type extends OptionalType = undefined, Collection extends Class | undefined = undefined>(
  options?: ElementArrayOptions<Type, Collection>,
): FieldDecorator<ListOf<NoInfer<Collection>, Read<NoInfer<Type>>>> {
  return makeDecorator("ElementArray", "field", options, { mapping: arrayMapping });
}

/** Maps a Map to one element for each entry, inside a wrapper unless it is `inline`. */
export function ElementMap<
  Key extends OptionalType = undefined,
  Value extends OptionalType = undefined,
  Collection extends Class | undefined = undefined,
>(
  options?: ElementMapOptions<Key, Value, Collection>,
): FieldDecorator<MapOf<NoInfer<Collection>, Read<NoInfer<Key>>, Read<NoInfer<Value>>>> {
  return makeDecorator("ElementMap", "field", options, { mapping: mapMapping });
}

/** Maps a field to one of several elements. The value's class chooses. */
export function ElementUnion<const Members extends readonly ElementOptions[]>(
  members: Members & OnlyKnown<Members, ElementOptions>,
): FieldDecorator<ReadBy<Members[number], "type">> {
  return makeDecorator("ElementUnion", "field", members, { mapping: elementUnionMapping });
}

/** Maps a list to entries of several names, in order. Each item's class chooses. */
export function ElementListUnion<const Members extends readonly ElementListOptions[]>(
  members: Members & OnlyKnown<Members, ElementListOptions>,
): FieldDecorator<ListOf<CollectionOf<Members[number]>, ReadBy<Members[number], "type">>> {
  return makeDecorator("ElementListUnion", "field", members, { mapping: listUnionMapping });
}

/** Maps a Map to entries of several names. Each value's class chooses. */
export function ElementMapUnion<const Members extends readonly ElementMapOptions[]>(
  members: Members & OnlyKnown<Members, ElementMapOptions>,
): FieldDecorator<
  MapOf<CollectionOf<Members[number]>, Read<OptionOf<Members[number], "keyType">>, ReadBy<Members[number], "valueType">>
> {
  return makeDecorator("ElementMapUnion", "field", members, { mapping: mapUnionMapping });
}

/**
 * Takes the child elements that no other field takes. With `inOrder`, as the last field, it also takes those that come
 * after their own field has been filled or passed, as a wildcard at the end of a schema's sequence does.
 */
export function AnyElement<const Types extends readonly (Class | (() => Class))[] = []>(options?: {
  readonly inOrder?: boolean;
  readonly minOccurs?: number;
  readonly maxOccurs?: number;
  /** The elements that these classes name as roots are read as them, and only the rest as `XMLNode`. */
  readonly types?: Types | (() => Types);
}): FieldDecorator<(XMLNode | Read<NoInfer<Types>[number]>)[]> {
  if (options?.types === undefined) return makeDecorator("AnyElement", "field", options, { mapping: wildcardMapping });
  // Among the options that all fields share, `types` would count as a misspelling of `type`.
  const { types, ...others } = options;
  return makeDecorator("AnyElement", "field", others, {
    mapping: (given, field) => wildcardMapping(given, field, types),
  });
}

/** Takes the attributes that no other field takes, keyed `local` or `{uri}local`. */
export function AnyAttribute(): FieldDecorator<Map<string, string>> {
  return makeDecorator(
    "AnyAttribute",
    "field",
    {},
    { mapping: () => ({ role: "anyAttribute", read: readUntypedAttribute, write: writeUntypedAttributes }) },
  );
}

/** Puts a field inside wrapper elements, such as `"contact/phone[2]"`. */
export function Path(path: string): FieldDecorator {
  return makeDecorator("Path", "field", path, { enterPath });
}

/** Keeps a field out of `@Default`, or drops a base class's mapping of it. */
export function Transient(): FieldDecorator {
  return makeDecorator("Transient", "field", {}, { mapping: () => undefined });
}
