import { isBlank, trimSpace } from "../../base/characters.js";
import type { Task } from "../../base/tasks.js";
import { XMLNode } from "../../formats/xml-node.js";
import { checkLiteral } from "../../xml/write/escaping.js";
import { ChildDiff, INSERTED, STAYS } from "../diff/child-diff.js";
import { CDATA } from "../diff/writing.js";
import type { SourceElement } from "../source/source-element.js";
import { ChildLayout } from "./child-layout.js";
import type { Patcher } from "./patcher.js";
import type { Placed } from "./places.js";
import { shiftGaps, shiftUnmodelled } from "./reindent.js";
import type { Splices } from "./splices.js";
import type { PendingContent } from "./tag-edit.js";
import { NEW_ELEMENT, TextStretch } from "./text-edit.js";

/** Edits the children by lines where white space is only layout, and character by character where it is content. */
export function editContent(patcher: Patcher, out: Splices, content: PendingContent): Task {
  const { source, comparison } = patcher;
  const { before, after, place, runs } = content;
  const holdsText = before.hasText || after.hasText || after.parts.keepsSpace;
  const plan = new ChildDiff(comparison, before, after, holdsText);
  if (!holdsText) return editLines(patcher, out, new ChildLayout(source, content, plan));

  const oldRuns = before.runs();
  const isRearranged = plan.removed.size > 0 || plan.actions.includes(INSERTED);
  // A qualified name is compared as it would be spelled here, if that may be another way than in the source.
  const now = place.namesMayDiffer ? runs : after.runs();
  const isUntouched = !isRearranged && oldRuns.length === runs.length && oldRuns.every((run, at) => run === now[at]);
  const isProse = !(after.value instanceof XMLNode) || !runs.every(isBlank);
  // Whether a node's strings are only the line breaks around its children.
  const hadLines = oldRuns.every(isBlank) && (oldRuns[0] + oldRuns.at(-1)!).includes("\n");
  const isIndented = !isProse && hadLines && before.childCount + after.childCount > 0;
  if (isIndented && (isUntouched || (after.hasText ? isRearranged : after.childCount > 0))) {
    // Inside a model, a node must read back as it was, even if its owner has moved.
    const shift = comparison.after.value instanceof XMLNode ? place.shift : undefined;
    return editLines(patcher, out, new ChildLayout(source, { ...content, place: { ...place, shift } }, plan));
  }
  const inner = { ...place, keepsSpace: place.keepsSpace || isProse, shift: undefined };
  const layout = new ChildLayout(source, { ...content, place: inner }, plan);
  return isUntouched ? editLines(patcher, out, layout) : editText(patcher, out, layout, runs);
}

/** Removes all text and children, those that the model does not name too. Comments stay. */
export function clearContent(out: Splices, element: SourceElement): void {
  new TextStretch(out, element, [0, element.childCount], (at) => element.child(at)).rewrite("", [], false);
}

function* editLines(patcher: Patcher, out: Splices, layout: ChildLayout): Task {
  const { element, after, place } = layout.content;
  const { actions, positions, removed } = layout.plan;
  const stayers = new Int32Array(element.childCount + 1).fill(-1);
  for (let at = 0; at < actions.length; at++) if (actions[at] === STAYS) stayers[positions[at]] = at;
  const insertions = actions.includes(INSERTED) ? layout.place() : undefined;
  layout.remove(out);
  if (place.shift) shiftGaps(out, element, place.shift);

  // In the order of the result, since the first use of a shared object gets its content.
  for (let gap = 0; gap <= element.childCount; gap++) {
    for (const [at, neighbour] of insertions?.get(gap) ?? []) {
      const { offset, prefix, suffix = "", margin } = layout.insertion(at, gap, neighbour);
      const child = after.child(at);
      const text = yield* patcher.render(child, layout.plan.partner(at), layout.slotFor(child, margin));
      out.insert(offset, prefix + text + suffix);
    }
    if (stayers[gap] >= 0 && layout.needsLook(stayers[gap])) yield* patcher.update(out, layout, stayers[gap]);
    const isUnmodelled = place.shift && stayers[gap] < 0 && gap < element.childCount && !removed.has(gap);
    if (isUnmodelled) shiftUnmodelled(out, element.child(gap), place.shift);
  }
}

function* editText(patcher: Patcher, out: Splices, layout: ChildLayout, runs: readonly string[]): Task {
  const { element, before, after } = layout.content;
  const { actions, positions, removed } = layout.plan;
  const keepsSpace = before.parts.keepsSpace || after.parts.keepsSpace;
  const hasCdata = after.parts.pieces.some((row) => after.writing.kinds[row] === CDATA);
  for (let at = 0, first = 0, wanted = "", elements: string[] = []; at < runs.length; at++) {
    if (/[\uFFFE\uFFFF]/.test(runs[at])) checkLiteral(runs[at]);
    wanted += runs[at];
    if (actions[at] === INSERTED) {
      const child = after.child(at);
      wanted += NEW_ELEMENT;
      elements.push(yield* patcher.render(child, layout.plan.partner(at), layout.slotFor(child, undefined)));
    } else if (actions[at] === STAYS || at === actions.length) {
      const last = positions[at] ?? element.childCount;
      const stretch = new TextStretch(out, element, [first, last], (one) => removed.has(one) && layout.spanOf(one));
      if (!keepsSpace) wanted = padded(layout.content, stretch.text, wanted);
      const isLayout = first > 0 && wanted === "" && !keepsSpace && isBlank(stretch.text);
      if (!isLayout) stretch.rewrite(wanted, elements, hasCdata);
      if (at < actions.length && layout.needsLook(at)) yield* patcher.update(out, layout, at);
      [first, wanted, elements] = [last + 1, "", []];
    }
  }
}

/** `wanted` inside the white space that pads the present text, if it reads the same with it. */
function padded({ before, after }: Placed, present: string, wanted: string): string {
  const core = trimSpace(present);
  if (before.childCount + after.childCount > 0 || !core || core === present || !wanted) return wanted;
  const [old] = before.runs();
  if (trimSpace(old) !== old || trimSpace(wanted) !== wanted) return wanted;
  const start = present.indexOf(core);
  const text = present.slice(0, start) + wanted + present.slice(start + core.length);
  const scalar = after.section?.text?.scalar ?? after.choice?.scalar;
  // A hand-written format does not say how it reads text, but one that took a padded number takes another.
  const isNumeric = after.hasIdentity ? !Number.isNaN(Number(old) + Number(wanted)) : typeof after.value !== "string";
  if (!scalar) return isNumeric ? text : wanted;
  const context = { limits: after.writing.limits, resolvePrefix: String, qualify: String };
  const reread = (spelling: string): string => scalar.format(scalar.parse(spelling, context), context);
  try {
    return reread(text) === reread(wanted) ? text : wanted;
  } catch {
    return wanted;
  }
}
