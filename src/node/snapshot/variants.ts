// The values that a document writes like others, and the marks that tell them apart.
import { QName } from "../../base/qname.js";
import { XMLError, describe } from "../../base/xml-error.js";
import { FastComparator } from "../../collections/fast-comparator.js";
import { FastMap } from "../../collections/fast-map.js";
import { BigDecimal } from "../../math/big-decimal.js";
import { LargeInteger } from "../../math/large-integer.js";

export const UNDEFINED = "undefined";
/** A field that the object does not have at all. */
export const NO_FIELD = "absent";
/** A plain object, where a class or a record is declared. */
export const PLAIN = "Object";
export const NO_PROTOTYPE = "no-prototype";

/** Whether it cannot matter to a program which of two equal ones it holds. */
export function isImmutable(value: object): boolean {
  return value instanceof BigDecimal || value instanceof LargeInteger || value instanceof QName;
}

/** For a value that its text would not give back. */
export function variantOf(value: object): string | undefined {
  if (value instanceof Buffer) return "Buffer";
  return value instanceof BigDecimal && value.scale() < 0 ? `scale:${value.scale()}` : undefined;
}

/** Makes what was read the variant that `is` names. */
export function asVariant(value: unknown, is: string): unknown {
  if (is === "-0" && value === 0) return -0;
  if (is === "Buffer" && value instanceof Uint8Array) return Buffer.from(value.buffer, value.byteOffset, value.length);
  const [, scale] = /^scale:(-\d{1,9})$/.exec(is) ?? [];
  if (scale && value instanceof BigDecimal) return value.setScale(Number(scale), "DOWN");
  // The field has been given another type since, which has no such variant.
  if (scale || is === "-0" || is === "Buffer") return value;
  throw badMark("is", is);
}

/** A Fast collection that has comparators. */
export interface Comparing extends Iterable<unknown> {
  getValueComparator(): FastComparator;
  setValueComparator(comparator: FastComparator): unknown;
}

const { DEFAULT, DIRECT, REHASH, IDENTITY, LEXICAL } = FastComparator;
const COMPARATORS = [DEFAULT, DIRECT, REHASH, IDENTITY, LEXICAL];

/** As in `keys:Lexical values:Default shared`. A comparator of the user's is `own`: only its field's initial value has it. */
export function settingsOf(collection: Comparing): string {
  const nameOf = (comparator: FastComparator): string => (COMPARATORS.includes(comparator) ? comparator.name : "own");
  const values = `values:${nameOf(collection.getValueComparator())}`;
  if (!(collection instanceof FastMap)) return values;
  return `keys:${nameOf(collection.getKeyComparator())} ${values}${collection.isShared() ? " shared" : ""}`;
}

/** For an empty collection. One that is of another class by now may have no settings. */
export function applySettings(collection: Partial<Comparing>, settings: string): void {
  for (const setting of settings.split(" ")) {
    const [kind, name] = setting.split(":");
    const comparator = COMPARATORS.find((known) => known.name === name);
    if (setting === "shared") (collection as Partial<FastMap>).setShared?.(true);
    else if (comparator && kind === "keys") (collection as Partial<FastMap>).setKeyComparator?.(comparator);
    else if (comparator && kind === "values") collection.setValueComparator?.(comparator);
    else if (name !== "own") throw badMark("is", settings);
  }
}

/** Whether an array has an item at each index, and no other property. */
export function isDense(array: readonly unknown[]): boolean {
  if (Object.values(array).length !== array.length) return false;
  // Properties may make up for holes.
  for (let index = 0; index < array.length; index++) if (array[index] === undefined && !(index in array)) return false;
  return true;
}

/** It takes time by the items that there are, however long the array is. */
export function withoutHoles(array: readonly unknown[]): { items: unknown[]; holes: string; hasProperties: boolean } {
  const keys = Object.keys(array);
  const indices = keys.filter((key) => /^(0|[1-9]\d*)$/.test(key) && Number(key) < array.length).map(Number);
  const ranges: string[] = [];
  let next = 0;
  for (const index of [...indices, array.length]) {
    if (index > next) ranges.push(index === next + 1 ? `${next}` : `${next}-${index - 1}`);
    next = index + 1;
  }
  const items = indices.map((index) => array[index]);
  return { items, holes: ranges.join(" "), hasProperties: keys.length > indices.length };
}

/** Moves the items apart, in place. */
export function addHoles(array: unknown, holes: string): void {
  if (!Array.isArray(array)) throw badMark("holes", holes);
  const items: unknown[] = array.splice(0);
  let next = 0;
  for (const range of holes.split(" ")) {
    const [, from, to = from] = (/^(\d+)(?:-(\d+))?$/.exec(range) ?? []).map((part) =>
      part ? Number(part) : undefined,
    );
    while (array.length < from! && next < items.length) array.push(items[next++]);
    if (array.length !== from || !(to! >= from && to! + items.length < 2 ** 32 + next - 1))
      throw badMark("holes", holes);
    array.length = to! + 1;
  }
  while (next < items.length) array.push(items[next++]);
}

export function badMark(kind: string, text: string): XMLError {
  return new XMLError("value", `The mark ${kind}=${describe(text)} does not fit its value. Fix it, or remove it.`);
}
