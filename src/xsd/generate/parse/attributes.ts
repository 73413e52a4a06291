import {
  keyOfName,
  type AttributeUse,
  type Name,
  type SimpleType,
  type ValueConstraint,
  type Wildcard,
} from "../components.js";
import { attributeOf, childOf, requiredAttribute, wordsOf, type SchemaNode } from "./schema-node.js";
import type { SchemaSet } from "./schema-set.js";
import { ANY_SIMPLE_TYPE, circularError, valueText, type SimpleTypeParser } from "./simple-types.js";

/** The attributes that one type declares itself, with its groups expanded. */
export interface OwnAttributes {
  /** By expanded name. Undefined for one that is prohibited. */
  readonly uses: Map<string, AttributeUse | undefined>;
  wildcard: Wildcard | undefined;
}

export function parseWildcard(node: SchemaNode): Wildcard {
  const { targetNamespace } = node.document;
  const namespace = attributeOf(node, "namespace") ?? "##any";
  if (namespace === "##any") return () => true;
  if (namespace === "##other") return (uri) => uri !== "" && uri !== targetNamespace;
  const uris = wordsOf(namespace).map((word) =>
    word === "##local" ? "" : word === "##targetNamespace" ? targetNamespace : word,
  );
  return (uri) => uris.includes(uri);
}

export function parseConstraint(node: SchemaNode, type: SimpleType | undefined): ValueConstraint | undefined {
  const text = node.attributes.get("fixed") ?? node.attributes.get("default");
  return text === undefined ? undefined : { isFixed: node.attributes.has("fixed"), value: valueText(node, text, type) };
}

/** The name of an element or an attribute, which for a local one depends on its form. */
export function declaredName(node: SchemaNode, isGlobal: boolean): Name {
  const { targetNamespace, qualifiesElements, qualifiesAttributes } = node.document;
  const form = attributeOf(node, "form");
  const isQualified = form ? form === "qualified" : node.kind === "element" ? qualifiesElements : qualifiesAttributes;
  return { uri: isGlobal || isQualified ? targetNamespace : "", local: requiredAttribute(node, "name") };
}

/** Collects the attributes among the children of a type's definition. */
export function parseAttributes(
  holder: SchemaNode,
  context: readonly string[],
  schemas: SchemaSet,
  simpleTypes: SimpleTypeParser,
): OwnAttributes {
  const own: OwnAttributes = { uses: new Map(), wildcard: undefined };

  function addAttribute(use: SchemaNode): void {
    const ref = attributeOf(use, "ref");
    const node = ref === undefined ? use : schemas.find("attribute", use, ref);
    const name = declaredName(node, node !== use);
    const isTyped = node.attributes.has("type") || childOf(node, "simpleType");
    const type = isTyped ? simpleTypes.namedOrInner(node, "type", [name.local, ...context]) : ANY_SIMPLE_TYPE;
    const attribute: AttributeUse = {
      name,
      type,
      isRequired: attributeOf(use, "use") === "required",
      constraint: parseConstraint(use, type) ?? parseConstraint(node, type),
      documentation: use.documentation.length > 0 ? use.documentation : node.documentation,
      source: use,
    };
    own.uses.set(keyOfName(name), attributeOf(use, "use") === "prohibited" ? undefined : attribute);
  }

  function collect(parent: SchemaNode, openGroups: readonly SchemaNode[]): void {
    for (const node of parent.children) {
      if (node.kind === "attribute") {
        // In a group, a prohibition has no effect.
        if (parent === holder || attributeOf(node, "use") !== "prohibited") addAttribute(node);
      } else if (node.kind === "attributeGroup") {
        const group = schemas.find("attributeGroup", node, requiredAttribute(node, "ref"));
        if (openGroups.includes(group)) throw circularError(group);
        collect(group, [...openGroups, group]);
      } else if (node.kind === "anyAttribute") {
        const [earlier, admits] = [own.wildcard, parseWildcard(node)];
        own.wildcard = earlier ? (uri) => earlier(uri) && admits(uri) : admits;
      }
    }
  }

  collect(holder, []);
  return own;
}
