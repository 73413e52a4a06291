// Installs and compiles whatever is missing or stale, so that each npm command works in a fresh clone.
// With --install it compiles nothing, and with --build only the library, stale or not.
// It prints to standard error only: standard output belongs to the command that follows.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { holdLock } from "./lock.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const { bin, dependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));

function run(command, args, options) {
  const { status, error } = spawnSync(command, args, { stdio: ["ignore", 2, 2], ...options });
  if (error) console.error(`Cannot run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

function install() {
  const unfinished = "build/.installing";
  const isInstalled = (name) => existsSync(join("node_modules", name, "package.json"));
  if (!existsSync(unfinished) && Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) return;
  writeFileSync(unfinished, "");
  // npm hands its own flags down, and `npm pack --dry-run` or `npm install --global` still needs a compiler here.
  const flags = ["--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--no-dry-run", "--no-global"];
  run("npm", ["ci", ...flags], { shell: process.platform === "win32" });
  rmSync(unfinished);
}

function lastChange(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  const inside = stats?.isDirectory() ? readdirSync(path).map((name) => lastChange(join(path, name))) : [];
  return Math.max(stats?.mtimeMs ?? 0, ...inside);
}

/** Moves one whole file at a time, so that a program running from `to` never meets a missing or half-written one. */
function replaceFolder(from, to) {
  mkdirSync(to, { recursive: true });
  const leftOver = new Set(readdirSync(to));
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    leftOver.delete(entry.name);
    (entry.isDirectory() ? replaceFolder : renameSync)(join(from, entry.name), join(to, entry.name));
  }
  for (const name of leftOver) rmSync(join(to, name), { recursive: true });
}

// Checking is the job of `npm run typecheck`.
const tsc = (project, ...flags) =>
  run(process.execPath, ["node_modules/typescript/bin/tsc", "--project", project, "--noCheck", ...flags]);

/** Node runs the chunks. Bundlers get a module for each source file, since they can drop whole files most surely. */
function compileLibrary(folder) {
  tsc("src", "--outDir", `${folder}/modules`, "--declarationDir", folder);
  for (const unused of ["cli", "modules/cli"]) rmSync(join(folder, unused), { recursive: true, force: true });
  for (const step of ["saxes-module", "short-names"])
    run(process.execPath, [`scripts/${step}.js`, `${folder}/modules`]);
  run(process.execPath, ["scripts/chunks.js", folder]);
}

const compileExamples = (folder) => tsc("examples", "--outDir", folder);

function refresh(project, output, compile, always) {
  const stamp = `build/.compiled-${project}`;
  const inputs = [project, "scripts", "api-report.txt", "tsconfig.json", "package.json", "package-lock.json"];
  const changedAt = String(Math.max(...inputs.map(lastChange)));
  if (!always && existsSync(output) && existsSync(stamp) && readFileSync(stamp, "utf8") === changedAt) return;
  const staging = "build/.staging";
  for (const path of [stamp, staging]) rmSync(path, { recursive: true, force: true });
  compile(staging);
  replaceFolder(staging, output);
  rmSync(staging, { recursive: true });
  writeFileSync(stamp, changedAt);
}

const [only] = process.argv.slice(2);
await holdLock("build/.lock");
install();
if (only !== "--install") {
  refresh("src", "dist", compileLibrary, only === "--build");
  for (const command of Object.values(bin ?? {})) chmodSync(command, 0o755);
}
if (only === undefined) refresh("examples", "build/examples", compileExamples, false);
