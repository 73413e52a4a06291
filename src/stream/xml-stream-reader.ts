import { detach, isBlank } from "../base/characters.js";
import type { Limits } from "../base/limits.js";
import { QName } from "../base/qname.js";
import { XMLError, describe, type XMLLocation } from "../base/xml-error.js";
import type { Cursor, CursorOptions, XMLInput } from "../xml/read/cursor.js";
import * as Type from "../xml/read/cursor.js";
import { EventCursor } from "../xml/read/event-cursor.js";
import { readingOptions } from "../xml/read/reading-options.js";
import { inputError } from "../xml/read/text-source.js";

/** How {@link XMLStreamReader} and {@link XMLReader} read. */
export interface XMLStreamReaderOptions {
  readonly limits?: Partial<Limits>;
  /** Overrides the detection when bytes are read. */
  readonly encoding?: string;
  /** The text for entities that the document does not declare, as `{ eacute: "é" }`. It is never read as markup. */
  readonly entities?: Readonly<Record<string, string>>;
}

/** @internal */
export function everyEventOptions(options: XMLStreamReaderOptions | undefined): CursorOptions {
  return { ...readingOptions(options ?? {}), everyEvent: true, isPedantic: true };
}

/** Hands a cursor to the constructor, whose public signature has no place for one. */
let wrapped: Cursor | undefined;

/** A pull parser in the manner of StAX. An absent prefix or namespace is `""`. */
export class XMLStreamReader {
  static readonly START_ELEMENT = 1;
  static readonly END_ELEMENT = 2;
  static readonly PROCESSING_INSTRUCTION = 3;
  static readonly CHARACTERS = 4;
  static readonly COMMENT = 5;
  static readonly START_DOCUMENT = 7;
  static readonly END_DOCUMENT = 8;
  static readonly DTD = 11;
  static readonly CDATA = 12;

  /** @internal Called with each attribute whose value is fetched. */
  onAttribute?: (index: number) => void;
  readonly #cursor: Cursor;
  readonly #ownsCursor = !wrapped;

  constructor(input: XMLInput, options?: XMLStreamReaderOptions) {
    if (input === undefined) throw inputError(input);
    this.#cursor = wrapped ?? new EventCursor(input, everyEventOptions(options));
    wrapped = undefined;
  }

  /** @internal */
  static over(cursor: Cursor): XMLStreamReader {
    wrapped = cursor;
    return new XMLStreamReader("");
  }

  hasNext(): boolean {
    return this.#cursor.type !== Type.END_DOCUMENT;
  }

  /** Moves to the next event and returns its type. */
  next(): number {
    this.#require(this.hasNext(), "next() cannot pass the end of the document. Ask hasNext() first.");
    return this.#cursor.next();
  }

  /** Moves to the next start or end tag, past white space, comments, instructions and the DOCTYPE. */
  nextTag(): number {
    while (this.next() > Type.END_ELEMENT) {
      if (this.isCharacters() && !this.isWhiteSpace()) {
        this.#require(
          false,
          `Found the text ${describe(this.#cursor.text)} where a tag was expected. Read it with next().`,
        );
      }
    }
    return this.#cursor.type;
  }

  getEventType(): number {
    return this.#cursor.type;
  }

  isStartElement(): boolean {
    return this.#cursor.type === Type.START_ELEMENT;
  }

  isEndElement(): boolean {
    return this.#cursor.type === Type.END_ELEMENT;
  }

  /** True for CDATA too. */
  isCharacters(): boolean {
    return this.#cursor.type === Type.CHARACTERS || this.#cursor.type === Type.CDATA;
  }

  isWhiteSpace(): boolean {
    return this.isCharacters() && isBlank(this.#cursor.text);
  }

  getLocalName(): string {
    return this.#atTag().local;
  }

  getPrefix(): string {
    return this.#atTag().prefix;
  }

  /** The element's namespace; or that of the nth declaration on it; or the one that a prefix has here, if any. */
  getNamespaceURI(index?: number): string;
  getNamespaceURI(prefix: string): string | undefined;
  getNamespaceURI(which?: number | string): string | undefined {
    if (typeof which === "string") return this.#cursor.resolvePrefix(which);
    return which === undefined ? this.#atTag().uri : this.#declaration(which)[1];
  }

  getName(): QName {
    const { uri, local, prefix } = this.#atTag();
    return new QName(uri, local, prefix);
  }

  /** The namespace declarations on the element. */
  getNamespaceCount(): number {
    return this.#atTag().declarations().length;
  }

  getNamespacePrefix(index: number): string {
    return this.#declaration(index)[0];
  }

  /** Namespace declarations are not attributes. */
  getAttributeCount(): number {
    this.#require(this.isStartElement(), "Only a start tag has attributes. Ask isStartElement() first.");
    return this.#cursor.attributeCount;
  }

  getAttributeLocalName(index: number): string {
    return this.#cursor.attributeLocal(this.#within(index, this.getAttributeCount()));
  }

  getAttributeNamespace(index: number): string {
    return this.#cursor.attributeUri(this.#within(index, this.getAttributeCount()));
  }

  getAttributePrefix(index: number): string {
    return this.#cursor.attributePrefix(this.#within(index, this.getAttributeCount()));
  }

  /** By index, or by name. A `null` namespace stands for any, with no namespace preferred. */
  getAttributeValue(index: number): string;
  getAttributeValue(uri: string | null, localName: string): string | undefined;
  getAttributeValue(which: number | string | null, localName = ""): string | undefined {
    const cursor = this.#cursor;
    const count = this.getAttributeCount();
    let index = typeof which === "number" ? this.#within(which, count) : cursor.attributeIndex(which ?? "", localName);
    for (let at = 0; index < 0 && which === null && at < count; at++)
      if (cursor.attributeLocal(at) === localName) index = at;
    if (index < 0 || index >= count) return undefined;
    this.onAttribute?.(index);
    return detach(cursor.attributeValue(index));
  }

  /** Of CHARACTERS, CDATA, a COMMENT or the DTD. */
  getText(): string {
    const { type, text } = this.#cursor;
    const hasText = this.isCharacters() || type === Type.COMMENT || type === Type.DTD;
    this.#require(hasText, "This event has no text. Ask isCharacters() first, or use getElementText().");
    return detach(text);
  }

  /** From a start tag, reads all the element's text and stops on its end tag. */
  getElementText(): string {
    this.#require(this.isStartElement(), "getElementText() needs a start tag. Ask isStartElement() first.");
    const text = this.#cursor.readText();
    this.#require(this.isEndElement(), "Found an element where only text was expected. Read it with next().");
    return detach(text);
  }

  getPITarget(): string {
    return this.#atInstruction().local;
  }

  getPIData(): string {
    return detach(this.#atInstruction().text);
  }

  /** The open elements: 1 at both tags of the root. */
  getDepth(): number {
    return this.#cursor.depth;
  }

  /** Where the event starts, with the path of the innermost open element. */
  getLocation(): XMLLocation {
    const cursor = this.#cursor;
    return { path: cursor.location().path, line: cursor.line, column: cursor.column };
  }

  /** Stops reading, and ends the input's iterator. Inside a format it does nothing, as the input is not the format's. */
  close(): void {
    if (this.#ownsCursor) this.#cursor.close();
  }

  #require(holds: boolean, message: string): void {
    if (!holds) throw new XMLError("unexpected", message, this.getLocation());
  }

  #atTag(): Cursor {
    this.#require(this.#cursor.type <= Type.END_ELEMENT, "Only a tag has a name. Ask getEventType() first.");
    return this.#cursor;
  }

  #atInstruction(): Cursor {
    this.#require(
      this.#cursor.type === Type.PROCESSING_INSTRUCTION,
      "This is not a processing instruction. Ask getEventType() first.",
    );
    return this.#cursor;
  }

  #within(index: number, count: number): number {
    if (index >>> 0 !== index || index >= count) {
      this.#require(false, `There is no index ${describe(index)} among ${count}. Count from 0.`);
    }
    return index;
  }

  #declaration(index: number): readonly [string, string] {
    return this.#cursor.declarations()[this.#within(index, this.getNamespaceCount())];
  }
}
