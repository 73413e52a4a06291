import type { SourceDocument } from "../source/source-document.js";

/** Replacements in the source's text. Insertions at one offset keep the order in which they were added. */
export class Splices {
  readonly #list: { from: number; to: number; text: string }[] = [];
  /** Where the last replacement of content ends, and the two characters that then precede that place. */
  #contentEnd = 0;
  #tail = "";

  constructor(readonly source: SourceDocument) {}

  /** How many characters the replacements hold. */
  get added(): number {
    return this.#list.reduce((sum, { text }) => sum + text.length, 0);
  }

  replace(from: number, to: number, text: string): void {
    if (from < to || text) this.#list.push({ from, to, text });
  }

  insert(at: number, text: string): void {
    this.replace(at, at, text);
  }

  /**
   * As `replace`, for spans between tags, in their order. It leaves alone both ends where they stay the same, and sees
   * that pieces which were apart do not join into `]]>`, or two line ends into one.
   */
  replaceContent(from: number, to: number, text: string): void {
    const { text: source, spelling } = this.source;
    const isNear = from >= this.#contentEnd && from - this.#contentEnd < 2;
    const left = isNear ? this.#tail + source.slice(this.#contentEnd, from) : source.slice(Math.max(from - 2, 0), from);
    const right = source.slice(to, to + 2);
    const isLineFeed = (next: string): boolean => next[0] === "\n" || (next[0] === "\x85" && spelling.isVersion11);
    if (left.endsWith("\r") && isLineFeed(text + right)) text = `\n${text}`;
    if (text.endsWith("\r") && isLineFeed(right)) text += "\n";
    const close = ((left + text.slice(-2)).slice(-2) + right).indexOf("]]>");
    if (close >= 0) [to, text] = [to + close + 1, `${text}${right.slice(0, close)}&gt;`];
    [this.#contentEnd, this.#tail] = [to, (left + text.slice(-2)).slice(-2)];

    let head = 0;
    let end = text.length;
    for (; from < to && head < end && source[from] === text[head]; head++) from++;
    for (; from < to && head < end && source[to - 1] === text[end - 1]; end--) to--;
    this.replace(from, to, text.slice(head, end));
  }

  /** The span, with the replacements made. One that lies inside a longer one is dropped. */
  apply(start: number, end: number): string {
    this.#list.sort((a, b) => a.from - b.from || Number(b.from === b.to) - Number(a.from === a.to) || b.to - a.to);
    let result = "";
    let at = start;
    for (const { from, to, text } of this.#list) {
      if (from < to && to <= at) continue;
      result += from > at ? this.source.copy(at, from) + text : text;
      at = Math.max(at, to);
    }
    return result + this.source.copy(at, end);
  }
}
