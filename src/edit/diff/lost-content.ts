// A rebuilt object looks like a new one. Where the difference decides whether content is lost, saving is refused.
import { isBlank } from "../../base/characters.js";
import { XSI_NAMESPACE } from "../../base/qname.js";
import { XMLError } from "../../base/xml-error.js";
import { isInstance } from "../../engine/read-mark.js";
import { XMLNode } from "../../formats/xml-node.js";
import { SKIPPED } from "../source/element-table.js";
import { MARKUP } from "../source/lines.js";
import type { SourceElement } from "../source/source-element.js";
import { keysInSource } from "./attribute-edits.js";
import type { BaselineElement } from "./baseline.js";
import type { Comparison } from "./comparison.js";
import { ATTRIBUTE, type WrittenAttribute } from "./writing.js";
import { attributeKey, type ModelElement } from "./model-element.js";

export function replacementError(what: string, old: ModelElement): XMLError {
  const copy = isInstance(old.value, old.writing.formats) ? ", or use a spread copy: { ...old }" : "";
  const [keep, name] = old.choice?.kind === "entry" ? ["keep the key", "key"] : [`change the old one${copy}`, "old"];
  const remedies = `To keep that content, ${keep}. To let it go, call discard(${name}).`;
  return new XMLError("value", `${what} ${remedies}`, old.location());
}

/** Throws if a new child shares a value with one that has left the same list or field, and would lose content. */
export function refuseRebuilt(comparison: Comparison, olds: BaselineElement[], nows: ModelElement[]): void {
  const losers = olds.filter((old) => old.hasParts && losesContent(comparison, old));
  for (const list of new Set(losers.map((old) => old.list))) {
    const [known, rows] = [comparison.rowsOf(comparison.before.writing), comparison.rowsOf(comparison.after.writing)];
    const fresh = nows.filter((now) => now.list === list && now.hasParts && !(now.hasIdentity && known.has(now.value)));
    for (const now of fresh) if (now.isReference) now.body = rows.get(now.value)!;
    const values = new Set(fresh.flatMap((now) => valuesOf(now)));
    const old = losers.find((one) => one.list === list && valuesOf(one, true).some((value) => values.has(value)));
    const message = "has unmodelled content, and was replaced by a new one that shares a value with it.";
    if (old) throw replacementError(`<${old.name.local}> ${message}`, old);
  }
}

/** Whether an element holds unmodelled content, apart from that of objects which survive or were discarded. */
export function losesContent(comparison: Comparison, top: BaselineElement, isCopied = false): boolean {
  for (let element, unvisited = [top]; (element = unvisited.pop());) {
    const { source, value, parts } = element;
    if (!source || comparison.discarded.has(value)) continue;
    if (comparison.survives(element) && !(isCopied && element === top)) continue;
    const known = parts.attributes.flatMap(({ name }) => keysInSource(source, element!, name.expanded));
    if (hasExtras(source, [...known, ...comparison.referenceKeys], element.hasText)) return true;
    const linked = new Set(element.links.positions);
    for (const child of source.children()) {
      // An empty element or a repeat is something that the model itself declares away.
      if (!linked.has(child.position) && (child.value === SKIPPED || hasExtras(child, [], true))) return true;
    }
    for (let at = 0; at < element.childCount; at++) unvisited.push(element.child(at));
  }
  return false;
}

/** Whether an element has other attributes than these, comments, instructions, or text that is not read. */
function hasExtras(source: SourceElement, attributes: readonly string[], readsText: boolean): boolean {
  if (source.dataKeys.some((key) => !attributes.includes(key))) return true;
  const isAside = (markup: string): boolean => !markup.startsWith("<![");
  return source.gapTexts().some((text) => (readsText ? text.match(MARKUP)?.some(isAside) : !isBlank(text)));
}

/** The attributes and texts at any depth. `onlyStated` leaves out the initial values, which the source lacks. */
function valuesOf(top: ModelElement, onlyStated = false): string[] {
  const values: string[] = [];
  for (let next, unvisited: [ModelElement, number][] = [[top, 0]]; (next = unvisited.pop());) {
    const [element, depth] = next;
    const source = onlyStated ? (element as BaselineElement).source : undefined;
    if (onlyStated && !source) continue;
    const place = depth === 0 ? "" : `${depth} ${element.name.local} `;
    for (const attribute of element.parts.attributes) {
      const isStated = !source || keysInSource(source, element, attribute.name.expanded).length > 0;
      if (isStated && isValue(element, attribute)) values.push(place + attributeKey(attribute));
    }
    for (const text of element.runs()) if (!isBlank(text)) values.push(`${place}\0${text.trim()}`);
    for (let at = 0; at < element.childCount; at++) unvisited.push([element.child(at), depth + 1]);
  }
  return values;
}

/** Whether an attribute holds a value, as opposed to an id, the name of a class or the length of an array. */
function isValue({ choice, type, writing }: ModelElement, { kind, name }: WrittenAttribute): boolean {
  const namesClass =
    name.expanded === writing.formats.classAttribute?.expanded && type !== (choice?.declared ?? XMLNode);
  return kind === ATTRIBUTE && name.uri !== XSI_NAMESPACE && choice?.kind !== "wrapper" && !namesClass;
}
