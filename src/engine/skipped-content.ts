// The words for what reading passes over, and the state that is needed to tell of each thing once, at its own place.
import { isBlank, trimSpace } from "../base/characters.js";
import { spell } from "../base/qname.js";
import { describe, type XMLLocation } from "../base/xml-error.js";
import type { Cursor } from "../xml/read/cursor.js";
import type { ReadWalk } from "./read-walk.js";

// Each reason ends the sentence "The element <a> was passed over, as …".
export const UNKNOWN = "it is not expected here";
export const REPEATED = "it repeats an earlier one";
export const REPLACED = "a later one replaces it";

export interface FoundName {
  readonly uri?: string;
  readonly local: string;
  readonly isAttribute?: boolean;
}

export function attributeAt(cursor: Cursor, index: number): FoundName {
  return { uri: cursor.attributeUri(index), local: cursor.attributeLocal(index), isAttribute: true };
}

export function attributesAt(cursor: Cursor): FoundName[] {
  return Array.from({ length: cursor.attributeCount }, (_, index) => attributeAt(cursor, index));
}

export function showName(name: FoundName): string {
  return name.isAttribute ? `attribute "${spell(name)}"` : `element <${spell(name)}>`;
}

export function showText(text: string): string {
  return `text ${describe(trimSpace(text))}`;
}

/** A run of text that nothing takes. It may come in pieces, and its end shows only at the next tag. */
export interface StrayText {
  text: string;
  readonly place: XMLLocation;
}

/** Undefined as long as the run is white space. */
export function addStrayText(walk: ReadWalk, run: StrayText | undefined, text: string): StrayText | undefined {
  if (!run) return isBlank(text) ? undefined : { text, place: walk.cursor.location() };
  // A message shows no more than this.
  if (trimSpace(run.text).length <= 60) run.text += text;
  return run;
}

/** An element, remembered until it is known whether it is passed over. */
export interface NotedElement {
  readonly thing: string;
  readonly place: XMLLocation;
}

/** The element at either of whose tags the cursor stands, if there is an `onSkip` to tell. */
export function noteElement({ cursor, settings }: ReadWalk): NotedElement | undefined {
  return settings.onSkip && { thing: showName(cursor), place: cursor.location() };
}

/** By holder and key. They end with the walk, so that a map that was read does not keep them alive. */
const noted = new WeakMap<ReadWalk, WeakMap<object, Map<unknown, NotedElement>>>();

/** Notes that `element` gives the value for `key` in `holder`. If it replaces an earlier one, tells of that and is true. */
export function replaces(walk: ReadWalk, element: NotedElement, holder: object, key: unknown, hint: string): boolean {
  const byHolder = noted.get(walk) ?? new WeakMap<object, Map<unknown, NotedElement>>();
  const byKey = byHolder.get(holder) ?? new Map<unknown, NotedElement>();
  const earlier = byKey.get(key);
  noted.set(walk, byHolder.set(holder, byKey.set(key, element)));
  if (earlier) walk.passOver(earlier.thing, REPLACED, hint, earlier.place);
  return earlier !== undefined;
}
