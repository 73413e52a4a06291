// Turns the tree that a class writes into SOAP encoding.
import type { Class } from "../base/classes.js";
import { QName, XSD_NAMESPACE, XSI_NAMESPACE, expandedName } from "../base/qname.js";
import type { Binding } from "../binding/binding.js";
import { schemaDetailsOf } from "../decorators/declare-schema.js";
import { XMLReferenceResolver } from "../engine/reference-resolver.js";
import { copyAttributes, keepPrefix } from "../formats/untyped-attributes.js";
import { XMLNode } from "../formats/xml-node.js";
import type { Scalar } from "../scalars/scalar.js";
import { typeNameOf } from "./encoded-values.js";
import { ENCODING_11, ENCODING_12, NIL_KEY, XSI_TYPE_KEY } from "./namespaces.js";
import { ID_KEYS, REFERENCE_KEYS, ROOT_KEY } from "./references.js";
import { childSlot, classNamed, itemSlot, mapsAttribute, sectionOf, type Slot } from "./slots.js";
import { SOAP_11, type ProtocolVersion } from "./versions.js";

const MARK_KEYS = { id: "xml-bindery.id", ref: "xml-bindery.ref" };

/** For the option `references`, with which a tree for the encoder must be written. */
export const SHARING = new XMLReferenceResolver()
  .setIdentifierAttribute(MARK_KEYS.id)
  .setReferenceAttribute(MARK_KEYS.ref);

const ANY_TYPE = new QName(XSD_NAMESPACE, "anyType");

/** Encodes the elements of one message. */
export class Encoder {
  /** By namespace. They are for the envelope to declare. */
  readonly prefixes: Map<string, string>;
  /** The values of SOAP 1.1 that have several places, which go at the end of the body. */
  readonly independents: XMLNode[] = [];
  readonly #version: ProtocolVersion;
  readonly #binding: Binding;
  readonly #uri: string;
  #simpleTypes: ReadonlyMap<Scalar, QName> = new Map();
  #ids = 0;

  constructor(version: ProtocolVersion, binding: Binding) {
    this.#version = version;
    this.#binding = binding;
    this.#uri = version === SOAP_11 ? ENCODING_11 : ENCODING_12;
    this.prefixes = new Map([
      [XSI_NAMESPACE, "xsi"],
      [XSD_NAMESPACE, "xsd"],
      [this.#uri, "soapenc"],
    ]);
  }

  /** Changes the tree that was written for a class. The element around the parts of a message states no type. */
  encode(root: XMLNode, type: Class, isWrapper: boolean): XMLNode {
    this.#simpleTypes = simpleTypesOf(type);
    const places = new Map<string, XMLNode[]>();
    const pending: [XMLNode, Slot][] = [[root, { type }]];
    // The loop also meets what it adds.
    for (const [node, slot] of pending) {
      const [id, ref] = [MARK_KEYS.id, MARK_KEYS.ref].map((key) => take(node, key));
      const mark = ref ?? id;
      if (mark !== undefined && !places.has(mark)) places.set(mark, []);
      if (ref !== undefined) places.get(ref)!.push(node);
      else {
        if (id !== undefined) places.get(id)!.unshift(node);
        if (!node.attributes.has(NIL_KEY)) this.#value(node, slot, isWrapper && node === root, pending);
      }
    }
    for (const [value, ...references] of places.values()) if (references.length > 0) this.#share(value, references);
    return this.#styled(root);
  }

  #value(node: XMLNode, slot: Slot, isWrapper: boolean, pending: [XMLNode, Slot][]): void {
    const binding = this.#binding;
    const type = slot.type && this.#classOf(node, slot.type);
    const section = type ? sectionOf(type, binding) : slot.items;
    const name = slot.items ? new QName(this.#uri, "Array") : this.#typeName({ ...slot, type });
    if (name && !isWrapper) this.#set(node, XSI_TYPE_KEY, this.#qualify(node, name));
    if (slot.items) this.#array(node, itemSlot(slot.items, binding));
    if (!section) return;
    for (const child of node.elements) {
      const inner = childSlot(section, child.name, true, binding) ?? {};
      if (inner.name && !isWrapper) child.name = new QName("", child.name.localName, "");
      pending.push([child, inner]);
    }
  }

  /** The writer names a class that has no namespace in `class`. */
  #classOf(node: XMLNode, declared: Class): Class {
    const plain = mapsAttribute(sectionOf(declared, this.#binding), "class") ? undefined : take(node, "class");
    const name = typeNameOf(node) ?? (plain === undefined ? undefined : QName.valueOf(plain));
    return (name && classNamed(name, declared, this.#binding)) ?? declared;
  }

  /** Undefined for an anonymous type, and for a node, which says what it is itself. */
  #typeName({ scalar, type }: Slot): QName | undefined {
    if (scalar) {
      const named = this.#simpleTypes.get(scalar);
      if (named) return this.#binding.namespaces?.written(named) ?? named;
      return new QName(XSD_NAMESPACE, scalar.name === "anySimpleType" ? "string" : scalar.name);
    }
    const name = type && this.#binding.hasAlias(type) ? this.#binding.nameOf(type) : undefined;
    return name === undefined ? undefined : QName.valueOf(name);
  }

  #array(node: XMLNode, item: Slot): void {
    const size = node.elements.length;
    if (this.#version !== SOAP_11) {
      const name = item.items ? new QName(this.#uri, "Array") : (this.#typeName(item) ?? ANY_TYPE);
      this.#set(node, expandedName(this.#uri, "itemType"), this.#qualify(node, name));
      return this.#set(node, expandedName(this.#uri, "arraySize"), String(size));
    }
    let ranks = "";
    for (; item.items; item = itemSlot(item.items, this.#binding)) ranks += "[]";
    const name = this.#qualify(node, this.#typeName(item) ?? ANY_TYPE);
    this.#set(node, expandedName(this.#uri, "arrayType"), `${name}${ranks}[${size}]`);
  }

  /** SOAP 1.1 wants a value with several places outside all of them, and 1.2 leaves it in one. */
  #share(value: XMLNode, references: readonly XMLNode[]): void {
    const id = `id${++this.#ids}`;
    for (const node of references) node.attributes.clear();
    if (this.#version !== SOAP_11) {
      this.#set(value, ID_KEYS[1], id);
      for (const node of references) this.#set(node, REFERENCE_KEYS[1], id);
      return;
    }
    const independent = new XMLNode(new QName("", "multiRef", ""), [], value.children);
    independent.attributes = copyAttributes(value.attributes).set(ID_KEYS[0], id);
    this.#set(independent, ROOT_KEY, "0");
    this.independents.push(this.#styled(independent));
    for (const node of [value, ...references]) {
      node.attributes = new Map([[REFERENCE_KEYS[0], `#${id}`]]);
      node.children = [];
    }
  }

  #styled(node: XMLNode): XMLNode {
    node.attributes.set(expandedName(this.#version.uri, "encodingStyle"), this.#uri);
    return node;
  }

  #set(node: XMLNode, key: string, value: string): void {
    this.#qualify(node, QName.valueOf(key));
    node.attributes.set(key, value);
  }

  /** The node keeps the prefix too, since one of its ancestors may have bound it to another namespace. */
  #qualify(node: XMLNode, { namespaceURI, localName }: QName): string {
    if (!namespaceURI) return localName;
    if (!this.prefixes.has(namespaceURI)) this.prefixes.set(namespaceURI, `types${this.prefixes.size - 2}`);
    const prefix = this.prefixes.get(namespaceURI)!;
    keepPrefix(node.attributes, prefix, namespaceURI);
    return `${prefix}:${localName}`;
  }
}

function take({ attributes }: XMLNode, key: string): string | undefined {
  const value = attributes.get(key);
  attributes.delete(key);
  return value;
}

const simpleTypeNames = new WeakMap<object, ReadonlyMap<Scalar, QName>>();

/** The named simple types of a class's module. One that only renames its base has the scalar, and the name, of that. */
function simpleTypesOf(type: Class): ReadonlyMap<Scalar, QName> {
  const details = schemaDetailsOf(type);
  if (!details) return new Map();
  if (!simpleTypeNames.has(details)) {
    const types = Object.entries(details().simpleTypes ?? {}).filter(([, [{ origin }]]) => origin.form !== "builtin");
    simpleTypeNames.set(details, new Map(types.reverse().map(([name, [scalar]]) => [scalar, QName.valueOf(name)])));
  }
  return simpleTypeNames.get(details)!;
}
