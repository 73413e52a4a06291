import { XMLError } from "../base/xml-error.js";
import { createEncoder } from "../xml/encoding/output-encoding.js";
import { BlockBuffer } from "./block-buffer.js";
import { absolutePath, isToBeCompressed, realPath, type FilePath } from "./file-path.js";
import { GzipWriter } from "./gzip-writer.js";
import { SaveTurn } from "./save-order.js";
import { StagedFile } from "./staged-file.js";

/** What {@link fileOutput} gives. The file changes at `close`, and not before. */
export interface FileOutput {
  /** Text is written as UTF-8. */
  write(chunk: string | Uint8Array): void;
  /** Puts all that was written in the file's place, and flushes it to disk. */
  close(): void;
  /** Drops all that was written, and leaves the file as it was. */
  abort(): void;
}

class AtomicOutput implements FileOutput {
  readonly isFile = true;
  readonly #target: string;
  readonly #gzip: GzipWriter | undefined;
  readonly #buffer = new BlockBuffer();
  readonly #encode = createEncoder("UTF-8");
  #staged: StagedFile | undefined;
  #state: "open" | "closed" | "aborted" = "open";

  constructor(path: string) {
    this.#target = realPath(path);
    this.#gzip = isToBeCompressed(path, this.#target) ? new GzipWriter() : undefined;
  }

  write(chunk: string | Uint8Array): void {
    this.#attempt(() => {
      // The caller may fill its bytes again before the block is full.
      const block = this.#buffer.add(typeof chunk === "string" ? this.#encode(chunk) : Buffer.from(chunk));
      if (block) this.#writeBlock(block);
    });
  }

  close(): void {
    if (this.#state === "closed") return;
    this.#attempt(() => {
      const staged = this.#writeBlock(this.#buffer.take());
      if (this.#gzip) staged.writeSync(this.#gzip.trailer());
      const turn = new SaveTurn(this.#target);
      try {
        staged.commitSync(turn);
      } finally {
        turn.end();
        staged.discard();
      }
    });
    this.#state = "closed";
  }

  abort(): void {
    if (this.#state !== "open") return;
    this.#state = "aborted";
    this.#staged?.discard();
  }

  #writeBlock(block: Uint8Array): StagedFile {
    const gzip = this.#gzip;
    if (!this.#staged) {
      this.#staged = new StagedFile(this.#target);
      if (gzip) this.#staged.writeSync(gzip.header);
    }
    this.#staged.writeSync(gzip ? gzip.compressSync(block) : block);
    return this.#staged;
  }

  #attempt(action: () => void): void {
    if (this.#state !== "open") {
      throw new XMLError("value", `The output to ${this.#target} was ${this.#state}. Call fileOutput for a new one.`);
    }
    try {
      action();
    } catch (error) {
      this.abort();
      throw error;
    }
  }
}

/**
 * A file as the output of an `XMLObjectWriter`. Closing the writer replaces the file, all or nothing.
 * A name that ends in `.gz` is compressed.
 */
export function fileOutput(path: FilePath): FileOutput {
  return new AtomicOutput(absolutePath(path));
}
