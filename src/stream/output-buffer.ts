import { flatten, tooLong } from "./escaping.js";

/** Written text that has not been taken, and into which declarations can still be inserted. */
export class OutputBuffer {
  /** Offsets count from the start of the document, and leave out what is inserted. */
  start = 0;
  end = 0;
  /** Undefined once it has outgrown a string. */
  #text: string | undefined = "";
  #insertions: [offset: number, text: string][] = [];

  append(text: string): void {
    this.end += text.length;
    try {
      if (this.#text !== undefined) this.#text += flatten(text);
    } catch {
      this.#text = undefined;
    }
  }

  /** Offsets must come in order. */
  insert(offset: number, text: string): void {
    this.#insertions.push([offset, text]);
  }

  take(until: number): string {
    const text = this.#text;
    if (text === undefined) throw tooLong();
    let result = "";
    let from = 0;
    try {
      for (const [offset, inserted] of this.#insertions)
        result += text.slice(from, (from = offset - this.start)) + inserted;
      result += text.slice(from, until - this.start);
    } catch {
      throw tooLong();
    }
    this.#text = until < this.end ? text.slice(until - this.start) : "";
    this.#insertions = [];
    this.start = until;
    return result;
  }
}
