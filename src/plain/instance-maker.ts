/* oxlint-disable typescript/unbound-method -- the walk calls the methods of a frame on itself */
import type { Class } from "../base/classes.js";
import { XMLError, describe } from "../base/xml-error.js";
import { IdReader, identifiedStructure } from "../codec/id-references.js";
import { assemble, assembleLater } from "../codec/life-cycle.js";
import { emptyOf, newCollection } from "../codec/read/gathered-values.js";
import { nearest } from "../codec/read/near-miss.js";
import type { ForwardReferences } from "../engine/forward-references.js";
import { addItem, compares, type CollectionLike, type MapLike } from "../formats/collection-filler.js";
import { filledBy } from "../formats/records.js";
import { TYPED_ARRAY_ITEMS, toTypedArray } from "../formats/typed-arrays.js";
import { mismatch } from "../scalars/mismatch.js";
import {
  plainModelOf,
  type Alternative,
  type Place,
  type PlainCollection,
  type PlainField,
  type PlainModel,
} from "./plain-model.js";
import { PUSHED, PlainWalk, isRecord, type Frame, type Steps } from "./plain-walk.js";
import { TYPE_KEY, type Chosen } from "./type-tags.js";

export type Data = Record<string, unknown>;

/** An object while its fields are gathered. */
export interface InstanceFrame extends Frame {
  readonly model: PlainModel;
  readonly type: Class;
  readonly data: Data;
  /** By the index of their member. */
  readonly values: unknown[];
  /** The keys of `data` that are no fields of the model. */
  readonly otherKeys: readonly string[];
  /** The references that had been met before the object. */
  readonly referencesBefore: number;
  readonly depth: number;
  /** The place among the fields of the one that is being converted, or -1 before the first. */
  at: number;
}

interface ListFrame extends Frame {
  readonly items: PlainCollection;
  readonly data: readonly unknown[];
  readonly list: CollectionLike & { size?: number };
  readonly referencesBefore: number;
  readonly depth: number;
  /** As for an InstanceFrame. */
  at: number;
}

const NO_KEYS: readonly string[] = [];

/** Makes instances from plain data. `build` and `fromJSON` differ in the forms that they take, and in what they check. */
export abstract class InstanceMaker extends PlainWalk {
  /** From the first `refersTo` that points ahead. */
  forwards: ForwardReferences | undefined;
  /** From the first `xs.ID` or `refersTo`. */
  protected ids: IdReader | undefined;

  fault(error: unknown): void {
    throw error;
  }

  protected override run(start: () => unknown): unknown {
    const result = super.run(start);
    this.forwards?.close((error) => this.fault(error));
    return result;
  }

  /** The object that has this ID, or a ForwardReference to it. */
  protected findTarget(id: string, target: Class, { label }: Place): unknown {
    if (target !== Object) identifiedStructure(this.binding, target, label);
    return (this.ids ??= new IdReader(this)).find(id, target, () => this.location());
  }

  /** What stands for `data` in a place. `depth` is that of the place's owner. It may give PUSHED. */
  protected abstract valueFor(place: Place, data: unknown, depth: number): unknown;

  /** The same for a field that is not undefined. Undefined leaves the field as it starts. */
  protected abstract fieldFor(field: PlainField, data: unknown, depth: number): unknown;

  /** The alternative that a map's value is, which tells the place of its key. */
  protected abstract alternativeFor(place: Place, data: unknown): Alternative;

  /** Before the fields are converted. */
  protected begin(_gathering: InstanceFrame): void {}

  /** Gives the object, by `assemble`. */
  protected abstract finish(frame: InstanceFrame): unknown;

  /** Called with an item that its set had already. */
  protected repeatedItem(): void {}

  /** Called with a key that its map has already. True lets the later entry replace the earlier one. */
  protected replaces(_key: unknown, _label: string): boolean {
    return true;
  }

  protected objectFor(model: PlainModel, type: Class, data: Data, depth: number): unknown {
    const values = model.noValues.slice();
    let others: string[] | undefined;
    let guess = 0;
    for (const key in data) {
      if (!Object.prototype.hasOwnProperty.call(data, key)) continue;
      // Data mostly keeps the order of the model.
      const field =
        guess < model.inOrder.length && model.inOrder[guess].name === key
          ? model.inOrder[guess++]
          : model.fields.get(key);
      if (field === undefined) {
        if (key !== TYPE_KEY) (others ??= []).push(key);
      } else if (!field.member.isWriteOnly) values[field.member.index] = data[key];
    }
    const referencesBefore = this.ids?.followed ?? 0;
    const otherKeys = others ?? NO_KEYS;
    return this.enter({
      source: data,
      step: this.#stepObject,
      model,
      type,
      data,
      values,
      otherKeys,
      referencesBefore,
      depth,
      at: -1,
    });
  }

  /** Replaces the data of each field by its value. */
  #stepObject(frame: InstanceFrame, part: unknown): unknown {
    const { model, values, depth } = frame;
    const { inOrder, indices, structure } = model;
    const { keys } = this;
    if (frame.at < 0) this.begin(frame);
    else {
      values[indices[frame.at]] = part;
      keys.pop();
    }
    for (let at = frame.at + 1; at < indices.length; at++) {
      const index = indices[at];
      if (values[index] === undefined) continue;
      const field = inOrder[(frame.at = at)];
      keys.push(field.name);
      const value = this.fieldFor(field, values[index], depth);
      if (value === PUSHED) return value;
      values[index] = value;
      keys.pop();
    }
    const object = this.finish(frame);
    if (structure.id) (this.ids ??= new IdReader(this)).define(values[structure.id.index], object);
    return object;
  }

  protected assemble({ model, type, values }: InstanceFrame): unknown {
    const structure = type === model.structure.type ? model.structure : { ...model.structure, type };
    return this.forwards ? assembleLater(structure, [...values], this.forwards) : assemble(structure, values);
  }

  /** A map is made from pairs, or from an object's keys. */
  protected collectionFor(items: PlainCollection, data: Iterable<unknown> | Data, depth: number): unknown {
    if (items.form === "map") return this.nest(data, this.#map(items, data, depth));
    const all = Array.isArray(data) ? data : [...(data as Iterable<unknown>)];
    if (all.length === 0) return emptyCollection(items);
    const list = fillerOf(items) as CollectionLike;
    const referencesBefore = this.ids?.followed ?? 0;
    return this.enter({ source: data, step: this.#stepList, items, data: all, list, referencesBefore, depth, at: -1 });
  }

  #stepList(frame: ListFrame, part: unknown): unknown {
    const { items, data, depth } = frame;
    if (frame.at >= 0) this.#addItem(frame, part);
    while (++frame.at < data.length) {
      this.keys.push(frame.at);
      const item = this.valueFor(items.place, data[frame.at] ?? null, depth);
      if (item === PUSHED) return item;
      this.#addItem(frame, item);
    }
    return closed(items, frame.list);
  }

  /** Ends the work on an item, and so takes its index off the path. */
  #addItem({ list, referencesBefore }: ListFrame, item: unknown): void {
    if (this.#waits(list, item, referencesBefore)) this.#addLater(list, item);
    else if (Array.isArray(list)) list.push(item);
    else {
      const { size } = list;
      addItem(list, item);
      if (size !== undefined && list.size === size) this.repeatedItem();
    }
    this.keys.pop();
  }

  #addLater(list: CollectionLike, item: unknown): void {
    this.forwards!.add(list, [item], (arrived) => addItem(list, arrived));
  }

  /** Whether an item, or a key and its value, must wait for a reference that points ahead. */
  #waits(collection: object, item: unknown, referencesBefore: number, value?: unknown): boolean {
    if (this.forwards === undefined) return false;
    if (this.ids!.followed > referencesBefore && typeof item === "object" && compares(collection))
      this.forwards.hold(collection);
    return this.forwards.holdsUp(filledBy(collection), [item, value]);
  }

  *#map(items: PlainCollection, entries: Iterable<unknown> | Data, depth: number): Steps {
    const { keys } = this;
    const { place, collection: type } = items;
    const map = fillerOf(items) as MapLike;
    const hasPairs = Symbol.iterator in entries;
    const referencesBefore = this.ids?.followed ?? 0;
    const add = (key: unknown, value: unknown): void => {
      if (!map.has?.(key) || this.replaces(key, place.label)) map.set(key, value);
    };
    let index = 0;
    for (const entry of hasPairs ? entries : Object.entries(entries)) {
      if (type === Object && !hasPairs && (entry as unknown[])[1] === undefined) continue;
      const top = keys.push(hasPairs ? index++ : (entry as string[])[0]);
      if (!Array.isArray(entry) || entry.length !== 2) throw mismatch(entry, "a pair of a key and a value");
      if (hasPairs) keys[top] = 1;
      const value = yield this.valueFor(place, entry[1] ?? null, depth);
      const keyPlace = this.alternativeFor(place, entry[1]).key ?? place;
      if (hasPairs) keys[top] = 0;
      const key = yield this.valueFor(keyPlace, hasPairs ? (entry[0] ?? null) : keyFrom(entry[0], keyPlace), depth);
      keys.length = top;
      if (this.#waits(map, key, referencesBefore, value)) this.forwards!.add(filledBy(map), [key, value], add);
      else add(key, value);
      keys.pop();
    }
    return filledBy(map);
  }

  /** The classes of a place whose fields have all the keys of `data`; if several do, those that miss nothing. */
  protected fitting(place: Place, data: Data): Chosen[] {
    const keys = Object.keys(data).filter((key) => data[key] !== undefined && key !== "$markup");
    const known = place.alternatives.flatMap((alternative) => {
      const type = alternative.format ? undefined : alternative.declared;
      const model = type && plainModelOf(this.binding.findFormat(type));
      return model && keys.every((key) => model.fields.has(key)) ? [{ alternative, type, model }] : [];
    });
    if (known.length < 2) return known;
    return known.filter(({ model }) => model.inOrder.every((field) => suits(field, data[field.name])));
  }

  protected unknownKey({ model, type }: InstanceFrame, key: string): unknown {
    const names = [...model.fields.keys()];
    const near = nearest(
      key,
      names.map((local) => ({ local })),
    );
    const expected =
      names.length > 0 ? ` Expected are ${names.slice(0, 12).join(", ")}${names.length > 12 ? ", …" : "."}` : "";
    const advice = near ? ` Did you mean ${describe(near.local)}?` : expected;
    const message = `Unknown key ${describe(key)} in ${type.name}.${advice}`;
    return this.at(key, new XMLError("unexpected", message, { forSender: `Unknown key ${describe(key)}.${advice}` }));
  }

  protected missingKey({ name, member }: PlainField): unknown {
    const forSender = `The required key ${describe(name)} is missing or null.`;
    const message = `The key ${describe(name)} is missing or null, but ${member.label} is required.`;
    return this.at(name, new XMLError("missing", message, { forSender }));
  }
}

/** An object's key is always a string, whatever the map's keys are. */
function keyFrom(text: string, { alternatives: [{ scalar }] }: Place): unknown {
  if (scalar?.kind === "number") return `${Number(text)}` === text ? Number(text) : text;
  return scalar?.kind === "boolean" && /^(true|false)$/.test(text) ? text === "true" : text;
}

/** Whether a field's value, or its absence, speaks for a class: a union is often told apart by an enumeration. */
function suits({ member, form, place }: PlainField, value: unknown): boolean {
  const origin = form === "single" && !place.union ? place.alternatives[0].scalar?.origin : undefined;
  const allowed = origin?.form === "enum" ? origin.values : undefined;
  if (value !== undefined) return value === null || (allowed?.includes(value) ?? true);
  return !member.required || member.isWriteOnly || form !== "single" || allowed?.length === 1;
}

/** The value of an object's own `$type`. */
export function tagIn(data: unknown): unknown {
  const tag = typeof data === "object" ? (data as Data | null)?.[TYPE_KEY] : undefined;
  return tag !== undefined && isRecord(data) && Object.hasOwn(data, TYPE_KEY) ? tag : undefined;
}

function fillerOf({ list, collection }: PlainCollection): unknown {
  if (collection === Array) return [];
  return list ? newCollection(list) : emptyOf(collection);
}

function closed({ collection }: PlainCollection, filler: unknown): unknown {
  if (collection === Array) return filler;
  return TYPED_ARRAY_ITEMS.has(collection) ? toTypedArray(collection, filler as unknown[]) : filledBy(filler);
}

export function emptyCollection(items: PlainCollection): unknown {
  return closed(items, fillerOf(items));
}
