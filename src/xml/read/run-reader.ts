import type { SaxesInternals } from "./saxes-parser.js";

const LINE_FEED = 10;
const RETURN = 13;
const AMPERSAND = 38;
const HYPHEN = 45;
const BRACKET = 93;

/** The kinds of run, as bits. */
export const RUNS = { TEXT_RUN: 1, VALUE_RUN: 2, CDATA_RUN: 4, COMMENT_RUN: 8 } as const;
// V8 looks up an exported or imported name at every use, but folds a file's own constant.
const { TEXT_RUN, VALUE_RUN, CDATA_RUN, COMMENT_RUN } = RUNS;

/** For each byte, the kinds of run in which it is more than an ASCII character to copy. */
const STOPS = new Uint8Array(256).map((_, byte) => {
  const stops = (marks: string, kind: number): number => (marks.includes(String.fromCharCode(byte)) ? kind : 0);
  if ((byte < 32 && byte !== 9) || byte > 127) return TEXT_RUN | VALUE_RUN | CDATA_RUN | COMMENT_RUN;
  return stops("<&]", TEXT_RUN) | stops("<&\"'\t", VALUE_RUN) | stops("]", CDATA_RUN) | stops("-", COMMENT_RUN);
});

const HIGH_BITS = 0x80808080;
const ONES = 0x01010101;

/** Sets the high bit of the first of four bytes that is a control, `<`, `&` or `mark`, and perhaps of later ones. */
function firstStop(word: number, mark: number): number {
  const marks = ((word ^ 0x3c3c3c3c) - ONES) | ((word ^ 0x26262626) - ONES) | ((word ^ Math.imul(mark, ONES)) - ONES);
  return (marks | (word - 0x20202020)) & ~word;
}

/** The place of the first of four bytes that has a bit set. */
function placeOf(bits: number): number {
  return (31 - Math.clz32(bits & -bits)) >> 3;
}

/** How many of four bytes go on with a character: those of the form 10xxxxxx. */
function countFollowers(word: number): number {
  return Math.imul((word & ~(word << 1) & HIGH_BITS) >>> 7, ONES) >>> 24;
}

const REFERENCES = ["&amp;", "&lt;", "&gt;", "&quot;", "&apos;"];
const REFERRED = "&<>\"'";

/** Zeros follow the chunk's bytes. They match nothing, so no loop needs to look for the end. */
const PADDING = 8;

const encoder = new TextEncoder();
let spare: [Uint8Array, DataView] | undefined;

/**
 * A position in the chunk that saxes reads, from which runs of plain characters are taken at once. It looks at a copy
 * of the chunk in UTF-8, since a byte is several times quicker to get than a string's character. It knows
 * the characters and line ends of XML 1.0 only.
 */
export class RunReader {
  line = 1;
  chunk = "";
  bytes: Uint8Array;
  protected view: DataView;
  /** In bytes. */
  at = 0;
  /** By how much `at` is ahead of the same place in `chunk`. */
  skew = 0;
  /** Where the line would start if each character were one byte. */
  lineStart = 0;
  #isAscii = true;

  constructor() {
    this.bytes = spare?.[0] ?? new Uint8Array(PADDING);
    this.view = spare?.[1] ?? new DataView(this.bytes.buffer);
    spare = undefined;
  }

  /** Of the next character, from 1. */
  get column(): number {
    return this.at - this.lineStart + 1;
  }

  /** In the chunk. */
  get offset(): number {
    return this.at - this.skew;
  }

  load(chunk: string): void {
    const room = 3 * chunk.length + PADDING;
    if (this.bytes.length < room) this.view = new DataView((this.bytes = new Uint8Array(room)).buffer);
    const { written } = encoder.encodeInto(chunk, this.bytes);
    this.view.setFloat64(written, 0);
    this.chunk = chunk;
    this.at = this.skew = 0;
    this.#isAscii = written === chunk.length;
  }

  /** Leaves its memory to the next document. */
  release(): void {
    spare = [this.bytes, this.view];
  }

  /** Moves on to where saxes stands. */
  takeOver({ i, line, column }: SaxesInternals): void {
    const offset = Math.min(i, this.chunk.length);
    if (this.#isAscii) this.at = offset;
    while (this.at - this.skew < offset) {
      const byte = this.bytes[this.at];
      this.at += byte < 0x80 ? 1 : byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
      this.skew += byte < 0x80 ? 0 : byte < 0xe0 ? 1 : 2;
    }
    this.line = line;
    this.lineStart = this.at - column;
  }

  /** Moves saxes to here. */
  handOver(parser: SaxesInternals): void {
    parser.i = this.at - this.skew;
    parser.line = this.line;
    parser.column = this.at - this.lineStart;
  }

  /** Moves past ASCII characters that stand for themselves and are not `mark`, and gives the byte at which it stops. */
  protected skipPlain(mark: number): number {
    const { view } = this;
    let { at } = this;
    let word;
    let stops;
    while ((stops = (firstStop((word = view.getInt32(at, true)), mark) | word) & HIGH_BITS) === 0) at += 4;
    return this.bytes[(this.at = at + placeOf(stops))];
  }

  /** Moves past plain characters, line ends and predefined references, and gives the text since the offset `from`. */
  takeRun(kind: number, from = this.offset): string {
    const { bytes, view, chunk } = this;
    let { at, skew, lineStart } = this;
    const mark = kind === COMMENT_RUN ? HYPHEN : BRACKET;
    let text = "";
    for (; ; at++) {
      if (kind !== VALUE_RUN) {
        let followers = 0;
        let word;
        let stops;
        for (; ; at += 4, followers += countFollowers(word)) {
          word = view.getInt32(at, true);
          // From 0xEF up, a character needs a closer look.
          stops = (firstStop(word, mark) | (((word & 0x7f7f7f7f) + 0x11111111) & word)) & HIGH_BITS;
          if (stops !== 0) break;
        }
        at += placeOf(stops);
        followers += countFollowers(word & ((stops & -stops) - 1));
        skew += followers;
        lineStart += followers;
      }
      const byte = bytes[at];
      if ((STOPS[byte] & kind) === 0) continue;
      const next = bytes[at + 1];
      if (byte > 127) {
        // U+FFFD may stand for a lone surrogate, and the two after it are forbidden.
        if (byte === 0xef && next === 0xbf && bytes[at + 2] > 0xbc) break;
        // Four bytes are two code units.
        if (byte >= 0xf0) skew--;
        if (byte >= 0xc0) continue;
        skew++;
        lineStart++;
      } else if (byte === AMPERSAND) {
        let which = 0;
        while (which < REFERENCES.length && !this.standsAt(at, REFERENCES[which])) which++;
        if (which === REFERENCES.length) break;
        text += chunk.slice(from, at - skew) + REFERRED[which];
        at += REFERENCES[which].length - 1;
        from = at - skew + 1;
      } else if (kind === VALUE_RUN) {
        break;
      } else if (byte === LINE_FEED) {
        this.line++;
        lineStart = at + 1;
      } else if (byte === RETURN && next === LINE_FEED) {
        text += chunk.slice(from, at - skew);
        from = at - skew + 1;
      } else if ((byte !== BRACKET && byte !== HYPHEN) || next === byte || next === 0) {
        break;
      }
    }
    this.at = at;
    this.skew = skew;
    this.lineStart = lineStart;
    return text + chunk.slice(from, at - skew);
  }

  /** `markup` is ASCII. */
  protected standsAt(at: number, markup: string): boolean {
    const { bytes } = this;
    for (let index = 0; index < markup.length; index++)
      if (bytes[at + index] !== markup.charCodeAt(index)) return false;
    return true;
  }
}
