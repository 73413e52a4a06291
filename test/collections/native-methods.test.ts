import { expect, it } from "vitest";
import { FastBitSet, FastComparator, FastMap, FastSet } from "../../src/collections/index.js";

function calls(collection: { forEach(callback: (value: unknown, key: unknown) => void): void }) {
  const seen: unknown[] = [];
  collection.forEach((value, key) => seen.push([value, key]));
  return seen;
}

it("forEach, values and entries give what those of a native Set and Map give", () => {
  const set = new Set([1, 40]);
  const map = new Map([["k", 1]]);
  for (const fast of [new FastSet(set), new FastBitSet(set)]) {
    expect([calls(fast), [...fast.values()]]).toEqual([calls(set), [...set]]);
  }
  expect([...new FastSet(set).entries()]).toEqual([...set.entries()]);
  expect([calls(new FastMap(map)), [...new FastMap(map).values()]]).toEqual([calls(map), [1]]);
});

it("reset empties a set, and restores its comparator", () => {
  const set = new FastSet([1]).setValueComparator(FastComparator.IDENTITY);
  const bits = new FastBitSet([3, 70]);
  set.reset();
  bits.reset();
  expect([set.size, set.getValueComparator(), bits.size, bits.nextSetBit(0)]).toEqual([
    0,
    FastComparator.DEFAULT,
    0,
    -1,
  ]);
});
