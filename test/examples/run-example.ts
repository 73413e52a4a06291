import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

const RUNNER = fileURLToPath(new URL("../../build/examples/run.js", import.meta.url));

/** A folder that lasts for the current test. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "example-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Runs the compiled example as `npm run example` does, from `folder`, which is its temporary folder too. */
export function runExample(args: string[], folder = scratchFolder()) {
  const env = { ...process.env, INIT_CWD: folder, TMPDIR: folder, TMP: folder, TEMP: folder };
  return spawnSync(process.execPath, [RUNNER, ...args], { cwd: tmpdir(), env, encoding: "utf8" });
}
