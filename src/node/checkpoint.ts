import fs from "node:fs";
import { classOf, type Class } from "../base/classes.js";
import { XMLError } from "../base/xml-error.js";
import { bindingOf, checkedOptions, type XMLOptions } from "../binding/options.js";
import { argumentError, isClass } from "../engine/user-code.js";
import { EventLoopTurns } from "../io/event-loop-turns.js";
import type { RootType, RootValue } from "../io/root-classes.js";
import { FileLock, companionPath, companionsOf } from "./file-lock.js";
import { absolutePath, ignoringErrors, isToBeCompressed, realPath, type FilePath } from "./file-path.js";
import { Generations } from "./generations.js";
import { withContent } from "./load.js";
import { saveBytes } from "./save.js";
import { damageIn, readStored } from "./snapshot/read-snapshot.js";
import { snapshotOf } from "./snapshot/write-snapshot.js";
import { retrying } from "./system-refusals.js";

/** The options of {@link Checkpoint.open}: those of `saveSnapshot` and `load`, and these. */
export interface CheckpointOptions<T> extends XMLOptions {
  /** Makes the value of a first run. */
  readonly create: () => T | PromiseLike<T>;
  /** The milliseconds from the end of one save until `tick` makes the next. Default 30,000. */
  readonly every?: number;
  /** How many generations stay on disk, the newest included. Default 3. */
  readonly keep?: number;
}

const STAGED_NAME = /^[0-9a-f]{12}\.tmp$/;
const NOTHING_TO_DO = Promise.resolve();

/**
 * The state of a long computation, in a file that one process owns. A process that is killed at any moment resumes
 * from the last save that finished.
 *
 * @example
 * const run = await Checkpoint.open("search.xml.gz", Search, { create: () => new Search() });
 * while (!run.value.done) {
 *   run.value.step();
 *   await run.tick();
 * }
 * await run.close();
 */
export class Checkpoint<T> {
  /** What is saved. It may be assigned. */
  value: T;
  /** Whether `value` was read from a file. */
  readonly resumed: boolean;
  /** The paths to which `open` moved the damaged files that it passed over, newest first. */
  readonly damaged: readonly string[];
  readonly #files: Files;
  readonly #type: RootType;
  readonly #every: number;
  readonly #turns = new EventLoopTurns();
  /** What a plain object, such as `{ ...run.value }`, is written as: the class of the last instance. */
  #class: Class | undefined;
  #triedClass: Class | undefined;
  #dueAt: number;
  #lastSave: Promise<unknown> = NOTHING_TO_DO;
  #closing: Promise<void> | undefined;

  private constructor(files: Files, type: RootType, every: number, value: T, damaged: readonly string[] | undefined) {
    this.value = value;
    this.#class = instanceClass(value) ?? (typeof type === "function" ? type : undefined);
    this.#triedClass = damaged && classOf(value ?? {});
    this.resumed = damaged !== undefined;
    this.damaged = damaged ?? [];
    this.#files = files;
    this.#type = type;
    this.#every = every;
    this.#dueAt = performance.now() + every;
  }

  /**
   * Takes the file, and reads its newest whole generation, or else calls `create`. It throws, and changes no file, if
   * a live process has it open, if no generation is whole, or if the class does not fit. It also throws if the
   * first value could not be saved and read back.
   */
  static async open<const Type extends RootType>(
    path: FilePath,
    type: Type,
    options: CheckpointOptions<RootValue<Type>>,
  ): Promise<Checkpoint<RootValue<Type>>> {
    const file = absolutePath(path);
    const { create, every = 30_000, keep = 3, ...rest } = checkedOptions(options ?? {}) as typeof options;
    if (typeof create !== "function") throw argumentError("The option create", create, "a function");
    if (typeof every !== "number" || !(every >= 0)) throw argumentError("The option every", every, "milliseconds");
    if (!(Number.isInteger(keep) && keep >= 1)) throw argumentError("The option keep", keep, "a whole number from 1");
    const target = realPath(file);
    const files: Files = {
      file,
      target,
      isCompressed: isToBeCompressed(file, target),
      // A file says what its encoding is, and those of format version 2 may have any depth too.
      options: { ...rest, encoding: undefined, limits: { ...rest.limits, depth: rest.limits?.depth ?? Infinity } },
      generations: new Generations(target, keep, rootNamesOf(type, rest)),
      lock: await FileLock.take(target),
    };
    try {
      for (const [left] of companionsOf(target, STAGED_NAME)) ignoringErrors(() => fs.unlinkSync(left));
      const found = await recover(files, type);
      const run = new Checkpoint(files, type, every, found ? found.value : await create(), found?.damaged);
      run.#snapshot();
      return run;
    } catch (error) {
      files.lock.release();
      throw error;
    }
  }

  /** Saves if a save is due. Every few milliseconds it also lets timers and signal handlers run. */
  tick(): Promise<void> {
    const now = performance.now();
    if (now >= this.#dueAt || this.#closing) return this.save();
    return this.#turns.isDue(now) ? this.#turns.give() : NOTHING_TO_DO;
  }

  /** Saves `value` as it is at the call. */
  async save(): Promise<void> {
    const { target } = this.#files;
    if (this.#closing) throw new XMLError("value", `The checkpoint ${target} is closed. Open it again.`);
    this.#dueAt = Infinity;
    const saved = this.#write();
    // One that fails at once may end before an earlier one does.
    const all = (this.#lastSave = Promise.allSettled([this.#lastSave, saved]).then(() => {
      if (this.#lastSave === all) this.#dueAt = performance.now() + this.#every;
    }));
    await all;
    return saved;
  }

  /**
   * Saves, and releases the file even if that fails. `{ save: false }` is for a value that an error has left half
   * changed. A second call does nothing more.
   */
  close({ save = true }: { readonly save?: boolean } = {}): Promise<void> {
    if (this.#closing) return this.#closing.catch(() => {});
    return (this.#closing = (save ? this.save() : this.#lastSave)
      .then(() => {})
      .finally(() => this.#files.lock.release()));
  }

  #snapshot(): Uint8Array[] {
    const { options } = this.#files;
    const own = instanceClass(this.value);
    this.#class = own ?? this.#class;
    const type = options.type ?? (own ? undefined : this.#class);
    // Whether the class of the checkpoint finds that of the value shows only by trying.
    const root = type ?? classOf(this.value ?? {});
    const bytes = snapshotOf(this.value, { ...options, type }, this.#type, root !== this.#triedClass);
    this.#triedClass = root;
    return bytes;
  }

  async #write(): Promise<void> {
    const { target, isCompressed, generations, lock } = this.#files;
    return saveBytes(target, this.#snapshot(), {
      isCompressed,
      // The next owner knows this name, and removes what a killed save left, whichever container that ran in.
      stagedPath: companionPath(target, "", "tmp"),
      aroundRename(rename) {
        lock.check();
        generations.makeRoom();
        rename();
      },
    });
  }
}

function instanceClass(value: unknown): Class | undefined {
  const type = classOf(value ?? {});
  return type === Object ? undefined : type;
}

function rootNamesOf(type: RootType, options: XMLOptions): string[] {
  const binding = bindingOf(options);
  const classes = [type].flat().filter((each): each is Class => isClass(each) && each !== Object);
  return classes.flatMap((each) => binding.rootNamesOf(binding.rootClassOf(each)).map(({ local }) => local));
}

interface Files {
  /** The path as it was given, which may be a link. */
  readonly file: string;
  /** The real path of the newest generation. */
  readonly target: string;
  readonly isCompressed: boolean;
  readonly options: XMLOptions;
  readonly generations: Generations;
  readonly lock: FileLock;
}

/** Reads the newest whole generation, and only then puts it in the first place. Undefined if there is no file. */
async function recover<Type extends RootType>(
  { file, target, options, generations }: Files,
  type: Type,
): Promise<{ value: RootValue<Type>; damaged: string[] } | undefined> {
  const paths = generations.existing();
  let firstDamage: XMLError | undefined;
  for (const [index, path] of paths.entries()) {
    // As for `load`, only a given name that ends in .gz demands gzip.
    const outcome = await withContent(path === target ? file : path, (content) => {
      try {
        return { value: readStored(path, content, type, options) as RootValue<Type> };
      } catch (error) {
        const damage = error instanceof XMLError && damageIn(path, content, options);
        if (damage) return damage;
        throw error;
      }
    });
    if (outcome instanceof XMLError) {
      firstDamage ??= outcome;
      continue;
    }
    const damaged: string[] = [];
    for (const newer of paths.slice(0, index)) damaged.push(await retrying(() => generations.setAside(newer)));
    if (path !== target) await retrying(() => generations.promote(path));
    return { value: outcome.value, damaged };
  }
  if (!firstDamage) return undefined;
  const others = paths.length > 1 ? `, and so are all its older generations (${target}.1 and up)` : "";
  const problem = `${paths[0]} is damaged${others}. Restore a copy, or remove the damaged files to start again.`;
  throw new XMLError(firstDamage.code, `${problem} ${firstDamage.message}`, { cause: firstDamage });
}
