import { XSD_NAMESPACE, XSI_NAMESPACE } from "../../../base/qname.js";
import { isGroup } from "../../../structure/particle.js";
import {
  BUILTIN_ANY_TYPE,
  keyOfName,
  type AttributeUse,
  type ComplexType,
  type ElementDeclaration,
  type SchemaParticle,
  type Schema,
  type SchemaType,
  type SimpleType,
} from "../components.js";
import {
  declaredName,
  joinWildcards,
  parseAttributes,
  parseConstraint,
  parseGlobalAttributes,
  parseWildcard,
} from "./attributes.js";
import { parseIdentityConstraints } from "./identity-constraints.js";
import {
  attributeOf,
  blocksOf,
  childOf,
  flagOf,
  requiredAttribute,
  schemaError,
  sizeError,
  type SchemaNode,
} from "./schema-node.js";
import { resolveName, type SchemaSet } from "./schema-set.js";
import { QNAME, STRING, SimpleTypeParser, circularError, nameOf } from "./simple-types.js";
import { BUILTIN_NAMES } from "./vocabulary.js";

/** Groups that use each other twice double a content model with each step. Real schemas grow by far less. */
const EXPANSION = { allowance: 500_000, perParticle: 200 };

/**
 * Resolves the references of a set of schemas, and completes each type from its base. `moreTypes` are anonymous complex
 * types that stand in no schema, each with the words for its name.
 */
export function parseSchema(schemas: SchemaSet, moreTypes: ReadonlyMap<SchemaNode, readonly string[]>): Schema {
  return new SchemaParser(schemas).parse(moreTypes);
}

class SchemaParser {
  readonly #schemas: SchemaSet;
  readonly #simpleTypes: SimpleTypeParser;
  /** A type is made empty and filled later, since its content may lead back to it. */
  readonly #complexTypes = new Map<SchemaNode, ComplexType>();
  readonly #filled = new Set<ComplexType>();
  readonly #elements = new Map<SchemaNode, ElementDeclaration>();
  /** The definitions that are being worked on, which nothing in them may need. */
  readonly #open = new Set<SchemaNode>();
  /** What each named group holds, and how many particles that is with the groups inside it expanded. */
  readonly #groups = new Map<SchemaNode, { readonly particles: readonly SchemaParticle[]; readonly size: number }>();
  #particlesWritten = 0;
  #particlesExpanded = 0;

  constructor(schemas: SchemaSet) {
    this.#schemas = schemas;
    this.#simpleTypes = new SimpleTypeParser(schemas);
  }

  parse(moreTypes: ReadonlyMap<SchemaNode, readonly string[]>): Schema {
    const schemas = this.#schemas;
    const simpleTypes = schemas.definitions("simpleType").map((node) => this.#simpleTypes.parse(node));
    const globalElements = schemas.definitions("element").map((node) => this.#element(node, []));
    for (const node of schemas.definitions("complexType")) this.#complexType(node, []);
    for (const [node, context] of moreTypes) this.#complexType(node, context);
    // The loop also meets the anonymous types that filling adds.
    for (const type of this.#complexTypes.values()) this.#fill(type);

    const prefixes = new Map<string, string>();
    for (const [prefix, uri] of schemas.documents.flatMap((root) => [...root.prefixes]))
      if (prefix && !prefixes.has(uri)) prefixes.set(uri, prefix);
    const allElements = [...this.#elements.values()];
    const globalAttributes = parseGlobalAttributes(schemas, this.#simpleTypes);
    return { simpleTypes, complexTypes: [...this.#filled], globalElements, allElements, globalAttributes, prefixes };
  }

  #within<T>(node: SchemaNode, work: () => T): T {
    if (this.#open.has(node)) throw circularError(node);
    this.#open.add(node);
    const result = work();
    this.#open.delete(node);
    return result;
  }

  #findType(node: SchemaNode, text: string): SchemaType {
    const { uri, local } = this.#schemas.typeName(node, text);
    if (uri === XSD_NAMESPACE && local === "anyType") return BUILTIN_ANY_TYPE;
    const isBuiltin = uri === XSD_NAMESPACE && (node.document.targetNamespace !== uri || BUILTIN_NAMES.includes(local));
    const definition = isBuiltin ? undefined : this.#schemas.find("type", node, text);
    return definition?.kind === "complexType" ? this.#complexType(definition, []) : this.#simpleTypes.find(node, text);
  }

  #element(node: SchemaNode, outer: readonly string[]): ElementDeclaration {
    const known = this.#elements.get(node);
    if (known) return known;
    const name = declaredName(node, this.#schemas.isGlobal(node));
    const headName = attributeOf(node, "substitutionGroup");
    const head = headName
      ? this.#within(node, () => this.#element(this.#schemas.find("element", node, headName), []))
      : undefined;
    const type = this.#ownType(node, [name.local, ...outer]) ?? head?.type ?? BUILTIN_ANY_TYPE;
    const element: ElementDeclaration = {
      name,
      type,
      isNillable: flagOf(node, "nillable"),
      isAbstract: flagOf(node, "abstract"),
      blocks: blocksOf(node),
      identityConstraints: parseIdentityConstraints(node),
      constraint: parseConstraint(node, type.kind === "simple" ? type : undefined),
      substitutes: [],
      documentation: node.documentation,
      source: node,
    };
    head?.substitutes.push(element);
    this.#elements.set(node, element);
    return element;
  }

  #ownType(element: SchemaNode, context: readonly string[]): SchemaType | undefined {
    const inner = childOf(element, "simpleType", "complexType");
    if (inner?.kind === "simpleType") return this.#simpleTypes.parse(inner, context);
    if (inner) return this.#complexType(inner, context);
    const text = attributeOf(element, "type");
    return text === undefined ? undefined : this.#findType(element, text);
  }

  #complexType(node: SchemaNode, outer: readonly string[]): ComplexType {
    const known = this.#complexTypes.get(node);
    if (known) return known;
    const name = this.#schemas.isGlobal(node) ? nameOf(node) : undefined;
    // A type that has a name but is not global has been redefined.
    const context = name ? [name.local] : node.attributes.has("name") ? [`original-${nameOf(node).local}`] : outer;
    const type: ComplexType = {
      kind: "complex",
      name,
      context,
      documentation: node.documentation,
      source: node,
      isAbstract: flagOf(node, "abstract"),
      blocks: blocksOf(node),
      base: undefined,
      isRestriction: false,
      isMixed: flagOf(node, "mixed"),
      particle: undefined,
      ownParticle: undefined,
      text: undefined,
      attributes: [],
      anyAttribute: undefined,
    };
    this.#complexTypes.set(node, type);
    return type;
  }

  #fill(type: ComplexType): void {
    if (this.#filled.has(type) || type === BUILTIN_ANY_TYPE) return;
    const node = type.source as SchemaNode;
    const content = childOf(node, "simpleContent", "complexContent");
    const body = content ? content.children[0] : node;
    if (!body) throw schemaError(node, `xs:${content!.kind} is empty. Add an extension or a restriction.`);
    const base = content ? this.#findType(body, requiredAttribute(body, "base")) : BUILTIN_ANY_TYPE;
    const isExtension = body.kind === "extension";
    if (base.kind === "complex") {
      this.#within(node, () => this.#fill(base));
      if (base !== BUILTIN_ANY_TYPE) type.base = base;
    }
    type.isRestriction = !isExtension;

    if (content?.kind === "simpleContent") {
      type.text = this.#simpleContent(type, body, base);
      type.isMixed = false;
    } else if (base.kind === "simple") {
      throw schemaError(body, "The base is a simple type, but the content is complex. Use xs:simpleContent.");
    } else {
      if (content?.attributes.has("mixed")) type.isMixed = flagOf(content, "mixed");
      this.#complexContent(type, body, isExtension ? base : undefined);
    }
    this.#attributes(type, body, base.kind === "complex" ? base : undefined);
    const restrictsArray =
      content && base === BUILTIN_ANY_TYPE && resolveName(body, requiredAttribute(body, "base")).uri !== XSD_NAMESPACE;
    if (restrictsArray) keepOpen(type);
    this.#filled.add(type);
  }

  #simpleContent(type: ComplexType, body: SchemaNode, base: SchemaType): SimpleType {
    const context = [`${type.context[0]}-value`, ...type.context.slice(1)];
    const inner = childOf(body, "simpleType");
    const inherited = base.kind === "simple" ? base : (base.text ?? (base.isMixed ? STRING : undefined));
    const text = inner ? this.#simpleTypes.parse(inner, context) : inherited;
    if (!text) throw schemaError(body, "The base has no simple content. Use xs:complexContent.");
    const facets = this.#simpleTypes.facets(body, text);
    if (facets.length === 0) return text;
    const basics = { name: undefined, context, documentation: [], source: body };
    return { kind: "simple", form: "restriction", base: text, facets, ...basics };
  }

  #complexContent(type: ComplexType, body: SchemaNode, extended: ComplexType | undefined): void {
    const model = childOf(body, "sequence", "choice", "all", "group");
    const own = model && this.#particle(model, type.context);
    if (extended?.text && own && model.children.length + Number(model.kind === "group") > 0)
      throw schemaError(model, "Elements cannot extend a type with simple content. Make the base mixed.");
    type.text = extended?.text;
    type.isMixed = !type.text && (type.isMixed || (extended?.isMixed ?? false));
    const inherited = extended?.particle;
    type.particle = own && inherited ? followedBy(inherited, own) : (own ?? inherited);
    type.ownParticle = type.base ? own : type.particle;
  }

  #attributes(type: ComplexType, body: SchemaNode, base: ComplexType | undefined): void {
    const { uses, wildcard } = parseAttributes(body, type.context, this.#schemas, this.#simpleTypes);
    const locals = new Set([...uses.keys()].map((key) => key.slice(key.lastIndexOf("}") + 1)));
    // Most types only add attributes, and then need no table of their base's.
    const kept = base?.attributes.some(({ name }) => locals.has(name.local)) ? [] : (base?.attributes ?? []);
    const all = new Map<string, AttributeUse>(
      base?.attributes.slice(kept.length).map((use) => [keyOfName(use.name), use]),
    );
    for (const [key, use] of uses) {
      if (use) all.set(key, use);
      else if (type.isRestriction) all.delete(key);
    }
    type.attributes = kept.concat([...all.values()]);
    const inherited = type.isRestriction ? undefined : base?.anyAttribute;
    type.anyAttribute = wildcard && inherited ? joinWildcards(wildcard, inherited, "union") : (wildcard ?? inherited);
  }

  #particle(node: SchemaNode, context: readonly string[]): SchemaParticle {
    const maxOccurs = attributeOf(node, "maxOccurs") ?? "1";
    const max = maxOccurs === "unbounded" ? Infinity : Number(maxOccurs);
    if (max === 0) return { kind: "sequence", particles: [], min: 0, max: 0 };
    const min = Number(attributeOf(node, "minOccurs") ?? "1");
    if (min > max) throw schemaError(node, `minOccurs is ${min}, but maxOccurs is ${max}. Raise maxOccurs.`);
    const basics = { min, max, documentation: node.documentation };
    this.#particlesWritten++;
    this.#particlesExpanded++;

    if (node.kind === "any") return { ...basics, kind: "any", wildcard: parseWildcard(node) };
    if (node.kind === "element") {
      const ref = attributeOf(node, "ref");
      const element = ref ? this.#element(this.#schemas.find("element", node, ref), []) : this.#element(node, context);
      return { ...basics, kind: "element", element };
    }
    if (node.kind === "group") return { ...basics, kind: "sequence", particles: this.#group(node) };
    const particles = node.children.map((child) => this.#particle(child, context));
    return { ...basics, kind: node.kind as "sequence" | "choice" | "all", particles };
  }

  #group(reference: SchemaNode): readonly SchemaParticle[] {
    const node = this.#schemas.find("group", reference, requiredAttribute(reference, "ref"));
    const known = this.#groups.get(node);
    if (known) {
      this.#particlesExpanded += known.size;
      const most = EXPANSION.allowance + EXPANSION.perParticle * this.#particlesWritten;
      if (this.#particlesExpanded <= most) return known.particles;
      throw sizeError(reference, `The groups expand to more than ${most} particles. Use each group in fewer places.`);
    }
    const before = this.#particlesExpanded;
    const particles = this.#within(node, () =>
      node.children.map((child) => this.#particle(child, [nameOf(node).local])),
    );
    this.#groups.set(node, { particles, size: this.#particlesExpanded - before });
    return particles;
  }
}

/** It is flat, so that a long chain of extensions is not as many levels deep. */
function followedBy(first: SchemaParticle, second: SchemaParticle): SchemaParticle {
  const isPlainSequence = first.kind === "sequence" && first.min === 1 && first.max === 1;
  return {
    kind: "sequence",
    particles: isPlainSequence ? [...first.particles, second] : [first, second],
    min: 1,
    max: 1,
  };
}

/**
 * A restriction of SOAP encoding's array mostly states its items in an attribute of WSDL's, and not as content.
 * Its elements have that encoding's attributes, and an `xsi:type` that names the base.
 */
function keepOpen(type: ComplexType): void {
  const isEmpty = !type.particle || (isGroup(type.particle) && type.particle.particles.length === 0);
  if (isEmpty) type.particle = type.ownParticle = BUILTIN_ANY_TYPE.particle;
  type.anyAttribute ??= BUILTIN_ANY_TYPE.anyAttribute;
  const name = { uri: XSI_NAMESPACE, local: "type" };
  const { source } = type;
  type.attributes.push({ name, type: QNAME, isRequired: false, constraint: undefined, documentation: [], source });
}
