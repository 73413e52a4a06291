import { trimSpace } from "../base/characters.js";
import type { TypedArray } from "../base/classes.js";
import { XMLError } from "../base/xml-error.js";
import { BASE64, HEX, type ByteCodec } from "./byte-codec.js";
import { badArgument, mismatch, unquotedMismatch } from "./mismatch.js";
import { ReadSpelling } from "./read-spelling.js";
import { Scalar } from "./scalar.js";

/** The built-in class of a typed array. Unlike `instanceof`, it holds for arrays from another realm. */
const typedArrayName = (value: unknown) => ArrayBuffer.isView(value) && (value as TypedArray)[Symbol.toStringTag];

/** A string in place of bytes is often the key itself. */
function wrongClass(value: unknown, expected: string): XMLError {
  return typeof value === "string" ? unquotedMismatch(`${expected}, and not a string`) : mismatch(value, expected);
}

/* @__NO_SIDE_EFFECTS__ */
function binary(name: string, { decode, encode }: ByteCodec): Scalar<Uint8Array<ArrayBuffer>> {
  return new Scalar({
    name,
    kind: Uint8Array,
    readsEmpty: true,
    needsNoEscape: true,
    parse: (text, context) => context?.attachments?.get(text) ?? decode(text),
    format(value, context) {
      if (typedArrayName(value) !== "Uint8Array") throw wrongClass(value, "a Uint8Array");
      const bytes = value as Uint8Array;
      return context?.attach && name === "base64Binary" && bytes.length > 0 ? context.attach(bytes) : encode(bytes);
    },
  });
}

const LOWER_CASE = "lower case";

/** A `Uint8Array`, as base64. */
export const base64Binary = binary("base64Binary", BASE64);
/** A `Uint8Array`, as two hexadecimal digits for each byte: in upper case, unless it was read in lower case. */
export const hexBinary = binary("hexBinary", {
  decode(text) {
    const bytes = HEX.decode(text);
    return /[a-f]/.test(text) && !/[A-F]/.test(text) ? ReadSpelling.keep(bytes, LOWER_CASE) : bytes;
  },
  encode(bytes) {
    const text = HEX.encode(bytes);
    return ReadSpelling.of(bytes) === LOWER_CASE ? text.toLowerCase() : text;
  },
});

/** Converts between the host's byte order and little-endian, for items of `size` bytes, a power of two. */
export function littleEndian<Bytes extends Uint8Array>(bytes: Bytes, size: number): Bytes {
  const isHostOrder = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  return isHostOrder ? bytes : (bytes.map((_, index) => bytes[index ^ (size - 1)]) as Bytes);
}

/** A typed array as little-endian base64, and then the name of its class: the form for large amounts of numbers. */
export function packed<T extends TypedArray>(type: {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer): T;
}): Scalar<T> {
  const name = typeof type === "function" && type.BYTES_PER_ELEMENT && typedArrayName(new type(new ArrayBuffer(0)));
  if (!name) throw badArgument("packed", "a typed array class, such as Float64Array", type);
  const size = type.BYTES_PER_ELEMENT;
  return new Scalar({
    name: "token",
    entry: "packed",
    kind: type,
    origin: { form: "packed", className: name },
    readsEmpty: true,
    needsNoEscape: true,
    parse(raw) {
      const text = trimSpace(raw);
      const [label = "", savedAs = name] = /:(\w+Array)$/.exec(text.slice(-30)) ?? [];
      if (savedAs !== name) {
        const hint = `Read it as xs.packed(${savedAs}), and convert its items.`;
        throw new XMLError("value", `Expected a packed ${name}, but found a packed ${savedAs}.`, { hint });
      }
      // A list of numbers would pass for base64.
      if (!label && [" ", "\t", "\n", "\r"].some((space) => text.includes(space))) {
        const hint = "For numbers with spaces between them, use xs.list.";
        throw unquotedMismatch(`a packed ${name}`, ` Text with white space must end in ":${name}".`, hint);
      }
      const bytes = BASE64.decode(text.slice(0, text.length - label.length));
      if (bytes.length % size) throw mismatch(bytes.length, `a multiple of ${size} bytes for a packed ${name}`);
      return new type(littleEndian(bytes, size).buffer);
    },
    format(value) {
      if (typedArrayName(value) !== name) throw wrongClass(value, `an instance of ${name}`);
      const { buffer, byteOffset, byteLength } = value as T;
      const text = BASE64.encode(littleEndian(new Uint8Array(buffer, byteOffset, byteLength), size));
      return text && `${text}:${name}`;
    },
  });
}
