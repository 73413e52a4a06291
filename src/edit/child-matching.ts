import { XMLNode } from "../formats/xml-node.js";
import { likelyCopies, traitsOf } from "./likeness.js";
import { append, type Field, type WrittenElement } from "./written-tree.js";

/** For each new child: the index of the old one that it continues, or -1; and whether that one keeps its place. */
export interface Matching {
  readonly partners: Int32Array;
  readonly stays: Uint8Array;
}

/** A node is the same node under another name. */
const groupOf = ({ value, field }: WrittenElement): Field => (value instanceof XMLNode ? "" : field);

export function standsForSame(a: WrittenElement, b: WrittenElement): boolean {
  return Object.is(a.value, b.value) && groupOf(a) === groupOf(b);
}

/** Pairs children by their values, then copies by their content, moves as few as it can, and pairs the rest by field and order. */
export function matchChildren(before: readonly WrittenElement[], after: readonly WrittenElement[]): Matching {
  const partners = new Int32Array(after.length).fill(-1);
  const taken = new Uint8Array(before.length);
  const pair = (old: number, now: number): boolean => {
    partners[now] = old;
    taken[old] = 1;
    return true;
  };
  const pairIfSame = (old: number, now: number): boolean => standsForSame(before[old], after[now]) && pair(old, now);

  // Equal scalars are best told apart by where they stand.
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && pairIfSame(head, head)) head++;
  while (head + tail < shorter && pairIfSame(before.length - 1 - tail, after.length - 1 - tail)) tail++;
  if (before.length === after.length) for (let at = head; at < shorter - tail; at++) pairIfSame(at, at);

  const byValue = new Map<Field, Map<unknown, number[]>>();
  for (let old = before.length - 1 - tail; old >= head; old--) {
    const group = groupOf(before[old]);
    if (!byValue.has(group)) byValue.set(group, new Map());
    if (!taken[old]) append(byValue.get(group)!, before[old].value, old);
  }
  for (let now = head; now < after.length - tail; now++) {
    const old = partners[now] < 0 ? byValue.get(groupOf(after[now]))?.get(after[now].value)?.pop() : undefined;
    if (old !== undefined) pair(old, now);
  }

  const oldObjects = unpairedObjects(before, (old) => !taken[old]);
  const newObjects = unpairedObjects(after, (now) => partners[now] < 0);
  // A list whose entries were all replaced, one for one, has been mapped: they need have nothing in common.
  const mappedLists = new Set<Field>();
  for (const [field, nows] of newObjects) if (oldObjects.get(field)?.length === nows.length) mappedLists.add(field);
  for (const [now, { field }] of after.entries()) if (partners[now] >= 0) mappedLists.delete(field);
  for (const [field, nows] of newObjects) {
    const olds = oldObjects.get(field) ?? [];
    const gone = olds.map((old) => before[old]);
    const come = nows.map((now) => after[now]);
    for (const { old, now } of likelyCopies(gone, come)) pair(olds[old], nows[now]);
  }

  const stays = longestRise(partners);
  // Only between the same two neighbours: what is pushed onto a list does not continue what was shifted off it.
  for (let now = 0, old = 0; now < after.length; now++) {
    const first = now;
    while (now < after.length && !stays[now]) now++;
    const end = now < after.length ? partners[now] : before.length;
    if (first < now && old < end) {
      const byField = new Map<Field, number[]>();
      for (let at = end - 1; at >= old; at--) if (!taken[at]) append(byField, before[at].field, at);
      for (let at = first; at < now; at++) {
        const candidates = partners[at] < 0 ? byField.get(after[at].field) : undefined;
        while (candidates?.length && candidates.at(-1)! < old) candidates.pop();
        if (!candidates?.length) continue;
        if (!mappedLists.has(after[at].field) && areUnrelatedEntries(before[candidates.at(-1)!], after[at])) continue;
        pair((old = candidates.pop()!), at);
        stays[at] = 1;
      }
    }
    old = end + 1;
  }
  return { partners, stays };
}

function unpairedObjects(children: readonly WrittenElement[], isFree: (at: number) => boolean): Map<Field, number[]> {
  const objects = new Map<Field, number[]>();
  for (const [at, child] of children.entries()) if (isFree(at) && isObject(child)) append(objects, child.field, at);
  return objects;
}

function isObject({ hasIdentity, isReference, choice }: WrittenElement): boolean {
  return hasIdentity && !isReference && choice?.kind !== "path";
}

/** An entry that is added where another was removed must not inherit what the model does not name in that one. */
function areUnrelatedEntries(before: WrittenElement, after: WrittenElement): boolean {
  if (!isObject(before) || !isObject(after) || !after.section || !after.choice?.member.collection) return false;
  const known = traitsOf(before);
  return ![...traitsOf(after)].some((trait) => known.has(trait));
}

/** Marks a longest increasing subsequence of the numbers that are not negative. */
export function longestRise(numbers: ArrayLike<number>): Uint8Array {
  const ends: number[] = [];
  const previous = new Int32Array(numbers.length);
  for (let at = 0; at < numbers.length; at++) {
    if (numbers[at] < 0) continue;
    let low = 0;
    for (let high = ends.length; low < high;) {
      const middle = (low + high) >> 1;
      if (numbers[ends[middle]] < numbers[at]) low = middle + 1;
      else high = middle;
    }
    previous[at] = ends[low - 1] ?? -1;
    ends[low] = at;
  }
  const marks = new Uint8Array(numbers.length);
  for (let at = ends.at(-1) ?? -1; at >= 0; at = previous[at]) marks[at] = 1;
  return marks;
}
