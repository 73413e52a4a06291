// The faults that a handler sends by itself.
import { QName, namespace, spell } from "../base/qname.js";
import { systemFailureOf, type XMLIssue } from "../base/xml-error.js";
import { XMLNode } from "../formats/xml-node.js";
import { qualifyIn, writableText } from "./fault-element.js";
import { SOAPFault } from "./fault.js";
import { SOAP_11, SOAP_12, envelopeName, type ProtocolVersion } from "./versions.js";

const ISSUES_NAMESPACE = "urn:xml-bindery:soap";

/** How many issues or headers a reason spells out. */
const MOST_IN_REASON = 5;
/** How many headers a fault names, so that it stays small whatever the request holds. */
const MOST_NAMED = 100;

/** A request that no handler gets to see, and the answer to it. */
export class Refusal extends Error {
  readonly fault: SOAPFault;
  readonly headers: readonly XMLNode[];

  constructor(fault: SOAPFault, headers: readonly XMLNode[] = []) {
    super(fault.reason);
    this.fault = fault;
    this.headers = headers;
  }
}

/** For what HTTP has a status of its own for. */
export function httpRefusal(status: number, reason: string): Refusal {
  return new Refusal(new SOAPFault("Sender", reason, [], { status }));
}

/**
 * An issue's `hint` and `field` are about the program, and stay here. SOAP 1.1 keeps the detail for the body.
 * Where a callback met a system error, the request is not to blame, and that error is the result.
 */
export function badRequest(issues: readonly XMLIssue[], part: "header" | "body" = "body"): Error {
  const failure = issues.map(systemFailureOf).find(Boolean);
  if (failure) return failure;
  const reason = listed(issues, ({ message, path }) => (path ? `${message} (at ${path})` : message), " ");
  const detail = issues.map(({ code, message, path, line, column }) => {
    const attributes = { code, path: writableText(path), ...(line && { line: String(line), column: String(column) }) };
    return new XMLNode(namespace(ISSUES_NAMESPACE, "")("issue"), attributes as Record<string, string>, [
      writableText(message),
    ]);
  });
  return new Refusal(new SOAPFault("Sender", reason, part === "body" ? detail : []));
}

export function notUnderstood(version: ProtocolVersion, names: readonly QName[]): Refusal {
  const tags = listed(names, ({ namespaceURI: uri, localName: local }) => `<${spell({ uri, local })}>`, ", ");
  const fault = new SOAPFault("MustUnderstand", `A header must be understood, but is not known here: ${tags}.`);
  const headers =
    version === SOAP_11 ? [] : names.slice(0, MOST_NAMED).map((name) => naming("NotUnderstood", name, version));
  return new Refusal(fault, headers);
}

/** `version` is that of the fault. The header that lists the others is SOAP 1.2's in either. */
export function versionMismatch(version: ProtocolVersion, supported: readonly ProtocolVersion[]): Refusal {
  const reason = `The envelope must have the namespace ${supported.map(({ uri }) => uri).join(" or ")}.`;
  const envelopes = supported.map((each) => naming("SupportedEnvelope", envelopeName(each, "Envelope"), version));
  const upgrade = new XMLNode(new QName(SOAP_12.uri, "Upgrade", "soap12"), [], envelopes);
  return new Refusal(new SOAPFault("VersionMismatch", reason), [upgrade]);
}

function naming(local: string, name: QName, version: ProtocolVersion): XMLNode {
  const node = new XMLNode(new QName(SOAP_12.uri, local, "soap12"));
  node.attributes.set("qname", qualifyIn(node, name, version));
  return node;
}

function listed<T>(items: readonly T[], show: (item: T) => string, separator: string): string {
  const others = items.length - MOST_IN_REASON;
  return [...items.slice(0, MOST_IN_REASON).map(show), ...(others > 0 ? [`and ${others} more`] : [])].join(separator);
}
