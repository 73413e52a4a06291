import { Saxes } from "./saxes-parser.js";

const LINE_FEED = 10;

/** For each ASCII character, 1 if saxes has nothing to do for it but copy it. */
function plainExcept(special: string): Uint8Array {
  return Uint8Array.from({ length: 127 }, (_, code) =>
    Number((code >= 32 || code === 9 || code === LINE_FEED) && !special.includes(String.fromCharCode(code))),
  );
}

const PLAIN_IN_TEXT = plainExcept("<&]");
const PLAIN_IN_VALUE = plainExcept("<&\"'\t\n");
const PLAIN_IN_CDATA = plainExcept("]");

/**
 * saxes spends a call on every character. This copies each run of plain characters in one loop, and leaves the
 * character that ends the run, and so every decision, to saxes.
 */
export class RunScanner extends Saxes {
  override sText(): void {
    if (this.tags.length > 0 && this.forbiddenState === 0) this.#copyRun(PLAIN_IN_TEXT);
    if (this.i < this.chunk.length) super.sText();
  }

  override sAttribValueQuoted(): void {
    this.#copyRun(PLAIN_IN_VALUE);
    if (this.i < this.chunk.length) super.sAttribValueQuoted();
  }

  override sCData(): void {
    this.#copyRun(PLAIN_IN_CDATA);
    if (this.i < this.chunk.length) super.sCData();
  }

  #copyRun(plain: Uint8Array): void {
    const { chunk, i: start } = this;
    // Where the line would start if each character were one code unit.
    let lineStart = start - this.column;
    let at = start;
    for (; at < chunk.length; at++) {
      const code = chunk.charCodeAt(at);
      if (code < 127) {
        if (plain[code] === 0) break;
        if (code !== LINE_FEED) continue;
        this.line++;
        lineStart = at + 1;
      } else if (code < 0xa0 || code === 0x2028 || code > 0xfffd) {
        // XML 1.1 treats the first two kinds apart, and the last is forbidden.
        break;
      } else if (code >> 10 === 0x37) {
        // The second half of a surrogate pair. The source has refused lone ones.
        lineStart++;
      }
    }
    if (at === start) return;
    this.text += chunk.slice(start, at);
    this.column = at - lineStart;
    this.i = at;
  }
}
