// What a field holds where a document says nothing of it. It is asked only where that decides what may be written.
import { XMLError, describe } from "../base/xml-error.js";
import type { ElementMember, Member, Structure } from "../structure/structure.js";
import { getMember, instantiate } from "./member-access.js";

const known = new WeakMap<Member, unknown>();

/** From one spare instance. A `@Construct` gets the other values of `owner`. Undefined if no instance can be made. */
export function initialValue(structure: Structure, member: Member, owner?: unknown): unknown {
  if (known.has(member)) return known.get(member);
  let value: unknown;
  try {
    const valueOf = (each: Member): unknown => (owner && each !== member ? getMember(each, owner) : undefined);
    value = getMember(member, instantiate(structure, structure.construct?.map(valueOf)));
  } catch {
    // Then there is no initial value to rely on.
  }
  known.set(member, value);
  return value;
}

/** A Fast collection, whose comparators decide which items are the same. */
interface Comparing {
  getKeyComparator?(): object;
  setKeyComparator?(comparator: object): unknown;
  getValueComparator(): object;
  setValueComparator(comparator: object): unknown;
}

function isComparing(value: unknown): value is Comparing {
  return typeof (value as Partial<Comparing> | undefined)?.getValueComparator === "function";
}

/** For each list whose collection has comparators: the value that its field starts with. */
const templates = new WeakMap<ElementMember, () => unknown>();

/** Notes the lists of a class whose collections have comparators. */
export function findComparingLists(structure: Structure): void {
  for (const field of structure.section.members as ElementMember[]) {
    const [first] = field.choices ?? [];
    const list = first?.kind === "wrapper" ? first.section.children[0] : field;
    if (isComparing(list.collection?.prototype)) templates.set(list, () => initialValue(structure, field));
  }
}

/** Gives a new collection the comparators that its field starts with. */
export function withComparators<T>(list: ElementMember, collection: T): T {
  const template = isComparing(collection) ? templates.get(list)?.() : undefined;
  if (!isComparing(template)) return collection;
  if (template.getKeyComparator) (collection as Comparing).setKeyComparator?.(template.getKeyComparator());
  (collection as Comparing).setValueComparator(template.getValueComparator());
  return collection;
}

/** Throws if reading would give the items another comparator than they have. */
export function checkComparators(list: ElementMember, collection: unknown): void {
  if (!isComparing(collection) || !isComparing(list.collection!.prototype)) return;
  const read = withComparators(list, new (list.collection as unknown as new () => Comparing)());
  const kinds = (of: Comparing): unknown[] => [of.getKeyComparator?.(), of.getValueComparator()];
  // A constructor may make a comparator for each instance.
  if (kinds(collection).every((its, at) => its?.constructor === kinds(read)[at]?.constructor)) return;
  const message = `The comparator of ${describe(collection)} in ${list.label} would be lost.`;
  throw new XMLError("class", `${message} Give the field an initial value that has the same comparator.`);
}
