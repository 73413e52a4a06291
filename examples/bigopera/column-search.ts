import { POWER, PRODUCT, SUM, bigO, type Rules } from "./operators.js";

/** The most numbers that one call of `extend` may add. */
export const BLOCK_LENGTH = 1 << 14;

const NO_COST = 255;

/** Finds the cheapest construction of each number in turn, from the operators up to `widest`. */
export class ColumnSearch {
  /** V and W, by n. */
  readonly costs: Uint8Array;
  readonly steps: Uint8Array;
  /** The best `bigO(a, b, c)` so far for each number of the latest block, from its start. */
  readonly a = new Uint32Array(BLOCK_LENGTH);
  readonly b = new Uint32Array(BLOCK_LENGTH);
  readonly c = new Uint8Array(BLOCK_LENGTH);
  readonly #widest: number;
  readonly #rules: Rules;
  /** The numbers of each cost, in rising order. */
  readonly #byCost: number[][] = Array.from({ length: NO_COST }, () => []);
  /** The largest number so far that has at most each cost. */
  readonly #largestWithin = new Int32Array(NO_COST + 1);
  #start = 0;

  /** It goes on from the first `count` numbers of `costs` and `steps`, and fills the rest of them. */
  constructor(widest: number, rules: Rules, costs: Uint8Array, steps: Uint8Array, count: number) {
    this.#widest = widest;
    this.#rules = rules;
    this.costs = costs;
    this.steps = steps;
    for (let n = 1; n <= count; n++) this.#file(n);
  }

  /** Adds the numbers from `start` to before `end`. With `end` at most twice `start`, all their factors are known. */
  extend(start: number, end: number): void {
    this.#start = start;
    this.costs.fill(NO_COST, start, end);
    // An operand of 1 is of use only in a sum: otherwise the result is 1 or the other operand.
    for (let a = 2; a * a < end; a++) {
      for (let b = Math.max(a, Math.ceil(start / a)); a * b < end; b++) this.#offer(a * b, a, b, PRODUCT);
      for (let c = POWER; c <= this.#widest; c++) {
        for (let b = 2, n; (n = bigO(a, b, c)) < end; b++) if (n >= start) this.#offer(n, a, b, c);
      }
    }
    for (let n = start; n < end; n++) {
      this.#offerSums(n);
      this.steps[n] = this.steps[this.a[n - start]] + this.steps[this.b[n - start]] + 1;
      this.#file(n);
    }
  }

  /** The cheaper addend of a sum costs at most half of the whole, and so few numbers do that all can be tried. */
  #offerSums(n: number): void {
    const { costs } = this;
    this.#offer(n, 1, n - 1, SUM);
    const losesTies = this.c[n - this.#start] !== SUM && !this.#rules.preferLowerC;
    let budget = costs[n] - (losesTies ? 1 : 0);
    for (let cost = 1; 2 * cost <= budget; cost++) {
      const addends = this.#byCost[cost];
      // The other addend must be affordable, which bounds it, and so this one, too.
      const least = n - this.#largestWithin[budget - cost];
      for (let index = addends.length - 1; index >= 0 && addends[index] >= least; index--) {
        const addend = addends[index];
        if (cost + costs[n - addend] > budget) continue;
        this.#offer(n, Math.min(addend, n - addend), Math.max(addend, n - addend), SUM);
        budget = costs[n];
      }
    }
  }

  #offer(n: number, a: number, b: number, c: number): void {
    const { costs } = this;
    const cost = costs[a] + costs[b] + (this.#rules.freeOperators ? 0 : c);
    const at = n - this.#start;
    if (cost > costs[n] || (cost === costs[n] && !this.#winsTie(at, a, b, c))) return;
    costs[n] = cost;
    this.a[at] = a;
    this.b[at] = b;
    this.c[at] = c;
  }

  #winsTie(at: number, a: number, b: number, c: number): boolean {
    if (c !== this.c[at]) return c < this.c[at] === this.#rules.preferLowerC;
    const rivalSum = this.a[at] + this.b[at];
    return a + b === rivalSum ? a > this.a[at] : a + b < rivalSum;
  }

  #file(n: number): void {
    this.#byCost[this.costs[n]].push(n);
    this.#largestWithin.fill(n, this.costs[n]);
  }
}
