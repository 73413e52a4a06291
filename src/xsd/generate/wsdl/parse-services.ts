import { camelCase, claim } from "../identifiers.js";
import {
  attributeOf,
  childOf,
  childrenOf,
  requiredAttribute,
  schemaError,
  wordsOf,
  type SchemaNode,
} from "../parse/schema-node.js";
import type { SchemaSet } from "../parse/schema-set.js";
import { RESERVED_FIELDS } from "../passes/assign-names.js";
import { SOAP_ENCODING, type EncodedTypes } from "./encoded-types.js";
import { MessageParser, MissingDefinition, isEncodedUse, soapChildren } from "./parse-messages.js";
import type { WSDLOperation, WSDLPort, Service } from "./services.js";
import { WSDLSet } from "./wsdl-set.js";

/** A client with a method `then` would be taken for a promise. */
const RESERVED_METHODS = [...RESERVED_FIELDS, "then"];

/** The transport of SOAP 1.1's binding, and that of 1.2's, end alike. */
const HTTP_TRANSPORT = /\/https?\/?$/i;

/** What a binding gives its ports, or why they cannot be used. */
type Binding = Pick<WSDLPort, "version" | "operations"> | string;

/** The services of the WSDLs among the schemas, and the types that their messages need; undefined if there is no WSDL. */
export function parseServices(
  schemas: SchemaSet,
  onWarning: (message: string) => void,
): { services: Service[]; partTypes: MessageParser["partTypes"]; encoded: EncodedTypes | undefined } | undefined {
  if (schemas.wsdls.length === 0) return undefined;
  const wsdls = new WSDLSet(schemas.wsdls);
  // The bindings of one port type share its flaws.
  const warnings = new Set<string>();
  const warn = (message: string): void => void warnings.add(message);
  const messages = new MessageParser(schemas, wsdls, warn);
  const services = new ServiceParser(wsdls, messages, warn).parse();
  if (!messages.hasLiteralBody) messages.encoded?.addInlineDefinitions();
  for (const warning of warnings) onWarning(warning);
  return { services, partTypes: messages.partTypes, encoded: messages.encoded };
}

class ServiceParser {
  readonly #wsdls: WSDLSet;
  readonly #messages: MessageParser;
  readonly #onWarning: (message: string) => void;
  /** Undefined for one that is not SOAP. */
  readonly #bindings = new Map<SchemaNode, Binding | undefined>();

  constructor(wsdls: WSDLSet, messages: MessageParser, onWarning: (message: string) => void) {
    this.#wsdls = wsdls;
    this.#messages = messages;
    this.#onWarning = onWarning;
  }

  parse(): Service[] {
    const services = this.#wsdls.all("service").map((service) => {
      const ports = childrenOf(service, "wsdl:port");
      return this.#service(service, ports, (port) => this.#wsdls.find("binding", port));
    });
    // A standard, such as ONVIF, has bindings but no service, since each device has its own address.
    const unused = this.#wsdls.all("binding").filter((binding) => !this.#bindings.has(binding));
    const ofBindings = unused.map((binding) => this.#service(binding, [binding], () => binding));
    return [...services, ...ofBindings.filter(({ ports }) => ports.length > 0)];
  }

  #service(node: SchemaNode, portNodes: readonly SchemaNode[], bindingOf: (port: SchemaNode) => SchemaNode): Service {
    const ports: WSDLPort[] = [];
    const refused = new Map<string, string>();
    for (const port of portNodes) {
      const name = requiredAttribute(port, "name");
      const bindingNode = bindingOf(port);
      if (!this.#bindings.has(bindingNode)) this.#bindings.set(bindingNode, this.#binding(bindingNode));
      const binding = this.#bindings.get(bindingNode);
      const [address] = soapChildren(port, "address");
      if (typeof binding === "string") {
        refused.set(name, binding);
        this.#warn(bindingNode, `${binding} ${port === bindingNode ? "It" : `The port ${name}`} is left out.`);
      } else if (binding) ports.push({ name, address: address && attributeOf(address, "location"), ...binding });
    }
    return { name: requiredAttribute(node, "name"), documentation: node.documentation, ports, refused };
  }

  #binding(node: SchemaNode): Binding | undefined {
    const [soap] = soapChildren(node, "binding");
    if (!soap) return undefined;
    const subject = `The binding ${requiredAttribute(node, "name")}`;
    const transport = attributeOf(soap, "transport");
    if (transport && !HTTP_TRANSPORT.test(transport))
      return `${subject} has the transport ${transport}, and only HTTP is supported.`;

    const portType = this.#wsdls.find("portType", node, "type");
    const unbound = methodNames(childrenOf(portType, "wsdl:operation"));
    const operations: WSDLOperation[] = [];
    const refused = new Map<SchemaNode, string>();
    for (const bound of childrenOf(node, "wsdl:operation")) {
      const declared = declarationOf(bound, unbound.keys());
      const style = soapAttribute(bound, "operation", "style") ?? attributeOf(soap, "style") ?? "document";
      const problem = declared ? problemOf(declared, bound, style) : "has no match in its port type";
      try {
        if (problem) refused.set(bound, problem);
        else operations.push(this.#operation(declared!, bound, unbound.get(declared!)!, style === "rpc"));
      } catch (error) {
        if (!(error instanceof MissingDefinition)) throw error;
        refused.set(bound, `needs ${error.message}, which is not defined`);
      }
      if (declared) unbound.delete(declared);
    }
    if (operations.length === 0 && refused.size > 0) return `${subject} ${[...refused.values()][0]}.`;
    for (const [bound, problem] of refused)
      this.#warn(bound, `${subject}: the operation ${requiredAttribute(bound, "name")} ${problem}. It is left out.`);
    return { version: soap.kind === "soap12:binding" ? "1.2" : "1.1", operations };
  }

  #operation(declared: SchemaNode, bound: SchemaNode, method: string, isRPC: boolean): WSDLOperation {
    const name = requiredAttribute(declared, "name");
    const message = (kind: string, wrapper: string) => {
      const node = childOf(declared, kind);
      return node && this.#messages.parse(node, childOf(bound, kind), isRPC ? wrapper : undefined);
    };
    return {
      method,
      action: soapAttribute(bound, "operation", "soapAction") ?? "",
      documentation: [...new Set([...declared.documentation, ...bound.documentation])],
      request: message("wsdl:input", name)!,
      response: message("wsdl:output", `${name}Response`),
      faults: childrenOf(declared, "wsdl:fault").flatMap((fault) =>
        this.#messages.parseFault(fault, isEncodedFault(fault, bound)),
      ),
    };
  }

  #warn(node: SchemaNode, message: string): void {
    this.#onWarning(schemaError(node, message).message);
  }
}

function soapAttribute(parent: SchemaNode | undefined, local: string, attribute: string): string | undefined {
  const [node] = soapChildren(parent, local);
  return node && attributeOf(node, attribute);
}

/** The rest of a sentence that says why an operation cannot be called. */
function problemOf(declared: SchemaNode, bound: SchemaNode, style: string): string | undefined {
  if (childOf(declared, "wsdl:input", "wsdl:output")?.kind !== "wsdl:input")
    return "starts with a message from the service, which HTTP cannot carry";
  const messages = [childOf(bound, "wsdl:input"), childOf(bound, "wsdl:output")];
  const encoded = messages.flatMap((message) => soapChildren(message, "body")).filter(isEncodedUse);
  if (encoded.length > 0 && style !== "rpc") return `is ${style}/encoded, and only the rpc style may be encoded`;
  for (const styles of encoded.map((body) => wordsOf(attributeOf(body, "encodingStyle"))))
    if (styles.length > 0 && !styles.some((uri) => SOAP_ENCODING.test(uri)))
      return `has the encodingStyle ${styles[0]}, and only that of SOAP is supported`;
  if (messages.some((message) => message && childOf(message, "mime:multipartRelated")))
    return "has MIME attachments, which are not supported";
  return undefined;
}

/** A fault that the binding leaves out is like the request. */
function isEncodedFault(fault: SchemaNode, bound: SchemaNode): boolean {
  const own = childrenOf(bound, "wsdl:fault").find((each) => attributeOf(each, "name") === attributeOf(fault, "name"));
  return isEncodedUse(soapChildren(own, "fault")[0] ?? soapChildren(childOf(bound, "wsdl:input"), "body")[0]);
}

/** Operations may share a name, and those of their input and output then tell them apart. */
function declarationOf(bound: SchemaNode, candidates: Iterable<SchemaNode>): SchemaNode | undefined {
  const name = requiredAttribute(bound, "name");
  const namesakes = [...candidates].filter((declared) => attributeOf(declared, "name") === name);
  const agrees = (declared: SchemaNode, kind: string): boolean =>
    messageName(bound, kind) === undefined || messageName(bound, kind) === messageName(declared, kind);
  return namesakes.find((each) => agrees(each, "wsdl:input") && agrees(each, "wsdl:output")) ?? namesakes[0];
}

function messageName(operation: SchemaNode, kind: string): string | undefined {
  const message = childOf(operation, kind);
  return message && attributeOf(message, "name");
}

/** The first operation to want a name gets it, before any other gets a made-up one. */
function methodNames(operations: readonly SchemaNode[]): Map<SchemaNode, string> {
  const names = new Map(operations.map((node) => [node, camelCase(requiredAttribute(node, "name"))]));
  const taken = new Set(RESERVED_METHODS);
  const clashing = [...names].filter(([, name]) => taken.has(name) || !taken.add(name));
  for (const [node, name] of clashing)
    names.set(node, claim(taken, [RESERVED_METHODS.includes(name) ? `${name}Operation` : name]));
  return names;
}
