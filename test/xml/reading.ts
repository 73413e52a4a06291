import { resolveLimits, type Limits } from "../../src/base/limits.js";
import { XMLError } from "../../src/base/xml-error.js";
import * as Type from "../../src/xml/read/cursor.js";
import type { CursorOptions, XMLInput } from "../../src/xml/read/cursor.js";
import { EventCursor } from "../../src/xml/read/event-cursor.js";
import { LookAhead } from "../../src/xml/read/look-ahead.js";

export type Options = Omit<CursorOptions, "limits"> & { limits?: Partial<Limits> };

export function open(input: XMLInput | undefined, options: Options = {}): EventCursor {
  return new EventCursor(input, { isPedantic: true, ...options, limits: resolveLimits(options.limits) });
}

/** Reads to the end, and counts the events. */
export function drain(input: XMLInput, options?: Options): number {
  const cursor = open(input, options);
  while (cursor.next() !== Type.END_DOCUMENT);
  return cursor.serial - 1;
}

export function* chunksOf<T extends string | Uint8Array>(whole: T, size: number): Generator<T> {
  for (let start = 0; start < whole.length; start += size) yield whole.slice(start, start + size) as T;
}

const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const escape = (text: string) =>
  text.replace(/[&<>"\t\n\r]/g, (found) => ESCAPES[found] ?? `&#${found.charCodeAt(0)};`);
const qualified = (prefix: string, local: string) => (prefix ? `${prefix}:${local}` : local);

function markup(cursor: EventCursor): string {
  const name = qualified(cursor.prefix, cursor.local);
  switch (cursor.type) {
    case Type.START_ELEMENT: {
      const pairs = cursor.declarations().map(([prefix, uri]) => [prefix ? `xmlns:${prefix}` : "xmlns", uri]);
      for (let index = 0; index < cursor.attributeCount; index++) {
        pairs.push([
          qualified(cursor.attributePrefix(index), cursor.attributeLocal(index)),
          cursor.attributeValue(index),
        ]);
      }
      pairs.sort(([left], [right]) => (left < right ? -1 : 1));
      return `<${name}${pairs.map(([key, value]) => ` ${key}="${escape(value)}"`).join("")}>`;
    }
    case Type.END_ELEMENT:
      return `</${name}>`;
    case Type.PROCESSING_INSTRUCTION:
      return `<?${cursor.local} ${cursor.text}?>`;
    case Type.CHARACTERS:
    case Type.CDATA:
      return escape(cursor.text);
    default:
      return "";
  }
}

/** The content in the canonical form of the W3C suite. */
export function canonical(input: XMLInput, options?: Options): string {
  const cursor = open(input, { everyEvent: true, ...options });
  let text = "";
  while (cursor.next() !== Type.END_DOCUMENT) text += markup(cursor);
  return text;
}

/** Each event with its place, and then the error if there is one. With `pushed`, the chunks are pushed one by one. */
export function outcome(input: XMLInput, pushed = false): string[] {
  const cursor = open(pushed ? undefined : input, { everyEvent: true });
  const seen: string[] = [];
  const take = () => {
    while (new LookAhead(cursor).canAdvance() && cursor.next() !== Type.END_DOCUMENT) {
      seen.push(`${cursor.type} ${markup(cursor)} ${cursor.line}:${cursor.column} ${cursor.location().path}`);
    }
  };
  try {
    if (pushed) {
      for (const chunk of input as Iterable<string | Uint8Array>) {
        cursor.push(chunk);
        take();
      }
      cursor.finish();
    }
    take();
  } catch (error) {
    if (!(error instanceof XMLError)) throw error;
    seen.push(`${error.code}: ${error.message}`);
  }
  return seen;
}
