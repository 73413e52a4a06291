import { isBlank } from "../base/characters.js";
import { XML_SPACE, shifted, type Shift } from "./places.js";
import type { SourceDocument } from "./source-document.js";
import { gapOf, type SourceElement } from "./source-tree.js";
import type { Splices } from "./splices.js";
import { StartTag } from "./start-tag.js";

/** Moves the attributes that start lines. */
export function shiftTag(source: SourceDocument, out: Splices, element: SourceElement, shift: Shift): void {
  for (const { start, space } of new StartTag(source, element).attributes) {
    shiftLines(source, out, start - space.length, start, shift);
  }
}

/** Moves the lines between an element's children. */
export function shiftGaps(source: SourceDocument, out: Splices, element: SourceElement, shift: Shift): void {
  for (let gap = 0; gap <= element.children.length; gap++) shiftLines(source, out, ...gapOf(element, gap), shift);
}

/** Moves the lines of an element that no model describes, as far as it holds only elements. */
export function shiftUnmodelled(source: SourceDocument, out: Splices, top: SourceElement, shift: Shift): void {
  const unvisited = [top];
  for (let element; (element = unvisited.pop());) {
    shiftTag(source, out, element, shift);
    if (!holdsOnlyElements(source, element)) continue;
    shiftGaps(source, out, element, shift);
    for (const child of element.children) unvisited.push(child);
  }
}

function holdsOnlyElements({ text }: SourceDocument, element: SourceElement): boolean {
  if (element.children.length === 0 || element.attributes?.get(XML_SPACE) === "preserve") return false;
  for (let gap = 0; gap <= element.children.length; gap++) {
    if (!isBlank(text.slice(...gapOf(element, gap)).replace(/<!--[^]*?-->|<\?[^]*?\?>/g, ""))) return false;
  }
  return true;
}

function shiftLines({ text }: SourceDocument, out: Splices, from: number, to: number, shift: Shift): void {
  const lines = /<!--[^]*?-->|<\?[^]*?\?>|<!\[CDATA\[[^]*?]]>|(\r\n?|\n)([ \t]*)(?![ \t\r\n])/g;
  for (const { 0: found, 1: newline, 2: margin, index } of text.slice(from, to).matchAll(lines)) {
    if (newline) out.replace(from + index, from + index + found.length, newline + shifted(margin, shift));
  }
}
