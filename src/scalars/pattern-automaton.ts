// Matches a pattern in linear time, by following all the ways through it at once. Counts are not unrolled: each way
// carries the turns that are left, so `{1,35000}` is no larger than `+`. The sets of ways that texts reach are cached as
// the states of a deterministic automaton.
import type { Piece } from "./pattern-syntax.js";

/** How far the start of a text has come in a pattern. */
export interface MatchState {
  /** Equal where the same texts may follow. */
  readonly key: string;
  isComplete(): boolean;
  /** `undefined` if nothing that goes on like this can match. */
  after(text: string): MatchState | undefined;
}

/** A piece, with its neighbours. */
interface Place {
  readonly id: number;
  readonly min: number;
  readonly max: number;
  /** Whether what may follow a turn depends on how many came before, as it does not for `?`, `*` and `+`. */
  readonly isCounted: boolean;
  readonly group: Place | undefined;
  readonly next: Place | undefined;
  characters?: RegExp;
  /** The first place of each alternative. */
  branches?: (Place | undefined)[];
}

/** The least and the most turns that are left, for each counted group around a place, and last for the place itself. */
type Turns = readonly number[];

/** A class that the next character may be in. */
type Way = readonly [Place, Turns];

interface State extends MatchState {
  readonly ways: readonly Way[];
  readonly ascii: (State | undefined)[];
  readonly others: Map<number, State>;
}

/** The cache starts afresh at this size, of about a megabyte. A transition or a way counts 1. */
const CACHE_SIZE = 20_000;
const STATE_SIZE = 16;
/** In sorted ways, one that covers another is nearly always close to it. To look further would take quadratic time. */
const NEIGHBOURS = 12;

/** The turns that allow just what `a` or `b` allows, if there are such. */
function joined(a: Turns, b: Turns): Turns | undefined {
  let differences = 0;
  let aCovers = true;
  let bCovers = true;
  for (let at = 0; at < a.length; at += 2) {
    if (a[at] > b[at + 1] + 1 || b[at] > a[at + 1] + 1) return undefined;
    if (a[at] !== b[at] || a[at + 1] !== b[at + 1]) differences++;
    aCovers &&= a[at] <= b[at] && a[at + 1] >= b[at + 1];
    bCovers &&= b[at] <= a[at] && b[at + 1] >= a[at + 1];
  }
  if (!aCovers && !bCovers && differences > 1) return undefined;
  return a.map((turns, at) => (at % 2 ? Math.max : Math.min)(turns, b[at]));
}

function compareWays([a, left]: Way, [b, right]: Way): number {
  if (a !== b) return a.id - b.id;
  for (let at = 0; at < left.length; at++) if (left[at] !== right[at]) return left[at] - right[at];
  return 0;
}

/** Joins ways that differ only in their counts. Without that, `(a|aa){1,35000}` would have a way for each count. */
function fewestWays(ways: Way[]): Way[] {
  const kept: Way[] = [];
  for (let [place, turns] of ways.sort(compareWays)) {
    for (
      let at = kept.length - 1, left = turns.length > 2 ? NEIGHBOURS : 1;
      at >= 0 && left-- && kept[at][0] === place;
      at--
    ) {
      const both = joined(kept[at][1], turns);
      if (!both) continue;
      turns = both;
      kept.splice(at, 1);
    }
    kept.push([place, turns]);
  }
  return kept;
}

/** Adds the ways into one more turn of `place`, which must take a character. */
function addTurn(ways: Way[], place: Place, outer: Turns, min: number, max: number): void {
  if (max === 0) return;
  const turns = place.isCounted ? [...outer, min && min - 1, max - 1] : outer;
  if (place.branches) for (const first of place.branches) addBranch(ways, first, turns);
  else ways.push([place, turns]);
}

/** Adds the ways into the rest of an alternative, and tells whether all of that may be left out. */
function addBranch(ways: Way[], first: Place | undefined, outer: Turns): boolean {
  for (let place = first; place; place = place.next) {
    addTurn(ways, place, outer, place.min, place.max);
    if (place.min > 0) return false;
  }
  return true;
}

/** Adds the ways on from a turn of `from` that has ended, and tells whether the whole pattern may end there. */
function addFollowers(ways: Way[], from: Place, turns: Turns): boolean {
  for (let place: Place | undefined = from; place; place = place.group) {
    const min = place.isCounted ? turns[turns.length - 2] : 0;
    const max = place.isCounted ? turns[turns.length - 1] : place.max - 1;
    if (place.isCounted) turns = turns.slice(0, -2);
    addTurn(ways, place, turns, min, max);
    if (min > 0 || !addBranch(ways, place.next, turns)) return false;
  }
  return true;
}

/** Gives the state before the first character, for texts of up to `longest` characters. */
export function automaton(pattern: Piece, longest: number): () => MatchState {
  const classes = new Map<string, RegExp>();
  let places = 0;

  function placeOf({ body, min, max, shortest }: Piece, group?: Place, next?: Place): Place {
    // A count that no text can exceed is not counted, and so makes no new state at each turn.
    if (max * (shortest || 1) >= longest) max = Infinity;
    const place: Place = { id: places++, min, max, isCounted: min > 1 || (max > 1 && max < Infinity), group, next };
    if (typeof body === "string") {
      if (!classes.has(body)) classes.set(body, new RegExp(body, "u"));
      place.characters = classes.get(body);
    } else {
      place.branches = body.map((branch) =>
        branch.reduceRight<Place | undefined>((after, piece) => placeOf(piece, place, after), undefined),
      );
    }
    return place;
  }

  const root = placeOf(pattern);
  const states = new Map<string, State>();
  let size = 0;
  let start: State | undefined;

  function stateOf(found: Way[], isComplete: boolean): State {
    const ways = fewestWays(found);
    let key = isComplete ? "$" : "";
    for (const [{ id }, turns] of ways) key += ` ${id}:${turns.join()}`;
    const known = states.get(key);
    if (known) return known;
    const state: State = {
      key,
      ways,
      ascii: [],
      others: new Map(),
      isComplete: () => isComplete,
      after: (text) => run(state, text),
    };
    states.set(key, state);
    size += STATE_SIZE + ways.length;
    return state;
  }

  function addTransition(state: State, code: number): State {
    if (++size > CACHE_SIZE) {
      for (const { ascii, others } of states.values()) {
        ascii.length = 0;
        others.clear();
      }
      states.clear();
      start = undefined;
      size = 0;
    }
    const character = String.fromCodePoint(code);
    const ways: Way[] = [];
    let isComplete = false;
    let tested: RegExp | undefined;
    let fits = false;
    for (const [place, turns] of state.ways) {
      if (place.characters !== tested) fits = (tested = place.characters!).test(character);
      if (fits && addFollowers(ways, place, turns)) isComplete = true;
    }
    const next = stateOf(ways, isComplete);
    if (code < 128) state.ascii[code] = next;
    else state.others.set(code, next);
    return next;
  }

  function run(state: State, text: string): State | undefined {
    for (let index = 0; index < text.length; index++) {
      const code = text.codePointAt(index)!;
      if (code > 0xffff) index++;
      state = (code < 128 ? state.ascii[code] : state.others.get(code)) ?? addTransition(state, code);
      if (state.key === "") return undefined;
    }
    return state;
  }

  return () => {
    if (start) return start;
    const ways: Way[] = [];
    return (start = stateOf(ways, addBranch(ways, root, [])));
  };
}
