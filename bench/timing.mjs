const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);
const TURN_MS = 150;

async function turn(task) {
  const start = performance.now();
  let calls = 0;
  do {
    const result = task();
    if (result instanceof Promise) await result;
    calls++;
  } while (performance.now() - start < TURN_MS);
  return (performance.now() - start) / calls;
}

/** Runs the tasks in turn, round after round, so that a busy moment hits all alike. Gives each one's median, in ms. */
export async function race(tasks, rounds = ROUNDS) {
  const times = Object.fromEntries(Object.keys(tasks).map((name) => [name, []]));
  // The first round only warms up.
  for (let round = 0; round <= rounds; round++) {
    for (const [name, task] of Object.entries(tasks)) {
      const time = await turn(task);
      if (round > 0) times[name].push(time);
    }
  }
  return Object.fromEntries(
    Object.entries(times).map(([name, all]) => [name, all.sort((a, b) => a - b)[all.length >> 1]]),
  );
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
