// What the option `preserve` keeps of the content of a section's element: the order of its children, and their prefixes.
import { keepText, withChild, type KeptMarkup } from "../../engine/kept-markup.js";
import type { MarkupKeeper } from "../../engine/markup-keeper.js";
import { filledBy } from "../../formats/records.js";
import type { ElementMember, Member } from "../../structure/structure.js";
import type { ElementReader } from "./element-reader.js";
import { countOf } from "./gathered-values.js";

/** How many elements of a member have been read, with those that wait for a reference. */
function countRead({ values, walk }: ElementReader, { index, collection }: ElementMember): number {
  const value = values[index];
  if (collection === undefined) return value === undefined ? 0 : 1;
  return countOf(value) + (walk.forwards?.countWaiting(filledBy(value)) ?? 0);
}

/** Stores the value of a child of which something is kept. */
export function storeKept(reader: ElementReader, member: ElementMember, value: unknown): void {
  const { keeper, cursor } = reader.walk;
  const kept = keeper!.unattached!;
  keeper!.unattached = undefined;
  const key = member.isKeyedByName ? cursor.local : member.isMap ? (value as unknown[])[0] : undefined;
  if (key !== undefined && Object(key) !== key) kept.key = String(key as string);
  const place = member.collection ? countRead(reader, member) : 0;
  reader.store(member, value);
  // A repeat in a set takes no place.
  if (countRead(reader, member) !== place) reader.kept = withChild(reader.kept, member.index, place, kept);
}

/** For each child from the first that comes after one which the model has later. */
export function keepOrder(reader: ElementReader, member: Member): void {
  const { section } = reader;
  if (reader.walk.keeper === undefined || !section.keepsOrder) return;
  const kept = (reader.kept ??= {});
  if (kept.order === undefined) {
    kept.order = [];
    for (const child of section.children)
      for (let count = countRead(reader, child); count > 0; count--) kept.order.push(child.index);
  }
  kept.order.push(member.index);
}

/** Adds the prefixes in the text of a value that holds them as text. */
export function keepPrefixesOf(
  keeper: MarkupKeeper,
  kept: KeptMarkup | undefined,
  value: unknown,
  text: string,
): KeptMarkup | undefined {
  const isText = typeof value === "string" || (Array.isArray(value) && typeof value[0] === "string");
  return isText ? keeper.withPrefixesIn(kept, text) : kept;
}

/** At the end tag of an element of which something is kept. */
export function finishKept(reader: ElementReader): void {
  const { walk, section, values, content = "", kept } = reader;
  const { text } = section;
  if (reader.role !== "object") kept!.section = section;
  if (text && kept!.text !== undefined) keepText(kept!, text.scalar, values[text.index], content, walk.cursor.limits);
  for (const [index, children] of kept!.children ?? []) {
    const length = countRead(
      reader,
      section.children.find((member) => member.index === index)!,
    );
    for (const child of children.values()) child.listLength = length;
  }
}
