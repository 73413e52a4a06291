// While an element is read, its members' values gather in an array. These functions check it and shape its lists.
import { isBlank } from "../../base/characters.js";
import type { Class } from "../../base/classes.js";
import { RecordFiller, filledBy } from "../../formats/records.js";
import { TYPED_ARRAY_ITEMS, toTypedArray } from "../../formats/typed-arrays.js";
import type { Choice, ElementMember, Member, ScalarChoice, Section, TextMember } from "../../structure/structure.js";
import { withComparators } from "../initial-values.js";

/** The element was there, but nil or empty. `undefined` in the array means that it has not come. */
export const ABSENT: unique symbol = Symbol("absent");

/** The member is to have no value, whatever it starts with: it was nil, or its text was its `empty` marker. */
export const UNSET: unique symbol = Symbol("unset");

/** The field has its value already, or will get it when a reference is resolved. */
export const ALREADY_SET: unique symbol = Symbol("already set");

/** Whether a blank element stands for no value of its optional member. */
export function mayHaveNoValue({ member, scalar }: ScalarChoice): boolean {
  return !member.required && !member.collection && !scalar.readsEmpty;
}

/** Whether an element's own text, which is undefined if it has none, stands for no value. */
export function isNoText({ required, scalar }: TextMember, text: string | undefined): boolean {
  return !required && (text === undefined || (!scalar.readsEmpty && isBlank(text)));
}

/** A gathered value as a constructor gets it. */
export function given(value: unknown): unknown {
  return typeof value === "symbol" && (value === ABSENT || value === UNSET) ? undefined : value;
}

/** Of a collection that is being read. */
export function countOf(items: any): number {
  return items?.length ?? items?.size ?? 0;
}

// Once the arrays from one literal have lived long, V8 makes all later ones in its old space. There they would keep the
// values of each small document alive until a full collection. Copies have no such history.
const NO_ITEMS: readonly unknown[] = [];
const ONE_ITEM: readonly unknown[] = [undefined];

/** With no room to spare, which an empty array would make at its first item. */
export function arrayOfOne(item: unknown): unknown[] {
  const list = ONE_ITEM.slice();
  list[0] = item;
  return list;
}

const NO_VALUES: (readonly unknown[])[] = [];

/**
 * For the values of so many members, with room to spare. A small literal is made far quicker than a copy, and an array of
 * holes would change its kind as it is filled.
 */
export function noValues(count: number): unknown[] {
  const no = undefined;
  if (count > 12) return (NO_VALUES[count] ??= Array.from({ length: count }, () => no)).slice();
  return count > 6 ? [no, no, no, no, no, no, no, no, no, no, no, no] : [no, no, no, no, no, no];
}

/** A typed array has no `add`, so its items wait in an Array. A record is filled through a RecordFiller. */
export function emptyOf(type: Class): unknown {
  if (type === Object) return new RecordFiller();
  return type === Array || TYPED_ARRAY_ITEMS.has(type)
    ? NO_ITEMS.slice()
    : new (type as unknown as new () => unknown)();
}

export function newCollection(list: ElementMember): unknown {
  return withComparators(list, emptyOf(list.collection!));
}

/** Makes each list of the section what its field holds. One with no entries is empty. */
export function closeCollections({ lists }: Section, values: unknown[]): void {
  for (let at = 0; at < lists.length; at++) {
    const list = lists[at];
    const { collection, index } = list;
    if (collection === Array) {
      if (values[index] === undefined) values[index] = NO_ITEMS.slice();
    } else {
      const items = (values[index] ??= newCollection(list));
      if (collection === Object) values[index] = filledBy(items);
      else if (TYPED_ARRAY_ITEMS.has(collection!)) values[index] = toTypedArray(collection!, items as unknown[]);
    }
  }
}

/** Empties what the step of a path has gathered, for the last of several to fill it again. */
export function forgetSection(section: Section, values: unknown[]): void {
  for (const member of [...section.attributes, section.text, section.anyAttribute])
    if (member) values[member.index] = undefined;
  for (const { index, choices } of section.children) {
    values[index] = undefined;
    if (choices[0].kind === "path") forgetSection(choices[0].section, values);
  }
}

/** The steps of the path to a member, as `/a/b[2]`; undefined if it is not below the section. */
export function stepsTo(member: Member, section: Section): string | undefined {
  if (section.text === member || ([...section.attributes, ...section.children] as Member[]).includes(member)) return "";
  for (const namesakes of section.choicesByLocal.values()) {
    for (const first of namesakes) {
      for (let step: Choice | undefined = first, at = 1; step?.kind === "path"; step = step.following, at++) {
        const rest = stepsTo(member, step.section);
        if (rest !== undefined) return `/${step.name.local}${at > 1 ? `[${at}]` : ""}${rest}`;
      }
    }
  }
  return undefined;
}
