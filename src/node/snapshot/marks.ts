// What a document cannot say, a snapshot says in attributes of this namespace.
import {
  ENTRY_KEY,
  type AttributeMember,
  type ElementMember,
  type Member,
  type Section,
} from "../../structure/structure.js";
import { MarkupName } from "../../xml/write/markup-name.js";

export const SNAPSHOT_NAMESPACE = "urn:xml-bindery:snapshot";

const mark = (local: string): MarkupName => new MarkupName(local, SNAPSHOT_NAMESPACE, "xb", true);

/** The marks of one value, or their names. */
export interface Marks<T> {
  /** At the first place of an object that is shared. */
  id: T;
  /** At each later one. */
  ref: T;
  /** What the value is, where the document alone would give something else: `undefined`, `-0`, `Buffer` and the like. */
  is: T;
  /** The indices that an array lacks, as in `1 4-9`. */
  holes: T;
}

export type MarkNames = Readonly<Marks<MarkupName>>;

/** A value that has no element of its own is marked on its owner's, with its name after a dot: `xb:is.best="null"`. */
export function markNames(field?: string): MarkNames {
  const named = (kind: string): MarkupName => mark(field === undefined ? kind : `${kind}.${field}`);
  return { id: named("id"), ref: named("ref"), is: named("is"), holes: named("holes") };
}

/** Takes a mark's local name apart. */
export function splitMark(local: string): [kind: string, field: string | undefined] {
  const dot = local.indexOf(".");
  return dot < 0 ? [local, undefined] : [local.slice(0, dot), local.slice(dot + 1)];
}

/** The same for the expanded name of any attribute. Undefined unless that is a mark. */
export function markOf(expanded: string): ReturnType<typeof splitMark> | undefined {
  const start = `{${SNAPSHOT_NAMESPACE}}`;
  return expanded.startsWith(start) ? splitMark(expanded.slice(start.length)) : undefined;
}

/** Those of an element's own value. */
export const OWN = markNames();
/** The key of a plain object's property, where the element's name cannot be that. */
export const KEY = mark("key");
/** On a root whose class has no name: the names of its bases in the program, none of which may load it. */
export const EXTENDS = mark("extends");
/** On the root, if characters that XML forbids are written as `␛` and four hexadecimal digits. So is then `␛` itself. */
export const ESCAPED = mark("escaped");

const NEEDS_ESCAPE = /[^\t\n\r -\u241a\u241c-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
// oxlint-disable-next-line no-control-regex -- a quick look for these
const MAY_NEED_ESCAPE = /[\0-\b\v\f\x0e-\x1f␛\ud800-\udfff\ufffe\uffff]/;

export function escapeForbidden(text: string): string {
  if (!MAY_NEED_ESCAPE.test(text)) return text;
  return text.replace(NEEDS_ESCAPE, (found) => `␛${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`);
}

export function unescapeForbidden(text: string): string {
  return text.replace(/␛([0-9A-F]{4})/g, (_all, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** A member of an element, and how marks name it. */
export interface MarkedField {
  readonly member: Member;
  readonly names: MarkNames;
}

interface MarkedFields {
  readonly all: readonly MarkedField[];
  /** By every name that is read. */
  readonly byName: ReadonlyMap<string, Member>;
}

const bySection = new WeakMap<Section, MarkedFields>();

/** Marks go by the names in the document, so that they follow aliases as the values do. */
export function markedFields(section: Section): MarkedFields {
  let fields = bySection.get(section);
  if (fields) return fields;
  const { attributes, children, text, anyAttribute } = section;
  const members = [...attributes, ...children, text, anyAttribute].filter((member) => member?.key !== undefined);
  const byName = new Map<string, Member>();
  const all = (members as Member[]).map((member) => {
    const [first = member === text ? "text" : member === anyAttribute ? "attributes" : "elements"] = namesOf(member);
    let name = first;
    for (let count = 2; byName.has(name); count++) name = `${first}-${count}`;
    byName.set(name, member);
    return { member, names: markNames(name) };
  });
  for (const { member } of all) for (const name of namesOf(member)) if (!byName.has(name)) byName.set(name, member);
  bySection.set(section, (fields = { all, byName }));
  return fields;
}

/** The one that is written comes first. */
function namesOf(member: Member): string[] {
  if (typeof member.key === "number") return [member.key === ENTRY_KEY ? "key" : "value"];
  const named = (member as ElementMember).choices ?? [member as AttributeMember];
  return named.flatMap(({ name, aliases }) => (name ? [name, ...aliases] : [])).map(({ local }) => local);
}
