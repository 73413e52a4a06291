import { codeAt, joinText } from "../../base/characters.js";
import { CHARACTERS, END_DOCUMENT, END_ELEMENT, START_ELEMENT } from "./cursor.js";
import type { DirectReader } from "./direct-reader.js";
import type { EventCursor } from "./event-cursor.js";
import type { Name } from "./name-table.js";
import type { Token } from "./tokenizer.js";

const BANG = 33;
const SLASH = 47;
const GREATER_THAN = 62;
const QUESTION_MARK = 63;

/** How many pieces of one run of text may wait in the queue. Comments can cut a text into millions. */
const MOST_PIECES = 100;

/** Tells how far a cursor that is fed by `push` can go with the input that it has. */
export class LookAhead {
  readonly #cursor: EventCursor;
  /** How far it has looked for an element's end, and from which event. */
  #search = { serial: -1, index: 0, depth: 0, pieces: 0 };

  constructor(cursor: EventCursor) {
    this.#cursor = cursor;
  }

  /** Whether `next` can do without more input. */
  canAdvance(): boolean {
    const { type, isEmptyTag, queue } = this.#cursor;
    return type === END_DOCUMENT || isEmptyTag || queue.fill();
  }

  /** At a start tag: whether the element can be read to its end, or to a fault, without more input. */
  holdsElement(): boolean {
    const cursor = this.#cursor;
    const { queue, serial } = cursor;
    if (cursor.type === END_DOCUMENT || cursor.isEmptyTag) return true;
    if (this.#search.serial !== serial) {
      if (queue.isDirect && seesEndOf(cursor.name, queue.direct)) return true;
      cursor.copyAttributes();
      if (queue.index * 2 > queue.tokens.length) queue.dropReadTokens();
      this.#search = { serial, index: 0, depth: 1, pieces: 0 };
    }
    const search = this.#search;
    while (search.depth > 0) {
      const { tokens, index } = queue;
      if (index + search.index < tokens.length) {
        const { type } = tokens[index + search.index++];
        if (type === START_ELEMENT) search.depth++;
        else if (type === END_ELEMENT || type === END_DOCUMENT) search.depth--;
        if (type !== CHARACTERS) search.pieces = 0;
        else if (++search.pieces > MOST_PIECES) joinToPrevious(tokens, index + --search.index);
      } else if (queue.fault) break;
      else if (!queue.tokenize()) return false;
    }
    return true;
  }
}

function joinToPrevious(tokens: Token[], index: number): void {
  const [{ content, end }] = tokens.splice(index, 1);
  const previous = tokens[index - 1];
  tokens[index - 1] = { ...previous, content: joinText(previous.content as string, content as string), end };
}

/**
 * Whether the open element surely ends within the chunk, if it is well-formed. It looks only at the tags of that name,
 * and at the sections in which they would be no tags.
 */
function seesEndOf(name: Name, { chunk, offset }: DirectReader): boolean {
  const marks = (name.marks ??= new RegExp(`<(?:[!?]|/?${name.raw.replaceAll(".", "\\.")}[ \\t\\r\\n/>])`, "g"));
  marks.lastIndex = offset;
  for (let depth = 1; marks.test(chunk);) {
    const last = marks.lastIndex - 1;
    if (depth === 1 && codeAt(chunk, last) === GREATER_THAN && codeAt(chunk, last - name.raw.length - 1) === SLASH)
      return true;
    const at = chunk.lastIndexOf("<", last);
    const mark = codeAt(chunk, at + 1);
    let closer = mark === SLASH ? ">" : mark === QUESTION_MARK ? "?>" : "<";
    if (mark === BANG) closer = chunk.startsWith("<!--", at) ? "-->" : "]]>";
    const end = chunk.indexOf(closer, at + (closer === "-->" ? 4 : 2));
    if (end < 0 || (closer === "<" && chunk.slice(at, end).includes("/>"))) break;
    if (closer === "<") depth++;
    else if (mark === SLASH && --depth === 0) return true;
    marks.lastIndex = end;
  }
  return false;
}
