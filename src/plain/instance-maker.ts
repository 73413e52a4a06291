import type { Class } from "../base/classes.js";
import { XMLError, describe } from "../base/xml-error.js";
import { IdReader, identifiedStructure } from "../codec/id-references.js";
import { assemble, assembleLater } from "../codec/life-cycle.js";
import { emptyOf } from "../codec/read/gathered-values.js";
import { nearest } from "../codec/read/near-miss.js";
import type { ForwardReferences } from "../engine/forward-references.js";
import { addItem, type CollectionLike, type MapLike } from "../formats/collection-filler.js";
import { filledBy } from "../formats/records.js";
import { TYPED_ARRAY_ITEMS, toTypedArray } from "../formats/typed-arrays.js";
import { mismatch } from "../scalars/mismatch.js";
import { plainModelOf, type Alternative, type Place, type PlainField, type PlainModel } from "./plain-model.js";
import { PlainWalk, isRecord, type Steps } from "./plain-walk.js";
import { TYPE_KEY, type Chosen } from "./type-tags.js";

export type Data = Record<string, unknown>;

/** An object while its fields are gathered. */
export interface Gathering {
  readonly model: PlainModel;
  readonly type: Class;
  readonly data: Data;
  /** By the index of their member. */
  readonly values: unknown[];
  /** The keys of `data` that are no fields of the model. */
  readonly otherKeys: string[];
  /** The references that had been met before the object. */
  readonly referencesBefore: number;
}

/** Makes instances from plain data. `build` and `fromJSON` differ in the forms that they take, and in what they check. */
export abstract class InstanceMaker extends PlainWalk {
  /** From the first `refersTo` that points ahead. */
  forwards: ForwardReferences | undefined;
  protected readonly ids: IdReader = new IdReader(this);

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
    return this.ids.find(id, target, () => this.location());
  }

  /** What stands for `data` in a place. `depth` is that of the place's owner. The result is to be yielded. */
  protected abstract valueFor(place: Place, data: unknown, depth: number): unknown;

  /** The same for a field that is not undefined. Undefined leaves the field as it starts. */
  protected abstract fieldFor(field: PlainField, data: unknown, depth: number): unknown;

  /** The alternative that a map's value is, which tells the place of its key. */
  protected abstract alternativeFor(place: Place, data: unknown): Alternative;

  /** Before the fields are converted. */
  protected begin(_gathering: Gathering): void {}

  /** Gives the object, by `assemble`. */
  protected abstract finish(gathering: Gathering): unknown;

  /** Called with an item or a key that its collection had already. */
  protected repeated(): void {}

  protected objectFor(model: PlainModel, type: Class, data: Data, depth: number): unknown {
    return this.nest(
      data,
      this.#object({ model, type, data, values: [], otherKeys: [], referencesBefore: this.ids.followed }, depth),
    );
  }

  *#object(gathering: Gathering, depth: number): Steps {
    const { model, data, values, otherKeys } = gathering;
    const fields: PlainField[] = [];
    for (const key of Object.keys(data)) {
      const field = model.fields.get(key);
      if (!field && key !== TYPE_KEY) otherKeys.push(key);
      else if (field && !field.member.isWriteOnly && data[key] !== undefined) fields.push(field);
    }
    this.begin(gathering);
    for (const field of fields) {
      this.keys.push(field.name);
      values[field.member.index] = yield this.fieldFor(field, data[field.name], depth);
      this.keys.pop();
    }
    const object = this.finish(gathering);
    if (model.structure.id) this.ids.define(values[model.structure.id.index], object);
    return object;
  }

  protected assemble({ model, type, values }: Gathering): unknown {
    const structure = type === model.structure.type ? model.structure : { ...model.structure, type };
    return this.forwards ? assembleLater(structure, [...values], this.forwards) : assemble(structure, values);
  }

  protected listFor(type: Class, place: Place, items: Iterable<unknown>, depth: number): unknown {
    return this.nest(items, this.#list(type, place, items, depth));
  }

  *#list(type: Class, place: Place, items: Iterable<unknown>, depth: number): Steps {
    const list = emptyOf(type) as CollectionLike & { size?: number };
    let index = 0;
    for (const item of items) {
      this.keys.push(index++);
      const value = yield this.valueFor(place, item ?? null, depth);
      const { size } = list;
      if (this.forwards?.holdsUp(list, [value])) this.forwards.add(list, [value], (arrived) => addItem(list, arrived));
      else {
        addItem(list, value);
        if (size !== undefined && list.size === size) this.repeated();
      }
      this.keys.pop();
    }
    return TYPED_ARRAY_ITEMS.has(type) ? toTypedArray(type, list as unknown[]) : list;
  }

  /** From pairs, or from an object's keys. */
  protected mapFor(type: Class, place: Place, entries: Iterable<unknown> | Data, depth: number): unknown {
    return this.nest(entries, this.#map(type, place, entries, depth));
  }

  *#map(type: Class, place: Place, entries: Iterable<unknown> | Data, depth: number): Steps {
    const { keys } = this;
    const map = emptyOf(type) as MapLike & { size?: number };
    const hasPairs = Symbol.iterator in entries;
    const add = (key: unknown, value: unknown): void => {
      const { size } = map;
      map.set(key, value);
      if (size !== undefined && map.size === size) this.repeated();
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
      if (this.forwards?.holdsUp(filledBy(map), [key, value])) this.forwards.add(filledBy(map), [key, value], add);
      else add(key, value);
      keys.length = top - 1;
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
    return known.filter(({ model }) => [...model.fields.values()].every((field) => suits(field, data[field.name])));
  }

  protected unknownKey({ model, type }: Gathering, key: string): unknown {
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
  return isRecord(data) && Object.hasOwn(data, TYPE_KEY) ? data[TYPE_KEY] : undefined;
}

export function emptyCollection(type: Class): unknown {
  return TYPED_ARRAY_ITEMS.has(type) ? toTypedArray(type, []) : filledBy(emptyOf(type));
}
