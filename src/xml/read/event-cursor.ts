import { LONGEST_NAMESPACE, longNamespaceError, type Limits } from "../../base/limits.js";
import { XMLNS_NAMESPACE, XML_NAMESPACE } from "../../base/qname.js";
import { describe, locate, type XMLError, type XMLLocation } from "../../base/xml-error.js";
import { EXACT_DIGITS, type Scan } from "../../scalars/scanning.js";
import { BaseCursor } from "./base-cursor.js";
import {
  CHARACTERS,
  END_DOCUMENT,
  END_ELEMENT,
  PROCESSING_INSTRUCTION,
  START_DOCUMENT,
  START_ELEMENT,
  type CursorOptions,
  type InPlaceCursor,
  type NamespaceScope,
  type XMLInput,
} from "./cursor.js";
import type { DirectReader } from "./direct-reader.js";
import type { Doctype, ExternalDeclaration } from "./doctype.js";
import type { Entities } from "./entities.js";
import { NameTable, type Name } from "./name-table.js";
import { OpenElements } from "./open-elements.js";
import { brief, syntaxError } from "./syntax-errors.js";
import { inputError } from "./text-source.js";
import { TokenQueue } from "./token-queue.js";

/** Below this many, comparing each with each is quicker than a Map. */
const FEW_ATTRIBUTES = 16;
const NONE: readonly [] = [];
const SLASH = 47;

/** The Cursor over a document's text or bytes. It turns tags into events, and resolves their namespaces. */
export class EventCursor extends BaseCursor implements InPlaceCursor {
  readonly limits: Limits;
  type = START_DOCUMENT;
  serial = 0;
  /** Whether the direct reader has passed the end tag too, whose event is still to come. */
  isEmptyTag = false;
  attributeCount = 0;
  hasPrefixedAttribute = false;
  /** Mostly the direct reader's own list. */
  attributeNames: readonly Name[];
  text = "";
  line = 1;
  column = 1;
  /** With `spans`: the offset of the event's markup in the input. */
  start = 0;

  /** Undefined while they stand in the direct reader's slots. */
  #values: string[] | undefined = undefined;
  /** Of an instruction. */
  #target = "";
  readonly #mayScan: boolean;
  /** Whether an element's text and end tag may be passed in one step. */
  readonly #joinsEvents: boolean;
  readonly #names = NameTable.take();
  readonly elements = new OpenElements(this.#names);
  readonly queue: TokenQueue;
  readonly direct: DirectReader;
  readonly #spanned: string;
  readonly #repairs: CursorOptions["repairs"];
  /** As in a Token. */
  #end = 0;
  /** At an end tag: the element is left only with the next step. */
  #hasEnded = false;
  #runEnd = -1;

  /** With no input, the cursor is fed by `push` and `finish`. */
  constructor(input: XMLInput | undefined, options: CursorOptions) {
    super();
    this.limits = options.limits;
    this.#repairs = options.repairs;
    this.queue = new TokenQueue(input, options, this.#names);
    this.direct = this.queue.direct;
    this.attributeNames = this.direct.attributeNames;
    this.#spanned = options.spans && typeof input === "string" ? input : "";
    this.#mayScan = options.limits.digits >= EXACT_DIGITS;
    this.#joinsEvents = !options.everyEvent && !options.spans;
  }

  get depth(): number {
    return this.elements.depth;
  }

  get name(): Name {
    return this.elements.innermost.name;
  }

  get local(): string {
    return this.type === PROCESSING_INSTRUCTION ? this.#target : this.name.local;
  }

  get prefix(): string {
    return this.name.prefix;
  }

  get uri(): string {
    return this.elements.innermost.uri;
  }

  get parentUri(): string | undefined {
    return this.depth > 1 ? this.elements.innermost.parent!.uri : undefined;
  }

  override get hasDeclarations(): boolean {
    return this.elements.innermost.declarations !== undefined;
  }

  get namespaces(): NamespaceScope {
    return this.elements.namespaces;
  }

  /** With `spans`: the offset after it. */
  get end(): number {
    const { start } = this;
    if (this.#end >= 0) return this.#end;
    if (this.#runEnd <= start) this.#runEnd = (this.#spanned.indexOf("<", start) + 1 || this.#spanned.length + 1) - 1;
    return this.#runEnd;
  }

  /** Whether the event lies in a run of text that refers to an entity with markup. Its span is then the whole run. */
  get fromEntity(): boolean {
    return this.#end < 0;
  }

  get doctype(): Doctype | undefined {
    return this.queue.tokenizer.declared;
  }

  get entities(): Entities {
    return this.queue.tokenizer.entityTable();
  }

  /** From the DTD event on: the notations and unparsed entities. */
  get externalDeclarations(): readonly ExternalDeclaration[] {
    return this.queue.tokenizer.declared?.externals ?? [];
  }

  push(chunk: string | Uint8Array): void {
    this.queue.source.push(chunk);
  }

  finish(): void {
    this.queue.source.finish();
  }

  /** Before looking ahead, which fills the direct reader's slots anew. */
  copyAttributes(): void {
    this.attributeNames = this.attributeNames.slice(0, this.attributeCount);
    this.#values ??= this.attributeNames.map((_, slot) => this.direct.value(slot));
  }

  override peek(expected: Name | undefined): Name | undefined {
    if (this.isEmptyTag || !this.queue.isDirect || !this.#joinsEvents) return undefined;
    if (this.#hasEnded) this.#leave();
    const { direct } = this;
    const mark = direct.skipToTag();
    const name = mark === 0 || mark === SLASH ? undefined : direct.tagName(expected);
    if (name !== undefined) this.elements.uriOf(name);
    return name;
  }

  enter(name: Name, mayLackInput = false): number {
    const { direct } = this;
    const { line, column } = direct;
    if (!direct.startTag(name)) return mayLackInput ? 0 : this.next();
    this.isEmptyTag = direct.isEmptyTag;
    this.#show(START_ELEMENT, line, column);
    this.#enter(name, undefined);
    return START_ELEMENT;
  }

  passLeaf<T = never>(name: Name, scan?: Scan<T>): string | NoInfer<T> | undefined {
    const { direct } = this;
    const { line, column } = direct;
    if (!direct.leaf(name)) return undefined;
    this.#show(CHARACTERS, line, column);
    this.elements.count(name);
    return this.#valueIn(0, scan);
  }

  enterLeaf(name: Name): void {
    this.elements.open(name, name.count, this.line, this.column).uri = name.uri!;
    this.type = END_ELEMENT;
    this.#hasEnded = true;
  }

  override nextTag(expected?: Name): number {
    if (!this.isEmptyTag && this.queue.isDirect) this.direct.skipToTag();
    return this.next(expected);
  }

  next(expected?: Name): number {
    if (this.#hasEnded) this.#leave();
    const queue = this.queue;
    if (!this.isEmptyTag && !queue.isDirect) return this.#nextQueued();
    const { direct } = this;
    const { line, column } = direct;
    const hasSpans = this.#spanned !== "";
    if (hasSpans) this.start = queue.offset;
    const type = this.isEmptyTag ? END_ELEMENT : queue.readDirectly(expected);
    if (type === 0) return this.#nextQueued();
    this.isEmptyTag = type === START_ELEMENT && direct.isEmptyTag;
    this.#show(type, line, column);
    if (hasSpans) this.#end = queue.offset;
    if (type === END_ELEMENT) this.#hasEnded = true;
    else if (type === START_ELEMENT) this.#enter(queue.lastName, undefined);
    else this.text = queue.lastText;
    return type;
  }

  override readText<T = never>(scan?: Scan<T>): string | NoInfer<T> {
    if (this.type !== START_ELEMENT || !this.#joinsEvents || this.isEmptyTag || !this.queue.readLeaf())
      return super.readText();
    this.type = END_ELEMENT;
    this.serial++;
    this.#hasEnded = true;
    return this.#valueIn(0, scan);
  }

  #valueIn<T>(slot: number, scan: Scan<T> | undefined): string | T {
    return (scan !== undefined && this.#mayScan ? this.direct.scan(slot, scan) : undefined) ?? this.direct.value(slot);
  }

  attributeLocal(index: number): string {
    return this.attributeNames[index].local;
  }

  attributePrefix(index: number): string {
    return this.attributeNames[index].prefix;
  }

  attributeUri(index: number): string {
    const name = this.attributeNames[index];
    return name.prefix === "" ? "" : this.elements.uriOf(name)!;
  }

  attributeValue<T = never>(index: number, scan?: Scan<T>): string | NoInfer<T> {
    return this.#values === undefined ? this.#valueIn(index, scan) : this.#values[index];
  }

  #nextQueued(): number {
    if (this.type === END_DOCUMENT) return END_DOCUMENT;
    if (!this.queue.fill()) throw inputError(undefined);
    const { type, content, detail, line, column, start, end } = this.queue.take() ?? this.#throwFault();
    this.#show(type, line, column);
    this.start = start;
    this.#end = end;
    if (type === START_ELEMENT) this.#enter(content as Name, (detail as (Name | string)[] | undefined) ?? NONE);
    else if (type === END_ELEMENT) this.#hasEnded = true;
    else if (type === END_DOCUMENT) this.#release();
    else {
      this.text = content as string;
      if (detail) this.#target = detail as string;
    }
    this.#repairs?.reached(this, false);
    return type;
  }

  #show(type: number, line: number, column: number): void {
    this.type = type;
    this.line = line;
    this.column = column;
    this.serial++;
  }

  #throwFault(): never {
    const { error, place } = this.queue.fault!;
    if (place) locate(error, { path: this.elements.path() || undefined, ...place });
    this.#repairs?.reached(this, true);
    // No tag is current any more.
    this.type = CHARACTERS;
    this.text = "";
    try {
      this.queue.source.close();
    } catch {
      // As in a for-of loop, the first error is the one that counts.
    }
    throw error;
  }

  #refuse(message: string): never {
    this.#fail(syntaxError(message));
  }

  #fail(error: XMLError): never {
    this.queue.fault = { error: locate(error, this.location()) };
    this.#stop();
    this.#throwFault();
  }

  /** No more events come. */
  #stop(): void {
    this.queue.stop();
    this.isEmptyTag = this.#hasEnded = false;
  }

  #release(): void {
    // The cursor may outlive the document in V8's old space, and slices would keep its text.
    this.#values = undefined;
    this.queue.release();
    this.#names.release();
  }

  #leave(): void {
    this.#hasEnded = false;
    this.elements.close();
  }

  /** `listed` has the names and values of a token's attributes in turn. Without it, the direct reader has them. */
  #enter(name: Name, listed: readonly (Name | string)[] | undefined): void {
    const { elements, direct } = this;
    const element = elements.open(name, elements.count(name), this.line, this.column);
    if (listed !== undefined || direct.hasDeclarations) this.#takeAttributes(listed ?? direct.attributeList()!);
    else {
      this.attributeCount = direct.attributeCount;
      this.hasPrefixedAttribute = direct.hasPrefixedAttribute;
      this.attributeNames = direct.attributeNames;
      this.#values = undefined;
    }
    if (this.hasPrefixedAttribute) this.#checkPrefixes();
    element.uri = elements.uriOf(name) ?? this.#bound(name.prefix);
  }

  /** Makes the namespace declarations, and keeps the others. */
  #takeAttributes(listed: readonly (Name | string)[]): void {
    const names: Name[] = (this.attributeNames = []);
    const values: string[] = (this.#values = []);
    this.attributeCount = 0;
    this.hasPrefixedAttribute = false;
    for (let at = 0; at < listed.length; at += 2) {
      const name = listed[at] as Name;
      const value = listed[at + 1] as string;
      if (name.declares !== undefined) {
        // Comparing with what it declared last time is cheaper than hashing.
        if (value !== name.declaredUri) name.declaredUri = this.#names.uri(value);
        this.#declare(name.declares, name.declaredUri);
        continue;
      }
      if (name.prefix !== "") this.hasPrefixedAttribute = true;
      values.push(value);
      this.attributeCount = names.push(name);
    }
  }

  /** Each must be declared, and two for one namespace must not make two attributes the same. */
  #checkPrefixes(): void {
    const { attributeNames, attributeCount } = this;
    let lastPrefix = "";
    let mayClash = false;
    for (let index = 0; index < attributeCount; index++) {
      const { prefix } = attributeNames[index];
      if (prefix === "") continue;
      if (this.elements.uriOf(attributeNames[index]) === undefined) this.#bound(prefix);
      mayClash ||= lastPrefix !== "" && lastPrefix !== prefix;
      lastPrefix = prefix;
    }
    const seen = mayClash && attributeCount >= FEW_ATTRIBUTES ? new Map<string, Set<string>>() : undefined;
    for (let index = 0; mayClash && index < attributeCount; index++) {
      const [uri, local] = [this.attributeUri(index), this.attributeLocal(index)];
      if (seen ? seen.get(uri)?.has(local) : this.attributeIndex(uri, local) < index)
        this.#refuse(`The attribute ${brief(local)} comes twice in one namespace. Remove one.`);
      seen?.set(uri, (seen.get(uri) ?? new Set<string>()).add(local));
    }
  }

  #declare(prefix: string, uri: string): void {
    if (uri.length > LONGEST_NAMESPACE) this.#fail(longNamespaceError(uri));
    if ((prefix === "xml") !== (uri === XML_NAMESPACE) || prefix === "xmlns" || uri === XMLNS_NAMESPACE) {
      this.#refuse(
        `The prefix ${describe(prefix)} cannot stand for ${describe(uri)}: one is reserved. Choose another.`,
      );
    }
    if (prefix !== "" && uri === "" && this.queue.tokenizer.currentXMLVersion === "1.0") {
      this.#refuse(`xmlns:${brief(prefix)} is empty. Give it a namespace, or remove it.`);
    }
    this.elements.declare(prefix, uri);
  }

  #bound(prefix: string): string {
    if (this.#repairs && !this.resolvePrefix(prefix)) this.#declare(prefix, this.#repairs.namespaceFor(prefix, this));
    return (
      this.resolvePrefix(prefix) ??
      this.#refuse(
        `The prefix ${describe(prefix)} is not declared. Add xmlns:${brief(prefix)}="…" here or on an ancestor.`,
      )
    );
  }

  resolvePrefix(prefix: string): string | undefined {
    return this.elements.resolvePrefix(prefix);
  }

  declarations(): readonly (readonly [prefix: string, uri: string])[] {
    return this.elements.innermost.declarations ?? NONE;
  }

  location(attribute?: string): XMLLocation {
    const { line, column } = this.depth > 0 ? this.elements.innermost : this;
    const path = this.elements.path() + (attribute === undefined ? "" : `/@${attribute}`);
    return { path: path || undefined, line, column };
  }

  close(): void {
    if (this.type === END_DOCUMENT) return;
    this.type = END_DOCUMENT;
    this.#stop();
    while (this.depth > 0) this.#leave();
    this.#release();
    this.queue.source.close();
  }
}
