import { changedSpan } from "../../base/sequences.js";
import { isBlank } from "../../base/characters.js";
import { flatten } from "../../xml/write/escaping.js";
import { alignment } from "../diff/text-alignment.js";
import { MARKUP } from "../source/lines.js";
import type { SourceElement } from "../source/source-element.js";
import type { Splices } from "./splices.js";

/** In wanted text, the place of an element to insert. No document may hold this character, or the next. */
export const NEW_ELEMENT = "\uFFFE";
const REMOVED_ELEMENT = "\uFFFF";

const NOT_PLAIN = `&[^;]+;|${MARKUP.source}|<[^"'>]*(?:(?:"[^"]*"|'[^']*')[^"'>]*)*>`;
const ATOM = new RegExp(`[^<&\\r]+|\\r\\n?|${NOT_PLAIN}`, "y");
// XML 1.1 has two more line ends.
const ATOM_11 = new RegExp(`[^<&\\r\\x85\\u2028]+|\\r[\\n\\x85]?|[\\x85\\u2028]|${NOT_PLAIN}`, "y");

/** Called with a piece of content: its span, and how it is read. An `aside` is a comment or the like, and always stays. */
type AtomVisitor = (kind: "plain" | "escaped" | "cdata" | "aside", start: number, end: number, text: string) => void;

/** A place in the source, and how much text a reader has found before it. */
type Point = readonly [offset: number, at: number];

/** The content between two children that stay: from gap `first` to gap `last` of `parent`. */
export class TextStretch {
  /** What a reader finds here, with a mark for each child that is to go. */
  readonly text: string;
  /** By its start: where each child ends, and whether it is to go. */
  readonly #children = new Map<number, [end: number, isRemoved: boolean]>();
  /** Where each piece starts and ends that lies between the asides. */
  readonly #starts: Point[];
  readonly #ends: Point[] = [];

  /** `vacated` gives the span of a child that is to go. */
  constructor(
    readonly out: Splices,
    parent: SourceElement,
    [first, last]: [number, number],
    vacated: (position: number) => { start: number; end: number } | undefined,
  ) {
    for (let position = first; position < last; position++) {
      const [child, span] = [parent.child(position), vacated(position)];
      // Where a child's text is part of the value, only its tags are asides.
      if (span || !child.givesText) this.#children.set((span ?? child).start, [(span ?? child).end, !!span]);
    }
    const [[from], [, to]] = [parent.gap(first), parent.gap(last)];
    let [done, recent] = ["", ""];
    this.#starts = [[from, 0]];
    this.#scan(from, to, (kind, start, end, text) => {
      if ((recent += text).length > 65_536) [done, recent] = [done + flatten(recent), ""];
      if (kind !== "aside") return;
      this.#ends.push([start, done.length + recent.length]);
      this.#starts.push([end, done.length + recent.length]);
    });
    this.text = done + recent;
    this.#ends.push([to, this.text.length]);
  }

  /** Makes it read as `wanted`, and leaves each aside between the same words. */
  rewrite(wanted: string, elements: readonly string[], prefersCdata: boolean): void {
    if (wanted === this.text) return;
    const { text: source, spelling } = this.out.source;
    const placeOf = alignment(this.text, wanted);
    let [from, used] = [0, 0];
    this.#ends.forEach((end, index) => {
      const aside = source.slice(end[0], this.#starts[index + 1]?.[0] ?? 0);
      // New text goes into the CDATA that it follows, and stays out of the element that it precedes.
      const isLate = source.endsWith("]]>", end[0]) || /^<[^/!?][^<]*(?<!\/)>$/.test(aside);
      const to = aside ? Math.max(from, placeOf(end[1], isLate)) : wanted.length;
      this.#rewritePiece(this.#starts[index], end, wanted.slice(from, (from = to)), (text, touchesCdata) => {
        const isCdata = touchesCdata || (prefersCdata && isBlank(this.text));
        const spell = (piece: string): string =>
          isCdata && (piece || !wanted) ? spelling.cdata(piece) : spelling.text(piece);
        return text
          .split(NEW_ELEMENT)
          .map((piece, at) => (at > 0 ? elements[used++] : "") + spell(piece))
          .join("");
      });
    });
  }

  /** Respells only what lies between the first difference and the last. */
  #rewritePiece(
    [rawStart, first]: Point,
    [rawEnd, last]: Point,
    wanted: string,
    spell: (text: string, touchesCdata: boolean) => string,
  ): void {
    const present = this.text.slice(first, last);
    if (wanted === present) return;
    const [changeFrom, changeTo] = changedSpan(present, wanted);
    // The span to respell, in the text and in the source. It splits no reference, and takes in CDATA that it touches.
    let [from, to, rawFrom, rawTo] = [changeFrom, changeTo, rawStart, -1];
    let touchesCdata = false;
    let at = 0;
    this.#scan(rawStart, rawEnd, (kind, start, end, { length }) => {
      const begin = at;
      at += length;
      if ((begin < changeTo && at > changeFrom) || (kind === "cdata" && begin <= changeTo && at >= changeFrom)) {
        const [head, tail] = kind === "plain" ? [Math.max(changeFrom - begin, 0), Math.max(at - changeTo, 0)] : [0, 0];
        if (rawTo < 0) [rawFrom, from] = [start + head, begin + head];
        [rawTo, to] = [end - tail, at - tail];
        touchesCdata ||= kind === "cdata";
      } else if (rawTo < 0 && at <= changeFrom) rawFrom = end;
    });
    const middle = spell(wanted.slice(from, wanted.length - (present.length - to)), touchesCdata);
    this.out.replaceContent(rawFrom, Math.max(rawTo, rawFrom), middle);
  }

  #scan(start: number, limit: number, visit: AtomVisitor): void {
    const { source } = this.out;
    const pattern = source.spelling.isVersion11 ? ATOM_11 : ATOM;
    const lineEnds = source.spelling.isVersion11 ? /\r[\n\x85]?|[\x85\u2028]/g : /\r\n?/g;
    for (let end; start < limit; start = end) {
      const child = this.#children.get(start);
      pattern.lastIndex = start;
      end = child?.[0] ?? (pattern.test(source.text) ? pattern.lastIndex : limit);
      const raw = source.text.slice(start, end);
      if (child?.[1]) visit("escaped", start, end, REMOVED_ELEMENT);
      else if (raw[0] === "&") visit("escaped", start, end, source.resolve(raw));
      else if (raw.startsWith("<![")) visit("cdata", start, end, raw.slice(9, -3).replace(lineEnds, "\n"));
      else if (raw[0] === "<") visit("aside", start, end, "");
      else if (raw.length <= 2 && raw.search(lineEnds) === 0) visit("escaped", start, end, "\n");
      else visit("plain", start, end, raw);
    }
  }
}
