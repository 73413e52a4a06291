import { closeSync, openSync, readSync } from "node:fs";
import { absolutePath, type FilePath } from "./file-path.js";
import { emptyFileError, gunzipWhole, isGzip } from "./gzip-reader.js";

const CHUNK_LENGTH = 1 << 16;

/**
 * A file as the input of an `XMLObjectReader` or of `fromXML`. It is opened when it is first read, and closed with
 * the reader. A compressed file is unpacked whole, as zlib streams only asynchronously: see `loadEach`.
 */
export function fileInput(path: FilePath): Iterable<Uint8Array> {
  const file = absolutePath(path);
  return { [Symbol.iterator]: () => contentOf(file) };
}

function* contentOf(path: string): Generator<Uint8Array> {
  const descriptor = openSync(path, "r");
  try {
    const chunks = chunksOf(descriptor);
    const first = chunks.next();
    if (first.done) throw emptyFileError(path);
    if (isGzip(path, first.value)) yield gunzipWhole(path, Buffer.concat([first.value, ...chunks]));
    else {
      yield first.value;
      yield* chunks;
    }
  } finally {
    closeSync(descriptor);
  }
}

function* chunksOf(descriptor: number): Generator<Uint8Array, void> {
  for (;;) {
    const chunk = Buffer.allocUnsafe(CHUNK_LENGTH);
    const length = readSync(descriptor, chunk);
    if (length === 0) return;
    yield chunk.subarray(0, length);
  }
}
