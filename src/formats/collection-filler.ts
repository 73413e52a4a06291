import { XMLError, describe, locate } from "../base/xml-error.js";
import { ForwardReferences } from "../engine/forward-references.js";
import type { ReadWalk } from "../engine/read-walk.js";
import { REPEATED, REPLACED, noteElement, replaces, type NotedElement } from "../engine/skipped-content.js";
import { RecordFiller, filledBy } from "./records.js";

export interface MapLike extends Iterable<readonly [unknown, unknown]> {
  set(key: unknown, value: unknown): unknown;
  has?(key: unknown): boolean;
}

export type CollectionLike = unknown[] | (Iterable<unknown> & { add(item: unknown): unknown });

export function addItem(collection: CollectionLike, item: unknown): void {
  if (Array.isArray(collection)) return void collection.push(item);
  try {
    collection.add(item);
  } catch (cause) {
    const message = `Cannot add ${describe(item)} to ${describe(collection)}. Fix the item, or use another collection.`;
    throw new XMLError("value", message, { cause, forSender: "This item is not allowed in its list." });
  }
}

/**
 * Adds what was read as `[item]` to a list or a set, or `[key, value]` to a map. It waits for references that point
 * ahead. `referencesBefore` is how many references had been read when the collection began.
 */
export function fill(
  walk: ReadWalk,
  collection: CollectionLike | MapLike,
  parts: readonly unknown[],
  owner: string,
  referencesBefore: number,
  element: NotedElement | undefined = noteElement(walk),
): void {
  // Such an item may lead back to an object that is still open, and that its `equals` or `hashCode` looks at.
  if (walk.followed > referencesBefore && typeof parts[0] === "object" && compares(collection))
    (walk.forwards ??= new ForwardReferences()).hold(collection);
  const { forwards } = walk;
  if (!forwards?.holdsUp(filledBy(collection), parts)) return add(walk, collection, parts, owner, element);
  const place = walk.cursor.location();
  forwards.add(filledBy(collection), parts, (...known) => {
    try {
      add(walk, collection, known, owner, element);
    } catch (error) {
      throw locate(error, place);
    }
  });
}

/** Whether a collection may go by what its items hold, and not by their identity. */
export function compares(collection: object): boolean {
  return (
    !Array.isArray(collection) &&
    collection.constructor !== Set &&
    collection.constructor !== Map &&
    collection.constructor !== RecordFiller &&
    "has" in collection
  );
}

function add(
  walk: ReadWalk,
  collection: CollectionLike | MapLike,
  parts: readonly unknown[],
  owner: string,
  element: NotedElement | undefined,
): void {
  if (parts.length > 1) return addEntry(walk, collection as MapLike, parts, owner, element);
  const before = element && sizeOf(collection);
  addItem(collection as CollectionLike, parts[0]);
  if (element && sizeOf(collection) === before)
    walk.passOver(element.thing, REPEATED, `${owner} holds each item once.`, element.place);
}

function addEntry(
  walk: ReadWalk,
  map: MapLike,
  [key, value]: readonly unknown[],
  owner: string,
  element: NotedElement | undefined,
): void {
  // An editor keeps both entries in the text.
  const repeated = walk.settings.observer ? "last" : walk.settings.repeated;
  const hint = element && `${owner} holds each key once.`;
  if (repeated === "first" && map.has?.(key))
    return element && walk.passOver(element.thing, REPEATED, hint, element.place);
  if (walk.keepsValues && repeated === "error" && map.has?.(key)) throw repeatedKeyError(key, owner);
  const before = sizeOf(map);
  map.set(key, value);
  const isRepeat = sizeOf(map) === before;
  if (isRepeat && repeated === "error") throw repeatedKeyError(key, owner);
  // A map with its own idea of equal keys does not say which entry it has dropped.
  if (element && !replaces(walk, element, map, key, hint!) && isRepeat)
    walk.passOver(`earlier entry for this ${element.thing}`, REPLACED, hint, element.place);
}

export function repeatedKeyError(key: unknown, owner: string): XMLError {
  return new XMLError("unexpected", `The key ${describe(key)} is repeated.`, {
    hint: `${owner} holds each key once. The option repeated: "first" or "last" keeps one, and drops the others.`,
  });
}

/** NaN, which equals no size, for a collection that does not tell its own. */
function sizeOf(collection: object): number {
  const { size } = collection as { size?: unknown };
  return typeof size === "number" ? size : NaN;
}

/** Adds a piece of text to mixed content, in which one run of text is one string. */
export function appendText(content: unknown[], text: string): void {
  const last = content.length - 1;
  if (last >= 0 && typeof content[last] === "string") content[last] += text;
  else if (text !== "") content.push(text);
}
