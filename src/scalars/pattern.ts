// Chooses how to match a pattern: by the engine's RegExp where that is sure to be quick, and else by the automaton.
import { automaton, type MatchState } from "./pattern-automaton.js";
import { pieceOf, translate, type Piece } from "./pattern-syntax.js";

export interface Pattern {
  /** Whether the whole text matches. */
  test(text: string): boolean;
  /** For a text that is given bit by bit. */
  start(): MatchState;
}

/** A RegExp keeps its choices on a stack, which a text of some millions of characters overflows. */
const LONG_TEXT = 2 ** 17;

/**
 * Upper bounds for a backtracking engine on any text of `length`: the steps that it takes in a piece, and the times that
 * it leaves the piece to try what follows.
 */
function backtracking({ body, min, max, shortest }: Piece, length: number): [steps: number, exits: number] {
  // An engine takes the empty turns that a count demands one by one.
  if (!shortest && max > 1) return [Infinity, Infinity];
  let steps = 1;
  let exits = 1;
  if (typeof body !== "string") {
    exits = 0;
    for (const branch of body) {
      let entries = 1;
      for (const piece of branch) {
        const [ownSteps, ownExits] = backtracking(piece, length);
        steps += entries * ownSteps;
        entries *= ownExits;
      }
      exits += entries;
    }
  }
  const turns = Math.min(max, length + 1);
  const paths = exits ** turns;
  return [turns * (paths / exits) * steps, paths * (Math.max(turns - min, 0) + 1)];
}

function givenRegExp({ source, flags }: RegExp): Pattern {
  const whole = new RegExp(`^(?:${source})$`, flags.replace(/[gmy]/g, ""));
  // A RegExp tells nothing about the start of a text.
  const progress = (key: string): MatchState => ({
    key,
    isComplete: () => whole.test(key),
    after: (text) => progress(key + text),
  });
  return { test: (text) => whole.test(text), start: () => progress("") };
}

/** For whole texts that match `pattern`, or one of several. Throws a SyntaxError for a bad one. */
export function compilePattern(pattern: string | readonly string[] | RegExp): Pattern {
  if (pattern instanceof RegExp) return givenRegExp(pattern);
  const parts = [pattern].flat().flatMap((alternative, index) => {
    const own = translate(alternative);
    // This checks the syntax. Each is checked alone, so that a stray parenthesis cannot pair with another's.
    RegExp(own.join(""), "u");
    return index ? ["|", ...own] : own;
  });
  const native = new RegExp(`^(?:${parts.join("")})$`, "u");
  const root = pieceOf(parts);
  let shared: (() => MatchState) | undefined;
  let unbounded: typeof shared;
  /** By the number of bits in a text's length. */
  const isNativeQuick: boolean[] = [];

  function test(text: string): boolean {
    const { length } = text;
    if (length >= LONG_TEXT) return automaton(root, length)().after(text)?.isComplete() ?? false;
    const bits = 32 - Math.clz32(length);
    isNativeQuick[bits] ??= Math.max(...backtracking(root, 2 ** bits)) <= 32 * 2 ** bits + 256;
    if (isNativeQuick[bits]) return native.test(text);
    return (shared ??= automaton(root, LONG_TEXT))().after(text)?.isComplete() ?? false;
  }

  return { test, start: () => (unbounded ??= automaton(root, Infinity))() };
}
