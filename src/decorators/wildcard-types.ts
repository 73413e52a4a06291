import { extendsClass, type Class } from "../base/classes.js";
import { QName } from "../base/qname.js";
import { describe, modelError } from "../base/xml-error.js";
import { toQName } from "../engine/names.js";
import { XMLNode } from "../formats/xml-node.js";
import type { ElementMapping, Mapping } from "../structure/description.js";
import { type Annotations, type ScannedField } from "./annotations.js";
import { ClassScanner } from "./class-scanner.js";
import { UNION_CHOOSER } from "./field-mappings.js";
import { describeType } from "./field-types.js";

/** Of `@AnyElement`. */
export function wildcardMapping({ inOrder, minOccurs, maxOccurs }: any, field: ScannedField, types?: unknown): Mapping {
  const any = { type: describeType(field, XMLNode), inline: true, required: false, inOrder, minOccurs, maxOccurs };
  const members = [any, ...(types === undefined ? [] : wildcardTypes(field, types))];
  const isTypedWildcard = members.length > 1;
  const chooser = isTypedWildcard ? UNION_CHOOSER : undefined;
  return { role: "elements", shape: "list", members, chooser, isMixed: field.isMixed, isTypedWildcard };
}

/** The members that the option `types` adds to an `@AnyElement`: each class under the name that it has as a root. */
function wildcardTypes(field: ScannedField, option: unknown): ElementMapping[] {
  const { label, annotations } = field;
  const given: unknown = typeof option === "function" && !option.prototype ? option() : option;
  if (!Array.isArray(given)) throw modelError(label, `types is ${describe(given)}. Give a list of classes.`);
  const classes = new Set<Class>(
    given.map((each: unknown) => {
      const { type } = describeType(field, each ?? null);
      if (type && type !== Object) return type;
      throw modelError(label, `${describe(each)} names no element. Give only classes as types.`);
    }),
  );
  // Such a class has its base's element, with xsi:type.
  const isSubtype = (type: Class): boolean =>
    annotations.rootName(type) === undefined && [...classes].some((base) => base !== type && extendsClass(type, base));
  return [...classes]
    .filter((type) => !isSubtype(type))
    .map((type) => ({
      type: describeType(field, type),
      entry: rootName(type, annotations),
      inline: true,
      required: false,
    }));
}

function rootName(type: Class, annotations: Annotations): QName {
  const alias = Object.hasOwn(type, "XML") ? annotations.name(type) : undefined;
  if (alias !== undefined) return toQName(alias);
  const { uri, local, prefix } = new ClassScanner(type, annotations).rootName();
  return uri === undefined ? new QName("", local) : new QName(uri, local, prefix);
}
