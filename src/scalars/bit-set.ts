import { trimSpace } from "../base/characters.js";
import { FastBitSet } from "../collections/fast-bit-set.js";
import { littleEndian } from "./binary.js";
import { BASE64 } from "./byte-codec.js";
import { mismatch, unquotedMismatch } from "./mismatch.js";
import { Scalar } from "./scalar.js";

const EXPECTED = "a bit set (such as gaps:3,0,14 or bits:GAAI), with indices below 2147483648";

function readBits(base64: string): FastBitSet {
  const bytes = BASE64.decode(base64);
  const whole = new Uint8Array(Math.ceil(bytes.length / 4) * 4);
  whole.set(bytes);
  return FastBitSet.fromWords(new Int32Array(littleEndian(whole, 4).buffer));
}

function readGaps(text: string): FastBitSet {
  const bits = new FastBitSet();
  for (let start = 0, index = -1, end; start <= text.length; start = end + 1) {
    end = text.indexOf(",", start);
    if (end < 0) end = text.length;
    const gap = trimSpace(text.slice(start, end));
    bits.set((index += /^\d+$/.test(gap) ? +gap + 1 : NaN));
  }
  return bits;
}

/** `undefined` unless the text is shorter than `longest`. */
function writeGaps(bits: FastBitSet, longest: number): string | undefined {
  if (bits.size * 2 > longest) return undefined;
  const text = bits
    .toArray()
    .map((index, at, indices) => (at ? index - indices[at - 1] - 1 : index))
    .join();
  return text.length < longest ? text : undefined;
}

/** A `FastBitSet`: its bytes as base64, or the gaps between its bits where that is shorter. */
export const bitSet = /* @__PURE__ */ new Scalar<FastBitSet>({
  name: "string",
  entry: "bitSet",
  kind: FastBitSet,
  origin: { form: "custom" },
  readsEmpty: true,
  needsNoEscape: true,
  parse(raw) {
    const text = trimSpace(raw);
    if (!text) return new FastBitSet();
    try {
      if (text.startsWith("bits:")) return readBits(text.slice(5));
      if (text.startsWith("gaps:")) return readGaps(text.slice(5));
    } catch (error) {
      // The set refuses what is no index.
      if (!(error instanceof RangeError)) throw error;
    }
    throw unquotedMismatch(EXPECTED);
  },
  format(value) {
    if (!(value instanceof FastBitSet)) throw mismatch(value, "a FastBitSet");
    if (value.size === 0) return "";
    const byteCount = Math.ceil(value.length() / 8);
    const gaps = writeGaps(value, Math.ceil(byteCount / 3) * 4);
    if (gaps) return `gaps:${gaps}`;
    return `bits:${BASE64.encode(littleEndian(new Uint8Array(value.toWords().buffer), 4).subarray(0, byteCount))}`;
  },
});
