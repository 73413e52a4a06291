import { realPath } from "./file-path.js";
import { whenFewAreOpen } from "./open-files.js";

interface Saves {
  called: number;
  unfinished: number;
  /** The number of the save that the file holds. */
  committed: number;
  queue: Promise<unknown>;
}

/** By real path, for as long as a save is under way. */
const underWay = new Map<string, Saves>();

/**
 * The place of one save among those to the same file. A stream of records may take for ever, or read the very file,
 * so nothing waits for one. Instead, a save that finishes after a later one is dropped.
 */
export class SaveTurn {
  /** The file's real path. */
  readonly target: string;
  readonly #saves: Saves;
  readonly #number: number;

  constructor(path: string) {
    this.target = realPath(path);
    this.#saves = underWay.get(this.target) ?? { called: 0, unfinished: 0, committed: 0, queue: Promise.resolve() };
    underWay.set(this.target, this.#saves);
    this.#number = ++this.#saves.called;
    this.#saves.unfinished++;
  }

  /** For a save whose bytes are all at hand. It runs after the earlier ones of its kind, whether or not they fail. */
  enqueue(write: () => Promise<void>): Promise<void> {
    const written = this.#saves.queue.then(() => whenFewAreOpen(write));
    this.#saves.queue = written.catch(() => {});
    return written;
  }

  unlessOvertaken(commit: () => void): void {
    if (this.#saves.committed > this.#number) return;
    commit();
    this.#saves.committed = this.#number;
  }

  end(): void {
    if (--this.#saves.unfinished === 0) underWay.delete(this.target);
  }
}

/** Resolves when the saves that are in the queue of a file have ended. */
export async function queuedSaves(path: string): Promise<void> {
  if (underWay.size > 0) await underWay.get(realPath(path))?.queue;
}
