import type { XMLLocation } from "../../base/xml-error.js";
import { BaseCursor } from "../../xml/read/base-cursor.js";
import { CHARACTERS } from "../../xml/read/cursor.js";
import { EventCursor } from "../../xml/read/event-cursor.js";
import type { Name } from "../../xml/read/name-table.js";
import type { Scan } from "../../scalars/scanning.js";
import { ESCAPED, SNAPSHOT_NAMESPACE, unescapeForbidden } from "./marks.js";

/** Below this depth, a place is given by its line alone, as a path takes time by its length. */
const DEEPEST_PATH = 200;
const CUT_ESCAPE = /␛[0-9A-F]{0,3}$/;

/** Gives a snapshot's texts as they were before they were escaped, and hides the root's declaration of our namespace. */
export class SnapshotCursor extends EventCursor {
  #isEscaped = false;
  /** The start of an escape that the last piece of text ended in. */
  #cut = "";

  enterRoot(): void {
    this.next();
    this.#isEscaped = this.attributeIndex(SNAPSHOT_NAMESPACE, ESCAPED.local) >= 0;
  }

  override next(expected?: Name): number {
    const type = super.next(expected);
    if (this.#isEscaped && type === CHARACTERS) {
      const text = this.#cut + this.text;
      this.#cut = CUT_ESCAPE.exec(text.slice(-4))?.[0] ?? "";
      this.text = unescapeForbidden(text.slice(0, text.length - this.#cut.length));
    }
    return type;
  }

  override peek(expected: Name | undefined): Name | undefined {
    return this.#isEscaped ? undefined : super.peek(expected);
  }

  override readText<T = never>(scan?: Scan<T>): string | NoInfer<T> {
    return this.#isEscaped ? BaseCursor.prototype.readText.call(this) : super.readText(scan);
  }

  override attributeValue<T = never>(index: number, scan?: Scan<T>): string | NoInfer<T> {
    const value = super.attributeValue(index, scan);
    return this.#isEscaped && typeof value === "string" ? unescapeForbidden(value) : value;
  }

  override get hasDeclarations(): boolean {
    return super.hasDeclarations && this.declarations().length > 0;
  }

  override declarations(): readonly (readonly [prefix: string, uri: string])[] {
    return super.declarations().filter(([, uri]) => uri !== SNAPSHOT_NAMESPACE);
  }

  override location(attribute?: string): XMLLocation {
    if (this.depth <= DEEPEST_PATH) return super.location(attribute);
    const { line, column, name } = this.elements.innermost;
    return { path: `/…/${name.local}${attribute === undefined ? "" : `/@${attribute}`}`, line, column };
  }
}
