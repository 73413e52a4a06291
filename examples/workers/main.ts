import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { toXML } from "xml-bindery";
import { factorialTasks, multiply, type RunOptions } from "./factorial.js";
import { ProductTask } from "./product-task.js";
import answer from "./worker.js";

const OPTIONS = {
  n: { type: "string", default: "40000" },
  concurrency: { type: "string", default: "2" },
  snapshot: { type: "string" },
} as const;

function count(option: string, text: string, most: number): number {
  if (/^\d+$/.test(text) && Number(text) <= most) return Number(text);
  throw new RangeError(`--${option} cannot be ${JSON.stringify(text)}. Give a whole number from 0 to ${most}.`);
}

async function printFactorial(n: number, options: RunOptions): Promise<void> {
  const { product, computed, skipped } = await multiply(factorialTasks(n), options);
  const digits = product.toString();
  const shown = digits.length > 30 ? `${digits.slice(0, 30)}… (${digits.length} digits)` : digits;
  console.log(`${n}! = ${shown}\n  parts computed: ${computed}, taken from the snapshot: ${skipped}`);
}

export async function main(args: readonly string[]): Promise<void> {
  const { values } = parseArgs({ args: [...args], options: OPTIONS });
  const [n, concurrency] = [count("n", values.n, 1_000_000), count("concurrency", values.concurrency, 64)];

  const taskXML = toXML(new ProductTask(1, 25));
  console.log(`A task travels as ${taskXML}\nand comes back as ${answer(taskXML)}\n`);
  if (values.snapshot !== undefined) return printFactorial(n, { concurrency, snapshot: values.snapshot });

  const folder = await mkdtemp(join(tmpdir(), "workers-"));
  try {
    const options = { concurrency, snapshot: join(folder, "parts.xml") };
    await printFactorial(n, options);
    console.log("Run again:");
    await printFactorial(n, options);
  } finally {
    await rm(folder, { recursive: true });
  }
}
