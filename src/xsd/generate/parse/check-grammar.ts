// Whatever the generator does not know is refused here, so that no later step can pass over it in silence.
import { isNCName } from "../../../base/characters.js";
import { describe } from "../../../base/xml-error.js";
import { attributeOf, schemaError, wordsOf, type SchemaNode } from "./schema-node.js";
import { FACET_NAMES } from "./vocabulary.js";

const MODEL = "sequence|choice|all|group";
const ATTRIBUTES = "attribute* attributeGroup* anyAttribute";
const PARTICLES = "element* any* group* sequence* choice*";
const OCCURS = "minOccurs maxOccurs";
const REDEFINABLE = "simpleType* complexType* group* attributeGroup*";
const SIMPLE_RESTRICTION = `simpleType ${FACET_NAMES.join("* ")}*`;

/** By `parent/kind` or `kind`: the attributes, and the children. Of `a|b` one may occur, and of `a*` any number. */
const GRAMMAR = new Map<string, readonly [attributes: string, children: string]>([
  [
    "schema",
    [
      "targetNamespace version elementFormDefault attributeFormDefault blockDefault finalDefault",
      `include* import* redefine* element* attribute* notation* ${REDEFINABLE}`,
    ],
  ],
  ["include", ["schemaLocation", ""]],
  ["import", ["schemaLocation namespace", ""]],
  ["redefine", ["schemaLocation", REDEFINABLE]],
  ["notation", ["name public system", ""]],
  [
    "element",
    [
      `name ref type substitutionGroup default fixed nillable abstract final block form ${OCCURS}`,
      "simpleType|complexType key* keyref* unique*",
    ],
  ],
  ["attribute", ["name ref type use default fixed form", "simpleType"]],
  ["complexType", ["name mixed abstract final block", `simpleContent|complexContent|${MODEL} ${ATTRIBUTES}`]],
  ["simpleContent", ["", "restriction|extension"]],
  ["complexContent", ["mixed", "restriction|extension"]],
  ["simpleContent/restriction", ["base", `${SIMPLE_RESTRICTION} ${ATTRIBUTES}`]],
  ["simpleContent/extension", ["base", ATTRIBUTES]],
  ["complexContent/restriction", ["base", `${MODEL} ${ATTRIBUTES}`]],
  ["complexContent/extension", ["base", `${MODEL} ${ATTRIBUTES}`]],
  ["group", [`name ref ${OCCURS}`, "sequence|choice|all"]],
  ["attributeGroup", ["name ref", ATTRIBUTES]],
  ["sequence", [OCCURS, PARTICLES]],
  ["choice", [OCCURS, PARTICLES]],
  ["all", [OCCURS, "element*"]],
  ["any", [`namespace processContents ${OCCURS}`, ""]],
  ["anyAttribute", ["namespace processContents", ""]],
  ["simpleType", ["name final", "restriction|list|union"]],
  ["restriction", ["base", SIMPLE_RESTRICTION]],
  ["list", ["itemType", "simpleType"]],
  ["union", ["memberTypes", "simpleType*"]],
  ["key", ["name", "selector field*"]],
  ["unique", ["name", "selector field*"]],
  ["keyref", ["name refer", "selector field*"]],
  ["selector", ["xpath", ""]],
  ["field", ["xpath", ""]],
  ...FACET_NAMES.map((facet) => [facet, ["value fixed", ""]] as const),
]);

const RULES = new Map(
  [...GRAMMAR].map(([kind, [attributes, children]]) => {
    const slots = wordsOf(children).flatMap((slot) => slot.split("|").map((child) => [child.replace("*", ""), slot]));
    return [kind, { attributes: new Set(["id", ...wordsOf(attributes)]), slots: new Map(slots as [string, string][]) }];
  }),
);

const FORMS = /^(un)?qualified$/;
const FLAG = /^(true|false|1|0)$/;
const VALUES = new Map([
  ["minOccurs", /^\+?\d+$/],
  ["maxOccurs", /^(\+?\d+|unbounded)$/],
  ["use", /^(optional|required|prohibited)$/],
  ["processContents", /^(strict|lax|skip)$/],
  ["form", FORMS],
  ["elementFormDefault", FORMS],
  ["attributeFormDefault", FORMS],
  ["nillable", FLAG],
  ["abstract", FLAG],
  ["mixed", FLAG],
]);

const NEWER = new Set(
  wordsOf(
    "assert assertion alternative openContent defaultOpenContent override explicitTimezone defaultAttributes " +
      "defaultAttributesApply xpathDefaultNamespace notNamespace notQName inheritable targetNamespace",
  ),
);

export function newerVersionError(node: SchemaNode, what: string): Error {
  return schemaError(node, `${what} belongs to XML Schema 1.1, and only 1.0 is supported. Remove it from a copy.`);
}

/** Refuses the elements, attributes and values that XML Schema 1.0 does not allow where they stand. */
export function checkGrammar(node: SchemaNode, parentKind = ""): void {
  const { kind } = node;
  const rule = RULES.get(`${parentKind}/${kind}`) ?? RULES.get(kind)!;
  for (const name of node.attributes.keys()) {
    const value = attributeOf(node, name)!;
    if (!rule.attributes.has(name)) {
      if (NEWER.has(name)) throw newerVersionError(node, `The attribute "${name}" of xs:${kind}`);
      throw schemaError(node, `xs:${kind} has no attribute "${name}". Fix or remove it.`);
    }
    if (name === "name" ? !isNCName(value) : VALUES.get(name)?.test(value) === false)
      throw schemaError(node, `${describe(value)} cannot be the "${name}" of xs:${kind}. Fix it.`);
  }
  if (wordsOf(attributeOf(node, "substitutionGroup")).length > 1)
    throw newerVersionError(node, "A substitutionGroup with several heads");
  if (parentKind === "all" && !/^[01]$/.test(attributeOf(node, "maxOccurs") ?? "1"))
    throw newerVersionError(node, "A repeated element in xs:all");
  const newer = node.children.find((child) => NEWER.has(child.kind) || (kind === "all" && child.kind === "any"));
  if (newer) throw newerVersionError(newer, `xs:${newer.kind} in xs:${kind}`);
  refuseTwoDefinitions(node);

  const filled = new Set<string>();
  for (const child of node.children) {
    const slot = rule.slots.get(child.kind);
    if (!slot || (filled.has(slot) && !slot.endsWith("*")))
      throw schemaError(child, `xs:${child.kind} cannot stand here in xs:${kind}. Move or remove it.`);
    filled.add(slot);
    checkGrammar(child, kind);
  }
}

/** Only one of the two would be used. */
function refuseTwoDefinitions(node: SchemaNode): void {
  const { kind, attributes, children } = node;
  const definition = children.find((child) => !/^(key|keyref|unique)$/.test(child.kind));
  const reference = ["ref", "type", "itemType"].find((name) => attributes.has(name));
  if (reference && definition)
    throw schemaError(node, `xs:${kind} has both "${reference}" and xs:${definition.kind}. Keep one.`);
  const content = children.find((child) => child.kind.endsWith("Content"));
  const stray = content && children.find((child) => child !== content);
  if (stray)
    throw schemaError(stray, `xs:${stray.kind} stands beside xs:${content.kind}. Move it into the derivation.`);
}
