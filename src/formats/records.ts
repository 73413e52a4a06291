// Maps whose collection is `Object`.
import { codeAt } from "../base/characters.js";
import { XMLError, describe } from "../base/xml-error.js";

/** An object lists the keys that look like indices first, so a record that has such keeps the document's order here. */
const keyOrders = /* @__PURE__ */ new WeakMap<object, string[]>();

/** Fills a record as a map is filled. The record has no prototype, so `__proto__` is an ordinary key. */
export class RecordFiller {
  readonly record: Record<string, unknown> = Object.create(null);
  size = 0;
  #order: string[] | undefined;

  has(key: unknown): boolean {
    return (key as string) in this.record;
  }

  set(key: unknown, value: unknown): void {
    if (typeof key !== "string" && typeof key !== "number")
      throw new XMLError("value", `A key is ${describe(key)}, where a string or a number is expected.`);
    const { record } = this;
    const text = `${key}`;
    if (!(text in record)) {
      if (this.#order === undefined && codeAt(text, 0) <= 57)
        keyOrders.set(record, (this.#order = Object.keys(record)));
      this.#order?.push(text);
      this.size++;
    }
    record[text] = value;
  }
}

/** The collection itself, given what it is filled through. */
export function filledBy(items: unknown): unknown {
  return items instanceof RecordFiller ? items.record : items;
}

/** Undefined for a value that is no record. A key whose value is undefined counts as absent, as in JSON. */
export function recordEntries(record: unknown, hasNumberKeys: boolean): [unknown, unknown][] | undefined {
  if (Object.prototype.toString.call(record) !== "[object Object]" || Symbol.iterator in (record as object))
    return undefined;
  const entries: [string, unknown][] = [];
  // `Object.entries` is several times slower for an object with no prototype.
  for (const key of Object.keys(record as object)) {
    const value = (record as Record<string, unknown>)[key];
    if (value !== undefined) entries.push([key, value]);
  }
  const order = keyOrders.get(record as object);
  if (order) {
    const places = new Map(order.map((key, place) => [key, place]));
    entries.sort(([a], [b]) => (places.get(a) ?? order.length) - (places.get(b) ?? order.length));
  }
  return hasNumberKeys ? entries.map(([key, value]) => [`${Number(key)}` === key ? Number(key) : key, value]) : entries;
}
