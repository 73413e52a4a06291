import { Piscina } from "piscina";
import { fromXML, toXML } from "xml-bindery";
import { LargeInteger } from "xml-bindery/math";
import { PersistentContext } from "xml-bindery/node";
import { ProductTask, productTree } from "./product-task.js";
import answer from "./worker.js";

export interface RunOptions {
  /** The number of threads. With 0, the tasks run in this one. */
  readonly concurrency: number;
  /** The file that keeps the finished parts. */
  readonly snapshot: string;
}

export interface Outcome {
  readonly product: LargeInteger;
  readonly computed: number;
  readonly skipped: number;
}

/** The same for every `n`, so that a larger factorial can use the parts of a smaller one. */
const FACTORS_IN_A_TASK = 5000;

export function factorialTasks(n: number): ProductTask[] {
  return Array.from(
    { length: Math.ceil(n / FACTORS_IN_A_TASK) },
    (_, index) => new ProductTask(index * FACTORS_IN_A_TASK + 1, Math.min(n, (index + 1) * FACTORS_IN_A_TASK)),
  );
}

/** The product of all the tasks' results. If one fails, the others are finished and saved before it is thrown. */
export async function multiply(tasks: readonly ProductTask[], { concurrency, snapshot }: RunOptions): Promise<Outcome> {
  const context = await PersistentContext.open(snapshot, { indent: "  " });
  const parts = context.reference("parts", new Map<string, LargeInteger>()).get();
  const unfinished = tasks.filter(({ name }) => !parts.has(name));
  const threads = Math.min(concurrency, unfinished.length);
  const filename = new URL("./worker.js", import.meta.url).href;
  const pool =
    threads > 0 ? new Piscina<string, string>({ filename, minThreads: threads, maxThreads: threads }) : undefined;

  // Each lane takes its next task from the one queue, once it has saved the last.
  const queue = unfinished.values();
  const errors: unknown[] = [];
  async function lane(): Promise<void> {
    for (const task of queue) {
      try {
        const reply = pool ? await pool.run(toXML(task)) : answer(toXML(task));
        parts.set(task.name, fromXML(LargeInteger, reply));
        await context.save();
      } catch (error) {
        errors.push(error);
      }
    }
  }
  await Promise.all(Array.from({ length: Math.max(threads, 1) }, lane));
  await pool?.destroy();
  if (errors.length > 0) throw errors[0];

  const product = productTree(tasks.map(({ name }) => parts.get(name)!));
  return { product, computed: unfinished.length, skipped: tasks.length - unfinished.length };
}
