import { classOf, descriptorOf, type Class } from "../base/classes.js";
import { DEFAULT_LIMITS } from "../base/limits.js";
import { XMLError, describe } from "../base/xml-error.js";
import { bindingOf, type XMLOptions } from "../binding/options.js";
import { identifiedStructure } from "../codec/id-references.js";
import { getMember, setMember } from "../codec/member-access.js";
import { argumentError, isClass } from "../engine/user-code.js";
import { TYPED_ARRAY_ITEMS, toTypedArray } from "../formats/typed-arrays.js";
import { isOfKind } from "../scalars/class-scalars.js";
import { mismatch } from "../scalars/mismatch.js";
import type { Scalar } from "../scalars/scalar.js";
import { enumValues } from "../structure/union-choice.js";
import type { BuildInput, IfInstance } from "./build-input.js";
import { InstanceMaker, emptyCollection, tagIn, type Data, type InstanceFrame } from "./instance-maker.js";
import {
  placeFor,
  plainModelOf,
  type Alternative,
  type Place,
  type PlainCollection,
  type PlainField,
  type PlainModel,
} from "./plain-model.js";
import { exactText, onlyValue, parsePlainText, underlying, type PlainContext } from "./plain-scalars.js";
import { isRecord } from "./plain-walk.js";
import { TYPE_KEY, listTags, resolveTag, type Chosen } from "./type-tags.js";

/**
 * Makes instances all the way down from a literal, which the compiler checks. A bare value stands for `{ value }`,
 * text for a `BigDecimal`, and an instance for itself. Facets and rules are checked when the result is written.
 *
 * @example
 * build(Order, { id: "1", lines: [{ sku: "A-1", price: "10.50" }] });
 */
export function build<T extends object, Data = never>(
  type: Class<T>,
  data: NoInfer<BuildInput<T>> | IfInstance<Data, NoInfer<T>>,
  options: Pick<XMLOptions, "binding"> = {},
): T {
  if (!isClass(type)) throw argumentError("The type to build", type, "a class");
  if (data === undefined || data === null) throw argumentError("The data to build from", data, "an object");
  return new Builder(bindingOf(options), DEFAULT_LIMITS).build(type, data) as T;
}

class Builder extends InstanceMaker {
  build(type: Class, data: unknown): unknown {
    return this.run(() => this.valueFor(placeFor(type.name, [type]), data));
  }

  protected valueFor(place: Place, data: unknown): unknown {
    if (data === null || (place.isMixed && typeof data === "string")) return data;
    const chosen = this.#choose(place, data);
    const alternative = chosen?.alternative ?? place.alternatives[0];
    const type = chosen ? chosen.type : alternative.declared;
    const { scalar, format, nested } = alternative;
    const content = place.union && tagIn(data) !== undefined ? (data as Data).value : data;
    if (nested) return this.#collection(nested, content);
    if (scalar)
      return scalar.refersTo
        ? this.#target(scalar.refersTo, place, content)
        : scalarFrom(scalar, content, this.context);
    if (!type) return data;
    const isLiteral = isPlain(data);
    if (!isLiteral && Object(data) instanceof type) return data;
    const model =
      type === alternative.declared ? this.declaredModel(alternative) : plainModelOf(this.binding.findFormat(type));
    if (model && isLiteral) return this.objectFor(model, type, data, 0);
    if (!model) {
      if (isLiteral ? type === Object : format) return data;
      const message = `Found ${describe(data)} where ${type.name} is declared, which has no decorated fields.`;
      throw new XMLError("class", message, { hint: "Give an instance." });
    }
    const bare = this.#bareField(model, data);
    if (bare) return this.objectFor(model, type, { [bare.name]: data }, 0);
    if (this.#isData(data)) return this.objectFor(model, type, data, 0);
    const message = `Found ${describe(data)} where ${type.name} is declared.`;
    throw new XMLError("class", message, { hint: "Give its fields in an object, or an instance." });
  }

  /** An instance stands for itself. An ID, or a literal that has one, stands for the object that is built with it. */
  #target(target: Class, place: Place, data: unknown): unknown {
    const id = isPlain(data) ? getMember(identifiedStructure(this.binding, target, place.label).id, data) : data;
    if (typeof id === "string") return this.findTarget(id, target, place);
    if (id === data && data instanceof target) return data;
    throw mismatch(data, `an instance of ${target.name}, or its ID`);
  }

  protected fieldFor(field: PlainField, data: unknown): unknown {
    return !field.items || data === null ? this.valueFor(field.place, data) : this.#collection(field.items, data);
  }

  #collection(of: PlainCollection, data: unknown): unknown {
    const { form, place, collection } = of;
    if (collection === Array && Array.isArray(data)) return this.collectionFor(of, data, 0);
    const isIterable = typeof data === "object" && Symbol.iterator in data!;
    if (form === "list" ? !isIterable : !isIterable && !isRecord(data)) {
      throw mismatch(data, form === "list" ? "an array" : "a Map, an array of pairs or an object");
    }
    const items = data as Iterable<unknown>;
    // What a collection knows beside its items, such as a comparator or the prefixes of attributes, must not be lost.
    if (collection !== Object && data instanceof collection && this.#areFinal(place, items, form !== "list"))
      return data;
    return this.collectionFor(of, items, 0);
  }

  protected alternativeFor(place: Place, data: unknown): Alternative {
    return (
      (data === undefined || data === null ? undefined : this.#choose(place, data)?.alternative) ??
      place.alternatives[0]
    );
  }

  protected finish(frame: InstanceFrame): unknown {
    const { model, data, values, otherKeys } = frame;
    const { construct, version } = model.structure;
    let absent: PlainField[] | undefined;
    for (const field of model.toComplete) {
      const { member } = field;
      if (values[member.index] !== undefined || member.isWriteOnly) continue;
      if (member === version?.member) values[member.index] = version.revision;
      else if (construct?.includes(member)) {
        values[member.index] = impliedValue(field);
        if (values[member.index] === undefined && member.required && !field.hasEmptyText) {
          // A misspelt key is the likelier fault.
          throw otherKeys.length > 0 ? this.unknownKey(frame, otherKeys[0]) : this.missingKey(field);
        }
      } else if (member.required || field.isInline || field.isFlag) (absent ??= []).push(field);
    }
    const instance = this.assemble(frame) as Data;
    for (const field of absent ?? []) {
      const implied = getMember(field.member, instance) === undefined ? impliedValue(field) : undefined;
      if (implied !== undefined) setMember(field.member, instance, implied);
    }
    // The compiler cannot tell which fields are mapped, so it demands the others too.
    for (const key of otherKeys) {
      const isField = Object.hasOwn(instance, key)
        ? typeof instance[key] !== "function"
        : descriptorOf(frame.type, key)?.set !== undefined;
      if (!isField || !Reflect.set(instance, key, data[key])) throw this.unknownKey(frame, key);
    }
    return instance;
  }

  /** Undefined where there is nothing to choose. */
  #choose(place: Place, data: unknown): Chosen | undefined {
    const { alternatives, union } = place;
    const tag = union || alternatives[0].declared || alternatives[0].known ? tagIn(data) : undefined;
    return tag === undefined ? union && this.#chooseMember(place, data) : resolveTag(place, tag, this.binding);
  }

  #chooseMember(place: Place, data: unknown): Chosen {
    const { alternatives } = place;
    const chosen = (alternative: Alternative): Chosen => ({ alternative, type: alternative.declared });
    const itself =
      alternatives.find(({ declared }) => declared && data instanceof declared) ??
      alternatives.find(({ scalar }) => scalar && holds(scalar, data)) ??
      alternatives.find(
        ({ nested }) => nested && (nested.collection === Object ? isPlain(data) : data instanceof nested.collection),
      );
    if (itself) return chosen(itself);
    const fitting = this.#isData(data)
      ? this.fitting(place, data)
      : alternatives.filter((alternative) => this.#converts(alternative, data)).map(chosen);
    if (fitting.length === 1) return fitting[0];
    const anything = alternatives.find(({ scalar, declared, nested }) =>
      scalar ? scalar.kind === "custom" : !declared && !nested,
    );
    if (anything && fitting.length === 0) return chosen(anything);
    if (alternatives.length === 1) return chosen(alternatives[0]);
    if (this.#isData(data)) this.#refuseUnknownKeys(place, data);
    const problem = fitting.length > 1 ? "fits several members" : "fits no member";
    const advice = `Give an instance, or name the member in ${TYPE_KEY}.${listTags(place)}`;
    throw new XMLError("class", `Found ${describe(data)} that ${problem} of ${place.label}. ${advice}`);
  }

  /** A key that no member of a union has is as unknown as any. */
  #refuseUnknownKeys({ alternatives, label }: Place, data: Data): void {
    const models = alternatives.map(({ declared }) => declared && plainModelOf(this.binding.findFormat(declared)));
    const key = Object.keys(data).find((each) => !models.some((model) => model?.fields.has(each)));
    if (key === undefined) return;
    throw this.at(key, new XMLError("unexpected", `Unknown key ${describe(key)} in each member of ${label}.`));
  }

  /** Whether a value that is no object with keys can stand for an alternative. */
  #converts({ scalar, declared }: Alternative, data: unknown): boolean {
    if (scalar) return typeof underlying(scalar).kind === "function" && typeof data === "string";
    const model = declared && plainModelOf(this.binding.findFormat(declared));
    const bare = model && this.#bareField(model, data);
    return (
      bare?.place.alternatives.some(
        (inner) => inner.scalar && (holds(inner.scalar, data) || this.#converts(inner, data)),
      ) ?? false
    );
  }

  /** The field that `data` is the value of, if it is a bare value. */
  #bareField({ fields, inOrder, structure }: PlainModel, data: unknown): PlainField | undefined {
    if (isPlain(data)) return undefined;
    const field = fields.get("value") ?? inOrder.find(({ member }) => member === structure.section.text);
    const accepts = ({ scalar }: Alternative): unknown => scalar && (!isRecord(data) || isOfKind(data, scalar.kind));
    return field?.place.alternatives.some(accepts) ? field : undefined;
  }

  /** An instance of a class that has a format is no mere data: its private state would be lost. */
  #isData(data: unknown): data is Data {
    return isPlain(data) || (isRecord(data) && !this.binding.findFormat(classOf(data)));
  }

  /** Whether all the items of a collection stand for themselves. */
  #areFinal({ alternatives }: Place, items: Iterable<unknown>, arePairs: boolean): boolean {
    if (items instanceof Map && items.size === 0) return true;
    const isFinal = (among: readonly Alternative[], item: unknown): boolean =>
      item === null ||
      among.some(({ scalar, nested, declared = Object }) =>
        scalar ? holds(scalar, item) : !nested && Object(item) instanceof declared,
      );
    const keys = alternatives.flatMap(({ key }) => key?.alternatives ?? alternatives);
    for (const item of items) {
      const pair = item as unknown[];
      if (!(arePairs ? isFinal(keys, pair[0]) && isFinal(alternatives, pair[1]) : isFinal(alternatives, item)))
        return false;
    }
    return true;
  }
}

/** Of any realm. */
function isPlain(data: unknown): data is Data {
  if (!isRecord(data)) return false;
  const prototype: unknown = Object.getPrototypeOf(data);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Whether a value has the type of a scalar's values. A custom scalar's is not known. */
function holds(scalar: Scalar, value: unknown): boolean {
  const { kind } = underlying(scalar);
  if (value === "" && scalar.readsEmpty && scalar.kind === "custom") return true;
  return enumValues(scalar)?.includes(value) ?? (kind !== "custom" && isOfKind(value, kind));
}

/** Converts only where the value has another type than the scalar's. */
function scalarFrom(scalar: Scalar, data: unknown, context: PlainContext): unknown {
  if (typeof data === scalar.kind) return data;
  const base = underlying(scalar);
  const { kind, origin } = base;
  if (origin.form === "list" && Array.isArray(data)) return data.map((item) => scalarFrom(origin.item, item, context));
  if (Array.isArray(data) && TYPED_ARRAY_ITEMS.has(kind as Class)) return toTypedArray(kind as Class, data);
  if ((kind !== "bigint" && typeof kind !== "function") || holds(scalar, data)) return data;
  const text = exactText(base, data);
  return text === undefined ? data : parsePlainText(base, text, context);
}

/** What a field must hold if nothing is given: the only value that it can have, or no items. */
function impliedValue({ member, place, items, isInline, isFlag }: PlainField): unknown {
  if (isFlag) return false;
  if (items) return member.required || isInline ? emptyCollection(items) : undefined;
  const [{ scalar }] = place.alternatives;
  return member.required && !place.union && scalar ? onlyValue(scalar) : undefined;
}
