import type { MarkupName } from "../../xml/write/markup-name.js";
import { MarkupWriter, type MarkupOptions } from "../../xml/write/markup-writer.js";
import { LongTexts } from "./long-texts.js";
import { ESCAPED, SNAPSHOT_NAMESPACE, escapeForbidden } from "./marks.js";
import { Placeholders } from "./placeholders.js";

/** Below this depth, lines start at the margin, or a long chain would take space by the square of its length. */
const DEEPEST_INDENTED = 24;
/** From this length on, a text that needs no escaping is set aside. */
const LONG = 1 << 16;
/** Far below the longest string. */
const CHUNK_LENGTH = 1 << 25;

/** Makes the bytes of a snapshot's root element. It takes any string, and ids that turn out to be needless. */
export class SnapshotMarkup extends MarkupWriter {
  readonly placeholders = new Placeholders(this);
  readonly longTexts = new LongTexts();
  /** Marks the next element that starts. */
  afterStart: (() => void) | undefined = undefined;
  readonly #chunks: Buffer[];
  readonly #indent: string | undefined;
  #isIndented = true;
  #hasMarks = false;
  #hasEscapes = false;

  constructor(options: MarkupOptions) {
    const chunks: Buffer[] = [];
    super({ ...options, sink: (text) => void chunks.push(Buffer.from(text)), sinkLength: CHUNK_LENGTH });
    this.#chunks = chunks;
    this.#indent = options.indent;
  }

  override start(name: MarkupName): void {
    super.start(name);
    const { afterStart, depth } = this;
    if (depth === 1) this.placeholders.addFlag(ESCAPED);
    if (depth >= DEEPEST_INDENTED && this.#isIndented) this.#setIndented(false);
    if (afterStart === undefined) return;
    this.afterStart = undefined;
    afterStart();
  }

  override end(): void {
    if (!this.#isIndented && this.depth <= DEEPEST_INDENTED) this.#setIndented(true);
    super.end();
  }

  override leaf(name: MarkupName, text: string, needsNoEscape: boolean): void {
    if (this.afterStart === undefined) return super.leaf(name, this.#escaped(text, needsNoEscape), needsNoEscape);
    this.start(name);
    this.text(text, needsNoEscape);
    this.end();
  }

  override attribute(name: MarkupName, value: string, needsNoEscape = false): void {
    if (name.uri === SNAPSHOT_NAMESPACE) this.#hasMarks = true;
    super.attribute(name, this.#escaped(value, needsNoEscape), needsNoEscape);
  }

  /** For an attribute that may be taken out again. */
  tentativeAttribute(name: MarkupName, value: string): void {
    super.attribute(name, value, true);
  }

  override text(text: string, needsNoEscape = false): void {
    super.text(this.#escaped(text, needsNoEscape), needsNoEscape);
  }

  override cdata(text: string): void {
    super.cdata(this.#escaped(text, false));
  }

  /** When the root has ended. They still lack the long texts. */
  toBytes(): Buffer[] {
    this.flush();
    const chunks = this.#chunks;
    const hasIds = this.placeholders.fill(chunks, this.#hasEscapes);
    if (hasIds || this.#hasMarks || this.#hasEscapes) return chunks;
    // No quotation mark stands for itself in a value, so this is the root's declaration.
    const value = `="${SNAPSHOT_NAMESPACE}"`;
    const [first, ...rest] = chunks;
    const at = first.indexOf(value);
    return [first.subarray(0, first.lastIndexOf(" ", at)), first.subarray(at + value.length), ...rest];
  }

  #escaped(text: string, needsNoEscape: boolean): string {
    if (needsNoEscape) return text.length < LONG || text.length > this.longest ? text : this.longTexts.setAside(text);
    const escaped = escapeForbidden(text);
    if (escaped.length !== text.length) this.#hasEscapes = true;
    return escaped;
  }

  #setIndented(isIndented: boolean): void {
    this.#isIndented = isIndented;
    this.setIndent(isIndented ? this.#indent : "");
  }
}
