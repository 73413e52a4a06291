// What a model expects of each element of a message, as far as SOAP encoding and XOP need to know it.
import type { Class } from "../base/classes.js";
import { QName } from "../base/qname.js";
import type { Binding } from "../binding/binding.js";
import { attributesOf } from "../formats/node-attributes.js";
import { keptPrefixes } from "../formats/untyped-attributes.js";
import type { XMLNode } from "../formats/xml-node.js";
import { plainModelOf } from "../plain/plain-model.js";
import type { Scalar } from "../scalars/scalar.js";
import type { Choice, Section } from "../structure/structure.js";

/** The place of one element. With none of `scalar`, `type` and `items`, it holds anything. */
export interface Slot {
  /** Undefined for a wildcard's. */
  readonly name?: QName;
  readonly scalar?: Scalar;
  /** A class with decorated fields. */
  readonly type?: Class;
  /** The content of a list's own element. */
  readonly items?: Section;
  readonly isNillable?: boolean;
  readonly isOptional?: boolean;
}

export function sectionOf(type: Class, binding: Binding): Section | undefined {
  return plainModelOf(binding.findFormat(type))?.structure.section;
}

const slots = new WeakMap<Choice, Slot>();

export function slotOf(choice: Choice, binding: Binding): Slot {
  let slot = slots.get(choice);
  if (slot) return slot;
  const { name, kind, scalar, declared, format, section, nillable, member } = choice;
  slot = {
    name: name && new QName(name.uri ?? "", name.local, ""),
    scalar: kind === "scalar" ? scalar : undefined,
    type: kind === "object" && !format && declared && sectionOf(declared, binding) ? declared : undefined,
    items: section,
    isNillable: nillable || member.collection !== undefined,
    isOptional: !member.required,
  };
  slots.set(choice, slot);
  return slot;
}

/** Undefined for a child that has no place. In SOAP encoding only the local name of an accessor counts. */
export function childSlot(section: Section, name: QName, isEncoded: boolean, binding: Binding): Slot | undefined {
  const namesakes = section.choicesByLocal.get(name.localName) ?? [];
  const exact = namesakes.find(({ name: { uri = name.namespaceURI } }) => uri === name.namespaceURI);
  const choice = exact ?? (isEncoded ? namesakes[0] : undefined) ?? section.wildcard;
  return choice && slotOf(choice, binding);
}

/** The place of the items of an array. */
export function itemSlot(items: Section, binding: Binding): Slot {
  return slotOf(items.children[0].choices[0], binding);
}

export function mapsAttribute(section: Section | undefined, key: string): boolean {
  return section?.attributes.some(({ name }) => name.expanded === key) ?? false;
}

/** The name that the value of one of a node's attributes spells. */
export function nameInAttribute(node: XMLNode, text: string): QName {
  const [, prefix = "", local] = /^(?:([^:]*):)?(.*)$/s.exec(text.trim())!;
  return new QName(keptPrefixes(attributesOf(node))?.get(prefix) ?? "", local);
}

/** The class that has this name, if it is `declared` or a subclass. */
export function classNamed({ namespaceURI, localName }: QName, declared: Class, binding: Binding): Class | undefined {
  return binding.classNamed({ uri: namespaceURI, local: localName }, declared);
}
