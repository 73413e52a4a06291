import { realPath } from "./file-path.js";

interface Saves {
  called: number;
  unfinished: number;
  /** The number of the save that the file holds. */
  committed: number;
  queue: Promise<unknown>;
}

/** By real path, for as long as a save is under way. */
const underWay = new Map<string, Saves>();

/** Thousands of files may be saved at once, but a process may open only so many. */
const MOST_OPEN = 32;
const waiting: (() => void)[] = [];
let open = 0;

async function whenFewAreOpen(write: () => Promise<void>): Promise<void> {
  if (open < MOST_OPEN) open++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    await write();
  } finally {
    const next = waiting.shift();
    if (next) next();
    else open--;
  }
}

/**
 * The place of one save among those to the same file. A stream of records may take for ever, or read the very file,
 * so nothing waits for one. Instead, a save that finishes after a later one is dropped.
 */
export class Turn {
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
