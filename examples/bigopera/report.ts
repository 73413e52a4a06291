import type { BigOpera } from "./big-opera.js";
import { SYMBOLS, rightOperand } from "./operators.js";

const HEADINGS = ["n", "V1", "V2", "Vn", "equation", "W1", "W2", "Wn", "Obit"];
const CHUNK_LENGTH = 1 << 16;
/** Small numbers are parts of many others. */
const REMEMBERED_OBITS = 1 << 17;

/** Spells the constructions of the widest column. */
class Constructions {
  readonly #opera: BigOpera;
  readonly #obits = Array.from<string | undefined>({ length: REMEMBERED_OBITS });

  constructor(opera: BigOpera) {
    this.#opera = opera;
  }

  equation(n: number): string {
    if (n === 1) return "1";
    const [a, b, c] = this.#partsOf(n);
    return `${a}${SYMBOLS[c]}${b}`;
  }

  obit(n: number): string {
    if (n === 1) return "1";
    return n < REMEMBERED_OBITS ? (this.#obits[n] ??= this.#spellObit(n)) : this.#spellObit(n);
  }

  #spellObit(n: number): string {
    const [a, b, c] = this.#partsOf(n);
    const built = `0${this.obit(a)}0${this.obit(b)}0${"1".repeat(c + 1)}`;
    return built.length < n ? built : "1".repeat(n);
  }

  #partsOf(n: number): [a: number, b: number, c: number] {
    const a = this.#opera.leftOperands[n];
    const c = this.#opera.operators[n];
    return [a, rightOperand(n, a, c), c];
  }
}

/** A heading, and the rows from 1 to `limit`, separated by tabs. */
export function* tsvLines(opera: BigOpera, limit: number): Generator<string> {
  const constructions = new Constructions(opera);
  const [v1, v2, vn] = opera.columns.map(({ costs }) => costs);
  const [w1, w2, wn] = opera.columns.map(({ steps }) => steps);
  yield HEADINGS.join("\t");
  for (let n = 1; n <= limit; n++) {
    const equation = constructions.equation(n);
    yield `${n}\t${v1[n]}\t${v2[n]}\t${vn[n]}\t${equation}\t${w1[n]}\t${w2[n]}\t${wn[n]}\t${constructions.obit(n)}`;
  }
}

/** An aligned table, in which `~` marks each new highest V and W, and a footer. */
export function* tableLines(opera: BigOpera, limit: number): Generator<string> {
  const constructions = new Constructions(opera);
  const measures = [...opera.columns.map(({ costs }) => costs), ...opera.columns.map(({ steps }) => steps)];
  const highest = measures.map(() => -1);
  const totals = measures.map(() => 0);
  const numberWidth = String(limit).length;
  const equationWidth = Math.max("equation".length, 2 * numberWidth + 1);
  const line = (n: string, cells: string[], equation: string, obit: string): string => {
    const [v, w] = [cells.slice(0, 3), cells.slice(3)].map((group) => group.map((cell) => cell.padStart(5)).join(""));
    return `${n.padStart(numberWidth)}${v} ${equation.padEnd(equationWidth)}${w} ${obit}`;
  };

  const names = HEADINGS.filter((heading) => /^[VW]/.test(heading));
  const unmarkedNames = names.map((name) => `${name} `);
  yield line("n", unmarkedNames, "equation", "Obit");
  for (let n = 1; n <= limit; n++) {
    const cells = measures.map((values, index) => {
      const value = values[n];
      totals[index] += value;
      if (value <= highest[index]) return `${value} `;
      highest[index] = value;
      return `${value}~`;
    });
    yield line(String(n), cells, constructions.equation(n), constructions.obit(n));
  }

  const gain = (from: number): string => {
    const saved = totals[from] - totals[from + 1];
    return `${names[from + 1]} saves ${saved} (${(saved && (100 * saved) / totals[from]).toFixed(2)}%) on ${names[from]}`;
  };
  yield "";
  yield `Totals: ${names.map((name, index) => `${name} ${totals[index]}`).join(", ")}`;
  yield `Gain from ^:  ${gain(0)}, ${gain(3)}`;
  yield `Gain from ^^: ${gain(1)}, ${gain(4)}`;
}

/** Joins lines into pieces that are worth a write. */
export function* inChunks(lines: Iterable<string>): Generator<string> {
  let chunk = "";
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}
