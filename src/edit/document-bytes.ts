import { XMLError } from "../base/xml-error.js";
import { decodeDocument } from "../stream/decoding.js";
import { detectEncoding, singleByteTable } from "../stream/encodings.js";
import { unicode, type CanEncode } from "../stream/escaping.js";
import { encodeText } from "../stream/output-encoding.js";

/** The text of an input, and the way back from text to bytes of the same encoding. */
export class DocumentBytes {
  readonly text: string;
  /** Undefined where the encoding has every character. */
  readonly canEncode: CanEncode | undefined;
  readonly #original: Uint8Array | undefined;
  readonly #encoding: string;
  readonly #bytesByCode: Map<number, number> | undefined;

  constructor(input: string | Uint8Array, override: string | undefined) {
    if (typeof input === "string") {
      this.text = input;
      this.#encoding = declaredEncoding(input);
    } else {
      this.#original = new Uint8Array(input);
      ({ text: this.text, encoding: this.#encoding } = decodeDocument(input, override));
    }
    const table = singleByteTable(this.#encoding);
    if (!table) return;
    const bytes = (this.#bytesByCode = new Map(
      table.split("").map((character, byte) => [character.charCodeAt(0), byte]),
    ));
    bytes.delete(0xfffd);
    this.canEncode = (code) => bytes.has(code);
  }

  encode(text: string): Uint8Array {
    const encoding = this.#encoding;
    if (this.#original && text === this.text) return this.#original.slice();
    if (encoding.startsWith("utf-")) {
      const needsMark = !this.#original && encoding !== "utf-8" && text[0] !== "\uFEFF";
      return encodeText(needsMark ? `\uFEFF${text}` : text, encoding);
    }
    // No other encoding has a byte order mark.
    const plain = text.replace(/^\uFEFF/, "");
    const bytes = new Uint8Array(plain.length);
    for (let at = 0; at < plain.length; at++) {
      const code = plain.codePointAt(at)!;
      const byte = code < 128 ? code : this.#bytesByCode?.get(code);
      if (byte === undefined) {
        const message = `Cannot write ${unicode(code)} in ${encoding}, the encoding of this document.`;
        throw new XMLError("encoding", `${message} Take toString(), declare UTF-8 in it, and save that.`);
      }
      bytes[at] = byte;
    }
    return bytes;
  }
}

/** The canonical name of the encoding that a text declares; or its own spelling, if it is unknown. */
function declaredEncoding(text: string): string {
  const label = /^\uFEFF?<\?xml\s[^>]*?\sencoding\s*=\s*["']([\w.-]+)/.exec(text)?.[1] ?? "utf-8";
  try {
    return detectEncoding(new Uint8Array(0), label);
  } catch {
    return label.toUpperCase();
  }
}
