// What the user has changed in a text.
import { diff } from "@codemirror/merge";
import { ChangeSet, Text } from "@codemirror/state";

/** As an editor has them. */
export const withPlainLineEnds = (text: string): string => text.replace(/\r\n?/g, "\n");

/** Whether one text is the other with a few changes: most of the tags and values of each are in both. */
export function isVersionOf(one: string, other: string): boolean {
  const [ours, theirs] = [one, other].map((text) => new Set(text.split(/\s*[<\n]\s*/).filter(Boolean)));
  const shared = [...ours].filter((piece) => theirs.has(piece)).length;
  return shared > 0.7 * Math.max(ours.size, theirs.size);
}

interface Replacement {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

/** What makes `after` of `before`. Where the search takes too long, a replacement covers more than has changed. */
export function replacements(before: string, after: string, timeout: number): Replacement[] {
  return diff(before, after, { scanLimit: 2000, timeout }).map(({ fromA, toA, fromB, toB }) => ({
    from: fromA,
    to: toA,
    insert: after.slice(fromB, toB),
  }));
}

/** Two decodings of one file differ in many places, but agree on its markup, so they are compared piece by piece. */
function redecodings(before: string, after: string): Replacement[] | undefined {
  const [old, fresh] = [before, after].map((text) => text.split(/[<>"\n]/));
  if (old.length !== fresh.length) return undefined;
  let end = 0;
  return old.flatMap((piece, index) => {
    const start = end;
    end += piece.length + 1;
    if (piece === fresh[index]) return [];
    const parts = replacements(piece, fresh[index], 10);
    return parts.map(({ from, to, insert }) => ({ from: start + from, to: start + to, insert }));
  });
}

/**
 * `redecoded` with the edits that made `edited` of `decoded`. Where both have changed, the edit counts. Undefined if
 * the two decodings do not even agree on the markup.
 */
export function keepingEdits(decoded: string, edited: string, redecoded: string): string | undefined {
  const base = withPlainLineEnds(decoded);
  const others = redecodings(base, withPlainLineEnds(redecoded));
  if (!others) return undefined;
  const edits = replacements(base, edited, 1000);
  let next = 0;
  const untouched = others.filter(({ from, to }) => {
    while (next < edits.length && edits[next].to <= from) next++;
    return next === edits.length || edits[next].from >= to;
  });
  const all = [...edits, ...untouched].sort((a, b) => a.from - b.from || a.to - b.to);
  return ChangeSet.of(all, base.length)
    .apply(Text.of(base.split("\n")))
    .toString();
}
