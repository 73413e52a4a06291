// Each process that wants a file puts a lock beside it, under a name that is never used again, and then looks for
// others. Of two that do so at once, at least one sees the other and withdraws. A dead process's lock is removed by
// its own name, so a slow taker can never remove that of a quicker one.
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { threadId } from "node:worker_threads";
import { XMLError } from "../base/xml-error.js";
import { errorCode, ignoringErrors } from "./file-path.js";
import { BEAT_MS, startHeartbeat, touchEvery } from "./heartbeat.js";
import { hasEnded, processSpace, statusOf } from "./processes.js";
import { explained } from "./system-refusals.js";

/** The process's space, id and start, its thread, and a random part. A name cannot be half written, as content can. */
const LOCK_NAME = /^([0-9a-f]{8})-(\d+)-(\d+)-(\d+)-[0-9a-f]{12}\.lock$/;
/** A lock whose time stands still for this long is dead. */
const SILENCE_MS = 10 * BEAT_MS;
const MOST_ATTEMPTS = 200;

const held = new Set<FileLock>();
const releaseAll = (): void => held.forEach((lock) => lock.release());

/** The paths of the hidden files `.name.rest` beside a file, each with what `pattern` found in the rest. */
export function companionsOf(target: string, pattern: RegExp): [path: string, match: RegExpExecArray][] {
  const start = `.${basename(target)}.`;
  return fs.readdirSync(dirname(target)).flatMap((name) => {
    const match = name.startsWith(start) && pattern.exec(name.slice(start.length));
    return match ? [[join(dirname(target), name), match]] : [];
  });
}

/** A new path for such a file. */
export function companionPath(target: string, start: string, extension: string): string {
  return join(dirname(target), `.${basename(target)}.${start}${randomBytes(6).toString("hex")}.${extension}`);
}

/** The right to write a file, which one process has at a time. */
export class FileLock {
  readonly #target: string;
  readonly #path: string;
  readonly #stopHeartbeat: () => void;

  private constructor(target: string, path: string, isBrief: boolean) {
    this.#target = target;
    this.#path = path;
    this.#stopHeartbeat = isBrief ? touchEvery(BEAT_MS, path) : startHeartbeat(path);
    if (held.size === 0) process.on("exit", releaseAll);
    held.add(this);
  }

  /** `target` is a real path. A lock that is held for one save only needs no thread to keep it alive. */
  static async take(target: string, isBrief = false): Promise<FileLock> {
    try {
      fs.mkdirSync(dirname(target), { recursive: true });
      for (let attempt = 1; ; attempt++) {
        const rivals = await liveLocks(target);
        // An empty lock is still looking for others, and may yet withdraw.
        const owner = rivals.find((rival) => attempt >= MOST_ATTEMPTS || ownerOf(rival) !== "");
        if (owner) throw inUse(target, owner);
        const path = rivals.length === 0 && claim(target);
        if (path) return new FileLock(target, path, isBrief);
        await setTimeout(5 + 20 * Math.random());
      }
    } catch (error) {
      throw explained(error, target, "create");
    }
  }

  /** A process that was frozen for long may have been taken for dead. */
  check(): void {
    if (fs.statSync(this.#path, { throwIfNoEntry: false })) return;
    const problem = `The lock on ${this.#target} was removed, or another process took the file over.`;
    throw new XMLError("value", `${problem} Nothing was saved. Open it again, or save the value elsewhere.`);
  }

  release(): void {
    this.#stopHeartbeat();
    ignoringErrors(() => fs.unlinkSync(this.#path));
    held.delete(this);
    if (held.size === 0) process.off("exit", releaseAll);
  }
}

/** The path of our lock, if it turns out to be the only one. */
function claim(target: string): string | undefined {
  const owner = [processSpace(), process.pid, statusOf(process.pid)?.start ?? 0, threadId];
  const path = companionPath(target, `${owner.join("-")}-`, "lock");
  let isOurs = false;
  try {
    fs.writeFileSync(path, "", { flag: "wx" });
    if (companionsOf(target, LOCK_NAME).some(([other]) => other !== path)) return undefined;
    fs.writeFileSync(path, `process ${process.pid} on ${hostname()}\n`);
    isOurs = true;
    return path;
  } finally {
    if (!isOurs) ignoringErrors(() => fs.unlinkSync(path));
  }
}

/** Removes the others. */
async function liveLocks(target: string): Promise<string[]> {
  const live: string[] = [];
  for (const [path, name] of companionsOf(target, LOCK_NAME)) {
    if (await isLive(path, name)) live.push(path);
    else fs.rmSync(path, { force: true });
  }
  return live;
}

async function isLive(path: string, [, space, pid, start, thread]: RegExpExecArray): Promise<boolean> {
  const touchedAt = timeOf(path);
  if (touchedAt === undefined) return false;
  if (space === processSpace()) {
    if (hasEnded(Number(pid), touchedAt, Number(start))) return false;
    // Only a worker thread can end while its process lives on.
    if (Number(pid) !== process.pid || [0, threadId].includes(Number(thread))) return true;
  }
  // The other's clock may be far from ours, so an old time only shortens the watch.
  const beats = Date.now() - touchedAt > SILENCE_MS ? 5 : SILENCE_MS / BEAT_MS;
  for (let look = 0; look < 5 * beats; look++) {
    await setTimeout(BEAT_MS / 5);
    const time = timeOf(path);
    if (time !== touchedAt) return time !== undefined;
  }
  return false;
}

/** Opening the file makes NFS ask its server, where a `stat` could answer from a cache. */
function timeOf(path: string): number | undefined {
  ignoringErrors(() => fs.closeSync(fs.openSync(path, "r")));
  return fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs;
}

function ownerOf(path: string): string {
  try {
    return fs.readFileSync(path, "utf8").trim().slice(0, 100);
  } catch (error) {
    return errorCode(error) === "ENOENT" ? "" : "another user's process";
  }
}

function inUse(target: string, lock: string): XMLError {
  const problem = `${target} is in use by ${ownerOf(lock) || "another process"}, whose lock is ${basename(lock)}.`;
  return new XMLError("value", `${problem} Close it there, end that process, or give another path.`);
}
