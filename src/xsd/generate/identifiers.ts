/** The words of an XML name: `xmlHTTP-request2` has `xml`, `HTTP` and `request2`. */
function wordsOf(name: string): string[] {
  return name
    .replace(/([\p{Ll}\d])(\p{Lu})/gu, "$1 $2")
    .replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, "$1 $2")
    .split(NOT_IN_WORD)
    .filter(Boolean);
}

// Only characters that every compiler takes in an identifier, whichever version of Unicode it knows.
const NOT_IN_WORD = /[^\p{ID_Continue}]|[_\u00b7\p{Cf}\u30fb\uff65\u{10000}-\u{10ffff}]/u;

function capitalized(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}

function identifier(text: string, fallback: string): string {
  return /^\p{ID_Start}/u.test(text) ? text : fallback + text;
}

/** `SHIP_TO` is read as `ship_to`, but `ID` stays. */
function wordsInMixedCase(name: string): string[] {
  return wordsOf(/^[^\p{Ll}]+[-_][^\p{Ll}]+$/u.test(name) ? name.toLowerCase() : name);
}

/** Two numbers stay apart, since `P_1_1` is not `P_11`. */
function joined(words: readonly string[]): string {
  return words
    .map((word, index) => (/^\d/.test(word) && /\d$/.test(words[index - 1] ?? "") ? `_${word}` : word))
    .join("");
}

export function pascalCase(name: string): string {
  return identifier(joined(wordsInMixedCase(name).map(capitalized)), "Type");
}

export function camelCase(name: string): string {
  const [first = "", ...others] = wordsInMixedCase(name);
  return identifier(joined([first.toLowerCase(), ...others.map(capitalized)]), "field");
}

/** JavaScript's reserved words, and the names that a module's host has taken. */
export const RESERVED_WORDS: readonly string[] =
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield async exports module require
  globalThis`.split(/\s+/);

/** It may still be a reserved word. */
export function isIdentifier(text: string): boolean {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(text);
}

/** By the set of taken names, the last number that each name was given. */
const lastNumbers = new WeakMap<Set<string>, Map<string, number>>();

/** Takes the first candidate that is free, or else the first with a number. */
export function claim(taken: Set<string>, candidates: readonly string[]): string {
  const name = candidates.find((candidate) => !taken.has(candidate)) ?? numbered(taken, candidates[0]);
  taken.add(name);
  return name;
}

function numbered(taken: Set<string>, name: string): string {
  const numbers = lastNumbers.get(taken) ?? new Map<string, number>();
  let number = numbers.get(name) ?? 2;
  while (taken.has(joined([name, `${number}`]))) number++;
  lastNumbers.set(taken, numbers.set(name, number));
  return joined([name, `${number}`]);
}
