import { runTask, type Task } from "../../base/tasks.js";
import { XMLError, locate } from "../../base/xml-error.js";
import { ABSENT } from "../../codec/read/gathered-values.js";
import { PrefixScope } from "../../xml/write/prefix-scope.js";
import { attributeEdits, becomesNil } from "../diff/attribute-edits.js";
import { BaselineElement } from "../diff/baseline.js";
import { ChildDiff } from "../diff/child-diff.js";
import type { Comparison } from "../diff/comparison.js";
import { replacementError } from "../diff/lost-content.js";
import { Writing } from "../diff/writing.js";
import type { ModelElement } from "../diff/model-element.js";
import { MARKUP, blankStart } from "../source/lines.js";
import type { SourceDocument } from "../source/source-document.js";
import type { ChildLayout } from "./child-layout.js";
import { clearContent, editContent } from "./content-edit.js";
import { shifted, type Surroundings, type Placed, type InsertionPoint } from "./places.js";
import { printElement } from "./printer.js";
import { Splices } from "./splices.js";
import { editTags } from "./tag-edit.js";
import { TagScope } from "./tag-scope.js";

/** Applies to the source the differences that a comparison finds. It goes down only where there is one. */
export class Patcher {
  /** The prefixes in force at the element in hand. */
  readonly prefixes = new PrefixScope();

  constructor(
    readonly source: SourceDocument,
    readonly comparison: Comparison,
  ) {}

  /** What makes the source into the edited document. */
  run(): Splices {
    const { source, comparison } = this;
    const { before, after } = comparison;
    const element = before.source!;
    const out = new Splices(source);
    const place: Surroundings = { parentUri: "", keepsSpace: false, namesMayDiffer: false, shift: undefined };
    comparison.visit(after, before);
    if (comparison.continues(before, after) || (!before.isReadObject && before.equals(after))) {
      runTask(this.#patch(out, { element, before, after, place }));
      return out;
    }
    const message = "The root is neither the object that was read, with its unmodelled content, nor a copy of it.";
    if (before.isReadObject && !comparison.discarded.has(before.value)) throw replacementError(message, before);
    const slot = { place, margin: "", indent: source.indent, like: undefined, barePrefix: "" };
    out.replace(element.start, element.end, runTask(this.#render(after, undefined, slot)));
    return out;
  }

  /** Brings up to date a child that keeps its place: by patching its text if it can, or else by replacing it. */
  *update(out: Splices, layout: ChildLayout, at: number): Task {
    const { comparison } = this;
    const { plan, content } = layout;
    const [before, after, { place }] = [plan.partner(at), plan.after.child(at), content];
    const element = content.element.child(plan.positions[at]);
    comparison.visit(after, before);
    const keepsMeaning = !place.namesMayDiffer || !element.prefix;
    if (before && !comparison.isFaithful(before) && keepsMeaning && comparison.isUnchanged(before, after)) return;
    if (before && comparison.continues(before, after)) yield this.#patch(out, { element, before, after, place });
    else if (element.value === ABSENT && element.local === after.name.local && !comparison.originOf(after)) {
      // It fills an element that gave no value.
      const nothing = new Writing(after.writing.limits, after.writing.formats, 1);
      nothing.empty(after.name);
      yield this.#patch(out, { element, before: new BaselineElement(nothing, 0), after, place });
    } else {
      const { start, end } = before?.value === after.value ? element : layout.spanOf(element.position);
      const slot = layout.slotFor(after, shifted(element.margin, place.shift));
      out.replace(start, end, yield* this.#render(after, undefined, slot));
    }
  }

  /** The text of an element for a new place: from the source if it stood there, and otherwise printed. */
  render(after: ModelElement, before: BaselineElement | undefined, slot: InsertionPoint): Task<string> {
    this.comparison.visit(after, before);
    return this.#render(after, before, slot);
  }

  *#render(after: ModelElement, before: BaselineElement | undefined, slot: InsertionPoint): Task<string> {
    const { comparison } = this;
    const origin = before && comparison.continues(before, after) ? before : comparison.originOf(after);
    if (!origin) {
      const isAbsentStep = before && !before.source && after.choice?.kind === "path";
      const plan = isAbsentStep ? new ChildDiff(comparison, before, after, false) : undefined;
      return (yield printElement(this, after, slot, plan)) as string;
    }
    const element = origin.source!;
    const [from, to] = [element.margin, slot.margin];
    const shift = from === undefined || to === undefined || from === to ? undefined : ([from, to] as const);
    // Among its own siblings, its names mean what they did.
    const namesMayDiffer = slot.place.namesMayDiffer || origin !== before;
    const out = new Splices(this.source);
    const revision = { element, before: origin, after, place: { ...slot.place, namesMayDiffer, shift } };
    if (namesMayDiffer || shift || !comparison.isSettled(origin.row, after.row))
      yield this.#patch(out, revision, namesMayDiffer);
    const { above, beside } = element.remarks;
    const pieces = [...above, out.apply(element.start, element.end)];
    // Where it has no line of its own, white space would be text.
    if (to === undefined) return pieces.concat(beside.match(MARKUP) ?? []).join("");
    return pieces.join(this.source.spelling.newline + to) + beside;
  }

  *#patch(out: Splices, revision: Placed, hasMoved = false): Task {
    const { source } = this;
    const { element, after } = revision;
    const scope = new TagScope(this.prefixes, element.declarations);
    try {
      if (hasMoved) scope.carryPrefixes(element);
      const content = editTags(out, revision, scope, attributeEdits(this.comparison, revision));
      if (becomesNil(element, after)) clearContent(out, element);
      else if (element.contentStart < element.end) yield* editContent(this, out, content);
      else {
        const inner = new Splices(source);
        yield* editContent(this, inner, content);
        const text = inner.apply(element.end, element.end);
        if (text) out.replace(blankStart(source.text, element.end - 2), element.end, `>${text}</${content.name}>`);
      }
    } catch (error) {
      throw error instanceof XMLError ? locate(error, after.location()) : error;
    }
    scope.close();
  }
}
