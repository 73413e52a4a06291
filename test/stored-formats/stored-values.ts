// The values that samples/ holds. Users have such files, so a sample is never rewritten: a new format gets a new one.
import {
  Alias,
  Attribute,
  Element,
  ElementArray,
  ElementList,
  ElementMap,
  QName,
  Root,
  Version,
  xs,
} from "xml-bindery";
import { FastBitSet, FastComparator, FastList, FastMap, FastSet, FastTable } from "xml-bindery/collections";
import { BigDecimal, LargeInteger } from "xml-bindery/math";

export class Task {
  @Attribute() title = "";
  @Element({ type: () => Task, required: false }) after?: Task;
}

@Alias("milestone")
export class Milestone extends Task {
  @Element({ type: Date }) due = new Date("2031-04-05T08:30:00.250Z");
}

@Root({ name: "plan" })
export class Plan {
  @Version({ revision: 2 }) version = 2;
  @ElementList({ type: Task }) tasks: Task[] = [];
  @ElementArray({ type: xs.int }) weeks: number[] = [];
  @ElementMap({ valueType: Task }) owners = new Map<string, Task>();
}

export function plan(): Plan {
  const first = Object.assign(new Task(), { title: "dig" });
  const last = Object.assign(new Milestone(), { title: "open <&>", after: first });
  first.after = last;
  return Object.assign(new Plan(), { tasks: [first, last], weeks: [3, 4], owners: new Map([["ann", last]]) });
}

@Root({ name: "search" })
export class Search {
  @Attribute({ type: xs.long }) step = 0n;
  @Element({ type: LargeInteger }) best = LargeInteger.ZERO;
  @Element({ type: xs.packed(Float64Array) }) weights = new Float64Array();
}

export function search(): Search {
  const weights = Float64Array.of(0.1, -0, NaN, Infinity, 5e-324);
  return Object.assign(new Search(), { step: 2n ** 62n, best: LargeInteger.valueOf(3n ** 100n), weights });
}

export function builtIns(): unknown[] {
  const integerArrays = [Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array];
  return [
    null,
    " é\t😀 ",
    true,
    1,
    0.1,
    -0,
    -Infinity,
    2n ** 62n,
    new Date(0),
    new QName("urn:a", "b"),
    LargeInteger.valueOf(-(10n ** 30n)),
    BigDecimal.valueOf("10.50"),
    [[]],
    new Set(["a"]),
    new Map([[1, null]]),
    ...[...integerArrays, Float32Array, Float64Array].map((type) => new type([1, 127])),
    BigInt64Array.of(-1n),
    BigUint64Array.of(2n ** 63n),
    new FastTable([1, "a"]),
    new FastList([null]),
    new FastSet(["b", "a"]).setValueComparator(FastComparator.LEXICAL),
    new FastMap([["k", 1n]]).setKeyComparator(FastComparator.LEXICAL).setShared(true),
    new FastBitSet([1, 64]),
  ];
}
