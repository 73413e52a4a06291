// The element `Fault`, in both versions.
import { QName, XML_NAMESPACE, expandedName } from "../base/qname.js";
import { keepPrefix } from "../formats/untyped-attributes.js";
import { XMLNode } from "../formats/xml-node.js";
import { SOAPFault } from "./fault.js";
import { SOAP_11, envelopeName, versionOf, type ProtocolVersion } from "./versions.js";

/** The codes that both versions have under one name, and the one that 1.2 adds. */
const OTHER_CODES = ["VersionMismatch", "MustUnderstand", "DataEncodingUnknown"];

const NO_XML_CHARACTER = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

const received = new WeakSet<SOAPFault>();

/** Whether a client read this fault from an answer. Such a one may hold another service's traces and secrets. */
export function wasReceived(fault: SOAPFault): boolean {
  return received.has(fault);
}

/**
 * Services mix the forms of the two versions, and qualify what should have no namespace, so only local names count.
 * `readDetail` gives the value for an element of the detail.
 */
export function readFault(fault: XMLNode, status: number, readDetail: (node: XMLNode) => unknown): SOAPFault {
  const codes: QName[] = [];
  for (let code = fault.find("Code"); code; code = code.find("Subcode")) codes.push(nameIn(code.find("Value") ?? code));
  const [code = nameIn(fault.find("faultcode")), ...subcodes] = codes;
  const reason = (fault.find("faultstring") ?? fault.find("Reason/Text") ?? fault.find("Reason"))?.text.trim() ?? "";
  const actor = (fault.find("faultactor") ?? fault.find("Node"))?.text.trim() || undefined;
  const detail = fault.find("detail") ?? fault.find("Detail");
  // Text has no place there, but many services put it there. The element that holds it is then an entry too.
  const hasText = detail?.children.some((child) => typeof child === "string" && child.trim() !== "");
  const entries = [...(detail?.elements.map(readDetail) ?? []), ...(hasText ? [detail] : [])];
  const result = new SOAPFault(code, reason, entries, { subcodes, actor, status });
  received.add(result);
  return result;
}

/** A prefix that is not declared stays part of the local name. */
function nameIn(node: XMLNode | undefined): QName {
  const text = node?.text.trim() ?? "";
  const colon = text.indexOf(":");
  const prefix = text.slice(0, Math.max(colon, 0));
  for (let scope = node && XMLNode.scopeOf(node); scope; scope = scope.outer) {
    const uri = scope.declarations.find(([declared]) => declared === prefix)?.[1];
    if (uri !== undefined) return new QName(uri, text.slice(colon + 1), prefix);
  }
  return new QName("", text);
}

/** A fault's code and subcodes as a version has them. SOAP 1.1 has room for one, and 1.2 must start with its own. */
export function codesIn(version: ProtocolVersion, { code, subcodes }: SOAPFault): QName[] {
  const [first, ...steps] = versionOf(code.namespaceURI) ? code.localName.split(".") : [""];
  const isReceivers = first === "Server" || first === "Receiver";
  const isSenders = first === "Client" || first === "Sender";
  const own = isReceivers ? version.receiver : isSenders ? version.sender : OTHER_CODES.find((each) => each === first);
  if (version === SOAP_11)
    return [subcodes[0] ?? (first ? envelopeName(version, [own ?? first, ...steps].join(".")) : code)];
  return [envelopeName(version, own ?? version.receiver), ...(own && steps.length === 0 ? [] : [code]), ...subcodes];
}

export function faultElement(version: ProtocolVersion, fault: SOAPFault, detail: readonly XMLNode[]): XMLNode {
  const element = (local: string, children: readonly (XMLNode | string)[] = []): XMLNode =>
    new XMLNode(version === SOAP_11 ? new QName("", local, "") : envelopeName(version, local), [], children);
  const optional = (local: string, children: readonly (XMLNode | string)[]): XMLNode[] =>
    children.length > 0 ? [element(local, children)] : [];
  const holding = (local: string, code: QName): XMLNode => {
    const node = element(local);
    node.text = qualifyIn(node, code, version);
    return node;
  };
  const codes = codesIn(version, fault);
  const chain = (index: number): XMLNode[] =>
    index < codes.length
      ? [element(index ? "Subcode" : "Code", [holding("Value", codes[index]), ...chain(index + 1)])]
      : [];
  const reason = element(version === SOAP_11 ? "faultstring" : "Text", [writableText(fault.reason)]);
  const actor = fault.actor === undefined ? [] : [fault.actor];
  if (version !== SOAP_11) reason.attributes.set(expandedName(XML_NAMESPACE, "lang"), "en");
  const children =
    version === SOAP_11
      ? [holding("faultcode", codes[0]), reason, ...optional("faultactor", actor), ...optional("detail", detail)]
      : [...chain(0), element("Reason", [reason]), ...optional("Node", actor), ...optional("Detail", detail)];
  return new XMLNode(envelopeName(version, "Fault"), [], children);
}

/** The text that stands for a name in a node of the envelope, which then declares its prefix. */
export function qualifyIn(node: XMLNode, { namespaceURI, localName }: QName, version: ProtocolVersion): string {
  if (!namespaceURI) return localName;
  const prefix = namespaceURI === version.uri ? "soap" : "ns";
  keepPrefix(node.attributes, prefix, namespaceURI);
  return `${prefix}:${localName}`;
}

/** A message may quote what no document can hold, and a fault must be sent all the same. */
export function writableText(text: string): string {
  return text.replace(NO_XML_CHARACTER, "\ufffd");
}
