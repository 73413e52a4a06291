import { finished } from "node:stream/promises";
import { createGunzip, gunzipSync } from "node:zlib";
import { XMLError } from "../base/xml-error.js";
import { errorCode, hasGzipName } from "./file-path.js";

/** Deflate expands up to a thousandfold, so this bounds what is held at one time. */
const SLICE_LENGTH = 1 << 14;

/** `start` is the first bytes of the file. No XML document begins as gzip does. */
export function isGzip(path: string, start: Uint8Array): boolean {
  return hasGzipName(path) || (start[0] === 0x1f && start[1] === 0x8b);
}

export function emptyFileError(path: string): XMLError {
  return new XMLError("syntax", `The file ${path} is empty, where a document was expected. Restore it, or remove it.`);
}

function gzipError(path: string, cause: unknown): unknown {
  const code = errorCode(cause);
  if (!code?.startsWith("Z_")) return cause;
  const problem = code === "Z_BUF_ERROR" ? "is cut short" : `is not valid gzip (${(cause as Error).message})`;
  return new XMLError("syntax", `The compressed file ${path} ${problem}. Restore it from a whole copy.`, { cause });
}

export function gunzipWhole(path: string, bytes: Uint8Array): Uint8Array {
  try {
    return gunzipSync(bytes, { chunkSize: 1 << 20 });
  } catch (error) {
    throw gzipError(path, error);
  }
}

/** Yields all that comes before a cut, and then fails. A piped stream would drop what it had buffered. */
export async function* gunzipChunks(path: string, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const output: Uint8Array[] = [];
  const gunzip = createGunzip({ chunkSize: 1 << 16 }).on("data", (bytes: Uint8Array) => output.push(bytes));
  let failure: unknown;
  let wake = (): void => {};
  const ended = finished(gunzip).catch((error: unknown) => {
    failure = gzipError(path, error);
    wake();
  });
  try {
    for await (const chunk of chunks) {
      for (let start = 0; start < chunk.length; start += SLICE_LENGTH) {
        await new Promise<void>((resolve) => {
          wake = resolve;
          gunzip.write(chunk.subarray(start, start + SLICE_LENGTH), () => resolve());
        });
        yield* output.splice(0);
        if (failure) throw failure;
      }
    }
    gunzip.end();
    await ended;
    yield* output.splice(0);
    if (failure) throw failure;
  } finally {
    gunzip.destroy();
  }
}
