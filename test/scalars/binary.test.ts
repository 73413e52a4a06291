import { Buffer } from "node:buffer";
import { describe, expect, it } from "vitest";
import * as xs from "../../src/scalars/xs.js";
import { read, readError, write, writeError } from "./convert.js";

const bytesOf = (length) => Uint8Array.from({ length }, (_, index) => index * 37 + 251);

describe.each([
  ["with Buffer", Buffer],
  ["without Buffer", undefined],
])("binary data %s", (_, hostBuffer) => {
  function onHost<T>(action: () => T): T {
    globalThis.Buffer = hostBuffer;
    try {
      return action();
    } finally {
      globalThis.Buffer = Buffer;
    }
  }

  it.each([0, 1, 2, 3, 3000, 3001, 3002])("of %i bytes comes back in a plain array of its own", (length) => {
    const bytes = bytesOf(length + 2).subarray(1, -1);
    const text = onHost(() => write(xs.base64Binary, bytes));
    expect(text).toBe(Buffer.from(bytes).toString("base64"));
    for (const form of [text, `\n  ${text.replace(/.{76}/g, "$&\r\n")} `, text.split("").join(" ")]) {
      const back = onHost(() => read(xs.base64Binary, form));
      expect(back).toStrictEqual(bytes);
      expect(back.buffer.byteLength).toBe(length);
    }
  });

  it("is refused for any bad character, or a bad end", () => {
    const text = Buffer.from(bytesOf(3000)).toString("base64");
    const spoiled = ["-", "_", "=", "*", "\u0141", "\0"].map((bad) => text.slice(0, 500) + bad + text.slice(501));
    for (const form of [...spoiled, text.slice(0, -1), `${text}=`, `${text}QR==`]) {
      expect(onHost(() => readError(xs.base64Binary, form)).code).toBe("value");
    }
  });

  it("is packed little-endian, from just the array's own items", () => {
    expect(onHost(() => write(xs.packed(Uint16Array), Uint16Array.of(9, 1, 2).subarray(1)))).toBe(
      "AQACAA==:Uint16Array",
    );
    const values = BigInt64Array.from({ length: 100 }, (_item, index) => -BigInt(index));
    const scalar = xs.packed(BigInt64Array);
    expect(onHost(() => read(scalar, write(scalar, values)))).toStrictEqual(values);
    expect(onHost(() => readError(scalar, "AQACAA==")).message).toContain("multiple of 8 bytes");
  });
});

it("hexadecimal is written in capitals and read in either case", () => {
  expect(write(xs.hexBinary, read(xs.hexBinary, " 0f\nAb "))).toBe("0FAB");
  expect(readError(xs.hexBinary, "0==").code).toBe("value");
});

it("hexadecimal that was read in lower case is written so, and equals that in capitals", () => {
  expect(write(xs.hexBinary, read(xs.hexBinary, "0fab"))).toBe("0fab");
  expect(read(xs.restrict(xs.hexBinary, { enumeration: ["0FAB"] }), "0fab")).toStrictEqual(Uint8Array.of(15, 171));
});

it("packed text with white space inside must name its type", () => {
  const scalar = xs.packed(Int32Array);
  for (const space of " \n\t")
    expect(readError(scalar, ["1009", "1013", "1019", "1021"].join(space)).code).toBe("value");
  expect(read(scalar, "AQAA\n AA==:Int32Array")).toStrictEqual(Int32Array.of(1));
});

it("only the right kind of array is written", () => {
  expect(write(xs.base64Binary, Buffer.from("A"))).toBe("QQ==");
  expect(writeError(xs.base64Binary, [1]).code).toBe("value");
  expect(writeError(xs.packed(Float64Array), new Float32Array(2)).code).toBe("value");
});
