// A snapshot is read by a class that differs from its writer's in one way. That gives the old data or an error.
import { expect, test } from "vitest";
import { Attribute, Element, ElementArray, ElementList, ElementListUnion, ElementMap, ElementUnion } from "xml-bindery";
import { Path, Root, Version, XMLError, fromXML, toXML, xs } from "xml-bindery";
import { make, model } from "../support/annotated.js";
import { Random, seeds } from "./random.js";

const part = (name: string, field: string) =>
  model({ [field]: [Attribute({ type: xs.int, required: false })] }, [Root({ name })]);
const [Point, Size, Other] = [part("point", "x"), part("size", "x"), part("other", "o")];
const TYPES = [xs.int, xs.integer, xs.long, xs.double, xs.string, xs.token, Point, Size];
const SINGLES = ["attribute", "element", "union"] as const;
const LISTS = ["list", "inline list", "array", "map", "inline map", "list union", "inline union"] as const;

interface Field {
  key: string;
  form: (typeof SINGLES)[number] | (typeof LISTS)[number];
  type: any;
  required: boolean;
  path: string | undefined;
  /** Whether entries have a name that does not come from their type. */
  namesEntries: boolean;
}

const isClass = (type: unknown) => typeof type === "function";
const isList = ({ form }: Field) => LISTS.includes(form as never);

function randomField(random: Random, key: string): Field {
  const [form, type] = [random.pick([...SINGLES, ...SINGLES, ...LISTS]), random.pick(TYPES)];
  const path = random.oneIn(4) ? random.pick(["p", "q", "p/r"]) : undefined;
  return { key, form, type, required: random.oneIn(2), path, namesEntries: random.oneIn(2) };
}

function decorate({ key, form, type, required, path, namesEntries }: Field): Function[] {
  const inline = form.startsWith("inline");
  const entry = namesEntries ? `${key}Item` : undefined;
  const members = [
    { type, entry },
    { type: Other, entry: `${key}Other` },
  ].map((own) => ({ ...own, inline, required }));
  const decorators = {
    attribute: () => (isClass(type) ? Element : Attribute)({ type, required }),
    element: () => Element({ type, required }),
    union: () =>
      ElementUnion([
        { type, name: `${key}${type.name}`, required },
        { type: Other, required },
      ] as never),
    list: () => ElementList({ type, entry, inline, required }),
    array: () => ElementArray({ type, entry, required }),
    map: () => ElementMap({ keyType: xs.int, valueType: type, entry, inline, required }),
  };
  const decorator = /(list|inline) union/.test(form)
    ? ElementListUnion(members)
    : decorators[form.replace("inline ", "")]();
  return path ? [decorator, Path(path)] : [decorator];
}

function randomValue(random: Random, { form, type }: Field): unknown {
  const number = () => 1 + random.below(1000);
  const item = () => {
    if (form.endsWith("union") && random.oneIn(3)) return make(Other, { o: number() });
    return isClass(type) ? make(type, { x: number() }) : type.parse(String(number()), { limits: { digits: 99 } });
  };
  if (SINGLES.includes(form as never)) return item();
  const items = [item(), ...random.some(2, item)];
  return form.endsWith("map") ? new Map(items.map((each, index) => [index, each])) : items;
}

/** The data in a value, whatever its types and its shape. */
function dataOf(value: any): string[] {
  if (value === undefined || value === null || value === "") return [];
  if (typeof value !== "object") return [String(value)];
  return (value instanceof Map ? [...value].flat() : Object.values(value)).flatMap(dataOf);
}

const other = <T>(random: Random, all: readonly T[], not: T) => random.pick(all.filter((each) => each !== not));

/** Each gives the fields that take the place of one. Those that drop its name remove a member. */
const CHANGES: Record<string, (random: Random, field: Field) => Field[]> = {
  rename: (_, field) => [{ ...field, key: "renamed" }],
  retype: (random, field) => [{ ...field, type: other(random, TYPES, field.type) }],
  add: (random, field) => [field, randomField(random, "added")],
  remove: () => [],
  "scalar to list, or back": (random, field) => [{ ...field, form: random.pick(isList(field) ? SINGLES : LISTS) }],
  "another form": (random, field) => [{ ...field, form: other(random, isList(field) ? LISTS : SINGLES, field.form) }],
  "another path": (random, field) => [{ ...field, path: other(random, [undefined, "p", "s", "s/t"], field.path) }],
  split: (_, field) => ["first", "second"].map((key) => ({ ...field, key })),
};

const VERSIONS = {
  "no version": {},
  "a raised version": { version: [Version({ revision: 2 })] },
  "a step that does nothing": { version: [Version({ revision: 2, migrate: { 1() {} } })] },
};

const classOf = (fields: Field[], version = {}) =>
  model({ ...version, ...Object.fromEntries(fields.map((field) => [field.key, decorate(field)])) });

const CASES = Object.keys(CHANGES).flatMap((change) => Object.keys(VERSIONS).map((version) => [change, version]));

test.each(CASES)("%s, with %s, loses nothing in silence", (change, version) => {
  const counts = { loaded: 0, refused: 0, "invalid models": 0 };
  for (const seed of seeds(120)) {
    const random = new Random(seed);
    const fields = ["a", "b", "c", "d"].slice(random.below(4)).map((key) => randomField(random, key));
    const changed = random.pick(fields);
    const heirs = CHANGES[change](random, changed);
    const newFields = fields.flatMap((field) => (field === changed ? heirs : field));
    const old = make(
      classOf(fields),
      Object.fromEntries(fields.map((field) => [field.key, randomValue(random, field)])),
    );
    const skipped: string[] = [];
    let [text, loaded] = ["", undefined as any];
    try {
      text = toXML(old);
      loaded = fromXML(classOf(newFields, VERSIONS[version]), text, { onSkip: ({ path }) => skipped.push(path) });
    } catch (error) {
      if (!(error instanceof XMLError)) throw error;
      counts[error.code === "model" ? "invalid models" : "refused"]++;
      continue;
    }
    counts.loaded++;
    const context = `seed ${seed}: ${text} as ${JSON.stringify(heirs.map((heir) => ({ ...heir, type: heir.type.name })))}`;
    for (const { key } of fields.filter((field) => field !== changed)) expect(loaded[key], context).toEqual(old[key]);
    const kept =
      heirs.find(({ key }) => key === changed.key) ?? heirs.find(({ key }) => dataOf(loaded[key]).length > 0);
    expect(skipped, context).toEqual([]);
    expect(dataOf(kept && loaded[kept.key]), context).toEqual(dataOf(old[changed.key]));
  }
  // Two inline lists may have entries of one name.
  expect(counts["invalid models"], JSON.stringify(counts)).toBeLessThan(seeds(120).length / 5);
  if (version === "a raised version" && change === "add")
    expect(counts.loaded, JSON.stringify(counts)).toBeGreaterThan(8 * counts.refused);
});
