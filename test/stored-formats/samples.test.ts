import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { JavaBinding } from "xml-bindery/java";
import { PersistentContext, load, loadEach } from "xml-bindery/node";
import { BigOpera } from "../../examples/bigopera/big-opera.js";
import { outline } from "../java/recorded-cases.js";
import { Plan, Search, builtIns, plan, search } from "./stored-values.js";

const sample = (name: string) => fileURLToPath(new URL(`samples/${name}`, import.meta.url));
/** The text shows what private fields hold, such as the scale of a BigDecimal. */
const inFull = (values: any[]) => values.map((value) => [outline(value, true), String(value)]);

test("the decorated layout, with references", async () => {
  const loaded = await load(sample("decorated.xml"), Plan, { references: true });
  expect(loaded).toStrictEqual(plan());
  expect(outline(loaded, true)).toEqual(outline(plan(), true));
});

test.each([
  ["built-ins.xml", {}],
  ["built-ins-java.xml", { binding: new JavaBinding() }],
])("every built-in value and collection, in %s", async (name, options) => {
  expect(inFull(await load(sample(name), Array, options))).toEqual(inFull(builtIns()));
});

test.each(["snapshot.xml", "snapshot.xml.gz"])("a snapshot, in %s", async (name) => {
  const { step, best, weights } = await load(sample(name), Search);
  expect([step, best.toBigInt(), weights]).toEqual([2n ** 62n, 3n ** 100n, search().weights]);
});

test("compressed records", async () => {
  const steps = [];
  for await (const { step } of loadEach(sample("records.xml.gz"), Search)) steps.push(step);
  expect(steps).toEqual([2n ** 62n, 0n]);
});

test.each([
  ["context.xml", { references: true }],
  ["context-3.xml", {}],
])("a PersistentContext, in %s", async (name, options) => {
  const context = await PersistentContext.open(sample(name), options);
  expect(context.reference("runs", 0).get()).toBe(3);
  const stored = context.reference("plan", new Plan()).get();
  expect(stored).toStrictEqual(plan());
  expect(context.reference("next", plan().tasks[0]).get()).toBe(stored.tasks[0]);
});

test("a BigOpera snapshot, which goes on as a fresh run does", async () => {
  const [resumed, fresh] = [await load(sample("bigopera.xml"), BigOpera), new BigOpera()];
  expect(resumed.count).toBe(100);
  await Promise.all([resumed.buildNumbers(300), fresh.buildNumbers(300)]);
  expect(resumed.arrays).toEqual(fresh.arrays);
});
