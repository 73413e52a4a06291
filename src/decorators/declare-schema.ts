import { trimSpace } from "../base/characters.js";
import { lineage, type Class } from "../base/classes.js";
import { XSD_NAMESPACE, XSI_NAMESPACE, expandedName } from "../base/qname.js";
import { XMLError } from "../base/xml-error.js";
import { toQName } from "../engine/names.js";
import { simpleTypeNamed } from "../formats/schema-values.js";
import { XMLNode } from "../formats/xml-node.js";
import type { SchemaDetails } from "../structure/schema-details.js";
import type { Cursor } from "../xml/read/cursor.js";
import { emptyRoots, ownAlias } from "./annotations.js";

const schemas = new WeakMap<object, () => SchemaDetails>();

/**
 * Tells validation the global declarations of a module that `xml-bindery generate` wrote. `bases` are its classes that
 * extend no other, and its `roots` if that is empty. `details` is called when one of them is first validated.
 */
export function declareSchema(bases: readonly (Class | readonly Class[])[], details: () => SchemaDetails): void {
  for (const base of bases) {
    schemas.set(base, details);
    if (Array.isArray(base)) emptyRoots.set(base, chooserByType(details));
  }
}

export function schemaDetailsOf(type: Class | readonly Class[]): (() => SchemaDetails) | undefined {
  return (typeof type === "function" ? lineage(type) : [type]).map((link) => schemas.get(link)).find(Boolean);
}

/** With no global element, only `xsi:type` can tell what a root is. A simple type has no class, so it gives a node. */
function chooserByType(details: () => SchemaDetails): (cursor: Cursor) => Class {
  let classes: Map<string, Class> | undefined;
  return (cursor) => {
    const text = trimSpace(cursor.attribute(XSI_NAMESPACE, "type") ?? "");
    const colon = text.indexOf(":");
    const uri = cursor.resolvePrefix(text.slice(0, Math.max(colon, 0)));
    const local = text.slice(colon + 1);
    if (uri === XSD_NAMESPACE && simpleTypeNamed(local)) return XMLNode;
    const type = uri !== undefined && (classes ??= classesByType(details())).get(expandedName(uri, local));
    if (type) return type;
    const problem = "The schema has no global element, and the root names none of its types in xsi:type.";
    const hint = "So its roots is empty: give the class of the root's type, or XMLNode.";
    throw new XMLError("class", problem, { ...cursor.location(), hint });
  };
}

function classesByType({ simpleTypes = {}, complexTypes = [] }: SchemaDetails): Map<string, Class> {
  const classes = new Map<string, Class>(Object.keys(simpleTypes).map((name) => [name, XMLNode]));
  for (const type of complexTypes) {
    const { namespaceURI, localName } = toQName(ownAlias(type)!);
    classes.set(expandedName(namespaceURI, localName), type);
  }
  return classes;
}
