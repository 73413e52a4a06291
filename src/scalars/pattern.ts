import { NAME_REST, NAME_START } from "../base/characters.js";

// The Unicode blocks that patterns commonly name, each with its first and last row of 16 code points.
const BLOCKS =
  " BasicLatin:0-7 Latin-1Supplement:8-f LatinExtended-A:10-17 LatinExtended-B:18-24 IPAExtensions:25-2a" +
  " SpacingModifierLetters:2b-2f CombiningDiacriticalMarks:30-36 Greek:37-3f Cyrillic:40-4f Armenian:53-58" +
  " Hebrew:59-5f Arabic:60-6f Devanagari:90-97 Thai:e0-e7 Georgian:10a-10f LatinExtendedAdditional:1e0-1ef" +
  " GreekExtended:1f0-1ff GeneralPunctuation:200-206 CurrencySymbols:20a-20c LetterlikeSymbols:210-214" +
  " NumberForms:215-218 MathematicalOperators:220-22f CJKSymbolsandPunctuation:300-303 Hiragana:304-309" +
  " Katakana:30a-30f CJKUnifiedIdeographs:4e0-9ff HangulSyllables:ac0-d7a PrivateUse:e00-f8f" +
  " HalfwidthandFullwidthForms:ff0-ffe";

/** The bodies of the classes that `\d` and its kin stand for. A capital letter is the complement. */
const SHORTHANDS = new Map([
  ["d", "\\p{Nd}"],
  ["s", " \\t\\n\\r"],
  ["w", "\\p{L}\\p{M}\\p{N}\\p{S}"],
  ["i", `:${NAME_START}`],
  ["c", `:${NAME_REST}`],
]);

function refuse(token: string | undefined): never {
  throw new SyntaxError(token ? `${token} is unknown or out of place.` : "A class is not closed.");
}

function propertyBody(name: string): string | undefined {
  if (/^[A-Z][a-z]?$/.test(name)) return `\\p{${name}}`;
  const rows = name.startsWith("Is") && BLOCKS.split(` ${name.slice(2)}:`)[1];
  return rows ? rows.replace(/^(\w+)-(\w+).*/, "\\u{$010}-\\u{$2f}") : undefined;
}

/** A token as one escaped character, or else as a class in brackets. */
function translateAtom(token: string | undefined): string {
  if (!token || token === "\\" || token.endsWith("[") !== (token === "\\[")) refuse(token);
  if (/^\\[nrt]/.test(token)) return token;
  if (!/^\\[a-z\d]/i.test(token)) return `\\u{${token.codePointAt(token[0] === "\\" ? 1 : 0)!.toString(16)}}`;
  const letter = token[1].toLowerCase();
  const body = (letter === "p" ? propertyBody(token.slice(3, -1)) : SHORTHANDS.get(letter)) ?? refuse(token);
  return `[${letter === token[1] ? "" : "^"}${body}]`;
}

/** Translates a regular expression of XML Schema to the source of one for the `u` flag. */
function translate(pattern: string): string {
  const tokens = pattern.match(/\\[pP]\{[^}]*\}|\\?[^]/gu) ?? [];
  let at = 0;

  function characterClass(): string {
    const negated = tokens[at] === "^";
    if (negated) at++;
    let body = "";
    let complements = "";
    let subtraction = "";
    do {
      if (tokens[at] === "-" && tokens[at + 1] === "[") {
        at += 2;
        subtraction = `(?!${characterClass()})`;
        if (tokens[at] !== "]") refuse(tokens[at]);
        break;
      }
      const atom = translateAtom(tokens[at++]);
      if (atom.startsWith("[^")) complements += `|${atom}`;
      else if (atom[0] === "[") body += atom.slice(1, -1);
      else if (tokens[at] === "-" && tokens[at + 1] !== "[" && tokens[at + 1] !== "]") {
        const last = translateAtom(tokens[at + 1]);
        body += `${atom}-${last[0] === "[" ? refuse(tokens[at + 1]) : last}`;
        at += 2;
      } else body += atom;
    } while (tokens[at] !== "]");
    at++;
    // A lookahead is never entered again, so members that overlap cause no backtracking.
    const set = complements ? `(?${negated ? "!" : "="}[${body}]${complements})[^]` : `[${negated ? "^" : ""}${body}]`;
    return complements || subtraction ? `(?:${subtraction}${set})` : set;
  }

  let source = "";
  while (at < tokens.length) {
    const token = tokens[at++];
    const count = token === "{" && /^\d+(,\d*)?\}/.exec(tokens.slice(at, at + 24).join(""))?.[0];
    if (count) {
      source += token + count;
      at += count.length;
    } else if (token === "[") source += characterClass();
    else if (token === "(") source += "(?:";
    else if (token === ".") source += "[^\\n\\r]";
    else source += ")|?*+".includes(token) ? token : translateAtom(token);
  }
  return source;
}

/** A RegExp for whole texts that match `pattern`, or one of several. Throws a SyntaxError for a bad one. */
export function compilePattern(pattern: string | readonly string[] | RegExp): RegExp {
  if (pattern instanceof RegExp) return new RegExp(`^(?:${pattern.source})$`, pattern.flags.replace(/[gmy]/g, ""));
  // Each is compiled alone first, so that a stray parenthesis cannot pair with ours.
  const sources = [pattern].flat().map((alternative) => new RegExp(translate(alternative), "u").source);
  return new RegExp(`^(?:${sources.join("|")})$`, "u");
}
