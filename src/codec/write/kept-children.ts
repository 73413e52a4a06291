// Fits what was kept of an element's children to the children that it has when it is written.
import { followItems, type KeptMarkup } from "../../engine/kept-markup.js";
import type { Markup } from "../../xml/write/markup.js";
import { itemsOf } from "./collections.js";
import type { ElementWriter } from "./element-writer.js";
import type { MemberPlan } from "./write-plan.js";

/** A child to write: the value of a field, or one item of a list. */
export interface Turn {
  readonly child: MemberPlan;
  readonly value: unknown;
  readonly isItem: boolean;
  kept: KeptMarkup | undefined;
}

/** All the children in the order in which they were read. New ones follow the last of their list, or come last. */
export function turnsOf(writer: ElementWriter): Turn[] {
  const { order = [], children } = writer.kept!;
  const all: Turn[] = [];
  // By the index of each member: where its turns start and end in `all`.
  const from: number[] = [];
  const to: number[] = [];
  for (const child of writer.plan.children ?? []) {
    const { member } = child;
    const given = writer.memberValue(member);
    const isItem = member.collection !== undefined && given !== undefined && given !== null;
    from[member.index] = all.length;
    if (isItem) for (const value of itemsOf(member, given)) all.push({ child, value, isItem, kept: undefined });
    else all.push({ child, value: given, isItem, kept: undefined });
    to[member.index] = all.length;
    const kept = children?.get(member.index);
    if (kept) fitKept(all.slice(from[member.index]), kept, writer.walk.markup);
  }
  if (order.length === 0) return all;

  const lastPlaces: number[] = [];
  order.forEach((index, place) => (lastPlaces[index] = place));
  const ordered: Turn[] = [];
  order.forEach((index, place) => {
    const end = place === lastPlaces[index] ? to[index] : Math.min(from[index] + 1, to[index]);
    while (from[index] < end) ordered.push(all[from[index]++]);
  });
  for (const turn of all) if (lastPlaces[turn.child.member.index] === undefined) ordered.push(turn);
  return ordered;
}

/** Gives each turn of one field what was kept for it. An entry, or an item with attributes, is followed to its new place. */
function fitKept(turns: readonly Turn[], kept: ReadonlyMap<number, KeptMarkup>, markup: Markup): void {
  if ([...kept.values()].every(({ key }) => key !== undefined)) {
    const byKey = new Map(Array.from(kept.values(), (old) => [old.key, old]));
    for (const turn of turns) turn.kept = byKey.get(String((turn.value as unknown[] | undefined)?.[0]));
    return;
  }
  const scalars = turns[0]?.child.member.choices.map(({ scalar }) => scalar);
  const values = turns.map(({ value }) => value);
  followItems(kept, values, markup, scalars).forEach((old, place) => (turns[place].kept = old));
}
