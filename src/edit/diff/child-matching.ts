import { append, longestRise } from "../../base/sequences.js";
import { XMLNode } from "../../formats/xml-node.js";
import type { BaselineElement } from "./baseline.js";
import type { Field, ModelElement } from "./model-element.js";

/** A node is the same node under another name. */
const groupOf = ({ value, field }: ModelElement): Field => (value instanceof XMLNode ? "" : field);

/** Whether an old child and a new one stand for the same value. All are asked, so it makes none if it can. */
export function standsForSame(before: ModelElement, old: number, after: ModelElement, now: number): boolean {
  const [a, b] = [before.parts.children[old], after.parts.children[now]];
  if (!Object.is(before.writing.items[a], after.writing.items[b])) return false;
  return before.writing.names[a] === after.writing.names[b] || groupOf(before.child(old)) === groupOf(after.child(now));
}

/** Pairs the children of an element as it was and as it is, by their indexes, so that as few as possible move. */
export class ChildMatching {
  /** For each new child: the old one that it continues, or -1. */
  readonly partners: Int32Array;
  /** For each new child: whether its partner keeps its place. */
  readonly stays: Uint8Array;
  readonly #taken: Uint8Array;

  constructor(
    readonly before: BaselineElement,
    readonly after: ModelElement,
  ) {
    this.partners = new Int32Array(after.childCount).fill(-1);
    this.#taken = new Uint8Array(before.childCount);
    // An object that was read has the first claim to its place, and its copies the next.
    const isCopy = (now: number): boolean => after.writing.classes.has(after.parts.children[now]);
    this.#pairInPlace((old, now) => standsForSame(before, old, after, now) && !isCopy(now));
    for (const [olds, nows] of this.#unpaired()) {
      const byValue = new Map<unknown, number[]>();
      for (const old of olds.reverse()) append(byValue, before.child(old).value, old);
      nows.sort((a, b) => Number(isCopy(a)) - Number(isCopy(b)));
      for (const now of nows) this.#pair(byValue.get(after.child(now).value)?.pop(), now);
    }
    // The rest is paired only to give it places. Whether a child takes over any text is for `Comparison` to say.
    this.#pairInPlace((old, now) => before.child(old).equals(after.child(now)));
    this.stays = longestRise(this.partners);
    this.#pairBetweenNeighbours();
  }

  #pair(old: number | undefined, now: number): void {
    if (old === undefined) return;
    this.partners[now] = old;
    this.#taken[old] = 1;
  }

  /** Equal children are best told apart by where they stand, counted from either end. */
  #pairInPlace(match: (old: number, now: number) => boolean): void {
    const { before, after, partners } = this;
    const pairs = (old: number, now: number): boolean => {
      if (!this.#taken[old] && partners[now] < 0 && match(old, now)) this.#pair(old, now);
      return partners[now] === old;
    };
    const shorter = Math.min(before.childCount, after.childCount);
    let [head, tail] = [0, 0];
    while (head < shorter && pairs(head, head)) head++;
    while (head + tail < shorter && pairs(before.childCount - 1 - tail, after.childCount - 1 - tail)) tail++;
    if (before.childCount === after.childCount) for (let at = head; at < shorter - tail; at++) pairs(at, at);
  }

  /** By field and order, only between the same two neighbours: what is pushed does not continue what was shifted. */
  #pairBetweenNeighbours(): void {
    const { before, after, partners, stays } = this;
    for (let now = 0, old = 0; now < partners.length; now++) {
      const first = now;
      while (now < partners.length && !stays[now]) now++;
      const end = now < partners.length ? partners[now] : before.childCount;
      const byField = first < now ? new Map<Field, number[]>() : undefined;
      for (let at = end; byField && --at >= old;) if (!this.#taken[at]) append(byField, before.child(at).field, at);
      for (let at = first; at < now; at++) {
        const candidates = partners[at] < 0 ? byField!.get(after.child(at).field) : undefined;
        while (candidates?.length && candidates.at(-1)! < old) candidates.pop();
        if (!candidates?.length) continue;
        this.#pair((old = candidates.pop()!), at);
        stays[at] = 1;
      }
      old = end + 1;
    }
  }

  /** The old and the new children that have no partner, in the groups that have some of both. */
  #unpaired(): [olds: number[], nows: number[]][] {
    if (!this.#taken.includes(0) || !this.partners.includes(-1)) return [];
    const [olds, nows] = [new Map<Field, number[]>(), new Map<Field, number[]>()];
    this.#taken.forEach((isTaken, old) => isTaken || append(olds, groupOf(this.before.child(old)), old));
    this.partners.forEach((old, now) => old >= 0 || append(nows, groupOf(this.after.child(now)), now));
    return [...olds].flatMap(([key, group]) => (nows.has(key) ? [[group, nows.get(key)!]] : []));
  }
}
