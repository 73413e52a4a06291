import type { Class } from "../../base/classes.js";
import { XSI_NAMESPACE } from "../../base/qname.js";
import { XMLError, locate } from "../../base/xml-error.js";
import { xsiIndex } from "../../engine/names.js";
import type { ReadWalk } from "../../engine/read-walk.js";
import { REPEATED, REPLACED } from "../../engine/skipped-content.js";
import { hasAlias } from "../../structure/name-matching.js";
import type { Member, TextMember } from "../../structure/structure.js";
import { IdReader, identifiedStructure } from "../id-references.js";
import type { ElementReader } from "./element-reader.js";
import { UNSET } from "./gathered-values.js";
import type { AttributePlan } from "./read-plan.js";
import { COMPUTED, passAttribute } from "./unknown-content.js";

const NO_ATTRIBUTES: readonly AttributePlan[] = [];

/** Reads the start tag at the cursor: the reader's own, or with the label of a `leaf`, that of a child that holds a scalar. */
export function readAttributes(reader: ElementReader, leaf?: string): void {
  const { walk, values } = reader;
  const { cursor, keeper } = walk;
  const section = leaf === undefined ? reader.section : undefined;
  const known = section ? reader.plan.attributes : NO_ATTRIBUTES;
  const anyAttribute = section?.anyAttribute;
  const others = anyAttribute && (values[anyAttribute.index] = new Map<string, string>());
  // An xsi:type that names no class may be that of a type with any attributes.
  const typeAt = keeper ? xsiIndex(cursor, "type") : -1;
  const isTyped = typeAt >= 0 && (!section || (!walk.isClaimed(typeAt) && !!section.text && !anyAttribute));
  if (isTyped) (keeper!.tag ??= {}).text = "";

  // Documents mostly keep the order of the model.
  for (let index = 0, guess = 0, reached = 0; index < cursor.attributeCount; index++) {
    const uri = cursor.attributeUri(index);
    const local = cursor.attributeLocal(index);
    let at = find(known, guess, uri, local);
    if (section?.hasAttributeAliases === true) at = findAliased(reader, index, at, reached);
    if (at >= 0) {
      readAttribute(reader, known[at], index);
      guess = at + 1;
      if (guess > reached) reached = guess;
    } else if (at === PASSED) continue;
    else if (others !== undefined && (uri !== XSI_NAMESPACE || local !== "nil")) {
      if (!walk.isClaimed(index)) anyAttribute!.read(walk, index, others);
    } else if (walk.keepCommonAttribute(index)) continue;
    else if (isTyped) {
      keeper!.keepAttribute(index);
      walk.claim(index);
    } else passAttribute(reader, index, section, leaf ?? reader.owner);
  }
}

function readAttribute({ walk, values }: ElementReader, plan: AttributePlan, index: number): void {
  const { cursor, keeper } = walk;
  const { member } = plan;
  if (member.isWriteOnly) return walk.passAttribute(index, COMPUTED);
  const text = cursor.attributeValue(index, member.empty === undefined ? member.scalar.scan : undefined);
  values[member.index] = typeof text === "string" ? parseText(walk, member, text) : text;
  if (keeper === undefined || !keeper.hasPrefixes) return;
  if (typeof text === "string" && !member.scalar.needsNoEscape)
    keeper.tag = keeper.withPrefixesIn(keeper.tag, text, plan.listsPrefixes ? plan.local : undefined);
  if (keeper.isAmbiguous(plan.uri))
    ((keeper.tag ??= {}).attributeNames ??= new Map()).set(member.name.expanded, keeper.attributeName(index));
}

/** The value of an attribute, or of an element's text. */
export function parseText(walk: ReadWalk, member: TextMember, text: string): unknown {
  try {
    if (text === member.empty) return UNSET;
    const { scalar, name } = member;
    const value = walk.parse(scalar, text, member);
    return scalar.refersTo === undefined
      ? value
      : findTarget(walk, member, scalar.refersTo, value as string, name?.local);
  } catch (error) {
    walk.fault(locate(error, walk.cursor.location(member.name?.local)), member);
    return walk.keepsValues ? UNSET : null;
  }
}

/** The object that an ID stands for, or a ForwardReference to it. */
export function findTarget(walk: ReadWalk, { label }: Member, target: Class, id: string, attribute?: string): unknown {
  if (target !== Object) identifiedStructure(walk.settings.source, target, label);
  return ((walk.ids ??= new IdReader(walk)) as IdReader).find(id, target, () => walk.cursor.location(attribute));
}

/** -1 if no member has this name. */
function find(known: readonly AttributePlan[], guess: number, uri: string, local: string): number {
  for (let tried = 0, at = guess; tried < known.length; tried++, at++) {
    if (at >= known.length) at = 0;
    if (known[at].local === local && known[at].uri === uri) return at;
  }
  return -1;
}

/** The attribute repeats another under a second name, and has been passed over. */
const PASSED = -2;

/** As `find`, by any of a member's names. */
function placeOf({ walk, plan: { attributes } }: ElementReader, index: number): number {
  const uri = walk.cursor.attributeUri(index);
  const local = walk.cursor.attributeLocal(index);
  const place = find(attributes, index, uri, local);
  // An id, a reference or a class's name wins over an alias.
  return place >= 0 || walk.isClaimed(index)
    ? place
    : attributes.findIndex(({ member }) => hasAlias(member, uri, local));
}

/** `found` is what `find` has given. No earlier attribute has had a place from `reached` on. */
function findAliased(reader: ElementReader, index: number, found: number, reached: number): number {
  const { walk, plan } = reader;
  const { cursor, settings } = walk;
  const known = plan.attributes;
  const place = found >= 0 ? found : placeOf(reader, index);
  const keepsLast = settings.repeated === "last";
  if (place < 0 || known[place].member.aliases.length === 0 || (!keepsLast && place >= reached)) return place;
  for (let at = keepsLast ? index + 1 : 0; at < (keepsLast ? cursor.attributeCount : index); at++) {
    if (placeOf(reader, at) !== place) continue;
    const hint = `${known[place].member.label} holds one value.`;
    const local = cursor.attributeLocal(index);
    const message = `The attribute "${local}" repeats "${cursor.attributeLocal(at)}", which is another name for it.`;
    if (settings.repeated === "error")
      walk.fault(new XMLError("unexpected", message, { ...cursor.location(local), hint }));
    else walk.passAttribute(index, keepsLast ? REPLACED : REPEATED, hint);
    return PASSED;
  }
  return place;
}
