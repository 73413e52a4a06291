import { detach } from "../base/characters.js";
import { QName, XML_NAMESPACE, XSI_NAMESPACE } from "../base/qname.js";
import { XMLError, describe } from "../base/xml-error.js";
import type { Cursor } from "../xml/read/cursor.js";
import { MarkupName } from "../xml/write/markup-name.js";

export const XSI_NIL = new MarkupName("nil", XSI_NAMESPACE, "xsi", true);
export const XSI_TYPE = new MarkupName("type", XSI_NAMESPACE, "xsi", true);
/** On the wrapper of an array. */
export const LENGTH = new MarkupName("length");

/** From a QName, `local`, `{uri}local` or `xml:local`. */
export function toQName(name: string | QName, uri?: string | null): QName {
  if (name instanceof QName) return name;
  if (typeof name !== "string")
    throw new XMLError("value", `A name must be a string or a QName, not ${describe(name)}.`);
  if (typeof uri === "string") return new QName(uri, name, uri === "" ? "" : undefined);
  return name.startsWith("xml:") ? new QName(XML_NAMESPACE, name.slice(4), "xml") : QName.valueOf(name);
}

/** The namespace that a name asks for, or undefined for a bare name, which takes any default namespace. */
export function namespaceOf(name: QName): string | undefined {
  return name.namespaceURI === "" && name.prefix === undefined ? undefined : name.namespaceURI;
}

/** `fallbackPrefix` is for a namespace that comes without a prefix. */
export function toMarkupName(name: QName, fallbackPrefix?: string): MarkupName {
  return new MarkupName(name.localName, namespaceOf(name), name.prefix ?? fallbackPrefix, Boolean(name.prefix));
}

/** The index of that attribute in the start tag at the cursor, or -1. */
export function xsiIndex(cursor: Cursor, local: "nil" | "type"): number {
  return cursor.hasPrefixedAttribute ? cursor.attributeIndex(XSI_NAMESPACE, local) : -1;
}

const MOST_REMEMBERED = 2000;
const LONGEST_REMEMBERED = 1200;

/** A memo for names, which come from data too and so must not pile up. */
export function remembering<K, V>(make: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) {
      if (known.size === MOST_REMEMBERED) known.clear();
      value = make(key);
      if (typeof key !== "string" || key.length <= LONGEST_REMEMBERED) known.set(key, value);
    }
    return value;
  };
}

const rememberedName = remembering((name: string | QName) => toMarkupName(toQName(name)));

/** A name as a hand-written format gives it. */
export function markupName(name: string | QName, uri?: string | null): MarkupName {
  return typeof uri === "string" ? toMarkupName(toQName(name, uri)) : rememberedName(name);
}

const MOST_NAMESAKES = 8;
const namesakes = /* @__PURE__ */ remembering((_local: string): MarkupName[] => []);

/** A name that is written with just this prefix. `local` is remembered, so it must be no slice of a document. */
export function spelledName(local: string, uri: string, prefix: string, hoisted = false): MarkupName {
  const known = namesakes(local);
  for (const name of known) if (name.uri === uri && name.prefix === prefix && name.hoisted === hoisted) return name;
  const name = new MarkupName(local, detach(uri), detach(prefix), hoisted, true);
  if (known.push(name) > MOST_NAMESAKES) known.shift();
  return name;
}
