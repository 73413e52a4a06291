import fs from "node:fs";
import { lineage, type Class } from "../base/classes.js";
import { XMLError, describe } from "../base/xml-error.js";
import type { Binding } from "../binding/binding.js";
import { bindingOf, type XMLOptions } from "../binding/options.js";
import { FastMap } from "../collections/fast-map.js";
import { toQName } from "../engine/names.js";
import { ContextWalk, DeclaredValue, readEntries, readKeys, rootNameOf } from "./context-layout.js";
import { ExampleClasses } from "./example-classes.js";
import { FileLock } from "./file-lock.js";
import { absolutePath, errorCode, type FilePath } from "./file-path.js";
import { withContent } from "./load.js";
import { saveBytes } from "./save.js";
import { readChecked } from "./snapshot/read-snapshot.js";
import { writeSnapshot } from "./snapshot/write-snapshot.js";
import { UnreadValue } from "./stored-elements.js";

/** One named value of a {@link PersistentContext}. */
export interface PersistentReference<T> {
  get(): T;
  set(value: T): void;
}

/**
 * Named values that outlast the process, in one file.
 *
 * @example
 * const context = await PersistentContext.open("state.xml");
 * const runs = context.reference("runs", 0);
 * runs.set(runs.get() + 1);
 * await context.save();
 */
export class PersistentContext {
  readonly #path: string;
  readonly #options: XMLOptions;
  readonly #binding: Binding;
  readonly #entries: FastMap;
  readonly #examples: ExampleClasses;
  readonly #references = new Map<string, PersistentReference<unknown>>();
  /** The class of each initial value that is not a built-in one. */
  readonly #declared = new Map<unknown, Class>();
  /** The file as it was last read or saved. */
  #stats: fs.Stats | undefined;

  private constructor(path: string, options: XMLOptions, entries: FastMap, stats?: fs.Stats) {
    this.#stats = stats;
    this.#path = path;
    this.#options = options;
    this.#binding = bindingOf(options);
    this.#entries = entries;
    this.#examples = new ExampleClasses(this.#binding);
  }

  /** A missing file is an empty context; a damaged one is an `XMLError`. The options hold for `save` too. */
  static async open(path: FilePath, options: XMLOptions = {}): Promise<PersistentContext> {
    const file = absolutePath(path);
    const rootName = rootNameOf(PersistentContext, bindingOf(options));
    return withContent(
      file,
      (content, stats) => new PersistentContext(file, options, readEntries(file, content, rootName, options), stats),
    ).catch((error: unknown) => {
      if (errorCode(error) !== "ENOENT") throw error;
      return new PersistentContext(file, options, new FastMap());
    });
  }

  /**
   * The one reference that has this name. It holds the stored value, which must be of the kind of `initial`, or else that.
   * The classes in `initial`, and their named relatives, can be read without being in the binding.
   */
  reference<T>(name: string, initial: T): PersistentReference<T> {
    if (typeof name !== "string") {
      throw new XMLError("value", `A reference cannot be named ${describe(name)}. Give a string.`);
    }
    let reference = this.#references.get(name);
    if (!reference) this.#examples.learn(initial);
    this.#checkKind(name, this.#entries.get(name), initial);
    if (!reference) {
      const type = this.#binding.classOfValue(initial);
      if (!this.#binding.isBuiltIn(type) && type !== Object) this.#declared.set(name, type);
      if (!this.#entries.has(name)) this.#entries.set(name, initial);
      reference = {
        get: () => this.#checkKind(name, this.#get(name), initial),
        set: (value) => void this.#entries.set(name, this.#checkKind(name, value, initial)),
      };
      this.#references.set(name, reference);
    }
    return reference as PersistentReference<T>;
  }

  /**
   * Writes every entry as `saveSnapshot` does, those that this run has not asked for too. It throws if something else
   * has changed the file since this context read or saved it.
   */
  async save(): Promise<void> {
    const chunks = this.#snapshot();
    return saveBytes(this.#path, chunks, {
      // Two processes must not both find the file unchanged.
      async around(target, replace) {
        const lock = await FileLock.take(target, true);
        return replace().finally(() => lock.release());
      },
      aroundRename: (rename) => {
        this.#refuseChangedFile();
        rename();
        this.#stats = fs.statSync(this.#path);
      },
    });
  }

  #snapshot(): Uint8Array[] {
    const live = [...this.#entries].filter(([, value]) => !(value instanceof UnreadValue));
    const entries = new FastMap();
    for (const [name, value] of live) {
      const type = this.#declared.get(name);
      const isNameless = type === this.#binding.classOfValue(value) && !this.#hasOwnName(type);
      entries.set(name, isNameless ? new DeclaredValue(value, type) : value);
    }
    // The others come last, where they can refer to the objects that they share with these.
    for (const [name, value] of this.#entries) if (value instanceof UnreadValue) entries.set(name, value);
    return writeSnapshot(this.#options, {
      Walk: ContextWalk,
      write: (walk) => walk.writeContext(rootNameOf(PersistentContext, this.#binding), entries),
      readBack: (bytes, options, check) => {
        const stored = readChecked(this.#path, bytes, options, readKeys);
        const examples = new ExampleClasses(this.#binding);
        examples.learn(live);
        for (const [name, value] of live) {
          const entry = stored.get(name);
          const loaded = entry instanceof UnreadValue ? entry.read(examples, this.#declared.get(name)) : entry;
          check(value, loaded, String(name));
        }
      },
    });
  }

  #refuseChangedFile(): void {
    const [known, found] = [this.#stats, fs.statSync(this.#path, { throwIfNoEntry: false })];
    if (!found || (found.ino === known?.ino && found.size === known.size && found.mtimeMs === known.mtimeMs)) return;
    const problem = `${this.#path} has changed since this context read it, and a save would erase that change.`;
    throw new XMLError("value", `${problem} Open it again, or share one context.`);
  }

  /** Gives `value`, unless the program would take it for something that it is not. */
  #checkKind<T>(name: string, value: T, initial: unknown): T {
    if (value instanceof UnreadValue || value === null || value === undefined) return value;
    if (initial === null || initial === undefined || isOfKind(value, initial, this.#binding)) return value;
    const problem = `The entry ${describe(name)} of ${this.#path} cannot hold ${kindOf(value)}, as its initial value is ${kindOf(initial)}.`;
    throw new XMLError("class", `${problem} Give another name, or null as the initial value of an entry of any kind.`);
  }

  #get(name: string): unknown {
    const stored = this.#entries.get(name);
    if (!(stored instanceof UnreadValue)) return stored;
    try {
      const value = stored.read(this.#examples, this.#declared.get(name));
      this.#entries.set(name, value);
      return value;
    } catch (cause) {
      if (!(cause instanceof XMLError)) throw cause;
      // The lines and columns are those of a copy of the entry, and not of the file.
      const reason = cause.message.replace(/ \(at [^]*line \d+, column \d+\)$/, "");
      const message = `Cannot read the entry ${describe(name)} of ${this.#path}. ${reason}`;
      throw new XMLError(cause.code, message, { path: cause.path, cause: cause.cause ?? cause });
    }
  }

  /** Whether the class has a name that a reader would not take for another class. */
  #hasOwnName(type: Class): boolean {
    const name = this.#binding.nameOf(type);
    if (name === undefined) return false;
    const { namespaceURI, localName } = toQName(name);
    return (this.#binding.classNamed({ uri: namespaceURI, local: localName }, undefined) ?? type) === type;
  }
}

/** Classes of the user's are of one kind if they share a base. */
function isOfKind(value: {}, initial: {}, binding: Binding): boolean {
  if (typeof value !== "object" || typeof initial !== "object") return typeof value === typeof initial;
  const [type, wanted] = [binding.classOfValue(value), binding.classOfValue(initial)];
  if (type === wanted) return true;
  const bases = binding.isBuiltIn(wanted) || binding.isBuiltIn(type) ? [wanted] : lineage(wanted);
  return bases.some((base) => value instanceof base);
}

function kindOf(value: unknown): string {
  return typeof value === "object" ? describe(value) : `a ${typeof value}`;
}
