import type { Limits } from "../../base/limits.js";
import type { Scan } from "../../scalars/scanning.js";
import type { AttributeList } from "./doctype.js";
import { nextHash, type Name, type NameTable } from "./name-table.js";
import { RUNS, RunReader } from "./run-reader.js";

const { TEXT_RUN, VALUE_RUN, CDATA_RUN, COMMENT_RUN } = RUNS;
const TAB = 9;
const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
const FOUR_SPACES = 0x20202020;
const QUOTE = 34;
const APOSTROPHE = 39;
const LESS_THAN = 60;
const EQUALS = 61;
const GREATER_THAN = 62;
const QUESTION_MARK = 63;
const BRACKET = 93;
const BANG = 33;
const SLASH = 47;

const INDENTATIONS = Array.from({ length: 64 }, (_, spaces) => ["\n", " ".repeat(spaces)].join(""));

function endsName(byte: number): boolean {
  return byte <= GREATER_THAN && (byte >= EQUALS || byte <= SPACE || byte === SLASH);
}

/**
 * Reads ordinary tags and text where they stand in the chunk, between two of saxes' tokens. It knows no faults: a method
 * that meets anything else, a limit or the chunk's end stays where it was, and saxes reads that spot.
 */
export class DirectReader extends RunReader {
  /** Of the last start tag. The value of each is in the slot of the same number. */
  readonly attributeNames: Name[];
  attributeCount = 0;
  hasPrefixedAttribute = false;
  hasDeclarations = false;
  /** Three numbers for each slot: where its value starts and ends in `bytes`, and `skew` there. Empty unless it is plain. */
  readonly spans: number[] = [];
  /** Whether the last start tag ended in `/>`. */
  isEmptyTag = false;
  /** The characters of text since the last tag, whoever read them. */
  textLength = 0;
  /** The DOCTYPE's, by element. Those elements are left to saxes. */
  attributeLists: ReadonlyMap<string, AttributeList> | undefined = undefined;
  /** Off where comments are events. */
  skipsComments = false;
  /** The names of the open elements, which saxes shares. */
  readonly tags: Name[];
  /** The values that are not plain. */
  readonly #texts: string[] = [""];
  readonly #names: NameTable;
  readonly #limits: Limits;

  constructor(names: NameTable, limits: Limits) {
    super();
    this.#names = names;
    this.#limits = limits;
    // An array that starts with an object has the same kind for its whole life, and so in every document.
    this.attributeNames = [names.origin];
    this.tags = [names.origin];
    this.tags.pop();
  }

  /** The byte after the next `<`, if that is the next character. Otherwise 0. */
  get mark(): number {
    return this.bytes[this.at] === LESS_THAN ? this.bytes[this.at + 1] : 0;
  }

  /** Moves past white space that a tag or a comment follows, and past the comments. Gives a tag's `mark`, or 0. */
  skipToTag(): number {
    const { bytes, at } = this;
    return bytes[at] === LESS_THAN && bytes[at + 1] !== BANG ? bytes[at + 1] : this.#skipSpaceAndComments();
  }

  #skipSpaceAndComments(): number {
    for (;;) {
      const { at, skew, line, lineStart } = this;
      this.#skipSpace();
      const { mark } = this;
      const spaces = this.at - at;
      const fits = this.#fits(spaces);
      if (fits && mark !== 0 && mark !== BANG && mark !== QUESTION_MARK) return mark;
      if (!fits || !this.#comment()) return Number(this.goBack(at, skew, line, lineStart));
      this.textLength += spaces;
    }
  }

  /** Before the root, saxes has to know of it, as no XML declaration may follow. */
  #comment(): boolean {
    if (!this.skipsComments || this.tags.length === 0 || !this.standsAt(this.at, "<!--")) return false;
    this.at += 4;
    if (this.takeRun(COMMENT_RUN).length > this.#limits.textLength || !this.standsAt(this.at, "-->")) return false;
    this.at += 3;
    return true;
  }

  /** At a `<`: the name that follows, if the document has had it before. It does not move. */
  tagName(guess: Name | undefined): Name | undefined {
    return this.#nameAt(this.at + 1, guess);
  }

  /** Moves past the start tag for which `tagName` gave `name`. An empty root is left to saxes. */
  startTag(name: Name): boolean {
    if (!this.#mayStart(name)) return false;
    const { at, skew, line, lineStart } = this;
    this.#passName(name, 1);
    this.attributeCount = 0;
    this.isEmptyTag = this.hasPrefixedAttribute = this.hasDeclarations = false;
    if (this.bytes[this.at] === GREATER_THAN) this.at++;
    else if (!this.#attributes(name) || (this.isEmptyTag && this.tags.length === 0))
      return this.goBack(at, skew, line, lineStart);
    if (!this.isEmptyTag) this.tags.push(name);
    this.textLength = 0;
    return true;
  }

  /** The same for a whole element that has no attributes and only text. */
  leaf(name: Name): boolean {
    const { at, skew, line, lineStart } = this;
    if (this.bytes[at + name.size + 1] !== GREATER_THAN || !this.#mayStart(name)) return false;
    this.#passName(name, 2);
    return this.#textUpToEndOf(name) || this.goBack(at, skew, line, lineStart);
  }

  /** An attribute's value, or in slot 0 the text that was passed last. */
  value(slot: number): string {
    const { spans } = this;
    const skew = spans[3 * slot + 2];
    return skew < 0 ? this.#texts[slot] : this.chunk.slice(spans[3 * slot] - skew, spans[3 * slot + 1] - skew);
  }

  /** What `scan` makes of the bytes of that value, if they are plain. */
  scan<T>(slot: number, scan: Scan<T>): T | undefined {
    return scan(this.bytes, this.spans[3 * slot], this.spans[3 * slot + 1]);
  }

  /** The last start tag's names and values in turn, as a token has them. */
  attributeList(): (Name | string)[] | undefined {
    if (this.attributeCount === 0) return undefined;
    const list: (Name | string)[] = [];
    for (let slot = 0; slot < this.attributeCount; slot++) list.push(this.attributeNames[slot], this.value(slot));
    return list;
  }

  /** Moves past the end tag of the open element. */
  endTag(): Name | undefined {
    const { tags } = this;
    return this.#passEndTag(tags[tags.length - 1]) ? tags.pop() : undefined;
  }

  /** Moves past text that ends at a `<`, or past a CDATA section. */
  text(): string | undefined {
    const { at, skew, line, lineStart } = this;
    const text = this.#indentation() ?? (this.#content() && this.value(0));
    if (!text || !this.#fits(text.length)) return this.goBack(at, skew, line, lineStart) || undefined;
    this.textLength += text.length;
    return text;
  }

  /** After a start tag: moves past the element's only content, which is text, and its end tag. */
  textAndEndTag(): boolean {
    const { at, skew, line, lineStart, tags } = this;
    // What starts a line is mostly the indentation of a child.
    if (this.bytes[at] === LINE_FEED) return false;
    if (!this.#textUpToEndOf(tags[tags.length - 1])) return this.goBack(at, skew, line, lineStart);
    tags.pop();
    return true;
  }

  override release(): void {
    this.#texts.fill("");
    super.release();
  }

  #mayStart(name: Name): boolean {
    const lists = this.attributeLists;
    return this.tags.length < this.#limits.depth && (lists === undefined || !lists.has(name.raw));
  }

  #fits(length: number): boolean {
    return this.textLength + length <= this.#limits.textLength;
  }

  #spells(from: number, { words, lastMask }: Name): boolean {
    const { view } = this;
    const last = words.length - 1;
    for (let index = 0; index < last; index++, from += 4) if (view.getInt32(from, true) !== words[index]) return false;
    return (view.getInt32(from, true) & lastMask) === words[last];
  }

  #nameAt(from: number, guess: Name | undefined): Name | undefined {
    const isRight = guess !== undefined && guess.table === this.#names.id && this.#spells(from, guess);
    return isRight && endsName(this.bytes[from + guess.size]) ? guess : this.#lookUp(from);
  }

  #lookUp(from: number): Name | undefined {
    const { bytes } = this;
    let hash = 0;
    let end = from;
    while (!endsName(bytes[end])) hash = nextHash(hash, bytes[end++]);
    const name = this.#names.byHash.get(hash);
    return name?.size === end - from && this.#spells(from, name) ? name : undefined;
  }

  /** Moves past a name and `extra` bytes of markup. */
  #passName(name: Name, extra: number): void {
    this.at += name.size + extra;
    if (name.size === name.width) return;
    this.skew += name.size - name.raw.length;
    this.lineStart += name.size - name.width;
  }

  /** After the element's name: moves past the rest of the tag. */
  #attributes(element: Name): boolean {
    const { bytes, attributeNames } = this;
    const tag = ++this.#names.clock;
    for (let previous = element, count = 0; ;) {
      const before = this.at;
      if (bytes[before] === SPACE) this.at++;
      if (bytes[this.at] <= SPACE) this.#skipSpace();
      const { at } = this;
      const byte = bytes[at];
      if (byte === GREATER_THAN || byte === SLASH) {
        this.isEmptyTag = byte === SLASH;
        this.attributeCount = count;
        this.at = at + (byte === SLASH ? 2 : 1);
        return bytes[this.at - 1] === GREATER_THAN;
      }
      const name = at > before ? this.#nameAt(at, previous.attribute) : undefined;
      if (name === undefined || name.tag === tag || count + 1 > this.#limits.attributes) return false;
      const quote = bytes[at + name.size + 1];
      if (bytes[at + name.size] !== EQUALS || (quote !== QUOTE && quote !== APOSTROPHE)) return false;
      this.#passName(name, 2);
      if (!this.#value(VALUE_RUN, quote, count)) return false;
      this.at++;
      name.tag = tag;
      if (name.declares !== undefined) this.hasDeclarations = true;
      else if (name.prefix !== "") this.hasPrefixedAttribute = true;
      if (previous.attribute !== name) previous.attribute = name;
      previous = name;
      attributeNames[count++] = name;
    }
  }

  #skipSpace(): void {
    const { bytes, view } = this;
    let { at } = this;
    for (; ; at++) {
      const byte = bytes[at];
      if (byte === LINE_FEED) {
        this.line++;
        this.lineStart = at + 1;
        while (view.getInt32(at + 1) === FOUR_SPACES) at += 4;
      } else if (byte !== SPACE && byte !== TAB && (byte !== RETURN || bytes[at + 1] !== LINE_FEED)) break;
    }
    this.at = at;
  }

  /** The commonest text of all: a line feed and spaces, before a `<`. */
  #indentation(): string | undefined {
    const { bytes, at } = this;
    if (bytes[at] !== LINE_FEED) return undefined;
    let end = at + 1;
    while (bytes[end] === SPACE) end++;
    if (bytes[end] !== LESS_THAN || end - at > INDENTATIONS.length) return undefined;
    this.line++;
    this.lineStart = at + 1;
    this.at = end;
    return INDENTATIONS[end - at - 1];
  }

  #textUpToEndOf(name: Name): boolean {
    // An empty CDATA section has to be an event of its own.
    return this.#content() && (this.spans[2] >= 0 || this.#texts[0] !== "") && this.#passEndTag(name);
  }

  /** Text up to a `<`, or else a CDATA section. */
  #content(): boolean {
    if (this.mark !== BANG) return this.#value(TEXT_RUN, LESS_THAN, 0);
    if (!this.standsAt(this.at, "<![CDATA[")) return false;
    this.at += 9;
    return this.#value(CDATA_RUN, BRACKET, 0) && this.standsAt((this.at += 3) - 3, "]]>");
  }

  /** Moves up to the byte `end`, and puts what stands before it in a slot. */
  #value(kind: number, end: number, slot: number): boolean {
    const { at: from, spans } = this;
    if (this.skipPlain(kind === VALUE_RUN ? end : BRACKET) !== end || kind === CDATA_RUN)
      return this.#otherValue(kind, end, slot, from);
    spans[3 * slot] = from;
    spans[3 * slot + 1] = this.at;
    spans[3 * slot + 2] = this.skew;
    return this.at - from <= this.#limits.textLength;
  }

  #otherValue(kind: number, end: number, slot: number, from: number): boolean {
    let text = this.takeRun(kind, from - this.skew);
    while (end === QUOTE && this.bytes[this.at] === APOSTROPHE) {
      this.at++;
      text += `'${this.takeRun(kind)}`;
    }
    this.#texts[slot] = text;
    this.spans[3 * slot] = 0;
    this.spans[3 * slot + 1] = 0;
    this.spans[3 * slot + 2] = -1;
    return this.bytes[this.at] === end && text.length <= this.#limits.textLength;
  }

  #passEndTag(name: Name): boolean {
    const { at } = this;
    const isIt = this.mark === SLASH && name.table === this.#names.id && this.#spells(at + 2, name);
    if (!isIt || this.bytes[at + 2 + name.size] !== GREATER_THAN) return false;
    this.#passName(name, 3);
    this.textLength = 0;
    return true;
  }

  private goBack(at: number, skew: number, line: number, lineStart: number): false {
    this.at = at;
    this.skew = skew;
    this.line = line;
    this.lineStart = lineStart;
    return false;
  }
}
