/** What may stand in text and hold a `<`: a comment, an instruction or a CDATA section. */
export const MARKUP = /<!--[^]*?-->|<\?[^]*?\?>|<!\[CDATA\[[^]*?]]>/g;

const isSpace = (character: string | undefined): boolean => character === " " || character === "\t";

export function spacesStart(text: string, at: number): number {
  while (isSpace(text[at - 1])) at--;
  return at;
}

export function spacesEnd(text: string, at: number): number {
  while (isSpace(text[at])) at++;
  return at;
}

/** Where the white space that ends at `at` starts, line breaks included. */
export function blankStart(text: string, at: number): number {
  while (isSpace(text[at - 1]) || newlineAt(text, at - 1)) at--;
  return at;
}

/** The line break that starts at `at`, or `""`. */
export function newlineAt(text: string, at: number): string {
  if (text[at] === "\r") return text[at + 1] === "\n" ? "\r\n" : "\r";
  return text[at] === "\n" ? "\n" : "";
}

/** The white space before `at`, if nothing else precedes it on its line. */
export function marginAt(text: string, at: number): string | undefined {
  const start = spacesStart(text, at);
  return newlineAt(text, start - 1) ? text.slice(start, at) : undefined;
}

/** Passes the comments that follow `at` on its line. */
export function commentsEnd(text: string, at: number): number {
  for (let next; text.startsWith("<!--", (next = spacesEnd(text, at)));) at = text.indexOf("-->", next + 4) + 3;
  return at;
}

/** What goes with a span that is removed: its line if it is alone there, or else the spaces on one side. */
export function spanToRemove(text: string, start: number, end: number): [number, number] {
  const before = spacesStart(text, start);
  const after = spacesEnd(text, end);
  if (!newlineAt(text, before - 1)) return [before, end];
  if (!newlineAt(text, after)) return [start, after];
  return [before - (text.startsWith("\r\n", before - 2) ? 2 : 1), after];
}
