import { limitError, type Limits } from "../base/limits.js";
import { QName, XML_NAMESPACE, declarationName } from "../base/qname.js";
import { XMLError, describe } from "../base/xml-error.js";
import { XSI_TYPE, markupName, namespaceOf, toQName } from "../engine/names.js";
import { keepPrefix, keptPrefixes, prefixOfAttribute, setPrefixOfAttribute } from "../formats/untyped-attributes.js";
import { XMLNode } from "../formats/xml-node.js";
import type { PlainField } from "../plain/plain-model.js";
import { nameText } from "../plain/plain-scalars.js";
import { mismatch } from "../scalars/mismatch.js";
import { choiceNamed, isInOtherNamespace } from "../structure/name-matching.js";
import type { Section } from "../structure/structure.js";
import { MarkupName } from "../xml/write/markup-name.js";
import { canBind } from "../xml/write/prefix-scope.js";
import { checkedText } from "./json-scalars.js";

/** The prefixes that the attributes were read with go along, as `xmlns` and `xmlns:prefix`. */
export function attributesToJSON(attributes: unknown, limits: Limits): [string, string][] {
  if (!(attributes instanceof Map)) throw mismatch(attributes, "a Map from the names of attributes to their text");
  const prefixes = keptPrefixes(attributes);
  if (attributes.size === 0 && !prefixes) return [];
  const declarations = [...(prefixes ?? [])];
  const hasSharedUri = new Set(declarations.map(([, uri]) => uri)).size < declarations.length;
  const pairs = Array.from(attributes as Map<string, unknown>, ([key, value]): [string, string] => {
    const { uri = "", local } = markupName(key);
    const prefix = hasSharedUri ? prefixOfAttribute(attributes, key) : undefined;
    return [nameText(new QName(uri, local, prefix)), checkedText(value, limits)];
  });
  return pairs.concat(declarations.map(([prefix, uri]) => [declarationName(prefix), uri]));
}

/** Adds an attribute or a declaration to what has been read so far. */
export function addAttribute(attributes: Map<string, string>, key: unknown, data: unknown, limits: Limits): void {
  const name = checkedText(key, limits);
  const value = checkedText(data, limits);
  if (name === "xmlns" || /^xmlns:./.test(name)) keepPrefix(attributes, ...checkDeclaration(name.slice(6), value));
  else {
    const { expanded, prefix } = parseSpelledName(name);
    if (attributes.has(expanded)) throw new XMLError("unexpected", `The attribute ${describe(name)} is repeated.`);
    attributes.set(expanded, value);
    if (prefix) setPrefixOfAttribute(attributes, expanded, prefix);
  }
  if (attributes.size > limits.attributes || (keptPrefixes(attributes)?.size ?? 0) > limits.attributes) {
    throw limitError(limits, "attributes", "The number of attributes");
  }
}

export function checkDeclaration(prefix: string, uri: string): [prefix: string, uri: string] {
  if (canBind(prefix, uri)) return [prefix, uri];
  throw mismatch(uri, `a namespace that the prefix ${describe(prefix)} may stand for`);
}

/** From `local`, `xml:local`, `{uri}local` or `{uri}prefix:local`, to be written with just that prefix. */
export function parseSpelledName(text: string): MarkupName {
  const { namespaceURI: uri, localName } = toQName(text);
  const colon = localName.indexOf(":");
  const prefix = colon > 0 ? localName.slice(0, colon) : uri === XML_NAMESPACE ? "xml" : "";
  const name = new MarkupName(localName.slice(colon > 0 ? colon + 1 : 0), uri, prefix, false, true);
  if (name.expanded === "xmlns") throw mismatch(text, "a name that is not reserved");
  checkDeclaration(prefix, uri);
  return name;
}

/** A name in a wildcard's content that a reader would not give to the wildcard: it would escape its field's checks. */
export function declaredNameIn({ form, member }: PlainField, section: Section, content: unknown): string | undefined {
  if (form === "attributes") {
    if ((content as Map<string, string>).size === 0) return undefined;
    const names = [XSI_TYPE, ...section.attributes.map(({ name }) => name)];
    return names.find(({ expanded }) => (content as Map<string, string>).has(expanded))?.expanded;
  }
  if (form !== "list" || section.wildcard!.member.isInOrder) return undefined;
  for (const item of content as Iterable<unknown>) {
    if (!(item instanceof XMLNode)) continue;
    const { localName, namespaceURI, prefix } = item.name;
    // A bare name takes the default namespace.
    const unprefixed = section.choicesByLocal.get(localName)?.find(({ name }) => name.uri && !name.prefix);
    const choice =
      (namespaceOf(item.name) === undefined && unprefixed) || choiceNamed(section, localName, namespaceURI, !prefix);
    if (
      choice!.member !== member &&
      (choice === unprefixed || !isInOtherNamespace(section, choice!, namespaceURI, undefined))
    )
      return item.name.toString();
  }
  return undefined;
}
