import type { Class } from "../base/classes.js";
import { XMLError } from "../base/xml-error.js";
import {
  bindingOf,
  cursorOptions,
  markupOptions,
  readSettings,
  rootPlacement,
  writeSettings,
  type XMLOptions,
} from "../binding/options.js";
import { ReadWalk } from "../engine/read-walk.js";
import { WriteWalk } from "../engine/write-walk.js";
import type { XMLInput } from "../xml/read/cursor.js";
import { EventCursor } from "../xml/read/event-cursor.js";
import { inputError } from "../xml/read/text-source.js";
import { MarkupWriter } from "../xml/write/markup-writer.js";
import { RootClasses, type RootType, type RootValue } from "./root-classes.js";

/**
 * Writes a value as a document.
 *
 * @example
 * toXML(order, { indent: "  " });
 */
export function toXML(value: unknown, options: XMLOptions = {}): string {
  const markup = new MarkupWriter(markupOptions(options));
  new WriteWalk(markup, writeSettings(options)).write(value, rootPlacement(options));
  return markup.take();
}

/**
 * Reads a document as an instance of a class. The encoding of bytes is detected.
 *
 * @example
 * fromXML(Order, await readFile("order.xml"));
 */
export function fromXML<const Type extends RootType>(
  type: Type,
  input: string | Uint8Array | Iterable<string | Uint8Array>,
  options: XMLOptions = {},
): RootValue<Type> {
  return readInput(type, input, options, true) as RootValue<Type>;
}

/** `fromXML`, also for the callers whose users could not turn to `recoverXML`. */
export function readInput(type: RootType, input: XMLInput, options: XMLOptions, mayRecover = false): unknown {
  const roots = new RootClasses(type, bindingOf(options));
  if (input === undefined) throw inputError(input);
  const cursor = new EventCursor(input, cursorOptions(options));
  try {
    return readDocument(new ReadWalk(cursor, readSettings(options)), roots, mayRecover);
  } finally {
    cursor.close();
  }
}

/** Reads the root element, and checks what follows it. */
export function readDocument(walk: ReadWalk, roots: RootClasses, mayRecover = false): unknown {
  const { cursor } = walk;
  let type: Class | undefined;
  try {
    cursor.next();
    const value = walk.readRoot((type = roots.choose(cursor)));
    cursor.next();
    return value;
  } catch (error) {
    // Of a document with no root, or the wrong one, nothing can be kept.
    const hasRoot = type !== undefined || (error instanceof XMLError && error.code === "syntax" && cursor.depth > 0);
    throw mayRecover && hasRoot ? adviseRecovery(error, "recoverXML") : error;
  }
}

/** Names the function that reads past this fault, if it is of a kind that can be repaired. Returns the error. */
export function adviseRecovery(error: unknown, name: string): unknown {
  if (error instanceof XMLError && !error.isProgramFault && error.code !== "limit" && error.code !== "encoding")
    error.advise(`${name} would keep what can be read, and list each fault.`);
  return error;
}
