import { QName } from "../base/qname.js";

/** What differs between SOAP 1.1 and 1.2, apart from the form of a fault. */
export interface ProtocolVersion {
  /** The namespace of the envelope. */
  readonly uri: string;
  readonly mediaType: string;
  /** The codes of a fault that blames the request, and of one that does not. */
  readonly sender: string;
  readonly receiver: string;
  /** The attribute that says whom a header is for, and its values that include the last receiver. */
  readonly roleAttribute: string;
  readonly ownRoles: readonly string[];
}

export const SOAP_11: ProtocolVersion = {
  uri: "http://schemas.xmlsoap.org/soap/envelope/",
  mediaType: "text/xml",
  sender: "Client",
  receiver: "Server",
  roleAttribute: "actor",
  ownRoles: ["", "http://schemas.xmlsoap.org/soap/actor/next"],
};

export const SOAP_12: ProtocolVersion = {
  uri: "http://www.w3.org/2003/05/soap-envelope",
  mediaType: "application/soap+xml",
  sender: "Sender",
  receiver: "Receiver",
  roleAttribute: "role",
  ownRoles: [
    "",
    "http://www.w3.org/2003/05/soap-envelope/role/next",
    "http://www.w3.org/2003/05/soap-envelope/role/ultimateReceiver",
  ],
};

export const VERSIONS = { "1.1": SOAP_11, "1.2": SOAP_12 } as const;

/** The version whose envelope has this namespace. */
export function versionOf(uri: string): ProtocolVersion | undefined {
  return [SOAP_11, SOAP_12].find((version) => version.uri === uri);
}

export function envelopeName({ uri }: ProtocolVersion, local: string): QName {
  return new QName(uri, local, "soap");
}
