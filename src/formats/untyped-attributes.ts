import { detach } from "../base/characters.js";
import { DEFAULT_LIMITS, limitError } from "../base/limits.js";
import { XSD_NAMESPACE, XSI_NAMESPACE, expandedName } from "../base/qname.js";
import { XMLError, describe } from "../base/xml-error.js";
import { markupName, remembering } from "../engine/names.js";
import { prefixesIn } from "../engine/prefixes-in-values.js";
import type { ReadWalk } from "../engine/read-walk.js";
import type { Cursor } from "../xml/read/cursor.js";
import { MarkupName } from "../xml/write/markup-name.js";
import type { Markup } from "../xml/write/markup.js";

/**
 * The prefixes that untyped content was read with, by its Map of attributes. A value such as `xsi:type="k:Cat"`
 * means nothing without them, but they are kept aside so that documents that differ in prefixes read equal.
 */
const prefixesOfContent = new WeakMap<object, Map<string, string>>();
/** The prefix of each attribute, by its key, where the first kept prefix of its namespace may be another. */
const prefixesOfAttributes = new WeakMap<object, Map<string, string>>();
/** An `xsi:type` whose prefix was not declared in a file that is being edited. That fault is no obstacle to saving. */
const faultyTypes = new WeakMap<object, string>();

const XSI_TYPE = `{${XSI_NAMESPACE}}type`;
/** The usual prefixes of XML Schema, which people use without declaring them. */
const SCHEMA_PREFIX = /^xsd?$/;
/** A longer URI is not copied into each key that has it. */
export const LONGEST_USUAL_URI = 100;

export function keepPrefix(attributes: object, prefix: string, uri: string | undefined): void {
  if (uri === undefined || prefix === "xml") return;
  const prefixes = prefixesOfContent.get(attributes);
  if (prefixes) prefixes.set(prefix, uri);
  else prefixesOfContent.set(attributes, new Map([[prefix, uri]]));
}

export function keptPrefixes(attributes: object): ReadonlyMap<string, string> | undefined {
  return prefixesOfContent.get(attributes);
}

/** A copy, with the prefixes that the attributes were read with. */
export function copyAttributes(from: ReadonlyMap<string, string>): Map<string, string> {
  const to = new Map(from);
  for (const [prefix, uri] of keptPrefixes(from) ?? []) keepPrefix(to, prefix, uri);
  const own = prefixesOfAttributes.get(from);
  if (own) prefixesOfAttributes.set(to, own);
  if (faultyTypes.has(from)) faultyTypes.set(to, faultyTypes.get(from)!);
  return to;
}

/** Whether a text has what may be a prefix that is declared at the cursor. */
export function hasBoundPrefix(cursor: Cursor, text: string, attribute?: string): boolean {
  for (const prefix of prefixesIn(text, attribute)) if (cursor.resolvePrefix(prefix) !== undefined) return true;
  return false;
}

const longKeys = new WeakMap<Cursor, { length: number; readonly byUri: Map<string, Map<string, string>> }>();

/** A few bytes of a document can name a long URI, so such keys are shared, and bounded together. */
function keyOf(cursor: Cursor, uri: string, local: string): string {
  if (uri.length <= LONGEST_USUAL_URI) return expandedName(uri, local);
  let keys = longKeys.get(cursor);
  if (!keys) longKeys.set(cursor, (keys = { length: 0, byUri: new Map() }));
  let byLocal = keys.byUri.get(uri);
  if (!byLocal) keys.byUri.set(uri, (byLocal = new Map()));
  let key = byLocal.get(local);
  if (key === undefined) {
    byLocal.set(local, (key = expandedName(uri, local)));
    const textLength = Math.max(cursor.limits.textLength, DEFAULT_LIMITS.textLength);
    if ((keys.length += key.length) > textLength)
      throw limitError(
        { ...cursor.limits, textLength },
        "textLength",
        "The length of the attributes' names, with their namespaces,",
      );
  }
  return key;
}

/** The prefix of the `xsi:type` among these attributes, if it has one that `resolver` does not know. */
function unboundTypePrefix(attributes: ReadonlyMap<string, unknown>, resolver: Cursor | Markup): string | undefined {
  const type = attributes.get(XSI_TYPE);
  const prefix = typeof type === "string" ? /^\s*([^\s:]+):/.exec(type)?.[1] : undefined;
  return prefix === undefined || resolver.resolvePrefix(prefix) ? undefined : prefix;
}

/** The declaration that writing these attributes would add for their `xsi:type`. */
export function impliedDeclaration(
  attributes: ReadonlyMap<string, unknown>,
  resolver: Cursor | Markup,
): [prefix: string, uri: string] | undefined {
  const prefix = unboundTypePrefix(attributes, resolver);
  return prefix && SCHEMA_PREFIX.test(prefix) ? [prefix, XSD_NAMESPACE] : undefined;
}

function declareType(markup: Markup, attributes: ReadonlyMap<string, unknown>): void {
  const prefix = unboundTypePrefix(attributes, markup);
  if (prefix === undefined || faultyTypes.get(attributes) === attributes.get(XSI_TYPE)) return;
  if (SCHEMA_PREFIX.test(prefix)) return markup.declare(prefix, XSD_NAMESPACE);
  const message = `Nothing declares the prefix of xsi:type=${describe(attributes.get(XSI_TYPE))}.`;
  const hint = "Declare it with the option prefixes, or read the node from text that declares it.";
  throw new XMLError("value", message, { ...markup.location("@type"), hint });
}

export function keepPrefixOfValue(walk: ReadWalk, attributes: object, text: string, attribute?: string): void {
  for (const prefix of prefixesIn(text, attribute))
    keepPrefix(attributes, detach(prefix), walk.cursor.resolvePrefix(prefix));
}

export function readUntypedAttribute(walk: ReadWalk, index: number, attributes: Map<string, string>): void {
  const { cursor } = walk;
  const uri = cursor.attributeUri(index);
  const local = cursor.attributeLocal(index);
  const value = detach(cursor.attributeValue(index));
  const key = keyOf(cursor, uri, local);
  attributes.set(key, value);
  if (uri !== "") keepPrefixOfAttribute(attributes, key, cursor.attributePrefix(index), uri);
  if (key === XSI_TYPE && !value.includes(":")) keepPrefix(attributes, "", cursor.resolvePrefix(""));
  else keepPrefixOfValue(walk, attributes, value, local);
  if (key === XSI_TYPE && walk.settings.observer && unboundTypePrefix(attributes, cursor))
    faultyTypes.set(attributes, value);
}

export function keepPrefixOfAttribute(attributes: object, key: string, prefix: string, uri: string): void {
  keepPrefix(attributes, prefix, uri);
  if ((keptPrefixes(attributes)?.size ?? 0) > 1) setPrefixOfAttribute(attributes, key, prefix);
}

export function setPrefixOfAttribute(attributes: object, key: string, prefix: string): void {
  prefixesOfAttributes.set(attributes, (prefixesOfAttributes.get(attributes) ?? new Map()).set(key, prefix));
}

/** Undefined where the first kept prefix of its namespace serves. */
export function prefixOfAttribute(attributes: object, key: string): string | undefined {
  return prefixesOfAttributes.get(attributes)?.get(key);
}

/** Whether a value among these attributes, or a text of their element, has this prefix. */
function usesPrefix(prefix: string, attributes: Map<string, unknown>, content: readonly unknown[]): boolean {
  const type = attributes.get(XSI_TYPE);
  if (!prefix) return typeof type === "string" && !type.includes(":");
  const isIn = (text: unknown, key?: string): boolean =>
    typeof text === "string" && prefixesIn(text, key && markupName(key).local).includes(prefix);
  return [...attributes].some(([key, value]) => isIn(value, key)) || content.some((item) => isIn(item));
}

/** `content` is that of their element, if it is untyped too. */
export function writeUntypedAttributes(markup: Markup, attributes: unknown, content: readonly unknown[] = []): void {
  if (!(attributes instanceof Map)) {
    throw new XMLError("value", `Attributes must be a Map from name to text, not ${describe(attributes)}.`);
  }
  const kept = keptPrefixes(attributes);
  const own = kept && prefixesOfAttributes.get(attributes);
  const [first] = kept?.keys() ?? [];
  if (kept) {
    for (const [prefix, uri] of kept) {
      markup.declare(prefix, uri);
      if (markup.resolvePrefix(prefix) !== uri && usesPrefix(prefix, attributes, content))
        markup.needPrefix?.(prefix, uri);
    }
  }
  for (const [key, value] of attributes as Map<string, unknown>) {
    const name = markupName(key);
    if (typeof value !== "string") {
      const message = `An untyped attribute holds ${describe(value)}. Turn it into a string.`;
      throw new XMLError("value", message, markup.location(`@${name.local}`));
    }
    const prefix = name.uri && (own?.get(key) ?? (kept?.get(first!) === name.uri ? first : undefined));
    if (prefix) markup.attribute(prefixedName(`${prefix} ${name.expanded}`), value);
    else markup.attribute(name.uri === XSI_NAMESPACE ? prefixedName(`xsi ${name.expanded}`) : name, value);
  }
  if (attributes.has(XSI_TYPE)) declareType(markup, attributes);
}

/** From `prefix {uri}local`. */
const prefixedName = /* @__PURE__ */ remembering((key: string) => {
  const prefix = key.slice(0, key.indexOf(" "));
  const { local, uri } = markupName(key.slice(prefix.length + 1));
  return new MarkupName(local, uri, prefix, uri === XSI_NAMESPACE);
});
