import { locate } from "../base/xml-error.js";
import { checkedOptions } from "../binding/options.js";
import { adviseRecovery } from "./documents.js";
import { EventLoopTurns } from "./event-loop-turns.js";
import { END_OF_BATCH, flattenAsync, type Batch } from "./flatten-async.js";
import { ProgressMeter, type StreamOptions } from "./progress.js";
import { RecordFinder, type RecordReader } from "./record-finder.js";
import type { RootType, RootValue } from "./root-classes.js";
import { CONSUMER_LEFT, Puller, closingSource, type Source } from "./sources.js";

/** The options of `readEach` and `loadEach`. */
export interface ReadEachOptions extends StreamOptions {
  /** Where the records are, as a path of XMLNode's that starts with the root, such as `"feed/entry"`. */
  readonly path?: string;
}

const PIECE_LENGTH = 1 << 16;

const isChunk = (value: unknown): value is string | Uint8Array =>
  typeof value === "string" || ArrayBuffer.isView(value);

/** A long chunk goes in pieces, so that progress is reported and a signal is heard along the way. */
function* inPieces(chunk: string | Uint8Array): Generator<string | Uint8Array> {
  if (!isChunk(chunk) || !(chunk.length > PIECE_LENGTH)) return yield chunk;
  for (let start = 0; start < chunk.length; start += PIECE_LENGTH) {
    const end = start + PIECE_LENGTH;
    yield typeof chunk === "string" ? chunk.slice(start, end) : chunk.subarray(start, end);
  }
}

/**
 * Yields every element that has the class's root name, at any depth, or those at the option `path`.
 * A document that has other content and no record is an error. It holds one record at a time, and closes the source when the loop ends.
 *
 * @example
 * for await (const entry of readEach(Entry, response.body)) console.log(entry.title);
 */
export function readEach<const Type extends RootType>(
  type: Type,
  source: string | Uint8Array | Source<string | Uint8Array>,
  options: ReadEachOptions = {},
): AsyncIterableIterator<RootValue<Type>> {
  return readRecords(type, source, options, AS_VALUES) as AsyncIterableIterator<RootValue<Type>>;
}

const AS_VALUES: RecordReader = {
  read(walk, roots, named) {
    try {
      return walk.readRoot(named ?? roots.choose(walk.cursor, true));
    } catch (error) {
      throw adviseRecovery(error, "recoverEach");
    }
  },
  last(error) {
    throw error;
  },
};

export function readRecords(
  type: RootType,
  source: string | Uint8Array | Source<string | Uint8Array>,
  options: ReadEachOptions,
  reader: RecordReader,
): AsyncIterableIterator<unknown> {
  const chunks = new Puller(isChunk(source) ? [source] : source, "text or bytes");
  return flattenAsync(closingSource(recordsByChunk(type, chunks, options, reader), chunks));
}

function atMostOne(record: unknown): Batch<unknown> {
  const left = record === undefined ? [] : [record];
  return () => (left.length > 0 ? left.pop() : END_OF_BATCH);
}

/** For each chunk, the records that it completes. Each is read only when it is asked for. */
async function* recordsByChunk(
  type: RootType,
  chunks: Puller<string | Uint8Array>,
  options: ReadEachOptions,
  reader: RecordReader,
): AsyncGenerator<Batch<unknown>, void, undefined> {
  let finder: RecordFinder | undefined;
  try {
    const { signal } = checkedOptions(options);
    chunks.watch(signal);
    const progress = new ProgressMeter(options);
    const turns = signal && new EventLoopTurns();
    let wantsTurn = false;
    let hasFailed = false;
    function nextWholeRecord(): unknown {
      try {
        if (hasFailed || (wantsTurn = turns?.isDue() === true) || !finder!.advance()) return END_OF_BATCH;
        signal?.throwIfAborted();
        progress.records++;
        return finder!.read();
      } catch (error) {
        hasFailed = true;
        return reader.last(error) ?? END_OF_BATCH;
      }
    }

    finder = new RecordFinder(type, options.path, options, reader);
    for (let done = false; !done;) {
      const step = await chunks.next();
      done = step.done === true;
      for (const piece of done ? [""] : inPieces(step.value!)) {
        if (done) finder.cursor.finish();
        else finder.cursor.push(piece);
        do {
          if (wantsTurn) await turns!.give();
          chunks.throwIfInterrupted();
          yield nextWholeRecord;
          if (hasFailed) return;
        } while (wantsTurn);
        progress.pass(piece);
      }
    }
    if (reader.end) yield atMostOne(reader.end());
  } catch (error) {
    // A source, such as a compressed file that is cut short, knows no place in the document.
    if (error === CONSUMER_LEFT) return;
    if (!finder) throw error;
    yield atMostOne(reader.last(locate(error, finder.cursor.location())));
  } finally {
    finder?.cursor.close();
    await chunks.close();
  }
}
