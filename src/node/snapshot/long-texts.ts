/** XML forbids this character, so no data has it. */
const PLACEHOLDER = "\x02";

/** The long texts of a snapshot, such as packed arrays. They stay out of the markup, and so are neither copied nor parsed. */
export class LongTexts {
  readonly #texts: string[] = [];

  /** For a text of ASCII that needs no escaping. Gives what to write in its place. */
  setAside(text: string): string {
    this.#texts.push(text);
    return PLACEHOLDER;
  }

  /** The chunks with the texts in their places. */
  spelledOut(chunks: readonly Buffer[]): Buffer[] {
    return this.#replaced(chunks, (index) => this.#texts[index]);
  }

  /** For a trial: the chunks with a reference to an entity in each place, and those entities. */
  asEntities(chunks: readonly Buffer[]): [Buffer[], Record<string, string>] {
    const entities = Object.fromEntries(this.#texts.map((text, index) => [`t${index}`, text]));
    return [this.#replaced(chunks, (index) => `&t${index};`), entities];
  }

  #replaced(chunks: readonly Buffer[], textOf: (index: number) => string): Buffer[] {
    const parts: Buffer[] = [];
    let index = 0;
    for (let rest of chunks) {
      for (let at; index < this.#texts.length && (at = rest.indexOf(PLACEHOLDER)) >= 0; rest = rest.subarray(at + 1))
        parts.push(rest.subarray(0, at), Buffer.from(textOf(index++), "latin1"));
      parts.push(rest);
    }
    return parts;
  }
}
