import { codeAt, trimSpace } from "../base/characters.js";
import { unquotedMismatch } from "./mismatch.js";

export interface ByteCodec {
  /** The result has a buffer of its own, of just its length. */
  readonly decode: (text: string) => Uint8Array<ArrayBuffer>;
  readonly encode: (bytes: Uint8Array) => string;
}

interface NativeView {
  write(text: string, encoding: string): number;
  toString(encoding: string): string;
}

/** Node's view of `bytes`, if there is one and they are enough to repay the making of it. */
function nativeView(bytes: Uint8Array): NativeView | undefined {
  const host = globalThis as { Buffer?: { from(buffer: ArrayBufferLike, start: number, length: number): NativeView } };
  return bytes.length > 128 ? host.Buffer?.from(bytes.buffer, bytes.byteOffset, bytes.length) : undefined;
}

const SPACE = 64;
const INVALID = 65;
const decoder = new TextDecoder();

/** Each symbol of `alphabet` stands for `bits` bits. Those beyond the first 2 ** `bits` are only read. */
/* @__NO_SIDE_EFFECTS__ */
function byteCodec(encoding: "base64" | "hex", bits: number, alphabet: string): ByteCodec {
  const padded = encoding === "base64";
  const expected = `an xs:${encoding}Binary`;
  const symbols = Uint8Array.from(alphabet, (symbol) => codeAt(symbol, 0));
  const values = new Uint8Array(128).fill(INVALID);
  symbols.forEach((code, index) => (values[code] = index % 2 ** bits));
  for (const code of [9, 10, 13, 32]) values[code] = SPACE;

  function decode(raw: string): Uint8Array<ArrayBuffer> {
    const whole = trimSpace(raw);
    let text = whole;
    let padding = 0;
    for (; padded && padding < 2 && text.endsWith("="); padding++) text = trimSpace(text.slice(0, -1));
    const bytes = new Uint8Array(Math.floor((text.length * bits) / 8));

    // Node's decoder passes over faults, so its result counts only if it encodes to the same text.
    const view = padded && !whole.includes("\n") ? nativeView(bytes) : undefined;
    if (view?.write(whole, encoding) && view.toString(encoding) === whole) return bytes;

    let length = 0;
    let held = 0;
    let heldBits = 0;
    for (let index = 0; index < text.length; index++) {
      const code = codeAt(text, index);
      const value = code < 128 ? values[code] : INVALID;
      if (value < SPACE) {
        held = (held << bits) | value;
        heldBits += bits;
        if (heldBits >= 8) bytes[length++] = held >> (heldBits -= 8);
      } else if (value === INVALID) {
        throw unquotedMismatch(expected, ` Character ${index + 1} is not allowed there.`);
      }
    }
    if (heldBits !== padding * 2 || held & ((1 << heldBits) - 1)) {
      throw unquotedMismatch(expected, " It is cut short or wrongly padded.");
    }
    return length < bytes.length ? bytes.slice(0, length) : bytes;
  }

  function encode(bytes: Uint8Array): string {
    const view = padded ? nativeView(bytes) : undefined;
    if (view) return view.toString(encoding);
    const codes = new Uint8Array(padded ? Math.ceil(bytes.length / 3) * 4 : bytes.length * 2).fill(61);
    const mask = (1 << bits) - 1;
    let length = 0;
    let held = 0;
    let heldBits = 0;
    for (let index = 0; index < bytes.length; index++) {
      held = (held << 8) | bytes[index];
      for (heldBits += 8; heldBits >= bits;) codes[length++] = symbols[(held >> (heldBits -= bits)) & mask];
    }
    if (heldBits) codes[length] = symbols[(held << (bits - heldBits)) & mask];
    return decoder.decode(codes);
  }

  return { decode, encode };
}

export const BASE64 = byteCodec("base64", 6, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
export const HEX = byteCodec("hex", 4, "0123456789ABCDEF0123456789abcdef");
