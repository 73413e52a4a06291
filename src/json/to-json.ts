import { extendsClass, type Class } from "../base/classes.js";
import { resolveLimits } from "../base/limits.js";
import { XMLError, describe } from "../base/xml-error.js";
import { bindingOf, rootPlacement, type XMLOptions } from "../binding/options.js";
import { IdWriter } from "../codec/id-references.js";
import { complete, omissionError } from "../codec/life-cycle.js";
import { getMember, runCallbacks } from "../codec/member-access.js";
import { chooseForPlain } from "../codec/write/plain-choice.js";
import { keptMarkupOf } from "../engine/kept-markup.js";
import { toQName } from "../engine/names.js";
import { SteppedFormat } from "../engine/stepped-format.js";
import { recordEntries } from "../formats/records.js";
import { XMLNode, XML_NODE_FORMAT } from "../formats/xml-node.js";
import {
  placeFor,
  plainModelOf,
  type Alternative,
  type Place,
  type PlainField,
  type PlainModel,
} from "../plain/plain-model.js";
import { PlainWalk, isRecord, type Steps } from "../plain/plain-walk.js";
import { TYPE_KEY, tagOf } from "../plain/type-tags.js";
import { mismatch } from "../scalars/mismatch.js";
import type { Structure } from "../structure/structure.js";
import { chooseByValue } from "../structure/union-choice.js";
import { MARKUP_KEY, isPlainRoot, markupToJSON } from "./json-markup.js";
import type { JSONOf } from "./json-of.js";
import { checkedMarkup, checkedText, isJSONPrimitive, scalarToJSON } from "./json-scalars.js";
import { ANY_ITEM, XML_KEY, builtInForm, hasSettings, writeEmbedded } from "./other-values.js";
import { rootTagOf } from "./root-tags.js";
import { attributesToJSON } from "./untyped-content.js";

type Data = Record<string, unknown>;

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
  readonly #ids = new IdWriter(this.binding, false);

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
    this.#ids.close();
    const tag = isRecord(data) && !(TYPE_KEY in data) ? rootTagOf(type, binding) : undefined;
    return tag === undefined ? data : { [TYPE_KEY]: tag, ...(data as Data) };
  }

  /** `outer` is the depth of the place's owner. The result is to be yielded. */
  #value(place: Place, value: unknown, outer: number): unknown {
    if (place.isMixed && typeof value === "string") return checkedText(value, this.limits);
    const depth = outer + place.levels;
    this.checkDepth(depth);
    if (value === undefined || value === null) {
      if (place.takesNull) return null;
      throw mismatch(value, `a value in ${place.label}`);
    }
    const alternative = this.#choose(place, value);
    const { scalar, declared, format, nested } = alternative;
    const asMember = (): Data => (place.union ? { [TYPE_KEY]: alternative.tag } : {});
    if (format) return { ...asMember(), [XML_KEY]: writeEmbedded(value, { declared, format, depth }, this.#options) };
    if (nested) {
      const content = this.#collection(nested.form, nested.place, value, depth, nested.collection);
      return place.union ? this.nest({}, wrap(asMember(), content)) : content;
    }
    if (!scalar) return this.#instance(place, alternative, value, depth);
    if (alternative.isMarkup) checkedMarkup(value, place.label, this.limits);
    const data = scalar.refersTo
      ? this.#ids.refer(value, scalar.refersTo, place.label, () => this.location())
      : scalarToJSON(scalar, value, this.limits);
    return !place.union || (data === value && typeof data === scalar.kind) ? data : { ...asMember(), value: data };
  }

  #choose({ union, alternatives }: Place, value: unknown): Alternative {
    if (!union) return alternatives[0];
    return alternatives[
      union.choices.indexOf(chooseForPlain(union, value, this.binding) ?? chooseByValue(union, value))
    ];
  }

  #instance(place: Place, alternative: Alternative, original: unknown, depth: number): unknown {
    const { binding, limits } = this;
    const { declared } = alternative;
    if (!declared && isJSONPrimitive(original))
      return typeof original === "string" ? checkedText(original, limits) : original;
    let type = this.#classOf(original, declared);
    const structure = plainModelOf(binding.formatOf(type))?.structure;
    const value = structure?.hasCallbacks ? runCallbacks(structure, "Replace", original, this) : original;
    if (value !== original) type = this.#classOf(value, declared);

    const format = binding.formatOf(type);
    const tagged = (as: Class | undefined): Data =>
      place.union || as !== declared ? { [TYPE_KEY]: tagOf(place, { alternative, type: as }, binding) } : {};
    const model = plainModelOf(format);
    if (model) return this.nest(original, this.#object(model, value, tagged(type), depth));
    if (format === XML_NODE_FORMAT) {
      const data = declared ? tagged(declared) : { [TYPE_KEY]: "XMLNode" };
      return this.nest(value, this.#node(value as XMLNode, data, depth));
    }
    if (type === Array && !declared) return this.#collection("list", ANY_ITEM, value, depth);
    const builtIn = builtInForm(type, binding);
    if (!builtIn || hasSettings(value)) {
      // Where no class is declared, the element names its own.
      const embedding = { declared: declared && type, format: undefined, depth };
      return { ...tagged(embedding.declared), [XML_KEY]: writeEmbedded(value, embedding, this.#options) };
    }
    const wrapper = tagged(type);
    const content =
      builtIn.form === "scalar"
        ? scalarToJSON(builtIn.scalar, value, limits)
        : this.#collection(builtIn.form, builtIn.place, value, depth);
    return TYPE_KEY in wrapper ? this.nest(wrapper, wrap(wrapper, content)) : content;
  }

  /** A plain object is written as the class that is declared for it. */
  #classOf(value: unknown, declared: Class | undefined): Class {
    const type = this.binding.classOfValue(value);
    if (!declared || extendsClass(type, declared)) return type;
    if (type === Object && !this.binding.isBuiltIn(declared)) {
      this.binding.checkPlainObject(value as object, declared);
      return declared;
    }
    const format = this.binding.findFormat(declared);
    if (format instanceof SteppedFormat && format.writesAll(this.binding.findFormat(type))) return declared;
    throw new XMLError(
      "class",
      `Found ${describe(value)} where ${declared.name} is declared. Give that class or a subclass.`,
    );
  }

  *#object(model: PlainModel, owner: unknown, data: Data, depth: number): Steps {
    const { structure, nil } = model;
    let isDone = false;
    runCallbacks(structure, "Persist", owner, this);
    try {
      if (structure.id) this.#ids.define(structure, owner);
      const isNil = nil && getMember(nil.flag, owner) === true;
      for (const field of model.fields.values()) {
        const { name, member } = field;
        this.keys.push(name);
        const value = member === structure.version?.member ? structure.version.revision : getMember(member, owner);
        const isExcused = isNil && !(structure.section.attributes as unknown[]).includes(member);
        const part = yield this.#field(field, structure, owner, value, depth, isExcused);
        if (part !== undefined) data[name] = part;
        this.keys.pop();
      }
      const kept = this.#options.preserve === false ? undefined : keptMarkupOf(owner);
      if (kept && !(depth === 1 && isPlainRoot(kept, this.binding.rootNameOf(structure.type, true)))) {
        data[MARKUP_KEY] = markupToJSON(kept, structure.section);
      }
      isDone = true;
    } finally {
      complete(structure, owner, this, !isDone);
    }
    return data;
  }

  #field(
    field: PlainField,
    structure: Structure,
    owner: unknown,
    value: unknown,
    depth: number,
    mayBeMissing: boolean | undefined,
  ): unknown {
    const { form, place, member } = field;
    if (value === undefined || value === null) {
      if (field.hasEmptyText || (value === null && form === "single" && place.takesNull)) return null;
      const error = mayBeMissing ? undefined : omissionError(structure, member, owner, value);
      if (error) throw error;
      return undefined;
    }
    if (form === "attributes") return attributesToJSON(value, this.limits);
    return form === "single"
      ? this.#value(place, value, depth)
      : this.#collection(form, place, value, depth, field.collection);
  }

  #collection(form: "list" | "map", place: Place, items: unknown, depth: number, type?: Class): unknown {
    if (type === Object) return this.nest(items, this.#record(place, items, depth));
    if (typeof items !== "object" || !(Symbol.iterator in items!)) throw mismatch(items, `a ${form} in ${place.label}`);
    return this.nest(
      items,
      form === "list" ? this.#list(place, items as [], depth) : this.#map(place, items as [], depth),
    );
  }

  *#list(place: Place, items: Iterable<unknown>, depth: number): Steps {
    const data: unknown[] = [];
    for (const item of items) {
      this.keys.push(data.length);
      data.push(yield this.#value(place, item, depth));
      this.keys.pop();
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
    data.attributes = Object.fromEntries(attributesToJSON(node.attributes, this.limits));
    data.children = children;
    if (!Array.isArray(node.children)) throw mismatch(node.children, "an array of children");
    for (const child of node.children) {
      this.keys.push("children", children.length);
      const isNode = child instanceof XMLNode;
      children.push(
        isNode ? yield this.nest(child, this.#node(child, {}, depth + 1)) : checkedText(child, this.limits),
      );
      this.keys.length -= 2;
    }
    return data;
  }
}

function* wrap(wrapper: Data, content: unknown): Steps {
  return { ...wrapper, value: yield content };
}
