import { changedSpan, commonSpans, firstWhere, type Match } from "../../base/sequences.js";
import { XMLError } from "../../base/xml-error.js";

const MOST_CHANGES = 2000;
const [WORDS, CHARACTERS] = [/[\p{L}\p{M}\p{N}]+|[^]/gu, /[^]/gu];

const splitsWord = (text: string, at: number): boolean =>
  at > 0 && /^[\p{L}\p{M}\p{N}]{2}/u.test(text.slice(at - 1, at + 1));

/**
 * Gives, for a place in `text`, the place in `wanted` that has the same neighbours: the same words, or else the same
 * letters. Where all of those are gone, it is after the words that replace them. What is inserted at the very place
 * goes to the side whose word it joins, or else after it, unless `isLate`.
 */
export function alignment(text: string, wanted: string, unit = WORDS): (at: number, isLate?: boolean) => number {
  let [head] = changedSpan(text, wanted);
  // "a dear" becomes "a darling dear" by a new word, and not by "arling d".
  while (unit === WORDS && splitsWord(text, head)) head--;
  const [from, to] = changedSpan(text, wanted, head);
  const growth = wanted.length - text.length;
  const finer = new Map<number, (at: number) => number>();
  let matches: Match[] | undefined;
  return (at, isLate) => {
    const either = (early: number, late: number): number =>
      (splitsWord(wanted, early) === splitsWord(wanted, late) ? isLate : splitsWord(wanted, early)) ? late : early;
    if (at <= from) return at === to ? either(at, at + growth) : at;
    if (at > to || at === text.length || (at === to && unit !== WORDS)) return at + growth;
    matches ??= matchesOf(text, wanted, unit);
    const index = firstWhere(matches, (match) => match.to >= at);
    const { from: end, shift } = matches[index] ?? { from: text.length, shift: growth };
    if (end <= at)
      return matches[index + 1]?.from === at ? either(at + shift, at + matches[index + 1].shift) : at + shift;
    if (unit !== WORDS) return wanted.length;
    const { to: start, shift: earlier } = matches[index - 1] ?? { to: 0, shift: 0 };
    const [old, now] = [text.slice(start, end), wanted.slice(start + earlier, end + shift)];
    if (!finer.has(index)) finer.set(index, alignment(old, now, CHARACTERS));
    return start + earlier + finer.get(index)!(at - start);
  };
}

function matchesOf(text: string, wanted: string, unit: RegExp): Match[] {
  const matches = commonSpans(text.match(unit) ?? [], wanted.match(unit) ?? [], MOST_CHANGES);
  // One letter in common is chance.
  if (matches) return matches.filter(({ from, to }) => unit === WORDS || to - from > 1);
  const message = "This text has changed in too many places to tell where the comments and elements inside it belong.";
  throw new XMLError("value", `${message} Change it in smaller steps, and open the document again after each.`);
}
