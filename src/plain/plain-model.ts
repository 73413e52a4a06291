// A class's model as plain data sees it: fields by name, without the wrappers, entries and paths of its XML.
import type { Class } from "../base/classes.js";
import { modelError } from "../base/xml-error.js";
import { fieldName } from "../codec/member-access.js";
import type { NilForm } from "../codec/nil-form.js";
import { StructureFormat } from "../codec/structure-format.js";
import { AnyTypeFormat } from "../decorators/generated-types.js";
import type { XMLFormat } from "../engine/xml-format.js";
import { InnerXMLFormat } from "../formats/inner-xml/inner-xml-format.js";
import { XMLNode } from "../formats/xml-node.js";
import type { Scalar } from "../scalars/scalar.js";
import * as xs from "../scalars/xs.js";
import type { Rule } from "../structure/rule.js";
import type { Choice, ElementMember, Member, Section, Structure, TextMember } from "../structure/structure.js";

/** One kind of value that a place can hold: a scalar, a class, or with neither, anything. */
export interface Alternative {
  /** What `$type` calls it in a union: the name of its element. */
  readonly tag?: string;
  readonly scalar?: Scalar;
  readonly declared?: Class;
  /** The field's own `@Convert`. */
  readonly format?: XMLFormat;
  /** For an element of `xs:anyType`: the classes that it may hold in place of an `XMLNode`, by their names. */
  readonly known?: ReadonlyMap<string, Class>;
  /** For a string with the option `markup`. */
  readonly isMarkup?: boolean;
  /** For a `listOf` or a `mapOf`. */
  readonly nested?: PlainCollection;
  /** For a map's value: the place of the key that goes with it. */
  readonly key?: Place;
  /** The model of the declared class, and the stamp of the binding that gave it. */
  model?: PlainModel;
  stamp?: number;
}

export interface PlainCollection {
  readonly form: "list" | "map";
  readonly collection: Class;
  /** Of each item, or of a map's values. */
  readonly place: Place;
  /** Undefined for a built-in value. */
  readonly list?: ElementMember;
  /** Those about its counts, if it has an element of its own. */
  readonly rules?: readonly Rule[];
}

/** Where a value stands: in a field, or as an item, a key or a map's value. */
export interface Place {
  /** `Class.field`, for messages. */
  readonly label: string;
  readonly alternatives: readonly Alternative[];
  /** For a union: the member whose choices the alternatives stand for, in the same order. */
  readonly union?: ElementMember;
  readonly acceptsNull: boolean;
  /** Whether a generated class's schema refuses the nil that its list could hold. */
  readonly forbidsNull?: boolean;
  /** Whether a string is text between the elements. */
  readonly isMixed?: boolean;
  /** How many elements deeper than its owner the value is in a document. */
  readonly levels: number;
}

export interface PlainField {
  readonly name: string;
  readonly member: Member;
  readonly form: "single" | "list" | "map" | "attributes";
  /** Of the value, of each item, or of a map's values. */
  readonly place: Place;
  /** For all forms but the first. */
  readonly items?: PlainCollection;
  /** Whether it is a collection with no element of its own, which can only be empty and never absent. */
  readonly isInline?: boolean;
  /** Whether it is an `xs.flag`, which is false where it is not given. */
  readonly isFlag?: boolean;
  /** Whether a text stands for its having no value. */
  readonly hasEmptyText?: boolean;
  /** For a wildcard: the section whose other members go before it. */
  readonly wildcardOf?: Section;
}

export interface PlainModel {
  readonly structure: Structure;
  /** By name: attributes first, and then the content. */
  readonly fields: ReadonlyMap<string, PlainField>;
  readonly inOrder: readonly PlainField[];
  /** The index of each of those. Most fields of a real schema are unset, and this passes them quickly. */
  readonly indices: readonly number[];
  /** For each of those: whether having no value is an error, or is written in some way. */
  readonly needsValue: readonly boolean[];
  /** The fields that may need a value where none is given, or a check when all the others have theirs. */
  readonly toComplete: readonly PlainField[];
  /** Those of the class that the mappings of its fields do not ensure. */
  readonly rules: readonly Rule[];
  /** Whether there are any, or a wrapper has some. */
  readonly hasRules: boolean;
  /** An `undefined` for each member. */
  readonly noValues: readonly unknown[];
  readonly nil: NilForm | undefined;
}

// Objects that start from these have one shape, which keeps V8's access to them quick.
const _ = undefined;
const NO_ALTERNATIVE = {
  tag: _,
  scalar: _,
  declared: _,
  format: _,
  known: _,
  isMarkup: _,
  nested: _,
  key: _,
  model: _,
  stamp: 0,
};
const NO_FIELD = { items: _, isInline: false, isFlag: false, hasEmptyText: false, wildcardOf: _ };

const models = new WeakMap<XMLFormat, PlainModel>();

/** Undefined for a format that no decorators describe. */
export function plainModelOf(format: XMLFormat | undefined): PlainModel | undefined {
  if (!(format instanceof StructureFormat)) return undefined;
  let model = models.get(format);
  if (!model) {
    const { structure } = format;
    const fields = new Map<string, PlainField>();
    for (const field of fieldsIn(structure.section, 0)) {
      if (fields.has(field.name) || field.name === "$type" || field.name === "$markup") {
        throw modelError(field.member.label, `the key ${field.name} is taken in plain data. Rename the field.`);
      }
      fields.set(field.name, field);
    }
    const inOrder = [...fields.values()];
    const toComplete = inOrder.filter(
      ({ member, items, isFlag }) => member.required || items || isFlag || member === structure.version?.member,
    );
    const rules = structure.section.rules?.filter((rule) => !rule.saysOnlyOrder) ?? [];
    const hasRules = rules.length > 0 || inOrder.some(({ items }) => items?.rules);
    const noValues = structure.section.members.map(() => undefined);
    const indices = inOrder.map(({ member }) => member.index);
    const needsValue = inOrder.map(
      ({ member, hasEmptyText }) => member.required || hasEmptyText! || member === structure.version?.member,
    );
    model = { structure, fields, inOrder, indices, needsValue, toComplete, rules, hasRules, noValues, nil: format.nil };
    models.set(format, model);
  }
  return model;
}

/** The place of a value that may be anything, or an instance of any of `classes`. */
export function placeFor(label: string, classes: readonly Class[] = [Object]): Place {
  const alternatives = classes.map((type) => (type === Object ? {} : { declared: type }));
  return newPlace(label, alternatives, 1, { acceptsNull: classes.includes(Object) });
}

export function newPlace(label: string, given: readonly Alternative[], levels: number, rest?: Partial<Place>): Place {
  const { union, acceptsNull = false, forbidsNull = false, isMixed = false } = rest ?? {};
  const alternatives = given.map((alternative) => ({ ...NO_ALTERNATIVE, ...alternative }));
  return { label, alternatives, union, acceptsNull, forbidsNull, isMixed, levels };
}

function newField(member: Member, place: Place, rest: Partial<PlainField>): PlainField {
  return { name: fieldName(member), member, form: rest.items?.form ?? "single", place, ...NO_FIELD, ...rest };
}

function* fieldsIn(section: Section, levels: number): Generator<PlainField> {
  const { attributes, anyAttribute, text, children } = section;
  for (const member of text ? [...attributes, text] : attributes)
    yield newField(member, placeOf(member, levels), { hasEmptyText: member.empty !== undefined });
  if (anyAttribute) {
    const place = newPlace(anyAttribute.label, [{ scalar: xs.string }], levels);
    const items = { form: "map", collection: Map, place } as const;
    yield newField(anyAttribute, place, { form: "attributes", items, isInline: true, wildcardOf: section });
  }
  for (const member of children) {
    const [first] = member.choices;
    if (first.kind === "path") {
      yield* fieldsIn(first.section, levels + 1);
      continue;
    }
    const isWrapped = first.kind === "wrapper" && isPlainWrapper(member);
    const items = isWrapped ? nestedIn(first.section, levels + 1) : member.collection && itemsOf(member, levels);
    yield newField(member, items?.place ?? placeOf(member, levels), {
      items,
      isInline: member.collection !== undefined,
      isFlag: first.scalar === xs.flag,
      wildcardOf: section.wildcard?.member === member ? section : undefined,
    });
  }
}

/** Whether the member's one element is only the wrapper of its items, and not itself an item, a choice or null. */
function isPlainWrapper({ collection, isUnion, choices }: ElementMember): boolean {
  return !collection && !isUnion && !choices[0].nillable;
}

/** The list or map that a wrapper or a map's entry holds. */
function nestedIn({ lists: [list], rules }: Section, levels = 0): PlainCollection {
  return itemsOf(list, levels, rules);
}

function itemsOf(list: ElementMember, levels: number, rules?: readonly Rule[]): PlainCollection {
  return { form: list.isMap ? "map" : "list", collection: list.collection!, place: placeOf(list, levels), list, rules };
}

/** `levels` is that of the element that holds the member. */
function placeOf(member: TextMember | ElementMember, levels: number): Place {
  const { label } = member;
  if ("scalar" in member) return newPlace(label, [{ scalar: member.scalar }], levels);
  const { choices, isUnion, isMixed, isMap, isTypedWildcard } = member;
  const [first] = choices;
  const isWildcard = isTypedWildcard || (!isMap && choices.every(({ name }) => !name));
  const alternatives = choices.map((choice) => alternativeOf(choice, levels + 1));
  return newPlace(
    label,
    alternatives,
    first.kind === "entry" ? partsOf(first.section, levels + 1)[1].levels : levels + 1,
    {
      union: isUnion || isMixed ? member : undefined,
      acceptsNull: first.kind === "entry" || (!isWildcard && choices.some(({ nillable }) => nillable)),
      forbidsNull: choices.every(({ forbidsNil }) => forbidsNil),
      isMixed,
    },
  );
}

function partsOf(entry: Section, levels: number): [key: Place, value: Place] {
  const [key, value] = entry.members as (TextMember | ElementMember)[];
  const nested = entry.lists.length > 0 ? nestedIn(entry) : undefined;
  return [placeOf(key, levels), nested ? newPlace(value.label, [{ nested }], levels) : placeOf(value, levels)];
}

function alternativeOf(choice: Choice, levels: number): Alternative {
  const { name, scalar, declared, format, member } = choice;
  const sharesLocalName = member.choices.some((other) => other !== choice && other.name?.local === name?.local);
  const tag = name ? (sharesLocalName ? name.expanded : name.local) : declared === XMLNode ? "XMLNode" : "value";
  if (format instanceof AnyTypeFormat) return { tag, known: format.classesByName() };
  if (choice.kind === "entry") {
    const [key, value] = partsOf(choice.section, levels);
    return { ...value.alternatives[0], tag, key };
  }
  const key = member.isKeyedByName ? newPlace(`${member.label} (key)`, [{ scalar: xs.NCName }], levels) : undefined;
  if (choice.kind === "wrapper") return { tag, key, nested: nestedIn(choice.section) };
  if (format instanceof InnerXMLFormat) return { tag, key, scalar: xs.string, isMarkup: true };
  return { tag, scalar: scalar === xs.flag ? xs.boolean : scalar, declared, format, key };
}
