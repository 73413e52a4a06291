// The full BigOpera snapshot against JSON for the same arrays. Both sides write a file and flush it to disk.
import assert from "node:assert";
import { mkdtemp, open, readFile, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { BigOpera, LARGEST_N } from "../build/examples/bigopera/big-opera.js";
import { Element, Root, annotate, xs } from "../dist/index.js";
import { FastBitSet } from "../dist/collections/index.js";
import { Checkpoint, load, saveSnapshot } from "../dist/node/index.js";

const BUILD = fileURLToPath(new URL("../build/", import.meta.url));
const CACHE = join(BUILD, "bigopera-full.xml");
const ROUNDS = 5;
const TARGET = 3;

async function fullTable() {
  const checkpoint = await Checkpoint.open(CACHE, BigOpera, { create: () => new BigOpera(), keep: 1 });
  const save = checkpoint.value.count < LARGEST_N;
  await checkpoint.value.buildNumbers(LARGEST_N, { checkpoint });
  await checkpoint.close({ save });
  return checkpoint.value;
}

async function saveJSON(path, arrays) {
  const file = await open(path, "w");
  await file.writeFile(JSON.stringify(arrays));
  await file.sync();
  await file.close();
}

/** The median milliseconds of each action. They take turns, so that a busy moment hits all alike. */
async function race(actions) {
  const times = actions.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, action] of actions.entries()) {
      const start = performance.now();
      await action();
      times[index].push(performance.now() - start);
    }
  }
  return times.map((list) => list.sort((a, b) => a - b)[ROUNDS >> 1]);
}

class Sieve {
  bits = new FastBitSet();
}
annotate(Sieve, { class: [Root({ name: "sieve" })], fields: { bits: [Element({ type: xs.bitSet })] } });

async function weighBitSets(path) {
  for (const [label, step] of [
    ["every third bit", 3],
    ["every 4,000th bit", 4000],
  ]) {
    const sieve = new Sieve();
    for (let index = 3_999_999; index >= 0; index -= step) sieve.bits.set(index);
    await saveSnapshot(path, sieve);
    assert((await load(path, Sieve)).bits.equals(sieve.bits));
    const size = ((await stat(path)).size / 1000).toFixed(0);
    console.log(`A set of 4 million bits, ${label} set: ${size} kB (target: under 700)`);
  }
}

export async function run() {
  const opera = await fullTable();
  // JSON is spared the conversion from and to typed arrays, and the checksum.
  const arrays = opera.arrays.map((array) => Array.from(array));
  const folder = await mkdtemp(join(BUILD, "snapshot-"));
  const [xml, json] = ["state.xml", "state.json"].map((name) => join(folder, name));
  try {
    await saveSnapshot(xml, opera);
    assert.deepStrictEqual((await load(xml, BigOpera)).arrays, opera.arrays);
    const results = {
      save: await race([() => saveSnapshot(xml, opera), () => saveJSON(json, arrays)]),
      load: await race([() => load(xml, BigOpera), async () => JSON.parse(await readFile(json, "utf8"))]),
    };
    const megabytes = async (path) => `${((await stat(path)).size / 1e6).toFixed(1)} MB`;
    console.log(`BigOpera snapshot of ${LARGEST_N} numbers: ${await megabytes(xml)}; JSON ${await megabytes(json)}`);
    for (const [name, [ours, theirs]] of Object.entries(results)) {
      const ratio = `${(ours / theirs).toFixed(2)} times JSON's (target: at most ${TARGET})`;
      console.log(`  ${name}: ${ours.toFixed(0)} ms; JSON ${theirs.toFixed(0)} ms; ${ratio}`);
    }
    await weighBitSets(xml);
  } finally {
    await rm(folder, { recursive: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await run();
