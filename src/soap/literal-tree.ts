// Turns an element of a message into the tree that its class reads: references are followed, attachments are
// included, and what only SOAP encoding needs is checked and dropped.
import { isBlank } from "../base/characters.js";
import type { Class } from "../base/classes.js";
import { entityBudget, limitError, type Limits } from "../base/limits.js";
import { QName, XSD_NAMESPACE, XSI_NAMESPACE, expandedName } from "../base/qname.js";
import { XMLError, describe, locate } from "../base/xml-error.js";
import type { Binding } from "../binding/binding.js";
import { nilWithContent } from "../codec/read/nil-elements.js";
import { XMLReferenceResolver } from "../engine/reference-resolver.js";
import { NO_ATTRIBUTES, NodeAttributes, attributesOf } from "../formats/node-attributes.js";
import { copyAttributes, keepPrefix, keptPrefixes } from "../formats/untyped-attributes.js";
import { XMLNode } from "../formats/xml-node.js";
import { base64Binary } from "../scalars/binary.js";
import { BASE64 } from "../scalars/byte-codec.js";
import type { Scalar } from "../scalars/scalar.js";
import type { NamespaceScope } from "../xml/read/cursor.js";
import type { Section } from "../structure/structure.js";
import { checkSimpleValue, classOfValue, isNilNode, itemTypeOf, dropEncoding } from "./encoded-values.js";
import { randomText, type Attachments } from "./mime.js";
import { ENCODING_11, NIL_KEY, XSI_TYPE_KEY, XOP } from "./namespaces.js";
import { ID_KEYS, REFERENCE_KEYS, idOf, referenceOf, type Targets } from "./references.js";
import {
  childSlot,
  classNamed,
  itemSlot,
  mapsAttribute,
  nameInAttribute,
  sectionOf,
  slotOf,
  type Slot,
} from "./slots.js";

/** No document can have this namespace, so a sender cannot share an object without paying for it. */
const MARKS = "\uffff";
const MARK_KEYS = { id: expandedName(MARKS, "id"), ref: expandedName(MARKS, "ref") };
const SHARING = new XMLReferenceResolver().setIdentifierAttribute("id", MARKS).setReferenceAttribute("ref", MARKS);

/** What an element or an attribute counts for, in characters. */
const NODE_COST = 40;
/** An encoded message can be passed on with its sharing, so there a shared object counts for only a part of a copy. */
const ENCODED_SHARE = 0.1;

/** What the elements of one message have in common. */
export interface MessageParts {
  readonly binding: Binding;
  readonly limits: Limits;
  readonly attachments: Attachments | undefined;
  readonly expansion: ExpansionLimit;
  targets(): Targets;
}

/** Bounds what references and attachments that are used again add to a message, as entities are bounded. */
export class ExpansionLimit {
  readonly #limits: Limits;
  #left: number;

  constructor(limits: Limits, size: number) {
    this.#limits = limits;
    this.#left = entityBudget(limits, size);
  }

  add(size: number): void {
    if ((this.#left -= size) < 0) throw limitError(this.#limits, "entityExpansion", "What the references repeat");
  }
}

/** An object that is read once, whatever number of places it has. */
interface Shared {
  readonly mark: string;
  /** What it would count for as a copy. Undefined while it is open, and if it leads to a cycle, which has no size. */
  size?: number;
}

/** A conversion yields that of each child, and so needs no room on the call stack. */
type Conversion = Generator<Conversion, void>;

export class LiteralTree {
  /** The values of binary fields, by the text that stands for each in the tree. */
  readonly attachments = new Map<string, Uint8Array<ArrayBuffer>>();
  readonly root: XMLNode;
  readonly #message: MessageParts;
  readonly #isEncoded: boolean;
  readonly #shared = new Map<Class, Map<string, Shared>>();
  readonly #seen = new Set<string>();
  readonly #openUntyped = new Set<string>();
  readonly #path: string[] = [];
  /** Most nodes have no attributes, and those of one scope then share their store. */
  readonly #stores = new Map<NamespaceScope | undefined, NodeAttributes>();
  #marks = 0;
  #openRepeats = 0;
  /** What the tree so far would count for with no sharing, and how often it has met a cycle. */
  #size = 0;
  #cycles = 0;

  /** Without a `type`, the element is to stay a node. */
  constructor(message: MessageParts, node: XMLNode, type: Class | undefined, isEncoded: boolean) {
    this.#message = message;
    this.#isEncoded = isEncoded;
    const holder = new XMLNode(node.name);
    const slot = { type: type && sectionOf(type, message.binding) && type };
    const stack = [this.#convert(node, slot, holder)];
    try {
      while (stack.length > 0) {
        const step = stack.at(-1)!.next();
        if (step.done) stack.pop();
        else stack.push(step.value);
      }
    } catch (error) {
      throw locate(error, { path: `/${this.#path.join("/")}` });
    }
    this.root = holder.children[0] as XMLNode;
  }

  /** For the option `references`. */
  get references(): XMLReferenceResolver | undefined {
    return this.#marks > 0 ? SHARING : undefined;
  }

  /** Adds to `parent` what an element stands for. One that has no place has no `slot`, and is left to the reader. */
  *#convert(accessor: XMLNode, slot: Slot | undefined, parent: XMLNode, itemType?: QName): Conversion {
    const { limits } = this.#message;
    if (this.#path.push(accessor.name.localName) > limits.depth)
      throw limitError(limits, "depth", "The nesting of elements");
    // In a literal message, an href that the model has a place for is data.
    const follows = slot !== undefined && (this.#isEncoded || this.#isClosed(slot));
    const source = follows ? this.#follow(accessor, slot) : accessor;
    const id = follows ? this.#wantedId(source) : undefined;
    const name = (this.#isEncoded && slot?.name) || accessor.name;
    const node = this.#nodeIn(XMLNode.scopeOf(source), name);
    if (this.#isEncoded && slot?.name && isNilNode(source)) {
      if (!isEmpty(source)) throw nilWithContent();
      node.attributes.set(NIL_KEY, "true");
      // Toolkits send nil for whatever has no value, whether or not the schema allows it.
      if (slot.isNillable || !slot.isOptional) parent.children.push(node);
    } else {
      parent.children.push(node);
      const isNamedByType = source !== accessor || itemType !== undefined;
      const type = slot?.type && this.#classOf(source, slot.type, isNamedByType, itemType);
      const conversion = this.#fill(node, source, slot, type, id);
      if (id === undefined) yield* conversion;
      else if (type) yield* this.#share(node, type, id, this.#repeat(id, conversion), slot!.type!);
      else yield* this.#copy(id, slot!, this.#repeat(id, conversion));
    }
    this.#count(NODE_COST);
    this.#path.pop();
  }

  #nodeIn(scope: NamespaceScope | undefined, name: QName): XMLNode {
    if (!this.#stores.has(scope)) this.#stores.set(scope, new NodeAttributes(scope, NO_ATTRIBUTES));
    return XMLNode.withStore(name, this.#stores.get(scope)!);
  }

  #isClosed({ scalar, type, items }: Slot): boolean {
    const section = type ? sectionOf(type, this.#message.binding) : items;
    return section ? !section.anyAttribute && !mapsAttribute(section, "href") : scalar !== undefined;
  }

  /** The element that has the value of an accessor. */
  #follow(accessor: XMLNode, { scalar, type }: Slot): XMLNode {
    const uri = referenceOf(accessor);
    if (uri === undefined || (type && mapsAttribute(sectionOf(type, this.#message.binding), "href"))) return accessor;
    if (!this.#isEncoded && !(isEmpty(accessor) && uri.startsWith("#"))) return accessor;
    if (!isEmpty(accessor)) throw new XMLError("reference", "An element with a reference must be empty.");
    // That is how Axis points to an attachment.
    if (scalar && isContentId(uri)) return new XMLNode(accessor.name, [], [include(uri)]);
    if (!uri.startsWith("#")) throw outsideError(uri);
    const target = this.#message.targets().find(uri.slice(1));
    // Its start tag is looked at for each reference, even where the value is shared.
    for (const value of attributesOf(target).values()) this.#message.expansion.add(value.length + 1);
    if (isNilNode(target)) this.#message.expansion.add(target.text.length);
    if (referenceOf(target) === undefined) return target;
    throw new XMLError("reference", `The reference ${describe(uri)} points to another reference, and not to a value.`);
  }

  #wantedId(source: XMLNode): string | undefined {
    const id = idOf(source);
    return id !== undefined && this.#message.targets().isWanted(id) ? id : undefined;
  }

  #classOf(source: XMLNode, declared: Class, isNamedByType: boolean, itemType: QName | undefined): Class {
    const { binding } = this.#message;
    if (this.#isEncoded)
      return classOfValue(source, declared, [isNamedByType ? source.name : undefined, itemType], binding);
    const text = attributesOf(source).get(XSI_TYPE_KEY);
    return (text && classNamed(nameInAttribute(source, text), declared, binding)) || declared;
  }

  /** The first place of an object has its content, and each other one a reference that the reader follows. */
  *#share(node: XMLNode, type: Class, id: string, fill: Conversion, declared: Class): Conversion {
    if (!this.#shared.has(type)) this.#shared.set(type, new Map());
    const known = this.#shared.get(type)!.get(id);
    if (known) {
      node.attributes.set(MARK_KEYS.ref, known.mark);
      this.#nameType(node, type, declared);
      if (known.size === undefined) this.#cycles++;
      this.#size += known.size ?? 0;
      this.#message.expansion.add((known.size ?? 0) * (this.#isEncoded ? ENCODED_SHARE : 1));
      return;
    }
    const shared: Shared = { mark: String(++this.#marks) };
    const [size, cycles] = [this.#size, this.#cycles];
    this.#shared.get(type)!.set(id, shared);
    yield* fill;
    node.attributes.set(MARK_KEYS.id, shared.mark);
    if (this.#cycles === cycles) shared.size = this.#size - size;
  }

  /** Simple values, arrays and nodes are copied to each of their places. */
  *#copy(id: string, { scalar, items }: Slot, fill: Conversion): Conversion {
    if (scalar || items) return yield* fill;
    if (this.#openUntyped.has(id))
      throw new XMLError(
        "reference",
        `The value with the id ${describe(id)} contains itself, but has no declared type.`,
      );
    this.#openUntyped.add(id);
    yield* fill;
    this.#openUntyped.delete(id);
  }

  *#repeat(id: string, fill: Conversion): Conversion {
    const repeats = this.#seen.has(id) ? 1 : 0;
    this.#seen.add(id);
    this.#openRepeats += repeats;
    yield* fill;
    this.#openRepeats -= repeats;
  }

  #count(size: number): void {
    this.#size += size;
    if (this.#openRepeats > 0) this.#message.expansion.add(size);
  }

  *#fill(node: XMLNode, source: XMLNode, slot: Slot | undefined, type: Class | undefined, id?: string): Conversion {
    const { binding } = this.#message;
    const section = type ? sectionOf(type, binding) : slot?.items;
    const isEncoded = this.#isEncoded && slot !== undefined;
    if (NodeAttributes.listOf(source) !== NO_ATTRIBUTES) {
      const attributes = copyAttributes(attributesOf(source));
      this.#count(NODE_COST * (keptPrefixes(attributes)?.size ?? 0));
      for (const value of attributes.values()) this.#count(NODE_COST + value.length);
      if (id !== undefined || isEncoded)
        for (const key of [...ID_KEYS, ...REFERENCE_KEYS]) if (!mapsAttribute(section, key)) attributes.delete(key);
      const isTyped = (slot?.scalar ?? section) !== undefined;
      if (isEncoded) dropEncoding(attributes, isTyped);
      if (attributes.size > 0 || !isEncoded || !isTyped) node.attributes = attributes;
    }
    if (isEncoded) this.#decodeType(node, source, slot, type);

    const scalar = slot?.scalar ?? section?.text?.scalar;
    const attached = includedBy(source);
    if (attached !== undefined) return void node.children.push(this.#attachment(attached, scalar));
    const itemType = isEncoded && slot.items ? itemTypeOf(source) : undefined;
    for (const child of source.children) {
      if (typeof child === "string") {
        this.#count(child.length);
        node.children.push(child);
      } else if (itemType) yield this.#convert(child, itemSlot(section!, binding), node, itemType);
      else if (section) yield this.#convert(child, childSlot(section, child.name, isEncoded, binding), node);
      else yield this.#convert(child, isEncoded && !scalar ? {} : undefined, node);
    }
    if (isEncoded && type) this.#addOmitted(node, section!);
    // An array that has been pushed to keeps room for more.
    if (node.children.length > 0) node.children = node.children.slice();
  }

  #decodeType(node: XMLNode, source: XMLNode, slot: Slot, type: Class | undefined): void {
    const { scalar, items, type: declared } = slot;
    if (scalar) checkSimpleValue(source, scalar);
    if (type) return this.#nameType(node, type, declared!);
    // An element such as <soapenc:int> has its type as its name, which the accessor's replaces.
    const isTypeName = source.name.namespaceURI === ENCODING_11 && !node.name.equals(source.name);
    if (scalar || items || !isTypeName || node.attributes.has(XSI_TYPE_KEY)) return;
    setType(node, source.name.localName === "Array" ? source.name : new QName(XSD_NAMESPACE, source.name.localName));
  }

  #nameType(node: XMLNode, type: Class, declared: Class): void {
    if (type !== declared) setType(node, QName.valueOf(this.#message.binding.nameOf(type)!));
  }

  /** An accessor that is left out stands for null. */
  #addOmitted(node: XMLNode, { children }: Section): void {
    for (const { required, collection, choices } of children) {
      const { name, isNillable } = slotOf(choices[0], this.#message.binding);
      if (!required || collection || !isNillable || !name || choices.length > 1) continue;
      if (node.children.some((child) => typeof child !== "string" && child.name === name)) continue;
      node.children.push(new XMLNode(name, [[NIL_KEY, "true"]]));
    }
  }

  /** The text of an element that holds an `xop:Include`. Only a plain binary field is spared the base64. */
  #attachment(uri: string, scalar: Scalar | undefined): string {
    if (!isContentId(uri)) throw outsideError(uri);
    const { bytes, isRepeat } = this.#message.attachments?.take(uri) ?? {};
    if (!bytes) throw new XMLError("reference", `The message has no attachment ${describe(uri)}.`);
    if (isRepeat) this.#message.expansion.add(bytes.length);
    this.#size += bytes.length;
    if (!scalar || !isPlainBinary(scalar)) return BASE64.encode(bytes);
    // Validation checks its spelling, and 32 hexadecimal digits are valid base64.
    const mark = randomText();
    this.attachments.set(mark, bytes);
    return mark;
  }
}

function setType({ attributes }: XMLNode, { namespaceURI, localName }: QName): void {
  const prefix = namespaceURI && "soap-type";
  keepPrefix(attributes, prefix, namespaceURI);
  keepPrefix(attributes, "xsi", XSI_NAMESPACE);
  attributes.set(XSI_TYPE_KEY, prefix ? `${prefix}:${localName}` : localName);
}

function isEmpty({ children }: XMLNode): boolean {
  return children.every((child) => typeof child === "string" && isBlank(child));
}

function isPlainBinary(scalar: Scalar): boolean {
  const { origin } = scalar;
  return origin.form === "restriction" ? !origin.pattern && isPlainBinary(origin.base) : scalar === base64Binary;
}

function isContentId(uri: string): boolean {
  return /^cid:/i.test(uri);
}

function outsideError(uri: string): XMLError {
  return new XMLError("reference", `The href ${describe(uri)} points outside the message, and is not followed.`);
}

function include(uri: string): XMLNode {
  return new XMLNode(new QName(XOP, "Include"), { href: uri });
}

/** The `href` of an element's `xop:Include`, if it has one. */
function includedBy({ children }: XMLNode): string | undefined {
  const found = children.find(
    (child): child is XMLNode =>
      typeof child !== "string" && child.name.localName === "Include" && child.name.namespaceURI === XOP,
  );
  if (!found) return undefined;
  if (children.every((child) => child === found || (typeof child === "string" && isBlank(child))))
    return found.attributes.get("href")?.trim() ?? "";
  throw new XMLError("unexpected", "An xop:Include must be the whole content of its element.");
}
