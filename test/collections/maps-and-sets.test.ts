import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { FastComparator, FastMap, FastSet } from "xml-bindery/collections";
import { BigDecimal, LargeInteger } from "xml-bindery/math";

const { DEFAULT, DIRECT, IDENTITY, LEXICAL, REHASH } = FastComparator;

class Colliding {
  constructor(readonly id: number) {}
  equals(other) {
    return other.id === this.id;
  }
  hashCode() {
    return this.id % 2;
  }
}

class IgnoreCase extends FastComparator<string> {
  areEqual(a, b) {
    return a.toLowerCase() === b.toLowerCase();
  }
  hashCodeOf(text) {
    return DEFAULT.hashCodeOf(text.toLowerCase());
  }
}

const keyKinds = [
  ["numbers", (n) => n, (key) => key],
  ["LargeIntegers", (n) => LargeInteger.valueOf(n), (key) => key.intValue()],
  ["BigDecimals", (n) => BigDecimal.valueOf(n), (key) => key.intValue()],
  ["keys whose hash codes collide", (n) => new Colliding(n), (key) => key.id],
] as const;

describe("FastMap and FastSet", () => {
  it.each(keyKinds)("do with %s what Map does, also during iteration", (_, toKey, fromKey) => {
    const step = fc.tuple(fc.constantFrom("set", "set", "set", "delete", "next", "clear"), fc.nat(9), fc.nat());
    fc.assert(
      fc.property(fc.array(step, { maxLength: 60, size: "max" }), (script) => {
        const [map, set, model] = [new FastMap(), new FastSet(), new Map()];
        const [mapKeys, setKeys, modelKeys] = [map.keys(), set.values(), model.keys()];
        for (const [name, n, value] of script) {
          if (name === "set") {
            map.set(toKey(n), value);
            set.add(toKey(n));
            model.set(n, value);
          } else if (name === "delete") {
            const found = model.delete(n);
            expect([map.delete(toKey(n)), set.delete(toKey(n))]).toEqual([found, found]);
          } else if (name === "next") {
            const next = [mapKeys.next(), setKeys.next()].map((result) =>
              result.done ? undefined : fromKey(result.value),
            );
            const expected = modelKeys.next().value;
            expect(next).toEqual([expected, expected]);
          } else if (n === 0) for (const each of [map, set, model]) each.clear();
          expect([map.size, map.get(toKey(n)), set.has(toKey(n))]).toEqual([model.size, model.get(n), model.has(n)]);
        }
        expect([...map].map(([key, value]) => [fromKey(key), value])).toEqual([...model]);
        expect([...set].map(fromKey)).toEqual([...model.keys()]);
      }),
      { seed: 1, numRuns: 150 },
    );
  });

  it("tell primitives and plain objects apart as a Set does", () => {
    const values = [-0, 0, NaN, NaN, 1, "1", 1n, 1n, null, undefined, {}, {}, Symbol("a"), Object.create(null)];
    expect([...new FastSet(values)]).toEqual([...new Set(values)]);
    expect(new FastSet([1n, "1", LargeInteger.ONE]).size).toBe(3);
  });

  it.each([DEFAULT, DIRECT, REHASH, IDENTITY, LEXICAL])("compare few keys under $name", (comparator) => {
    const areEqual = vi.spyOn(comparator, "areEqual");
    const set = new FastSet().setValueComparator(comparator);
    // Every one of these LargeIntegers has the hash code 0.
    for (let n = 1; n <= 2000; n++) set.add(LargeInteger.valueOf(1327144033).times(n)).add(`key ${n}`);
    expect(set.size).toBe(4000);
    expect(areEqual.mock.calls.length).toBeLessThan(4000);
    areEqual.mockRestore();
  });

  it("compare by identity, by text, or by a comparator of the user's", () => {
    const twins = [LargeInteger.valueOf(1), LargeInteger.valueOf(1)];
    expect(new FastSet().setValueComparator(IDENTITY).addAll(twins).size).toBe(2);
    expect(new FastSet().setValueComparator(LEXICAL).addAll([...twins, 1, "1"]).size).toBe(1);
    const map = new FastMap(Object.entries({ a: 1, b: 2, A: 3 })).setKeyComparator(new IgnoreCase());
    expect([String(map), map.get("B")]).toEqual(["{a=3, b=2}", 2]);
  });

  it("stay whole when a new comparator throws", () => {
    const map = new FastMap<any, number>().set("a", 1).set(2, 2).set("b", 3);
    expect(() => map.setKeyComparator(new IgnoreCase())).toThrow(TypeError);
    expect([map.get("b"), map.getKeyComparator()]).toEqual([3, DEFAULT]);
  });

  it("keep their settings through clear, but not through reset", () => {
    const map = new FastMap().setShared(true).setKeyComparator(LEXICAL).setValueComparator(LEXICAL).set(1, 2);
    const settings = () => [map.size, map.isShared(), map.getKeyComparator().name, map.getValueComparator().name];
    expect([map.containsValue("2"), map.containsValue("1")]).toEqual([true, false]);
    map.clear();
    expect(settings()).toEqual([0, true, "Lexical", "Lexical"]);
    map.set(1, 2).reset();
    expect(settings()).toEqual([0, false, "Default", "Default"]);
  });
});
