import fs from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Attribute, Commit, Element, Root, XMLNode, fromXML, xs } from "xml-bindery";
import { Checkpoint, load, save } from "xml-bindery/node";
import { Note, rejection, scratch, systemError } from "./files.js";

async function open(path: string, options = {}, type: any = Note): Promise<Checkpoint<any>> {
  const run = await Checkpoint.open(path, type, { create: () => new type(), ...options });
  onTestFinished(() => run.close({ save: false }));
  return run;
}

/** A closed checkpoint that was saved with n = 1, 2, … `last`. */
async function savedUpTo(last: number, name = "run.xml", options = {}) {
  const folder = scratch();
  const path = join(folder, name);
  const run = await open(path, options);
  for (let n = 1; n <= last; n++) {
    run.value = new Note(n);
    await (n < last ? run.save() : run.close());
  }
  return { folder, path };
}

const names = (folder: string) => fs.readdirSync(folder).sort();
const contents = (folder: string) => names(folder).map((name) => [name, fs.readFileSync(join(folder, name), "hex")]);
const numbers = (folder: string) =>
  Promise.all(names(folder).map(async (name) => (await load(join(folder, name), Note)).n));
const change = (path: string, edit: (text: string) => string) =>
  fs.writeFileSync(path, edit(fs.readFileSync(path, "latin1")), "latin1");

test("a first run creates its value and its folder, and a second resumes", async () => {
  const path = join(scratch(), "new/run.xml.gz");
  const first = await open(path, { create: async () => new Note(5) });
  expect([first.value.n, first.resumed, first.damaged, fs.existsSync(path)]).toEqual([5, false, [], false]);
  first.value.n++;
  await first.close();
  const second = await open(path, { create: () => expect.unreachable() });
  expect([second.value.n, second.resumed, second.damaged, fs.readFileSync(path)[0]]).toEqual([6, true, [], 0x1f]);
});

test.each([
  [undefined, [5, 4, 3]],
  [1, [5]],
  [2, [5, 4]],
  [9, [5, 4, 3, 2, 1]],
])("with keep: %s, the generations are %j", async (keep, expected) => {
  expect(await numbers((await savedUpTo(5, "run.xml.gz", { keep })).folder)).toEqual(expected);
});

test("a link stays a link, and the generations keep the file's mode", async () => {
  const { folder, path } = await savedUpTo(1, "run.xml.gz");
  const link = join(scratch(), "latest");
  fs.symlinkSync(path, link);
  fs.chmodSync(path, 0o600);
  const run = await open(link);
  expect((await rejection(open(path))).message).toContain("in use");
  await run.close();
  expect([fs.lstatSync(link).isSymbolicLink(), await numbers(folder)]).toEqual([true, [1, 1]]);
  expect(names(folder).map((name) => fs.statSync(join(folder, name)).mode & 0o777)).toEqual([0o600, 0o600]);
});

describe("tick", () => {
  test("saves when the time since the last save has passed", async () => {
    let now = 0;
    const clock = vi.spyOn(performance, "now").mockImplementation(() => now);
    onTestFinished(() => clock.mockRestore());
    const folder = scratch();
    const run = await open(join(folder, "run.xml"), { every: 100, keep: 9 });
    for (now of [99, 100, 150, 199, 230, 300, 330]) {
      run.value.n = now;
      await Promise.all([run.tick(), run.tick()]);
    }
    await run.close({ save: false });
    expect(await numbers(folder)).toEqual([330, 230, 100]);
  });

  test("lets a timer fire in a loop that waits for nothing else", async () => {
    const run = await open(join(scratch(), "run.xml"));
    const signal = AbortSignal.timeout(5);
    for (const end = Date.now() + 5000; !signal.aborted && Date.now() < end;) await run.tick();
    expect(signal.aborted).toBe(true);
  });
});

test("overlapping saves hold the value of each call, in order", async () => {
  const folder = scratch();
  const run = await open(join(folder, "run.xml"));
  const saves = [1, 2].map((n) => ((run.value.n = n), run.save()));
  run.value.n = 3;
  await Promise.all([run.close(), ...saves]);
  expect(await numbers(folder)).toEqual([3, 2, 1]);
});

test("a failed save changes no generation, and a failed close still lets go", async () => {
  const { folder, path } = await savedUpTo(3);
  const before = contents(folder);
  const run = await open(path);
  run.value.n = 0.5;
  expect((await rejection(run.save())).code).toBe("value");
  expect((await rejection(run.close())).code).toBe("value");
  expect(contents(folder)).toEqual(before);
  for (const late of [run.save(), run.tick()]) expect((await rejection(late)).message).toContain("is closed");
  await run.close();
});

test("a change of the option encoding misreads nothing", async () => {
  const path = join(scratch(), "run.xml");
  for (const encoding of ["UTF-8", "ISO-8859-1", "UTF-16", undefined]) {
    const run = await open(path, { encoding, create: () => new Note(1, "é€") });
    expect(run.value.text).toBe("é€");
    await run.close();
  }
});

test("it takes any depth, unless a limit is given", async () => {
  class Link {
    @Element({ type: () => Link, required: false }) next?: Link;
  }
  const path = join(scratch(), "chain.xml");
  const run = await open(path, { limits: { digits: 9 } }, Link);
  for (let n = 0; n < 30_000; n++) run.value = Object.assign(new Link(), { next: run.value });
  await run.close();
  expect((await rejection(open(path, { limits: { depth: 50 } }, Link))).code).toBe("limit");
  let depth = 0;
  for (let link = (await open(path, {}, Link)).value; link.next; link = link.next) depth++;
  expect(depth).toBe(30_000);
});

describe("a damaged newest file", () => {
  test.each<[string, string, (text: string) => string]>([
    ["is empty", "run.xml", () => ""],
    ["is cut", "run.xml", (text) => text.slice(0, -3)],
    ["is zeros", "run.xml", (text) => "\0".repeat(text.length)],
    ["has a changed tag", "run.xml", (text) => text.replace("<text", "<tent")],
    ["has a changed root", "run.xml", (text) => text.replace("<note", "<nose")],
    ["has a changed digit", "run.xml", (text) => text.replace(' n="3"', ' n="8"')],
    ["has a changed header", "run.xml", (text) => text.replace("crc32", "crc33")],
    ["has a bad byte", "run.xml", (text) => text.replace("note 3", "note \xFF")],
    ["is cut", "run.xml.gz", (text) => text.slice(0, -1)],
    ["fails its checksum", "run.xml.gz", (text) => `${text.slice(0, -8)}0000${text.slice(-4)}`],
  ])("that %s (%s) is kept, and the next is read", async (_title, name, damage) => {
    const { path } = await savedUpTo(3, name);
    change(path, damage);
    const damaged = fs.readFileSync(path);
    const run = await open(path);
    expect([run.value.n, run.resumed, (await load(path, Note)).n]).toEqual([2, true, 2]);
    for (let saves = 0; saves < 4; saves++) await run.save();
    expect(run.damaged.map((aside) => fs.readFileSync(aside))).toEqual([damaged]);
  });

  test("hands its mode to the one that takes its place", async () => {
    const { path } = await savedUpTo(3);
    fs.writeFileSync(path, "<cut");
    fs.chmodSync(path, 0o600);
    await (await open(path)).close();
    expect([path, `${path}.1`].map((each) => fs.statSync(each).mode & 0o777)).toEqual([0o600, 0o600]);
  });

  test("is still there, whichever step of the recovery is stopped", async () => {
    const { path } = await savedUpTo(3);
    fs.writeFileSync(path, "<cut");
    const spy = vi.spyOn(fs, "renameSync").mockImplementation(() => expect.unreachable("stopped"));
    await expect(open(path).finally(() => spy.mockRestore())).rejects.toThrow("stopped");
    expect((await open(path)).value.n).toBe(2);
  });

  test("never replaces one that was set aside before", async () => {
    const { folder, path } = await savedUpTo(3);
    for (const text of ["<first", "<second"]) {
      fs.writeFileSync(path, text);
      await (await open(path)).close({ save: false });
    }
    expect(names(folder)).toEqual(["run.xml", "run.xml.damaged-1", "run.xml.damaged-2"]);
    expect((await load(path, Note)).n).toBe(1);
  });

  test("with no whole one behind it is an error, each time, and nothing is moved", async () => {
    const { folder, path } = await savedUpTo(2);
    for (const name of names(folder)) change(join(folder, name), (text) => text.slice(0, -3));
    const before = contents(folder);
    for (const _ of [1, 2])
      expect(await rejection(open(path))).toMatchObject({
        code: "syntax",
        message: expect.stringContaining("is damaged"),
      });
    expect(contents(folder)).toEqual(before);
  });
});

test.each(["run.xml", "run.xml.gz"])("a removed %s is an error that names the older files", async (name) => {
  const { folder, path } = await savedUpTo(3, name);
  fs.rmSync(path);
  const before = contents(folder);
  expect((await rejection(open(path))).message).toContain(`${path}.1, ${path}.2. Remove them too to start again`);
  expect(contents(folder)).toEqual(before);
});

test("a snapshot of a later format version is no damage, and no older generation is tried", async () => {
  const { folder, path } = await savedUpTo(3);
  change(path, (text) => text.replace('version="3"', 'version="4" more="new"').replace("</note>", ""));
  const before = contents(folder);
  expect((await rejection(open(path))).message).toMatch(/format version 4.*later release/);
  expect(contents(folder)).toEqual(before);
});

describe.each(["my notes", '{ "a": 1 }', "<backup>mine</backup>"])("a file of the user's that holds %s", (text) => {
  test.each([".1", ".2"])("is refused at %s, and left alone", async (suffix) => {
    const { folder, path } = await savedUpTo(1);
    fs.writeFileSync(path + suffix, text);
    const before = contents(folder);
    expect((await rejection(open(path))).message).toContain(`${path}${suffix} is not a generation`);
    expect(contents(folder)).toEqual(before);
    await (await open(path, { keep: 1 })).close();
    expect(fs.readFileSync(path + suffix, "utf8")).toBe(text);
  });

  test("is refused if it appears during the run", async () => {
    const { path } = await savedUpTo(1);
    const run = await open(path);
    fs.writeFileSync(`${path}.1`, text);
    expect((await rejection(run.save())).message).toContain("is not a generation");
    expect(fs.readFileSync(`${path}.1`, "utf8")).toBe(text);
  });
});

test("a damaged older generation is no obstacle", async () => {
  const { path } = await savedUpTo(3, "run.xml.gz");
  fs.truncateSync(`${path}.1`, 15);
  fs.writeFileSync(`${path}.2`, Buffer.alloc(100));
  await (await open(path)).close();
  expect((await load(`${path}.1`, Note)).n).toBe(3);
});

describe("a class that does not fit is an error, and no older generation is tried", () => {
  @Root({ name: "note" })
  class Fewer {
    @Attribute({ type: xs.int }) n = 0;
  }
  // As a subclass of Note it would take that name from Note, also in the test files that run later.
  @Root({ name: "note" })
  class Parsing {
    @Attribute({ type: xs.int }) n = 0;
    @Element() text = "note 0";
    @Commit() parse() {
      if (this.n === 2) fromXML(XMLNode, this.text);
    }
  }

  test.each([
    [Fewer, "unexpected"],
    [Parsing, "callback"],
  ])("%o", async (type, code) => {
    const { folder, path } = await savedUpTo(2);
    await save(`${path}.1`, new type());
    const before = contents(folder);
    expect((await rejection(open(path, {}, type))).code).toBe(code);
    expect(contents(folder)).toEqual(before);
  });
});

describe.each(["with", "without"])("%s hard links", (links) => {
  test.each([2, 3, 4])("a save that stops at any step, with keep: %i, leaves the last that finished", async (keep) => {
    let stepsLeft = Infinity;
    for (const name of ["renameSync", "linkSync", "rmSync"] as const) {
      const original: any = fs[name];
      const spy = vi.spyOn(fs, name).mockImplementation((...args: any[]) => {
        if (stepsLeft-- <= 0 || (name === "linkSync" && links === "without")) throw systemError("EIO");
        return original(...args);
      });
      onTestFinished(() => spy.mockRestore());
    }
    let stop = 0;
    for (let isSaved = false; !isSaved; stop++) {
      const { folder, path } = await savedUpTo(5, "run.xml", { keep });
      const stopped = await open(path, { keep });
      stopped.value.n = 6;
      stepsLeft = stop;
      isSaved = await stopped.close().then(
        () => true,
        () => false,
      );
      stepsLeft = Infinity;
      const resumed = await open(path, { keep });
      expect([resumed.value.n, resumed.damaged]).toEqual([isSaved ? 6 : 5, []]);
      resumed.value.n = 7;
      await resumed.close();
      // Without hard links, a stop between the copy and the renaming leaves one generation twice.
      const rows = isSaved ? [[7, 6, 5, 4]] : [[7, 5, 4, 3], ...(links === "with" ? [] : [[7, 5, 5, 4]])];
      expect(rows.map((row) => row.slice(0, keep))).toContainEqual(await numbers(folder));
    }
    expect(stop).toBeGreaterThan(keep);
  });
});

describe("one owner at a time", () => {
  test("of several opens at once, one succeeds, and a neighbouring file is free", async () => {
    const path = join(scratch(), "run.xml");
    const results = await Promise.allSettled([path, path, path, `${path}.b`].map((each) => open(each)));
    expect(results.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "rejected", "fulfilled"]);
    expect((results[1] as any).reason.message).toContain(`in use by process ${process.pid}`);
  });

  test("an open that fails holds nothing", async () => {
    const folder = scratch();
    const create = () => setTimeout(1).then(() => expect.unreachable("no input"));
    await expect(open(join(folder, "run.xml"), { create })).rejects.toThrow("no input");
    expect(names(folder)).toEqual([]);
  });

  test("an owner that has lost its lock saves nothing", async () => {
    const { folder, path } = await savedUpTo(1);
    const run = await open(path);
    fs.rmSync(
      join(
        folder,
        names(folder).find((name) => name.endsWith(".lock")),
      ),
    );
    run.value.n = 9;
    expect((await rejection(run.close())).message).toContain("took the file over");
    expect(await numbers(folder)).toEqual([1]);
  });
});

test.each([{ create: undefined }, { every: -1 }, { every: "5" }, { keep: 0 }, { keep: 1.5 }])(
  "%o is refused",
  async (wrong) => {
    const error = await rejection(open(join(scratch(), "run.xml"), wrong));
    expect(error.message).toContain(`The option ${Object.keys(wrong)[0]}`);
  },
);

test("a plain copy of the value is saved as its class", async () => {
  @Root({ name: "search" })
  class Search {
    @Attribute({ type: xs.int }) step = 0;
  }
  const path = join(scratch(), "run.xml");
  const first = await open(path, { create: () => ({ step: 1 }) }, Search);
  await first.close();
  const second = await open(path, {}, [Note, Search]);
  second.value = { ...second.value, step: second.value.step + 1 };
  await second.close();
  expect(await load(path, Search)).toStrictEqual(Object.assign(new Search(), { step: 2 }));
});

test("plain XML behind a link to a .gz name is resumed, as load reads it", async () => {
  const folder = scratch();
  await save(join(folder, "run.xml"), new Note(7));
  fs.renameSync(join(folder, "run.xml"), join(folder, "run.xml.gz"));
  fs.symlinkSync("run.xml.gz", join(folder, "latest"));
  const run = await open(join(folder, "latest"));
  expect([run.value.n, run.damaged]).toEqual([7, []]);
});
