import { QName, declarationName, qualifiedName } from "../../base/qname.js";
import { XMLError } from "../../base/xml-error.js";
import { XSI_TYPE } from "../../engine/names.js";
import { XMLNode } from "../../formats/xml-node.js";
import { keysInSource, type AttributeEdits } from "../diff/attribute-edits.js";
import { MARKUP, sameName } from "../diff/writing.js";
import { blankStart, spanToRemove } from "../source/lines.js";
import { XML_SPACE } from "../source/source-element.js";
import { shifted, type Placed } from "./places.js";
import { shiftTag } from "./reindent.js";
import type { Splices } from "./splices.js";
import type { TagScope } from "./tag-scope.js";

/** An element whose tags are up to date, and whose content is yet to be. */
export interface PendingContent extends Placed {
  readonly name: string;
  /** The text before each child of `after` and after the last, with its qualified names spelled. */
  readonly runs: readonly string[];
}

/** Brings an element's name, attributes and declarations up to date. */
export function editTags(out: Splices, revision: Placed, scope: TagScope, edits: AttributeEdits): PendingContent {
  const { element, before, after, place: outer } = revision;
  const keepsName = sameName(before.name, after.name);
  let { prefix } = element;
  if (!keepsName || (outer.namesMayDiffer && !stillMatches(revision, scope))) {
    const isBareNode = after.value instanceof XMLNode && after.name.uri === undefined;
    prefix = scope.elementPrefix(after, isBareNode ? "" : prefix, outer.parentUri, false);
  }
  const oldName = element.name;
  // An element under an alias keeps it, but only in the field that has that alias.
  const keepsAlias = keepsName && before.choice?.member === after.choice?.member;
  const name = qualifiedName(prefix, keepsAlias ? element.local : after.name.local);
  if (name !== oldName) {
    const rename = (at: number): void => out.replace(at, at + oldName.length, out.source.spelling.literal(name));
    rename(element.start + 1);
    if (element.contentStart < element.end) rename(element.contentEnd + 2);
  }

  const oldDefault = element.resolve("")!;
  if (prefix && scope.uriOf("") !== oldDefault) scope.declare("", oldDefault);

  const runs = after.runs((text, kind) => (kind === MARKUP ? "" : scope.spell(text)));
  for (const [wanted, uri] of before.value === after.value ? [] : after.parts.declarations) {
    if (scope.uriOf(wanted) === undefined && after.mentions(wanted)) scope.declare(wanted, uri);
  }
  // What the tag spells may mean something else under another default namespace, or another ATTLIST.
  const hasOtherList = name !== oldName && [name, oldName].some((one) => out.source.doctype?.attributeLists.has(one));
  for (const attribute of hasOtherList || scope.uriOf("") !== oldDefault ? after.parts.attributes : []) {
    const [key] = keysInSource(element, after, attribute.name.expanded);
    let { text } = attribute;
    if (key === XSI_TYPE.expanded && typeof text === "string" && !text.includes(":") && !edits.has(key))
      text = { text, names: new Map([[text.trim(), new QName(oldDefault, text.trim())]]) };
    if (key && (hasOtherList || typeof text !== "string")) edits.set(key, { ...attribute, text });
  }
  if (edits.size + scope.added.size > 0) editAttributes(out, revision, name, scope, edits);
  if (outer.shift) shiftTag(out, element, outer.shift);

  const keepsSpace = outer.keepsSpace || [after, element].some((either) => either.attribute(XML_SPACE) === "preserve");
  const namesMayDiffer = outer.namesMayDiffer || name !== oldName || scope.added.has("");
  const shift = keepsSpace ? undefined : outer.shift;
  const place = { parentUri: scope.uriOf(prefix)!, keepsSpace, namesMayDiffer, shift };
  return { element, before, after, runs, name, place };
}

/** Whether the tag of an element, unchanged, would be read as the same field in its new surroundings. */
function stillMatches({ element, after: { name }, place }: Placed, scope: TagScope): boolean {
  const uri = scope.uriOf(element.prefix);
  if (name.uri !== undefined) return uri === name.uri;
  return element.prefix === "" || uri === place.parentUri || element.uri !== element.parent?.uri;
}

function editAttributes(out: Splices, revision: Placed, tagName: string, scope: TagScope, edits: AttributeEdits): void {
  const { element, place } = revision;
  const { text, spelling } = out.source;
  const { tag, attributeStyle } = element;
  const { last } = attributeStyle;
  const end = last?.end ?? element.start + 1 + element.name.length;
  const separator = attributeStyle.separator.replace(/(?<=[\r\n])[ \t]*$/, (margin) => shifted(margin, place.shift));
  const set = (key: string, spellName: () => string, value: string): void => {
    const found = tag.get(key);
    const name = found?.name ?? spellName();
    out.source.checkAttribute(tagName, name, value);
    if (found) out.replace(found.valueStart, found.end, spelling.quoted(value, text[found.valueStart]));
    else out.insert(end, separator + spelling.attribute(name, value, attributeStyle.quote));
  };
  for (const [key, attribute] of edits) {
    const found = tag.get(key);
    if (attribute) set(key, () => scope.attributeName(attribute.name), scope.spell(attribute.text));
    else if (found && found === last) out.replace(blankStart(text, found.start), found.end, "");
    else if (found) out.replace(...spanToRemove(text, found.start, found.end), "");
    else if (element.attribute(key) !== undefined) {
      throw new XMLError("value", `The attribute ${key} cannot be removed, as the DTD supplies it. Give it a value.`);
    }
  }
  for (const [prefix, uri] of scope.added) set(declarationName(prefix), () => declarationName(prefix), uri);
}
