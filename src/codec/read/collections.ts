// Wrappers, and the items of all collections but the plain array.
import { XMLError } from "../../base/xml-error.js";
import { LENGTH } from "../../engine/names.js";
import { fill, type CollectionLike } from "../../formats/collection-filler.js";
import { filledBy } from "../../formats/records.js";
import { TYPED_ARRAY_ITEMS } from "../../formats/typed-arrays.js";
import { unsignedInt } from "../../scalars/integers.js";
import type { ElementMember, WrapperChoice } from "../../structure/structure.js";
import type { ElementReader } from "./element-reader.js";
import { countOf, newCollection } from "./gathered-values.js";

/** At the start tag. In an element of another revision, an array may have become a list. */
export function beginWrapper(reader: ElementReader, { section, isCounted }: WrapperChoice, isRevised: boolean): void {
  const { walk } = reader;
  const { cursor } = walk;
  const [list] = section.children;
  if (walk.settings.references) {
    const collection = filledBy((reader.values[0] = newCollection(list)));
    if (!TYPED_ARRAY_ITEMS.has(list.collection!)) reader.instance = collection;
  }
  if (cursor.attributeCount === 0) return;
  // Simple XML names the Java class of a collection.
  const classAt = cursor.attributeIndex("", "class");
  if (classAt >= 0 && cursor.attributeValue(classAt).startsWith("java") && !walk.isClaimed(classAt)) {
    walk.keeper?.keepAttribute(classAt);
    walk.claim(classAt);
  }
  const length = isCounted || isRevised ? walk.take(LENGTH) : undefined;
  if (length !== undefined && isCounted) reader.due = walk.parse(unsignedInt, length);
}

/** At the end tag of a wrapper that states its length. */
export function checkLength({ due, owner, values }: ElementReader): void {
  if (due === 0) return;
  const count = countOf(values[0]);
  const message = `states a length of ${count + due!}, but has ${count} entries. Fix or remove the length.`;
  throw new XMLError(due! > 0 ? "missing" : "unexpected", `${owner} ${message}`, {
    forSender: `The element ${message}`,
  });
}

/** At the end tag of an item. */
export function storeItem(
  { walk, values, referencesBefore }: ElementReader,
  member: ElementMember,
  value: unknown,
): void {
  const items = (values[member.index] ??= newCollection(member)) as CollectionLike;
  // A typed array is made from its items when its element ends.
  if (walk.forwards && TYPED_ARRAY_ITEMS.has(member.collection!)) walk.forwards.demand(value, member.label);
  const parts = member.isKeyedByName ? [walk.cursor.local, value] : member.isMap ? (value as unknown[]) : [value];
  fill(walk, items, parts, member.label, referencesBefore);
}
