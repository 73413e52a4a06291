import { flatten, unicode } from "../../base/characters.js";
import { XMLError } from "../../base/xml-error.js";

/** Whether the output can hold a character beyond ASCII. */
export type CanEncode = (codePoint: number) => boolean;

/** A little under V8's longest string, so that tags still fit around a text of this length. */
export const LONGEST_TEXT = 536_000_000;

const SLICE = 65_536;
const ENTITIES: Record<number, string> = { 34: "&quot;", 38: "&amp;", 39: "&apos;", 60: "&lt;", 62: "&gt;" };

// Runs that need no closer look. Without the `u` flag these scan faster, and stop at every surrogate.
const IN_TEXT = /[\t\n !#-%(-;=?-\ud7ff]*/y;
const IN_ATTRIBUTE = /[ !#-%(-;=?-\ud7ff]*/y;
const IN_NARROW_TEXT = /[\t\n !#-%(-;=?-~]*/y;
const IN_NARROW_ATTRIBUTE = /[ !#-%(-;=?-~]*/y;
const IN_CDATA = /[\t\n -\\^-\ud7ff]*/y;
const IN_NARROW_CDATA = /[\t\n -\\^-~]*/y;
// Eight characters a turn take half the time of one.
const IN_SIMPLE_CDATA = new RegExp(`(?:${"[ -\ud7ff]".repeat(8)})*[ -\ud7ff]*`, "y");

const NOT_PLAIN = /[\0-\x1f"&'<>\ud800-\uffff]/;

/** Whether a text needs no escaping, in an element or an attribute. Even for a short one, a pattern beats a loop. */
export function isPlainText(text: string): boolean {
  return !NOT_PLAIN.test(text);
}

export function escapeText(text: string, canEncode?: CanEncode): string {
  return escape(text, canEncode ? IN_NARROW_TEXT : IN_TEXT, canEncode);
}

/** The result is safe between quotes of either kind. */
export function escapeAttribute(value: string, canEncode?: CanEncode): string {
  return escape(value, canEncode ? IN_NARROW_ATTRIBUTE : IN_ATTRIBUTE, canEncode);
}

/** CDATA sections, with references between them for what a section cannot hold. */
export function cdataSections(text: string, canEncode?: CanEncode): string {
  const plain = canEncode ? IN_NARROW_CDATA : text.includes("]]>") ? IN_CDATA : IN_SIMPLE_CDATA;
  return escape(text, plain, canEncode, section) || "<![CDATA[]]>";
}

/** For names, comments and instructions, in which a reference cannot stand for a character. */
export function checkLiteral(text: string, canEncode?: CanEncode): void {
  for (let at = 0; at < text.length; at++) {
    const code = allowedCodePoint(text, at);
    if (code > 0xffff) at++;
    if (code > 126 && canEncode?.(code) === false) {
      throw new XMLError(
        "encoding",
        `The encoding has no ${unicode(code)} for a name, comment or instruction. Use UTF-8.`,
      );
    }
  }
}

export function tooLong(): XMLError {
  return new XMLError("limit", "The XML exceeds the longest string. Write it in pieces, as writeEach and save do.");
}

function section(text: string): string {
  return text && `<![CDATA[${text}]]>`;
}

/** `wrap` makes a section of each run between references. */
function escape(text: string, plain: RegExp, canEncode: CanEncode | undefined, wrap?: typeof section): string {
  const at = endOfRun(text, plain, 0);
  return at < text.length ? escapeFrom(at, text, plain, canEncode, wrap) : wrap ? wrap(text) : text;
}

function endOfRun(text: string, plain: RegExp, from: number): number {
  plain.lastIndex = from;
  plain.test(text);
  return plain.lastIndex;
}

function escapeFrom(at: number, text: string, plain: RegExp, canEncode?: CanEncode, wrap?: typeof section): string {
  let done = "";
  let result = "";
  let from = 0;
  while (at < text.length) {
    const code = allowedCodePoint(text, at);
    const next = at + (code > 0xffff ? 2 : 1);
    // The second bracket of `]]>` ends its section.
    const splits = code === 93 && text.startsWith("]]>", at - 1) && at > 0;
    if (code > 126 ? canEncode?.(code) === false : !wrap || code === 13 || splits) {
      const run = text.slice(from, splits ? next : at);
      result += (wrap ? wrap(run) : run) + (splits ? "" : (ENTITIES[code] ?? `&#${code};`));
      from = next;
      if (done.length + result.length + text.length - from > LONGEST_TEXT) throw tooLong();
      if (result.length > SLICE) {
        done += flatten(result);
        result = "";
      }
    }
    at = endOfRun(text, plain, next);
  }
  return done + result + (wrap ? wrap(text.slice(from)) : text.slice(from));
}

function allowedCodePoint(text: string, at: number): number {
  const code = text.codePointAt(at)!;
  if (code < 32 ? code === 9 || code === 10 || code === 13 : code < 0xd800 || (code > 0xdfff && code >> 1 !== 0x7fff)) {
    return code;
  }
  throw new XMLError("value", `XML cannot hold ${unicode(code)}, found at index ${at}. Remove it, or use base64.`, {
    hint: 'On writing, illegalCharacters: "replace" puts U+FFFD in its place, and so loses it.',
  });
}
