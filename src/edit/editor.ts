import { changed } from "../base/changed.js";
import { classOf, type Class } from "../base/classes.js";
import { XMLError } from "../base/xml-error.js";
import { bindingOf, cursorOptions, readSettings, writeSettings, type XMLOptions } from "../binding/options.js";
import { isInstance, mark } from "../engine/read-mark.js";
import { ReadWalk } from "../engine/read-walk.js";
import { AS_ROOT, WriteWalk } from "../engine/write-walk.js";
import { readDocument, toXML } from "../io/documents.js";
import { RootClasses, type RootType } from "../io/root-classes.js";
import { END_DOCUMENT, type CursorOptions } from "../xml/read/cursor.js";
import { EventCursor } from "../xml/read/event-cursor.js";
import { tooLong, type CanEncode } from "../xml/write/escaping.js";
import { writingOptions } from "../xml/write/writing-options.js";
import { BaselineElement } from "./diff/baseline.js";
import { Comparison } from "./diff/comparison.js";
import { MarkingResolver, idRegistry, sameGraph, type IdRegistry } from "./diff/references.js";
import { snapshot } from "./diff/snapshot.js";
import { Writing } from "./diff/writing.js";
import { ModelElement } from "./diff/model-element.js";
import { Patcher } from "./print/patcher.js";
import { RecordingCursor } from "./source/element-table.js";
import { SourceDocument } from "./source/source-document.js";

const isPlain = (value: unknown): boolean => typeof value === "object" && value !== null && classOf(value) === Object;

/** Remembers a document and how its value was written at first, and gives the text for a later state of that value. */
export class Editor {
  /** The value that was read. */
  readonly value: unknown;
  /** The objects whose unmodelled content may go. */
  readonly discarded = new Set<unknown>();
  readonly #type: RootType;
  readonly #options: XMLOptions;
  readonly #cursorOptions: CursorOptions;
  readonly #source: SourceDocument;
  readonly #referenceKeys: readonly string[];
  readonly #idFor: IdRegistry | undefined;
  /** The fields that the source lacks and the rules that it breaks, each with the objects where it does. */
  readonly #faults = new Map<unknown, Set<unknown>>();
  #readValues: Set<unknown> | undefined;
  readonly #baseline: Writing | { readonly error: XMLError; readonly snapshot: unknown[] };

  constructor(type: RootType, text: string, canEncode: CanEncode | undefined, options: XMLOptions) {
    this.#type = type;
    this.#options = options;
    const { references, source } = readSettings(options);
    const cursor = new RecordingCursor(text, (this.#cursorOptions = cursorOptions(options)), references?.identifier);
    this.value = this.#read(cursor, options.onSkip);
    this.#source = new SourceDocument(text, cursor, options, canEncode);
    this.#idFor = references && idRegistry(cursor.table);
    const keys = references ? [references.identifier, ...references.referenceNames] : [];
    this.#referenceKeys = keys.map(({ expanded }) => expanded);
    for (const value of cursor.table.values) if (isInstance(value, source)) mark(value);
    try {
      this.#baseline = this.#write(this.value, this.#idFor, "note");
    } catch (error) {
      if (!(error instanceof XMLError)) throw error;
      this.#baseline = { error, snapshot: snapshot(this.value) };
    }
  }

  textFor(value: unknown): string {
    const baseline = this.#baseline;
    if (!(baseline instanceof Writing)) {
      const [{ error, snapshot: old }, now] = [baseline, snapshot(value)];
      if (old.length === now.length && old.every((item, at) => Object.is(item, now[at]))) return this.#source.original;
      const message = `Edits cannot be saved, since the value that was read could not be written. ${error.message}`;
      throw new XMLError(error.code, message, { cause: error });
    }
    const after = this.#write(value, this.#idFor, "refuse new");
    if (baseline.matches(0, after, 0, true)) return this.#source.original;
    const before = new BaselineElement(baseline, 0, this.#source.root());
    const comparison = new Comparison(before, new ModelElement(after, 0), this.#referenceKeys, this.discarded);
    let splices, text;
    try {
      splices = new Patcher(this.#source, comparison).run();
      text = splices.apply(0, this.#source.text.length);
    } catch (cause) {
      throw cause instanceof RangeError ? tooLong() : cause;
    }
    if (this.#idFor && text !== this.#source.original) this.#checkReferences(text, value);
    else this.#checkLimits(text, splices.added);
    return text;
  }

  /** A plain object stands for the class of the value that was read. */
  #rootClassOf(value: unknown): Class | undefined {
    return isPlain(value) && !isPlain(this.value) ? ((this.value as object | null)?.constructor as Class) : undefined;
  }

  #read(cursor: RecordingCursor, onSkip?: XMLOptions["onSkip"]): unknown {
    const settings = readSettings({ ...this.#options, rules: this.#options.rules ?? false, onSkip });
    try {
      const roots = new RootClasses(this.#type, bindingOf(this.#options));
      return readDocument(new ReadWalk(cursor, changed(settings, { observer: cursor })), roots);
    } finally {
      cursor.close();
    }
  }

  #write(value: unknown, idFor?: IdRegistry, faults?: "note" | "refuse new"): Writing {
    const settings = writeSettings({ ...this.#options, preserve: false });
    const baseline = this.#baseline instanceof Writing ? this.#baseline : undefined;
    const rows = baseline?.items.length ?? 3 * this.#source.table.values.length;
    const { limits, replacesIllegal } = writingOptions(this.#options);
    const writing = new Writing(limits!, settings.source, rows + 64, replacesIllegal);
    const tolerates = (rule: unknown): boolean => {
      // Objects that a getter makes, or that stand for initial values, cannot be told apart.
      const owner = (this.#readValues ??= new Set(this.#source.table.values)).has(writing.owner) && writing.owner;
      if (faults === "note") this.#faults.set(rule, (this.#faults.get(rule) ?? new Set()).add(owner));
      return !faults || this.#faults.get(rule)?.has(owner) === true;
    };
    const root = { ...AS_ROOT, declared: this.#rootClassOf(value) };
    const references = settings.references && new MarkingResolver(settings.references, writing, idFor);
    const observer = {
      knowsCopies: true,
      next: writing.next.bind(writing),
      toleratesMissing: (_: unknown, field: string) => tolerates(field),
      toleratesBreach: tolerates,
    };
    new WriteWalk(writing, changed(settings, { references, observer })).write(value, root);
    return writing.trim();
  }

  /** They hold for the whole result, so it is read unless it is long and too little was added to reach one. */
  #checkLimits(text: string, added: number): void {
    const isSafe = added < this.#source.table.headroom && text.length <= this.#cursorOptions.limits.textLength;
    if (isSafe && text.length > 100_000 && !this.#source.doctype && !this.#options.entities) return;
    for (const cursor = new EventCursor(text, this.#cursorOptions); cursor.next() !== END_DOCUMENT;);
  }

  /** An id can stand where the model does not see it, so only reading shows that each points where it should. */
  #checkReferences(text: string, value: unknown): void {
    const read = (input: string): Writing => this.#write(this.#read(new RecordingCursor(input, this.#cursorOptions)));
    const rewritten = (): string => toXML(value, { ...this.#options, rules: false, type: this.#rootClassOf(value) });
    let cause: unknown;
    try {
      const found = read(text);
      // Callbacks and initial values may change what is read, and then do so with any document.
      if (sameGraph(found, this.#write(value)) || sameGraph(found, read(rewritten()))) return;
    } catch (error) {
      if (!(error instanceof XMLError) || error.code === "callback" || error.code === "limit") throw error;
      cause = error;
    }
    const message = "With its ids and references, the edited document would not read back as the edited value.";
    throw new XMLError("reference", `${message} Write the whole document with toXML.`, cause ? { cause } : {});
  }
}
