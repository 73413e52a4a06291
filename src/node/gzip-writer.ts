import { promisify } from "node:util";
import zlib from "node:zlib";

/** The magic bytes and the method; no flags, no time, an unknown system. */
const HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff);
const EMPTY_LAST_BLOCK = Uint8Array.of(3, 0);
/** Blocks that end so can be joined into one stream. */
const JOINABLE = { finishFlush: zlib.constants.Z_SYNC_FLUSH, chunkSize: 1 << 16 };

/**
 * Makes gzip a block at a time, which zlib's streams cannot do synchronously. The blocks form one member: a row of
 * members would still be a valid file when cut between two.
 */
export class GzipWriter {
  readonly header = HEADER;
  #crc = 0;
  #length = 0;

  compress(bytes: Uint8Array): Promise<Uint8Array> {
    const compressed = promisify(zlib.deflateRaw)(bytes, JOINABLE);
    this.#count(bytes);
    return compressed;
  }

  compressSync(bytes: Uint8Array): Uint8Array {
    this.#count(bytes);
    return zlib.deflateRawSync(bytes, JOINABLE);
  }

  trailer(): Uint8Array {
    const check = Buffer.alloc(8);
    check.writeUInt32LE(this.#crc, 0);
    check.writeUInt32LE(this.#length % 2 ** 32, 4);
    return Buffer.concat([EMPTY_LAST_BLOCK, check]);
  }

  #count(bytes: Uint8Array): void {
    // Given no bytes, zlib may start afresh.
    if (bytes.length > 0) this.#crc = zlib.crc32(bytes, this.#crc);
    this.#length += bytes.length;
  }
}
