import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { gunzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { Element, xs } from "xml-bindery";
import { Checkpoint, load, save, saveSnapshot } from "xml-bindery/node";
import { Random } from "../properties/random.js";
import { COMPILED, scratch } from "./files.js";

const CONTAINER = ["unshare", "--pid", "--fork", "--mount-proc", "--kill-child"];
const hasContainers = spawnSync(CONTAINER[0], [...CONTAINER.slice(1), "true"]).status === 0;

function start(script: string, args: string[], wrapper: string[] = []) {
  const source = `import { Checkpoint, saveEach } from "${COMPILED.node}"; import fs from "node:fs"; ${script}`;
  const [command, ...rest] = [...wrapper, process.execPath, "--input-type=module", "-e", source, ...args];
  const child = spawn(command, rest, { stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => void child.kill("SIGKILL"));
  let output = "";
  child.stdout.on("data", (text) => (output += text));
  const ended = once(child, "close");
  const lines = () => output.split("\n").slice(0, -1);
  async function line(index: number) {
    while (lines().length <= index && child.exitCode === null && !child.signalCode) await setTimeout(2);
    return lines()[index];
  }
  return { child, ended, lines, line, kill: () => (child.kill("SIGKILL"), ended) };
}

const open = (path: string) => Checkpoint.open(path, Number, { create: () => 0 });

/**
 * A search whose frontier shares its nodes, and changes them through one another. Each step saves. Where `calls` is
 * above 0, the process kills itself before that change to the folder.
 */
const SEARCHES = `
  import { Attribute, Element, ElementList, Root, annotate, xs } from "${COMPILED.main}";
  class Tally { count = 0; }
  class Place { cost = 0; visits = 0; from = undefined; tally = undefined; }
  class Search {
    step = 0;
    tally = new Tally();
    best = new Place();
    frontier = [Object.assign(this.best, { tally: this.tally })];
    weights = new Float64Array(5000);
    memo = { weights: this.weights, seen: new Map() };
  }
  const [int, tally] = [[Attribute({ type: xs.int })], [Element({ type: Tally })]];
  const place = [Element({ type: Place, required: false })];
  annotate(Tally, { fields: { count: int } });
  annotate(Place, { fields: { cost: int, visits: int, from: place, tally } });
  const rest = { weights: [Element({ type: xs.packed(Float64Array) })], memo: [Element({ type: Object })] };
  const fields = { step: int, tally, best: place, frontier: [ElementList({ type: Place, inline: true })], ...rest };
  annotate(Search, { class: [Root({ name: "search" })], fields });

  function advance(search) {
    const { frontier, memo } = search;
    const from = frontier.shift();
    search.step++;
    for (let place = from; place; place = place.from) search.weights[place.cost] += ++place.visits;
    for (const turn of [1, 2]) {
      from.tally.count++;
      const cost = (memo.weights[from.cost] * turn + search.tally.count + (search.best?.visits ?? 7)) % 5000;
      frontier.push(Object.assign(new Place(), { cost, from, tally: from.tally }));
      memo.seen.set(cost % 10, memo.seen.get(turn) ?? []).get(cost % 10).push(cost);
    }
    frontier.sort((a, b) => a.cost - b.cost).splice(20);
    search.best = search.step % 3 ? frontier[0] : undefined;
  }

  let [path, steps, calls] = process.argv.slice(1);
  const run = await Checkpoint.open(path, Search, { create: () => new Search(), every: 0 });
  for (const name of ["renameSync", "linkSync", "rmSync"]) {
    const original = fs[name];
    fs[name] = (...args) => (--calls === 0 && process.kill(process.pid, "SIGKILL"), original(...args));
  }
  fs.writeSync(1, run.value.step + " " + run.damaged.length + "\\n");
  while (run.value.step < steps) {
    advance(run.value);
    await run.tick();
    fs.writeSync(1, run.value.step + "\\n");
  }
  await run.close();`;

test("after each of 50 kills it resumes from the last save that finished, and ends as one run does", async () => {
  const folder = scratch();
  const path = join(folder, "run.xml.gz");
  const random = new Random(1);
  let finished = 0;
  for (let kill = 0; kill < 50; kill++) {
    const run = start(SEARCHES, [path, "Infinity", String(kill % 2 ? 1 + random.below(12) : 0)]);
    const [resumedAt, damaged] = (await run.line(0)).split(" ").map(Number);
    // A save may have finished just before it could be reported.
    expect([resumedAt - finished, damaged]).toEqual([expect.toBeOneOf([0, 1]), 0]);
    if (kill % 2 === 0) await setTimeout(random.below(60)).then(run.kill);
    expect(await run.ended).toEqual([null, "SIGKILL"]);
    finished = parseInt(run.lines().at(-1));
  }
  expect(finished).toBeGreaterThan(10);
  const whole = join(scratch(), "whole.xml");
  for (const each of [path, whole])
    expect(await start(SEARCHES, [each, `${finished + 5}`, "0"]).ended).toEqual([0, null]);
  expect(gunzipSync(fs.readFileSync(path)).toString()).toBe(fs.readFileSync(whole, "utf8"));
  expect(fs.readdirSync(folder).sort()).toEqual(["run.xml.gz", "run.xml.gz.1", "run.xml.gz.2"]);
});

/** Opens when its input says so, and then keeps its thread busy. */
const HOLDS = `
  fs.writeSync(1, "ready\\n");
  await new Promise((resolve) => process.stdin.once("data", resolve));
  const run = await Checkpoint.open(process.argv[1], Number, { create: () => 0 }).catch((error) => error);
  fs.writeSync(1, (run.message?.replace(/.*in use.*/, "refused") ?? "holds") + "\\n");
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);`;

async function contend(path: string, wrappers: string[][]) {
  const takers = wrappers.map((wrapper) => start(HOLDS, [path], wrapper));
  await Promise.all(takers.map((taker) => taker.line(0)));
  for (const { child } of takers) child.stdin.write("go");
  const outcomes = await Promise.all(takers.map((taker) => taker.line(1)));
  return { outcomes: outcomes.toSorted(), takers, owner: takers[outcomes.indexOf("holds")] };
}

test("of four that take over from a dead process at once, exactly one does", async () => {
  const path = join(scratch(), "run.xml");
  for (let round = 0; round < 5; round++) {
    const { outcomes, takers } = await contend(path, [[], [], [], []]);
    expect(outcomes).toEqual(["holds", "refused", "refused", "refused"]);
    await Promise.all(takers.map((taker) => taker.kill()));
  }
});

test.skipIf(process.platform === "win32")("a stopped process keeps its hold", async () => {
  const path = join(scratch(), "run.xml");
  (await contend(path, [[]])).owner.child.kill("SIGSTOP");
  await expect(open(path)).rejects.toThrow("in use");
});

test("a process that ends without closing leaves no lock", async () => {
  const folder = scratch();
  const script = "await Checkpoint.open(process.argv[1], Number, { create: () => 0 });";
  expect([await start(script, [join(folder, "run.xml")]).ended, fs.readdirSync(folder)]).toEqual([[0, null], []]);
});

test("a worker thread's hold lasts until the thread is terminated", async () => {
  const path = join(scratch(), "run.xml");
  const source = `
    import { Checkpoint } from "${COMPILED.node}";
    import { parentPort, workerData } from "node:worker_threads";
    await Checkpoint.open(workerData, Number, { create: () => 0 });
    parentPort.on("message", () => {}).postMessage("holds");`;
  const worker = new Worker(new URL(`data:text/javascript,${encodeURIComponent(source)}`), { workerData: path });
  await once(worker, "message");
  await expect(open(path)).rejects.toThrow("in use");
  await worker.terminate();
  await (await open(path)).close();
  expect(await load(path, Number)).toBe(0);
});

describe.skipIf(!hasContainers)("with process ids of their own (skips where unshare is not allowed)", () => {
  test("a busy owner keeps its hold, and a killed one loses it to exactly one", async () => {
    const path = join(scratch(), "run.xml");
    const { owner } = await contend(path, [CONTAINER]);
    await setTimeout(6000);
    expect((await contend(path, [CONTAINER, []])).outcomes).toEqual(["refused", "refused"]);
    await owner.kill();
    expect((await contend(path, [CONTAINER, CONTAINER, []])).outcomes).toEqual(["holds", "refused", "refused"]);
  });

  test.each([
    ["inside", CONTAINER, CONTAINER],
    ["outside", [], CONTAINER],
  ])("a save that runs %s is not swept away by another", async (_where, first, second) => {
    const folder = scratch();
    const saves = `
      async function* records() {
        yield* ["x".repeat(300000), "y"];
        fs.writeSync(1, "saving\\n");
        await new Promise((resolve) => process.stdin.on("end", resolve).resume());
      }
      await saveEach(process.argv[1], records(), { root: "all" });`;
    const slow = start(saves, [join(folder, "slow.xml")], first);
    await slow.line(0);
    await setTimeout(3000);
    const quick = start(saves, [join(folder, "quick.xml")], second);
    quick.child.stdin.end();
    await quick.ended;
    await save(join(folder, "ours.xml"), 1);
    slow.child.stdin.end();
    expect(await slow.ended).toEqual([0, null]);
    expect(fs.readdirSync(folder).sort()).toEqual(["ours.xml", "quick.xml", "slow.xml"]);
  });
});

test("every kind of save works under Node's permission model", () => {
  const folder = scratch();
  const script = `
    import fs from "node:fs";
    import * as node from "${COMPILED.node}";
    const at = (name) => process.argv[1] + "/" + name;
    for (const n of [1, 2]) {
      await node.save(at("document.xml"), n);
      if (n === 1) fs.chmodSync(at("document.xml"), 0o660);
      await node.saveSnapshot(at("new/snapshot.xml.gz"), n);
      const output = node.fileOutput(at("output.xml"));
      output.write("<a/>");
      output.close();
      const context = await node.PersistentContext.open(at("context.xml"));
      await context.save();
      const run = await node.Checkpoint.open(at("run.xml"), Number, { create: () => 0 });
      run.value++;
      await run.close();
    }
    console.log(await node.load(at("run.xml"), Number), await node.load(at("new/snapshot.xml.gz"), Number));`;
  const flag = process.allowedNodeEnvironmentFlags.has("--permission") ? "--permission" : "--experimental-permission";
  const grants = [flag, "--allow-fs-read=*", `--allow-fs-write=${folder}/*`];
  const { stdout, stderr } = spawnSync(process.execPath, [...grants, "--input-type=module", "-e", script, folder]);
  expect(String(stdout), String(stderr)).toBe("2 2\n");
  expect(fs.statSync(join(folder, "document.xml")).mode & 0o777).toBe(0o660);
});

test("a packed array of 80 MB saves and loads, in a field and as plain data", async () => {
  class Table {
    @Element({ type: xs.packed(Float64Array) }) cells = new Float64Array(1e7).fill(Math.PI, 5);
  }
  const path = join(scratch(), "table.xml");
  const table = new Table();
  for (const value of [table, { cells: table.cells }]) {
    await saveSnapshot(path, value);
    const { cells } = (await load(path, value.constructor)) as Table;
    expect(Buffer.from(cells.buffer).equals(Buffer.from(table.cells.buffer))).toBe(true);
  }
});
