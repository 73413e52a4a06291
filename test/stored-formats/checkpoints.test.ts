import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { XMLBinding } from "xml-bindery";
import { Checkpoint, load } from "xml-bindery/node";
import { scratch } from "../node/files.js";
import { linesOf } from "../node/graphs.js";
import { Route, marked, route } from "./checkpoint-values.js";

function copyOfFolder(version = 2): string {
  const folder = scratch();
  fs.cpSync(new URL(`samples/checkpoint-${version}`, import.meta.url), folder, { recursive: true });
  return folder;
}

test.each([
  ["route.xml.gz", 4, true],
  ["copies.xml", 3, false],
  ["killed.xml", 2, true],
])("%s of format version 2 resumes at step %i, and goes on in version 3", async (name, step, references) => {
  const path = join(copyOfFolder(), name);
  for (const _ of ["version 2", "both", "both", "version 3"]) {
    const run = await Checkpoint.open(path, Route, { create: () => expect.unreachable(), references });
    await run.close();
    expect([run.value, run.damaged]).toStrictEqual([route(step), []]);
    expect(run.value.frontier[0].from === run.value.frontier[1].from).toBe(references);
  }
});

test("a damaged file of version 2 gives way to the one before it", async () => {
  const path = join(copyOfFolder(), "route.xml.gz");
  fs.truncateSync(path, 100);
  await (await Checkpoint.open(path, Route, { create: () => expect.unreachable(), references: true })).close();
  expect(await load(`${path}.1`, Route, { references: true })).toStrictEqual(route(3));
});

test("a checkpoint of format version 3 resumes with its shared objects, and has the generation before", async () => {
  const path = join(copyOfFolder(3), "route.xml.gz");
  expect(await load(`${path}.1`, Route)).toStrictEqual(route(3));
  const run = await Checkpoint.open(path, Route, { create: () => expect.unreachable() });
  await run.close();
  expect([run.value, run.damaged]).toStrictEqual([route(4), []]);
  expect(run.value.frontier[0].from).toBe(run.value.frontier[1].from);
});

test("a snapshot of format version 3 loads exactly", async () => {
  const path = new URL("samples/snapshot-3.xml", import.meta.url);
  expect(linesOf(await load(path, Object, { binding: new XMLBinding([Route]) }))).toEqual(linesOf(marked()));
});
