// Which leaf of a content model may follow which. Counts are not unrolled: they guard the moves, and the matcher
// keeps them. A move is worked out when a document first asks for it, so a wide model costs no more than its size.
import { admits, isGroup, type Leaf, type Particle, type Wildcard } from "./particle.js";

/** An element leaf is matched by any of its `symbols`, and a wildcard by a namespace. */
export interface MatchedLeaf extends Leaf {
  readonly symbols: readonly unknown[];
  readonly wildcard: Wildcard | undefined;
}

/** A particle, with its place in the model. */
export class Position<L extends MatchedLeaf> {
  readonly particle: Particle<L>;
  readonly parent: Position<L> | undefined;
  readonly index: number;
  readonly depth: number;
  readonly children: Position<L>[];
  readonly isOptional: boolean;
  /** How often it must occur with content. */
  readonly min: number;
  readonly max: number;
  /** It and its ancestors, as far as they need a counter, the outermost first. */
  readonly counted: readonly Position<L>[];
  /** In a sequence: the first required child at or after each index. */
  readonly #nextRequired: (Position<L> | undefined)[] = [];
  readonly moves = new Map<unknown, Move<L>[]>();
  /** Those that were asked for last. */
  lastSymbol: unknown = this;
  lastMoves: Move<L>[] | undefined = undefined;
  wildcardMoves: Move<L>[] | undefined = undefined;
  mayEnd: boolean | undefined = undefined;

  constructor(particle: Particle<L>, parent: Position<L> | undefined, index: number) {
    this.particle = particle;
    this.parent = parent;
    this.index = index;
    this.depth = parent ? parent.depth + 1 : 0;
    this.max = particle.kind === "all" ? Infinity : particle.max;
    const outer = parent?.counted ?? [];
    this.counted = particle.min > 1 || (this.max > 1 && this.max < Infinity) ? [...outer, this] : outer;
    this.children = isGroup(particle) ? particle.particles.map((child, at) => new Position(child, this, at)) : [];
    const optional = this.children.filter(({ isOptional }) => isOptional).length;
    const isHollow =
      isGroup(particle) && (particle.kind === "choice" ? optional > 0 : optional === this.children.length);
    this.min = isHollow ? 0 : particle.min;
    this.isOptional = this.min === 0;
    if (particle.kind !== "sequence") return;
    let required: Position<L> | undefined;
    const backwards = this.children.toReversed().map((child) => (required = child.isOptional ? required : child));
    this.#nextRequired = backwards.reverse();
  }

  /** The children that a sequence requires from one index up to another. */
  *requiredBetween(from: number, to = Infinity): Generator<Position<L>> {
    for (let child; (child = this.#nextRequired[from]) && child.index < to; from = child.index + 1) yield child;
  }
}

/** A way from one leaf to another: on along the sequence `pivot`, or round `pivot` once more. */
export interface Move<L extends MatchedLeaf> {
  readonly target: Position<L>;
  readonly pivot: Position<L>;
  readonly repeats: boolean;
  /** How many counters stay. Those after them must be satisfied, and make room for the target's. */
  readonly kept: number;
  /** Whether the last of those that stay counts this move. */
  readonly counts: boolean;
}

export class Automaton<L extends MatchedLeaf> {
  /** A sequence of `start` and the model. */
  readonly top: Position<L>;
  /** Stands before the first child. */
  readonly start: Position<L>;
  /** The model, if it is an `xs:all`. Its moves are those of a repeated choice. */
  readonly all: Position<L> | undefined;
  readonly leaves: Position<L>[] = [];
  readonly #bySymbol = new Map<unknown, Position<L>[]>();
  readonly #wildcards: Position<L>[] = [];
  /** For moves to remember. Documents could otherwise fill the memory with all the pairs of a wide model. */
  #room = 50_000;

  constructor(model: Particle<L>) {
    const start = { kind: "sequence", min: 1, max: 1, particles: [] } as const;
    this.top = new Position<L>({ ...start, particles: [start, model] }, undefined, 0);
    this.start = this.top.children[0];
    this.all = model.kind === "all" ? this.top.children[1] : undefined;
    this.#index(this.top);
  }

  #index(position: Position<L>): void {
    const { particle } = position;
    if (isGroup(particle)) return position.children.forEach((child) => this.#index(child));
    this.leaves.push(position);
    if (particle.wildcard) this.#wildcards.push(position);
    for (const symbol of particle.symbols) {
      if (!this.#bySymbol.get(symbol)?.push(position)) this.#bySymbol.set(symbol, [position]);
    }
  }

  /** The leaves that a child could match, wherever they stand. */
  leavesFor(symbol: unknown, uri: string): Position<L>[] {
    return [...(this.#bySymbol.get(symbol) ?? []), ...this.#wildcards.filter((leaf) => takes(leaf, uri))];
  }

  /** The moves for a child that pass over nothing required, whatever the counters say. */
  movesFor(from: Position<L>, symbol: unknown, uri: string): readonly Move<L>[] {
    let moves = symbol === from.lastSymbol ? from.lastMoves : from.moves.get(symbol);
    if (moves === undefined) {
      moves = cleanMoves(from, this.#bySymbol.get(symbol) ?? []);
      if (this.#room-- > 0) from.moves.set(symbol, moves);
    }
    from.lastSymbol = symbol;
    from.lastMoves = moves;
    if (this.#wildcards.length === 0) return moves;
    const open = (from.wildcardMoves ??= cleanMoves(from, this.#wildcards));
    return open.length === 0 ? moves : [...moves, ...open.filter(({ target }) => takes(target, uri))];
  }

  /** Whether nothing is required after a leaf, whatever the counters say. */
  mayEndAt(leaf: Position<L>): boolean {
    return (leaf.mayEnd ??= requiredAfter(leaf, undefined).next().done!);
  }
}

function takes({ particle }: Position<MatchedLeaf>, uri: string): boolean {
  return admits((particle as MatchedLeaf).wildcard!, uri);
}

export function cleanMoves<L extends MatchedLeaf>(from: Position<L>, targets: readonly Position<L>[]): Move<L>[] {
  const clean = targets.flatMap((target) => allMoves(from, target)).filter((move) => gapsOf(from, move).next().done);
  // Going round an inner or an outer group makes no difference, unless a counter sees it.
  const isAlike = (a: Move<L>, b: Move<L>): boolean =>
    a.target === b.target && a.kept === b.kept && a.counts === b.counts;
  return clean.filter((move, at) => clean.findIndex((other) => isAlike(move, other)) === at);
}

/** Every way from one leaf to another, the shortest first. */
export function allMoves<L extends MatchedLeaf>(from: Position<L>, target: Position<L>): Move<L>[] {
  let [left, right] = [from, target];
  while (left.depth > right.depth) left = left.parent!;
  while (right.depth > left.depth) right = right.parent!;
  while (left.parent !== right.parent) [left, right] = [left.parent!, right.parent!];
  const common = left === right ? left : left.parent!;
  const moves: Move<L>[] = [];
  if (common.particle.kind === "sequence" && left.index < right.index)
    moves.push({ target, pivot: common, repeats: false, kept: common.counted.length, counts: false });
  for (let pivot: Position<L> | undefined = common; pivot; pivot = pivot.parent) {
    const { counted, max } = pivot;
    if (max > 1) moves.push({ target, pivot, repeats: true, kept: counted.length, counts: counted.at(-1) === pivot });
  }
  return moves;
}

/** What is required between the two ends of a move, in order. */
export function* gapsOf<L extends MatchedLeaf>(from: Position<L>, move: Move<L>): Generator<Position<L>> {
  const { target, pivot, repeats } = move;
  const descent: Position<L>[] = [];
  for (let at = target; at !== pivot; at = at.parent!) descent.unshift(at);
  if (repeats) yield* requiredAfter(from, pivot);
  else {
    let left = from;
    while (left.parent !== pivot) left = left.parent!;
    yield* requiredAfter(from, left);
    yield* pivot.requiredBetween(left.index + 1, descent.shift()!.index);
  }
  for (const { parent, index } of descent) yield* parent!.requiredBetween(0, index);
}

/** What is required after a leaf, up to the end of one of its ancestors or else of the model. */
export function* requiredAfter<L extends MatchedLeaf>(
  leaf: Position<L>,
  ancestor: Position<L> | undefined,
): Generator<Position<L>> {
  for (let at = leaf; at !== ancestor && at.parent; at = at.parent) yield* at.parent.requiredBetween(at.index + 1);
}
