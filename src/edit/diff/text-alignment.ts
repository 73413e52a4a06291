import { XMLError } from "../../base/xml-error.js";
import { firstWhere } from "../source/source-document.js";

/** The search is quadratic in the number of differences. */
const MOST_DIFFERENCES = 2000;
const [WORDS, CHARACTERS] = [/[\p{L}\p{M}\p{N}]+|[^]/gu, /[^]/gu];

/** A span of the old text that the new one has too, and how much further on it is there. */
type Match = { readonly from: number; readonly to: number; readonly shift: number };

/** The span of `text` outside which `wanted` is the same. It splits no pair of surrogates. */
export function changedSpan(text: string, wanted: string): [from: number, to: number] {
  const shorter = Math.min(text.length, wanted.length);
  const growth = wanted.length - text.length;
  let [from, to] = [0, text.length];
  while (from < shorter && text.charCodeAt(from) === wanted.charCodeAt(from)) from++;
  while (from + text.length - to < shorter && text.charCodeAt(to - 1) === wanted.charCodeAt(to - 1 + growth)) to--;
  return [text.charCodeAt(from - 1) >> 10 === 0x36 ? from - 1 : from, text.charCodeAt(to) >> 10 === 0x37 ? to + 1 : to];
}

/**
 * Gives, for a place in `text`, the place in `wanted` that has the same neighbours: the same words, or else the same
 * letters. Where all of those are gone, it is after the words that replace them. What is inserted at the very place
 * follows it, unless `isLate`.
 */
export function alignment(text: string, wanted: string, unit = WORDS): (at: number, isLate?: boolean) => number {
  const [from, to] = changedSpan(text, wanted);
  const growth = wanted.length - text.length;
  const finer = new Map<number, (at: number) => number>();
  let matches: Match[] | undefined;
  return (at, isLate) => {
    if (at <= from && !(isLate && at === to)) return at;
    if (at >= to) return at + growth;
    // One letter in common is chance.
    matches ??= matchesOf(text, wanted, unit).filter((match) => unit === WORDS || match.to - match.from > 1);
    const index = firstWhere(matches, (match) => match.to >= at);
    const { from: end, shift } = matches[index] ?? { from: text.length, shift: growth };
    if (end <= at) return at + shift;
    if (unit !== WORDS) return wanted.length;
    const { to: start, shift: earlier } = matches[index - 1] ?? { to: 0, shift: 0 };
    if (!finer.has(index))
      finer.set(index, alignment(text.slice(start, end), wanted.slice(start + earlier, end + shift), CHARACTERS));
    return start + earlier + finer.get(index)!(at - start);
  };
}

/** A longest common subsequence of units, by Myers's algorithm: the furthest path on each diagonal, edit by edit. */
function matchesOf(text: string, wanted: string, unit: RegExp): Match[] {
  const [olds, nows] = [text.match(unit) ?? [], wanted.match(unit) ?? []];
  type Path = Match & { readonly passed: number; readonly previous?: Path };
  const paths = new Map<number, Path>();
  for (let edits = 0; edits <= MOST_DIFFERENCES; edits++) {
    for (let diagonal = -edits; diagonal <= edits; diagonal += 2) {
      const [left, above] = [paths.get(diagonal - 1), paths.get(diagonal + 1)];
      const removes = left !== undefined && (!above || left.passed >= above.passed);
      const previous = removes ? left : above;
      let passed = (previous?.passed ?? 0) + Number(removes);
      const { length } = (removes ? olds[passed - 1] : nows[passed - diagonal - 1]) ?? "";
      const from = (previous?.to ?? 0) + (removes ? length : 0);
      let to = from;
      while (passed < olds.length && olds[passed] === nows[passed - diagonal]) to += olds[passed++].length;
      let path: Path | undefined = {
        from,
        to,
        shift: (previous?.shift ?? 0) + (removes ? -length : length),
        passed,
        previous,
      };
      paths.set(diagonal, path);
      if (passed < olds.length || passed - diagonal < nows.length) continue;
      const matches: Match[] = [];
      for (; path; path = path.previous) if (path.from < path.to) matches.push(path);
      return matches.reverse();
    }
  }
  const message = "This text has changed in too many places to tell where the comments and elements inside it belong.";
  throw new XMLError("value", `${message} Change it in smaller steps, and open the document again after each.`);
}
