// Lists and maps as types. Each is the mapping of `@ElementList` or `@ElementMap`, one level further in.
import { classOf, type Class } from "../base/classes.js";
import { describe, modelError } from "../base/xml-error.js";
import type { ElementsMapping } from "../structure/description.js";
import { DefaultName } from "../structure/naming.js";
import type { ScannedField } from "./annotations.js";
import { CollectionType } from "./collection-type.js";
import type { ListOf, MapOf, Read, TypeOption } from "./decorator-types.js";
import { listMapping, mapMapping } from "./field-mappings.js";
import { checkOptions } from "./field-scanner.js";
import type { ElementListOptions, ElementMapOptions } from "./options.js";

/**
 * A list as the type of an item, a key or a map's value. It takes the options of `@ElementList`.
 *
 * @example
 * @ElementList({ entry: "row", type: listOf(xs.int, { entry: "cell" }) }) grid!: number[][];
 */
export function listOf<Type extends TypeOption, Collection extends Class | undefined = undefined>(
  type: Type,
  options: Omit<ElementListOptions<NoInfer<Type>, Collection>, "type"> = {},
): CollectionType<ListOf<NoInfer<Collection>, Read<NoInfer<Type>>>> {
  return collectionType("list", listMapping, { ...checkedObject("listOf", options), type });
}

/**
 * A map or a record as the type of an item, a key or a map's value. It takes the options of `@ElementMap`.
 *
 * @example
 * @ElementList({ entry: "env", type: mapOf({ keyFromName: true, collection: Object }) }) runs!: Record<string, string>[];
 */
export function mapOf<
  Key extends TypeOption | undefined = undefined,
  Value extends TypeOption | undefined = undefined,
  Collection extends Class | undefined = undefined,
>(
  options: ElementMapOptions<Key, Value, Collection> = {},
): CollectionType<MapOf<NoInfer<Collection>, Read<NoInfer<Key>>, Read<NoInfer<Value>>>> {
  return collectionType("map", mapMapping, checkedObject("mapOf", options));
}

function checkedObject(label: string, options: unknown): object {
  if (options && classOf(options) === Object) return options;
  throw modelError(label, `its options are ${describe(options)}. Give an object, such as { entry: … }.`);
}

function collectionType<T>(
  defaultName: string,
  mapping: (options: object, field: ScannedField) => ElementsMapping,
  options: object,
): CollectionType<T> {
  let isBeingDescribed = false;
  return new CollectionType((field) => {
    if (isBeingDescribed) throw modelError(field.label, `its ${defaultName} contains itself. Use a class for a tree.`);
    checkOptions(field.label, options);
    isBeingDescribed = true;
    try {
      const nested = mapping(options, { ...field, isMixed: false, ownClass: () => undefined });
      return { nested, entry: () => nested.members[0].name ?? new DefaultName(defaultName) };
    } finally {
      isBeingDescribed = false;
    }
  });
}
