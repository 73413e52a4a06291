// The items of a list, and the entries of a map.
import { XMLError, callbackError, describe } from "../../base/xml-error.js";
import { markupName } from "../../engine/names.js";
import { recordEntries } from "../../formats/records.js";
import { hasNumberKeys, type ElementMember, type Member, type Section } from "../../structure/structure.js";
import { MarkupName } from "../../xml/write/markup-name.js";
import { checkComparators } from "../initial-values.js";

export function itemsOf(list: ElementMember, collection: unknown): readonly unknown[] {
  if (list.collection === Object) {
    const entries = recordEntries(collection, hasNumberKeys(list));
    if (entries) return entries;
    throw wrongCollection(list, collection, "a plain object");
  }
  if (Array.isArray(collection)) return collection;
  checkComparators(list, collection);
  try {
    if (typeof collection === "object" && Symbol.iterator in collection!) return [...(collection as Iterable<unknown>)];
  } catch (error) {
    throw callbackError(`The iterator of ${list.label}`, error);
  }
  throw wrongCollection(list, collection, `an instance of ${list.collection!.name}`);
}

export function nameFromKey(
  list: ElementMember,
  key: unknown,
  { choicesByLocal, aliasesByLocal }: Section,
): MarkupName {
  const name = typeof key === "string" ? markupName(key) : undefined;
  if (name?.local !== key || !name) throw wrongCollection(list, key, "keys that are XML names");
  const { uri, prefix = "" } = list.keyNamespace ?? {};
  // The entry of an inline map would be read back as that field.
  const isTaken = (named: { readonly name: MarkupName }): boolean => named.name.uri === uri;
  const taken = choicesByLocal.get(name.local)?.find(isTaken) ?? aliasesByLocal?.get(name.local)?.find(isTaken)?.choice;
  if (taken) throw wrongCollection(list, key, `no key that names the element of ${taken.member.label}`);
  return uri === undefined ? name : new MarkupName(name.local, uri, prefix);
}

export function wrongCollection({ label }: Member, found: unknown, expected: string): XMLError {
  return new XMLError("value", `Found ${describe(found)} in ${label}, which must hold ${expected}.`);
}
