// XML Schema 1.1, section 4.2.2: how one schema serves processors of several versions.
import { XSD_NAMESPACE } from "../../../base/qname.js";
import type { XMLStreamReader } from "../../../stream/xml-stream-reader.js";
import { BUILTIN_NAMES, FACET_NAMES } from "./vocabulary.js";

const VERSIONING_NAMESPACE = "http://www.w3.org/2007/XMLSchema-versioning";
const VERSION = 1;
const TYPE_NAMES = [...BUILTIN_NAMES, "anyType"];

/** Whether the `vc:` attributes of the element at the reader say that it is not meant for XML Schema 1.0. */
export function isExcluded(reader: XMLStreamReader): boolean {
  function areAllAmong(known: readonly string[], list: string): boolean {
    return (list.match(/\S+/g) ?? []).every((name) => {
      const colon = name.indexOf(":");
      const uri = reader.getNamespaceURI(name.slice(0, Math.max(colon, 0)));
      return uri === XSD_NAMESPACE && known.includes(name.slice(colon + 1));
    });
  }

  function excludes(attribute: string, value: string): boolean {
    switch (attribute) {
      case "minVersion":
        return Number.parseFloat(value) > VERSION;
      case "maxVersion":
        return Number.parseFloat(value) <= VERSION;
      case "typeAvailable":
        return !areAllAmong(TYPE_NAMES, value);
      case "typeUnavailable":
        return areAllAmong(TYPE_NAMES, value);
      case "facetAvailable":
        return !areAllAmong(FACET_NAMES, value);
      case "facetUnavailable":
        return areAllAmong(FACET_NAMES, value);
      default:
        return false;
    }
  }

  for (let index = 0; index < reader.getAttributeCount(); index++) {
    if (reader.getAttributeNamespace(index) !== VERSIONING_NAMESPACE) continue;
    if (excludes(reader.getAttributeLocalName(index), reader.getAttributeValue(index))) return true;
  }
  return false;
}
