import { isNCName } from "../../../base/characters.js";
import { XMLError, describe } from "../../../base/xml-error.js";
import {
  attributeOf,
  childrenOf,
  flagOf,
  plainDocument,
  requiredAttribute,
  schemaError,
  wordsOf,
  type SchemaNode,
} from "../parse/schema-node.js";
import { resolveName, type SchemaSet } from "../parse/schema-set.js";
import { EncodedTypes } from "./encoded-types.js";
import type { Body, FaultPart, WSDLMessage } from "./services.js";
import type { WSDLSet } from "./wsdl-set.js";

/** The children of a WSDL's element that SOAP's binding, of either version, calls `local`. */
export function soapChildren(node: SchemaNode | undefined, local: string): SchemaNode[] {
  return node?.children.filter(({ kind }) => kind === `soap:${local}` || kind === `soap12:${local}`) ?? [];
}

export function isEncodedUse(node: SchemaNode | undefined): boolean {
  return node !== undefined && attributeOf(node, "use") === "encoded";
}

/** Published WSDLs are often cut down by hand, and keep operations whose messages or elements are gone. */
export class MissingDefinition extends Error {}

/** Finds the elements that the parts of messages stand for, and makes a type where a body is not just one of them. */
export class MessageParser {
  /** The types that have been made, each with the words for its name. */
  readonly partTypes = new Map<SchemaNode, readonly string[]>();
  /** Undefined while no message is encoded. */
  encoded: EncodedTypes | undefined;
  hasLiteralBody = false;
  /** By name and parts, so that the bindings of one port type share their classes. */
  readonly #known = new Map<string, SchemaNode>();
  readonly #schemas: SchemaSet;
  readonly #wsdls: WSDLSet;
  readonly #onWarning: (message: string) => void;

  constructor(schemas: SchemaSet, wsdls: WSDLSet, onWarning: (message: string) => void) {
    this.#schemas = schemas;
    this.#wsdls = wsdls;
    this.#onWarning = onWarning;
  }

  /** `declared` is the input or output in the port type, and `bound` that in the binding. Only rpc has a `wrapper`. */
  parse(declared: SchemaNode, bound: SchemaNode | undefined, wrapper: string | undefined): WSDLMessage {
    const message = this.#wsdls.lookUp("message", declared);
    if (!message) throw new MissingDefinition(`the message ${attributeOf(declared, "message")}`);
    const inHeaders = new Set<SchemaNode>();
    const encodedHeaders: SchemaNode[] = [];
    const headers = soapChildren(bound, "header")
      .flatMap((header) => [header, ...soapChildren(header, "headerfault")])
      .flatMap((header) =>
        this.#orUntyped(() => {
          const part = partOf(this.#wsdls.find("message", header), requiredAttribute(header, "part"), header);
          inHeaders.add(part);
          const element = this.#globalElement(part, attributeOf(header, "namespace"), isEncodedUse(header));
          if (isEncodedUse(header)) encodedHeaders.push(element);
          return [element];
        }),
      );
    const [body] = soapChildren(bound, "body");
    const listed = body && attributeOf(body, "parts");
    const chosen = listed === undefined ? undefined : wordsOf(listed).map((name) => partOf(message, name, body));
    const parts = childrenOf(message, "wsdl:part").filter((part) => chosen?.includes(part) ?? !inHeaders.has(part));
    for (const part of parts) {
      const element = attributeOf(part, "element");
      if (element && this.#schemas.lacksElement(resolveName(part, element)))
        throw new MissingDefinition(`the element ${element}`);
    }
    const isEncoded = isEncodedUse(body);
    this.hasLiteralBody ||= !isEncoded && parts.length > 0;
    if (wrapper === undefined) return { body: this.#documentBody(message, parts), headers, encodedHeaders };
    const uri = (body && attributeOf(body, "namespace")) ?? declared.document.targetNamespace;
    const name = { uri, local: checkedName(declared, wrapper) };
    const partElements = parts.flatMap((part) => {
      const element = attributeOf(part, "element");
      return element ? [[attributeOf(part, "name") ?? "", resolveName(part, element).local] as const] : [];
    });
    const type = this.#typeOf(wrapper, message, parts, isEncoded ? declared.kind : undefined);
    const messageName = requiredAttribute(message, "name");
    return {
      body: { form: "rpc", type, wrapper: name, isEncoded, messageName, partElements },
      headers,
      encodedHeaders,
    };
  }

  /** What the detail of a declared fault may hold. */
  parseFault(fault: SchemaNode, isEncoded: boolean): FaultPart[] {
    return this.#orUntyped(() =>
      childrenOf(this.#wsdls.find("message", fault), "wsdl:part").map((part) => {
        const struct = isEncoded && this.#encoded().structOf(this.#encoded().element(elementFor(part)));
        return struct
          ? { node: struct, part: requiredAttribute(part, "name") }
          : { node: this.#globalElement(part, "", isEncoded) };
      }),
    );
  }

  #encoded(): EncodedTypes {
    return (this.encoded ??= new EncodedTypes(this.#schemas, this.#onWarning));
  }

  /** A call works without the class of a header or a fault, so a flaw in one need not stop the generator. */
  #orUntyped<T>(findElements: () => T[]): T[] {
    try {
      return findElements();
    } catch (error) {
      if (!(error instanceof XMLError)) throw error;
      this.#onWarning(`${error.message} Until then, this header or fault is an XMLNode.`);
      return [];
    }
  }

  #documentBody(message: SchemaNode, parts: readonly SchemaNode[]): Body | undefined {
    if (parts.length === 0) return undefined;
    const element = parts.length === 1 && parts[0].attributes.has("element") && this.#globalElement(parts[0]);
    // An abstract element has no class, but a field can hold any of its substitutes.
    if (element && this.#schemas.isGlobal(element) && !flagOf(element, "abstract")) return { form: "element", element };
    return { form: "parts", type: this.#typeOf(requiredAttribute(message, "name"), message, parts) };
  }

  #globalElement(part: SchemaNode, uri = "", isEncoded = false): SchemaNode {
    const name = attributeOf(part, "element");
    const element = isEncoded ? this.#encoded().element(elementFor(part)) : elementFor(part);
    if (name !== undefined) return this.#schemas.find("element", part, name);
    return this.#schemas.elementLike({ ...element, document: plainDocument(uri) });
  }

  /** `encodedAs` is the kind of an encoded message's node: an input or an output. */
  #typeOf(name: string, message: SchemaNode, parts: readonly SchemaNode[], encodedAs?: string): SchemaNode {
    const key = JSON.stringify([name, encodedAs, message.file, parts.map(({ line, column }) => [line, column])]);
    if (!this.#known.has(key)) {
      const blank = { ...message, attributes: new Map<string, string>(), documentation: [] };
      const sequence = { ...blank, kind: "sequence", children: parts.map(elementFor) };
      const type = { ...blank, kind: "complexType", children: [sequence], documentation: message.documentation };
      if (encodedAs) this.#encoded().addParts(type, encodedAs === "wsdl:input");
      this.#known.set(key, type);
      this.partTypes.set(type, [name]);
    }
    return this.#known.get(key)!;
  }
}

function partOf(message: SchemaNode, name: string, referrer: SchemaNode): SchemaNode {
  const part = childrenOf(message, "wsdl:part").find((each) => attributeOf(each, "name") === name);
  if (part) return part;
  const problem = `The message ${requiredAttribute(message, "name")} has no part ${describe(name)}.`;
  throw schemaError(referrer, `${problem} Check its name.`);
}

/** The local element that a part stands for. One with a type has the part's name, in no namespace. */
function elementFor(part: SchemaNode): SchemaNode {
  const element = attributeOf(part, "element");
  const attributes = new Map<string, string>();
  if (element !== undefined) attributes.set("ref", element);
  else {
    attributes.set("name", checkedName(part, requiredAttribute(part, "name")));
    // WSDL has no `nillable`, but some tools write it.
    for (const name of ["type", "nillable"])
      if (part.attributes.has(name)) attributes.set(name, attributeOf(part, name)!);
  }
  return { ...part, kind: "element", attributes, children: [] };
}

function checkedName(node: SchemaNode, name: string): string {
  if (isNCName(name)) return name;
  throw schemaError(node, `${describe(name)} cannot be the name of an element. Fix it.`);
}
