import { isBlank, joinText } from "../../base/characters.js";
import { changedSpan } from "../../base/sequences.js";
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

type Piece = { start: number; end: number; text: string; aside: string };

/** The content between two children that stay: from gap `first` to gap `last` of `parent`. */
export class TextStretch {
  /** What a reader finds here, with a mark for each child that is to go. */
  readonly text: string;
  /** By its start: where each child ends, and whether it is to go. */
  readonly #children = new Map<number, [end: number, isRemoved: boolean]>();
  /** The spans that the asides leave between them, each with its text. */
  readonly #pieces: Piece[] = [];

  /** `vacated` gives the span of a child that is to go. */
  constructor(
    readonly out: Splices,
    parent: SourceElement,
    [first, last]: [number, number],
    vacated: (position: number) => { start: number; end: number } | false,
  ) {
    const { textGivers } = out.source.table;
    for (let position = first; position < last; position++) {
      const [child, span] = [parent.child(position), vacated(position)];
      // Where a child's text is part of the value, only its tags are asides.
      if (span || !textGivers.has(child.number))
        this.#children.set((span || child).start, [(span || child).end, !!span]);
    }
    let piece = { start: parent.gap(first)[0], end: parent.gap(last)[1], text: "", aside: "" };
    this.#scan(piece, (kind, start, end, text) => {
      piece.text = joinText(piece.text, text);
      if (kind !== "aside") return;
      this.#pieces.push({ ...piece, end: start, aside: out.source.text.slice(start, end) });
      piece = { ...piece, start: end, text: "" };
    });
    this.#pieces.push(piece);
    this.text = this.#pieces.map(({ text }) => text).join("");
  }

  /** Makes it read as `wanted`, and leaves each aside between the same words. */
  rewrite(wanted: string, elements: readonly string[], prefersCdata: boolean): void {
    if (wanted === this.text) return;
    const { text: source, spelling } = this.out.source;
    const placeOf = alignment(this.text, wanted);
    let [passed, from, used] = [0, 0, 0];
    for (const piece of this.#pieces) {
      // New text goes into the CDATA that it follows, and stays out of the element that it precedes.
      const isLate = source.endsWith("]]>", piece.end) || /^<[^/!?][^<]*(?<!\/)>$/.test(piece.aside);
      const to = piece.aside ? Math.max(from, placeOf((passed += piece.text.length), isLate)) : wanted.length;
      const own = wanted.slice(from, (from = to));
      if (own === piece.text) continue;
      const { start, end, text, touchesCdata } = this.#change(piece, own);
      const isCdata = touchesCdata || (prefersCdata && isBlank(this.text));
      const spell = (part: string, at: number): string =>
        (at > 0 ? elements[used++] : "") + (isCdata && (part || !wanted) ? spelling.cdata(part) : spelling.text(part));
      this.out.replaceContent(start, end, text.split(NEW_ELEMENT).map(spell).join(""));
    }
  }

  /** The span from the first difference to the last, and its new text. It splits no reference, and takes in CDATA. */
  #change(piece: Piece, wanted: string): { start: number; end: number; text: string; touchesCdata: boolean } {
    const [changeFrom, changeTo] = changedSpan(piece.text, wanted);
    let [from, to, rawFrom, rawTo, at] = [changeFrom, changeTo, piece.start, -1, 0];
    let touchesCdata = false;
    this.#scan(piece, (kind, start, end, { length }) => {
      const begin = at;
      at += length;
      if ((begin < changeTo && at > changeFrom) || (kind === "cdata" && begin <= changeTo && at >= changeFrom)) {
        const [head, tail] = kind === "plain" ? [Math.max(changeFrom - begin, 0), Math.max(at - changeTo, 0)] : [0, 0];
        if (rawTo < 0) [rawFrom, from] = [start + head, begin + head];
        [rawTo, to] = [end - tail, at - tail];
        touchesCdata ||= kind === "cdata";
      } else if (rawTo < 0 && at <= changeFrom) rawFrom = end;
    });
    const text = wanted.slice(from, wanted.length - (piece.text.length - to));
    return { start: rawFrom, end: Math.max(rawTo, rawFrom), text, touchesCdata };
  }

  #scan({ start, end: limit }: Piece, visit: AtomVisitor): void {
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
