// Compares a value with what its snapshot has just given back.
import { isDeepStrictEqual } from "node:util";
import { classOf, type Class, type TypedArray } from "../../base/classes.js";
import { XMLError, describe, type XMLErrorCode } from "../../base/xml-error.js";
import type { Binding } from "../../binding/binding.js";
import { getMember } from "../../codec/member-access.js";
import { StructureFormat } from "../../codec/structure-format.js";
import { FastBitSet } from "../../collections/fast-bit-set.js";
import { FastCollection } from "../../collections/fast-collection.js";
import { FastMap } from "../../collections/fast-map.js";
import { attributesOf } from "../../formats/node-attributes.js";
import { XMLNode } from "../../formats/xml-node.js";
import type { Member } from "../../structure/structure.js";
import { LargeMap } from "./large-map.js";
import { transientKeys } from "./own-state.js";
import { isImmutable, type Comparing } from "./variants.js";

type Fields = Record<PropertyKey, unknown>;

/** Two objects that should be equal, and the way to them. */
interface Pair {
  readonly saved: object;
  readonly loaded: object;
  readonly parent: Pair | undefined;
  readonly step: PropertyKey;
}

interface ClassFacts {
  /** The keys that are not compared. */
  readonly skipped: Set<unknown>;
  /** The mapped fields that are no own properties. */
  readonly hidden: readonly Member[];
}

const MOST_STEPS = 8;
const MISSING = Symbol("no such property");

export class GraphComparison {
  readonly #binding: Binding;
  readonly #facts = new Map<Class, ClassFacts>();
  readonly #bySaved = new LargeMap<Pair>();
  readonly #byLoaded = new LargeMap<Pair>();
  readonly #pending: Pair[] = [];

  constructor(binding: Binding) {
    this.#binding = binding;
  }

  /** Throws an error that names the first field which differs. `standsForClass` is for a plain root. */
  check(saved: unknown, loaded: unknown, name: string, standsForClass = false): void {
    if (standsForClass) {
      const { skipped } = this.#factsOf(classOf(loaded as {}));
      const root = { saved: saved as object, loaded: loaded as object, parent: undefined, step: name };
      this.#bySaved.add(saved, root);
      for (const key of Object.keys(root.saved))
        if (!skipped.has(key)) this.#compare((saved as Fields)[key], (loaded as Fields)[key], root, key);
    } else this.#compare(saved, loaded, undefined, name);
    for (let pair = this.#pending.pop(); pair; pair = this.#pending.pop()) this.#compareContent(pair);
  }

  #compare(saved: unknown, loaded: unknown, parent: Pair | undefined, step: PropertyKey): void {
    if (typeof saved !== "object" || typeof loaded !== "object" || saved === null || loaded === null) {
      // A constructor makes such a function anew for each instance.
      const isAlike = typeof saved === "function" && typeof loaded === "function" && String(saved) === String(loaded);
      if (Object.is(saved, loaded) || isAlike) return;
      throw difference("value", parent, step, `is ${shown(saved)}, but would load as ${shown(loaded)}. ${REMEDY}`);
    }
    const earlier = this.#bySaved.get(saved);
    if (earlier?.loaded === loaded) return;
    const pair = { saved, loaded, parent, step };
    const other = isImmutable(saved) ? undefined : (earlier ?? this.#byLoaded.get(loaded));
    if (other) {
      const problem = earlier ? "but would load as a copy" : "only once it is loaded";
      const same = `is the same object as ${pathTo(other.parent, other.step)}, ${problem}.`;
      throw difference(
        "reference",
        parent,
        step,
        `${same} Let its format or its constructor keep the object that it is given.`,
      );
    }
    if (Object.getPrototypeOf(saved) !== Object.getPrototypeOf(loaded)) {
      const advice = "Give an instance of the declared class, or name its class by @Alias.";
      throw difference(
        "class",
        parent,
        step,
        `is ${describe(saved)}, but would load as ${describe(loaded)}. ${advice}`,
      );
    }
    if (!earlier) this.#bySaved.add(saved, pair);
    if (!isImmutable(saved)) this.#byLoaded.add(loaded, pair);
    if (saved !== loaded) this.#pending.push(pair);
  }

  #compareContent(pair: Pair): void {
    const { saved, loaded, parent, step } = pair;
    const isSame = compareWhole(saved, loaded);
    if (isSame === false) throw difference("value", parent, step, `is ${describe(saved)} that would load changed.`);
    if (isSame) return;
    if (saved instanceof XMLNode) return this.#compareNodes(saved, loaded as XMLNode, pair);
    if (saved instanceof Map || saved instanceof Set || saved instanceof FastCollection) this.#compareItems(pair);
    if (Array.isArray(saved)) this.#compare(saved.length, (loaded as unknown[]).length, pair, "length");
    if (saved instanceof Error) this.#compare(saved.cause, (loaded as Error).cause, pair, "cause");
    const { skipped, hidden } = this.#factsOf(classOf(saved));
    const [savedKeys, loadedKeys] = [keysOf(saved), keysOf(loaded)];
    let missing = 0;
    for (const key of savedKeys) {
      const isThere = Object.hasOwn(loaded, key);
      if (!isThere) missing++;
      if (!skipped.has(key))
        this.#compare((saved as Fields)[key], isThere ? (loaded as Fields)[key] : MISSING, pair, key);
    }
    for (const key of loadedKeys.length > savedKeys.length - missing ? loadedKeys : [])
      if (!skipped.has(key) && !Object.hasOwn(saved, key)) this.#compare(MISSING, (loaded as Fields)[key], pair, key);
    for (const member of hidden) this.#compare(getMember(member, saved), getMember(member, loaded), pair, member.key!);
  }

  #compareItems(pair: Pair): void {
    const [saved, loaded] = [pair.saved, pair.loaded] as (Set<unknown> & Partial<Comparing & FastMap>)[];
    this.#compare(saved.size, loaded.size, pair, "size");
    this.#compare(saved.getKeyComparator?.(), loaded.getKeyComparator?.(), pair, "keyComparator");
    this.#compare(saved.getValueComparator?.(), loaded.getValueComparator?.(), pair, "valueComparator");
    const isMap = pair.saved instanceof Map || pair.saved instanceof FastMap;
    const others = loaded[Symbol.iterator]();
    let index = 0;
    for (const item of saved) {
      const other: unknown = others.next().value;
      if (isMap)
        for (const part of [0, 1]) this.#compare((item as unknown[])[part], (other as unknown[])[part], pair, index);
      else this.#compare(item, other, pair, index);
      index++;
    }
  }

  #compareNodes(saved: XMLNode, loaded: XMLNode, pair: Pair): void {
    this.#compare(String(saved.name), String(loaded.name), pair, "name");
    this.#compare(new Map(attributesOf(saved)), new Map(attributesOf(loaded)), pair, "attributes");
    this.#compare(saved.children, loaded.children, pair, "children");
  }

  #factsOf(type: Class): ClassFacts {
    let facts = this.#facts.get(type);
    if (facts) return facts;
    const format = this.#binding.findFormat(type);
    const { section, version } =
      format instanceof StructureFormat ? format.structure : { section: undefined, version: undefined };
    const skipped = transientKeys(type, this.#binding);
    // It is written as the class's revision, whatever it holds.
    if (version) skipped.add(version.member.key);
    const hidden = (section?.members ?? []).filter(
      ({ key, isWriteOnly, private: access }) =>
        key !== undefined && !isWriteOnly && !skipped.has(key) && (access || key in (type.prototype as object)),
    );
    this.#facts.set(type, (facts = { skipped, hidden }));
    return facts;
  }
}

const REMEDY = "Let its class write and read it as it is, or mark it @Transient().";

/** Undefined for a value that has parts to look at. */
function compareWhole(saved: object, loaded: object): boolean | undefined {
  if (saved instanceof FastBitSet) return saved.equals(loaded) ? undefined : false;
  if (saved instanceof Date) return Object.is(saved.getTime(), (loaded as Date).getTime()) ? undefined : false;
  const isOpaque =
    isImmutable(saved) || [ArrayBuffer, RegExp, String, Number, Boolean, BigInt].some((type) => saved instanceof type);
  if (saved instanceof URL) return saved.href === (loaded as URL).href;
  if (!isOpaque && !ArrayBuffer.isView(saved)) return undefined;
  if (isDeepStrictEqual(saved, loaded)) return true;
  // One NaN is as good as another.
  const [ours, theirs] = [saved, loaded] as TypedArray[];
  const hasNaN = (ours instanceof Float32Array || ours instanceof Float64Array) && ours.includes(NaN);
  return hasNaN && ours.length === theirs.length && ours.every((item, index) => Object.is(item, theirs[index]));
}

/** The symbols of a Fast collection and of an edited object are the library's. */
function keysOf(object: object): PropertyKey[] {
  const keys: PropertyKey[] = Object.keys(object);
  if (Array.isArray(object) || object instanceof FastCollection) return keys;
  for (const symbol of Object.getOwnPropertySymbols(object)) {
    const isOurs = symbol.description === "editXML";
    if (!isOurs && Object.prototype.propertyIsEnumerable.call(object, symbol)) keys.push(symbol);
  }
  return keys;
}

function shown(value: unknown): string {
  return value === MISSING ? "absent" : Object.is(value, -0) ? "-0" : describe(value);
}

function pathTo(parent: Pair | undefined, last: PropertyKey): string {
  const steps = [last];
  for (; parent; parent = parent.parent) steps.push(parent.step);
  const root = String(steps.pop());
  const spelled = steps
    .slice(0, MOST_STEPS)
    .map((step) =>
      /^[a-z_$#][\w$]*$/i.test(String(step))
        ? `.${String(step)}`
        : /^\d+$/.test(String(step))
          ? `[${String(step)}]`
          : `[${describe(step)}]`,
    );
  return root + (steps.length > MOST_STEPS ? "…" : "") + spelled.reverse().join("");
}

function difference(code: XMLErrorCode, parent: Pair | undefined, step: PropertyKey, problem: string): XMLError {
  const type =
    parent?.parent && typeof step === "string" && !Array.isArray(parent.saved) ? classOf(parent.saved) : Object;
  return new XMLError(
    code,
    `${pathTo(parent, step)}${type === Object ? "" : ` (${type.name}.${String(step)})`} ${problem}`,
  );
}
