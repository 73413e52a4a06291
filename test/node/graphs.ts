import fs from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { QName, XMLNode } from "xml-bindery";
import { BigDecimal, LargeInteger } from "xml-bindery/math";
import { load, saveSnapshot } from "xml-bindery/node";
import { scratch } from "./files.js";

/** A line for each object of a graph, so that two graphs have the same lines only with the same classes, values and sharing. */
export function linesOf(root: unknown, skipped: readonly string[] = []): string[] {
  const numbers = new Map<unknown, number>();
  const show = (value: any): string => {
    if (typeof value === "string") return JSON.stringify(value);
    if (typeof value === "function") return "a function";
    if (typeof value !== "object" || !value) return `${typeof value} ${Object.is(value, -0) ? "-0" : String(value)}`;
    if (value instanceof BigDecimal) return `decimal ${value.unscaledValue()} ${value.scale()}`;
    if (value instanceof LargeInteger || value instanceof QName) return `${value.constructor.name} ${value.toString()}`;
    if (!numbers.has(value)) numbers.set(value, numbers.size);
    return `#${numbers.get(value)}`;
  };
  const lines = [show(root)];
  for (const object of numbers.keys() as Iterable<any>) {
    const prototype = Object.getPrototypeOf(object);
    const parts = contentOf(object).map(show);
    const keys = ArrayBuffer.isView(object) ? [] : Object.keys(object).filter((key) => !skipped.includes(key));
    // The order of keys counts where they are data.
    if (prototype !== Object.prototype && prototype !== null) keys.sort();
    else if (skipped.includes("order")) keys.sort();
    for (const key of keys) parts.push(`${JSON.stringify(key)}: ${show(object[key])}`);
    lines.push(`${show(object)} ${prototype?.constructor.name} ${parts.join(", ")}`);
  }
  return lines;
}

function contentOf(object: any): unknown[] {
  if (Array.isArray(object)) return [object.length];
  if (object instanceof Date) return [object.getTime()];
  if (object instanceof RegExp) return [String(object), object.lastIndex];
  if (object instanceof URL) return [object.href];
  if (object instanceof Error) return [object.message, object.stack, object.cause];
  if (object instanceof ArrayBuffer) return [...new Uint8Array(object)];
  if (object instanceof DataView) return [...new Uint8Array(object.buffer, object.byteOffset, object.byteLength)];
  if (object instanceof XMLNode || !object[Symbol.iterator]) return [];
  const settings = [object.getKeyComparator?.().name, object.getValueComparator?.().name, object.isShared?.()];
  return [...settings, ...(object.keys && object.get && object.has ? [...object].flat() : object)];
}

/** Saves and loads a value, expects the same graph, and gives it with the file's root element. */
export async function expectExact<T>(value: T, type: any = (value as object).constructor, options = {}) {
  const path = join(scratch(), "state.xml");
  await saveSnapshot(path, value, options);
  const loaded = (await load(path, type, { ...options, references: undefined })) as T;
  expect(linesOf(loaded)).toEqual(linesOf(value));
  return { loaded, path, xml: fs.readFileSync(path, "utf8").replace(/^(<\?.*\n)+/, "") };
}
