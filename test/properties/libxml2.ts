import { XmlDocument } from "libxml2-wasm";

/** The canonical form that libxml2 gives a document. It throws unless the document is well-formed. */
export function canonical(xml: string | Uint8Array): string {
  const document = typeof xml === "string" ? XmlDocument.fromString(xml) : XmlDocument.fromBuffer(xml);
  try {
    return document.canonicalizeToString({ withComments: false });
  } finally {
    document.dispose();
  }
}
