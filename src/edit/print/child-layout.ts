import { isBlank } from "../../base/characters.js";
import { append } from "../../base/sequences.js";
import { INSERTED, STAYS, type ChildDiff } from "../diff/child-diff.js";
import type { ModelElement } from "../diff/model-element.js";
import { SKIPPED } from "../source/element-table.js";
import { blankStart, commentsEnd, newlineAt, spacesEnd, spacesStart, spanToRemove } from "../source/lines.js";
import type { SourceDocument } from "../source/source-document.js";
import { shifted, type Placed, type InsertionPoint } from "./places.js";
import type { Splices } from "./splices.js";

/** Where a child is put in, and the text on both sides of it. */
interface Insertion {
  readonly offset: number;
  readonly prefix: string;
  readonly suffix?: string;
  readonly margin?: string;
}

/** How the children of one element stand in the source, and where others go among them. */
export class ChildLayout {
  #barePrefix: string | undefined;
  /** The index of each old child, by its position. */
  #olds: Map<number, number> | undefined;
  /** By the sum of a gap and its neighbour: where children are put in. */
  readonly #offsets = new Map<number, number>();

  constructor(
    readonly source: SourceDocument,
    readonly content: Placed,
    readonly plan: ChildDiff,
  ) {}

  slotFor({ name }: ModelElement, margin: string | undefined): InsertionPoint {
    const { element, before, place } = this.content;
    // A namesake that the model does not name is no guide.
    const like = element.childStyle.byName.get(name.local);
    const isLike = like && like.value !== SKIPPED;
    for (let at = before.childCount; this.#barePrefix === undefined && at-- > 0;) {
      if (before.child(at).name.uri === undefined) this.#barePrefix = before.child(at).source?.prefix;
    }
    this.#barePrefix ??= before.name.uri === undefined || before.name.prefix === "" ? element.prefix : "";
    return { place, margin, indent: this.#indent(), like: isLike ? like : undefined, barePrefix: this.#barePrefix };
  }

  /** Whether a child that stays may have changed, or may need to. */
  needsLook(at: number): boolean {
    const { comparison, before, after, partners } = this.plan;
    const { place } = this.content;
    if (place.namesMayDiffer || place.shift || !(before.links.positions[partners[at]] >= 0)) return true;
    return !comparison.isSettled(before.parts.children[partners[at]], after.parts.children[at]);
  }

  /** The children that are put in, by the gap that they go into, each with the neighbour that it goes by. */
  place(): Map<number, [at: number, neighbour: number][]> {
    const { actions, positions, removed } = this.plan;
    const { element, after } = this.content;
    const following = new Map<number, [number, number][]>();
    const [first] = removed;
    const leading: [number, number][] = [];
    const listOf = (at: number): unknown => after.child(at).list;
    for (let previous = -1, next = 0; previous < actions.length; previous = next++) {
      while (next < actions.length && actions[next] !== STAYS) next++;
      if (next === previous + 1) continue;
      // Each follows its predecessor, but the head of a list goes by its rest: the source may order fields otherwise.
      let split = previous < 0 && next < actions.length ? 0 : next;
      const list = split > 0 && next < actions.length && listOf(next) !== listOf(previous) ? listOf(next) : undefined;
      while (list && split > previous + 1 && (actions[split - 1] !== INSERTED || listOf(split - 1) === list)) split--;
      for (let at = previous + 1; at < next; at++) {
        if (actions[at] !== INSERTED) continue;
        if (at >= split) leading.push([at, positions[next]]);
        else if (previous >= 0) append(following, positions[previous] + 1, [at, positions[previous]]);
        else append(following, first ?? element.childCount, [at, first ?? element.childCount - 1]);
      }
    }
    for (const insertion of leading) append(following, insertion[1], insertion);
    return following;
  }

  /** For the child `at`, which goes into `gap`. */
  insertion(at: number, gap: number, neighbour: number): Insertion {
    const { text, spelling } = this.source;
    const { element, place } = this.content;
    if (neighbour < 0) return this.#alone(!this.plan.actions.includes(INSERTED, at + 1));
    const offset = this.#offsets.get(gap + neighbour) ?? this.#offset(gap, neighbour);
    this.#offsets.set(gap + neighbour, offset);
    const lineEnd = spacesEnd(text, offset);
    const newline = newlineAt(text, lineEnd);
    const { margin: own, start } = element.child(neighbour);
    const margin = shifted(own ?? (newline ? element.childStyle.onOwnLine?.margin : undefined), place.shift);
    if (margin !== undefined && (newline || gap === element.childCount)) {
      return { offset: newline ? lineEnd : offset, prefix: (newline || spelling.newline) + margin, margin };
    }
    return { offset, prefix: own === undefined ? text.slice(spacesStart(text, start), start) : "" };
  }

  /** The span that a child vacates, with its comments if it takes them elsewhere. */
  spanOf(position: number): { start: number; end: number } {
    const { comparison, before, continued } = this.plan;
    const child = this.content.element.child(position);
    const { remarks } = child;
    if (remarks.start === child.start && remarks.end === child.end) return child;
    const old = (this.#olds ??= new Map(Array.from(before.links.positions, (one, at) => [one, at]))).get(position);
    if (old === undefined || !comparison.isFaithful(before.child(old))) return child;
    return continued?.[old] || comparison.survives(before.child(old)) ? remarks : child;
  }

  remove(out: Splices): void {
    const { removed } = this.plan;
    const { text } = this.source;
    for (let at = 0; removed.size > 0 && at < this.content.element.childCount; at++) {
      if (!removed.has(at)) continue;
      let { start, end } = this.spanOf(at);
      while (removed.has(at + 1) && spacesEnd(text, end) === this.spanOf(at + 1).start) ({ end } = this.spanOf(++at));
      // The spaces beside text that the model does not read are part of that text.
      const isInText =
        !/[>\r\n]/.test(text[spacesStart(text, start) - 1]) || !/[<\r\n]/.test(text[spacesEnd(text, end)]);
      if (!isInText) [start, end] = spanToRemove(text, start, end);
      out.replaceContent(start, end, "");
    }
  }

  /** After the comments on the line of the child before; but a heading stays above the head of its list. */
  #offset(gap: number, neighbour: number): number {
    const { text } = this.source;
    const { element } = this.content;
    const offset = commentsEnd(text, element.gap(gap)[0]);
    const next = neighbour === gap ? element.child(gap) : undefined;
    if (next?.margin === undefined || isBlank(text.slice(offset, next.remarks.start))) return offset;
    const lineStart = spacesStart(text, next.remarks.start);
    return lineStart - (text.startsWith("\r\n", lineStart - 2) ? 2 : 1);
  }

  /** In an element that has no children yet. */
  #alone(isLast: boolean): Insertion {
    const { text, spelling } = this.source;
    const { element, place } = this.content;
    const outer = element.margin;
    const indent = this.#indent();
    const offset = Math.max(blankStart(text, element.contentEnd), element.contentStart);
    const lineEnd = Math.min(spacesEnd(text, offset), element.contentEnd);
    const newline = lineEnd < element.contentEnd ? newlineAt(text, lineEnd) : "";
    if (outer === undefined || indent === undefined || place.keepsSpace) return { offset, prefix: "" };
    const margin = shifted(outer + indent, place.shift);
    const suffix = isLast && !newline ? spelling.newline + shifted(outer, place.shift) : "";
    return { offset: lineEnd, prefix: (newline || spelling.newline) + margin, suffix, margin };
  }

  #indent(): string | undefined {
    const { element } = this.content;
    return (element.childStyle.onOwnLine ?? element).indent || this.source.indent;
  }
}
