import type { Class } from "../base/classes.js";
import { XMLError, locate } from "../base/xml-error.js";
import { bindingOf, cursorOptions, readSettings } from "../binding/options.js";
import { ReadWalk } from "../engine/read-walk.js";
import { END_DOCUMENT, END_ELEMENT, START_ELEMENT } from "../stream/cursor.js";
import { EventCursor } from "../stream/event-cursor.js";
import { ProgressMeter, type StreamOptions } from "./progress.js";
import { RootClasses, type RootType, type RootValue } from "./root-classes.js";
import { Puller, type Source } from "./sources.js";

/** The options of `readEach` and `loadEach`. */
export interface ReadEachOptions extends StreamOptions {
  /** Where the records are, as local names from the root down, such as `"feed/entry"`. `*` is any name. */
  readonly path?: string;
}

const PIECE_LENGTH = 1 << 16;

/** Finds the records among the events that have arrived. */
class RecordFinder {
  readonly cursor: EventCursor;
  readonly #walk: ReadWalk;
  readonly #roots: RootClasses;
  readonly #steps: readonly string[] | undefined;
  /** How many of the open elements are on the path. */
  #matched = 0;
  /** The class of the record at whose start tag the cursor waits. */
  #found: Class | undefined;

  constructor(type: RootType, options: ReadEachOptions) {
    this.#roots = new RootClasses(type, bindingOf(options));
    this.#steps = options.path
      ?.split("/")
      .filter(Boolean)
      .map((step) => step.slice(step.indexOf(":") + 1));
    if (this.#steps ? this.#steps.length === 0 : !this.#roots.haveNames()) {
      throw new XMLError(
        "model",
        'Nothing says which elements are the records. Give the option path, as "feed/entry".',
      );
    }
    this.cursor = new EventCursor(undefined, cursorOptions(options));
    this.#walk = new ReadWalk(this.cursor, readSettings(options, true));
  }

  /** Whether a whole record is there to `read`. */
  advance(): boolean {
    const { cursor } = this;
    while (!this.#found) {
      if (!cursor.canAdvance()) return false;
      const event = cursor.next();
      if (event === END_DOCUMENT) return false;
      if (event === START_ELEMENT) this.#found = this.#classAtCursor();
      else if (event === END_ELEMENT && this.#matched === cursor.depth) this.#matched--;
    }
    return cursor.holdsElement();
  }

  read(): unknown {
    const type = this.#found!;
    this.#found = undefined;
    this.#walk.settings.references?.forgetRead();
    return this.#roots.read(this.#walk, type);
  }

  #classAtCursor(): Class | undefined {
    const { cursor } = this;
    const steps = this.#steps;
    if (!steps) return this.#roots.named(cursor);
    const step = steps[this.#matched];
    if (cursor.depth !== this.#matched + 1 || (step !== cursor.local && step !== "*")) return undefined;
    if (cursor.depth === steps.length) return this.#roots.choose(cursor, true);
    this.#matched++;
    return undefined;
  }
}

/** A whole document goes in pieces too, so that progress is reported along the way. */
function* inPieces(whole: string | Uint8Array): Generator<string | Uint8Array> {
  for (let start = 0; start < whole.length; start += PIECE_LENGTH) {
    const end = start + PIECE_LENGTH;
    yield typeof whole === "string" ? whole.slice(start, end) : whole.subarray(start, end);
  }
}

/**
 * Yields every element that has the class's root name, at any depth, or those at the option `path`.
 * It holds one record at a time, and closes the source when the loop ends.
 *
 * @example
 * for await (const entry of readEach(Entry, response.body)) console.log(entry.title);
 */
export async function* readEach<const Type extends RootType>(
  type: Type,
  source: string | Uint8Array | Source<string | Uint8Array>,
  options: ReadEachOptions = {},
): AsyncGenerator<RootValue<Type>, void, undefined> {
  const { signal } = options;
  const isWhole = typeof source === "string" || ArrayBuffer.isView(source);
  const chunks = new Puller(isWhole ? inPieces(source) : source, signal, "text or bytes");
  const progress = new ProgressMeter(options);
  let finder: RecordFinder | undefined;
  try {
    finder = new RecordFinder(type, options);
    for (let done = false; !done;) {
      const step = await chunks.next();
      done = step.done === true;
      if (done) finder.cursor.finish();
      else finder.cursor.push(step.value!);
      while (finder.advance()) {
        signal?.throwIfAborted();
        progress.records++;
        yield finder.read() as RootValue<Type>;
      }
      progress.pass(done ? "" : step.value!);
    }
  } catch (error) {
    // A source, such as a compressed file that is cut short, knows no place in the document.
    throw finder ? locate(error, finder.cursor.location()) : error;
  } finally {
    finder?.cursor.close();
    await chunks.close();
  }
}
