import type { Stats } from "node:fs";
import { open, type FileHandle } from "node:fs/promises";
import { includeAllClasses } from "../binding/all-classes.js";
import type { XMLOptions } from "../binding/options.js";
import { readEach, type ReadEachOptions } from "../io/read-each.js";
import type { RootType, RootValue } from "../io/root-classes.js";
import { chunksOf } from "./file-input.js";
import { absolutePath, type FilePath } from "./file-path.js";
import { whenFewAreOpen } from "./open-files.js";
import { queuedSaves } from "./save-order.js";
import { readStored } from "./snapshot/read-snapshot.js";
import { Unpacker, unpacked } from "./unpacking.js";

// A file may have been saved by a program that used other classes than this one imports.
includeAllClasses();

const CHUNK_LENGTH = 1 << 16;
/** `load` reads this much without blocking. The rest is read as it is parsed, so that a limit stops the reading too. */
const HEAD_LENGTH = 1 << 24;

/**
 * Reads a snapshot or a document, compressed or not, as an instance of a class. A cut, empty or corrupt file is an
 * `XMLError`; a missing one is Node's `ENOENT`.
 *
 * @example
 * const state = await load("state.xml.gz", State);
 */
export async function load<const Type extends RootType>(
  path: FilePath,
  type: Type,
  options: XMLOptions = {},
): Promise<RootValue<Type>> {
  const file = absolutePath(path);
  return withContent(file, (content) => readStored(file, content, type, options) as RootValue<Type>);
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
  return readEach(type, streamOf(absolutePath(path)), options);
}

/** @internal Gives `read` a file's document, which it may go through more than once before it returns. */
export async function withContent<T>(
  path: string,
  read: (content: Iterable<Uint8Array>, stats: Stats) => T,
): Promise<T> {
  await queuedSaves(path);
  return whenFewAreOpen(async () => {
    const file = await open(path, "r");
    try {
      const stats = await file.stat();
      const head: Uint8Array[] = [];
      let length = 0;
      // A pipe is read to its end here, since what fills it may need this thread.
      while (length < HEAD_LENGTH || !stats.isFile()) {
        const chunk = await nextChunk(file, Math.min(Math.max(stats.size - length, CHUNK_LENGTH), HEAD_LENGTH));
        if (chunk.length === 0) break;
        head.push(chunk);
        length += chunk.length;
      }
      function* chunks(): Generator<Uint8Array> {
        yield* head;
        if (stats.isFile() && length >= HEAD_LENGTH) yield* chunksOf(file.fd, length);
      }
      return read({ [Symbol.iterator]: () => unpacked(path, chunks()) }, stats);
    } finally {
      await file.close();
    }
  });
}

async function* streamOf(path: string): AsyncGenerator<Uint8Array> {
  await queuedSaves(path);
  const unpacker = new Unpacker(path);
  let file: FileHandle | undefined;
  try {
    // A loop may last for ever, so it keeps no place among the open files. A short file is closed before it starts.
    let chunk = await whenFewAreOpen(async () => {
      const opened = (file = await open(path, "r"));
      const [stats, first] = await Promise.all([opened.stat(), nextChunk(opened, CHUNK_LENGTH)]);
      if (stats.isFile() && stats.size === first.length && first.length < CHUNK_LENGTH) {
        file = undefined;
        await opened.close();
      }
      return first;
    });
    for (; chunk.length > 0; chunk = await nextChunk(file, CHUNK_LENGTH)) {
      yield* unpacker.unpack(chunk);
      if (!file) break;
    }
    yield* unpacker.end();
  } finally {
    unpacker.close();
    await file?.close();
  }
}

async function nextChunk(file: FileHandle, length: number): Promise<Uint8Array> {
  const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, null);
  return buffer.subarray(0, bytesRead);
}
