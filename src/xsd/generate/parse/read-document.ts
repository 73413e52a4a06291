import type { Limits } from "../../../base/limits.js";
import { XMLError, describe } from "../../../base/xml-error.js";
import { XMLStreamReader, everyEventOptions } from "../../../stream/xml-stream-reader.js";
import { EventCursor } from "../../../xml/read/event-cursor.js";
import { schemaError } from "./schema-node.js";

/** Gives the content of the schema or the catalog at a path, or throws. */
export type SchemaReader = (location: string) => string | Uint8Array;

const WEB_PAGE = /^<(!doctype\s+html|html|head|body)[\s>]/i;

/** What is often given in place of a schema, by how it starts after its comments. */
const OTHER_FORMATS = [
  [
    /^(<!(ELEMENT|ATTLIST|ENTITY|NOTATION|\[)|%[\w.-]+;)/,
    "This is a DTD. Convert it to an XML Schema, or infer the classes from samples.",
  ],
  [WEB_PAGE, "This is a web page, such as a login page, and not a schema."],
  [/^[[{]/, "This is JSON, and not an XML Schema."],
  [/^PK\x03\x04/, "This is a ZIP archive. Unpack it, and give the schema in it."],
] as const;
const LONGEST_START = 1 << 16;

/** The content of a file, or what `read` has against it. */
export function tryReading(read: SchemaReader, file: string): string | Uint8Array | Error {
  try {
    const content: unknown = read(file);
    if (typeof content === "string" || ArrayBuffer.isView(content)) return content as string | Uint8Array;
    return new Error(`the function gave ${describe(content)}, and no text or bytes.`);
  } catch (cause) {
    return cause instanceof Error ? cause : new Error(describe(cause), { cause });
  }
}

/** Has `readRoot` read a document from its root's start tag, and gives a fault in the XML the name of the file. */
export function readSchemaDocument<T>(
  file: string,
  input: string | Uint8Array,
  limits: Partial<Limits> | undefined,
  readRoot: (reader: XMLStreamReader) => T,
): T {
  try {
    const reader = XMLStreamReader.over(
      new EventCursor(input, { ...everyEventOptions({ limits }), isPedantic: false }),
    );
    reader.nextTag();
    const root = readRoot(reader);
    while (reader.hasNext()) reader.next();
    return root;
  } catch (error) {
    if (!(error instanceof XMLError)) throw error;
    const start = startOf(input);
    const other = OTHER_FORMATS.find(([signature]) => signature.test(start));
    if (error.code === "model" && !other) throw error;
    const place = { file, line: error.line, column: error.column };
    throw Object.assign(schemaError(place, other?.[1] ?? error.message, error), { code: error.code });
  }
}

export function isWebPage(input: string | Uint8Array): boolean {
  return WEB_PAGE.test(startOf(input));
}

function startOf(input: string | Uint8Array): string {
  const start =
    typeof input === "string"
      ? input.slice(0, LONGEST_START)
      : new Uint8Array(input.buffer, input.byteOffset, Math.min(input.byteLength, LONGEST_START));
  const text = typeof start === "string" ? start : new TextDecoder().decode(start);
  return text.replace(/^(\s|<!--[^]*?-->|<\?[^]*?\?>)*/, "");
}
