// Installs and compiles whatever is missing or stale, so that each npm command works in a fresh clone.
// It prints to standard error only: standard output belongs to the command that follows.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

function run(command, args, options) {
  const { status } = spawnSync(command, args, { stdio: ["ignore", 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function install() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  if (names.every((name) => existsSync(join("node_modules", name, "package.json")))) return;
  // `--no-dry-run`: npm hands its own flags down, and `npm pack --dry-run` still needs a compiler.
  const flags = ["--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--no-dry-run"];
  run("npm", ["ci", ...flags], { shell: process.platform === "win32" });
}

function lastChange(path) {
  const stats = statSync(path);
  const inside = stats.isDirectory() ? readdirSync(path).map((name) => lastChange(join(path, name))) : [];
  return Math.max(stats.mtimeMs, ...inside);
}

function compile(project, output, fromScratch) {
  const stamp = join("node_modules", `.compiled-${project}`);
  const compiledAt = existsSync(output) && existsSync(stamp) ? Number(readFileSync(stamp, "utf8")) : 0;
  const changedAt = Math.max(lastChange(project), lastChange("tsconfig.json"));
  if (fromScratch) rmSync(output, { recursive: true, force: true });
  else if (compiledAt === changedAt) return;
  // Checking is the job of `npm run typecheck`.
  run(process.execPath, ["node_modules/typescript/bin/tsc", "--project", project, "--noCheck"]);
  writeFileSync(stamp, String(changedAt));
}

const libraryOnly = process.argv.includes("--build");
install();
compile("src", "dist", libraryOnly);
if (!libraryOnly) compile("examples", "build/examples", false);
