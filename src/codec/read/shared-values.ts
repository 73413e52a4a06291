import { classOf, type Class } from "../../base/classes.js";
import { checkShared } from "../../engine/forward-references.js";
import { recordEntries } from "../../formats/records.js";
import { isOfKind } from "../../scalars/class-scalars.js";
import {
  hasNumberKeys,
  type Choice,
  type ElementMember,
  type Section,
  type TextMember,
} from "../../structure/structure.js";

/** The collections whose items have been checked for a list, so that many references to one cost no more than one. */
const checked = new WeakMap<ElementMember, WeakSet<object>>();

/** Passes on what a reference gave for a scalar or a wrapper. */
export function checkSharedFor(choice: Choice, shared: unknown): unknown {
  return checkShared(shared, `the value of ${choice.member.label}`, (value) => canShare(choice, value));
}

/** Whether the scalar or the wrapper of `choice` can stand for the value that a reference points to. */
function canShare({ scalar, section }: Choice, value: unknown): boolean {
  if (scalar) return isOfKind(value, scalar.kind);
  return canBeItems(section!.children[0], value);
}

function canBeItems(list: ElementMember, value: unknown): boolean {
  const known = checked.get(list) ?? new WeakSet();
  if (known.has(value as object)) return true;
  checked.set(list, known);
  const items = itemsIn(list, value) as unknown[][] | undefined;
  const fits = items?.every((item) => canHold(list, list.isKeyedByName ? item[1] : item)) ?? false;
  if (fits) known.add(value as object);
  return fits;
}

/** Undefined unless the value is of the list's own collection. */
function itemsIn(list: ElementMember, value: unknown): readonly unknown[] | undefined {
  if (list.collection === Object) return recordEntries(value, hasNumberKeys(list));
  return value instanceof list.collection! ? [...(value as Iterable<unknown>)] : undefined;
}

/** For `WriteWalk.refer`: the class that a wrapper is read as, and then those of its items if any is a plain object. */
export function classesReadFrom({ children: [list] }: Section, value: unknown): (isFirst: boolean) => Class[] {
  return (isFirst) => {
    if (isFirst && !holdsPlainObject(list, value)) return [list.collection!];
    const [first] = list.choices;
    const choices = first.section?.children.map((part) => part.choices[0]) ?? [first];
    return [list.collection!, ...choices.map(({ declared }) => declared ?? Object)];
  };
}

function holdsPlainObject(list: ElementMember, value: unknown): boolean {
  // Another kind of iterable may give its items only once.
  const items = Array.isArray(value) ? value : (itemsIn(list, value) ?? []);
  return (list.isMap ? items.flat() : items).some(
    (item) => typeof item === "object" && item && classOf(item) === Object,
  );
}

function canHold(member: ElementMember | TextMember, item: unknown): boolean {
  if (item === null) return true;
  if ("scalar" in member) return isOfKind(item, member.scalar.kind);
  return member.choices.some(({ kind, scalar, declared = Object, format, section }) => {
    if (kind === "wrapper") return canBeItems(section.children[0], item);
    // The members of a map's entry are its key and its value.
    const canBe = (part: ElementMember, value: unknown): boolean =>
      (part.collection ? canBeItems : canHold)(part, value);
    if (section) return section.members.every((part, at) => canBe(part as ElementMember, (item as unknown[])[at]));
    return format ?? (scalar ? isOfKind(item, scalar.kind) : Object(item) instanceof declared);
  });
}
