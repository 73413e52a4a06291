// What a download needs to know of a schema or a WSDL. It checks no more, so it also saves what the generator refuses.
import type { Limits } from "../../base/limits.js";
import { XMLStreamReader } from "../../stream/xml-stream-reader.js";
import { isWebPage, readSchemaDocument } from "../../xsd/generate/parse/read-document.js";
import { schemaError, skipElement } from "../../xsd/generate/parse/schema-node.js";
import type { Download } from "./fetcher.js";

const SCHEMA_NAMESPACES = /^http:\/\/www\.w3\.org\/(1999|2000\/10|2001)\/XMLSchema$/;
const WSDL_NAMESPACES = /^http:\/\/(schemas\.xmlsoap\.org\/wsdl\/|www\.w3\.org\/ns\/wsdl)$/;

export interface Link {
  readonly location: string;
  /** For an `xs:import`: its namespace. */
  readonly imported: string | undefined;
}

export interface Outline {
  readonly kind: "xsd" | "wsdl";
  readonly links: Link[];
  /** The target namespaces of the schemas in a WSDL. */
  readonly inlineNamespaces: Set<string>;
}

/** Throws if the answer is neither a schema nor a WSDL. */
export function schemaOutlineOf(
  { address, contentType, bytes }: Download,
  limits: Partial<Limits> | undefined,
): Outline {
  let outline: Outline | undefined;
  try {
    return readSchemaDocument(address, bytes, limits, (reader) => {
      const kind = kindAt(reader);
      if (!kind || !/^(schema|definitions|description)$/.test(reader.getLocalName()))
        throw schemaError(
          { file: address },
          `Found <${reader.getName().toString()}>, but expected a schema or a WSDL.`,
        );
      outline = { kind, links: [], inlineNamespaces: new Set() };
      addLinks(reader, outline);
      return outline;
    });
  } catch (cause) {
    // Some servers call a sound WSDL text/html, so the content decides first.
    if (outline || !(isWebPage(bytes) || /html/i.test(contentType))) throw cause;
    const advice = "If it needs a login, give one with --header. A service's WSDL is often at its address with ?wsdl.";
    throw new Error(`${address} is an HTML page, such as a login page, and not a schema or a WSDL. ${advice}`, {
      cause,
    });
  }
}

function kindAt(reader: XMLStreamReader): Outline["kind"] | undefined {
  const uri = reader.getNamespaceURI();
  return SCHEMA_NAMESPACES.test(uri) ? "xsd" : WSDL_NAMESPACES.test(uri) ? "wsdl" : undefined;
}

/** Looks only where a directive may be, since documentation may quote one. */
function addLinks(reader: XMLStreamReader, outline: Outline): void {
  const attribute = (name: string): string | undefined => reader.getAttributeValue("", name)?.trim();
  while (reader.next() !== XMLStreamReader.END_ELEMENT) {
    if (!reader.isStartElement()) continue;
    const kind = kindAt(reader);
    const local = kind ? reader.getLocalName() : "";
    if (local === "schema") outline.inlineNamespaces.add(attribute("targetNamespace") ?? "");
    if (/^(import|include|redefine|override)$/.test(local)) {
      const location = attribute(kind === "xsd" ? "schemaLocation" : "location");
      const imported = kind === "xsd" && local === "import" ? (attribute("namespace") ?? "") : undefined;
      if (location) outline.links.push({ location, imported });
    }
    if (local === "schema" || local === "types") addLinks(reader, outline);
    else skipElement(reader);
  }
}
