import { XML_NAMESPACE } from "../../../base/qname.js";
import { XMLError } from "../../../base/xml-error.js";
import { admits } from "../../../structure/particle.js";
import {
  keyOfName,
  type AttributeUse,
  type ComponentName,
  type SimpleType,
  type ValueConstraint,
  type Wildcard,
} from "../components.js";
import { attributeOf, childOf, requiredAttribute, wordsOf, type SchemaNode } from "./schema-node.js";
import type { SchemaSet } from "./schema-set.js";
import { BUILTIN_ANY_SIMPLE_TYPE, circularError, valueText, type SimpleTypeParser } from "./simple-types.js";

/** The attributes that one type declares itself, with its groups expanded. */
export interface OwnAttributes {
  /** By expanded name. Undefined for one that is prohibited. */
  readonly uses: Map<string, AttributeUse | undefined>;
  wildcard: Wildcard | undefined;
}

export function parseWildcard(node: SchemaNode): Wildcard {
  const { targetNamespace } = node.document;
  const namespace = attributeOf(node, "namespace") ?? "##any";
  const process = attributeOf(node, "processContents") as Wildcard["process"];
  if (namespace === "##any") return { process };
  if (namespace === "##other") return { except: [...new Set([targetNamespace, ""])], process };
  const only = wordsOf(namespace).map((word) =>
    word === "##local" ? "" : word === "##targetNamespace" ? targetNamespace : word,
  );
  return { only, process };
}

/** Admits what either does (`"union"`) or both do, and processes it as `own` does. */
export function joinWildcards(own: Wildcard, other: Wildcard, how: "union" | "intersection"): Wildcard {
  const join = (a: boolean, b: boolean): boolean => (how === "union" ? a || b : a && b);
  const isAdmitted = (uri: string): boolean => join(admits(own, uri), admits(other, uri));
  const named = [...new Set([own, other].flatMap(({ only, except }) => only ?? except ?? []))];
  const { process } = own;
  if (join(!own.only, !other.only)) return { except: named.filter((uri) => !isAdmitted(uri)), process };
  return { only: named.filter(isAdmitted), process };
}

export function parseConstraint(node: SchemaNode, type: SimpleType | undefined): ValueConstraint | undefined {
  const text = node.attributes.get("fixed") ?? node.attributes.get("default");
  return text === undefined ? undefined : { isFixed: node.attributes.has("fixed"), value: valueText(node, text, type) };
}

/** The name of an element or an attribute, which for a local one depends on its form. */
export function declaredName(node: SchemaNode, isGlobal: boolean): ComponentName {
  const { targetNamespace, qualifiesElements, qualifiesAttributes } = node.document;
  const form = attributeOf(node, "form");
  const isQualified = form ? form === "qualified" : node.kind === "element" ? qualifiesElements : qualifiesAttributes;
  return { uri: isGlobal || isQualified ? targetNamespace : "", local: requiredAttribute(node, "name") };
}

function parseAttribute(
  use: SchemaNode,
  context: readonly string[],
  schemas: SchemaSet,
  simpleTypes: SimpleTypeParser,
): AttributeUse {
  const ref = attributeOf(use, "ref");
  const node = ref === undefined ? use : schemas.find("attribute", use, ref);
  const name = declaredName(node, schemas.isGlobal(node));
  const isTyped = node.attributes.has("type") || childOf(node, "simpleType");
  const type = isTyped ? simpleTypes.namedOrInner(node, "type", [name.local, ...context]) : BUILTIN_ANY_SIMPLE_TYPE;
  return {
    name,
    type,
    isRequired: attributeOf(use, "use") === "required",
    constraint: parseConstraint(use, type) ?? parseConstraint(node, type),
    documentation: use.documentation.length > 0 ? use.documentation : node.documentation,
    source: use,
  };
}

/** Those that a wildcard can stand for. One that is faulty, and that no type uses, is left out. */
export function parseGlobalAttributes(schemas: SchemaSet, simpleTypes: SimpleTypeParser): AttributeUse[] {
  const hasXML = schemas.documents.some(({ children }) =>
    children.some((node) => node.kind === "import" && attributeOf(node, "namespace") === XML_NAMESPACE),
  );
  return schemas.definitions("attribute").flatMap((node) => {
    try {
      const isDeclared = hasXML || node.document.targetNamespace !== XML_NAMESPACE;
      return isDeclared ? parseAttribute(node, [], schemas, simpleTypes) : [];
    } catch (error) {
      if (error instanceof XMLError) return [];
      throw error;
    }
  });
}

/** Collects the attributes among the children of a type's definition. */
export function parseAttributes(
  holder: SchemaNode,
  context: readonly string[],
  schemas: SchemaSet,
  simpleTypes: SimpleTypeParser,
): OwnAttributes {
  const own: OwnAttributes = { uses: new Map(), wildcard: undefined };
  const collected = new Set<SchemaNode>();

  function addAttribute(use: SchemaNode): void {
    const attribute = parseAttribute(use, context, schemas, simpleTypes);
    own.uses.set(keyOfName(attribute.name), attributeOf(use, "use") === "prohibited" ? undefined : attribute);
  }

  function collect(parent: SchemaNode, openGroups: readonly SchemaNode[]): void {
    for (const node of parent.children) {
      if (node.kind === "attribute") {
        // In a group, a prohibition has no effect.
        if (parent === holder || attributeOf(node, "use") !== "prohibited") addAttribute(node);
      } else if (node.kind === "attributeGroup") {
        const group = schemas.find("attributeGroup", node, requiredAttribute(node, "ref"));
        if (openGroups.includes(group)) throw circularError(group);
        if (!collected.has(group)) collect(group, [...openGroups, group]);
        collected.add(group);
      } else if (node.kind === "anyAttribute") {
        const [earlier, next] = [own.wildcard, parseWildcard(node)];
        // The type's own wildcard says how to process, or else that of its first group.
        const [first, second] = earlier && parent !== holder ? [earlier, next] : [next, earlier];
        own.wildcard = second ? joinWildcards(first, second, "intersection") : first;
      }
    }
  }

  collect(holder, []);
  return own;
}
