import { XSD_NAMESPACE } from "../../../base/qname.js";
import {
  builtinOf,
  keyOfName,
  type Facet,
  type ComponentName,
  type SimpleDerivation,
  type SimpleType,
} from "../components.js";
import { newerVersionError } from "./check-grammar.js";
import {
  attributeOf,
  childOf,
  requiredAttribute,
  schemaError,
  sizeError,
  wordsOf,
  type SchemaNode,
} from "./schema-node.js";
import { resolveName, type SchemaSet } from "./schema-set.js";
import { BUILTIN_NAMES } from "./vocabulary.js";

export const BUILTINS = new Map(
  BUILTIN_NAMES.map((builtin): [string, SimpleType] => [
    builtin,
    { kind: "simple", form: "builtin", builtin, name: undefined, context: [], documentation: [], source: { file: "" } },
  ]),
);

/** Unions of unions can double with each step. */
const MOST_UNION_MEMBERS = 50_000;

export const STRING = BUILTINS.get("string")!;
export const QNAME = BUILTINS.get("QName")!;
export const BUILTIN_ANY_SIMPLE_TYPE = BUILTINS.get("anySimpleType")!;

/** The name of a global definition. */
export function nameOf(node: SchemaNode): ComponentName {
  return { uri: node.document.targetNamespace, local: requiredAttribute(node, "name") };
}

/** A value in a schema, made independent of the prefixes around it. */
export function valueText(node: SchemaNode, text: string, type: SimpleType | undefined): string {
  const isQualified = /^(QName|NOTATION)$/.test((type && builtinOf(type)) ?? "");
  return isQualified ? keyOfName(resolveName(node, text.trim())) : text;
}

export function circularError(node: SchemaNode): Error {
  return schemaError(node, `The xs:${node.kind} "${attributeOf(node, "name")}" is defined by itself. Break the cycle.`);
}

/** Parses each xs:simpleType once. */
export class SimpleTypeParser {
  readonly #schemas: SchemaSet;
  /** Undefined while it is being parsed. */
  readonly #parsed = new Map<SchemaNode, SimpleType | undefined>();
  readonly #breadths = new Map<SimpleDerivation, number>();

  constructor(schemas: SchemaSet) {
    this.#schemas = schemas;
  }

  parse(node: SchemaNode, outer: readonly string[] = []): SimpleType {
    const known = this.#parsed.get(node);
    if (known) return known;
    if (this.#parsed.has(node)) throw circularError(node);
    this.#parsed.set(node, undefined);
    const name = this.#schemas.isGlobal(node) ? nameOf(node) : undefined;
    const context = node.attributes.has("name") ? [nameOf(node).local] : outer;
    const { documentation } = node;
    const type: SimpleType = {
      kind: "simple",
      name,
      context,
      documentation,
      source: node,
      ...this.#derive(node, context),
    };
    this.#parsed.set(node, type);
    return type;
  }

  /** The simple type that `node` refers to as `text`. */
  find(node: SchemaNode, text: string): SimpleType {
    const { uri, local } = this.#schemas.typeName(node, text);
    if (uri === XSD_NAMESPACE) {
      const builtin = BUILTINS.get(local);
      if (builtin) return builtin;
      if (/^(dateTimeStamp|dayTimeDuration|yearMonthDuration|anyAtomicType|error)$/.test(local))
        throw newerVersionError(node, `The type xs:${local}`);
      if (node.document.targetNamespace !== uri)
        throw schemaError(node, `XML Schema has no simple type "${local}". Check its name and its prefix.`);
    }
    const definition = this.#schemas.find("type", node, text);
    if (definition.kind === "simpleType") return this.parse(definition);
    throw schemaError(node, `"${text}" is a complex type, but a simple one belongs here. Give a simple type.`);
  }

  /** The type that an attribute of `node` names, or else the one that is defined inside it. */
  namedOrInner(node: SchemaNode, attribute: string, context: readonly string[]): SimpleType {
    const inner = childOf(node, "simpleType");
    return inner ? this.parse(inner, context) : this.find(node, requiredAttribute(node, attribute));
  }

  /** The facets among the children of an xs:restriction. */
  facets(restriction: SchemaNode, base: SimpleType): Facet[] {
    return restriction.children
      .filter(({ kind }) => !/^(simpleType|attribute|attributeGroup|anyAttribute)$/.test(kind))
      .map((node) => {
        const { kind, documentation } = node;
        const trimmed = requiredAttribute(node, "value");
        const exact = node.attributes.get("value")!;
        const value = kind === "enumeration" ? valueText(node, exact, base) : kind === "pattern" ? exact : trimmed;
        return { kind, value, documentation, source: node };
      });
  }

  #derive(simpleType: SchemaNode, context: readonly string[]): SimpleDerivation {
    const [node] = simpleType.children;
    if (!node) throw schemaError(simpleType, "xs:simpleType is empty. Add a restriction, a list or a union.");
    const [own, ...outer] = context;
    if (node.kind === "list")
      return { form: "list", item: this.namedOrInner(node, "itemType", [`${own}-item`, ...outer]) };
    if (node.kind === "restriction") {
      const base = this.namedOrInner(node, "base", [`${own}-base`, ...outer]);
      return { form: "restriction", base, facets: this.facets(node, base) };
    }
    const members = [
      ...wordsOf(attributeOf(node, "memberTypes")).map((text) => this.find(node, text)),
      ...node.children.map((child) => this.parse(child, [`${own}-member`, ...outer])),
    ];
    if (members.length === 0) throw schemaError(node, "xs:union has no members. Add at least one.");
    if (this.#breadthOf({ form: "union", members }) > MOST_UNION_MEMBERS)
      throw sizeError(node, `The union expands to more than ${MOST_UNION_MEMBERS} members. Name each member once.`);
    return { form: "union", members };
  }

  /** How many atomic types a text may have to be tried against. */
  #breadthOf(type: SimpleDerivation): number {
    if (type.form === "builtin") return 1;
    const parts = type.form === "union" ? type.members : [type.form === "list" ? type.item : type.base];
    const breadth = this.#breadths.get(type) ?? parts.reduce((sum, part) => sum + this.#breadthOf(part), 0);
    this.#breadths.set(type, breadth);
    return breadth;
  }
}
