import { open } from "node:fs/promises";
import type { XMLOptions } from "../binding/options.js";
import { fromXML } from "../io/documents.js";
import { readEach, type ReadEachOptions } from "../io/read-each.js";
import type { RootType, RootValue } from "../io/root-classes.js";
import { absolutePath, type FilePath } from "./file-path.js";
import { emptyFileError, gunzipChunks, isGzip } from "./gzip-reader.js";
import { queuedSaves } from "./save-order.js";

const STREAMED_CHUNK_LENGTH = 1 << 16;
const LONGEST_CHUNK_LENGTH = 1 << 22;

/**
 * Reads a file, compressed or not, as an instance of a class. A cut, empty or corrupt file is an `XMLError`; a missing
 * one is Node's `ENOENT`.
 *
 * @example
 * const state = await load("state.xml.gz", State, { references: true });
 */
export async function load<const Type extends RootType>(
  path: FilePath,
  type: Type,
  options: XMLOptions = {},
): Promise<RootValue<Type>> {
  return fromXML(type, await readContent(absolutePath(path)), options);
}

/**
 * Yields the records of a file, compressed or not, as `readEach` does. It closes the file when the loop ends.
 *
 * @example
 * for await (const order of loadEach("orders.xml.gz", Order)) console.log(order.id);
 */
export function loadEach<const Type extends RootType>(
  path: FilePath,
  type: Type,
  options: ReadEachOptions = {},
): AsyncIterableIterator<RootValue<Type>> {
  return readEach(type, contentOf(absolutePath(path), STREAMED_CHUNK_LENGTH), options);
}

/** In chunks, as the whole may be longer than a string or a buffer can be. */
export async function readContent(path: string): Promise<Uint8Array[]> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of contentOf(path, LONGEST_CHUNK_LENGTH)) chunks.push(chunk);
  return chunks;
}

async function* contentOf(path: string, longestChunk: number): AsyncGenerator<Uint8Array> {
  await queuedSaves(path);
  const file = await open(path, "r");
  let length = STREAMED_CHUNK_LENGTH;

  async function read(): Promise<Uint8Array> {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, null);
    if (bytesRead === length) length = Math.min(4 * length, longestChunk);
    return buffer.subarray(0, bytesRead);
  }

  async function* chunksFrom(first: Uint8Array): AsyncGenerator<Uint8Array> {
    for (let chunk = first; chunk.length > 0; chunk = await read()) yield chunk;
  }

  try {
    const first = await read();
    if (first.length === 0) throw emptyFileError(path);
    yield* isGzip(path, first) ? gunzipChunks(path, chunksFrom(first)) : chunksFrom(first);
  } finally {
    await file.close();
  }
}
