import { doubled } from "../../base/sequences.js";
import { known } from "../../engine/forward-references.js";
import type { ReadObserver } from "../../engine/read-settings.js";
import type { Declarations } from "../../engine/write-walk.js";
import { END_DOCUMENT, END_ELEMENT, START_ELEMENT, type CursorOptions } from "../../xml/read/cursor.js";
import { EventCursor } from "../../xml/read/event-cursor.js";
import type { Name } from "../../xml/read/name-table.js";
import type { MarkupName } from "../../xml/write/markup-name.js";

/** The value of an element that stands for none, such as the step of a path. */
export const NO_VALUE: unique symbol = Symbol("no value");
export const SKIPPED: unique symbol = Symbol("skipped");

// The columns: three offsets into the text, the number of the first element after its end, and an index of `names`.
export const [START, CONTENT_START, END, NEXT, NAME, WIDTH] = [0, 1, 2, 3, 4, 5];

/** The elements of a document, numbered in its order. They are many, so none is an object until it is looked at. */
export class ElementTable {
  cells = new Int32Array(16 * WIDTH);
  /** What each was read as. */
  values: unknown[] = [];
  readonly names: { readonly local: string; readonly prefix: string; readonly uri: string }[] = [];
  readonly declarations = new Map<number, Declarations>();
  /** With references: the id of each element that has one. */
  readonly ids = new Map<number, string>();
  /** The skipped elements whose text was read. */
  readonly textGivers = new Set<number>();
  hasEntityMarkup = false;
  /** How many more levels, or attributes, every element could take within the limits. */
  headroom = Infinity;
}

/** A cursor that fills a table with the elements it passes, and notes what a reader makes of them. */
export class RecordingCursor extends EventCursor implements ReadObserver {
  readonly table = new ElementTable();
  readonly #identifier: MarkupName | undefined;
  readonly #lastNames = new Map<string, number>();
  readonly #open: number[] = [];
  #closed = 0;

  constructor(text: string, options: CursorOptions, identifier?: MarkupName) {
    super(text, { ...options, spans: true });
    this.#identifier = identifier;
  }

  override next(expected?: Name): number {
    const type = super.next(expected);
    const { table } = this;
    table.hasEntityMarkup ||= this.fromEntity;
    if (type === START_ELEMENT) this.#enter();
    else if (type === END_ELEMENT) {
      const row = (this.#closed = this.#open.pop()!) * WIDTH;
      table.cells[row + END] = this.end;
      table.cells[row + NEXT] = table.values.length;
    } else if (type === END_DOCUMENT) {
      table.cells = table.cells.slice(0, table.values.length * WIDTH);
      table.values = table.values.map(known);
    }
    return type;
  }

  read(value: unknown): void {
    this.table.values[this.#closed] = value;
  }

  skipped(givesText?: boolean): void {
    if (givesText) this.table.textGivers.add(this.#closed);
    this.read(SKIPPED);
  }

  #enter(): void {
    const { table, limits, local, prefix, uri } = this;
    let name = this.#lastNames.get(local);
    if (name === undefined || table.names[name].uri !== uri || table.names[name].prefix !== prefix) {
      this.#lastNames.set(local, (name = table.names.push({ local, prefix, uri }) - 1));
    }
    const number = table.values.push(NO_VALUE) - 1;
    const row = number * WIDTH;
    if (row === table.cells.length) table.cells = doubled(table.cells);
    table.cells[row + START] = this.start;
    table.cells[row + CONTENT_START] = this.end;
    table.cells[row + NAME] = name;
    const declarations = this.declarations();
    const attributes = this.attributeCount + declarations.length;
    table.headroom = Math.min(table.headroom, limits.depth - this.#open.push(number), limits.attributes - attributes);
    if (declarations.length > 0) table.declarations.set(number, declarations);
    const id = this.#identifier ? this.attributeIndex(this.#identifier.uri ?? "", this.#identifier.local) : -1;
    if (id >= 0) table.ids.set(number, this.attributeValue(id));
  }
}
