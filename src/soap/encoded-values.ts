// What the attributes of SOAP encoding say about one value that is read.
import type { Class } from "../base/classes.js";
import { QName, expandedName } from "../base/qname.js";
import { XMLError, describe } from "../base/xml-error.js";
import type { Binding } from "../binding/binding.js";
import { attributesOf } from "../formats/node-attributes.js";
import type { XMLNode } from "../formats/xml-node.js";
import type { Scalar } from "../scalars/scalar.js";
import { ENCODING_11, ENCODING_12, NIL_KEY, XSI_TYPE_KEY, XSI_1999 } from "./namespaces.js";
import { ROOT_KEY } from "./references.js";
import { classNamed, nameInAttribute } from "./slots.js";
import { versionOf } from "./versions.js";

const OLD_TYPE_KEY = expandedName(XSI_1999, "type");
const NIL_KEYS = [NIL_KEY, expandedName(XSI_1999, "null")];

export function isNilNode(node: XMLNode): boolean {
  const attributes = attributesOf(node);
  return NIL_KEYS.some((key) => /^\s*(true|1)\s*$/.test(attributes.get(key) ?? ""));
}

export function typeNameOf(node: XMLNode): QName | undefined {
  const attributes = attributesOf(node);
  const text = attributes.get(XSI_TYPE_KEY) ?? attributes.get(OLD_TYPE_KEY);
  return text === undefined ? undefined : nameInAttribute(node, text);
}

/**
 * The class of a struct: by its `xsi:type`, or else by one of the `implied` names. Toolkits give structs types of their
 * own, such as `soapenc:Struct`, so only a name in the namespace of the declared type has to be known.
 */
export function classOfValue(
  node: XMLNode,
  declared: Class,
  implied: readonly (QName | undefined)[],
  binding: Binding,
): Class {
  const stated = typeNameOf(node);
  for (const name of stated ? [stated] : implied) {
    const type = name && (stated ?? name.namespaceURI) && classNamed(name, declared, binding);
    if (type) return type;
  }
  if (!stated) return declared;
  const own = QName.valueOf(binding.nameOf(declared) ?? "");
  if (!own.namespaceURI || stated.namespaceURI !== own.namespaceURI) return declared;
  throw new XMLError("class", `The type ${describe(String(stated))} is unknown, or is not allowed here.`);
}

/** The declared type decides how a text is read. Only base64 would be taken for a string without a fault. */
export function checkSimpleValue(node: XMLNode, { kind, name }: Scalar): void {
  if (kind === "string" && name !== "anySimpleType" && /^base64(Binary)?$/.test(typeNameOf(node)?.localName ?? ""))
    throw new XMLError("value", `Found a value of the type base64, where xs:${name} is declared.`);
}

/** The type that an array states for its items. Throws for an array that a plain one cannot stand for. */
export function itemTypeOf(array: XMLNode): QName {
  const of = (node: XMLNode, uri: string, local: string): string | undefined =>
    attributesOf(node).get(expandedName(uri, local))?.trim();
  const arrayType = of(array, ENCODING_11, "arrayType") ?? "";
  const stated = arrayType.slice(arrayType.lastIndexOf("[") + 1, -1);
  const size = (of(array, ENCODING_12, "arraySize") ?? stated).trim();
  const refusal = (kind: string): XMLError =>
    new XMLError("value", `Found a ${kind}, which is not supported. Send all the items, in one dimension.`);
  if (/[\s,]/.test(size)) throw refusal("multi-dimensional array");
  const items = array.elements;
  if (items.some((item, index) => (of(item, ENCODING_11, "position") ?? `[${index}]`) !== `[${index}]`))
    throw refusal("sparse array");
  if ((of(array, ENCODING_11, "offset") ?? "[0]") !== "[0]" || Number(size) > items.length)
    throw refusal("sparse or partially transmitted array");
  return nameInAttribute(array, of(array, ENCODING_12, "itemType") ?? arrayType.split("[", 1)[0]);
}

/** Drops the attributes of the encoding. A value that stays a node keeps those that tell its type. */
export function dropEncoding(attributes: Map<string, string>, isTyped: boolean): void {
  for (const key of attributes.keys()) {
    const { namespaceURI: uri } = QName.valueOf(key);
    const tellsType =
      key === XSI_TYPE_KEY || key === NIL_KEY || uri === XSI_1999 || uri === ENCODING_11 || uri === ENCODING_12;
    if (key === ROOT_KEY || versionOf(uri) || (isTyped && tellsType)) attributes.delete(key);
  }
}
