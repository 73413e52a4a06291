// Lets processes that start at the same moment take turns.
import { mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return error.code === "EPERM";
  }
}

/** Removing the holder's file and then the empty folder can never take away a lock that another has just won. */
function release(lock, pid) {
  rmSync(join(lock, String(pid)), { force: true });
  try {
    rmdirSync(lock);
  } catch {
    // Another process holds it already.
  }
}

function holdersOf(lock) {
  try {
    return readdirSync(lock).map(Number);
  } catch {
    return [];
  }
}

/** The lock is a folder with one file, named for its holder. A folder cannot be renamed over one that has a file. */
function tryToTake(lock) {
  const claim = `${lock}-${process.pid}`;
  mkdirSync(claim, { recursive: true });
  writeFileSync(join(claim, String(process.pid)), "");
  try {
    renameSync(claim, lock);
    return true;
  } catch (error) {
    rmSync(claim, { recursive: true });
    if (!["ENOTEMPTY", "EEXIST", "EPERM"].includes(error.code)) throw error;
    return false;
  }
}

/** Waits for the lock at this path, and holds it until the process ends. A killed holder's lock is taken over. */
export async function holdLock(lock) {
  for (let tries = 1; !tryToTake(lock); tries++) {
    const [holder = process.pid] = holdersOf(lock);
    if (holder === process.pid || !isRunning(holder)) release(lock, holder);
    else if (tries === 100) console.error(`Waiting for process ${holder}. If it is not a build, remove ${lock}.`);
    await sleep(100);
  }
  process.on("exit", () => release(lock, process.pid));
}
