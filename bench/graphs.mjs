// Snapshots of many small objects that share each other, against V8's own format. Both sides write a file and flush it.
import assert from "node:assert";
import { execFileSync } from "node:child_process";
import { mkdtemp, open, readFile, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { deserialize, serialize } from "node:v8";
import { Attribute, Construct, Element, ElementList, Root, annotate, xs } from "../dist/index.js";
import { load, saveSnapshot } from "../dist/node/index.js";
import { settings } from "./settings.mjs";
import { median, printTable } from "./timing.mjs";

const SELF = fileURLToPath(import.meta.url);
const BUILD = fileURLToPath(new URL("../build/", import.meta.url));
const MILLION = 1_000_000;

function model(classDecorators) {
  class Place {
    constructor(step = 0, cost = 0) {
      this.step = step;
      this.cost = cost;
      this.from = undefined;
    }
  }
  class Search {
    places = [];
  }
  const number = (type) => [Attribute({ type })];
  const from = [Element({ type: Place, required: false })];
  annotate(Place, { class: classDecorators, fields: { step: number(xs.int), cost: number(xs.double), from } });
  annotate(Search, { class: [Root({ name: "search" })], fields: { places: [ElementList({ type: Place })] } });
  return { root: Search, place: (step, cost) => new Place(step, cost) };
}

const KINDS = {
  decorated: () => model([]),
  plain: () => ({ root: Object, place: (step, cost) => ({ step, cost, from: undefined }) }),
  "@Construct": () => model([Construct("step", "cost")]),
};

/** Each place is in the list, and points to one of the places before it. */
function graph({ root, place }, count) {
  const places = [];
  for (let step = 0, random = 1; step < count; step++) {
    random = (random * 48271) % 2147483647;
    places.push(Object.assign(place(step, (random % 4000) / 4), { from: places[random % step] }));
  }
  return Object.assign(new root(), { places });
}

async function saveV8(path, value) {
  const file = await open(path, "w");
  await file.writeFile(serialize(value));
  await file.sync();
  await file.close();
}

async function timed(action, quick) {
  const now = () => (quick ? (process.cpuUsage().user + process.cpuUsage().system) / 1000 : performance.now());
  globalThis.gc();
  const start = now();
  await action();
  return now() - start;
}

/** In a process of its own, which has the memory for it. */
async function measure(folder, name, count, quick) {
  const kind = KINDS[name]();
  const value = graph(kind, count);
  const [xml, v8] = ["graph.xml", "graph.v8"].map((file) => join(folder, file));
  const tasks = {
    save: () => saveSnapshot(xml, value),
    load: async () => {
      const { places } = await load(xml, kind.root);
      assert(places.length === count && places.at(-1).from === places[value.places.at(-1).from.step]);
    },
    serialize: () => saveV8(v8, value),
    deserialize: async () => deserialize(await readFile(v8)),
  };
  const times = Object.keys(tasks).map(() => []);
  for (let round = 0; round < (count > MILLION ? 1 : 3); round++)
    for (const [index, task] of Object.values(tasks).entries()) times[index].push(await timed(task, quick));
  return [(await stat(xml)).size / 1e6, ...times.map(median)];
}

export async function run() {
  const folder = await mkdtemp(join(BUILD, "graphs-"));
  const cases = [...Object.keys(KINDS).map((name) => [name, MILLION]), ["decorated", 10 * MILLION]];
  const rows = [];
  try {
    for (const [name, count] of cases) {
      const label = `${count / MILLION} million, ${name}`;
      if (settings.rows.length > 0 && !settings.rows.some((start) => label.startsWith(start))) continue;
      const given = JSON.stringify([folder, name, count, settings.quick]);
      const output = execFileSync(process.execPath, ["--expose-gc", "--max-old-space-size=6000", SELF, given]);
      const [megabytes, save, read, serialized, deserialized] = JSON.parse(output);
      const each = (time) => (time * 1e6) / count;
      rows.push([label, megabytes, each(save), each(read), save / serialized, read / deserialized]);
    }
  } finally {
    await rm(folder, { recursive: true });
  }
  const header = ["objects", "MB", "save ns each", "load ns each", "÷ v8.serialize", "÷ v8.deserialize"];
  printTable(
    "Snapshots of shared objects (targets: at most 4 times V8's time; the same for each at 10 million)",
    header,
    rows,
  );
}

if (process.argv[1] === SELF) console.log(JSON.stringify(await measure(...JSON.parse(process.argv[2]))));
