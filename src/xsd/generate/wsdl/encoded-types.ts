// In SOAP encoding a schema describes values and not documents. This rewrites it to describe their literal form.
import { XSD_NAMESPACE, expandedName } from "../../../base/qname.js";
import { describe } from "../../../base/xml-error.js";
import type { ComponentName } from "../components.js";
import { attributeOf, childOf, flagOf, schemaError, type SchemaNode } from "../parse/schema-node.js";
import { resolveName, type SchemaSet } from "../parse/schema-set.js";
import { BUILTIN_NAMES } from "../parse/vocabulary.js";
import { builtinInPlaceOf } from "../parse/well-known.js";

export const SOAP_ENCODING =
  /^http:\/\/(schemas\.xmlsoap\.org\/soap\/encoding\/?|www\.w3\.org\/2003\/05\/soap-encoding)$/;

/** What older toolkits call built-in types, in lower case. */
const OTHER_NAMES = new Map([
  ...BUILTIN_NAMES.map((name) => [name.toLowerCase(), name] as const),
  ...["anytype", "ur-type", "struct"].map((name) => [name, "anyType"] as const),
  ["base64", "base64Binary"],
  ["timeinstant", "dateTime"],
  ["urireference", "anyURI"],
]);
const ANY_TYPE: ComponentName = { uri: XSD_NAMESPACE, local: "anyType" };
const ARRAY_TYPE = /^(.*)\[([^[\]]*)\]$/s;
/** Those that Java and .NET have no null for. */
const PRIMITIVE = /^(boolean|byte|short|int|long|float|double)$/;

/** Rewrites the types that encoded messages can hold, and no others. */
export class EncodedTypes {
  /** The complex types that have been reached. */
  readonly all = new Set<SchemaNode>();
  /** Those of them that are arrays. Each now has one repeated element. */
  readonly arrays = new Set<SchemaNode>();
  readonly #schemas: SchemaSet;
  readonly #onWarning: (message: string) => void;
  readonly #byLocalName = new Map<string, SchemaNode[]>();
  readonly #subtypes = new Map<SchemaNode, SchemaNode[]>();
  readonly #reached = new Set<SchemaNode>();
  readonly #pending: SchemaNode[] = [];

  constructor(schemas: SchemaSet, onWarning: (message: string) => void) {
    this.#schemas = schemas;
    this.#onWarning = onWarning;
    const complexTypes = schemas.definitions("complexType");
    for (const type of [...complexTypes, ...schemas.definitions("simpleType")]) {
      const name = attributeOf(type, "name")!;
      if (!this.#byLocalName.get(name)?.push(type)) this.#byLocalName.set(name, [type]);
    }
    for (const type of complexTypes) {
      const base = this.#baseOf(type);
      if (base && !this.#subtypes.get(base)?.push(type)) this.#subtypes.set(base, [type]);
    }
  }

  /** The type that was made for the parts of a message. Any part may be nil, except a primitive one of a request. */
  addParts(type: SchemaNode, isRequest: boolean): void {
    this.all.add(type);
    const { children } = type.children[0];
    for (const [index, given] of children.entries()) {
      const part = this.element(given);
      const isNillable = !part.attributes.has("ref") && !(isRequest && hasPrimitiveType(given));
      children[index] = isNillable ? withAttribute(part, "nillable", "true") : part;
    }
  }

  /** The element in its literal form. All the types that it can hold are rewritten. */
  element(node: SchemaNode): SchemaNode {
    const element = this.#element(node);
    this.#rewritePending();
    return element;
  }

  /** Where no message is literal, the definitions that no message uses were written for the encoding too. */
  addInlineDefinitions(): void {
    const files = new Set(this.#schemas.wsdls.map(({ file }) => file));
    for (const kind of ["complexType", "element"])
      for (const node of this.#schemas.definitions(kind)) if (files.has(node.file)) this.#reach(node);
    this.#rewritePending();
  }

  #rewritePending(): void {
    for (let next = this.#pending.pop(); next; next = this.#pending.pop()) this.#rewrite(next);
  }

  /** The struct that an element from `element` has as its type, if it has one. */
  structOf(element: SchemaNode): SchemaNode | undefined {
    const text = attributeOf(element, "type");
    const type = text === undefined ? undefined : this.#defined(resolveName(element, text));
    return type?.kind === "complexType" && !this.arrays.has(type) ? type : undefined;
  }

  #reach(node: SchemaNode | undefined): void {
    if (!node || node.kind === "simpleType" || this.#reached.has(node)) return;
    this.#reached.add(node);
    this.#pending.push(node);
  }

  #element(node: SchemaNode): SchemaNode {
    const [ref, type] = [attributeOf(node, "ref"), attributeOf(node, "type")];
    if (ref !== undefined) this.#reach(this.#schemas.find("element", node, ref));
    this.#reach(childOf(node, "complexType"));
    return type === undefined ? node : this.#typed(node, type);
  }

  /** Gives an element the type that `text` spells, which may end in the brackets of an array. */
  #typed(element: SchemaNode, text: string): SchemaNode {
    const [, itemType, rank] = ARRAY_TYPE.exec(text) ?? [];
    if (rank?.includes(",")) this.#warnOfDimensions(element, text);
    const name = rank === undefined ? this.#resolve(element, text) : undefined;
    if (name) {
      this.#reach(this.#defined(name));
      return withType(element, name);
    }
    const array = { ...element, kind: "complexType", attributes: new Map(), children: [], documentation: [] };
    this.#makeArray(array, itemType === undefined ? withType(element, ANY_TYPE) : this.#typed(element, itemType));
    const attributes = new Map([...element.attributes].filter(([key]) => key !== "type"));
    return { ...element, attributes, children: [array] };
  }

  /** Undefined for an array of anything. No toolkit checks these names, so a local name that is clear will do. */
  #resolve(node: SchemaNode, text: string): ComponentName | undefined {
    const name = leniently(node, text);
    const isOwn = name.uri === XSD_NAMESPACE || SOAP_ENCODING.test(name.uri);
    const namesakes = this.#byLocalName.get(name.local) ?? [];
    const builtin = OTHER_NAMES.get(name.local.toLowerCase());
    if (isOwn && builtin) return { uri: XSD_NAMESPACE, local: builtin };
    if (!isOwn && (this.#defined(name) || this.#isUnread(name.uri))) return name;
    const standIn = isOwn ? undefined : builtinInPlaceOf(name);
    if (standIn) return { uri: XSD_NAMESPACE, local: standIn };
    if (namesakes.length === 1 && !SOAP_ENCODING.test(name.uri))
      return { uri: namesakes[0].document.targetNamespace, local: name.local };
    if (/^array$/i.test(name.local)) return undefined;
    if (builtin) return { uri: XSD_NAMESPACE, local: builtin };
    this.#warn(node, `The type ${expandedName(name.uri, name.local)} is not defined, so its values are XMLNodes.`);
    return ANY_TYPE;
  }

  /** Whether the schema of a namespace is imported, but is missing. Using it is then an error that says so. */
  #isUnread(uri: string): boolean {
    const { documents } = this.#schemas;
    const imports = (node: SchemaNode): boolean =>
      node.kind === "import" && attributeOf(node, "namespace") === uri && node.attributes.has("schemaLocation");
    return (
      !documents.some(({ document }) => document.targetNamespace === uri) &&
      documents.some(({ children }) => children.some(imports))
    );
  }

  #defined({ uri, local }: ComponentName): SchemaNode | undefined {
    return this.#byLocalName.get(local)?.find(({ document }) => document.targetNamespace === uri);
  }

  #baseOf(type: SchemaNode): SchemaNode | undefined {
    const name = baseNameOf(type);
    return name && !SOAP_ENCODING.test(name.uri) ? this.#defined(name) : undefined;
  }

  #rewrite(node: SchemaNode): void {
    if (node.kind === "element") return void Object.assign(node, this.#element(node));
    if (node.kind === "complexType") {
      this.all.add(node);
      const base = baseNameOf(node);
      const derivation = derivationOf(node)!;
      if (base?.local === "Array" && SOAP_ENCODING.test(base.uri))
        return this.#makeArray(node, this.#itemOf(derivation));
      if (base?.local === "Struct" && SOAP_ENCODING.test(base.uri)) node.children.splice(0, 1, ...derivation.children);
      for (const kin of [this.#baseOf(node), ...(this.#subtypes.get(node) ?? [])]) this.#reach(kin);
    }
    this.#rewriteContent(node);
  }

  /** A member that may be nil may also be left out. The attributes of the encoding are no data. */
  #rewriteContent(parent: SchemaNode): void {
    const children = parent.children.flatMap((node) => {
      const ref = attributeOf(node, "ref");
      if (node.kind.startsWith("attribute")) return ref && SOAP_ENCODING.test(leniently(node, ref).uri) ? [] : [node];
      if (node.kind === "element")
        return [this.#element(flagOf(node, "nillable") ? withAttribute(node, "minOccurs", "0") : node)];
      if (node.kind === "group" && ref) this.#reach(this.#schemas.find("group", node, ref));
      this.#rewriteContent(node);
      return [node];
    });
    for (const [index, child] of children.entries()) parent.children[index] = child;
    parent.children.length = children.length;
  }

  /** WSDL states the items in an attribute of its own, and some toolkits as content. */
  #itemOf(derivation: SchemaNode): SchemaNode {
    const stated = derivation.children.find(({ arrayType }) => arrayType?.trim());
    if (stated) {
      // The last brackets are those of the array itself.
      const [, item = stated.arrayType!, rank] = ARRAY_TYPE.exec(stated.arrayType!.trim()) ?? [];
      if (rank?.includes(",")) this.#warnOfDimensions(stated, stated.arrayType!);
      return this.#typed(stated, item.trim());
    }
    const model = childOf(derivation, "sequence", "all", "choice");
    const item = model?.children.length === 1 ? childOf(model, "element") : undefined;
    return item && !item.attributes.has("ref") ? this.#element(item) : withType(derivation, ANY_TYPE);
  }

  #makeArray(type: SchemaNode, typed: SchemaNode): void {
    const own = { name: "item", form: "unqualified", minOccurs: "0", maxOccurs: "unbounded", nillable: "true" };
    const attributes = new Map([...[...typed.attributes].filter(([key]) => key === "type"), ...Object.entries(own)]);
    const children = typed.attributes.has("type") ? [] : typed.children;
    const item = { ...typed, kind: "element", attributes, children, documentation: [] };
    type.children.splice(0, Infinity, { ...item, kind: "sequence", attributes: new Map(), children: [item] });
    this.all.add(type);
    this.arrays.add(type);
  }

  #warnOfDimensions(node: SchemaNode, text: string): void {
    this.#warn(node, `${describe(text)} is a multi-dimensional array, so a message that has one will be refused.`);
  }

  #warn(node: SchemaNode, message: string): void {
    this.#onWarning(schemaError(node, message).message);
  }
}

function derivationOf(type: SchemaNode): SchemaNode | undefined {
  return childOf(type, "complexContent", "simpleContent")?.children[0];
}

function baseNameOf(type: SchemaNode): ComponentName | undefined {
  const derivation = derivationOf(type);
  const base = derivation && attributeOf(derivation, "base");
  return base === undefined ? undefined : leniently(derivation!, base);
}

/** As `resolveName`, but a prefix that is not declared stands for no namespace. */
function leniently(node: SchemaNode, text: string): ComponentName {
  const colon = text.indexOf(":");
  const isDeclared = colon < 0 || node.prefixes.has(text.slice(0, colon));
  return isDeclared ? resolveName(node, text) : { uri: "", local: text.slice(colon + 1) };
}

function hasPrimitiveType(part: SchemaNode): boolean {
  const { uri, local } = leniently(part, attributeOf(part, "type") ?? "");
  return uri === XSD_NAMESPACE && PRIMITIVE.test(local);
}

function withAttribute(node: SchemaNode, name: string, value: string): SchemaNode {
  return { ...node, attributes: new Map(node.attributes).set(name, value) };
}

function withType(element: SchemaNode, { uri, local }: ComponentName): SchemaNode {
  const prefixes = new Map(element.prefixes).set("encoded", uri);
  return { ...withAttribute(element, "type", `encoded:${local}`), prefixes };
}
