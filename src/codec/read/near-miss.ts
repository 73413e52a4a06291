// The messages for content that a model does not name, or lacks. Each points to the likeliest slip.
import { XSI_NAMESPACE, spell } from "../../base/qname.js";
import { XMLError, type XMLLocation } from "../../base/xml-error.js";
import { showName, showText, type FoundName, type StrayText } from "../../engine/skipped-content.js";
import type { ElementMember, Member, Section, TextMember } from "../../structure/structure.js";
import type { Cursor } from "../../xml/read/cursor.js";

export const HTML_HINT = "This is an HTML page, perhaps an error or login page sent in place of the document.";

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

export function nearest<T extends { readonly local: string }>(local: string, candidates: readonly T[]): T | undefined {
  let best: T | undefined;
  let bound = local.length > 4 ? 3 : local.length > 2 ? 2 : 1;
  for (const candidate of candidates) {
    if (candidate.local === local) return candidate;
    if (Math.abs(candidate.local.length - local.length) >= bound) continue;
    const distance = editDistance(local.toLowerCase(), candidate.local.toLowerCase());
    if (distance < bound) [best, bound] = [candidate, distance];
  }
  return best;
}

/** The `count` names most like `found`, however unlike they are. */
export function nearestFew<T extends FoundName>(found: FoundName, names: readonly T[], count: number): T[] {
  // The distance takes quadratic time, and a document's name may be of any length.
  const local = found.local.slice(0, 60).toLowerCase();
  return names
    .map((name) => ({ name, distance: editDistance(local, name.local.toLowerCase()) }))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, count)
    .map(({ name }) => name);
}

export function difference(a: FoundName, b: FoundName): string {
  if (a.local !== b.local) return a.local.toLowerCase() === b.local.toLowerCase() ? " The letter case differs." : "";
  return (a.uri ?? "") === (b.uri ?? "") ? "" : " The namespace differs.";
}

export function namesOf(member: Member): FoundName[] {
  const { name } = member as TextMember;
  if (name) return [{ uri: name.uri, local: name.local, isAttribute: true }];
  const { choices = [] } = member as Partial<ElementMember>;
  return choices.flatMap(({ name }) => (name ? [{ uri: name.uri, local: name.local, isAttribute: false }] : []));
}

/** What a member is in a document. It follows "the". */
export function showMember(member: Member): string {
  const names = namesOf(member).map(showName);
  const unnamed = "choices" in member ? "element" : "text";
  return names.slice(0, 12).join(" or ") + (names.length > 12 ? " or …" : "") || unnamed;
}

/** `section` is undefined for an element that holds a scalar. */
export function unknownError(cursor: Cursor, owner: string, section: Section | undefined, found: FoundName): XMLError {
  const known = [...(section?.children ?? []), ...(section?.attributes ?? [])]
    .flatMap(namesOf)
    .filter(({ uri }) => uri !== XSI_NAMESPACE);
  const alike = known.filter(({ isAttribute }) => isAttribute === found.isAttribute);
  const near = nearest(found.local, [...alike, ...known]);
  const place = cursor.location(found.isAttribute ? found.local : undefined);
  const listed = (spelled: (name: FoundName) => string): string =>
    alike.slice(0, 12).map(spelled).join(", ") + (alike.length > 12 ? ", …" : ".");
  let hint = alike.length > 0 ? ` It knows ${listed(spell)}` : "";
  let others =
    alike.length > 0 ? ` Expected are ${listed((name) => (name.uri === found.uri ? name.local : spell(name)))}` : "";
  if (near) hint = ` Did you mean the ${showName(near)}?${difference(found, near)}`;
  else if (/^\/html\b/i.test(place.path ?? "")) hint = others = ` ${HTML_HINT}`;
  const add = section
    ? "Add a field for it"
    : "That is mapped as plain text. Map it to a class that has a field for this, and @Text()";
  const advice = `${add}. Or set the option unknown: "skip", which drops it.`;
  const forSender = `Unknown ${showName(found)}.${near ? hint : others}`;
  return new XMLError("unexpected", `Unknown ${showName(found)} in ${owner}.${hint} ${advice}`, {
    ...place,
    forSender,
  });
}

/** For text where no member takes any. */
export function strayTextError(owner: string, section: Section, { text, place }: StrayText): XMLError {
  const names = section.children.flatMap(namesOf).slice(0, 12);
  const expected = names.length > 0 ? ` Expected the ${names.map(showName).join(" or ")}.` : "";
  const remedy =
    section.children.length > 0
      ? "For mixed content, put @Text() on one field that takes all the children, with @ElementListUnion or @AnyElement"
      : "Add one with @Text()";
  const hint = `${owner} has no field for it. ${remedy}. Or set the option unknown: "skip", which drops it.`;
  return new XMLError("unexpected", `The ${showText(text)} is not expected here.${expected}`, { ...place, hint });
}

/** `place` is that of the element that should hold the member, and `skipped` what was passed over in it. */
export function missingError(
  member: Member,
  place: XMLLocation,
  steps: string,
  skipped: readonly FoundName[],
): XMLError {
  const [first] = namesOf(member);
  const near = first && nearest(first.local, skipped);
  const what = showMember(member);
  const hint = near ? ` The ${showName(near)} is there instead.${difference(near, first)}` : "";
  const step = first ? `/${first.isAttribute ? "@" : ""}${first.local}` : "";
  const message = `The ${what} is missing or nil, but ${member.label} is required.${hint}`;
  return new XMLError("missing", `${message} Add it, or declare the field with required: false.`, {
    ...place,
    forSender: `The required ${what} is missing or nil.${hint}`,
    path: `${place.path}${steps}${step}`,
  });
}
