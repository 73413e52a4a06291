// What a document cannot say, a snapshot says in attributes of this namespace.
import { MarkupName } from "../../xml/write/markup-name.js";

export const SNAPSHOT_NAMESPACE = "urn:xml-bindery:snapshot";

const mark = (local: string): MarkupName => new MarkupName(local, SNAPSHOT_NAMESPACE, "s");

/** On the first element of an object that is shared. */
export const SHARED_ID = mark("id");
/** On each later one. */
export const REF = mark("ref");
/** What a value is, where its element alone would give something else: `undefined`, `Object`, `Buffer` and the like. */
export const IS = mark("is");
/** The same for the fields of an object, and the sharing of those that have no element of their own. */
export const FIELDS = mark("fields");
/** The indices that an array lacks, as in `1 4-9`. */
export const HOLES = mark("holes");
/** On the root, if characters that XML forbids are written as `␛` and four hexadecimal digits. So is then `␛` itself. */
export const ESCAPED = mark("escaped");

export const ESCAPE = "␛";

/** An id in the value of `FIELDS`. */
export const FIELD_ID = /(?<=[=+](?:id|ref):)\d+/g;

export function unescapeText(text: string): string {
  return text.replace(/␛([0-9A-F]{4})/g, (_all, code: string) => String.fromCharCode(parseInt(code, 16)));
}
