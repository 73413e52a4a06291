import { detach } from "../base/characters.js";
import { Existing } from "../base/existing.js";
import { DEFAULT_LIMITS, limitError } from "../base/limits.js";
import { XSD_NAMESPACE, XSI_NAMESPACE, expandedName } from "../base/qname.js";
import { XMLError, describe } from "../base/xml-error.js";
import { markupName, spelledName } from "../engine/names.js";
import { prefixesIn } from "../engine/prefixes-in-values.js";
import type { ReadWalk } from "../engine/read-walk.js";
import { NO_NAMESPACES, type Cursor } from "../xml/read/cursor.js";
import type { Markup } from "../xml/write/markup.js";

/** How a Map of attributes was spelled. It is kept aside, so that documents that differ in prefixes read equal. */
interface Spelling {
  /** The prefixes that the content was read with. A value such as `xsi:type="k:Cat"` means nothing without them. */
  prefixes: Map<string, string> | undefined;
  /** The prefix of each attribute, by its key, where the first kept prefix of its namespace may be another. */
  ofAttributes: Map<string, string> | undefined;
  /** An `xsi:type` whose prefix was not declared in a file that is being edited. That fault is no obstacle to saving. */
  faultyType: string | undefined;
}

class Spelled extends Existing {
  readonly #spelling: Spelling = { prefixes: undefined, ofAttributes: undefined, faultyType: undefined };

  static find(attributes: object): Spelling | undefined {
    return Object(attributes) === attributes && #spelling in attributes ? attributes.#spelling : undefined;
  }

  static of(attributes: object): Spelling {
    return (#spelling in attributes ? attributes : new Spelled(attributes)).#spelling;
  }
}

const XSI_TYPE = `{${XSI_NAMESPACE}}type`;
/** The usual prefixes of XML Schema, which people use without declaring them. */
const SCHEMA_PREFIX = /^xsd?$/;
/** A longer URI is not copied into each key that has it. */
export const LONGEST_USUAL_URI = 100;

/** Most content has one prefix, and the same as the last, so a Map of one is shared and never changed. */
let lastOfOne = new Map<string, string>();

export function keepPrefix(attributes: object, prefix: string, uri: string | undefined): void {
  if (uri === undefined || prefix === "xml") return;
  const spelling = Spelled.of(attributes);
  const { prefixes } = spelling;
  if (prefixes === undefined)
    spelling.prefixes = lastOfOne.get(prefix) === uri ? lastOfOne : (lastOfOne = new Map([[prefix, uri]]));
  else if (prefixes.get(prefix) !== uri)
    spelling.prefixes = (prefixes.size === 1 ? new Map(prefixes) : prefixes).set(prefix, uri);
}

export function keptPrefixes(attributes: object): ReadonlyMap<string, string> | undefined {
  return Spelled.find(attributes)?.prefixes;
}

/** A copy, with the prefixes that the attributes were read with. */
export function copyAttributes(from: ReadonlyMap<string, string>): Map<string, string> {
  const to = new Map(from);
  const spelling = Spelled.find(from);
  if (spelling) Object.assign(Spelled.of(to), spelling, { prefixes: spelling.prefixes && new Map(spelling.prefixes) });
  return to;
}

/** Whether a text has what may be a prefix that is declared at the cursor. */
export function hasBoundPrefix(cursor: Cursor, text: string, attribute?: string): boolean {
  // A cursor over nodes has no `name`, and also knows the prefixes of the tree that a node was moved into.
  if (cursor.namespaces === NO_NAMESPACES && cursor.name !== undefined) return false;
  for (const prefix of prefixesIn(text, attribute)) if (cursor.resolvePrefix(prefix) !== undefined) return true;
  return false;
}

const longKeys = new WeakMap<Cursor, { length: number; readonly byUri: Map<string, Map<string, string>> }>();

/** A few bytes of a document can name a long URI, so such keys are shared, and bounded together. */
function keyOf(cursor: Cursor, uri: string, local: string, prefix: string): string {
  if (uri.length <= LONGEST_USUAL_URI) return uri ? spelledName(local, uri, prefix).expanded : local;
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
  if (prefix === undefined || Spelled.find(attributes)?.faultyType === attributes.get(XSI_TYPE)) return;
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
  const prefix = cursor.attributePrefix(index);
  const key = keyOf(cursor, uri, local, prefix);
  attributes.set(key, value);
  if (uri !== "") keepPrefixOfAttribute(attributes, key, prefix, uri);
  if (key === XSI_TYPE && !value.includes(":")) keepPrefix(attributes, "", cursor.resolvePrefix(""));
  else keepPrefixOfValue(walk, attributes, value, local);
  if (key === XSI_TYPE && walk.settings.observer && unboundTypePrefix(attributes, cursor))
    Spelled.of(attributes).faultyType = value;
}

export function keepPrefixOfAttribute(attributes: object, key: string, prefix: string, uri: string): void {
  keepPrefix(attributes, prefix, uri);
  if ((keptPrefixes(attributes)?.size ?? 0) > 1) setPrefixOfAttribute(attributes, key, prefix);
}

export function setPrefixOfAttribute(attributes: object, key: string, prefix: string): void {
  (Spelled.of(attributes).ofAttributes ??= new Map()).set(key, prefix);
}

/** Undefined where the first kept prefix of its namespace serves. */
export function prefixOfAttribute(attributes: object, key: string): string | undefined {
  return Spelled.find(attributes)?.ofAttributes?.get(key);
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
  const { prefixes: kept, ofAttributes } = Spelled.find(attributes) ?? {};
  if (kept === undefined && attributes.size === 0) return;
  let first: string | undefined;
  for (const [prefix, uri] of kept ?? []) {
    first ??= prefix;
    markup.declare(prefix, uri);
    if (markup.resolvePrefix(prefix) !== uri && usesPrefix(prefix, attributes, content))
      markup.needPrefix?.(prefix, uri);
  }
  for (const [key, value] of attributes as Map<string, unknown>) {
    const name = markupName(key);
    if (typeof value !== "string") {
      const message = `An untyped attribute holds ${describe(value)}. Turn it into a string.`;
      throw new XMLError("value", message, markup.location(`@${name.local}`));
    }
    const { local, uri } = name;
    const isXsi = uri === XSI_NAMESPACE;
    const own = uri && (ofAttributes?.get(key) ?? (kept?.get(first!) === uri ? first : undefined));
    markup.attribute(own || isXsi ? spelledName(local, uri, own || "xsi", isXsi) : name, value);
  }
  if (attributes.has(XSI_TYPE)) declareType(markup, attributes);
}
