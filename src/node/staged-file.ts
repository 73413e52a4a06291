import fs from "node:fs";
import { dirname } from "node:path";
import { promisify } from "node:util";
import { XMLError } from "../base/xml-error.js";
import type { Signal } from "../io/sources.js";
import { errorCode, ignoringErrors } from "./file-path.js";
import type { SaveTurn } from "./save-order.js";
import { explained, retrying, retryingSync } from "./system-refusals.js";
import { keepFresh, removeStaleFiles, temporaryPath } from "./temporary-files.js";

/** Node's permission model refuses every flush. Under it, each write is made to wait for the disk instead. */
const HAS_PERMISSION_MODEL = "permission" in process;
const { O_WRONLY, O_CREAT, O_EXCL, O_SYNC } = fs.constants;
const CREATE = HAS_PERMISSION_MODEL ? O_WRONLY | O_CREAT | O_EXCL | O_SYNC : "wx";

/** How systems say that they cannot flush a folder, or that it may be written but not opened. */
const CANNOT_FLUSH_FOLDER = new Set(["EACCES", "EBADF", "EINVAL", "EISDIR", "ENOTSUP", "EPERM", "ERR_ACCESS_DENIED"]);

/** What a checkpoint or a context adds to a save. */
export interface Staging {
  readonly stagedPath?: string;
  /** Called again with each attempt, to call `rename`. If it throws first, the file is not replaced. */
  aroundRename?(rename: () => void): void;
}

/** The next content of a file. It is written beside the file, flushed, and only then renamed into its place. */
export class StagedFile {
  readonly #target: string;
  readonly #path: string;
  /** The folders whose entries change: the file's own, and the parent of each that had to be made. */
  readonly #folders: string[];
  readonly #staging: Staging;
  readonly #letGo: () => void;
  #descriptor: number | undefined;

  /** `target` is a real path, so that a link to it stays a link. */
  constructor(target: string, staging: Staging = {}) {
    const folder = dirname(target);
    const old = fs.statSync(target, { throwIfNoEntry: false });
    if (old && !old.isFile() && !old.isDirectory()) {
      throw new XMLError("value", `${target} is a device or a pipe, which a save would replace. Give a file's path.`);
    }
    this.#target = target;
    this.#staging = staging;
    this.#path = staging.stagedPath ?? temporaryPath(folder);
    this.#folders = [folder];
    try {
      const firstMade = old ? undefined : fs.mkdirSync(folder, { recursive: true });
      for (let made = folder; firstMade && made.length >= firstMade.length; made = dirname(made)) {
        this.#folders.push(dirname(made));
      }
      removeStaleFiles(folder);
      this.#descriptor = fs.openSync(this.#path, CREATE, old ? old.mode & 0o777 : 0o666);
    } catch (error) {
      throw explained(error, target, "create");
    }
    this.#letGo = keepFresh(this.#path);
    if (old) copyAccess(old, this.#descriptor, this.#path);
  }

  /** A disk that fills up first takes a part of the bytes, and reports the fault only when given the rest. */
  async write(bytes: Uint8Array): Promise<void> {
    const write = promisify(fs.write);
    for (let done = 0; done < bytes.length;) done += (await write(this.#descriptor!, bytes, done)).bytesWritten;
  }

  writeSync(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) done += fs.writeSync(this.#descriptor!, bytes, done);
  }

  async commit(turn: SaveTurn, signal?: Signal): Promise<void> {
    const flush = async (descriptor: number): Promise<void> => promisify(fs.fsync)(descriptor);
    await flush(this.#descriptor!).catch(unlessForbidden);
    signal?.throwIfAborted();
    this.#close();
    await retrying(() => this.#rename(turn)).catch((error: unknown) => {
      throw explained(error, this.#target, "rename");
    });
    for (const folder of this.#folders) {
      let descriptor: number | undefined;
      try {
        await flush((descriptor = fs.openSync(folder, "r")));
      } catch (error) {
        if (!CANNOT_FLUSH_FOLDER.has(errorCode(error)!)) throw error;
      } finally {
        if (descriptor !== undefined) fs.closeSync(descriptor);
      }
    }
  }

  commitSync(turn: SaveTurn): void {
    flushOpen(this.#descriptor!);
    this.#close();
    try {
      retryingSync(() => this.#rename(turn));
    } catch (error) {
      throw explained(error, this.#target, "rename");
    }
    for (const folder of this.#folders) {
      let descriptor: number | undefined;
      try {
        fs.fsyncSync((descriptor = fs.openSync(folder, "r")));
      } catch (error) {
        if (!CANNOT_FLUSH_FOLDER.has(errorCode(error)!)) throw error;
      } finally {
        if (descriptor !== undefined) fs.closeSync(descriptor);
      }
    }
  }

  /** Leaves nothing behind. It follows a commit too. */
  discard(): void {
    this.#letGo();
    ignoringErrors(() => this.#close());
    ignoringErrors(() => fs.unlinkSync(this.#path));
  }

  /** Synchronous, so that no other save comes between the look at the order and the renaming. */
  #rename(turn: SaveTurn): void {
    const rename = (): void => fs.renameSync(this.#path, this.#target);
    turn.unlessOvertaken(() => (this.#staging.aroundRename ? this.#staging.aroundRename(rename) : rename()));
  }

  #close(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = undefined;
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

function unlessForbidden(error: unknown): void {
  if (errorCode(error) !== "ERR_ACCESS_DENIED") throw error;
}

function flushOpen(descriptor: number): void {
  try {
    fs.fsyncSync(descriptor);
  } catch (error) {
    unlessForbidden(error);
  }
}

/** For a whole file that is about to take the place of `model`, or to stand for it. */
export function flushWithAccessOf(model: fs.Stats, path: string): void {
  // Only Windows needs the right to write, which the file's mode may not give.
  const descriptor = fs.openSync(path, process.platform === "win32" ? "r+" : "r");
  try {
    copyAccess(model, descriptor, path);
    flushOpen(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function copyAccess({ uid, gid, mode }: fs.Stats, descriptor: number, path: string): void {
  // The permission model refuses these calls on a descriptor.
  const chown = (owner: number): void =>
    HAS_PERMISSION_MODEL ? fs.chownSync(path, owner, gid) : fs.fchownSync(descriptor, owner, gid);
  try {
    chown(uid);
  } catch {
    // Only a privileged process may give a file away, but any member of a group may give it to that group.
    ignoringErrors(() => chown(-1));
  }
  // Some file systems have no modes.
  const bits = mode & 0o7777;
  ignoringErrors(() => (HAS_PERMISSION_MODEL ? fs.chmodSync(path, bits) : fs.fchmodSync(descriptor, bits)));
}
