import type { Class } from "../base/classes.js";
import { QName, spell } from "../base/qname.js";
import { XMLError, callbackError } from "../base/xml-error.js";
import { cursorOptions, readSettings } from "../binding/options.js";
import { argumentError, isClass } from "../engine/user-code.js";
import { checkedMaxIssues, isDocumentFault } from "../validate/issue-list.js";
import { codesIn, wasReceived } from "./fault-element.js";
import { SOAPFault } from "./fault.js";
import type { WebRequest, WebResponse } from "./fetch-types.js";
import { actionOf, checkedMTOM, checkedPositive, contentTypeFor, contentTypeOf, envelopeTypeOf } from "./http.js";
import { isMultipart, pack } from "./mime.js";
import { EnvelopeReader } from "./read-envelope.js";
import { RequestReader } from "./read-request.js";
import { Refusal, badRequest, versionMismatch } from "./refusals.js";
import { readRequestBody } from "./request-body.js";
import {
  choosePorts,
  type IsUntyped,
  type Operation,
  type OperationsOf,
  type PortName,
  type Received,
  type SOAPService,
  type Sent,
} from "./service.js";
import { SOAP_11, SOAP_12, VERSIONS, type ProtocolVersion } from "./versions.js";
import { EnvelopeWriter, type MessageOptions } from "./write-envelope.js";

const DEFAULT_MAX_BYTES = 4 * 2 ** 20;

/** The options of {@link soapHandler}. A request is always validated, so `rules` concerns only what is written. */
export interface SOAPHandlerOptions<Name = string> extends MessageOptions {
  /** The name of the one port to serve. By default all are served. */
  readonly port?: Name;
  /** Headers to understand beside those of the WSDL: a class to read one as, or its name to get an `XMLNode`. */
  readonly headers?: readonly (Class | QName)[];
  /** The most that a request may have, after decompression and with its attachments. Default 4 MiB. */
  readonly maxBytes?: number;
  /** Sends each binary value of a result as an attachment of MTOM. Such requests are always read. */
  readonly mtom?: boolean;
  /** The most issues in one fault. Default 100. */
  readonly maxIssues?: number;
  /** Called with each error that is kept from the sender. `console.error` by default. */
  readonly onError?: (error: unknown) => void;
}

/** What the function for an operation is given beside the request. */
export interface SOAPContext {
  /** Instances where they are declared, and else `XMLNode`s. */
  readonly headers: unknown[];
  /** What is pushed here goes in the answer's envelope, and in that of a `SOAPFault` that is thrown. */
  readonly responseHeaders: object[];
  /** For its URL, HTTP headers and signal. Its body has been read. */
  readonly httpRequest: WebRequest;
}

/** What the function for a one-way operation returns goes nowhere. */
type Result<Response> = [Response] extends [undefined]
  ? unknown
  : undefined extends Sent<Response>
    ? Sent<Response> | void
    : Sent<Response>;

type Part<Of, Key extends string> = Of extends { readonly [K in Key]: infer Value } ? Value : undefined;

type Handler<Of> = (
  request: Received<Part<Of, "request">>,
  context: SOAPContext,
) => Result<Part<Of, "response">> | Promise<Result<Part<Of, "response">>>;

type KeyOfAny<Operations> = Operations extends unknown ? keyof Operations & string : never;

/** One function serves the operation of its name in each of the `Served`. */
type Handlers<Demanded, Served> = {
  readonly [Name in keyof Demanded]: Handler<Exclude<Part<Served, Name & string>, undefined>>;
} & {
  readonly [Name in Exclude<KeyOfAny<Served>, keyof Demanded>]?: Handler<Exclude<Part<Served, Name>, undefined>>;
};

/** A function for each operation of a port. With no port named, those that only later ports have are optional. */
export type SOAPHandlers<Service extends SOAPService, Name = undefined> =
  IsUntyped<Service> extends true
    ? Record<string, (request: any, context: SOAPContext) => unknown>
    : Handlers<OperationsOf<Service, Name>, OperationsOf<Service, Name extends string ? Name : PortName<Service>>>;

/** What {@link soapHandler} gives. It answers each request, if need be with a fault. */
export interface SOAPEndpoint {
  (request: WebRequest): Promise<WebResponse>;
}

/**
 * Serves a generated service. A function gets a valid request, and returns what `build` takes for the response's class
 * or throws a {@link SOAPFault} of its own. Of any other error, the sender learns nothing.
 *
 * @example
 * const handle = soapHandler(QuoteService, { getQuote: async ({ symbol }) => ({ price: await priceOf(symbol) }) });
 * const response = await handle(request);
 */
export function soapHandler<Service extends SOAPService, Name extends PortName<Service> | undefined = undefined>(
  service: Service,
  handlers: NoInfer<SOAPHandlers<Service, Name>>,
  options: SOAPHandlerOptions<Name> = {},
): SOAPEndpoint {
  const endpoint = new Endpoint(service, handlers, options);
  return (request) => endpoint.handle(request);
}

class Endpoint {
  readonly #handlers: Record<string, unknown>;
  readonly #options: SOAPHandlerOptions<string | undefined>;
  readonly #maxBytes: number;
  readonly #mtom: boolean;
  /** By each version that a port has, in the order of the ports. */
  readonly #readers = new Map<ProtocolVersion, RequestReader>();

  constructor(service: SOAPService, handlers: unknown, options: SOAPHandlerOptions<string | undefined>) {
    readSettings(options);
    cursorOptions(options);
    const ports = choosePorts(service, options.port);
    const { headers = [], maxBytes = DEFAULT_MAX_BYTES } = options;
    if (typeof handlers !== "object" || !handlers)
      throw argumentError("The handlers", handlers, "an object with a function for each operation");
    if (!Array.isArray(headers) || !headers.every((header) => header instanceof QName || isClass(header)))
      throw argumentError("The option headers", headers, "an array of classes and QNames");
    checkedMaxIssues(options.maxIssues);
    this.#handlers = handlers as Record<string, unknown>;
    this.#options = options;
    this.#maxBytes = checkedPositive("maxBytes", maxBytes);
    this.#mtom = checkedMTOM(options.mtom);
    for (const version of new Set(ports.map((port) => port.version))) {
      const routes = ports
        .flatMap((port) => (port.version === version ? Object.entries(port.operations) : []))
        .map(([method, operation]) => ({ method, operation }));
      this.#readers.set(VERSIONS[version], new RequestReader(VERSIONS[version], routes, headers, options));
    }
  }

  async handle(request: Request): Promise<Response> {
    if (!request?.headers?.get) throw argumentError("The request", request, "a Request, as fetch has them");
    const supported = [...this.#readers.keys()];
    const { mediaType } = envelopeTypeOf(request.headers);
    let version = supported.find((each) => each.mediaType === mediaType) ?? supported[0];
    try {
      let call: ReturnType<RequestReader["read"]>;
      try {
        const envelope = new EnvelopeReader(await readRequestBody(request, this.#maxBytes, supported), this.#options);
        const reader = envelope.version && this.#readers.get(envelope.version);
        // Whoever sends SOAP 1.1 may know no other.
        if (reader || envelope.version === SOAP_11) version = envelope.version!;
        if (reader) call = reader.read(envelope, actionOf(request.headers));
        else if (envelope.cursor.local === "Envelope") throw versionMismatch(version, supported);
        else throw new XMLError("unexpected", `Found <${spell(envelope.cursor)}>, but expected a SOAP Envelope.`);
      } catch (error) {
        const refusal = isDocumentFault(error) ? badRequest([error.toJSON()]) : error;
        if (!(refusal instanceof Refusal)) throw error;
        return faultResponse(version, refusal.fault, refusal.headers, {}, undefined, refusal.fault.status);
      }
      return await this.#answer(version, call, request);
    } catch (error) {
      this.#report(error);
      return faultResponse(version, new SOAPFault("Receiver", "The service could not process the request."), [], {});
    }
  }

  async #answer(
    version: ProtocolVersion,
    call: ReturnType<RequestReader["read"]>,
    httpRequest: Request,
  ): Promise<Response> {
    const { method, operation } = call.route;
    const handler = this.#handlers[method];
    if (typeof handler !== "function") throw argumentError(`The handler ${method}`, handler, "a function");
    const context: SOAPContext = { headers: call.headers, responseHeaders: [], httpRequest };
    let result: unknown;
    try {
      result = await handler.call(this.#handlers, call.value, context);
    } catch (error) {
      if (!(error instanceof SOAPFault) || wasReceived(error)) throw error;
      return faultResponse(version, error, context.responseHeaders, this.#options, operation);
    }
    if (!operation.response) return new Response(null, { status: 202 });
    const writer = new EnvelopeWriter(version, this.#options, this.#mtom);
    const message = writer.answer(operation.response, result, context.responseHeaders);
    // A client that knows no MIME can still read what has no attachment.
    const isMTOM = message.attachments.length > 0 || (this.#mtom && isMultipart(contentTypeOf(httpRequest.headers)));
    const { body, contentType } = pack(message, version, isMTOM);
    return new Response(body, { headers: { "content-type": contentType } });
  }

  #report(error: unknown): void {
    const { onError = console.error } = this.#options;
    try {
      onError(error);
    } catch (cause) {
      console.error(callbackError("onError", cause));
    }
  }
}

function faultResponse(
  version: ProtocolVersion,
  fault: SOAPFault,
  headers: readonly unknown[],
  options: MessageOptions,
  operation?: Operation,
  status = version === SOAP_12 && codesIn(version, fault)[0].localName === version.sender ? 400 : 500,
): Response {
  return new Response(new EnvelopeWriter(version, options, false).fault(fault, headers, operation), {
    status,
    headers: { "content-type": contentTypeFor(version), ...(status === 405 && { allow: "POST" }) },
  });
}
