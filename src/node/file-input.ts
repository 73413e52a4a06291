import { closeSync, openSync, readSync } from "node:fs";
import { XMLError } from "../base/xml-error.js";
import { absolutePath, errorCode, type FilePath } from "./file-path.js";
import { Unpacker, unpacked } from "./unpacking.js";

const CHUNK_LENGTH = 1 << 16;

/**
 * A file as the input of an `XMLObjectReader` or of `fromXML`. It is opened when it is first read, and closed with
 * the reader. A compressed file is unpacked as it is read.
 */
export function fileInput(path: FilePath): Iterable<Uint8Array> {
  const file = absolutePath(path);
  return { [Symbol.iterator]: () => contentOf(file) };
}

function* contentOf(path: string): Generator<Uint8Array> {
  const descriptor = openSync(path, "r");
  try {
    yield* unpacked(path, chunksOf(descriptor, null));
  } finally {
    closeSync(descriptor);
  }
}

/** The first bytes of a file's document. There are none if it is missing, or if its gzip is damaged from the start. */
export function headOf(path: string): Uint8Array {
  const unpacker = new Unpacker("");
  const parts: Uint8Array[] = [];
  let descriptor: number | undefined;
  try {
    const [chunk] = chunksOf((descriptor = openSync(path, "r")), 0, 1 << 12);
    if (chunk) for (const part of unpacker.unpack(chunk)) parts.push(part);
  } catch (error) {
    if (!(error instanceof XMLError) && errorCode(error) !== "ENOENT") throw error;
  } finally {
    unpacker.close();
    if (descriptor !== undefined) closeSync(descriptor);
  }
  return Buffer.concat(parts).subarray(0, 1 << 12);
}

/** From the byte `position` on, or with `null` from wherever the file stands, as a pipe has no positions. */
export function* chunksOf(
  descriptor: number,
  position: number | null,
  chunkLength = CHUNK_LENGTH,
): Generator<Uint8Array, void> {
  for (;;) {
    const chunk = Buffer.allocUnsafe(chunkLength);
    const length = readSync(descriptor, chunk, 0, chunkLength, position);
    if (length === 0) return;
    if (position !== null) position += length;
    yield chunk.subarray(0, length);
  }
}
