import { flatten, tooLong } from "./escaping.js";

const ROPE_LENGTH = 16_384;

/**
 * Written text that has not been taken. Until it is, declarations can be inserted and indentation withdrawn.
 * Offsets count from the start of the document, and ignore such edits.
 */
export class OutputBuffer {
  /** The offset of the first character not taken. */
  start = 0;
  #settledEnd = 0;
  /** Flat chunks. Undefined once they have outgrown a string. */
  #settled: string | undefined = "";
  #recent = "";
  #edits: [from: number, to: number, text: string][] = [];
  /** The start and the end of each run of indentation. */
  #spaces: number[] = [];

  get end(): number {
    return this.#settledEnd + this.#recent.length;
  }

  add(text: string): void {
    if ((this.#recent += text).length > ROPE_LENGTH) this.#settle();
  }

  addSpace(space: string): void {
    this.#spaces.push(this.end, this.end + space.length);
    this.add(space);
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
    this.#settle();
    const { start } = this;
    const text = this.#settled;
    if (text === undefined) throw tooLong();
    let result = "";
    let done = start;
    try {
      for (const [from, to, inserted] of this.#edits.sort((a, b) => a[0] - b[0])) {
        result += text.slice(done - start, from - start) + inserted;
        done = to;
      }
      result += text.slice(done - start, until - start);
    } catch {
      throw tooLong();
    }
    this.#settled = text.slice(until - start);
    this.#edits = [];
    this.#spaces = [];
    this.start = until;
    return result;
  }

  #settle(): void {
    this.#settledEnd = this.end;
    try {
      if (this.#settled !== undefined) this.#settled += flatten(this.#recent);
    } catch {
      this.#settled = undefined;
    }
    this.#recent = "";
  }
}
