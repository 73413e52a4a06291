import type { XMLNode } from "../../formats/xml-node.js";
import { unrestricted } from "../../scalars/facets.js";
import type { Scalar } from "../../scalars/scalar.js";
import type { TextForms } from "./content.js";
import { enumeratedTexts, facetSteps, withClassName, type DerivedFacet } from "./restriction-facets.js";
import { xsd, type SchemaFile } from "./schema-file.js";

/** The name of a built-in type, or the `restriction`, `list` or `union` that defines another. */
export type DerivedSimpleType = string | XMLNode;

/** For types of which a validator asks more than writing checks: unique ids, declared entities, a URI's syntax. */
const STAND_INS = new Map([
  ["ID", "NCName"],
  ["IDREF", "NCName"],
  ["ENTITY", "NCName"],
  ["IDREFS", "NMTOKENS"],
  ["ENTITIES", "NMTOKENS"],
  ["NOTATION", "QName"],
  ["anyURI", "token"],
  ["anySimpleType", "string"],
]);

export function simpleTypeOf(forms: TextForms, file: SchemaFile): DerivedSimpleType {
  const types = forms.filter((form) => typeof form !== "string").map((scalar) => typeOfScalar(scalar, file));
  const literals = forms.filter((form) => typeof form === "string");
  if (types.includes("xs:string")) return "xs:string";
  return unionOf(literals.length > 0 ? [...types, enumeration("xs:string", literals)] : types);
}

function typeOfScalar(scalar: Scalar, file: SchemaFile): DerivedSimpleType {
  const root = unrestricted(scalar);
  const texts = enumeratedTexts(scalar, (name) => file.qualify({ uri: name.namespaceURI, local: name.localName }));
  if (texts) return enumeration(typeOfRoot(root, file), texts);
  return facetSteps(scalar).reduce(restriction, typeOfRoot(root, file));
}

function typeOfRoot(root: Scalar, file: SchemaFile): DerivedSimpleType {
  const { origin, name } = root;
  if (origin.form === "packed")
    return restriction("xs:token", [["pattern", withClassName(root, "[A-Za-z0-9+/ ]*=? ?=?")]]);
  if (origin.form === "union") return unionOf(origin.members.map((member) => typeOfScalar(member, file)));
  if (origin.form !== "list") return `xs:${STAND_INS.get(name) ?? name}`;
  // XML Schema has no list of lists, not even through a union.
  return derive("list", "itemType", hasList(origin.item) ? "xs:token" : typeOfScalar(origin.item, file));
}

function hasList(scalar: Scalar): boolean {
  const { kind, origin } = unrestricted(scalar);
  return kind === "array" || (origin.form === "union" && origin.members.some(hasList));
}

function unionOf(members: readonly DerivedSimpleType[]): DerivedSimpleType {
  const names = [...new Set(members.filter((member) => typeof member === "string"))];
  const defined = members.filter((member) => typeof member !== "string");
  if (names.length + defined.length === 1) return members[0];
  return xsd(
    "union",
    { memberTypes: names.join(" ") || undefined },
    ...defined.map((node) => xsd("simpleType", {}, node)),
  );
}

function enumeration(base: DerivedSimpleType, texts: readonly string[]): DerivedSimpleType {
  return restriction(
    base,
    texts.map((text) => ["enumeration", text]),
  );
}

function restriction(base: DerivedSimpleType, facets: readonly DerivedFacet[]): DerivedSimpleType {
  if (facets.length === 0) return base;
  const node = derive("restriction", "base", base);
  for (const [name, value] of facets) node.children.push(xsd(name, { value }));
  return node;
}

function derive(method: string, attribute: string, from: DerivedSimpleType): XMLNode {
  return typeof from === "string" ? xsd(method, { [attribute]: from }) : xsd(method, {}, xsd("simpleType", {}, from));
}
