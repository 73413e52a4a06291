import assert from "node:assert";
import { inspect } from "node:util";
import { describe, expect, it } from "vitest";
import { FastBitSet, FastList, FastMap, FastSet, FastTable } from "xml-bindery/collections";
import { LargeInteger } from "xml-bindery/math";

const kinds: [string, (values: number[]) => any][] = [
  ["FastTable", (values) => new FastTable(values)],
  ["FastList", (values) => new FastList(values)],
  ["FastSet", (values) => new FastSet(values)],
  ["FastBitSet", (values) => new FastBitSet(values)],
  ["FastMap", (values) => new FastMap(values.map((value) => [value, value]))],
];
const upTo = (length) => Array.from({ length }, (_, index) => index);

describe.each(kinds)("%s", (name, make) => {
  it("equals one of the same content, whatever its history", () => {
    const used = make(upTo(100));
    for (const value of upTo(100)) if (value !== 40 && value !== 41) used.delete(value);
    expect(used).toStrictEqual(make([40, 41]));
    assert.deepStrictEqual(used, make([40, 41]));
    expect(used.equals(make([40, 41]))).toBe(true);
  });

  it("differs from one of other content", () => {
    for (const other of [[1], [1, 3], [1, 2, 3]]) {
      expect(make([1, 2])).not.toEqual(make(other));
      assert.notDeepStrictEqual(make([1, 2]), make(other));
      expect(make([1, 2]).equals(make(other))).toBe(false);
    }
  });

  it("compares and prints 100,000 items", () => {
    const [a, b] = [make(upTo(100_000)), make(upTo(100_000))];
    expect(a).toEqual(b);
    assert.deepStrictEqual(a, b);
    expect(inspect(a, { depth: null })).toMatch(new RegExp(`^${name}\\(100000\\) [^]*99900 more items`));
  });
});

describe("collections", () => {
  it("show their content in console.log and JSON", () => {
    const map = new FastMap([[LargeInteger.ONE, new FastList(["a", new FastBitSet([3])])]]);
    expect(inspect(map, { breakLength: Infinity })).toBe(
      "FastMap(1) { LargeInteger(1) => FastList(2) [ 'a', FastBitSet(1) [ 3 ] ] }",
    );
    expect(inspect(map, { depth: 0 })).toBe("FastMap(1) { LargeInteger(1) => [FastList] }");
    expect(JSON.stringify(map)).toBe('[["1",["a",[3]]]]');
  });

  it("print and compare deeply when they hold themselves", () => {
    const [a, b] = [new FastTable(), new FastTable()].map((table) => table.add(table));
    expect([inspect(a, { depth: null }), String(a)]).toEqual(["FastTable(1) [ [Circular] ]", "[[Circular]]"]);
    expect(a).toEqual(b);
    assert.deepStrictEqual(a, b);
  });

  it("compare nested collections by content in equals", () => {
    const nested = (value) => new FastMap([["key", new FastTable([new FastSet([value])])]]);
    expect([nested(1).equals(nested(1)), nested(1).equals(nested(2))]).toEqual([true, false]);
  });
});
