import { LONGEST_NAMESPACE, longNamespaceError, type Limits } from "../../base/limits.js";
import { XMLNS_NAMESPACE, XML_NAMESPACE } from "../../base/qname.js";
import { describe, locate, type XMLError, type XMLLocation } from "../../base/xml-error.js";
import { EXACT_DIGITS, type Scan } from "../../scalars/scanning.js";
import { BaseCursor } from "./base-cursor.js";
import {
  CHARACTERS,
  END_DOCUMENT,
  END_ELEMENT,
  START_DOCUMENT,
  START_ELEMENT,
  type Cursor,
  type CursorOptions,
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
const NO_DECLARATIONS: readonly [] = [];

/** The Cursor over a document's text or bytes. It turns tags into events, and resolves their namespaces. */
export class EventCursor extends BaseCursor implements Cursor {
  readonly limits: Limits;
  type = START_DOCUMENT;
  serial = 0;
  depth = 0;
  local = "";
  prefix = "";
  uri = "";
  name: Name | undefined = undefined;
  parentUri: string | undefined;
  attributeCount = 0;
  hasPrefixedAttribute = false;
  readonly attributeLocals: string[] = [];
  readonly attributeUris: string[] = [];
  text = "";
  line = 1;
  column = 1;
  /** With `spans`: the offset of the event's markup in the input. */
  start = 0;

  readonly #attributeNames: Name[] = [];
  readonly #values: string[] = [];
  /** Whether the values still stand in the direct reader's slots, and for each attribute the number of its slot. */
  #areValuesInPlace = false;
  readonly #slots: number[] = [];
  readonly #mayScan: boolean;
  /** Whether an element's text and end tag may be passed in one step. */
  readonly #joinsEvents: boolean;
  readonly #names = NameTable.take();
  readonly elements = new OpenElements(this.#names);
  readonly #queue: TokenQueue;
  readonly direct: DirectReader;
  readonly #spanned: string;
  readonly #repairs: CursorOptions["repairs"];
  /** As in a Token. */
  #end = 0;
  /** Whether the direct reader has passed an end tag whose event is still to come, as after the start of `<a/>`. */
  #owesEnd = false;
  /** At an end tag: the element is left only with the next step. */
  #hasEnded = false;
  #runEnd = -1;

  /** With no input, the cursor is fed by `push` and `finish`. */
  constructor(input: XMLInput | undefined, options: CursorOptions) {
    super();
    this.limits = options.limits;
    this.#repairs = options.repairs;
    this.#queue = new TokenQueue(input, options, this.#names);
    this.direct = this.#queue.direct;
    this.#spanned = options.spans && typeof input === "string" ? input : "";
    this.#mayScan = options.limits.digits >= EXACT_DIGITS;
    this.#joinsEvents = !options.everyEvent && !options.spans;
  }

  get attributeValues(): readonly string[] {
    this.#takeValues();
    return this.#values;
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
    return this.#queue.tokenizer.declared;
  }

  get entities(): Entities {
    return this.#queue.tokenizer.entityTable();
  }

  /** From the DTD event on: the notations and unparsed entities. */
  get externalDeclarations(): readonly ExternalDeclaration[] {
    return this.#queue.tokenizer.declared?.externals ?? [];
  }

  push(chunk: string | Uint8Array): void {
    this.#queue.source.push(chunk);
  }

  finish(): void {
    this.#queue.source.finish();
  }

  /** Whether `next` can do without more input. */
  canAdvance(): boolean {
    return this.type === END_DOCUMENT || this.#owesEnd || this.#queue.fill();
  }

  /** At a start tag: whether the element can be read to its end, or to a fault, without more input. */
  holdsElement(): boolean {
    if (this.type === END_DOCUMENT || this.#owesEnd) return true;
    const { name } = this.elements.innermost;
    if (this.#queue.seesEnd(name, this.serial)) return true;
    // Looking ahead fills the slots anew.
    this.#takeValues();
    return this.#queue.holdsEnd(this.serial);
  }

  override nextTag(expected?: Name): number {
    if (!this.#owesEnd && this.#queue.isDirect) this.direct.skipToTag();
    return this.next(expected);
  }

  next(expected?: Name): number {
    if (this.#hasEnded) this.#leave();
    const queue = this.#queue;
    if (!this.#owesEnd && !queue.isDirect) return this.#nextQueued();
    const { direct } = this;
    const { line, column } = direct;
    const hasSpans = this.#spanned !== "";
    if (hasSpans) this.start = queue.offset;
    const type = this.#owesEnd ? END_ELEMENT : queue.readDirectly(expected);
    if (type === 0) return this.#nextQueued();
    this.#owesEnd = type === START_ELEMENT && direct.isEmptyTag;
    this.#show(type, line, column);
    if (hasSpans) this.#end = queue.offset;
    if (type === END_ELEMENT) this.#showEnd();
    else if (type === START_ELEMENT) this.#enter(queue.lastName, direct.attributeCount, undefined);
    else this.text = queue.lastText;
    return type;
  }

  override readText<T = never>(scan?: Scan<T>): string | NoInfer<T> {
    const { direct } = this;
    if (this.type !== START_ELEMENT || !this.#joinsEvents || this.#owesEnd || !this.#queue.readLeaf())
      return super.readText();
    this.type = END_ELEMENT;
    this.serial++;
    this.#hasEnded = true;
    return (scan !== undefined && this.#mayScan ? direct.scan(0, scan) : undefined) ?? direct.value(0);
  }

  override attributeValue<T = never>(index: number, scan?: Scan<T>): string | NoInfer<T> {
    if (!this.#areValuesInPlace) return this.#values[index];
    const slot = this.#slots[index];
    return (scan !== undefined && this.#mayScan ? this.direct.scan(slot, scan) : undefined) ?? this.direct.value(slot);
  }

  #takeValues(): void {
    if (!this.#areValuesInPlace) return;
    this.#areValuesInPlace = false;
    for (let index = 0; index < this.attributeCount; index++)
      this.#values[index] = this.direct.value(this.#slots[index]);
  }

  #nextQueued(): number {
    if (this.type === END_DOCUMENT) return END_DOCUMENT;
    if (!this.#queue.fill()) throw inputError(undefined);
    const { type, content, detail, line, column, start, end } = this.#queue.take() ?? this.#throwFault();
    this.#show(type, line, column);
    this.start = start;
    this.#end = end;
    if (type === START_ELEMENT)
      this.#enter(content as Name, (detail?.length ?? 0) / 2, detail as (Name | string)[] | undefined);
    else if (type === END_ELEMENT) this.#showEnd();
    else if (type === END_DOCUMENT) this.#release();
    else {
      this.text = content as string;
      if (detail) this.local = detail as string;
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
    const { error, place } = this.#queue.fault!;
    if (place) locate(error, { path: this.elements.path() || undefined, ...place });
    this.#repairs?.reached(this, true);
    // No tag is current any more.
    this.type = CHARACTERS;
    this.text = "";
    try {
      this.#queue.source.close();
    } catch {
      // As in a for-of loop, the first error is the one that counts.
    }
    throw error;
  }

  #refuse(message: string): never {
    this.#fail(syntaxError(message));
  }

  #fail(error: XMLError): never {
    this.#queue.fault = { error: locate(error, this.location()) };
    this.#stop();
    this.#throwFault();
  }

  /** No more events come. */
  #stop(): void {
    this.#queue.stop();
    this.#owesEnd = this.#hasEnded = false;
  }

  #release(): void {
    // These arrays may outlive the document in V8's old space, and their slices would keep its text.
    this.#values.fill("");
    this.#queue.release();
    this.#names.release();
  }

  #leave(): void {
    this.#hasEnded = false;
    this.elements.close();
    this.depth--;
  }

  #showEnd(): void {
    const { name, uri } = this.elements.innermost;
    this.local = name.local;
    this.prefix = name.prefix;
    this.uri = uri;
    this.#hasEnded = true;
  }

  /** `listed` has the names and values of a token's attributes in turn. Without it, the direct reader has them. */
  #enter(name: Name, count: number, listed: readonly (Name | string)[] | undefined): void {
    const elements = this.elements;
    this.parentUri = this.depth++ > 0 ? elements.innermost.uri : undefined;
    const element = elements.open(name, elements.count(name), this.line, this.column);
    this.attributeCount = 0;
    this.hasPrefixedAttribute = false;
    if (count > 0) this.#readAttributes(count, listed);
    this.uri = element.uri = elements.uriOf(name) ?? this.#bound(name.prefix);
    this.name = name;
    this.local = name.local;
    this.prefix = name.prefix;
  }

  #readAttributes(total: number, listed: readonly (Name | string)[] | undefined): void {
    const { direct } = this;
    let count = 0;
    this.#areValuesInPlace = listed === undefined;
    for (let slot = 0; slot < total; slot++) {
      const name = listed === undefined ? direct.attributeNames[slot] : (listed[2 * slot] as Name);
      if (name.declares !== undefined) {
        const uri = listed === undefined ? direct.value(slot) : (listed[2 * slot + 1] as string);
        // Comparing with what it declared last time is cheaper than hashing.
        if (uri !== name.declaredUri) name.declaredUri = this.#names.uri(uri);
        this.#declare(name.declares, name.declaredUri);
        continue;
      }
      if (name.prefix !== "") this.hasPrefixedAttribute = true;
      if (listed === undefined) this.#slots[count] = slot;
      else this.#values[count] = listed[2 * slot + 1] as string;
      this.#attributeNames[count] = name;
      this.attributeLocals[count] = name.local;
      this.attributeUris[count++] = "";
    }
    this.attributeCount = count;
    if (this.hasPrefixedAttribute) this.#resolveAttributes();
  }

  #resolveAttributes(): void {
    let lastPrefix = "";
    let mayClash = false;
    for (let index = 0; index < this.attributeCount; index++) {
      const name = this.#attributeNames[index];
      const { prefix } = name;
      if (prefix === "") continue;
      this.attributeUris[index] = this.elements.uriOf(name) ?? this.#bound(prefix);
      mayClash ||= lastPrefix !== "" && lastPrefix !== prefix;
      lastPrefix = prefix;
    }
    if (!mayClash || (this.attributeCount < FEW_ATTRIBUTES && !this.#hasNamesakes())) return;
    const seen = new Map<string, Set<string>>();
    for (let index = 0; index < this.attributeCount; index++) {
      const local = this.attributeLocals[index];
      const locals = seen.get(this.attributeUris[index]) ?? new Set();
      if (locals.has(local)) this.#refuse(`The attribute ${brief(local)} comes twice in one namespace. Remove one.`);
      seen.set(this.attributeUris[index], locals.add(local));
    }
  }

  #hasNamesakes(): boolean {
    for (let index = 1; index < this.attributeCount; index++)
      if (this.attributeIndex(this.attributeUris[index], this.attributeLocals[index]) < index) return true;
    return false;
  }

  #declare(prefix: string, uri: string): void {
    if (uri.length > LONGEST_NAMESPACE) this.#fail(longNamespaceError(uri));
    if ((prefix === "xml") !== (uri === XML_NAMESPACE) || prefix === "xmlns" || uri === XMLNS_NAMESPACE) {
      this.#refuse(
        `The prefix ${describe(prefix)} cannot stand for ${describe(uri)}: one is reserved. Choose another.`,
      );
    }
    if (prefix !== "" && uri === "" && this.#queue.tokenizer.currentXMLVersion === "1.0") {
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
    return this.elements.innermost.declarations ?? NO_DECLARATIONS;
  }

  attributePrefix(index: number): string {
    return this.#attributeNames[index].prefix;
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
    this.#queue.source.close();
  }
}
