import { NAME_REST, countCodePoints } from "../../base/characters.js";
import { limitError, type Limits } from "../../base/limits.js";
import { describe, type XMLError } from "../../base/xml-error.js";
import { HEAD_LENGTH } from "../encoding/encodings.js";
import type { CursorOptions } from "./cursor.js";
import * as Type from "./cursor.js";
import type { DirectReader } from "./direct-reader.js";
import { Doctype, collapseSpaces, type AttributeList } from "./doctype.js";
import { Entities, valueOf } from "./entities.js";
import type { Name, NameTable } from "./name-table.js";
import * as State from "./saxes-parser.js";
import { Scanner, unbalancedEntity } from "./scanner.js";
import { BARE_AMPERSAND, asWrongEndTag, brief, construct, syntaxError } from "./syntax-errors.js";

/** One piece of a document, as the Tokenizer queues it for the cursor. */
export interface Token {
  readonly type: number;
  /** An element's Name, or the text. */
  readonly content: Name | string;
  /** A start tag's names and values in turn, or an instruction's target. */
  readonly detail: (Name | string)[] | string | undefined;
  readonly line: number;
  readonly column: number;
  readonly start: number;
  /** -1 in a run of text with an entity that holds markup. `start` is then that of the run. */
  readonly end: number;
}

const SPACE = 32;
const SLASH = 47;
const GREATER_THAN = 62;
const REFERENCE_NAME = new RegExp(`[${NAME_REST}:#]*`, "uy");
const USUAL_DECLARATION =
  /<\?xml version="1\.0"(?: encoding="[A-Za-z][\w.-]{0,40}")?(?: standalone="(?:yes|no)")? ?\?>/y;
/** However low `limits.textLength` is, names and the DOCTYPE may be this long. */
const LEAST_TOKEN_LIMIT = 50_000;

/** Queues what saxes reads, within the limits. The overrides keep it from building a dictionary for each tag. */
export class Tokenizer extends Scanner {
  tokens: Token[] = [];
  declared: Doctype | undefined;
  /** How many tokens may be queued in one go. */
  protected readonly batch: number = 512;
  readonly #options: CursorOptions;
  readonly #limits: Limits;
  readonly #names: NameTable;
  #entities: Entities | undefined;
  #fromEntity = false;
  /** The name in the last start tag. */
  #element: Name;
  #attributes: (Name | string)[] | undefined;
  /** The front of a long `text`, in flat pieces: a string joined from single characters takes 32 bytes for each. */
  #held = "";
  #comment = "";
  /** Whether anything but white space has been read. */
  #hasBegun = false;

  constructor(options: CursorOptions, names: NameTable, direct: DirectReader) {
    super(direct);
    this.#options = options;
    this.#limits = options.limits;
    this.#names = names;
    this.#element = names.origin;
    this.state = State.IN_TEXT;
    this.textHandler = (text) => this.#text(Type.CHARACTERS, text, 1);
    this.cdataHandler = (text) => this.#text(options.everyEvent ? Type.CDATA : Type.CHARACTERS, text, 0);
    this.commentHandler = (text) => (this.#comment = this.whole(text, "A comment"));
    this.doctypeHandler = (text) => this.#doctype(text);
    this.piHandler = ({ target, body }) => {
      if (target.includes(":")) throw syntaxError(`The target ${describe(target)} cannot hold a colon. Rename it.`);
      this.aside(Type.PROCESSING_INSTRUCTION, this.whole(body, "A processing instruction"), target);
    };
  }

  /** Whether the direct reader may go on from here: before or inside the root, with nothing read of the next token. */
  get isBetweenTokens(): boolean {
    const isAtMark = this.state === State.IN_TEXT && this.start === this.chunkPosition + this.i;
    return isAtMark && !this.closedRoot && !this.#fromEntity && this.currentXMLVersion === "1.0";
  }

  /** Whether the start tag that is being read has had an attribute. */
  protected get hasAttributes(): boolean {
    return this.#attributes !== undefined;
  }

  /** At the start of the input: passes the usual XML declaration, which says nothing that saxes needs to know. */
  skipUsualDeclaration(): void {
    USUAL_DECLARATION.lastIndex = 0;
    if (!USUAL_DECLARATION.test(this.chunk) || this.#limits.textLength < USUAL_DECLARATION.lastIndex) return;
    this.i = this.column = USUAL_DECLARATION.lastIndex;
    this.#hasBegun = true;
    this.markHere();
  }

  /** Notes the start of a root element. */
  beginRoot({ raw }: Name): void {
    this.isHtml ||= raw === "html" || raw === "HTML";
    this.sawRoot = this.#hasBegun = true;
    this.closedRoot = false;
  }

  /** Queues tokens, up to the next place from which the direct reader may go on. */
  run(): void {
    const { tokens } = this;
    const enough = tokens.length + this.batch;
    do {
      if (this.i < this.chunk.length) this.stateTable[this.state].call(this);
      else if (this.isInEntity) this.leaveEntity();
      else break;
    } while (tokens.length < enough && !this.isBetweenTokens);
    const { text, state } = this;
    const length = Math.max(
      this.#held.length + text.length,
      this.name.length,
      this.entity.length,
      this.piTarget.length,
    );
    if (length > LEAST_TOKEN_LIMIT) this.#checkLength(length, "A text or other token");
    if (text.length > 1024 && (state < State.IN_DECLARATION || state >= State.IN_START_TAG)) {
      // saxes acts on whether its text is empty, so one character stays.
      this.#held += text.slice(0, -1);
      this.text = text.slice(-1);
    }
  }

  finish(): void {
    const { state, tags } = this;
    if (state === State.IN_REFERENCE) {
      this.markHere(1);
      throw this.error(`The input ends inside a reference. ${BARE_AMPERSAND}`);
    }
    const inside = state !== State.IN_TEXT && `inside ${construct(state)} that starts on line ${this.startLine}`;
    const where = inside || (tags.length > 0 && `before </${brief(tags.at(-1)!.raw)}>`);
    this.markHere();
    if (where) throw this.error(`The input ends ${where}. It is cut off, or that was never closed.`);
    if (!this.sawRoot && !this.#options.severalRoots) {
      throw this.error("The input is empty: it has no root element. Check that the file or response was written.");
    }
    this.emit(Type.END_DOCUMENT, "", undefined, 0);
  }

  /** For bytes that are not of the encoding. `isCut` says that they are the start of a character, and the last. */
  refuseBytes(fault: XMLError, _isCut: boolean): never {
    this.markHere();
    throw fault;
  }

  /** Queues the token that started at the mark, and ended `back` characters ago. */
  protected emit(type: number, content: Token["content"], detail: Token["detail"], back: number): void {
    const end = this.#fromEntity ? -1 : this.chunkPosition + this.i - back;
    const { tokens } = this;
    tokens[tokens.length] = {
      type,
      content,
      detail,
      line: this.startLine,
      column: this.startColumn,
      start: this.start,
      end,
    };
    this.markHere(back);
  }

  protected aside(type: number, text: string, target?: string): void {
    if (this.#options.everyEvent) this.emit(type, text, target, 0);
    else this.markHere();
  }

  #checkLength(length: number, what: string): void {
    if (length > this.#limits.textLength) throw limitError(this.#limits, "textLength", what);
  }

  protected whole(tail: string, what: string): string {
    const text = this.#held === "" ? tail : this.#held + tail;
    this.#held = "";
    this.#checkLength(text.length, what);
    return text;
  }

  #text(type: number, tail: string, back: number): void {
    const text = this.whole(tail, "A text");
    this.#checkLength((this.direct.textLength += text.length), "A text");
    this.emit(type, text, undefined, back);
  }

  override sOpenWaka(): void {
    this.markHere(1);
    this.#fromEntity = this.isInEntity;
    // Further on, the detection of the encoding would not have seen the declaration.
    const latest = this.#options.isPedantic ? this.firstOffset : HEAD_LENGTH / 2;
    this.xmlDeclPossible = !this.#hasBegun && this.start <= latest;
    this.#hasBegun = true;
    super.sOpenWaka();
  }

  #takeName(): Name {
    const raw = this.name;
    this.name = "";
    if (raw.length > LEAST_TOKEN_LIMIT) this.#checkLength(raw.length, "A name");
    return this.#names.name(raw);
  }

  override sOpenTag(): void {
    const code = this.captureNameChars();
    if (code === State.END_OF_CHUNK) return;
    const name = this.#takeName();
    if (this.tags.length === 0) {
      if (this.sawRoot && !this.#options.severalRoots) {
        throw this.error(`<${brief(name.raw)}> is a second root element. Wrap both in one, or use XMLObjectReader.`);
      }
      this.beginRoot(name);
    }
    if (this.tags.length >= this.#limits.depth) throw limitError(this.#limits, "depth", "The nesting of elements");
    this.#element = name;
    this.#names.clock++;
    if (code === GREATER_THAN) this.openTag();
    else if (code === SLASH) this.state = State.AFTER_SLASH;
    else if (code <= SPACE) this.state = State.BETWEEN_ATTRIBUTES;
    else this.fail("tag name");
  }

  override pushAttribPlain(_raw: string, value: string): void {
    const name = this.#takeName();
    if (name.tag === this.#names.clock) throw this.error(`The attribute ${brief(name.raw)} comes twice. Remove one.`);
    this.#addAttribute(name, this.whole(value, "An attribute value"));
  }

  #addAttribute(name: Name, value: string): void {
    name.tag = this.#names.clock;
    if (this.#attributes) this.#attributes.push(name, value);
    else this.#attributes = [name, value];
    if (this.#attributes.length > 2 * this.#limits.attributes) {
      throw limitError(this.#limits, "attributes", `The number of attributes of <${brief(this.#element.raw)}>`);
    }
  }

  #applyAttributeList({ collapses, defaults }: AttributeList): void {
    const given = this.#attributes ?? [];
    for (let index = 0; index < given.length; index += 2) {
      if (collapses.get((given[index] as Name).raw)) given[index + 1] = collapseSpaces(given[index + 1] as string);
    }
    // Defaults in proportion to the tag are free, so that a long honest document never meets the limit.
    let excess = this.#fromEntity ? 0 : -4 * (this.chunkPosition + this.i - this.start);
    for (const [raw, value] of defaults) {
      const name = this.#names.name(raw);
      if (name.tag === this.#names.clock) continue;
      this.#addAttribute(name, this.whole(value, "An attribute value"));
      excess += raw.length + value.length + 4;
    }
    if (excess > 0) this.#entities!.charge(excess);
  }

  override openTag(): void {
    const list = this.declared?.attributeLists.get(this.#element.raw);
    if (list) this.#applyAttributeList(list);
    this.emit(Type.START_ELEMENT, this.#element, this.#attributes, 0);
    this.tags.push(this.#element);
    this.#names.trim();
    this.#attributes = undefined;
    this.direct.textLength = 0;
    this.state = State.IN_TEXT;
  }

  override openSelfClosingTag(): void {
    this.openTag();
    this.#endElement();
  }

  override closeTag(): void {
    const open = this.tags.at(-1)?.raw;
    if (this.name !== open) {
      const expected = open
        ? `</${brief(open)}> was expected. Close that element first`
        : "no element is open. Remove it";
      throw asWrongEndTag(this.error(`Found </${brief(this.name)}> where ${expected}, or correct the name.`));
    }
    this.name = "";
    this.#endElement();
  }

  #endElement(): void {
    const { tags } = this;
    if (this.#fromEntity && tags.length <= this.resumptions.at(-1)!.depth) throw unbalancedEntity();
    this.emit(Type.END_ELEMENT, tags.pop()!, undefined, 0);
    this.closedRoot = tags.length === 0;
    this.direct.textLength = 0;
    this.state = State.IN_TEXT;
  }

  entityTable(): Entities {
    return (this.#entities ??= new Entities(
      this.#options,
      this.isChar,
      () => this.chunkPosition + (this.resumptions[0]?.place.i ?? this.i),
    ));
  }

  /** saxes would read on to the next semicolon, wherever that is. */
  override sEntity(): void {
    const { chunk, i } = this;
    REFERENCE_NAME.lastIndex = i;
    REFERENCE_NAME.test(chunk);
    this.i = REFERENCE_NAME.lastIndex;
    const name = (this.entity += chunk.slice(i, this.i));
    if (this.i < chunk.length) this.expandReference(name);
  }

  /** After the name. */
  protected expandReference(name: string): void {
    try {
      if (this.chunk[this.i++] !== ";" || !name) throw this.error(BARE_AMPERSAND);
      const expansion = this.entityTable().expand(name, this.isInEntity);
      this.entity = "";
      this.state = this.entityReturnState;
      const text = this.state === State.IN_TEXT ? expansion.text : valueOf(expansion);
      const column = this.column + (expansion.cost ? countCodePoints(name) : name.length) + 1;
      if (text === undefined) {
        this.#fromEntity = true;
        return this.enterEntity(expansion.source, column);
      }
      this.column = column;
      this.text += text;
    } catch (error) {
      // The column is still that of the "&".
      this.markHere(1);
      throw error;
    }
  }

  #doctype(tail: string): void {
    const text = this.#held + tail;
    this.#held = "";
    if (text.length > LEAST_TOKEN_LIMIT) this.#checkLength(text.length, "The DOCTYPE");
    this.isHtml = /^\s+html\b/i.test(text);
    const doctype = (this.declared = new Doctype(text, this.entityTable()));
    this.direct.attributeLists = doctype.attributeLists;
    try {
      doctype.parse();
    } catch (error) {
      const lines = `<!DOCTYPE${text.slice(0, doctype.offset)}`.split("\n");
      this.startLine += lines.length - 1;
      this.startColumn = (lines.length > 1 ? 1 : this.startColumn) + countCodePoints(lines.at(-1)!);
      throw error;
    }
    this.aside(Type.DTD, `<!DOCTYPE${text}>`);
    for (const [target, data] of doctype.instructions) this.aside(Type.PROCESSING_INSTRUCTION, data, target);
  }

  /** saxes reports a comment before it has seen the ">". */
  override sCommentEnded(): void {
    super.sCommentEnded();
    this.aside(Type.COMMENT, this.#comment);
  }
}
