// A snapshot starts with `<?xml-bindery-snapshot version="3" checksum="crc32:…"?>`. Other readers pass over an instruction.
import { unescape } from "node:querystring";
import { crc32 } from "node:zlib";
import { XMLError } from "../../base/xml-error.js";

export const FORMAT_VERSION = 3;

/** Room for the header, and for a comment that someone has put before it. */
export const HEADER_ROOM = 4096;

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
const TARGET = "xml-bindery-snapshot";
const START = new RegExp(`^(?:\xEF\xBB\xBF)?(?:\\s|<\\?xml\\s[^>]*>|<!--(?:[^-]|-[^-])*-->)*<\\?${TARGET}\\s`);
const VERSION = /^\s*version="(\d+)"/;
const REST = /^(\s+checksum="crc32:([0-9a-f]{8})")?(?:\s+id="([^"]*)"\s+ref="([^"]*)")?\s*\?>/;
const CARRIAGE_RETURN = 13;

/** The expanded names of the attributes that give an id and refer to one. */
export type RecordedNames = readonly [id: string, ref: string];

export interface Header {
  /** Undefined once it has been removed, to accept an edit. */
  readonly checksum: string | undefined;
  /** Where they are not ours, as in a file for Javolution. */
  readonly referenceNames: RecordedNames | undefined;
}

/** Puts the header before the chunks of a root element. The checksum covers every byte but those of its own attribute. */
export function withHeader(body: readonly Uint8Array[], names?: RecordedNames): Uint8Array[] {
  const start = `${DECLARATION}<?${TARGET} version="${FORMAT_VERSION}"`;
  const end = `${names ? ` id="${encodeURI(names[0])}" ref="${encodeURI(names[1])}"` : ""}?>\n`;
  const sum = [Buffer.from(start + end), ...body].reduce(addToSum, 0);
  return [Buffer.from(`${start} checksum="crc32:${hex(sum)}"${end}`), ...body];
}

/** Whether these first bytes of a file are those of a snapshot, whole or not. */
export function startsSnapshot(head: Uint8Array): boolean {
  return START.test(textOf(head));
}

/** The bytes of a file, to be gone through once, with its header if it is a snapshot. */
export class CheckedContent implements Iterable<Uint8Array> {
  readonly header: Header | undefined;
  readonly #path: string;
  readonly #chunks: Iterator<Uint8Array>;
  #head: Uint8Array | undefined;
  #sum = 0;

  /** Throws if the file is of a later version, or if its header is damaged. */
  constructor(path: string, content: Iterable<Uint8Array>) {
    this.#path = path;
    this.#chunks = content[Symbol.iterator]();
    try {
      this.header = this.#readHeader((this.#head = this.#takeHead()));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** It has no `return`, so that the rest can be checked after a reader has given up. */
  [Symbol.iterator](): Iterator<Uint8Array> {
    return { next: () => this.#next() };
  }

  /** Reads what is left, and throws unless the checksum fits. */
  verify(): void {
    const checksum = this.header?.checksum;
    if (checksum === undefined) return;
    while (!this.#next().done);
    if (hex(this.#sum) === checksum) return;
    const problem = `The snapshot ${this.#path} is damaged: its content does not match its checksum.`;
    const advice = `Restore a copy. If it was edited on purpose, remove checksum="crc32:${checksum}" from its header.`;
    throw new XMLError("syntax", `${problem} ${advice}`, { forSender: "The snapshot does not match its checksum." });
  }

  close(): void {
    this.#chunks.return?.();
  }

  #next(): IteratorResult<Uint8Array> {
    const head = this.#head;
    this.#head = undefined;
    if (head) return { value: head };
    const step = this.#chunks.next();
    if (!step.done && this.header?.checksum !== undefined) this.#sum = addToSum(this.#sum, step.value);
    return step;
  }

  #takeHead(): Uint8Array {
    const chunks: Uint8Array[] = [];
    for (let length = 0; length < HEADER_ROOM; length += chunks.at(-1)!.length) {
      const step = this.#chunks.next();
      if (step.done) break;
      chunks.push(step.value);
    }
    return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
  }

  #readHeader(head: Uint8Array): Header | undefined {
    const text = textOf(head);
    const start = START.exec(text)?.[0].length;
    if (start === undefined) return undefined;
    const [versionText = "", version] = VERSION.exec(text.slice(start)) ?? [];
    if (Number(version) > FORMAT_VERSION) {
      const problem = `${this.#path} is a snapshot of format version ${version}, but the latest known is ${FORMAT_VERSION}.`;
      throw new XMLError("value", `${problem} Read it with a later release of xml-bindery.`);
    }
    const restStart = start + versionText.length;
    const rest = Number(version) === FORMAT_VERSION && REST.exec(text.slice(restStart));
    if (!rest) throw new XMLError("syntax", `The header of the snapshot ${this.#path} is damaged. Restore a copy.`);
    const [, attribute = "", checksum, id, ref] = rest;
    const byteOrderMark = text.startsWith("\xEF") ? 3 : 0;
    const covered = [head.subarray(byteOrderMark, restStart), head.subarray(restStart + attribute.length)];
    this.#sum = covered.reduce(addToSum, 0);
    return { checksum, referenceNames: id === undefined ? undefined : [unescape(id), unescape(ref)] };
  }
}

function textOf(head: Uint8Array): string {
  return Buffer.from(head.subarray(0, HEADER_ROOM)).toString("latin1");
}

/** A snapshot writes a carriage return as a reference, so one that is there has come with a change of line ends. */
function addToSum(sum: number, chunk: Uint8Array): number {
  const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
  const counted = bytes.includes(CARRIAGE_RETURN) ? bytes.filter((byte) => byte !== CARRIAGE_RETURN) : bytes;
  // Given no bytes, zlib may start afresh.
  return counted.length > 0 ? crc32(counted, sum) : sum;
}

function hex(sum: number): string {
  return sum.toString(16).padStart(8, "0");
}
