import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
// The compiled example, since a thread cannot load TypeScript.
import { factorialTasks, multiply } from "../../build/examples/workers/factorial.js";
import { ProductTask } from "../../build/examples/workers/product-task.js";
import { runExample, scratchFolder } from "./run-example.js";

function factorial(n: number): bigint {
  let product = 1n;
  for (let factor = 2n; factor <= n; factor++) product *= factor;
  return product;
}

const newSnapshot = () => join(scratchFolder(), "parts.xml");

describe("the workers example", () => {
  it.each([0, 1, 3])("computes a factorial with %d threads", async (concurrency) => {
    const { product, computed } = await multiply(factorialTasks(12_345), { concurrency, snapshot: newSnapshot() });
    expect([product.toBigInt(), computed]).toEqual([factorial(12_345), 3]);
  });

  it.each([0, 1, 5000, 5001])("computes %d!", async (n) => {
    const { product } = await multiply(factorialTasks(n), { concurrency: 0, snapshot: newSnapshot() });
    expect(product.toBigInt()).toBe(factorial(n));
  });

  it.each([0, 2])("hands the caller a task's error with %d threads, and keeps the other parts", async (concurrency) => {
    const options = { concurrency, snapshot: newSnapshot() };
    const [low, high] = [new ProductTask(1, 5), new ProductTask(6, 10)];
    const failing = multiply([low, new ProductTask(9, 2), high], options);
    await expect(failing).rejects.toThrow(new RangeError("The range 9..2 runs backwards."));
    expect(await multiply([low, high], options)).toMatchObject({ computed: 0, skipped: 2 });
  });

  it("takes finished parts from the snapshot, and does not compute them again", async () => {
    const options = { concurrency: 0, snapshot: newSnapshot() };
    await multiply([new ProductTask(1, 5)], options);
    const edited = readFileSync(options.snapshot, "utf8").replace('"120"', '"7"');
    writeFileSync(options.snapshot, edited.replace(/ checksum="[^"]*"/, ""));
    const { product, ...counts } = await multiply([new ProductTask(1, 5), new ProductTask(6, 7)], options);
    expect([product.toBigInt(), counts]).toEqual([7n * 42n, { computed: 1, skipped: 1 }]);
  });

  it("keeps a snapshot between runs where the user gives one", () => {
    const folder = scratchFolder();
    const run = (n: string) => runExample(["workers", "--n", n, "--snapshot", "parts.xml"], folder).stdout;
    expect(run("5000")).toContain("computed: 1, taken from the snapshot: 0");
    expect(run("10000")).toContain("computed: 1, taken from the snapshot: 1");
  });
});
