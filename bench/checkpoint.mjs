// What a checkpoint costs between saves, and a large Map against JSON. Both sides write a file and flush it to disk.
import assert from "node:assert";
import { mkdtemp, open, readFile, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ElementMap, Root, annotate, xs } from "../dist/index.js";
import { Checkpoint, load, saveSnapshot } from "../dist/node/index.js";
import { printTable, race } from "./timing.mjs";

const BUILD = fileURLToPath(new URL("../build/", import.meta.url));
const TICKS = 100_000;
const ENTRIES = 500_000;

function tableClass(options) {
  class Table {
    memo = new Map();
  }
  const memo = [ElementMap({ keyType: xs.int, valueType: xs.double, ...options })];
  annotate(Table, { class: [Root({ name: "table" })], fields: { memo } });
  return Table;
}

async function timeTicks(path) {
  const run = await Checkpoint.open(path, Number, { create: () => 0, every: Infinity });
  const { ticks } = await race({
    async ticks() {
      for (let count = 0; count < TICKS; count++) await run.tick();
    },
  });
  await run.close();
  console.log(`\nAn awaited tick() that is not due: ${((ticks / TICKS) * 1e6).toFixed(0)} ns (target: under 1,000)`);
}

async function saveJSON(path, map) {
  const file = await open(path, "w");
  await file.writeFile(JSON.stringify([...map]));
  await file.sync();
  await file.close();
}

async function timeMaps(folder) {
  const memo = new Map(Array.from({ length: ENTRIES }, (_, n) => [n * 7, Math.sqrt(n)]));
  const layouts = {
    "@ElementMap": Object.assign(new (tableClass({}))(), { memo }),
    "@ElementMap, key as attribute": Object.assign(new (tableClass({ attribute: true, key: "key" }))(), { memo }),
    "a bare Map": memo,
  };
  const [xml, json] = ["map.xml", "map.json"].map((name) => join(folder, name));
  const rows = [];
  for (const [name, value] of Object.entries(layouts)) {
    const times = await race({
      save: () => saveSnapshot(xml, value),
      saveJSON: () => saveJSON(json, memo),
      load: () => load(xml, value.constructor),
      loadJSON: async () => new Map(JSON.parse(await readFile(json, "utf8"))),
    });
    const loaded = await load(xml, value.constructor);
    assert.deepStrictEqual([...(loaded.memo ?? loaded)], [...memo]);
    const both = (times.save + times.load) / (times.saveJSON + times.loadJSON);
    const megabytes = (await stat(xml)).size / 1e6;
    rows.push([
      name,
      megabytes,
      times.save,
      times.load,
      times.save / times.saveJSON,
      times.load / times.loadJSON,
      both,
    ]);
  }
  const header = ["layout", "MB", "save ms", "load ms", "save ÷ JSON", "load ÷ JSON", "both ÷ JSON"];
  printTable(`A Map of ${ENTRIES} numbers (target: at most 3 times JSON's time)`, header, rows);
}

export async function run() {
  const folder = await mkdtemp(join(BUILD, "checkpoint-"));
  try {
    await timeTicks(join(folder, "ticks.xml"));
    await timeMaps(folder);
  } finally {
    await rm(folder, { recursive: true });
  }
}
