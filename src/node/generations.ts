import fs from "node:fs";
import { basename, dirname } from "node:path";
import { XMLError } from "../base/xml-error.js";
import { companionPath } from "./file-lock.js";
import { headOf } from "./file-input.js";
import { ignoringErrors } from "./file-path.js";
import { startsSnapshot } from "./snapshot/header.js";
import { flushWithAccessOf } from "./staged-file.js";

/**
 * The files of a checkpoint: the newest at its path, and older ones at `path.1`, `path.2` and so on, with gaps.
 * No step leaves the newest missing, so if it is, someone has removed it.
 */
export class Generations {
  readonly #newest: string;
  readonly #count: number;
  readonly #rootNames: readonly string[];

  /** `rootNames` are local names. They tell a generation of an earlier format version from somebody else's file. */
  constructor(newest: string, count: number, rootNames: readonly string[]) {
    this.#newest = newest;
    this.#count = count;
    this.#rootNames = rootNames;
  }

  /** Newest first. Throws if the newest has been removed, or if a file is not the checkpoint's. */
  existing(): string[] {
    const older = this.#older();
    this.#refuseForeign(older);
    if (statOf(this.#newest)) return [this.#newest, ...older];
    // Before format version 3, a kill could leave the newest missing.
    if (!older.some((path) => startsSnapshot(headOf(path)))) return older;
    const problem = `${this.#newest} is missing, but older generations are there: ${older.join(", ")}.`;
    const advice = `Remove them too to start again, or rename ${basename(older[0])} to ${basename(this.#newest)} to resume from it.`;
    throw new XMLError("value", `${problem} ${advice}`);
  }

  /**
   * Gives the newest file its next name as well, just before it is replaced. After every step the files are still in
   * order, and a second call goes on from where the first was stopped.
   */
  makeRoom(): void {
    const newest = this.#count > 1 && statOf(this.#newest);
    if (!newest) return;
    const second = this.#pathOf(1);
    if (newest.nlink > 1 && newest.ino === statOf(second)?.ino) return;
    let free = 1;
    while (free < this.#count - 1 && statOf(this.#pathOf(free))) free++;
    this.#refuseForeign(Array.from({ length: free }, (_, at) => this.#pathOf(at + 1)).filter((path) => statOf(path)));
    for (; free > 1; free--) fs.renameSync(this.#pathOf(free - 1), this.#pathOf(free));
    fs.rmSync(second, { force: true });
    this.#duplicateNewest(second);
  }

  /** Gives a damaged file a name outside the row. The newest also stays where it is, until `promote` replaces it. */
  setAside(path: string): string {
    for (let number = 1; ; number++) {
      const aside = `${this.#newest}.damaged-${number}`;
      if (statOf(aside)) continue;
      if (path === this.#newest) this.#duplicateNewest(aside);
      else fs.renameSync(path, aside);
      return aside;
    }
  }

  /** Makes an older generation the newest, with the mode and the owner of the file that it replaces. */
  promote(path: string): void {
    const damaged = fs.statSync(this.#newest, { throwIfNoEntry: false });
    if (damaged) flushWithAccessOf(damaged, path);
    fs.renameSync(path, this.#newest);
  }

  /** A file beyond the count is never touched. */
  #older(): string[] {
    const start = `${basename(this.#newest)}.`;
    return fs
      .readdirSync(dirname(this.#newest))
      .filter((name) => name.startsWith(start) && /^[1-9]\d*$/.test(name.slice(start.length)))
      .map((name) => Number(name.slice(start.length)))
      .filter((age) => age < this.#count)
      .sort((a, b) => a - b)
      .map((age) => this.#pathOf(age))
      .filter((path) => statOf(path));
  }

  #refuseForeign(older: readonly string[]): void {
    for (const path of older) {
      if (statOf(path)?.isFile() && this.#mayBeGeneration(headOf(path))) continue;
      const problem = `${path} is not a generation of this checkpoint, and saving would remove it in the end.`;
      throw new XMLError("value", `${problem} Move it away, give the checkpoint another path, or set keep: 1.`);
    }
  }

  #mayBeGeneration(head: Uint8Array): boolean {
    if (startsSnapshot(head)) return true;
    const text = asciiOf(head);
    const root = rootNameIn(text);
    // A generation that is damaged may be empty, zeros, or cut before its root.
    if (root === undefined) return text === "" || text.startsWith("<");
    return this.#rootNames.includes(root) || root === rootNameIn(asciiOf(headOf(this.#newest)));
  }

  /** Without hard links it is a copy, which gets its name only when it is whole. */
  #duplicateNewest(path: string): void {
    try {
      return fs.linkSync(this.#newest, path);
    } catch {
      const copy = companionPath(this.#newest, "", "tmp");
      try {
        fs.copyFileSync(this.#newest, copy, fs.constants.COPYFILE_FICLONE);
        flushWithAccessOf(fs.statSync(this.#newest), copy);
        fs.renameSync(copy, path);
      } finally {
        ignoringErrors(() => fs.unlinkSync(copy));
      }
    }
  }

  #pathOf(age: number): string {
    return age === 0 ? this.#newest : `${this.#newest}.${age}`;
  }
}

/** Enough of a text in UTF-8 or UTF-16 to see its markup. */
function asciiOf(head: Uint8Array): string {
  return Buffer.from(head.filter((byte) => byte > 0 && byte < 128)).toString("latin1");
}

function rootNameIn(text: string): string | undefined {
  return /<(?:[\w.-]*:)?([\w.-]*)[\s/>]/.exec(text)?.[1];
}

function statOf(path: string): fs.BigIntStats | undefined {
  return fs.statSync(path, { bigint: true, throwIfNoEntry: false });
}
