import { expect, test } from "vitest";
import { Attribute, Construct, Element, ElementList, Root, XMLBinding, XMLError, XMLNode, xs } from "xml-bindery";
import { FastBitSet, FastComparator, FastMap, FastSet } from "xml-bindery/collections";
import { readStored } from "../../src/node/snapshot/read-snapshot.js";
import { snapshotOf } from "../../src/node/snapshot/write-snapshot.js";
import { linesOf } from "../node/graphs.js";
import { canonical } from "./libxml2.js";
import { FORMATTED } from "./random-formats.js";
import { randomModel } from "./random-model.js";
import { randomText } from "./random-scalars.js";
import { Random, seeds } from "./random.js";

@Root({ name: "branch" })
@Construct("label", "children")
class Branch {
  @Attribute() readonly label: string;
  @Element({ type: () => Branch, required: false }) parent?: Branch;
  @ElementList({ type: () => Branch, inline: true }) readonly children: Branch[];
  @Element({ type: Object, required: false }) load: unknown = 0;
  @Element({ type: xs.packed(Int16Array), required: false }) packed?: Int16Array;

  constructor(label: string, children: Branch[]) {
    this.label = label;
    this.children = children;
  }
}

const FORBIDDEN = ["\0", "\x1b", "\ud800", "\udfff", "\ufffe", "␛", "␛0041"];
const anyText = (random: Random) => randomText(random) + random.some(2, () => random.pick(FORBIDDEN)).join("");
const COMPARATORS = [FastComparator.IDENTITY, FastComparator.DIRECT, FastComparator.REHASH];

/** Plain, constructed and hand-written values around `given`. Any may hold an earlier one, or one that holds it. */
function surround(random: Random, given: object[], withUserCode: boolean): unknown {
  const made: object[] = [...given];
  const kept = <T extends object>(value: T): T => (made.push(value), value);
  const branch = (depth: number): Branch => {
    const node = kept(new Branch(anyText(random), depth > 1 ? [] : random.some(2, () => branch(depth + 1))));
    for (const child of node.children) child.parent = node;
    return Object.assign(node, { load: value(3), packed: random.pick([undefined, Int16Array.of(-1)]) });
  };
  const anyBranch = (): Branch => {
    let node = branch(0);
    while (node.children.length > 0 && random.oneIn(2)) node = node.children[0];
    return node;
  };
  const filled = <T extends object>(empty: T, depth: number, add: (to: T, item: unknown) => unknown): T => {
    kept(empty);
    random.some(depth > 2 ? 0 : 4, () => add(empty, value(depth + 1)));
    return empty;
  };
  const value = (depth: number): unknown =>
    random.pick<() => unknown>([
      () => random.pick([undefined, null, -0, NaN, 0.1, true, 7n, anyText(random)]),
      () => random.pick(made),
      () => random.pick(made),
      () => kept(random.pick([new Date(5), Float32Array.of(0.1), new FastBitSet([2]), /a/g, Buffer.from("b")])),
      () => filled({}, depth, (object, item) => (object[random.pick(["a", "b", "1", anyText(random)])] = item)),
      () => filled([], depth, (array, item) => array.push(item)),
      () => filled(random.pick([new Set(), new FastSet()]), depth, (set, item) => set.add(item)),
      () => filled(random.pick([new Map(), new FastMap()]), depth, (map, item) => map.set(value(3), item)),
      () => (withUserCode && depth < 3 ? anyBranch() : 1),
      () => (withUserCode ? random.pick(FORMATTED).make(random) : 2),
    ])();
  return { first: value(0), given, rest: random.some(3, () => value(0)) };
}

/** Does to a model's value what a running program does, and a document could not hold. */
function disturb(random: Random, root: object): void {
  const objects = new Set<any>([root]);
  /** What the same field of the same class holds elsewhere, and so is of a type that it takes. */
  const byPlace = new Map<string, object>();
  for (const object of objects) {
    const isDecorated = /^C\d/.test(object.constructor?.name);
    const isCollection = Symbol.iterator in object && !ArrayBuffer.isView(object);
    const parts = isCollection
      ? [...object].flat(object.has && object.set ? 1 : 0)
      : isDecorated
        ? Object.values(object)
        : [];
    for (const part of parts) if (Object(part) === part && !(part instanceof XMLNode)) objects.add(part);
    if (object.setValueComparator && random.oneIn(2)) object.setValueComparator(random.pick(COMPARATORS));
    if (Array.isArray(object) && object.length > 1 && typeof object[0] === "object" && random.oneIn(4))
      object[1] = object[0];
    if (!isDecorated && !Array.isArray(object)) continue;
    for (const [key, value] of Object.entries<any>(object)) {
      // The others refer to the targets that these lists hold.
      if (value?.constructor?.name === "Target" || value?.[0]?.constructor?.name === "Target") continue;
      const place = isDecorated ? key : value instanceof Date ? "date" : "";
      if (random.oneIn(12)) delete object[key];
      else if (random.oneIn(8)) object[key] = random.pick([undefined, null]);
      else if (typeof value === "string" && /[\u{10000}-\u{10ffff}]/u.test(value))
        object[key] += random.pick(FORBIDDEN);
      else if (value === 0) object[key] = -0;
      else if (place && Object(value) === value) {
        if (!byPlace.has(place)) byPlace.set(place, value);
        if (random.oneIn(2)) object[key] = byPlace.get(place);
      }
    }
  }
}

test.each([
  ["decorated and plain objects", false, {}],
  ["those, constructed and hand-written ones", true, {}],
  ["all of them, with the option references", true, { references: true }],
])("random graphs of %s load as they were saved, or are refused with a place", (_title, withUserCode, given) => {
  const refusals: string[] = [];
  const all = seeds(200);
  for (const seed of all) {
    const random = new Random(seed);
    const model = randomModel(random, { formats: withUserCode });
    // A second value would repeat the IDs of the first.
    const values = [model.value(true), ...(model.classes[0].name !== "Target" ? [model.value(true)] : [])];
    disturb(random, values);
    const isBare = random.oneIn(3) && values[0] instanceof model.root;
    const value = isBare ? values[0] : surround(random, values, withUserCode);
    const classes = [...model.classes, Branch, ...FORMATTED.slice(0, -1).map(({ type }) => type)];
    const options = { ...given, binding: new XMLBinding(classes) };
    const before = linesOf(value);
    let bytes: Uint8Array[];
    try {
      bytes = snapshotOf(value, options);
    } catch (error) {
      expect(error, `Seed ${seed}`).toBeInstanceOf(XMLError);
      expect(error.message, `Seed ${seed}`).toMatch(/\(at \/|^\w+[.[…]/);
      refusals.push(`Seed ${seed}: ${error.message}`);
      continue;
    }
    const xml = Buffer.concat(bytes).toString();
    try {
      canonical(xml);
      expect(linesOf(readStored("file", bytes, isBare ? model.root : Object, options))).toEqual(before);
      expect(linesOf(value)).toEqual(before);
    } catch (cause) {
      throw new Error(`Seed ${seed}:\n${model.listing}\n${xml}`, { cause });
    }
  }

  expect(refusals.length, refusals.join("\n")).toBeLessThanOrEqual(all.length / 10);
});
