import { decodeHTMLStrict } from "entities";
import { isBlank, replaceIllegal, unicode } from "../base/characters.js";
import { XMLError } from "../base/xml-error.js";
import { CHARACTERS, type CursorOptions } from "../xml/read/cursor.js";
import type { DirectReader } from "../xml/read/direct-reader.js";
import { characterCode } from "../xml/read/entities.js";
import type { NameTable } from "../xml/read/name-table.js";
import * as State from "../xml/read/saxes-parser.js";
import { BARE_AMPERSAND, BARE_LESS_THAN, SECTION_END_IN_TEXT, brief, syntaxError } from "../xml/read/syntax-errors.js";
import { Tokenizer } from "../xml/read/tokenizer.js";

/** A fault of syntax that was read past. */
export interface Repair {
  readonly message: string;
  readonly line: number;
  readonly column: number;
  /** In the whole input. */
  readonly offset: number;
}

const REPLACEMENT = 0xfffd;
/** What was taken for the start of a tag is kept up to this length, in case that it turns out to be text. */
const LONGEST_FALSE_TAG = 1000;
/** Leaves saxes' method. It is made once, since a stack trace costs more than the repair. */
const NO_TAG = new Error("There is no tag here.");

/** The tokenizer, made to read past the faults whose meaning is plain. Each is noted in `repairs`. */
export class RepairingTokenizer extends Tokenizer {
  /** In the order of the document, until the cursor has reached them. */
  readonly repairs: Repair[] = [];
  /** With no tokens read ahead, the repairs that wait all belong to one document or record. */
  protected override readonly batch = 1;
  readonly #mostRepairs: number;
  /** Whether the text that is being read has a character to replace. */
  #hasIllegal = false;
  /** The last two characters before this chunk that are not white space. */
  #tail = "";
  /** What has been read since the last `<`: its part in earlier chunks, and where the rest starts in this one. */
  #tag = "";
  #tagAt = 0;
  #isTagAfterText = false;

  constructor(options: CursorOptions, names: NameTable, direct: DirectReader, mostRepairs: number) {
    super({ ...options, entities: (name) => options.entities?.(name) ?? this.#undeclaredEntity(name) }, names, direct);
    this.#mostRepairs = mostRepairs;
  }

  /** The fault starts with the character that was read last, or `back` characters before the next. */
  #note(message: string, back = 1): void {
    if (this.isInEntity) this.#noteAtMark(message);
    else
      this.#add({ message, line: this.line, column: this.column + 1 - back, offset: this.chunkPosition + this.i - 1 });
  }

  #noteAtMark(message: string): void {
    this.#add({ message, line: this.startLine, column: this.startColumn, offset: this.start });
  }

  #add(repair: Repair): void {
    if (this.repairs.length < this.#mostRepairs) this.repairs.push(repair);
  }

  /** One that HTML lacks too is text with a bare `&`. */
  #undeclaredEntity(name: string): string {
    const reference = `&${name};`;
    const text = decodeHTMLStrict(reference);
    const advice =
      text === reference ? "Declare it, or write its & as &amp;." : "It is HTML's. Write the character itself.";
    this.#note(`The entity &${brief(name)}; is not declared. ${advice}`);
    return text;
  }

  protected override expandReference(name: string): void {
    const code = name[0] === "#" ? characterCode(name) : undefined;
    const isClosed = this.chunk[this.i] === ";" && name !== "" && code !== -1;
    if (isClosed && (code === undefined || this.isChar(code))) return super.expandReference(name);
    this.#note(isClosed ? `&${brief(name)}; is no character that XML allows. Remove it.` : BARE_AMPERSAND);
    this.text += isClosed ? "\uFFFD" : `&${name}`;
    this.column += Array.from(name).length;
    if (isClosed) this.getCode();
    this.entity = "";
    this.state = this.entityReturnState;
  }

  override getCode10(): number {
    return this.#passIllegal() ? REPLACEMENT : super.getCode10();
  }

  override getCode11(): number {
    return this.#passIllegal() ? REPLACEMENT : super.getCode11();
  }

  /** saxes cuts its texts out of the chunk, so the character is replaced once its text is whole. */
  #passIllegal(): boolean {
    if (this.i >= this.chunk.length) return false;
    const code = this.chunk.codePointAt(this.i)!;
    if (code >= 32 && code < 0xd800) return false;
    const character = String.fromCodePoint(code);
    if (replaceIllegal(character) === character || !this.#isInFreeText()) return false;
    this.prevI = this.i++;
    this.column++;
    this.#hasIllegal = true;
    this.#note(`The character ${unicode(code)} is not allowed in XML. Remove it.`);
    return true;
  }

  #isInFreeText(): boolean {
    const { state } = this;
    if (state === State.IN_TEXT) return this.tags.length > 0;
    const isInSection = state >= State.IN_COMMENT && state < State.IN_INSTRUCTION;
    return isInSection || state === State.IN_VALUE || state === State.IN_INSTRUCTION_DATA;
  }

  protected override whole(tail: string, what: string): string {
    const text = super.whole(tail, what);
    if (!this.#hasIllegal) return text;
    this.#hasIllegal = false;
    return replaceIllegal(text);
  }

  /** A repair is told when the cursor reaches the next token, so one in a comment needs a token there. */
  protected override aside(type: number, text: string, target?: string): void {
    if (this.tags.length > 0 && (this.repairs.at(-1)?.offset ?? -1) >= this.start)
      this.emit(CHARACTERS, "", undefined, 0);
    else super.aside(type, text, target);
  }

  override feed(slice: string): void {
    const { chunk } = this;
    const last = lastVisible(chunk, chunk.length);
    const previous = lastVisible(chunk, last);
    this.#tail = (this.#tail + chunk.charAt(previous) + chunk.charAt(last)).slice(-2);
    if (this.#mayBeFalseTag() && this.#tag.length <= LONGEST_FALSE_TAG) this.#tag += chunk.slice(this.#tagAt);
    this.#tagAt = 0;
    super.feed(slice);
  }

  override sOpenWaka(): void {
    if (!this.isInEntity) {
      const before =
        this.i === 0 ? this.#tail.at(-2) : (this.chunk[lastVisible(this.chunk, this.i - 1)] ?? this.#tail.at(-1));
      this.#isTagAfterText = before !== ">";
      this.#tag = "<";
      this.#tagAt = this.i;
    }
    super.sOpenWaka();
  }

  /** Whether all that has been read of a start tag is its name, and perhaps that of an attribute. */
  #mayBeFalseTag(): boolean {
    const { state } = this;
    const isInNames = state >= State.IN_START_TAG && state < State.BEFORE_VALUE && !this.hasAttributes;
    return (isInNames || state === State.AFTER_LESS_THAN) && this.tags.length > 0 && !this.isInEntity;
  }

  /**
   * At a fault: whether the last `<` was text, as in `a < b`, `i<n;` and `<me@example.org>`. A tag that is only faulty,
   * such as `<item id=1>` or `<item done>`, must not become text, or its children would be read as its parent's.
   */
  #isFalseTag(): boolean {
    if (!this.#mayBeFalseTag() || this.#tag.length + this.prevI - this.#tagAt > LONGEST_FALSE_TAG) return false;
    if (this.state === State.AFTER_LESS_THAN) return true;
    const found = this.chunk[this.prevI];
    return found !== ">" && !isBlank(found) && (this.state === State.IN_START_TAG || this.#isTagAfterText);
  }

  override fail(complaint: string): never {
    if (this.#isFalseTag()) throw NO_TAG;
    const endsSection = this.state === State.IN_TEXT && this.chunk[this.prevI] === ">";
    // After this one saxes goes on.
    return endsSection ? (this.#note(SECTION_END_IN_TEXT, 3) as never) : super.fail(complaint);
  }

  override run(): void {
    try {
      super.run();
    } catch (error) {
      if (error !== NO_TAG && !(error instanceof XMLError && error.code === "syntax" && this.#isFalseName()))
        throw error;
      this.#readTagAsText();
    }
  }

  /** As in `<http://example.org>`, where the name is refused before saxes complains of what follows. */
  #isFalseName(): boolean {
    return (
      this.state === State.IN_START_TAG && this.chunk[this.prevI] === "/" && this.#isTagAfterText && this.#isFalseTag()
    );
  }

  /** The character that gave it away is read again. */
  #readTagAsText(): void {
    this.#noteAtMark(BARE_LESS_THAN);
    this.text = (this.#tag + this.chunk.slice(this.#tagAt, this.prevI)).replace(/\r\n?/g, "\n");
    if (!/[\r\n]/.test(this.chunk[this.prevI])) this.unget();
    else this.text += "\n";
    this.name = "";
    this.state = State.IN_TEXT;
  }

  /** Where the input ends inside a character, it is cut like any other. */
  override refuseBytes(fault: XMLError, isCut: boolean): never {
    return super.refuseBytes(isCut ? syntaxError("The input ends inside a character. It is cut off.") : fault, isCut);
  }
}

/** The index of the last character before `end` that is not white space, or -1. */
function lastVisible(text: string, end: number): number {
  let at = end - 1;
  while (at >= 0 && isBlank(text[at])) at--;
  return Math.max(at, -1);
}
