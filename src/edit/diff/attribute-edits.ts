import { XSI_NIL, XSI_TYPE } from "../../engine/names.js";
import { XMLNode } from "../../formats/xml-node.js";
import type { SourceElement } from "../source/source-element.js";
import type { Comparison, Revision } from "./comparison.js";
import { ID, REFERENCE, spelled, type WrittenAttribute, type WrittenText } from "./writing.js";
import type { ModelElement } from "./model-element.js";

/** By the attribute's key in the source: what it is to hold, or undefined to remove it. */
export type AttributeEdits = Map<string, WrittenAttribute | undefined>;

function isNil(element: { attribute(key: string): WrittenText | undefined }): boolean {
  return /^\s*(true|1)\s*$/.test(spelled(element.attribute(XSI_NIL.expanded) ?? ""));
}

/** Whether an element is now nil, and so may hold nothing. On a node, `xsi:nil` is a plain attribute. */
export function becomesNil(source: SourceElement, after: ModelElement): boolean {
  return isNil(after) && !isNil(source) && !(after.value instanceof XMLNode) && !after.childCount && !after.hasText;
}

export function attributeEdits(comparison: Comparison, { element: source, before, after }: Revision): AttributeEdits {
  const edits: AttributeEdits = new Map();
  const old = new Map(before.parts.attributes.map(({ name, text }) => [name.expanded, spelled(text)]));
  for (const attribute of after.parts.attributes) {
    const key = attribute.name.expanded;
    const isChanged = old.get(key) !== spelled(attribute.text);
    const isAbsent = (): boolean => source.attribute(key) === undefined;
    old.delete(key);
    // A source that does without an id that nothing points to, or without the length of an array, still can.
    const isLength = after.choice?.kind === "wrapper" && key === "length";
    const needsId = (): boolean => comparison.gainsReferences(after) || (before.value === after.value && !isAbsent());
    if (attribute.kind === ID ? !(isChanged || isAbsent()) || !needsId() : !isChanged) continue;
    if (attribute.kind === REFERENCE) edits.set(comparison.referenceKeyOf(before) ?? key, attribute);
    else if (!isLength || !isAbsent()) edits.set(key, attribute);
  }
  for (const key of old.keys()) edits.set(key, undefined);
  for (const [key, edit] of after.section?.hasAttributeAliases ? [...edits] : []) {
    const keys = keysInSource(source, after, key);
    if (keys.length > 0) edits.delete(key);
    for (const found of keys) edits.set(found, edit);
  }
  const endsNil = isNil(source) && after.attribute(XSI_NIL.expanded) === undefined;
  if (endsNil && (!before.source || contentOf(after) > contentOf(before))) edits.set(XSI_NIL.expanded, undefined);
  if (outgrowsType(source, before, after)) edits.set(XSI_TYPE.expanded, undefined);
  return edits;
}

/** Whether a scalar has changed under an `xsi:type` that the model does not need, and which the new one may not fit. */
function outgrowsType(source: SourceElement, before: ModelElement, after: ModelElement): boolean {
  const key = XSI_TYPE.expanded;
  if (before.choice?.kind !== "scalar" || !source.tag.has(key) || source.childCount > 0) return false;
  if (before.attribute(key) !== undefined || after.attribute(key) !== undefined) return false;
  if (before.runs().join("") === after.runs().join("")) return false;
  // The attributes of a complex type are data, and only that type allows them.
  return source.dataKeys.every((name) => before.attribute(name) !== undefined);
}

/** The names under which the source has an attribute: its own, or aliases, which it keeps. */
export function keysInSource(source: SourceElement, { section }: ModelElement, key: string): string[] {
  const aliases = section?.attributes.find(({ name }) => name.expanded === key)?.aliases ?? [];
  return [key, ...aliases.map(({ expanded }) => expanded)].filter((name) => source.attribute(name) !== undefined);
}

/** A nil entry of a map still holds its key, so only a gain in content ends its being nil. */
function contentOf({ parts, writing, hasText }: ModelElement): number {
  return parts.children.filter((row) => writing.items[row] !== null).length + Number(hasText);
}
