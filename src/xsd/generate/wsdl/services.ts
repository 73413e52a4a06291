// What WSDLs say of their SOAP services, with references resolved. Elements and types are still nodes of the schemas.
import type { ComponentName } from "../components.js";
import type { SchemaNode } from "../parse/schema-node.js";

/** What the body of a message holds. */
export type Body =
  | { readonly form: "element"; readonly element: SchemaNode }
  /** An element of this name around the parts. `type` is a complex type with an element for each. */
  | {
      readonly form: "rpc";
      readonly type: SchemaNode;
      readonly wrapper: ComponentName;
      readonly isEncoded: boolean;
      readonly messageName: string;
      readonly partElements: readonly (readonly [part: string, element: string])[];
    }
  /** The parts, with nothing around them. */
  | { readonly form: "parts"; readonly type: SchemaNode };

export interface WSDLMessage {
  /** Undefined where it is empty. */
  readonly body: Body | undefined;
  /** Global elements. */
  readonly headers: readonly SchemaNode[];
  /** Those of them that are in SOAP encoding. */
  readonly encodedHeaders: readonly SchemaNode[];
}

/** A global element or, in SOAP encoding, a complex type with the name of its part. */
export interface FaultPart {
  readonly node: SchemaNode;
  readonly part?: string;
}

export interface WSDLOperation {
  readonly method: string;
  readonly action: string;
  readonly documentation: readonly string[];
  readonly request: WSDLMessage;
  /** Undefined where it is one-way. */
  readonly response: WSDLMessage | undefined;
  readonly faults: readonly FaultPart[];
}

export interface WSDLPort {
  readonly name: string;
  readonly version: "1.1" | "1.2";
  readonly address: string | undefined;
  readonly operations: readonly WSDLOperation[];
}

export interface Service {
  readonly name: string;
  readonly documentation: readonly string[];
  readonly ports: readonly WSDLPort[];
  /** Why a SOAP port is not among them, by its name. */
  readonly refused: ReadonlyMap<string, string>;
}
