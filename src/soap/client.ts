import type { XMLIssue } from "../base/xml-error.js";
import { cursorOptions, readSettings } from "../binding/options.js";
import { argumentError } from "../engine/user-code.js";
import type { Signal } from "../io/sources.js";
import type { Recovered } from "../recover/recovered.js";
import type { Fetch, WebHeaders, WebURL } from "./fetch-types.js";
import { globalFetch } from "./global-fetch.js";
import { checkedMTOM, checkedPositive, requestHeaders, splitCredentials } from "./http.js";
import { pack } from "./mime.js";
import { post, withStatus } from "./post.js";
import { readAnswer } from "./read-answer.js";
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
import { VERSIONS } from "./versions.js";
import { EnvelopeWriter, type MessageOptions } from "./write-envelope.js";

const DEFAULT_TIMEOUT = 60_000;
const DEFAULT_MAX_BYTES = 64 * 2 ** 20;

/** The options of {@link soapClient}. `encoding` overrides the charset of answers; requests are UTF-8. */
export interface SOAPClientOptions<Name = string> extends MessageOptions {
  /**
   * Where to send requests. The address in the WSDL is never called unless it is given here. A user and a password
   * in it are sent as Basic authorization.
   */
  readonly url: string | WebURL;
  /** The port's name in the WSDL, which decides the operations and the version of SOAP. By default the first. */
  readonly port?: Name;
  /** In place of the global `fetch`. It must pass on `redirect` and `signal`. */
  readonly fetch?: Fetch;
  /** Sent with each request, such as `{ authorization }`. */
  readonly httpHeaders?: Readonly<Record<string, string>> | WebHeaders;
  /** Milliseconds for a whole call. Default 60,000. */
  readonly timeout?: number;
  /** The most that an answer may have, after decompression and with its attachments. Default 64 MiB. */
  readonly maxBytes?: number;
  /** Sends requests as MTOM, with each binary value of the body as an attachment. Such answers are always read. */
  readonly mtom?: boolean;
  /** Has answers read past the faults in their content, as `recoverXML` does, and is called with each. */
  readonly onIssue?: (issue: XMLIssue) => void;
}

/** The options of one call. */
export interface SOAPCallOptions {
  /** For the envelope: instances of classes with a root name, or `XMLNode`s. */
  readonly headers?: readonly object[];
  readonly signal?: Signal;
  /** Given the headers of the answer, a fault's too: instances where the WSDL declares them, and else `XMLNode`s. */
  readonly onHeaders?: (headers: unknown[]) => void;
}

type Result<Response, IsRecovered> = Promise<
  IsRecovered extends true ? Recovered<Received<Response>> : Received<Response>
>;

type Method<Of, IsRecovered> = Of extends { readonly request: infer Request; readonly response?: infer Response }
  ? undefined extends Sent<Request>
    ? (request?: Sent<Request>, options?: SOAPCallOptions) => Result<Response, IsRecovered>
    : (request: Sent<Request>, options?: SOAPCallOptions) => Result<Response, IsRecovered>
  : never;

type Methods<Operations, IsRecovered> = { readonly [Name in keyof Operations]: Method<Operations[Name], IsRecovered> };

/** A method for each operation of a service's port: by default, of its first. `IsRecovered` is for `onIssue`. */
export type SOAPClient<Service extends SOAPService, Name = undefined, IsRecovered = false> =
  IsUntyped<Service> extends true
    ? Record<string, (request?: unknown, options?: SOAPCallOptions) => Promise<any>>
    : Methods<OperationsOf<Service, Name>, IsRecovered>;

/** With `onIssue`, each field of an answer may be missing. */
export function soapClient<Service extends SOAPService, Name extends PortName<Service> | undefined = undefined>(
  service: Service,
  options: SOAPClientOptions<Name> & Required<Pick<SOAPClientOptions, "onIssue">>,
): SOAPClient<Service, Name, true>;
/**
 * A client for a generated service. A method takes what `build` takes for the request's class, and gives an instance of
 * the response's. It throws a fault as a {@link SOAPFault}, and never retries.
 *
 * @example
 * const quotes = soapClient(QuoteService, { url: "https://quotes.example/soap" });
 * const { price } = await quotes.getQuote({ symbol: "ACME" });
 */
export function soapClient<Service extends SOAPService, Name extends PortName<Service> | undefined = undefined>(
  service: Service,
  options: SOAPClientOptions<Name>,
): SOAPClient<Service, Name>;
export function soapClient(service: SOAPService, options: SOAPClientOptions<string | undefined>): object {
  const [port] = choosePorts(service, options?.port);
  const { url, timeout = DEFAULT_TIMEOUT, maxBytes = DEFAULT_MAX_BYTES, fetch = globalFetch(timeout) } = options ?? {};
  if (!(url instanceof URL) && (typeof url !== "string" || url === ""))
    throw argumentError(
      "The option url",
      url,
      `the service's address${port.address ? `, such as ${port.address}` : ""}`,
    );
  if (typeof fetch !== "function") throw argumentError("The option fetch", fetch, "a function");
  if (options.onIssue !== undefined && typeof options.onIssue !== "function")
    throw argumentError("The option onIssue", options.onIssue, "a function");
  checkedPositive("timeout", timeout);
  checkedPositive("maxBytes", maxBytes);
  const mtom = checkedMTOM(options.mtom);
  // A wrong option must show before a request has had its effect.
  readSettings(options);
  cursorOptions(options);
  const { address, authorization } = splitCredentials(String(url));
  const version = VERSIONS[port.version];

  async function call(operation: Operation, request: unknown, given: SOAPCallOptions = {}): Promise<unknown> {
    const { signal, onHeaders } = checkedCallOptions(given);
    const message = new EnvelopeWriter(version, options, mtom).request(operation.request, request, given.headers ?? []);
    const { body, contentType } = pack(message, version, mtom);
    const headers = requestHeaders(version, contentType, operation.action);
    if (authorization) headers.authorization = authorization;
    httpHeadersOf(options).forEach((value, name) => (headers[name] = value));
    const answer = await post({ fetch, url: address, headers, body, timeout, maxBytes, signal });
    try {
      return readAnswer(answer, operation, options, onHeaders);
    } catch (error) {
      throw withStatus(error, answer.response.status);
    }
  }

  const methods = Object.entries(port.operations).map(([name, operation]) => [name, call.bind(undefined, operation)]);
  return Object.fromEntries(methods);
}

/** The platform's own error would quote the value, which may be a secret. */
function httpHeadersOf({ httpHeaders }: SOAPClientOptions<unknown>): Headers {
  try {
    return new Headers(httpHeaders);
  } catch {
    throw argumentError(
      "The option httpHeaders",
      Object(httpHeaders),
      "names and values that HTTP allows, each on one line",
    );
  }
}

function checkedCallOptions(options: SOAPCallOptions): SOAPCallOptions {
  if (options === null) throw argumentError("The options", options, "an object, or leave them out");
  const { signal, onHeaders } = options;
  if (signal && !signal.throwIfAborted) throw argumentError("The option signal", signal, "a controller's signal");
  if (onHeaders && typeof onHeaders !== "function")
    throw argumentError("The option onHeaders", onHeaders, "a function");
  return options;
}
