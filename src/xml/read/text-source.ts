import { codeAt } from "../../base/characters.js";
import { XMLError, describe } from "../../base/xml-error.js";
import { Decoder, NO_BYTES, SLICE_LENGTH } from "../encoding/decoding.js";
import type { XMLInput } from "./cursor.js";

type Chunk = string | Uint8Array;

/** `instanceof` would refuse the bytes of another realm, such as a frame or a test runner's sandbox. */
function isChunk(value: unknown): value is Chunk {
  return (
    typeof value === "string" ||
    (ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array")
  );
}

export function inputError(found: unknown): XMLError {
  const advice =
    "Pass a string, a Uint8Array or an iterable of those; await a promise first, and give streams to readEach.";
  return new XMLError("value", `Cannot read XML from ${describe(found)}. ${advice}`);
}

/** Cuts any input into slices of text that split neither a character nor a CRLF. */
export class TextSource {
  /** Whether all the text has been handed out. */
  done = false;
  /** What stands in the way of more text. */
  fault: XMLError | undefined;
  /** Whether that is only the end of the bytes, inside a character. */
  isCut = false;
  readonly #encoding: string | undefined;
  #iterator: Iterator<unknown> | undefined;
  #waiting: Chunk[] = [];
  #taken = 0;
  #finished = false;
  #chunk: Chunk = "";
  #offset = 0;
  #decoder: Decoder | undefined;
  #carried = "";

  /** With no input, it is fed by `push` and `finish`. */
  constructor(input: XMLInput | undefined, encoding: string | undefined) {
    this.#encoding = encoding;
    if (isChunk(input)) {
      this.#chunk = input;
      this.#finished = true;
    } else if (input !== undefined) {
      if (typeof input?.[Symbol.iterator] !== "function" || ArrayBuffer.isView(input)) throw inputError(input);
      this.#iterator = input[Symbol.iterator]();
    }
  }

  push(chunk: Chunk): void {
    if (!isChunk(chunk)) throw inputError(chunk);
    // The producer may fill its buffer again before we come to it.
    this.#waiting.push(typeof chunk === "string" ? chunk : new Uint8Array(chunk));
  }

  finish(): void {
    this.#finished = true;
  }

  close(): void {
    const iterator = this.#iterator;
    this.#iterator = undefined;
    iterator?.return?.();
  }

  /** Makes sure of a chunk to read from, or of the end. False if that has to be pushed first. */
  load(): boolean {
    while (this.#offset >= this.#chunk.length) {
      if (this.#taken < this.#waiting.length) {
        this.#chunk = this.#waiting[this.#taken];
        this.#waiting[this.#taken++] = "";
        if (this.#taken === this.#waiting.length) this.#waiting.length = this.#taken = 0;
      } else if (this.#iterator) {
        const { done, value } = this.#iterator.next() as IteratorResult<unknown, unknown>;
        if (done) this.#iterator = undefined;
        else if (!isChunk(value)) throw inputError(value);
        this.#finished = !!done;
        this.#chunk = done ? "" : (value as Chunk);
      } else {
        return this.#finished;
      }
      this.#offset = 0;
    }
    return true;
  }

  /** The next slice, which may be empty. Only after `load`. */
  read(): string {
    const chunk = this.#chunk;
    const start = this.#offset;
    const atEnd = start >= chunk.length;
    let text = this.#carried;
    if (this.#decoder && (atEnd || typeof chunk === "string")) {
      text += this.#decoder.decode(NO_BYTES, true);
      this.fault = this.#decoder.fault;
      this.isCut = atEnd;
    }
    if (!atEnd && !this.fault) {
      this.#offset += SLICE_LENGTH;
      if (typeof chunk === "string") {
        text += chunk.slice(start, this.#offset);
      } else {
        text += (this.#decoder ??= new Decoder(this.#encoding)).decode(chunk.subarray(start, this.#offset), false);
        this.fault = this.#decoder.fault;
      }
    }
    const last = text === "" ? 0 : codeAt(text, text.length - 1);
    this.#carried = !atEnd && !this.fault && (last === 13 || last >> 10 === 54) ? text.slice(-1) : "";
    if (this.#carried) text = text.slice(0, -1);

    this.done = atEnd && !this.fault;
    return text;
  }
}
