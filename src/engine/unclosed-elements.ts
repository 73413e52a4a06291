import { XMLError } from "../base/xml-error.js";
import { END_DOCUMENT, END_ELEMENT, START_ELEMENT, type Cursor } from "../xml/read/cursor.js";
import { isWrongEndTag } from "../xml/read/syntax-errors.js";

const MOST_EVENTS = 100_000;

/**
 * An element whose end tag is lost takes its siblings for children, and the model refuses those before the syntax
 * fault shows. Gives that fault if it explains `error`, and else `error`. It reads no further than the value that
 * starts at `outerDepth` reaches, so it waits for no input that reading would not have waited for.
 */
export function blameUnclosedElement(error: unknown, cursor: Cursor, outerDepth: number): unknown {
  const parentDepth = cursor.depth - 1;
  const isRefusal = error instanceof XMLError && ["unexpected", "class", "value"].includes(error.code);
  if (!isRefusal || cursor.type !== START_ELEMENT || parentDepth < outerDepth) return error;
  try {
    for (let left = MOST_EVENTS; left > 0; left--) {
      const event = cursor.next();
      if (event === END_DOCUMENT || (event === END_ELEMENT && cursor.depth === parentDepth)) break;
    }
  } catch (fault) {
    if (cursor.depth === parentDepth && isWrongEndTag(fault)) return fault;
  }
  return error;
}
