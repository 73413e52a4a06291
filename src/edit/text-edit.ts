import { isBlank, trimSpace } from "../base/characters.js";
import type { SourceDocument } from "./source-document.js";
import { gapOf, type SourceElement } from "./source-tree.js";
import type { Splices } from "./splices.js";

/** In wanted text, the place of an element to insert. No document may hold this character, or the next. */
export const NEW_ELEMENT = "\uFFFE";
const REMOVED_ELEMENT = "\uFFFF";

/** A piece of content, as it is written and as it is read. An `aside` is a comment or the like, and always stays. */
interface Atom {
  readonly kind: "plain" | "escaped" | "cdata" | "aside";
  readonly raw: string;
  readonly text: string;
}

/** The content between two children that stay: from gap `first` to gap `last` of `parent`. */
export class TextStretch {
  /** What a reader finds here, with a mark for each child that is to go. */
  readonly text: string;
  readonly #source: SourceDocument;
  readonly #atoms: Atom[] = [];
  readonly #start: number;
  readonly #end: number;

  constructor(
    source: SourceDocument,
    parent: SourceElement,
    first: number,
    last: number,
    removed: ReadonlySet<SourceElement>,
  ) {
    this.#source = source;
    this.#start = gapOf(parent, first)[0];
    this.#end = gapOf(parent, last)[1];
    for (let gap = first; gap <= last; gap++) {
      this.#scan(source.text.slice(...gapOf(parent, gap)));
      if (gap === last) break;
      const child = parent.children[gap];
      if (removed.has(child)) this.#atoms.push({ kind: "escaped", raw: "", text: REMOVED_ELEMENT });
      else this.#atoms.push({ kind: "aside", raw: source.text.slice(child.start, child.end), text: "" });
    }
    this.text = this.#atoms.map(({ text }) => text).join("");
  }

  /** `wanted`, inside the white space that pads the present text. */
  padded(wanted: string): string {
    const core = trimSpace(this.text);
    if (!core || !wanted) return wanted;
    const start = this.text.indexOf(core);
    return this.text.slice(0, start) + wanted + this.text.slice(start + core.length);
  }

  /** Makes it read as `wanted`, respelling only what lies between the first difference and the last. */
  rewrite(out: Splices, wanted: string, elements: readonly string[], prefersCdata: boolean): void {
    if (wanted === this.text) return;
    const [from, to] = this.#spanToRespell(wanted);
    const middle = wanted.slice(from, wanted.length - (this.text.length - to));
    const before: Atom[] = [];
    const after: Atom[] = [];
    let wasCdata = prefersCdata && isBlank(this.text);
    let at = 0;
    for (const atom of this.#atoms) {
      const start = at;
      at += atom.text.length;
      if (atom.kind === "cdata" && start >= from && at <= to) wasCdata = true;
      else if (at <= from) before.push(atom);
      else if (start >= to || atom.kind === "aside") after.push(atom);
      else if (atom.kind === "plain") {
        if (start < from) before.push({ ...atom, raw: atom.raw.slice(0, from - start) });
        if (at > to) after.push({ ...atom, raw: atom.raw.slice(to - start) });
      }
    }
    const { spelling } = this.#source;
    for (const [index, text] of middle.split(NEW_ELEMENT).entries()) {
      if (index > 0) before.push({ kind: "aside", raw: elements[index - 1], text: "" });
      if (wasCdata && (text || !wanted)) before.push({ kind: "cdata", raw: spelling.cdata(text), text });
      else before.push({ kind: "plain", raw: spelling.text(text), text });
    }
    out.amend(this.#start, this.#end, join(before.concat(after)));
  }

  /** In offsets of `text`. It splits no reference or pair of surrogates, and takes in the CDATA that it touches. */
  #spanToRespell(wanted: string): [number, number] {
    const { text } = this;
    const shorter = Math.min(text.length, wanted.length);
    let from = 0;
    let tail = 0;
    while (from < shorter && text[from] === wanted[from]) from++;
    while (from + tail < shorter && text.at(-1 - tail) === wanted.at(-1 - tail)) tail++;
    let to = text.length - tail;
    if (text.charCodeAt(from - 1) >> 10 === 0x36) from--;
    if (text.charCodeAt(to) >> 10 === 0x37) to++;
    const span: [number, number] = [from, to];
    let at = 0;
    for (const atom of this.#atoms) {
      const start = at;
      at += atom.text.length;
      if (atom.kind === "cdata" ? start <= to && at >= from : atom.kind === "escaped" && start < to && at > from) {
        span[0] = Math.min(span[0], start);
        span[1] = Math.max(span[1], at);
      }
    }
    return span;
  }

  #scan(content: string): void {
    for (const [raw] of content.matchAll(/<!--[^]*?-->|<\?[^]*?\?>|<!\[CDATA\[[^]*?]]>|&[^;]+;|\r\n?|[^<&\r]+/g)) {
      if (raw.startsWith("<![")) {
        this.#atoms.push({ kind: "cdata", raw, text: raw.slice(9, -3).replace(/\r\n?/g, "\n") });
      } else if (raw[0] === "<") this.#atoms.push({ kind: "aside", raw, text: "" });
      else if (raw[0] === "&") this.#atoms.push({ kind: "escaped", raw, text: this.#source.resolve(raw) });
      else if (raw[0] === "\r") this.#atoms.push({ kind: "escaped", raw, text: "\n" });
      else this.#atoms.push({ kind: "plain", raw, text: raw });
    }
  }
}

/** Pieces of text that were apart must not join into `]]>`, or two line ends into one. */
function join(atoms: readonly Atom[]): string {
  let result = "";
  let tail = "";
  for (const { kind, raw } of atoms) {
    let next = raw;
    if (kind === "plain" && (tail + raw.slice(0, 2)).includes("]]>")) next = raw.replace(">", "&gt;");
    if (tail.endsWith("\r") && raw[0] === "\n") next = `\r${raw}`;
    result += next;
    tail = (tail + next.slice(-2)).slice(-2);
  }
  return result;
}
