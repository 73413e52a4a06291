import { locate } from "../base/xml-error.js";
import { checkedOptions } from "../binding/options.js";
import { flattenAsync } from "./flatten-async.js";
import { ProgressMeter, type StreamOptions } from "./progress.js";
import { RecordFinder } from "./record-finder.js";
import type { RootType, RootValue } from "./root-classes.js";
import { Puller, type Source } from "./sources.js";

/** The options of `readEach` and `loadEach`. */
export interface ReadEachOptions extends StreamOptions {
  /** Where the records are, as local names from the root down, such as `"feed/entry"`. `*` is any name. */
  readonly path?: string;
}

const PIECE_LENGTH = 1 << 16;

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
export function readEach<const Type extends RootType>(
  type: Type,
  source: string | Uint8Array | Source<string | Uint8Array>,
  options: ReadEachOptions = {},
): AsyncIterableIterator<RootValue<Type>> {
  return flattenAsync(recordsByChunk(type, source, options)) as AsyncIterableIterator<RootValue<Type>>;
}

/** For each chunk, the records that it completes. Each is read only when it is asked for. */
async function* recordsByChunk(
  type: RootType,
  source: string | Uint8Array | Source<string | Uint8Array>,
  options: ReadEachOptions,
): AsyncGenerator<Iterator<unknown>, void> {
  const { signal } = checkedOptions(options);
  const isWhole = typeof source === "string" || ArrayBuffer.isView(source);
  const chunks = new Puller(isWhole ? inPieces(source) : source, signal, "text or bytes");
  const progress = new ProgressMeter(options);
  function* wholeRecords(finder: RecordFinder): Generator {
    while (finder.advance()) {
      signal?.throwIfAborted();
      progress.records++;
      yield finder.read();
    }
  }

  let finder: RecordFinder | undefined;
  try {
    finder = new RecordFinder(type, options.path, options);
    for (let done = false; !done;) {
      const step = await chunks.next();
      done = step.done === true;
      if (done) finder.cursor.finish();
      else finder.cursor.push(step.value!);
      yield wholeRecords(finder);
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
