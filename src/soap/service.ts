import type { Class } from "../base/classes.js";
import { XMLError, describe } from "../base/xml-error.js";
import { argumentError } from "../engine/user-code.js";
import type { Input } from "../plain/build-input.js";

/** A `wsdl:service`, as the generator exports it. */
export interface SOAPService {
  readonly name: string;
  /** Those that can be used, in the WSDL's order. */
  readonly ports: readonly Port[];
  /** Why a SOAP port is not among them, by its name. */
  readonly refused?: Readonly<Record<string, string>>;
}

export interface Port {
  readonly name: string;
  readonly version: "1.1" | "1.2";
  /** Where the WSDL says that it is. Nothing calls it unless it is given as `url`. */
  readonly address?: string;
  /** By the names of their methods. */
  readonly operations: Readonly<Record<string, Operation>>;
}

export interface Operation {
  readonly action: string;
  readonly request: Message;
  /** A one-way operation has none. */
  readonly response?: Message;
  /** The classes that a fault's detail may hold. */
  readonly faults?: readonly Class[];
  /** The same for faults in SOAP encoding, whose classes have no element: each has the name of its part. */
  readonly encodedFaults?: readonly (readonly [part: string, type: Class])[];
}

export interface Message {
  /** The class of the body's element; with `wrapper` or `startsWith`, one with a field for each part. None if it is empty. */
  readonly body?: Class;
  /** In the rpc style: the element around the parts, as `{uri}local`. */
  readonly wrapper?: string;
  /** Another local name that the wrapper of an answer may have: that of its message. */
  readonly wrapperAlias?: string;
  /** In the rpc style: the local name of the element of each part that has one, by the part's name. */
  readonly partElements?: readonly (readonly [part: string, element: string])[];
  /** Whether the body is in SOAP encoding. */
  readonly encoded?: boolean;
  /** Where the parts stand in the body itself: the names that the first may have. */
  readonly startsWith?: readonly string[];
  readonly headers?: readonly Class[];
  /** Those of the `headers` that are in SOAP encoding. */
  readonly encodedHeaders?: readonly Class[];
}

export type PortName<Service extends SOAPService> = Service["ports"][number]["name"];

type FirstPort<Service extends SOAPService> = Service["ports"] extends readonly [infer First extends Port, ...unknown[]]
  ? First
  : Service["ports"][number];

/** The operations of the port with this name, or with `undefined` those of the first. */
export type OperationsOf<Service extends SOAPService, Name> = (Name extends string
  ? Extract<Service["ports"][number], { readonly name: Name }>
  : FirstPort<Service>)["operations"];

/** Whether the compiler does not know the operations, as for a service that was made at run time. */
export type IsUntyped<Service extends SOAPService> = string extends PortName<Service> ? true : false;

/** What is read from a message: an instance of its class, or nothing. */
export type Received<Of> = Of extends { readonly body: Class<infer T> } ? T : undefined;

/** What a message is made from: what `build` takes for its class. It may be left out if nothing in it is required. */
export type Sent<Of> = Of extends { readonly body: Class<infer T> }
  ? Input<T> | ({} extends Input<T> ? undefined : never)
  : Record<string, never> | undefined;

/** The port with this name; with no name, all of them. There is at least one. */
export function choosePorts(service: SOAPService, name: string | undefined): readonly Port[] {
  if (!Array.isArray(service?.ports)) throw argumentError("The service", service, "one that was generated from a WSDL");
  const { ports, refused = {} }: SOAPService = service;
  const chosen = ports.filter((port) => name === undefined || port.name === name);
  if (chosen.length > 0) return chosen;
  const reasons = Object.entries(refused).flatMap(([port, reason]) => ((name ?? port) === port ? [reason] : []));
  const lack = name === undefined ? "no SOAP port that can be used" : `no SOAP port ${describe(name)} that can be used`;
  const others = ports.length > 0 ? [`Choose ${ports.map((port) => port.name).join(" or ")}.`] : [];
  throw new XMLError("model", [`The service ${service.name} has ${lack}.`, ...new Set(reasons), ...others].join(" "));
}
