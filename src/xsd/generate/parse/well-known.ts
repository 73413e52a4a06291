// Definitions that schemas use without a copy of the schema that holds them. A copy that is given comes first.
import { XML_NAMESPACE, XSD_NAMESPACE } from "../../../base/qname.js";
import { isNCName } from "../../../base/characters.js";
import type { ComponentName } from "../components.js";
import { BUILTIN_NAMES } from "./vocabulary.js";

const SOAP_ENCODINGS = ["http://schemas.xmlsoap.org/soap/encoding/", "http://www.w3.org/2003/05/soap-encoding"];
const SOAP_ENVELOPES = ["http://schemas.xmlsoap.org/soap/envelope/", "http://www.w3.org/2003/05/soap-envelope"];
/** The WSDLs of Apache Axis use its types for Java's own classes, and often do not define them. */
const AXIS_NAMESPACE = "http://xml.apache.org/xml-soap";

/** The attributes of the `xml` prefix, which schemas import from the web or from nowhere. */
export const XML_ATTRIBUTES_SCHEMA = `
<schema xmlns="${XSD_NAMESPACE}" targetNamespace="${XML_NAMESPACE}">
  <attribute name="lang" type="token"/>
  <attribute name="space" type="NCName"/>
  <attribute name="base" type="anyURI"/>
  <attribute name="id" type="ID"/>
  <attributeGroup name="specialAttrs">
    <attribute ref="xml:base"/><attribute ref="xml:lang"/><attribute ref="xml:space"/><attribute ref="xml:id"/>
  </attributeGroup>
</schema>`;

export const XLINK_NAMESPACE = "http://www.w3.org/1999/xlink";

function xlinkChoice(name: string, values: string): string {
  const facets = values.replace(/\w+/g, '<enumeration value="$&"/>');
  return `<attribute name="${name}"><simpleType><restriction base="token">${facets}</restriction></simpleType></attribute>`;
}

/** Only a simple link may leave out its type. A name in `names` that ends in `!` is required. */
function xlinkGroup(type: string, names: string): string {
  const uses = names.replace(
    /(\w+)(!?)/g,
    (_, name, mark) => `<attribute ref="xlink:${name}"${mark && ' use="required"'}/>`,
  );
  const typeUse = `<attribute ref="xlink:type" fixed="${type}" use="${type === "simple" ? "optional" : "required"}"/>`;
  return `<attributeGroup name="${type}Attrs">${typeUse}${uses}</attributeGroup>`;
}

/** The attributes of XLink 1.1, and the groups of them that each kind of link has. */
export function xlinkSchema(): string {
  return `
<schema xmlns="${XSD_NAMESPACE}" xmlns:xlink="${XLINK_NAMESPACE}" targetNamespace="${XLINK_NAMESPACE}">
  ${xlinkChoice("type", "simple extended title resource locator arc none")}
  ${xlinkChoice("show", "new replace embed other none")}
  ${xlinkChoice("actuate", "onLoad onRequest other none")}
  ${"href role arcrole".replace(/\w+/g, '<attribute name="$&" type="anyURI"/>')}
  ${"label from to".replace(/\w+/g, '<attribute name="$&" type="NCName"/>')}
  <attribute name="title" type="string"/>
  ${xlinkGroup("simple", "href role arcrole title show actuate")}
  ${xlinkGroup("extended", "role title")}
  ${xlinkGroup("resource", "role title label")}
  ${xlinkGroup("locator", "href! role title label")}
  ${xlinkGroup("arc", "arcrole title show actuate from to")}
</schema>`;
}

export function needsNoCopy(uri: string): boolean {
  return [XML_NAMESPACE, XLINK_NAMESPACE, XSD_NAMESPACE, ...SOAP_ENCODINGS].includes(uri);
}

/** The type of XML Schema's own that serves for one of SOAP encoding or of Axis. Arrays and structures hold anything. */
export function builtinInPlaceOf({ uri, local }: ComponentName): string | undefined {
  if (uri === AXIS_NAMESPACE) return /^(DataHandler|Image)$/.test(local) ? "base64Binary" : "anyType";
  if (!SOAP_ENCODINGS.includes(uri)) return undefined;
  if (local === "Array" || local === "Struct") return "anyType";
  return local === "base64" ? "base64Binary" : BUILTIN_NAMES.includes(local) ? local : undefined;
}

/** A schema whose one definition accepts anything, for an element of XML Schema itself, or a part of SOAP. */
export function openDefinition(kind: string, { uri, local }: ComponentName): string | undefined {
  const isKnown = uri === XSD_NAMESPACE ? kind === "element" : SOAP_ENCODINGS.includes(uri) && kind !== "type";
  const isOfHeaders = SOAP_ENVELOPES.includes(uri) && kind === "attribute";
  if (!(isKnown || isOfHeaders) || !isNCName(local)) return undefined;
  const group = '<sequence><any processContents="lax" minOccurs="0" maxOccurs="unbounded"/></sequence>';
  const content = kind === "group" ? group : kind === "attributeGroup" ? '<anyAttribute processContents="lax"/>' : "";
  const forms = 'elementFormDefault="qualified" attributeFormDefault="qualified"';
  const definition = `<${kind} name="${local}">${content}</${kind}>`;
  return `<schema xmlns="${XSD_NAMESPACE}" targetNamespace="${uri}" ${forms}>${definition}</schema>`;
}
