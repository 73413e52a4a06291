// What the option `preserve` keeps of the content of a section's element: the order of its children, and their prefixes.
import { keepText, type KeptMarkup } from "../../engine/kept-markup.js";
import type { MarkupKeeper } from "../../engine/markup-keeper.js";
import type { Member } from "../../structure/structure.js";
import type { ElementReader } from "./element-reader.js";
import { countOf } from "./gathered-values.js";

/** For each child from the first that comes after one which the model has later. */
export function keepOrder(reader: ElementReader, member: Member): void {
  const { section, values } = reader;
  if (reader.walk.keeper === undefined || !section.keepsOrder) return;
  const kept = (reader.kept ??= {});
  if (kept.order === undefined) {
    kept.order = [];
    for (const { index, collection } of section.children) {
      let count = collection ? countOf(values[index]) : values[index] === undefined ? 0 : 1;
      while (count-- > 0) kept.order.push(index);
    }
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
  return isText && text.includes(":") ? keeper.withPrefixesIn(kept, text) : kept;
}

/** At the end tag of an element of which something is kept. */
export function finishKept({ walk, section, values, content = "", kept }: ElementReader): void {
  const { text } = section;
  if (text && kept!.text !== undefined) keepText(kept!, text.scalar, values[text.index], content, walk.cursor.limits);
  for (const [index, children] of kept!.children ?? []) {
    const length = section.children.find((member) => member.index === index)!.collection ? countOf(values[index]) : 1;
    for (const child of children.values()) child.listLength = length;
  }
}
