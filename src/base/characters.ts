// The character classes of XML 1.0, fifth edition, as the bodies of regular-expression classes for the `u` flag.
export const NAME_START =
  "A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C\\u200D\\u2070-\\u218F" +
  "\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}";
export const NAME_REST = `\\u0300-\\u036F${NAME_START}\\-.0-9\\xB7\\u203F\\u2040`;

// A pattern that matched the whole name would overflow the stack on a very long one.
const NAME_FAULT = new RegExp(`^[^${NAME_START}]|[^${NAME_REST}]`, "u");

/** Whether `text` can be a local name or a prefix. */
export function isNCName(text: string): boolean {
  return text !== "" && !NAME_FAULT.test(text);
}

// oxlint-disable-next-line typescript/unbound-method
const { charCodeAt, slice, trimEnd } = String.prototype;

/** As `charCodeAt`. V8 has many kinds of string, and code that has met more than four looks a method up at each call. */
export function codeAt(text: string, index: number): number {
  // After one index out of range, V8 would no longer inline the call, for any caller.
  return index >= 0 && index < `${text}`.length ? charCodeAt.call(text, index) : NaN;
}

/** Makes V8 copy a joined string into one piece, which it does for a method that looks into it. */
export function flatten(text: string): string {
  return trimEnd.call(text) === undefined ? "" : text;
}

function isSpace(code: number): boolean {
  return code === 32 || code === 10 || code === 9 || code === 13;
}

/** Unlike `String.prototype.trim`, takes only the four characters that XML counts as white space. */
export function trimSpace(text: string): string {
  const { length } = text;
  let start = 0;
  let end = length;
  while (start < end && isSpace(codeAt(text, start))) start++;
  while (end > start && isSpace(codeAt(text, end - 1))) end--;
  return end - start === length ? text : text.slice(start, end);
}

export function isBlank(text: string): boolean {
  return trimSpace(text) === "";
}

/** A copy that does not keep alive the larger string of which V8 made `text` a slice. */
export function detach(text: string): string {
  const { length } = `${text}`;
  // V8 copies shorter slices by itself.
  if (length < 13) return text;
  // This leaves a slice around the copy, but copies a text of several pieces only once.
  if (length > 100) return slice.call(` ${text}`, 1);
  return flatten(slice.call(text, 0, 1) + slice.call(text, 1));
}

/**
 * `text + piece`, for a text that may come in millions of pieces. V8 keeps 32 bytes for each join until the string is
 * looked into, so this does that each time that it has grown by an eighth.
 */
export function joinText(text: string, piece: string): string {
  const joined = text + piece;
  const { length } = joined;
  return length < 1024 || (length ^ text.length) >> (28 - Math.clz32(length)) === 0 ? joined : flatten(joined);
}

export function countCodePoints(text: string): number {
  let { length } = text;
  for (let index = 0; index < text.length; index++) if (codeAt(text, index) >> 10 === 0xdc00 >> 10) length--;
  return length;
}

/** A code point as messages show it: `U+00E9`. */
export function unicode(code: number): string {
  return `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** Engines keep one copy of each property key, so `===` with a name in a model then compares two pointers. */
export function internalize(text: string): string {
  const holder = Object.create(null) as Record<string, number>;
  holder[detach(text)] = 0;
  return Object.keys(holder)[0];
}

const ILLEGAL = /[\0-\x08\v\f\x0E-\x1F\uD800-\uDFFF\uFFFE\uFFFF]/gu;

/** Puts U+FFFD for each character that XML cannot hold. */
export function replaceIllegal(text: string): string {
  return text.replace(ILLEGAL, "\uFFFD");
}
