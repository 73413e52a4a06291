import {
  checkedOptions,
  forBytes,
  markupOptions,
  rootPlacement,
  writeSettings,
  type XMLOptions,
} from "../binding/options.js";
import { WriteWalk } from "../engine/write-walk.js";
import { Puller, type Signal, type Source } from "../io/sources.js";
import { piecesOf, type WriteEachOptions } from "../io/write-each.js";
import { createEncoder } from "../xml/encoding/output-encoding.js";
import { MarkupWriter } from "../xml/write/markup-writer.js";
import { BLOCK_LENGTH, BlockBuffer } from "./block-buffer.js";
import { absolutePath, isToBeCompressed, type FilePath } from "./file-path.js";
import { GzipWriter } from "./gzip-writer.js";
import { whenFewAreOpen } from "./open-files.js";
import { SaveTurn } from "./save-order.js";
import { snapshotOf } from "./snapshot/write-snapshot.js";
import { StagedFile, type Staging } from "./staged-file.js";

/** Far below the longest string, and high enough that the usual file is laid out just as `toXML` has it. */
const CHUNK_LENGTH = 1 << 25;

/**
 * Writes a value, as it is at the call, to a file as a document: all or nothing, and flushed to disk before the promise resolves.
 * A name that ends in `.gz` is compressed.
 *
 * @example
 * await save("order.xml", order, { indent: "  " });
 */
export async function save(path: FilePath, value: unknown, options: XMLOptions = {}): Promise<void> {
  const file = absolutePath(path);
  const chunks: Uint8Array[] = [];
  const encode = createEncoder(checkedOptions(options).encoding);
  const sink = (text: string): void => void chunks.push(encode(text));
  const markup = new MarkupWriter({ ...markupOptions(forBytes(options)), sink, sinkLength: CHUNK_LENGTH });
  new WriteWalk(markup, writeSettings(options)).write(value, rootPlacement(options));
  markup.flush();
  return saveBytes(file, chunks);
}

/**
 * Saves a value so that `load` gives it back exactly, with the same classes and the same sharing. If it cannot, it
 * throws an error that names the field, and leaves the file as it was. Otherwise it is as safe as `save`.
 *
 * @example
 * await saveSnapshot("search.xml.gz", search);
 */
export async function saveSnapshot(path: FilePath, value: unknown, options: XMLOptions = {}): Promise<void> {
  return saveBytes(absolutePath(path), snapshotOf(value, checkedOptions(options)));
}

interface Replacement extends Staging {
  readonly isCompressed?: boolean;
  readonly signal?: Signal;
  /** Runs `replace`, when the earlier saves to the file have ended. */
  around?(target: string, replace: () => Promise<void>): Promise<void>;
}

/** @internal `file` is an absolute path. */
export async function saveBytes(file: string, chunks: readonly Uint8Array[], given: Replacement = {}): Promise<void> {
  const turn = new SaveTurn(file);
  const how = { isCompressed: isToBeCompressed(file, turn.target), ...given };
  const replace = (): Promise<void> => replaceFile(turn, chunks, how);
  await turn.enqueue(() => (how.around?.(turn.target, replace) ?? replace()).finally(() => turn.end()));
}

/**
 * Writes records to a file as `writeEach` lays them out, in constant memory, and all or nothing as `save` does.
 *
 * @example
 * await saveEach("orders.xml.gz", orders, { root: "orders" });
 */
export async function saveEach(path: FilePath, values: Source<unknown>, options: WriteEachOptions): Promise<void> {
  const records = new Puller(values, "records");
  let turn: SaveTurn | undefined;
  try {
    const file = absolutePath(path);
    const byteOptions = forBytes(options);
    const blocks = inBlocks(piecesOf(records, byteOptions, "bytes"), createEncoder(byteOptions.encoding));
    turn = new SaveTurn(file);
    const how = { isCompressed: isToBeCompressed(file, turn.target), signal: byteOptions.signal };
    const first = (await blocks.next()).value as Uint8Array;
    // A short block is the last. A longer stream may never end, so it takes no place that others wait for.
    if (first.length < BLOCK_LENGTH) await whenFewAreOpen(() => replaceFile(turn!, [first], how));
    else await replaceFile(turn, startingWith(first, blocks), how);
  } finally {
    turn?.end();
    await records.close();
  }
}

async function* inBlocks(
  pieces: AsyncIterable<string>,
  encode: (text: string) => Uint8Array,
): AsyncGenerator<Uint8Array> {
  const buffer = new BlockBuffer();
  for await (const piece of pieces) {
    const block = buffer.add(encode(piece));
    if (block) yield block;
  }
  yield buffer.take();
}

async function* startingWith<T>(first: T, rest: AsyncIterable<T>): AsyncGenerator<T> {
  yield first;
  yield* rest;
}

async function replaceFile(
  turn: SaveTurn,
  blocks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  how: Replacement,
): Promise<void> {
  const gzip = how.isCompressed ? new GzipWriter() : undefined;
  const staged = new StagedFile(turn.target, how);
  try {
    if (gzip) await staged.write(gzip.header);
    for await (const block of blocks) await staged.write(gzip ? await gzip.compress(block) : block);
    if (gzip) await staged.write(gzip.trailer());
    await staged.commit(turn, how.signal);
  } finally {
    staged.discard();
  }
}
