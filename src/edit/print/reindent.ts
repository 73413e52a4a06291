import { isBlank } from "../../base/characters.js";
import { XML_SPACE, type SourceElement } from "../source/source-element.js";
import { shifted, type Shift } from "./places.js";
import type { Splices } from "./splices.js";

/** Moves the attributes that start lines. */
export function shiftTag(out: Splices, element: SourceElement, shift: Shift): void {
  for (const { start, space } of element.tag.values()) shiftLines(out, start - space.length, start, shift);
}

/** Moves the lines between an element's children. */
export function shiftGaps(out: Splices, element: SourceElement, shift: Shift): void {
  for (let gap = 0; gap <= element.childCount; gap++) shiftLines(out, ...element.gap(gap), shift);
}

/** Moves the lines of an element that no model describes, as far as it holds only elements. */
export function shiftUnmodelled(out: Splices, top: SourceElement, shift: Shift): void {
  for (let element, unvisited = [top]; (element = unvisited.pop());) {
    shiftTag(out, element, shift);
    if (element.childCount === 0 || element.attribute(XML_SPACE) === "preserve") continue;
    if (!element.gapTexts().every((text) => isBlank(text.replace(/<!--[^]*?-->|<\?[^]*?\?>/g, "")))) continue;
    shiftGaps(out, element, shift);
    for (const child of element.children()) unvisited.push(child);
  }
}

function shiftLines(out: Splices, from: number, to: number, shift: Shift): void {
  const lines = /<!--[^]*?-->|<\?[^]*?\?>|<!\[CDATA\[[^]*?]]>|(\r\n?|\n)([ \t]*)(?![ \t\r\n])/g;
  for (const { 0: found, 1: newline, 2: margin, index } of out.source.text.slice(from, to).matchAll(lines)) {
    if (newline) out.replace(from + index, from + index + found.length, newline + shifted(margin, shift));
  }
}
