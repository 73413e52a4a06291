import type { Class } from "../base/classes.js";
import { QName, spell } from "../base/qname.js";
import { XMLError, type XMLIssue } from "../base/xml-error.js";
import { bindingOf, readSettings, type XMLOptions } from "../binding/options.js";
import { ReadWalk } from "../engine/read-walk.js";
import type { XMLNode } from "../formats/xml-node.js";
import { RootClasses } from "../io/root-classes.js";
import { build } from "../plain/build.js";
import { readReporting } from "../recover/reporting.js";
import type { Cursor } from "../xml/read/cursor.js";
import { classFor, isBlankClass, isElementOf } from "./declared-elements.js";
import { typeNameOf } from "./encoded-values.js";
import { readFault } from "./fault-element.js";
import { contentTypeOf } from "./http.js";
import { unpack, type Incoming } from "./mime.js";
import type { Answer } from "./post.js";
import { EnvelopeReader, type ReadElement } from "./read-envelope.js";
import type { Message, Operation } from "./service.js";
import { classNamed } from "./slots.js";
import { versionOf } from "./versions.js";

/** How much of an answer that is not SOAP its error shows. */
const SHOWN_CHARACTERS = 300;
const ACCEPTED = 202;
/** What toolkits add to the name of an operation for the wrapper of its answer. The WS-I Basic Profile has the first. */
const ANSWER_SUFFIX = /^[._]?(Response|Resp|Result|Reply|Return|Out|Output)$/i;

interface AnswerOptions extends XMLOptions {
  readonly onIssue?: (issue: XMLIssue) => void;
}

/** The value that an answer holds. Throws its fault, whatever its status. */
export function readAnswer(
  { response: http, chunks }: Answer,
  operation: Operation,
  options: AnswerOptions,
  onHeaders: ((headers: unknown[]) => void) | undefined,
): unknown {
  const { request, response } = operation;
  const incoming = unpack(chunks, contentTypeOf(http.headers));
  const binding = bindingOf(options);
  const message = response ?? {};
  const { body } = message;
  // Services often send nothing in place of an element that could say nothing.
  const mayBeEmpty = !body || isBlankClass(body, binding);
  const blank = (): unknown => body && build(body as Class<object>, {}, { binding: options.binding });
  const envelope = envelopeOf(http, incoming, options, mayBeEmpty);
  if (!envelope) {
    onHeaders?.([]);
    return blank();
  }
  const headers = envelope.open();
  const isFault = startsWithFault(envelope, message);
  const reader = new AnswerReader(envelope, operation, options, isFault);

  if (onHeaders) onHeaders(headers.map((header) => reader.header(header)));
  // Even a header that nobody wants accounts for its attachments.
  else if (!isFault) headers.forEach((header) => envelope.untyped(header));
  if (isFault) throw readFault(envelope.readFault(), http.status, (node) => reader.detail(node));
  if (!http.ok) throw answerError(http, incoming, options, "an error with no fault in its envelope");
  // The WS-I Basic Profile has the sender of a one-way request ignore an envelope in the answer.
  if (!response || (mayBeEmpty && envelope.isEmpty)) return blank();
  if (!envelope.isEmpty) checkWrapper(envelope.cursor, request, response);
  const isElement = message.wrapper === undefined && !message.startsWith;
  return envelope.readBody(message, true, isElement ? reader.byName : reader.asDeclared);
}

/** Some services leave out the namespace of `Fault`, or give it a wrong one. */
function startsWithFault(
  { isEmpty, cursor, binding }: EnvelopeReader,
  { body, wrapper, startsWith }: Message,
): boolean {
  if (isEmpty || cursor.local !== "Fault") return false;
  if (versionOf(cursor.uri) || !body || wrapper !== undefined) return true;
  const name = new QName(cursor.uri, cursor.local);
  return !(startsWith?.includes(String(name)) ?? isElementOf(body, name, binding));
}

/** Services differ in the wrapper's namespace, but its local name tells which operation is answered. */
function checkWrapper(cursor: Cursor, request: Message, { wrapper, wrapperAlias }: Message): void {
  if (wrapper === undefined) return;
  const { local } = cursor;
  const [expected, operation] = [wrapper, request.wrapper ?? wrapper].map((name) => QName.valueOf(name).localName);
  if (local === expected || local === wrapperAlias) return;
  if (local.startsWith(operation) && ANSWER_SUFFIX.test(local.slice(operation.length))) return;
  throw new XMLError("unexpected", `Found <${spell(cursor)}>, but expected <${expected}>.`, {
    ...cursor.location(),
    hint: "If the service always answers so, give the output's message that name in a copy of the WSDL.",
  });
}

/** Reads the elements of an answer as the classes that its operation declares. */
class AnswerReader {
  readonly #envelope: EnvelopeReader;
  readonly #operation: Operation;
  readonly #options: AnswerOptions;
  readonly #isFault: boolean;

  constructor(envelope: EnvelopeReader, operation: Operation, options: AnswerOptions, isFault: boolean) {
    this.#envelope = envelope;
    this.#operation = operation;
    this.#options = options;
    this.#isFault = isFault;
  }

  readonly asDeclared: ReadElement = (cursor, type, overrides) => {
    const { onIssue } = this.#options;
    const settings = readSettings({ ...this.#options, ...overrides });
    return onIssue ? readReporting(cursor, settings, type, onIssue) : new ReadWalk(cursor, settings).read(true, type);
  };

  readonly byName: ReadElement = (cursor, type, overrides) =>
    this.asDeclared(cursor, new RootClasses(type, this.#envelope.binding).choose(cursor), overrides);

  header(node: XMLNode): unknown {
    const { request, response = {} } = this.#operation;
    const type = classFor(node, [...(response.headers ?? []), ...(request.headers ?? [])], this.#envelope.binding);
    const isEncoded = [request, response].some(({ encodedHeaders }) => type && encodedHeaders?.includes(type));
    return this.#orNode(node, () =>
      type ? this.#envelope.readElement(node, type, isEncoded, this.byName) : this.#envelope.untyped(node),
    );
  }

  detail(node: XMLNode): unknown {
    const envelope = this.#envelope;
    const { faults = [], request } = this.#operation;
    return this.#orNode(node, () => {
      const encoded = this.#encodedFaultFor(node);
      if (encoded) return envelope.readElement(node, encoded, true, this.asDeclared);
      const type = classFor(node, faults, envelope.binding);
      const isEncoded = request.encoded ?? false;
      return type ? envelope.readElement(node, type, isEncoded, this.byName) : envelope.untyped(node, isEncoded);
    });
  }

  /** Axis gives the part of each fault one name, and its element yet another, so the type comes first. */
  #encodedFaultFor(node: XMLNode): Class | undefined {
    const { encodedFaults = [] } = this.#operation;
    if (encodedFaults.length === 0) return undefined;
    const envelope = this.#envelope;
    const name = typeNameOf(envelope.targets().holderOf(node)) ?? node.name;
    const namesakes = encodedFaults.filter(([part]) => part === node.name.localName);
    const typed = encodedFaults.map(([, type]) => classNamed(name, type, envelope.binding)).find(Boolean);
    return typed ?? (namesakes.length === 1 ? namesakes[0][1] : undefined);
  }

  /** A flaw in a part of a fault must not hide the fault. */
  #orNode(node: XMLNode, read: () => unknown): unknown {
    try {
      return read();
    } catch (error) {
      if (this.#isFault && error instanceof XMLError) return node;
      throw error;
    }
  }
}

/** Undefined for a mere acknowledgement, where that will do. */
function envelopeOf(
  http: Response,
  incoming: Incoming,
  options: XMLOptions,
  mayBeAbsent: boolean,
): EnvelopeReader | undefined {
  let cause: XMLError | undefined;
  try {
    const envelope = new EnvelopeReader(incoming, options);
    if (envelope.version) return envelope;
  } catch (error) {
    if (!(error instanceof XMLError) || error.code === "limit" || error.code === "value") throw error;
    cause = error;
  }
  const isAcknowledged = http.status === ACCEPTED || (http.ok && incoming.bytes.every((byte) => byte <= 0x20));
  if (mayBeAbsent && isAcknowledged) return undefined;
  throw answerError(http, incoming, options, "not SOAP", cause);
}

function answerError(
  http: Response,
  incoming: Incoming,
  options: XMLOptions,
  what: string,
  cause?: XMLError,
): XMLError {
  const text = startOf(incoming.bytes, options.encoding ?? incoming.charset);
  const facts = [`HTTP ${http.status}`, contentTypeOf(http.headers).mediaType].filter(Boolean).join(", ");
  // Of text that does not even claim to be an envelope, the parser's complaint would only distract.
  const hint = cause && (cause.code === "encoding" || text.includes("Envelope")) ? `(${cause.message})` : undefined;
  const message = `The answer (${facts}) is ${what}. ${text ? `It starts: ${text}` : "It is empty."}`;
  return new XMLError("unexpected", message, { hint, ...(cause && { cause }) });
}

/** On one line, and with no control character to reach a log or a terminal. */
function startOf(bytes: Uint8Array, encoding: string | undefined): string {
  let decoder = new TextDecoder();
  try {
    decoder = new TextDecoder(encoding);
  } catch {
    // For an unknown charset, UTF-8 shows the most.
  }
  const text = decoder
    .decode(bytes.subarray(0, SHOWN_CHARACTERS * 8))
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
  return text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text;
}
