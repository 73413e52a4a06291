import { createHash, randomBytes } from "node:crypto";
import { readdirSync, statSync, unlinkSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { errorCode } from "./file-path.js";

/** A process id means something on one host only, and a folder may be shared by several. */
const HOST = createHash("sha256").update(hostname()).digest("hex").slice(0, 8);
const TEMPORARY_NAME = /^\.xml-bindery-([0-9a-f]{8})-(\d+)-[0-9a-f]{12}\.tmp$/;
const DAY_MS = 86_400_000;
const ENTRIES_PER_SAVE = 200;

/** Listing a crowded folder at every save would take quadratic time, so it is passed over for this many saves. */
const savesUntilSweep = new Map<string, number>();

export function temporaryPath(folder: string): string {
  return join(folder, `.xml-bindery-${HOST}-${process.pid}-${randomBytes(6).toString("hex")}.tmp`);
}

/** Removes what killed processes left in a folder. It never fails: the save at hand does not depend on it. */
export function removeStaleFiles(folder: string): void {
  const wait = savesUntilSweep.get(folder) ?? 0;
  if (wait > 0) return void savesUntilSweep.set(folder, wait - 1);
  savesUntilSweep.delete(folder);
  ignoringErrors(() => {
    const names = readdirSync(folder);
    if (names.length >= ENTRIES_PER_SAVE) savesUntilSweep.set(folder, Math.floor(names.length / ENTRIES_PER_SAVE));
    for (const name of names) {
      const match = TEMPORARY_NAME.exec(name);
      if (!match) continue;
      const path = join(folder, name);
      ignoringErrors(() => isStale(path, match[1], Number(match[2])) && unlinkSync(path));
    }
  });
}

function isStale(path: string, host: string, pid: number): boolean {
  const ageMs = Date.now() - statSync(path).mtimeMs;
  if (host !== HOST) return ageMs > DAY_MS;
  // A restarted container has the id of the process that was killed in it. File times may be two seconds coarse.
  if (pid === process.pid) return ageMs > (process.uptime() + 2) * 1000;
  try {
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return errorCode(error) === "ESRCH";
  }
}

export function ignoringErrors(action: () => unknown): void {
  try {
    action();
  } catch {
    // The caller has nothing better to do, or an earlier error to report.
  }
}
