import { append, longestRise } from "../../base/sequences.js";
import { ABSENT } from "../../codec/read/gathered-values.js";
import { SKIPPED } from "../source/element-table.js";
import type { BaselineElement, UnlinkedChild } from "./baseline.js";
import { ChildMatching, standsForSame } from "./child-matching.js";
import type { Comparison } from "./comparison.js";
import { refuseRebuilt } from "./lost-content.js";
import type { Field, ModelElement } from "./model-element.js";

// What happens to a child: it is new or moves; it has a place in the source; the source lacks it and does not need it.
export const [INSERTED, STAYS, OMITTED] = [0, 1, 2];

/** Decides which children of the source stay, move and go, and which are new. Its arrays go by the new children. */
export class ChildDiff {
  readonly actions: Uint8Array;
  /** The position in the source of the element that each continues or fills, or -1. */
  readonly positions: Int32Array;
  /** The positions that are vacated, those of the children that move included. */
  readonly removed = new Set<number>();
  /** By the old children: whether a new one takes over its text. Undefined if none has changed. */
  readonly continued: Uint8Array | undefined;
  readonly partners: Int32Array;
  /** By the old children: whether each stands for the same value in the same place. */
  readonly #intact: Uint8Array;

  /** With `isOrdered`, the children must end up in just the order of writing, whatever their fields. */
  constructor(
    readonly comparison: Comparison,
    readonly before: BaselineElement,
    readonly after: ModelElement,
    isOrdered: boolean,
  ) {
    const { partners, stays } = new ChildMatching(before, after);
    const { positions: linked, unlinked } = before.links;
    const positions = (this.positions = partners.map((old) => (old < 0 ? -1 : linked[old])));
    const intact = (this.#intact = new Uint8Array(before.childCount));
    this.partners = partners;
    this.actions = stays.map((action, at) => (positions[at] < 0 ? INSERTED : action));
    for (let at = 0; at < partners.length; at++) {
      const old = partners[at];
      if (stays[at] && positions[at] >= 0) intact[old] = Number(standsForSame(before, old, after, at));
      else if (stays[at]) intact[old] = Number(comparison.isUnchanged(before.child(old), after.child(at)));
    }
    if (positions.some((position, at) => position < 0 && intact[partners[at]])) this.#omitInitialValues();
    if (partners.length === intact.length && !intact.includes(0)) return;

    const continued = (this.continued = intact.slice());
    const fresh: ModelElement[] = [];
    partners.forEach((old, at) => {
      if (intact[old] || (old >= 0 && comparison.continues(before.child(old), after.child(at)))) continued[old] = 1;
      else fresh.push(after.child(at));
    });
    const left = fresh.length === 0 ? [] : [...continued.keys()].filter((old) => !continued[old]);
    const olds = left.map((old) => before.child(old));
    refuseRebuilt(comparison, olds, fresh);
    if (unlinked.length > 0) this.#fillVacancies(unlinked);
    // Where a format goes by the order of its children, as with keys and values in turn, only that order is safe.
    const goesByOrder = !before.section && (before.isKeyedContainer ? unlinked.length > 0 : this.#isInterleaved());
    if (isOrdered || goesByOrder) this.#keepSourceOrder(() => true);
    if (unlinked.length > 0) this.#removeSurfacing(unlinked, goesByOrder);
    const stayers = new Uint8Array(before.source?.childCount ?? 0);
    for (let at = 0; at < positions.length; at++) if (this.actions[at] === STAYS) stayers[positions[at]] = 1;
    for (const position of this.removed) if (stayers[position]) this.removed.delete(position);
    for (const position of linked) if (position >= 0 && !stayers[position]) this.removed.add(position);
  }

  /** The old child that a new one continues. */
  partner(at: number): BaselineElement | undefined {
    return this.partners[at] >= 0 ? this.before.child(this.partners[at]) : undefined;
  }

  #isIntact(at: number): boolean {
    return this.#intact[this.partners[at]] === 1;
  }

  /** Leaves out what the source lacks and still holds its initial value, unless its neighbours need it. */
  #omitInitialValues(): void {
    const { before, after, positions } = this;
    const [present, touched, lastChange] = [new Set<Field>(), new Set<Field>(), new Map<Field, number>()];
    before.links.positions.forEach((position, old) => {
      const { field } = before.child(old);
      if (position >= 0) present.add(field);
      if (!this.#intact[old]) touched.add(field);
    });
    for (let at = 0; at < positions.length; at++) if (!this.#isIntact(at)) lastChange.set(after.child(at).field, at);
    for (let at = 0; at < positions.length; at++) {
      if (positions[at] >= 0 || !this.#isIntact(at)) continue;
      const { field, choice } = after.child(at);
      // Namesakes such as a[1] and a[2] are told apart by counting.
      const precedesChange = at < (lastChange.get(field) ?? -1);
      // One entry in the document would replace all the initial ones.
      const completesList = !present.has(field) && (touched.has(field) || lastChange.has(field));
      const isCounted = choice !== undefined && typeof field === "string" && !choice.member.collection;
      if (!(isCounted ? precedesChange : completesList || (!choice && precedesChange))) this.actions[at] = OMITTED;
    }
  }

  /** A field whose element was empty, nil, or held a value that is not written, gets that one and no second. */
  #fillVacancies(unlinked: readonly UnlinkedChild[]): void {
    const { before, after, positions, actions } = this;
    const present = this.#linkedValues();
    const vacancies = new Map<Field, number[]>();
    for (const { field, value, position } of unlinked.toReversed()) {
      if (present.has(field) ? value === ABSENT : value !== SKIPPED) append(vacancies, field, position);
    }
    for (let at = 0; at < positions.length; at++) {
      const child = positions[at] < 0 && actions[at] === INSERTED ? after.child(at) : undefined;
      const vacant = child && !child.choice?.member.collection ? vacancies.get(child.field) : undefined;
      if (!vacant?.length) continue;
      positions[at] = (child!.choice && before.favoursLast(child!) ? vacant.shift() : vacant.pop())!;
      actions[at] = STAYS;
    }
  }

  /** Whether a name comes again after another. */
  #isInterleaved(): boolean {
    const seen = new Set<Field>();
    for (let at = 0, last; at < this.after.childCount; at++) {
      const { field } = this.after.child(at);
      if (field !== last && seen.has(field)) return true;
      seen.add((last = field));
    }
    return false;
  }

  /** Moves those of some children that the source has in another order than the writing. */
  #keepSourceOrder(counts: (at: number) => boolean): void {
    const { actions } = this;
    const order = this.positions.map((position, at) => (actions[at] === STAYS && counts(at) ? position : -1));
    longestRise(order).forEach((rises, at) => {
      if (order[at] >= 0 && !rises) actions[at] = INSERTED;
    });
  }

  /** Removes the unlinked children that a reader would take, or whose places would decide the order, after this edit. */
  #removeSurfacing(unlinked: readonly UnlinkedChild[], goesByOrder: boolean): void {
    const { before, after, actions } = this;
    const [linked, lost] = [this.#linkedValues(), this.#linkedValues((old) => !this.#intact[old])];
    const isIn = (values: typeof linked, { field, value, choice }: UnlinkedChild): boolean =>
      values.has(field) && (values.get(field)!.has(value) || choice?.member.isKeyedByName === true);
    const remaining = new Set<Field>();
    // A set or a map goes by the first of each duplicate, so any change but one at its end upsets its order.
    const upset = new Set<unknown>();
    for (let at = 0; at < actions.length; at++) {
      const { field, choice } = after.child(at);
      if (actions[at] !== OMITTED) remaining.add(field);
      if (!choice?.member.collection || this.#isIntact(at)) continue;
      if (choice.member.isKeyedByName && actions[at] === STAYS) lost.delete(field);
      else if (this.partner(at) || this.partner(at + 1)?.choice?.member === choice.member) upset.add(choice.member);
    }
    const duplicates = unlinked.filter((each) => isIn(linked, each));
    for (const list of new Set(duplicates.map(({ choice }) => choice?.member))) {
      if (upset.has(list)) this.#keepSourceOrder((at) => after.child(at).choice?.member === list);
    }
    for (const { position, choice } of duplicates) if (upset.has(choice?.member)) this.removed.add(position);
    const dropsAll = goesByOrder && (before.isKeyedContainer || duplicates.length > 0);
    for (const each of unlinked) {
      const isEmptied = lost.has(each.field) && !remaining.has(each.field);
      const isLost = each.choice?.member.collection !== undefined && isIn(lost, each);
      if (isEmptied || isLost || (dropsAll && each.value !== SKIPPED)) this.removed.add(each.position);
    }
  }

  /** What the source gave for the old children, or for some of them, by field. */
  #linkedValues(counts?: (old: number) => boolean): Map<Field, Set<unknown>> {
    const { before } = this;
    const values = new Map<Field, Set<unknown>>();
    const fieldsWithUnlinked = new Set(before.links.unlinked.map(({ field }) => field));
    before.links.positions.forEach((position, old) => {
      const { field, source } = before.child(old);
      if (!fieldsWithUnlinked.has(field) || !(counts?.(old) ?? position >= 0)) return;
      values.set(field, (values.get(field) ?? new Set()).add(source?.value));
    });
    return values;
  }
}
