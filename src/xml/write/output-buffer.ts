import { flatten } from "../../base/characters.js";
import { LONGEST_TEXT, tooLong } from "./escaping.js";
import { NOTHING, type Literal } from "./literal.js";

const ROPE_LENGTH = 16_384;
const LONG_PIECE = 128;

/**
 * Written text that has not been taken. Until it is, declarations can be inserted and indentation withdrawn.
 * Offsets count from the start of the document, and ignore such edits.
 */
export class OutputBuffer {
  /** The offset of the first character not taken. */
  start = 0;
  /** The offset after the last one. */
  end = 0;
  #settledEnd = 0;
  /** Undefined once they have outgrown a string. */
  #settled: string[] | undefined = [];
  #recent = "";
  #pieces = 0;
  /** What follows `#recent`, and may yet be joined to more markup. */
  #held = NOTHING;
  #edits: [from: number, to: number, text: string][] = [];
  /** The start and the end of each run of indentation. */
  #spaces: number[] = [];

  /** Adds text, and the markup that follows it. */
  add(text: string, then = NOTHING): void {
    const recent = (this.#recent = this.#recent + this.#held.text + text);
    this.#held = then;
    this.#pieces++;
    this.end = this.#settledEnd + recent.length + then.length;
    if (recent.length > ROPE_LENGTH) this.#settle();
  }

  addMarkup(markup: Literal): void {
    const held = this.#held;
    const joined = held === NOTHING ? markup : held.join(markup);
    if (joined === undefined) return this.add("", markup);
    this.#held = joined;
    this.end += markup.length;
  }

  /** Notes that the text from `from` to the end is indentation. */
  noteSpace(from: number): void {
    this.#spaces.push(from, this.end);
  }

  withdrawSpaces(after: number): void {
    const spaces = this.#spaces;
    while (spaces.length > 0 && spaces[spaces.length - 1]! > after) {
      const to = spaces.pop()!;
      this.#edits.push([spaces.pop()!, to, ""]);
    }
  }

  insert(offset: number, text: string): void {
    this.#edits.push([offset, offset, text]);
  }

  take(until: number): string {
    this.add("");
    this.#settle();
    if (!this.#settled) throw tooLong();
    const edits = this.#edits;
    if (edits.length > 1) edits.sort((a, b) => a[0] - b[0]);
    let result = "";
    let rest = "";
    let offset = this.start;
    let next = 0;
    try {
      // Chunk by chunk, so that an edit does not copy the whole text. None spans two chunks.
      for (const chunk of this.#settled) {
        let done = 0;
        while (next < edits.length && edits[next]![0] < offset + chunk.length) {
          const [from, to, text] = edits[next++]!;
          result += chunk.slice(done, from - offset) + text;
          done = to - offset;
        }
        const cut = Math.max(until - offset, 0);
        result += chunk.slice(done, cut);
        rest += chunk.slice(cut);
        offset += chunk.length;
      }
    } catch {
      throw tooLong();
    }
    this.#settled = rest ? [rest] : [];
    this.#edits = [];
    this.#spaces = [];
    this.start = until;
    return result;
  }

  #settle(): void {
    this.#settledEnd += this.#recent.length;
    if (this.#settledEnd - this.start > LONGEST_TEXT) this.#settled = undefined;
    // Long pieces are not worth a copy, as whoever reads the whole text makes another.
    this.#settled?.push(this.#pieces * LONG_PIECE > this.#recent.length ? flatten(this.#recent) : this.#recent);
    this.#recent = "";
    this.#pieces = 0;
  }
}
