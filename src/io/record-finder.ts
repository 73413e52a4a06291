import type { Class } from "../base/classes.js";
import { XMLError } from "../base/xml-error.js";
import { bindingOf, cursorOptions, readSettings, type XMLOptions } from "../binding/options.js";
import { namedDescendantsOf } from "../decorators/annotations.js";
import { minifiedError } from "../decorators/class-scanner.js";
import { ReadWalk } from "../engine/read-walk.js";
import { isNodeClass } from "../formats/node-class.js";
import { CHARACTERS, END_DOCUMENT, START_ELEMENT, type CursorOptions } from "../xml/read/cursor.js";
import { EventCursor } from "../xml/read/event-cursor.js";
import { LookAhead } from "../xml/read/look-ahead.js";
import type { Name } from "../xml/read/name-table.js";
import { MissingRecords } from "./missing-records.js";
import { RecordPath } from "./record-path.js";
import { RootClasses, type RootType } from "./root-classes.js";

/** What becomes of each record. */
export interface RecordReader {
  /** What it changes about the way that the text is read. */
  readonly cursorOptions?: Partial<CursorOptions>;
  /** Reads the record at the walk's cursor. One that a path has picked has no `named` class. */
  read(walk: ReadWalk, roots: RootClasses, named: Class | undefined): unknown;
  /** For an error that ends the input: gives a last record or undefined, or throws. */
  last(error: unknown): unknown;
  /** Where the input has ended well: gives a last record or undefined. */
  end?(): unknown;
}

/** Finds the records among the events that have arrived. */
export class RecordFinder {
  readonly cursor: EventCursor;
  readonly #ahead: LookAhead;
  readonly #walk: ReadWalk;
  readonly #roots: RootClasses;
  readonly #reader: RecordReader;
  readonly #path: RecordPath | undefined;
  /** Until the first record. */
  #missing: MissingRecords | undefined;
  /** Whether the cursor waits at the start tag of a record, and its class if its name decides that. */
  #isFound = false;
  #named: Class | undefined;
  /** The tag of the last record, and what its name stood for there. */
  #lastName: Name | undefined;
  #last: { name: Name; uri: string; parentUri: string | undefined; type: Class } | undefined;

  constructor(type: RootType, path: string | undefined, options: XMLOptions, reader: RecordReader) {
    this.#roots = new RootClasses(type, bindingOf(options));
    if (path === "" || (path === undefined && !haveNames(this.#roots))) {
      throw new XMLError("model", 'Nothing says which elements are the records. Set the option path, as "feed/entry".');
    }
    this.#reader = reader;
    this.#path = path === undefined ? path : new RecordPath(path);
    this.#missing = new MissingRecords(this.#roots, this.#path);
    this.cursor = new EventCursor(undefined, { ...cursorOptions(options), ...reader.cursorOptions });
    this.#ahead = new LookAhead(this.cursor);
    this.#walk = new ReadWalk(this.cursor, readSettings(options));
  }

  /** Whether a whole record is there to `read`. */
  advance(): boolean {
    const { cursor } = this;
    while (!this.#isFound) {
      const event = this.#next();
      if (event === 0) return false;
      if (event === START_ELEMENT) this.#isFound = this.#isAtRecord();
      else if (event === CHARACTERS) this.#missing?.text(cursor);
      else if (event === END_DOCUMENT) {
        this.#missing?.check();
        return false;
      }
    }
    return this.#ahead.holdsElement();
  }

  read(): unknown {
    this.#isFound = false;
    this.#lastName = this.cursor.name;
    this.#walk.settings.references?.forgetRead();
    return this.#reader.read(this.#walk, this.#roots, this.#named);
  }

  /** The next event that matters, or 0 if that needs more input. A start tag is read in place where it can be. */
  #next(): number {
    const { cursor } = this;
    const name = this.#missing ? undefined : cursor.peek(this.#lastName);
    return (name && cursor.enter(name, true)) || (this.#ahead.canAdvance() ? cursor.next() : 0);
  }

  /** Nearly all records have the tag of the one before. */
  #classNamed(): Class | undefined {
    const { name, uri, parentUri } = this.cursor;
    const last = this.#last;
    if (last?.name === name && last.uri === uri && last.parentUri === parentUri) return last.type;
    const type = this.#roots.named(this.cursor);
    if (type) this.#last = { name, uri, parentUri, type };
    return type;
  }

  #isAtRecord(): boolean {
    const { cursor } = this;
    const isRecord = this.#path?.enter(cursor) ?? (this.#named = this.#classNamed()) !== undefined;
    if (isRecord) this.#missing = undefined;
    else this.#missing?.element(cursor);
    return isRecord;
  }
}

/** Whether a name can tell any of the classes. Each class's must then be known. */
function haveNames({ index: { classes, minified }, binding }: RootClasses): boolean {
  if (minified && !binding.hasName(minified) && namedDescendantsOf(minified).size === 0)
    throw minifiedError(minified.name, minified);
  return classes.some((type) => !isNodeClass(type));
}
