import { declarationName, qualifiedName } from "../base/qname.js";
import { XMLNode } from "../formats/xml-node.js";
import type { AttributeEdits } from "./attribute-edits.js";
import type { Content } from "./content-edit.js";
import { XML_SPACE, preservesSpace, shifted, type Place } from "./places.js";
import { shiftTag } from "./reindent.js";
import type { SourceDocument } from "./source-document.js";
import type { SourceElement } from "./source-tree.js";
import type { Splices } from "./splices.js";
import { StartTag } from "./start-tag.js";
import { TagScope } from "./tag-scope.js";
import { sameName, type WrittenElement } from "./written-tree.js";

/** An element of the source, how it was written at first, and how it is written now. */
export interface Revision {
  readonly element: SourceElement;
  readonly before: WrittenElement;
  readonly after: WrittenElement;
  readonly outer: Place;
  readonly hasMoved: boolean;
}

/** Brings an element's name, attributes and declarations up to date. Gives that name, and what remains to edit. */
export function editTags(
  source: SourceDocument,
  out: Splices,
  revision: Revision,
  edits: AttributeEdits,
): Content & { readonly name: string } {
  const { element, before, after, outer } = revision;
  const scope = new TagScope(outer.scope, element.declarations);
  if (revision.hasMoved) carryPrefixes(source, element, scope);
  const keepsName = sameName(before.name, after.name);
  let { prefix } = element;
  if (!keepsName || (outer.isDisturbed && !stillMatches(revision, scope))) {
    const isBareNode = after.value instanceof XMLNode && after.name.uri === undefined;
    prefix = scope.elementPrefix(after, isBareNode ? "" : prefix, outer.parentUri, false);
  }
  const oldName = qualifiedName(element.prefix, element.local);
  const name = qualifiedName(prefix, keepsName ? element.local : after.name.local);
  if (name !== oldName) {
    const rename = (at: number): void => out.replace(at, at + oldName.length, source.spelling.literal(name));
    rename(element.start + 1);
    if (element.contentStart < element.end) rename(element.contentEnd + 2);
  }

  const runs = after.runs((piece) => scope.spell(piece));
  if (before.value !== after.value) {
    for (const [wanted, uri] of after.declarations ?? []) {
      if (scope.uriOf(wanted) === undefined && after.mentions(wanted)) scope.declare(wanted, uri);
    }
  }
  if (edits.size + scope.added.size > 0) editAttributes(out, new StartTag(source, element), edits, scope, outer);
  if (outer.shift) shiftTag(source, out, element, outer.shift);

  const keepsSpace = outer.keepsSpace || preservesSpace(after) || element.attributes?.get(XML_SPACE) === "preserve";
  const place = {
    scope: scope.bindings,
    parentUri: scope.uriOf(prefix)!,
    keepsSpace,
    isDisturbed: outer.isDisturbed || name !== oldName || scope.added.has(""),
    shift: keepsSpace ? undefined : outer.shift,
  };
  return { element, before, after, runs, place, name };
}

/** Whether the tag of an element, unchanged, would be read as the same field in its new surroundings. */
function stillMatches({ element, after: { name }, outer }: Revision, scope: TagScope): boolean {
  const uri = scope.uriOf(element.prefix);
  if (name.uri !== undefined) return uri === name.uri;
  return element.prefix === "" || uri === outer.parentUri || element.uri !== element.parent?.uri;
}

/** Declares on a moved element the prefixes that it used, where they mean something else in its new place. */
function carryPrefixes(source: SourceDocument, element: SourceElement, scope: TagScope): void {
  const text = source.text.slice(element.start, element.end);
  const bindings = new Map<string, string>();
  for (let at: SourceElement | undefined = element; at; at = at.parent) {
    for (const [prefix, uri] of at.declarations) if (!bindings.has(prefix)) bindings.set(prefix, uri);
  }
  for (const [prefix, uri] of bindings.has("") ? bindings : bindings.set("", "")) {
    if (scope.uriOf(prefix) === uri) continue;
    if (prefix ? text.includes(`${prefix}:`) : /<[^\s:!?/>]+[\s/>]|:type\s*=/.test(text)) scope.declare(prefix, uri);
  }
}

function editAttributes(out: Splices, tag: StartTag, edits: AttributeEdits, scope: TagScope, { shift }: Place): void {
  const separator = tag.separator.replace(/(?<=[\r\n])[ \t]*$/, (margin) => shifted(margin, shift));
  for (const [key, attribute] of edits) {
    if (!attribute) tag.remove(out, key);
    else if (tag.has(key)) tag.set(out, key, scope.spell(attribute));
    else tag.add(out, scope.attributeName(attribute.name), scope.spell(attribute), separator);
  }
  for (const [prefix, uri] of scope.added) {
    const name = declarationName(prefix);
    if (tag.has(name)) tag.set(out, name, uri);
    else tag.add(out, name, uri, separator);
  }
}
