import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { FastComparator, FastList, FastTable } from "xml-bindery/collections";
import { LargeInteger } from "xml-bindery/math";

const steps = {
  add: (list, model, value) => (list.add(value), model.push(value)),
  addFirst: (list, model, value) => (list.addFirst(value), model.unshift(value)),
  addAll: (list, model) => model.length < 100 && (list.addAll(list), model.push(...model)),
  insert: (list, model, value, at) => (list.add(at, value), model.splice(at, 0, value)),
  set: (list, model, value, at) => at < model.length && (list.set(at, value), (model[at] = value)),
  at: (list, model, value) => expect(list.at(value)).toBe(model.at(value)),
  remove: (list, model, _, at) => at < model.length && expect(list.remove(at)).toBe(model.splice(at, 1)[0]),
  removeFirst: (list, model) => model.length && expect(list.removeFirst()).toBe(model.shift()),
  removeLast: (list, model) => model.length && expect(list.removeLast()).toBe(model.pop()),
  removeRange: (list, model, value, at) => list.removeRange(at, at + model.splice(at, value * value).length),
  sort: (list, model) => (list.sort(), model.sort((a, b) => a - b)),
  find(list, model, value, at) {
    expect([list.indexOf(value, at), list.lastIndexOf(value)]).toEqual([
      model.indexOf(value, at),
      model.lastIndexOf(value),
    ]);
  },
  delete(list, model, value) {
    expect(list.delete(value)).toBe(model.includes(value));
    if (model.includes(value)) model.splice(model.indexOf(value), 1);
  },
};

describe.each([FastTable, FastList])("$name", (Sequence) => {
  it("does what an array does", () => {
    const value = fc.integer({ min: -12, max: 12 });
    const step = fc.tuple(fc.constantFrom(...Object.keys(steps)), value, fc.nat());
    fc.assert(
      fc.property(
        fc.array(value, { maxLength: 70, size: "max" }),
        fc.array(step, { maxLength: 80, size: "max" }),
        (start, script) => {
          const list = new Sequence(start);
          const model = [...start];
          for (const [name, operand, at] of script) {
            steps[name](list, model, operand, at % (model.length + 1));
            expect(`${list.size}: ${[...list].join()}`).toBe(`${model.length}: ${model.join()}`);
          }
          expect([[...list.entries()], [...list.keys()]]).toEqual([[...model.entries()], [...model.keys()]]);
        },
      ),
      { seed: 1, numRuns: 200 },
    );
  });

  it("serves as a long queue, in both directions", () => {
    const queue = new Sequence<number>();
    for (let n = 0; n < 200_000; n++) queue.addFirst(n);
    expect(queue.sort().getLast()).toBe(199_999);
    let inOrder = 0;
    while (!queue.isEmpty()) if (queue.removeFirst() === inOrder) inOrder++;
    expect(inOrder).toBe(200_000);
  });

  it("refuses an index that is out of range", () => {
    const list = new Sequence([1]);
    for (const index of [-1, 1, 0.5, NaN]) expect(() => list.get(index)).toThrow(RangeError);
    expect(() => list.insert(2, 0)).toThrow(RangeError);
    expect(() => list.removeRange(1, 0)).toThrow(RangeError);
    expect(() => new Sequence().removeLast()).toThrow("The collection is empty");
  });

  it("finds and sorts by its value comparator, until it is reset", () => {
    const list = new Sequence([10, 9, 100].map((n) => LargeInteger.valueOf(n)));
    expect(list.indexOf(LargeInteger.valueOf(9))).toBe(1);
    expect(String(list.sort())).toBe("[9, 10, 100]");
    expect(String(list.setValueComparator(FastComparator.LEXICAL).sort())).toBe("[10, 100, 9]");
    expect(list.setValueComparator(FastComparator.IDENTITY).has(LargeInteger.valueOf(9))).toBe(false);
    list.reset();
    expect([list.size, list.getValueComparator().name]).toEqual([0, "Default"]);
    expect(new Sequence([2, NaN, 1]).sort().toArray()).toEqual([1, 2, NaN]);
  });
});

it("a FastList's iterator keeps its place while values come and go", () => {
  const list = new FastList([1, 2, 3, 4]);
  const seen: number[] = [];
  list.forEach((value) => {
    seen.push(value);
    if (value === 2) list.removeRange(0, 3);
    if (value === 4) list.clear();
    if (value === 4) list.add(5);
  });
  expect(seen).toEqual([1, 2, 4, 5]);
});
