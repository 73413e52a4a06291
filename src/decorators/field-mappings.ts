// What each decorator of a field makes of its options.
import { lineage, type Class } from "../base/classes.js";
import { modelError } from "../base/xml-error.js";
import { chooseForPlain } from "../codec/write/plain-choice.js";
import { isClass } from "../engine/user-code.js";
import { BUILT_IN_BY_CLASS } from "../formats/built-ins.js";
import { TYPED_ARRAY_ITEMS } from "../formats/typed-arrays.js";
import { string } from "../scalars/strings.js";
import type { ElementMapping, ElementsMapping, Mapping, Shape, TypeDescription } from "../structure/description.js";
import { refuseLookalikes } from "../structure/lookalikes.js";
import { MapBuilder } from "../structure/map-builder.js";
import type { UnionChooser } from "../structure/structure.js";
import { chooseByValue } from "../structure/union-choice.js";
import type { ScannedField } from "./annotations.js";
import { describeReference, describeType } from "./field-types.js";

export function attributeMapping(options: any, field: ScannedField): Mapping {
  return { ...options, role: "attribute", type: textType(field, options) };
}

export function textMapping(options: any, field: ScannedField): Mapping {
  return { ...options, role: "text", type: textType(field, options) };
}

export function elementMapping(options: object, field: ScannedField): Mapping {
  const member = singleMember(options, field, true);
  const { nested } = member.type;
  // With no element of its own, it is the list or the map itself.
  if (nested?.members[0].inline) return { ...nested, members: [{ ...nested.members[0], required: member.required }] };
  return elements("single", [member], field);
}

export function listMapping(options: object, field: ScannedField): ElementsMapping {
  return elements("list", valueMembers([options], field), field);
}

export function arrayMapping(options: object, field: ScannedField): Mapping {
  return elements("array", valueMembers([options], field), field);
}

export function mapMapping(options: object, field: ScannedField): ElementsMapping {
  return { ...elements("map", mapMembers([options], field), field), Builder: MapBuilder };
}

export const UNION_CHOOSER: UnionChooser = { refuseLookalikes, byValue: chooseByValue, forPlain: chooseForPlain };

export function elementUnionMapping(options: unknown, field: ScannedField): Mapping {
  const members = unionMembers("ElementUnion", options, field).map((member) => singleMember(member, field));
  return { ...elements("single", members, field), chooser: UNION_CHOOSER };
}

export function listUnionMapping(options: unknown, field: ScannedField): Mapping {
  const members = valueMembers(unionMembers("ElementListUnion", options, field), field);
  return { ...elements("list", members, field), chooser: UNION_CHOOSER };
}

export function mapUnionMapping(options: unknown, field: ScannedField): Mapping {
  const members = mapMembers(unionMembers("ElementMapUnion", options, field), field);
  return { ...elements("map", members, field), chooser: UNION_CHOOSER, Builder: MapBuilder };
}

function unionMembers(kind: string, options: unknown, { label }: ScannedField): object[] {
  if (Array.isArray(options)) return options;
  throw modelError(label, `@${kind} takes a list of options. Put them in [].`);
}

function textType(field: ScannedField, options: any): TypeDescription {
  if (options.markup) throw modelError(field.label, "markup is an option of @Element and of lists. Use one of those.");
  return typeOf(field, options, options.type, true);
}

/** `option` is the one that gives the type. With `asksField`, a legacy decorator that has none takes the field's. */
function typeOf(
  field: ScannedField,
  { refersTo, markup, data }: any,
  option: unknown,
  asksField = false,
): TypeDescription {
  const { format, label } = field;
  if (markup) {
    const type = describeType(field, option);
    if (type.scalar === string && !data && !format && !refersTo)
      return { scalar: string, entry: type.entry, isMarkup: true };
    throw modelError(label, "markup: true is for a string of XML. Leave out type, data, refersTo and @Convert.");
  }
  if (refersTo) return describeReference(field, refersTo, option);
  if (!format) return describeType(field, option ?? (asksField ? field.ownType() : undefined));
  const type = option ?? format.getBoundClass();
  // A format reads values of its own class, even where that class is a scalar.
  return { ...describeType(field, type ?? Object), ...(isClass(type) ? { type } : {}) };
}

function valueMember(options: any, field: ScannedField, asksField = false): ElementMapping {
  const type = typeOf(field, options, options.type ?? TYPED_ARRAY_ITEMS.get(options.collection), asksField);
  return { ...options, type, keyType: undefined };
}

/** The options of a `listOf` or `mapOf` serve where the element gives none. */
function singleMember(options: object, field: ScannedField, asksField = false): ElementMapping {
  const member = valueMember(options, field, asksField);
  const inner = member.type.nested?.members[0];
  return { ...member, name: member.name ?? inner?.name, required: member.required ?? inner?.required };
}

function valueMembers(members: readonly object[], field: ScannedField): ElementMapping[] {
  return withCollection(members, field).map((member) => valueMember(member, field));
}

function mapMembers(members: readonly object[], field: ScannedField): ElementMapping[] {
  return withCollection(members, field, true).map((options: any) => ({
    ...options,
    type: typeOf(field, options, options.valueType),
    keyType: describeType({ ...field, format: undefined }, options.keyType),
  }));
}

/** A field that is known to hold a `Set`, or another collection, is not given an array. */
function withCollection(
  members: readonly { collection?: Class }[],
  field: ScannedField,
  isMap = false,
): readonly object[] {
  const collection = members.some((member) => member.collection) ? undefined : field.ownClass();
  const isCollection =
    collection &&
    Symbol.iterator in Object(collection.prototype) &&
    collection !== String &&
    lineage(collection).some((link) => BUILT_IN_BY_CLASS.has(link));
  return isCollection || (isMap && collection === Object)
    ? members.map((member) => ({ ...member, collection }))
    : members;
}

function elements(shape: Shape, members: ElementMapping[], { isMixed }: ScannedField): ElementsMapping {
  return { role: "elements", shape, members, isMixed };
}
