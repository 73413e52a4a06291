import { XMLError } from "../../base/xml-error.js";
import { checkedOptions, cursorOptions, type XMLOptions } from "../../binding/options.js";
import { readInput } from "../../io/documents.js";
import type { RootType } from "../../io/root-classes.js";
import { END_DOCUMENT } from "../../xml/read/cursor.js";
import { EventCursor } from "../../xml/read/event-cursor.js";
import { CheckedContent } from "./header.js";
import { snapshotOptions } from "./options.js";

/** Reads the content of a file, which is a snapshot or a document. */
export function readStored(path: string, content: Iterable<Uint8Array>, type: RootType, options: XMLOptions): unknown {
  return readChecked(path, content, options, (file, given) => readInput(type, file, given, !file.header));
}

/** Gives `read` the file and the options for it. A wrong checksum is reported in place of what it leads to. */
export function readChecked<T>(
  path: string,
  content: Iterable<Uint8Array>,
  options: XMLOptions,
  read: (file: CheckedContent, options: XMLOptions) => T,
): T {
  checkedOptions(options);
  const file = new CheckedContent(path, content);
  try {
    const value = read(file, file.header ? snapshotOptions(options) : options);
    file.verify();
    return value;
  } catch (error) {
    // A limit is there to stop the reading.
    if (error instanceof XMLError && !isDamage(error) && error.code !== "limit") file.verify();
    throw error;
  } finally {
    file.close();
  }
}

/** Damage is judged without the class, to which a changed byte in a tag first looks like an unknown element. */
export function damageIn(path: string, content: Iterable<Uint8Array>, options: XMLOptions): XMLError | undefined {
  try {
    readChecked(path, content, options, (file, given) => {
      for (const cursor = new EventCursor(file, cursorOptions(given)); cursor.next() !== END_DOCUMENT;);
    });
    return undefined;
  } catch (error) {
    return error instanceof XMLError && isDamage(error) ? error : undefined;
  }
}

function isDamage({ code }: XMLError): boolean {
  return code === "syntax" || code === "encoding";
}
