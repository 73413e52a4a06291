// Maps whose collection is `Object`.
import { XMLError, describe } from "../base/xml-error.js";

/** Fills a record as a map is filled. The record has no prototype, so `__proto__` is an ordinary key. */
export class RecordFiller {
  readonly record: Record<string, unknown> = Object.create(null);
  size = 0;

  has(key: unknown): boolean {
    return (key as string) in this.record;
  }

  set(key: unknown, value: unknown): void {
    if (typeof key !== "string" && typeof key !== "number")
      throw new XMLError("value", `A key is ${describe(key)}, where a string or a number is expected.`);
    if (!(key in this.record)) this.size++;
    this.record[key] = value;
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
  const entries = Object.entries(record as object).filter(([, value]) => value !== undefined);
  return hasNumberKeys ? entries.map(([key, value]) => [`${Number(key)}` === key ? Number(key) : key, value]) : entries;
}
