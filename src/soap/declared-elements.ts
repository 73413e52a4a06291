// Fits the elements of a message to the classes that a WSDL declares for them.
import { isBlank } from "../base/characters.js";
import type { Class } from "../base/classes.js";
import { QName } from "../base/qname.js";
import type { Binding } from "../binding/binding.js";
import type { XMLNode } from "../formats/xml-node.js";
import type { Member } from "../structure/structure.js";
import { isNilNode } from "./encoded-values.js";
import { RPC_12, XSI_TYPE_KEY } from "./namespaces.js";
import type { Message } from "./service.js";
import { childSlot, sectionOf, slotOf } from "./slots.js";
import { versionOf } from "./versions.js";

export const RPC_RESULT = new QName(RPC_12, "result", "rpc");

/** Only the class's own element counts: its type's name, or a subclass's element, may be that of another message. */
export function isElementOf(type: Class, { namespaceURI, localName }: QName, binding: Binding): boolean {
  return binding.rootNamesOf(type).some(({ uri = namespaceURI, local }) => local === localName && uri === namespaceURI);
}

export function classFor(node: XMLNode, declared: readonly Class[], binding: Binding): Class | undefined {
  return declared.find((type) => isElementOf(type, node.name, binding));
}

/** Whether a class's element can say nothing, as that of the response to an operation with no result. */
export function isBlankClass(type: Class, binding: Binding): boolean {
  const section = sectionOf(type, binding);
  const isOptionalAttribute = (member: Member): boolean =>
    !member.required && section!.attributes.some((each) => each === member);
  return section?.members.every(isOptionalAttribute) ?? false;
}

/** Any element of a message may have `mustUnderstand`, `encodingStyle` and the like. This drops those that its class lacks. */
export function withoutEnvelopeAttributes(node: XMLNode, type: Class, binding: Binding): XMLNode {
  const mapped = sectionOf(type, binding)?.attributes ?? [];
  const dropped = [...node.attributes.keys()].filter(
    (key) => versionOf(QName.valueOf(key).namespaceURI) && !mapped.some(({ name }) => name.expanded === key),
  );
  const copy = dropped.length > 0 ? node.clone() : node;
  for (const key of dropped) copy.attributes.delete(key);
  return copy;
}

/**
 * Brings the parts in an rpc wrapper into the form of the WS-I Basic Profile. Some tools give them their wrapper's
 * namespace, since WSDL 1.1 leaves that open, or add SOAP 1.2's element that names the result.
 */
export function normalizeParts(wrapper: XMLNode, { body, partElements = [] }: Message, binding: Binding): void {
  const section = sectionOf(body!, binding);
  wrapper.children = wrapper.children.flatMap((part): (XMLNode | string)[] => {
    if (typeof part === "string") return [part];
    if (RPC_RESULT.equals(part.name)) return [];
    const { namespaceURI, localName } = part.name;
    if (!section || (namespaceURI !== "" && namespaceURI !== wrapper.name.namespaceURI)) return [part];
    const element = partElements.find(([name]) => name === localName)?.[1];
    const slot = element === undefined ? undefined : childSlot(section, new QName("", element), true, binding);
    if (slot?.name) return [elementIn(part, slot.name, slot.type, binding)];
    if (section.choicesByLocal.get(localName)?.every(({ name }) => !name.uri)) part.name = new QName("", localName, "");
    return [part];
  });
}

/** WSDL 1.1 puts the element of a part inside an accessor. PHP puts only the element's content there. */
function elementIn(accessor: XMLNode, name: QName, type: Class | undefined, binding: Binding): XMLNode {
  const [inner, other] = accessor.children.filter((child) => typeof child !== "string" || !isBlank(child));
  const isBare = [...accessor.attributes.keys()].every((key) => key === XSI_TYPE_KEY);
  if (isBare && typeof inner === "object" && other === undefined && inner.name.equals(name)) {
    const section = type && sectionOf(type, binding);
    const mayBeOwnChild = accessor.name.equals(name) && (!section || childSlot(section, name, false, binding));
    if (!mayBeOwnChild) return inner;
  }
  accessor.name = new QName(name.namespaceURI, name.localName, name.namespaceURI && "soap-part");
  return accessor;
}

/** In SOAP encoding, the first accessor of an answer is the result, whatever its name. With no result, it may be nil. */
export function nameResult(wrapper: XMLNode, type: Class, binding: Binding): void {
  const section = sectionOf(type, binding);
  const accessors = wrapper.elements;
  if (!section || accessors.length === 0 || section.choicesByLocal.has(accessors[0].name.localName)) return;
  const name = section.children.length > 0 ? slotOf(section.children[0].choices[0], binding).name : undefined;
  if (!name) wrapper.children = wrapper.children.filter((child) => child !== accessors[0] || !isNilNode(child));
  else if (!accessors.some((each) => each.name.localName === name.localName)) accessors[0].name = name;
}
