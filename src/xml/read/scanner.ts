import { describe, type XMLError } from "../../base/xml-error.js";
import type { DirectReader } from "./direct-reader.js";
import { RUNS } from "./run-reader.js";
import * as State from "./saxes-parser.js";
import { HTML_HINT, explain, forbiddenCharacter, syntaxError } from "./syntax-errors.js";

const LESS_THAN = 60;

/** Where to go on after an entity's replacement text. */
interface Resumption {
  readonly place: Pick<State.SaxesInternals, "chunk" | "i" | "line" | "column" | "getCode">;
  /** The depth that the text must come back to. */
  readonly depth: number;
}

/**
 * saxes, corrected where it is too lenient or reports late, and able to read an entity's replacement text as if it stood
 * in the document. The first fault ends its life.
 */
export class Scanner extends State.Saxes {
  /** Where the current token starts, and after a fault where that is. */
  startLine = 1;
  startColumn = 1;
  protected start = 0;
  /** 1 after a byte order mark. */
  protected firstOffset = 0;
  protected readonly resumptions: Resumption[] = [];
  protected isHtml = false;
  protected isInEntity = false;
  protected readonly direct: DirectReader;
  #targetOnly = false;

  constructor(direct: DirectReader) {
    super();
    this.direct = direct;
    this.tags = direct.tags;
  }

  /** Whether there is more to read before the next `feed`. */
  get busy(): boolean {
    return this.i < this.chunk.length || this.isInEntity;
  }

  feed(slice: string): void {
    this.chunkPosition += this.chunk.length;
    this.chunk = slice;
    this.direct.load(slice);
    this.i = 0;
    if (this.chunkPosition === 0 && slice[0] === "\uFEFF") this.i = this.firstOffset = 1;
  }

  /** Notes that a token, or a fault, starts `back` characters before the next one. */
  markHere(back = 0): void {
    if (this.isInEntity) return;
    this.startLine = this.line;
    this.startColumn = this.column + 1 - back;
    this.start = this.chunkPosition + this.i - back;
  }

  protected error(message: string): XMLError {
    return syntaxError(this.isHtml ? message + HTML_HINT : message);
  }

  override fail(complaint: string): never {
    this.isHtml ||= this.openWakaBang === "doctype";
    const message = explain(complaint, this);
    // These faults lie in the markup as a whole; the others in the last character, unless that ended a line.
    if (
      this.column > 0 &&
      !/start of|outside|doctype|incorrect/.test(complaint) &&
      this.state !== State.AFTER_LESS_THAN
    ) {
      this.markHere(complaint.includes("]]>") ? 3 : 1);
    }
    throw this.error(message);
  }

  override sText(): void {
    if (this.tags.length === 0 || this.forbiddenState !== 0 || this.#takeRun(RUNS.TEXT_RUN)) super.sText();
  }

  override sAttribValueQuoted(): void {
    if (this.#takeRun(RUNS.VALUE_RUN)) super.sAttribValueQuoted();
  }

  override sCData(): void {
    if (this.#takeRun(RUNS.CDATA_RUN)) super.sCData();
  }

  override sComment(): void {
    if (this.#takeRun(RUNS.COMMENT_RUN)) super.sComment();
  }

  /** saxes spends a call on every character, so it gets only what ends a plain run. False at the chunk's end. */
  #takeRun(kind: number): boolean {
    if (this.isInEntity || this.currentXMLVersion !== "1.0") return true;
    const { direct } = this;
    direct.takeOver(this);
    this.text += direct.takeRun(kind);
    direct.handOver(this);
    return this.i < this.chunk.length;
  }

  override getCode10(): number {
    this.#refuseLoneSurrogate();
    return super.getCode10();
  }

  override getCode11(): number {
    this.#refuseLoneSurrogate();
    return super.getCode11();
  }

  /** saxes would take a lone high surrogate and the next character for a pair. */
  #refuseLoneSurrogate(): void {
    const code = this.i < this.chunk.length ? this.chunk.codePointAt(this.i)! : 0;
    if (code >> 11 !== 27) return;
    this.markHere();
    throw syntaxError(forbiddenCharacter(code));
  }

  override setXMLVersion(version: string): void {
    super.setXMLVersion(version === "1.1" ? version : "1.0");
  }

  override handleTextOutsideRoot(): void {
    const code = this.skipSpaces();
    if (code === LESS_THAN) this.state = State.AFTER_LESS_THAN;
    else if (code !== State.END_OF_CHUNK) {
      this.markHere(1);
      const found = describe(String.fromCodePoint(code));
      throw this.error(
        this.sawRoot
          ? `Found ${found} after the root element. Remove the text, or move it inside.`
          : `Found ${found} where "<" was expected. Pass the XML itself, not ${/[[{]/.test(found) ? "JSON" : "a file name or other text"}.`,
      );
    }
  }

  protected enterEntity(source: string, column: number): void {
    const start = this.start;
    this.markHere(1);
    this.start = start;
    const { chunk, i, line, getCode } = this;
    this.resumptions.push({ place: { chunk, i, line, column, getCode }, depth: this.tags.length });
    this.isInEntity = true;
    this.chunk = source;
    this.i = 0;
    this.getCode = getReplacementCode;
  }

  protected leaveEntity(): void {
    if (this.state !== State.IN_TEXT) throw unbalancedEntity();
    const { place, depth } = this.resumptions.pop()!;
    Object.assign(this, place);
    this.isInEntity = this.resumptions.length > 0;
    if (this.tags.length !== depth) throw unbalancedEntity();
    this.forbiddenState = 0;
  }

  override sPIRest(): void {
    super.sPIRest();
    this.#targetOnly = this.state === State.AT_INSTRUCTION_END;
  }

  /** saxes accepts `<?a?b?>`. */
  override sPIEnding(): void {
    super.sPIEnding();
    if (this.#targetOnly && this.state !== State.IN_TEXT) this.fail("instruction");
  }

  /** saxes ends an instruction in the DTD at any ">" after a "?". */
  override sDTDPIEnding(): void {
    super.sDTDPIEnding();
    if (this.state !== State.IN_DTD && this.chunk[this.prevI] !== "?") this.state = State.IN_DTD_INSTRUCTION;
  }
}

export function unbalancedEntity(): XMLError {
  return syntaxError("Markup crosses the edge of an entity. Let it start and end in the same entity.");
}

/** A replacement text is checked already, and a carriage return in it came from `&#13;`: it is no line end. */
function getReplacementCode(this: State.SaxesInternals): number {
  const code = this.chunk.codePointAt((this.prevI = this.i)) ?? State.END_OF_CHUNK;
  this.i += code > 0xffff ? 2 : 1;
  return code === 13 && this.state === State.IN_VALUE ? 10 : code;
}
