/* oxlint-disable typescript/unbound-method -- the walk calls the methods of a frame on itself */
import type { Class } from "../base/classes.js";
import { resolveLimits } from "../base/limits.js";
import { bindingOf, rootPlacement, type XMLOptions } from "../binding/options.js";
import { IdWriter } from "../codec/id-references.js";
import { checkComparators } from "../codec/initial-values.js";
import { complete, omissionError } from "../codec/life-cycle.js";
import { getMember, runCallbacks } from "../codec/member-access.js";
import { chooseForPlain } from "../codec/write/plain-choice.js";
import { WritePlan } from "../codec/write/write-plan.js";
import { keptMarkupOf, type KeptMarkup } from "../engine/kept-markup.js";
import { toQName } from "../engine/names.js";
import { writtenClass } from "../engine/written-class.js";
import { attributesOf } from "../formats/node-attributes.js";
import { recordEntries } from "../formats/records.js";
import { XMLNode, XML_NODE_FORMAT } from "../formats/xml-node.js";
import {
  placeFor,
  plainModelOf,
  type Alternative,
  type Place,
  type PlainCollection,
  type PlainField,
  type PlainModel,
} from "../plain/plain-model.js";
import { PUSHED, PlainWalk, isRecord, type Frame, type Steps } from "../plain/plain-walk.js";
import { TYPE_KEY, tagOf } from "../plain/type-tags.js";
import { mismatch } from "../scalars/mismatch.js";
import { chooseByValue } from "../structure/union-choice.js";
import { MARKUP_KEY, isPlainRoot, markupToJSON } from "./json-markup.js";
import type { JSONOf } from "./json-of.js";
import { checkedMarkup, checkedText, isJSONPrimitive, scalarToJSON } from "./json-scalars.js";
import { ANY_ARRAY, XML_KEY, builtInForm, hasSettings, writeEmbedded } from "./other-values.js";
import { rootTagOf } from "./root-tags.js";
import { attributesToJSON } from "./untyped-content.js";

type Data = Record<string, unknown>;

interface ObjectFrame extends Frame {
  readonly model: PlainModel;
  /** What `@Replace` has made of the source. */
  readonly owner: unknown;
  readonly data: Data;
  readonly depth: number;
  /** Those of the fields by their indices, for a class that has many. */
  values: readonly unknown[] | undefined;
  isNil: boolean;
  /** Whether `@Persist` has run, and `@Complete` has not. */
  isOpen: boolean;
  /** The place among the fields of the one that is being converted, or -1 before the first. */
  at: number;
}

interface ListFrame extends Frame {
  readonly place: Place;
  readonly items: readonly unknown[];
  readonly data: unknown[];
  readonly depth: number;
  hasBegun: boolean;
}

/**
 * A value as data that `JSON.stringify` and `structuredClone` keep whole, and that `fromJSON` takes. Its types,
 * facets and required fields are checked.
 *
 * @example
 * response.end(JSON.stringify(toJSON(order)));
 */
export function toJSON<T>(value: T, options: XMLOptions = {}): JSONOf<T> {
  return new JSONWriter(options).write(value) as JSONOf<T>;
}

class JSONWriter extends PlainWalk {
  readonly #options: XMLOptions;
  #ids: IdWriter | undefined;

  constructor(options: XMLOptions) {
    super(bindingOf(options), resolveLimits(options.limits));
    this.#options = options;
  }

  write(value: unknown): unknown {
    const { binding } = this;
    const own = binding.classOfValue(value);
    const type = own === Object ? (rootPlacement(this.#options).declared ?? own) : own;
    const isBare = value === undefined || value === null || isJSONPrimitive(value);
    const data = this.run(() => this.#value(placeFor(type.name, [isBare ? Object : type]), value, 0));
    this.#ids?.close();
    const tag = isRecord(data) && !(TYPE_KEY in data) ? rootTagOf(type, binding) : undefined;
    return tag === undefined ? data : { [TYPE_KEY]: tag, ...(data as Data) };
  }

  /** `outer` is the depth of the place's owner. It may give PUSHED. */
  #value(place: Place, value: unknown, outer: number): unknown {
    if (place.isMixed && typeof value === "string") return checkedText(value, this.limits);
    const depth = outer + place.levels;
    this.checkDepth(depth);
    if (value === undefined || value === null) {
      if (place.acceptsNull) return null;
      throw mismatch(value, `a value in ${place.label}`);
    }
    const alternative = this.#choose(place, value);
    const { scalar, declared, format, nested } = alternative;
    const tag = place.union && alternative.tag;
    if (format) return { ...tagged(tag), [XML_KEY]: writeEmbedded(value, { declared, format, depth }, this.#options) };
    if (nested) return this.#collection(nested, value, depth, tag);
    if (!scalar) return this.#instance(place, alternative, value, depth);
    if (alternative.isMarkup) checkedMarkup(value, place.label, this.limits);
    const data = scalar.refersTo
      ? this.#idWriter().refer(value, scalar.refersTo, place.label, this.location.bind(this))
      : scalarToJSON(scalar, value, this.context);
    return !place.union || (data === value && typeof data === scalar.kind) ? data : { [TYPE_KEY]: tag, value: data };
  }

  #idWriter(): IdWriter {
    return (this.#ids ??= new IdWriter(this.binding, false));
  }

  #choose({ union, alternatives }: Place, value: unknown): Alternative {
    if (!union) return alternatives[0];
    const own = typeof value === "object" ? value?.constructor : undefined;
    for (let at = 0; own !== undefined && own !== Object && at < alternatives.length; at++)
      if (alternatives[at].declared === own) return alternatives[at];
    return alternatives[
      union.choices.indexOf(chooseForPlain(union, value, this.binding) ?? chooseByValue(union, value))
    ];
  }

  #instance(place: Place, alternative: Alternative, original: unknown, depth: number): unknown {
    const { binding, limits } = this;
    const { declared } = alternative;
    const known = (original as object).constructor === declared ? this.declaredModel(alternative) : undefined;
    if (known && !known.structure.hasCallbacks)
      return this.#object(known, original, original, tagged(place.union && alternative.tag), depth);
    if (!declared && isJSONPrimitive(original))
      return typeof original === "string" ? checkedText(original, limits) : original;
    let value = original;
    let type = writtenClass(binding, value, declared);
    let model = plainModelOf(binding.formatOf(type));
    if (model?.structure.hasCallbacks && (value = runCallbacks(model.structure, "Replace", value, this)) !== original) {
      type = writtenClass(binding, value, declared);
      model = plainModelOf(binding.formatOf(type));
    }
    if (model) return this.#object(model, original, value, tagged(this.#tag(place, alternative, type)), depth);
    if (binding.formatOf(type) === XML_NODE_FORMAT) {
      const data = tagged(declared ? this.#tag(place, alternative, declared) : "XMLNode");
      return this.nest(value, this.#node(value as XMLNode, data, depth));
    }
    if (type === Array && !declared && !this.#keptOf(value)) return this.#collection(ANY_ARRAY, value, depth);
    const builtIn = builtInForm(type, binding);
    if (!builtIn || hasSettings(value) || this.#keptOf(value)) {
      // Where no class is declared, the element names its own.
      const embedding = { declared: declared && type, format: undefined, depth };
      const text = writeEmbedded(value, embedding, this.#options);
      return { ...tagged(this.#tag(place, alternative, embedding.declared)), [XML_KEY]: text };
    }
    const tag = this.#tag(place, alternative, type);
    if ("form" in builtIn) return this.#collection(builtIn, value, depth, tag);
    const data = scalarToJSON(builtIn, value, this.context);
    return tag === undefined ? data : { [TYPE_KEY]: tag, value: data };
  }

  #keptOf(value: unknown): KeptMarkup | undefined {
    return this.#options.preserve === false ? undefined : keptMarkupOf(value);
  }

  #tag(place: Place, alternative: Alternative, type: Class | undefined): string | undefined {
    return place.union || type !== alternative.declared ? tagOf(place, { alternative, type }, this.binding) : undefined;
  }

  #object(model: PlainModel, source: unknown, owner: unknown, data: Data, depth: number): unknown {
    return this.enter({
      source,
      step: this.#stepObject,
      abort: this.#abortObject,
      model,
      owner,
      data,
      depth,
      values: undefined,
      isNil: false,
      isOpen: false,
      at: -1,
    });
  }

  #beginObject(frame: ObjectFrame): void {
    const { model, owner } = frame;
    const { structure, nil } = model;
    if (structure.hasCallbacks) {
      runCallbacks(structure, "Persist", owner, this);
      frame.isOpen = true;
    }
    if (structure.id) this.#idWriter().define(structure, owner);
    frame.isNil = nil !== undefined && getMember(nil.flag, owner) === true;
    const plan = WritePlan.of(structure);
    frame.values = plan.fields?.of(owner, { dueAttributes: 0, dueChildren: 0 });
  }

  #stepObject(frame: ObjectFrame, arrived: unknown): unknown {
    const { model, owner, data, depth } = frame;
    const { structure, inOrder, indices, needsValue } = model;
    const { version } = structure;
    const { keys } = this;
    if (frame.at < 0) this.#beginObject(frame);
    else data[keys.pop()!] = arrived;
    const { values } = frame;
    for (let at = frame.at + 1; at < indices.length; at++) {
      let value = values ? values[indices[at]] : getMember(inOrder[at].member, owner);
      if (value === undefined && !needsValue[at]) continue;
      const field = inOrder[(frame.at = at)];
      if (field.member === version?.member) value = version.revision;
      keys.push(field.name);
      const part =
        value === undefined || value === null
          ? this.#noValue(field, model, owner, value, frame.isNil)
          : this.#field(field, value, depth);
      if (part === PUSHED) return part;
      if (part !== undefined) data[field.name] = part;
      keys.pop();
    }
    const kept = this.#keptOf(owner);
    if (kept && !(depth === 1 && isPlainRoot(kept, this.binding.rootNameOf(structure.type, true))))
      data[MARKUP_KEY] = markupToJSON(kept, structure.section);
    if (frame.isOpen) {
      frame.isOpen = false;
      complete(structure, owner, this, false);
    }
    return data;
  }

  #abortObject({ model, owner, isOpen }: ObjectFrame): void {
    if (isOpen) complete(model.structure, owner, this, true);
  }

  #field({ form, place, items }: PlainField, value: unknown, depth: number): unknown {
    if (!items) return this.#value(place, value, depth);
    return form === "attributes" ? attributesToJSON(value, this.limits) : this.#collection(items, value, depth);
  }

  #noValue(
    field: PlainField,
    { structure }: PlainModel,
    owner: unknown,
    value: null | undefined,
    isNil: boolean,
  ): unknown {
    const { member } = field;
    if (field.hasEmptyText || (value === null && !field.items && field.place.acceptsNull)) return null;
    if (isNil && !(structure.section.attributes as unknown[]).includes(member)) return undefined;
    const error =
      member.required && this.#options.rules === false ? undefined : omissionError(structure, member, owner, value);
    if (error) throw error;
    return undefined;
  }

  #collection(of: PlainCollection, items: unknown, depth: number, tag?: string): unknown {
    const { form, place, collection, list } = of;
    if (tag !== undefined) return this.nest({}, this.#taggedCollection(of, items, depth, tag));
    if (collection === Object) return this.nest(items, this.#record(place, items, depth));
    const isArray = Array.isArray(items);
    if (!isArray && (typeof items !== "object" || !(Symbol.iterator in items!)))
      throw mismatch(items, `a ${form} in ${place.label}`);
    if (list && collection !== Array) checkComparators(list, items as object);
    const all = isArray ? items : [...(items as Iterable<unknown>)];
    if (all.length === 0) return [];
    if (form === "map") return this.nest(items, this.#map(place, all, depth));
    return this.enter({ source: items, step: this.#stepList, place, items: all, data: [], depth, hasBegun: false });
  }

  *#taggedCollection(of: PlainCollection, items: unknown, depth: number, tag: string): Steps {
    return { [TYPE_KEY]: tag, value: yield this.#collection(of, items, depth) };
  }

  #stepList(frame: ListFrame, arrived: unknown): unknown {
    const { place, items, data, depth } = frame;
    const { keys } = this;
    if (frame.hasBegun) data[keys.pop() as number] = arrived;
    frame.hasBegun = true;
    while (data.length < items.length) {
      keys.push(data.length);
      const item = this.#value(place, items[data.length], depth);
      if (item === PUSHED) return item;
      data.push(item);
      keys.pop();
    }
    return data;
  }

  /** As pairs, since an object would put keys that look like numbers first. */
  *#map(place: Place, entries: Iterable<unknown>, depth: number): Steps {
    const { keys } = this;
    const data: unknown[] = [];
    for (const entry of entries) {
      const top = keys.push(data.length);
      if (!Array.isArray(entry)) throw mismatch(entry, "a pair of a key and a value");
      keys[top] = 0;
      const key = yield this.#value(this.#choose(place, entry[1]).key ?? place, entry[0], depth);
      keys[top] = 1;
      data.push([key, yield this.#value(place, entry[1], depth)]);
      keys.length = top - 1;
    }
    return data;
  }

  *#record(place: Place, record: unknown, depth: number): Steps {
    const entries = recordEntries(record, place.alternatives[0].key!.alternatives[0].scalar?.kind === "number");
    if (!entries) throw mismatch(record, `a plain object in ${place.label}`);
    for (const entry of entries) {
      this.keys.push(entry[0] as string);
      // The key is only checked, as JSON has it as a string.
      yield this.#value(this.#choose(place, entry[1]).key!, entry[0], depth);
      entry[1] = yield this.#value(place, entry[1], depth);
      this.keys.pop();
    }
    return Object.fromEntries(entries);
  }

  *#node(node: XMLNode, data: Data, depth: number): Steps {
    this.checkDepth(depth);
    const { prefix } = toQName(node.name);
    const children: unknown[] = [];
    data.name = XML_NODE_FORMAT.nameOf(node).expanded;
    if (prefix !== undefined) data.prefix = prefix;
    data.attributes = Object.fromEntries(attributesToJSON(attributesOf(node), this.limits));
    data.children = children;
    if (!Array.isArray(node.children)) throw mismatch(node.children, "an array of children");
    for (const child of node.children) {
      this.keys.push("children", children.length);
      const isNode = child instanceof XMLNode;
      children.push(
        isNode ? yield this.nest(child, this.#node(child, {}, depth + 1)) : checkedText(child, this.limits),
      );
      this.keys.pop();
      this.keys.pop();
    }
    return data;
  }
}

function tagged(tag: string | undefined): Data {
  return tag === undefined ? {} : { [TYPE_KEY]: tag };
}
