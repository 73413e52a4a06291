import { internalize, isBlank, isNCName, replaceIllegal } from "../../base/characters.js";
import { limitError, type Limits } from "../../base/limits.js";
import { XML_NAMESPACE, type QName } from "../../base/qname.js";
import { XMLError, describe, locate, type XMLLocation } from "../../base/xml-error.js";
import { outputCharset } from "../encoding/output-encoding.js";
import { AttributeNames } from "./attribute-names.js";
import {
  LONGEST_TEXT,
  cdataSections,
  checkLiteral,
  escapeAttribute,
  escapeText,
  isPlainText,
  tooLong,
  type CanEncode,
} from "./escaping.js";
import { LineBreaks } from "./line-breaks.js";
import { Literal } from "./literal.js";
import type { MarkupName } from "./markup-name.js";
import type { Markup } from "./markup.js";
import { NamespaceWriter, type PrefixOptions } from "./namespace-writer.js";
import { OutputBuffer } from "./output-buffer.js";
import { WrittenElement } from "./written-element.js";

export interface MarkupOptions extends PrefixOptions {
  limits: Limits;
  /** The white space of one level. `""` still breaks lines. */
  indent?: string;
  declaration?: boolean;
  /** What the declaration says of it, if anything. */
  standalone?: boolean;
  /** `<a></a>` in place of `<a/>`. */
  expandsEmpty?: boolean;
  /** U+FFFD for what XML cannot hold in a value, a text, a comment or an instruction's data. */
  replacesIllegal?: boolean;
  /** Characters that it lacks are written as references. */
  encoding?: string;
  /** Where the encoding lacks some characters, all beyond ASCII are written as references. */
  keepsToAscii?: boolean;
  severalRoots?: boolean;
  /** Gets the text whenever about 64 kB have gathered, and on `flush`. */
  sink?: (text: string) => void;
  /** How many characters gather before `sink` gets them. Only what has not gone can still be patched. */
  sinkLength?: number;
  /** Written before the root. */
  instructions?: readonly (readonly [target: string, data: string])[];
  /** A well-formed `<!DOCTYPE …>`. */
  doctype?: string;
}

const SINK_LENGTH = 65_536;
const NEVER = 0x3fffffff;
const CLOSE = new Literal(">");
const CLOSE_EMPTY = new Literal("/>");

/** Makes XML text that is always well-formed. A call that throws has written nothing. */
export class MarkupWriter implements Markup {
  readonly limits: Limits;
  readonly expandsEmpty: boolean;
  readonly replacesIllegal: boolean;
  hasRoot = false;
  mayAddText = true;
  readonly #options: MarkupOptions;
  readonly #sink: MarkupOptions["sink"];
  readonly #sinkLength: number;
  readonly #encoding: string;
  readonly canEncode: CanEncode | undefined;
  readonly longest: number;
  readonly namespaces: NamespaceWriter;
  readonly buffer = new OutputBuffer();
  element = new WrittenElement();
  /** The outermost open element whose start tag has not been taken. */
  patchable: WrittenElement | undefined;
  #declared = false;
  #hasProlog = false;
  #textLength = 0;
  #lineBreaks: LineBreaks | undefined;
  /** The depth from which no indentation is added. */
  #keepFrom = NEVER;

  // The latest start tag, which is pending until it gets its `>`.
  pending = false;
  #empty = false;
  #tagStart = 0;
  readonly #names = new AttributeNames();

  constructor(options: MarkupOptions) {
    const [encoding, highest] = outputCharset(options.encoding);
    this.limits = options.limits;
    this.#options = options;
    this.expandsEmpty = options.expandsEmpty ?? false;
    this.replacesIllegal = options.replacesIllegal ?? false;
    this.#sink = options.sink;
    this.#sinkLength = options.sinkLength ?? SINK_LENGTH;
    this.#encoding = encoding;
    this.canEncode = highest ? (code) => code <= (options.keepsToAscii ? 127 : highest) : undefined;
    this.longest = Math.min(options.limits.textLength, LONGEST_TEXT);
    this.namespaces = new NamespaceWriter(this, options);
    this.setIndent(options.indent);
    if (options.declaration) this.declaration();
  }

  get depth(): number {
    return this.element.depth - (this.#empty ? 1 : 0);
  }

  /** The name of the open element, with its prefix. */
  get tag(): string {
    return this.element.tag;
  }

  get bareUri(): string | undefined {
    return this.element.bareUri;
  }

  /** The characters that have gathered since the last `take`. */
  get untaken(): number {
    return this.buffer.end - this.buffer.start;
  }

  /** The prefix to declare for names of this URI that prefer none. */
  setPrefix(prefix: string, uri: string): void {
    this.namespaces.setPrefix(prefix, uri);
  }

  setIndent(indent: string | undefined): void {
    this.#lineBreaks = indent === undefined ? indent : LineBreaks.of(indent);
  }

  /** Writes `<?xml …?>`, unless that is done. */
  declaration(): void {
    if (this.#declared) return;
    if (this.buffer.end) throw this.error("The XML declaration must come first.");
    const { standalone } = this.#options;
    const rest = standalone === undefined ? "" : ` standalone="${standalone ? "yes" : "no"}"`;
    this.buffer.add(`<?xml version="1.0" encoding="${this.#encoding}"${rest}?>`);
    this.#declared = true;
  }

  start(name: MarkupName): void {
    if (this.#resolveElement(name)) this.openTag(name);
    else this.namespaces.startUnresolved(name);
    this.#drain();
  }

  empty(name: MarkupName): void {
    this.start(name);
    this.#empty = true;
  }

  end(): void {
    this.#endEmpty();
    const element = this.element;
    const { depth, parent } = element;
    if (!parent) throw this.error("No element is open. End each element once.");
    if (this.pending && !this.expandsEmpty) this.#closeTag(CLOSE_EMPTY);
    else {
      if (this.pending) this.#closeTag(CLOSE);
      else if (this.#lineBreaks !== undefined) this.#breakLine(depth - 1);
      this.buffer.addMarkup(element.endTag);
    }
    if (element.binding !== undefined) this.namespaces.scope.release(element.binding);
    if (element === this.patchable) this.patchable = undefined;
    if (depth === this.#keepFrom) this.#keepFrom = NEVER;
    this.element = parent;
    this.#textLength = 0;
    this.#drain();
  }

  leaf(name: MarkupName, text: string, needsNoEscape: boolean): void {
    const resolved = this.#resolveElement(name);
    const escaped = this.#isPlain(text, needsNoEscape)
      ? text
      : this.escape(escapeText, this.legal(text), needsNoEscape, resolved ? name.tag : name.local);
    if (resolved) {
      this.#beginNode();
      this.element.note(name.tag);
      this.buffer.addMarkup(name.startTag);
      this.buffer.add(escaped, name.endTag);
      this.hasRoot = true;
      this.#textLength = 0;
      this.#drain();
    } else {
      this.start(name);
      this.#content(escaped, 0);
      this.end();
    }
  }

  attribute(name: MarkupName, value: string, needsNoEscape = false): void {
    const isKnownBare = name.attributePrefix === "";
    if (!isKnownBare || !this.pending || this.#names.has(name.key)) this.#checkAttribute(name);
    const escaped = this.#isPlain(value, needsNoEscape)
      ? value
      : this.escape(escapeAttribute, this.legal(value), needsNoEscape, name.local, "@");
    if (this.canEncode !== undefined) this.escape(checkLiteral, name.local, false, name.local, "@");
    this.needRoom(1);
    if (!isKnownBare) this.#spellAttribute(name, value);
    this.element.attributes++;
    this.#names.add(name.key);
    this.buffer.addMarkup(name.beforeValue);
    this.buffer.add(escaped, name.afterValue);
  }

  #checkAttribute(name: MarkupName): void {
    const { local, expanded } = name;
    if (name.key === "") name.key = internalize(expanded);
    if (this.pending && name.key !== "xmlns" && !this.#names.has(name.key)) return;
    this.needTag(`@${local}`);
    const reason = expanded === "xmlns" ? "is reserved. Declare a namespace instead." : "is set twice. Set it once.";
    throw this.error(`The attribute ${expanded} ${reason}`, `@${local}`);
  }

  #spellAttribute(name: MarkupName, value: string): void {
    const { uri, local, prefix, hoisted } = name;
    name.spellAttribute(uri ? this.namespaces.prefixFor(uri, prefix, hoisted, local) : "");
    if (uri === XML_NAMESPACE && local === "space" && value === "preserve") this.#keep(this.element.depth);
  }

  declare(prefix: string, uri: string, again = false): void {
    this.namespaces.declare(prefix, uri, again);
  }

  needPrefix(prefix: string, uri: string): void {
    this.namespaces.needPrefix(prefix, uri);
  }

  keepBareNames(uri: string | undefined): void {
    this.namespaces.keepBareNames(uri);
  }

  qualify(name: QName): string {
    return this.namespaces.qualify(name);
  }

  resolvePrefix(prefix: string): string | undefined {
    return this.namespaces.resolvePrefix(prefix);
  }

  text(text: string, needsNoEscape = false): void {
    this.#endEmpty();
    if (this.element.parent === undefined && isBlank(text)) return this.buffer.add(text);
    const isPlain = this.#isPlain(text, needsNoEscape);
    this.#content(isPlain ? text : this.escape(escapeText, this.legal(text), needsNoEscape), text.length);
  }

  cdata(text: string): void {
    this.#endEmpty();
    this.#content(this.escape(cdataSections, this.legal(text)), text.length);
  }

  comment(text: string): void {
    if (/--|-$/.test(text)) throw this.error('A comment cannot hold "--" or end in "-". Add a space.');
    this.#literal("<!--", this.legal(text), "-->");
  }

  instruction(target: string, data: string): void {
    if (!isNCName(target) || /^xml$/i.test(target) || data.includes("?>")) {
      throw this.error(`The instruction ${describe(target)} needs an XML name other than "xml", and no "?>".`);
    }
    this.#literal("<?", data ? `${target} ${this.legal(data)}` : target, "?>");
  }

  keepSpace(): void {
    this.#keep(this.depth);
  }

  location(step?: string): XMLLocation {
    return { path: (this.#empty && step && step[0] !== "@" ? this.element.parent! : this.element).path(step) };
  }

  /** Ends every open element, one started by `empty` included. */
  finish(): void {
    this.#empty = false;
    while (this.element.parent) this.end();
  }

  /** Returns and forgets the text so far, but for a start tag that can still take attributes. */
  take(): string {
    this.patchable = this.pending ? this.element : undefined;
    return this.buffer.take(this.pending ? this.#tagStart : this.buffer.end);
  }

  /** Hands what `take` would give to the sink, if there is one. */
  flush(): void {
    const text = this.#sink && this.take();
    if (text) this.#sink(text);
  }

  #drain(): void {
    if (this.#sink !== undefined && this.untaken >= this.#sinkLength) this.flush();
  }

  /** Checks that an element may start, and readies its tags. False if that takes more than the scope as it is. */
  #resolveElement(name: MarkupName): boolean {
    this.#endEmpty();
    const { depth } = this.element;
    if (depth + 1 > this.limits.depth) {
      throw limitError(this.limits, "depth", "The nesting of elements", this.location(name.local));
    }
    if (!depth) this.#beginRoot(name);
    const isKnown = name.stamp === this.namespaces.stamp && name.outerBareUri === this.element.bareUri;
    return isKnown || this.namespaces.findTags(name);
  }

  #beginRoot(name: MarkupName): void {
    const { severalRoots, instructions = [], doctype } = this.#options;
    if (this.hasRoot && !severalRoots) {
      throw this.error("A document has one root element. Put both inside another.", name.local);
    }
    if (this.#hasProlog) return;
    this.#hasProlog = true;
    for (const [target, data] of instructions) this.instruction(target, data);
    if (doctype) this.#literal("", doctype, "");
  }

  openTag(name: MarkupName): void {
    this.#beginNode();
    const element = (this.element = this.element.enter(name));
    this.patchable ??= element;
    this.pending = this.hasRoot = true;
    this.namespaces.beginTag(name);
    this.#tagStart = this.buffer.end;
    this.#names.clear();
    this.#textLength = 0;
    this.buffer.addMarkup(name.opening);
  }

  #beginNode(): void {
    if (this.pending) this.#closeTag(CLOSE);
    if (this.#lineBreaks !== undefined) this.#breakLine(this.element.depth);
  }

  #breakLine(level: number): void {
    const { buffer } = this;
    const { end } = buffer;
    if (this.element.depth >= this.#keepFrom || end === 0) return;
    const literal = this.#lineBreaks!.literal(level);
    if (literal === undefined) buffer.add(this.#lineBreaks!.text(level));
    else buffer.addMarkup(literal);
    if (this.mayAddText) buffer.noteSpace(end);
  }

  #closeTag(bracket: Literal): void {
    if (this.element.binding !== undefined) this.buffer.add(this.namespaces.takeDeclarations());
    this.element.tagEnd = this.buffer.end;
    this.buffer.addMarkup(bracket);
    this.pending = false;
  }

  /** Whether a text can be written as it is, in an attribute too. */
  #isPlain(text: string, needsNoEscape: boolean): boolean {
    // The template tells V8 that it is a string, whose length it then need not look up by the kind of string.
    const { length } = `${text}`;
    return length <= this.longest && this.canEncode === undefined && (needsNoEscape || isPlainText(text));
  }

  #endEmpty(): void {
    if (!this.#empty) return;
    this.#empty = false;
    this.end();
  }

  #keep(depth: number): void {
    if (depth < this.#keepFrom) this.#keepFrom = depth;
  }

  #content(markup: string, length: number): void {
    const { depth } = this.element;
    if (!depth) throw this.error("Text cannot stand outside the root. Start an element.");
    if (this.#textLength + length > this.limits.textLength) {
      throw limitError(this.limits, "textLength", "The text", this.location());
    }
    this.#textLength += length;
    if (this.pending) this.#closeTag(CLOSE);
    // Children that came before this text were indented in good faith.
    else this.buffer.withdrawSpaces(this.element.tagEnd);
    this.#keep(depth);
    this.buffer.add(markup);
    this.#drain();
  }

  #literal(open: string, text: string, close: string): void {
    const length = this.#textLength;
    this.escape(checkLiteral, text);
    this.#endEmpty();
    this.#beginNode();
    this.buffer.add(open + text + close);
    // A reader joins the text on both sides.
    this.#textLength = length;
    this.#drain();
  }

  /** A text as it goes to an escaper, which refuses the characters that XML cannot hold. */
  legal(text: string): string {
    return this.replacesIllegal ? replaceIllegal(text) : text;
  }

  /** Runs an escaper or a check, giving its errors a path. The step comes in two parts to spare a concatenation. */
  escape<T>(escape: (text: string, can?: CanEncode) => T, text: string, safe = false, step = "", at = ""): T | string {
    try {
      if (text.length > this.longest && (escape !== checkLiteral || !step)) {
        throw text.length > this.limits.textLength ? limitError(this.limits, "textLength", "The text") : tooLong();
      }
      return safe && !this.canEncode ? text : escape(text, this.canEncode);
    } catch (error) {
      throw locate(error, this.location(at + step));
    }
  }

  needTag(step?: string): void {
    if (!this.pending) throw this.error("No start tag is open. Set attributes and namespaces first.", step);
  }

  needRoom(count: number): void {
    if (this.element.attributes + count > this.limits.attributes) {
      throw limitError(this.limits, "attributes", "The number of attributes", this.location());
    }
  }

  error(message: string, step?: string): XMLError {
    return new XMLError("value", message, this.location(step));
  }
}
