import { XMLError, describe } from "../base/xml-error.js";
import { checkedOptions, type XMLOptions } from "../binding/options.js";
import { originalOf } from "../engine/read-mark.js";
import type { RootType, RootValue } from "../io/root-classes.js";
import { DocumentBytes } from "../xml/encoding/document-bytes.js";
import { Editor } from "./editor.js";

/** A document that is being edited. Its text may be asked for at any time, and as often as needed. */
export interface EditedXML<T> {
  /** Change it in place, or assign a spread copy of it. */
  value: T;
  /** Lets the unmodelled content of an object that was read, or of a map's key, go when it is replaced. */
  discard(old: unknown): void;
  /** The source, changed only where the value has changed. */
  toString(): string;
  /** The same, in the source's encoding. */
  toBytes(): Uint8Array;
}

/**
 * Reads a document so that changes to its value can be saved without disturbing the rest of its text.
 * What the model does not name is kept.
 *
 * @example
 * const pom = editXML(Project, await readFile("pom.xml"));
 * pom.value.version = "2.0";
 * await writeFile("pom.xml", pom.toBytes());
 */
export function editXML<const Type extends RootType>(
  type: Type,
  input: string | Uint8Array,
  options: XMLOptions = {},
): EditedXML<RootValue<Type>> {
  if (typeof input !== "string" && !ArrayBuffer.isView(input)) {
    const message = `Cannot edit ${describe(input)}. Give the whole document, as a string or a Uint8Array.`;
    throw new XMLError("value", message);
  }
  const bytes = new DocumentBytes(input, checkedOptions(options).encoding);
  const editor = new Editor(type, bytes.text, bytes.canEncode, { ...options, unknown: options.unknown ?? "skip" });
  const document: EditedXML<RootValue<Type>> = {
    value: editor.value as RootValue<Type>,
    discard: (old) => void editor.discarded.add(originalOf(old)),
    toString: () => editor.textFor(document.value),
    toBytes: () => bytes.encode(editor.textFor(document.value)),
  };
  return document;
}
