import { isBlank } from "../base/characters.js";
import type { Class } from "../base/classes.js";
import type { Limits } from "../base/limits.js";
import { QName, spell } from "../base/qname.js";
import { XMLError, describe } from "../base/xml-error.js";
import type { Binding } from "../binding/binding.js";
import { bindingOf, cursorOptions, readSettings, type XMLOptions } from "../binding/options.js";
import { ReadWalk } from "../engine/read-walk.js";
import { attributesAt } from "../engine/skipped-content.js";
import { UNKNOWN } from "../engine/skipped-content.js";
import { NodeCursor } from "../formats/node-cursor.js";
import { XMLNode } from "../formats/xml-node.js";
import { readInput } from "../io/documents.js";
import { CHARACTERS, DTD, START_ELEMENT, type Cursor, type CursorOptions } from "../xml/read/cursor.js";
import { EventCursor } from "../xml/read/event-cursor.js";
import { nameResult, normalizeParts, withoutEnvelopeAttributes } from "./declared-elements.js";
import { ExpansionLimit, LiteralTree, type MessageParts } from "./literal-tree.js";
import type { Attachments, Incoming } from "./mime.js";
import { ENCODING_11 } from "./namespaces.js";
import { Targets, mayHaveReferences } from "./references.js";
import type { Message } from "./service.js";
import { SOAP_11, versionOf, type ProtocolVersion } from "./versions.js";

/** Small, so that the look at the prolog does not decode the whole message. */
const PROLOG_CHUNK = 512;

const NO_PLACE = "in the Body, which has no place for it";

/** Reads the element at a cursor's start tag, through its end tag, as a class. `overrides` go before its options. */
export type ReadElement = (cursor: Cursor, type: Class, overrides?: XMLOptions) => unknown;

/**
 * Steps through an envelope: `open`, then `readFault` or `readBody`. A body that needs no adjusting is read from the
 * text, and so has lines.
 */
export class EnvelopeReader implements MessageParts {
  /** Undefined if the root is not the envelope of either version. */
  readonly version: ProtocolVersion | undefined;
  /** After `open`, it is at the first element in the body, or at the end of an empty one. */
  readonly cursor: Cursor;
  readonly binding: Binding;
  readonly limits: Limits;
  readonly attachments: Attachments | undefined;
  readonly expansion: ExpansionLimit;
  readonly #bytes: Uint8Array;
  readonly #options: XMLOptions;
  readonly #walk: ReadWalk;
  /** Whether it may have references or an `xop:Include`. */
  readonly #isGraph: boolean;
  #targets: Targets | undefined;

  /** Reads up to the root's start tag. */
  constructor({ bytes, charset, attachments }: Incoming, given: XMLOptions) {
    const options = (this.#options = { ...given, encoding: given.encoding ?? charset });
    refuseDoctype(bytes, cursorOptions(options));
    const cursor = (this.cursor = new EventCursor(bytes, cursorOptions(options)));
    this.#bytes = bytes;
    this.#walk = new ReadWalk(cursor, readSettings(options));
    this.#isGraph = attachments !== undefined || mayHaveReferences(bytes);
    this.binding = bindingOf(options);
    this.limits = cursor.limits;
    this.attachments = attachments;
    this.expansion = new ExpansionLimit(cursor.limits, bytes.length + (attachments?.size ?? 0));
    cursor.next();
    this.version = cursor.local === "Envelope" ? versionOf(cursor.uri) : undefined;
  }

  get isEmpty(): boolean {
    return this.cursor.type !== START_ELEMENT;
  }

  /** A reference may point ahead, or from a header into the body, so the first one has the whole message read again. */
  targets(): Targets {
    return (this.#targets ??= new Targets(readInput(XMLNode, this.#bytes, this.#options) as XMLNode));
  }

  /** The children of the element at the cursor, which does not move. */
  peekParts(): XMLNode[] {
    const name = new QName(this.cursor.uri, this.cursor.local);
    return (
      this.targets()
        .envelope.find("Body")!
        .elements.find((node) => node.name.equals(name))?.elements ?? []
    );
  }

  /** Moves into the body, and gives the headers on the way. */
  open(): XMLNode[] {
    const { cursor } = this;
    let headers: XMLNode[] = [];
    this.#nextTag();
    if (this.#isAt("Header")) {
      headers = this.#readNode().elements;
      this.#nextTag();
    }
    if (this.isEmpty) throw new XMLError("missing", "The envelope has no Body.", cursor.location());
    if (!this.#isAt("Body")) throw this.#unexpected("where the envelope's Body belongs");
    this.#nextPart();
    return headers;
  }

  /** What follows a fault cannot matter more than the fault, so it is not read. */
  readFault(): XMLNode {
    return this.#readNode();
  }

  /** Has `read` read an element of the message as a class. */
  readElement(node: XMLNode, type: Class, isEncoded: boolean, read: ReadElement): unknown {
    const tree = this.#isGraph || isEncoded ? new LiteralTree(this, node, type, isEncoded) : undefined;
    const root = withoutEnvelopeAttributes(tree?.root ?? node, type, this.binding);
    const cursor = Object.assign(new NodeCursor(root, this.limits), { attachments: tree?.attachments });
    cursor.next();
    // The markup of a decoded tree is not the sender's, so there is nothing to preserve.
    return read(cursor, type, { references: tree?.references, ...(isEncoded && { preserve: false }) });
  }

  /** An element of the message that stays a node, with its attachments as base64. */
  untyped(node: XMLNode, isEncoded = false): XMLNode {
    return this.attachments || isEncoded ? new LiteralTree(this, node, undefined, isEncoded).root : node;
  }

  /** Has `read` read the body as the message's class, and checks the rest of the message. */
  readBody(message: Message, isAnswer: boolean, read: ReadElement): unknown {
    const { cursor } = this;
    const { body: type, startsWith } = message;
    let value: unknown;
    if (type && startsWith) {
      const parts: XMLNode[] = [];
      for (; !this.isEmpty; this.#nextPart()) parts.push(this.#readNode());
      value = this.readElement(new XMLNode(new QName("", "Body", ""), [], parts), type, false, read);
    } else if (type) {
      if (this.isEmpty) throw new XMLError("missing", "The Body is empty, but needs an element.", cursor.location());
      value = this.#readBodyElement(message, type, isAnswer, read);
      this.#nextPart();
    } else if (!this.isEmpty && !this.#walk.settings.skipsUnknown) {
      // Some services answer with an empty wrapper where their WSDL has no part.
      const error = this.#unexpected(NO_PLACE);
      const node = this.#readNode();
      if (node.attributes.size > 0 || node.elements.length > 0 || !isBlank(node.text)) throw error;
      this.#nextPart();
    }
    this.#passRestOfBody();
    this.#passTrailers();
    cursor.next();
    this.#passUnusedAttachments();
    return value;
  }

  #readBodyElement(message: Message, type: Class, isAnswer: boolean, read: ReadElement): unknown {
    const { cursor, binding } = this;
    const { wrapper, encoded = false } = message;
    const hasEnvelopeAttribute = attributesAt(cursor).some(({ uri }) => versionOf(uri!));
    if (wrapper === undefined && !this.#isGraph && !hasEnvelopeAttribute) return read(cursor, type);
    const node = this.#readNode();
    if (wrapper !== undefined) normalizeParts(node, message, binding);
    if (encoded && isAnswer) nameResult(node, type, binding);
    return this.readElement(node, type, encoded, read);
  }

  #passRestOfBody(): void {
    const { cursor } = this;
    for (; !this.isEmpty; this.#nextPart()) {
      const id = cursor.attribute("", "id");
      if (id !== undefined && this.#isGraph && this.targets().isWanted(id)) cursor.skipElement();
      else if (this.#walk.settings.skipsUnknown) this.#walk.skip(UNKNOWN);
      else throw this.#unexpected(NO_PLACE);
    }
  }

  /** SOAP 1.1 allows elements of other namespaces after the body, and gives them no meaning. */
  #passTrailers(): void {
    for (this.#nextTag(); !this.isEmpty; this.#nextTag()) {
      if (this.version !== SOAP_11 || versionOf(this.cursor.uri)) throw this.#unexpected("after the Body");
      this.#walk.skip("it follows the Body");
    }
  }

  #passUnusedAttachments(): void {
    for (const id of this.attachments?.unused ?? []) {
      const thing = `attachment ${describe(id)}`;
      if (!this.#walk.settings.skipsUnknown) {
        const hint = 'Only MTOM is supported. The option unknown: "skip" drops it.';
        throw new XMLError("unexpected", `No xop:Include points to the ${thing}.`, { hint });
      }
      this.#walk.passOver(thing, "nothing points to it", undefined, {});
    }
  }

  #isAt(local: string): boolean {
    const { cursor } = this;
    return !this.isEmpty && cursor.local === local && cursor.uri === this.version!.uri;
  }

  /** Moves to the next element of the body that is not there only for references to point to. */
  #nextPart(): void {
    const { cursor } = this;
    for (this.#nextTag(); !this.isEmpty; this.#nextTag()) {
      if (!/^(0|false)$/.test(cursor.attribute(ENCODING_11, "root") ?? "")) return;
      cursor.skipElement();
    }
  }

  #nextTag(): void {
    const { cursor } = this;
    while (cursor.next() === CHARACTERS) {
      if (isBlank(cursor.text)) continue;
      const message = `Found the text ${describe(cursor.text.trim())} where an envelope has only elements.`;
      throw new XMLError("unexpected", message, cursor.location());
    }
  }

  #readNode(): XMLNode {
    return this.#walk.read(true, XMLNode) as XMLNode;
  }

  #unexpected(place: string): XMLError {
    return new XMLError("unexpected", `Found <${spell(this.cursor)}> ${place}.`, this.cursor.location());
  }
}

/** SOAP forbids one. It is looked for first, so that none of its entities is ever expanded. */
function refuseDoctype(bytes: Uint8Array, options: CursorOptions): void {
  function* chunks(): Iterable<Uint8Array> {
    for (let at = 0; at < bytes.length; at += PROLOG_CHUNK) yield bytes.subarray(at, at + PROLOG_CHUNK);
  }
  const cursor = new EventCursor(chunks(), { ...options, everyEvent: true });
  try {
    while (cursor.next() !== START_ELEMENT) {
      if (cursor.type === DTD) throw new XMLError("syntax", "A SOAP message must not have a DOCTYPE. Remove it.");
    }
  } finally {
    cursor.close();
  }
}
