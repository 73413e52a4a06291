import { callbackError } from "../base/xml-error.js";
import type { XMLOptions } from "../binding/options.js";
import type { Signal } from "./sources.js";

/** How far a stream has come. Text counts as its bytes in UTF-8. */
export interface Progress {
  readonly bytes: number;
  readonly records: number;
}

/** The options of every function that streams records. */
export interface StreamOptions extends XMLOptions {
  /** An `AbortSignal`. It stops the stream, which then throws the signal's reason. */
  readonly signal?: Signal;
  /** Called after each chunk, and at the end. */
  readonly onProgress?: (progress: Progress) => void;
}

/** Counts for `onProgress`, and only if it is given. */
export class ProgressMeter {
  records = 0;
  #bytes = 0;
  readonly #listener: StreamOptions["onProgress"];

  constructor({ onProgress }: StreamOptions) {
    this.#listener = onProgress;
  }

  /** Reports, with `chunk` counted in. */
  pass(chunk: string | Uint8Array): void {
    if (!this.#listener) return;
    this.#bytes += typeof chunk === "string" ? utf8Length(chunk) : chunk.byteLength;
    try {
      this.#listener({ bytes: this.#bytes, records: this.records });
    } catch (error) {
      throw callbackError("onProgress", error);
    }
  }
}

function utf8Length(text: string): number {
  let bytes = text.length;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    // Each half of a surrogate pair stands for two of its four bytes.
    if (code > 0x7f) bytes += code < 0x800 || (code >= 0xd800 && code < 0xe000) ? 1 : 2;
  }
  return bytes;
}
