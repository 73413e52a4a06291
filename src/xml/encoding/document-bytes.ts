import { unicode } from "../../base/characters.js";
import { XMLError } from "../../base/xml-error.js";
import { decodeDocument } from "./decoding.js";
import { detectEncoding, singleByteTable } from "./encodings.js";
import { encodeText } from "./output-encoding.js";
import { standardDecoder } from "./standard-decoder.js";

/** The bytes of each code point beyond ASCII. */
type ByteTable = ReadonlyMap<number, readonly number[]>;

/** The text of an input, and the way back from text to bytes of the same encoding. */
export class DocumentBytes {
  readonly text: string;
  /** Undefined where the encoding has every character. */
  readonly canEncode: ((codePoint: number) => boolean) | undefined;
  readonly #original: Uint8Array | undefined;
  readonly #encoding: string;
  readonly #isUnicode: boolean;
  #table: ByteTable | undefined;

  constructor(input: string | Uint8Array, override: string | undefined) {
    if (typeof input === "string") {
      const label = /^\s*<\?xml\s[^>]*?\sencoding\s*=\s*["']([\w.-]+)/.exec(input)?.[1] ?? "utf-8";
      const known = canonicalName(label);
      this.text = input;
      this.#encoding = known ?? label;
      if (!known) this.#table = new Map();
    } else {
      this.#original = new Uint8Array(input);
      ({ text: this.text, encoding: this.#encoding } = decodeDocument(input, override));
    }
    this.#isUnicode = /^utf-(8|16[lb]e)$/.test(this.#encoding);
    if (!this.#isUnicode) this.canEncode = (code) => code < 128 || this.#byteTable().has(code);
  }

  encode(text: string): Uint8Array {
    const original = this.#original;
    if (original && text === this.text) return original.slice();
    if (this.#isUnicode) {
      const needsMark = !original && this.#encoding !== "utf-8" && text[0] !== "\uFEFF";
      return encodeText(needsMark ? `\uFEFF${text}` : text, this.#encoding);
    }
    if (original && this.#encodeLegacy(this.text).some((byte, at) => byte !== original[at])) {
      throw this.#refusal("the unedited text with the same bytes");
    }
    // No legacy encoding has a byte order mark.
    return this.#encodeLegacy(text.replace(/^\uFEFF/, ""));
  }

  #byteTable(): ByteTable {
    return (this.#table ??= byteTableOf(this.#encoding, this.#original));
  }

  #encodeLegacy(text: string): Uint8Array {
    const bytes = new Uint8Array(text.length + 3 * text.replace(/[\0-\x7F]+/g, "").length);
    let length = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.codePointAt(at)!;
      if (code < 128) {
        bytes[length++] = code;
        continue;
      }
      const sequence = this.#byteTable().get(code);
      if (!sequence) throw this.#refusal(unicode(code));
      for (const byte of sequence) bytes[length++] = byte;
      if (code > 0xffff) at++;
    }
    return bytes.slice(0, length);
  }

  #refusal(what: string): XMLError {
    const message = `Cannot write ${what} in ${this.#encoding}, the encoding of this document.`;
    return new XMLError("encoding", `${message} Take toString(), declare UTF-8 in it, and save that.`);
  }
}

function canonicalName(label: string): string | undefined {
  try {
    return detectEncoding(new Uint8Array(0), label);
  } catch {
    // A string is read whatever it declares.
    return undefined;
  }
}

/**
 * JavaScript has no encoders for legacy encodings, so this asks the decoder what each sequence means.
 * Where a character has two spellings, that of `sample` wins.
 */
function byteTableOf(encoding: string, sample: Uint8Array | undefined): ByteTable {
  const table = new Map<number, readonly number[]>();
  const note = (text: string, bytes: readonly number[]): void => {
    const code = text.codePointAt(0) ?? 0xfffd;
    if (code !== 0xfffd && String.fromCodePoint(code) === text) table.set(code, bytes);
  };
  const singles = singleByteTable(encoding);
  if (singles) {
    for (let byte = 128; byte < 256; byte++) note(singles[byte], [byte]);
    return table;
  }
  const decoder = standardDecoder(encoding, false);
  const platform = new TextDecoder(encoding);
  for (let lead = 0xfe; lead > 0x80; lead--) {
    const single = decoder.decode(Uint8Array.of(lead));
    note(single, [lead]);
    if (single !== "\uFFFD") continue;
    for (let trail = 0x40; trail < 0xff; trail++) {
      const pair = Uint8Array.of(lead, trail);
      const text = decoder.decode(pair);
      // Where decoders differ, a character reference is safer.
      if (text === platform.decode(pair)) note(text, [lead, trail]);
    }
  }
  let pending: number[] = [];
  for (const byte of sample ?? []) {
    if (byte < 128 && pending.length === 0) continue;
    pending.push(byte);
    const text = decoder.decode(Uint8Array.of(byte), { stream: true });
    if (text === "") continue;
    note(text, pending);
    pending = [];
  }
  return table;
}
