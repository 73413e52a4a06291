import { declarationName, qualifiedName } from "../../base/qname.js";
import * as Type from "../../xml/read/cursor.js";
import { EventCursor } from "../../xml/read/event-cursor.js";
import type { Spelling } from "./spelling.js";

/** A span of the expanded text, and the entity references that it stands for. */
export interface EntityRun {
  readonly start: number;
  readonly end: number;
  readonly references: string;
}

/** Spells out the entities that hold markup, so that each element has a span of its own. */
export function expandEntityRuns(
  source: string,
  options: Type.CursorOptions,
  spelling: Spelling,
): { text: string; runs: EntityRun[] } {
  const cursor = new EventCursor(source, { ...options, spans: true, everyEvent: true });
  const runs: EntityRun[] = [];
  let text = "";
  let copied = 0;
  cursor.next();
  while (cursor.type !== Type.END_DOCUMENT) {
    if (!cursor.fromEntity) {
      cursor.next();
      continue;
    }
    const { start, end } = cursor;
    let markup = "";
    for (; cursor.fromEntity && cursor.start === start; cursor.next()) markup += spell(cursor, spelling);
    // The white space around the references stays outside the run, so that a new sibling leaves them alone.
    const run = source.slice(start, end);
    const isSharedSpace = (at: number): boolean => run.at(at) === markup.at(at) && /[ \t\r\n]/.test(run.at(at)!);
    let head = 0;
    let tail = 0;
    while (isSharedSpace(head)) head++;
    while (head + tail < markup.length && isSharedSpace(-1 - tail)) tail++;
    text += source.slice(copied, start);
    const references = run.slice(head, run.length - tail);
    runs.push({ start: text.length + head, end: text.length + markup.length - tail, references });
    text += markup;
    copied = end;
  }
  return { text: text + source.slice(copied), runs };
}

function spell(cursor: EventCursor, spelling: Spelling): string {
  const { type, text, local } = cursor;
  if (type === Type.CHARACTERS) return spelling.text(text);
  if (type === Type.CDATA) return spelling.cdata(text);
  if (type === Type.COMMENT) return `<!--${text}-->`;
  if (type === Type.PROCESSING_INSTRUCTION) return `<?${local} ${text}?>`;
  const name = qualifiedName(cursor.prefix, local);
  if (type === Type.END_ELEMENT) return `</${name}>`;
  let tag = `<${name}`;
  for (const [prefix, uri] of cursor.declarations()) tag += ` ${spelling.attribute(declarationName(prefix), uri)}`;
  for (let at = 0; at < cursor.attributeCount; at++) {
    const attribute = qualifiedName(cursor.attributePrefix(at), cursor.attributeLocal(at));
    tag += ` ${spelling.attribute(attribute, cursor.attributeValue(at))}`;
  }
  return `${tag}>`;
}
