import { XMLError, type XMLLocation } from "../../base/xml-error.js";
import { CDATA, CHARACTERS, END_ELEMENT, START_ELEMENT, type CursorOptions, type XMLInput } from "./cursor.js";
import { DirectReader } from "./direct-reader.js";
import type { Name, NameTable } from "./name-table.js";
import { TextSource } from "./text-source.js";
import { Tokenizer, type Token } from "./tokenizer.js";

const BANG = 33;
const SLASH = 47;
const QUESTION_MARK = 63;

/** Tests turn the direct reader off, to compare it with saxes. */
export const directReading = { isOn: true };

/**
 * The tokens that have been read and not yet taken. The direct reader and saxes take turns at one position: saxes reads
 * each spot that the other declines. While the queue is empty, the direct reader's events need no tokens.
 */
export class TokenQueue {
  readonly source: TextSource;
  readonly tokenizer: Tokenizer;
  readonly direct: DirectReader;
  /** Set once no more tokens will come. It is due when the queue is empty. */
  fault: { readonly error: unknown; readonly place?: XMLLocation } | undefined = undefined;
  /** What `readDirectly` met last. From the name, the next is guessed. */
  lastName: Name;
  lastText = "";
  /** Whether the next event is the direct reader's to give. */
  isDirect = false;
  #isLastNameClosed = false;
  readonly #sectionType: number;
  tokens: Token[];
  /** Of the next one to take. */
  index = 0;
  /** Whether it is the direct reader's turn. */
  #isBetweenTokens = false;

  constructor(input: XMLInput | undefined, options: CursorOptions, names: NameTable) {
    this.source = new TextSource(input, options.encoding);
    this.direct = new DirectReader(names, options.limits);
    this.direct.skipsComments = !options.everyEvent;
    this.tokenizer =
      options.repairs?.makeTokenizer(options, names, this.direct) ?? new Tokenizer(options, names, this.direct);
    this.tokens = this.tokenizer.tokens;
    this.lastName = names.origin;
    this.#sectionType = options.everyEvent ? CDATA : CHARACTERS;
  }

  /** Makes sure of a token or a fault. False if that needs more input. */
  fill(): boolean {
    while (this.index === this.tokens.length && !this.fault) {
      if (this.index > 0) this.dropReadTokens();
      if (!this.tokenize()) return false;
    }
    return true;
  }

  /** After `fill`. Undefined where the fault is due. */
  take(): Token | undefined {
    const token = this.index < this.tokens.length ? this.tokens[this.index++] : undefined;
    this.isDirect = this.#isBetweenTokens && this.index === this.tokens.length && this.direct.tags.length > 0;
    return token;
  }

  /** No more tokens are given. */
  stop(): void {
    this.tokens.length = this.index;
    this.#isBetweenTokens = this.isDirect = false;
  }

  /** Lets go of the input. */
  release(): void {
    this.tokens.length = this.index = 0;
    this.direct.release();
  }

  dropReadTokens(): void {
    this.tokens = this.tokenizer.tokens = this.tokens.slice(this.index);
    this.index = 0;
  }

  /** Takes one step towards more tokens. False if that needs a `push`. */
  tokenize(): boolean {
    this.isDirect = false;
    if (this.#isBetweenTokens && this.#queueDirectly()) return true;
    const source = this.source;
    const tokenizer = this.tokenizer;
    const needsText = !tokenizer.busy && !source.fault && !source.done;
    try {
      if (needsText && !source.load()) return false;
    } catch (error) {
      this.fault = { error };
      return true;
    }
    try {
      if (needsText) tokenizer.feed(source.read());
      if (needsText && tokenizer.busy && tokenizer.chunkPosition === 0 && directReading.isOn)
        tokenizer.skipUsualDeclaration();
      else if (tokenizer.busy) tokenizer.run();
      else if (source.done) tokenizer.finish();
      else if (source.fault) tokenizer.refuseBytes(source.fault, source.isCut);
      this.#isBetweenTokens = directReading.isOn && tokenizer.isBetweenTokens;
      if (this.#isBetweenTokens) this.direct.takeOver(tokenizer);
    } catch (cause) {
      // A limit was raised beyond what the engine's strings or patterns can take.
      const message = "A token is too long for this JavaScript engine. Split it.";
      const error =
        cause instanceof RangeError
          ? new XMLError("limit", message, { cause, hint: "Or lower limits.textLength." })
          : cause;
      const { startLine: line, startColumn: column } = tokenizer;
      this.fault = { error, place: { line, column } };
    }
    return true;
  }

  /** After a start tag below the root: passes the element's text and its end tag, if that is all that it has. */
  readLeaf(): boolean {
    if (!this.isDirect || this.direct.tags.length < 2 || !this.direct.textAndEndTag()) return false;
    return (this.#isLastNameClosed = true);
  }

  /** Reads one tag or text at the tokenizer's position, and gives its type. With 0, it has handed over to saxes. */
  readDirectly(expected?: Name): number {
    const direct = this.direct;
    const { mark } = direct;
    if (mark === SLASH) {
      const name = direct.endTag();
      if (name) {
        this.lastName = name;
        this.#isLastNameClosed = true;
        if (direct.tags.length === 0) this.#endRoot();
        return END_ELEMENT;
      }
    } else if (mark === 0 || mark === BANG) {
      const text = direct.text();
      if (text !== undefined) {
        this.lastText = text;
        return mark === BANG ? this.#sectionType : CHARACTERS;
      }
    } else {
      const last = this.lastName;
      const name = direct.tagName(expected ?? (this.#isLastNameClosed ? last.sibling : last.child));
      if (name !== undefined && direct.startTag(name)) {
        if (expected === undefined && this.#isLastNameClosed) last.sibling = name;
        else if (expected === undefined) last.child = name;
        this.lastName = name;
        this.#isLastNameClosed = direct.isEmptyTag;
        return START_ELEMENT;
      }
    }
    this.#handOver();
    return 0;
  }

  #endRoot(): void {
    this.tokenizer.closedRoot = true;
    this.#handOver();
  }

  #handOver(): false {
    this.direct.handOver(this.tokenizer);
    this.tokenizer.markHere();
    return (this.#isBetweenTokens = this.isDirect = false);
  }

  /** For looking ahead. */
  #queueDirectly(): boolean {
    const direct = this.direct;
    const isRoot = direct.tags.length === 0;
    // Outside the root, white space is no text, and all but a start tag is left to saxes.
    if (isRoot && direct.skipToTag() <= QUESTION_MARK) return this.#handOver();
    const { line, column } = direct;
    const start = this.offset;
    const type = this.readDirectly();
    if (type === 0) return false;
    if (isRoot) this.tokenizer.beginRoot(this.lastName);
    const end = this.offset;
    const starts = type === START_ELEMENT;
    const content = type > END_ELEMENT ? this.lastText : this.lastName;
    const detail = starts ? direct.attributeList() : undefined;
    this.tokens.push({ type, content, detail, line, column, start, end });
    if (starts && direct.isEmptyTag) {
      const { line, column } = direct;
      this.tokens.push({ type: END_ELEMENT, content, detail: undefined, line, column, start: end, end });
    }
    return true;
  }

  /** Of the direct reader, in the whole input. */
  get offset(): number {
    return this.tokenizer.chunkPosition + this.direct.offset;
  }
}
