import { settings } from "./settings.mjs";

/** In ms. Processor time is not disturbed by other programs, but it counts the collector's threads too. */
function now() {
  if (!settings.quick) return performance.now();
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The time of one call, as the mean of those that fill `length` ms. */
async function turn(task, length) {
  const start = now();
  let [calls, elapsed] = [0, 0];
  do {
    // The clock is read once for a batch, since reading it can cost as much as a small task.
    for (let left = 1 + (calls >> 2); left > 0; left--, calls++) {
      const result = task();
      if (result instanceof Promise) await result;
    }
    elapsed = now() - start;
  } while (elapsed < length);
  return elapsed / calls;
}

/** Runs a task until it has stopped getting quicker for `patience` turns, since V8 compiles it by stages. */
async function warmUp(task, patience) {
  for (let best = Infinity, steady = 0; steady < patience;) {
    const time = await turn(task, 80);
    steady = time < 0.9 * best ? 0 : steady + 1;
    best = Math.min(best, time);
  }
}

const usualRounds = () => Number(process.env.BENCH_ROUNDS ?? (settings.quick ? 3 : 5));

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Runs the tasks in turn, round after round, so that a busy moment hits all alike. Gives each one's median, in ms. */
export async function race(tasks, rounds = usualRounds(), patience = 2) {
  const times = Object.fromEntries(Object.keys(tasks).map((name) => [name, []]));
  for (const task of Object.values(tasks)) await warmUp(task, patience);
  for (let round = 0; round < rounds; round++) {
    for (const [name, task] of Object.entries(tasks)) times[name].push(await turn(task, settings.quick ? 50 : 100));
  }
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]));
}

export function geometricMean(numbers) {
  return Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);
}

/** Prints a Markdown table. */
export function printTable(title, header, rows) {
  const cell = (value) => (typeof value === "number" ? value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0) : value);
  const lines = [header, header.map(() => "---"), ...rows].map((row) => `| ${row.map(cell).join(" | ")} |`);
  console.log(`\n${title}\n\n${lines.join("\n")}`);
}
