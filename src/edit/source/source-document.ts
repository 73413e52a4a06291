import { XMLError, describe } from "../../base/xml-error.js";
import { END_DOCUMENT, START_ELEMENT, type CursorOptions } from "../../xml/read/cursor.js";
import { collapseSpaces, type AttributeList } from "../../xml/read/doctype.js";
import { EventCursor } from "../../xml/read/event-cursor.js";
import type { CanEncode } from "../../xml/write/escaping.js";
import { RecordingCursor, type ElementTable } from "./element-table.js";
import { expandEntityRuns, type EntityRun } from "./entity-runs.js";
import { SourceElement } from "./source-element.js";
import { Spelling } from "./spelling.js";

/** The text that was loaded, its elements, and the habits of whoever wrote it. */
export class SourceDocument {
  /** The source, with the entities that hold markup spelled out. `copy` puts their references back. */
  readonly text: string;
  readonly table: ElementTable;
  readonly spelling: Spelling;
  /** `/>`, with the space that the document puts before it. */
  readonly emptyTagEnd: string;
  /** What the DTD says of attributes, by the name of their element. */
  readonly attributeLists: ReadonlyMap<string, AttributeList> | undefined;
  readonly #options: CursorOptions;
  readonly #runs: readonly EntityRun[] = [];
  readonly #givenIndent: string | undefined;
  #indent: [string | undefined] | undefined;
  readonly #entities = new Map<string, string>();
  #entityReader: EventCursor | undefined;

  /** `cursor` has passed over all of `source`. `indent` serves where the document shows no style. */
  constructor(source: string, cursor: RecordingCursor, options: CursorOptions, canEncode?: CanEncode, indent?: string) {
    this.#options = options;
    this.#givenIndent = indent;
    this.spelling = new Spelling(source, canEncode);
    this.text = source;
    this.table = cursor.table;
    if (this.table.hasEntityMarkup) {
      ({ text: this.text, runs: this.#runs } = expandEntityRuns(source, this.#options, this.spelling));
      const expanded = new RecordingCursor(this.text, this.#options);
      while (expanded.next() !== END_DOCUMENT);
      this.table = Object.assign(expanded.table, { values: cursor.table.values });
    }
    this.attributeLists = cursor.direct.attributeLists;
    const body = this.text.slice(this.root().start);
    this.spelling.quote = /<[^\s!?<>]+\s+[^\s<>=]+\s*=\s*(["'])/.exec(body)?.[1] ?? '"';
    this.emptyTagEnd = body[body.indexOf("/>") - 1] === " " ? " />" : "/>";
  }

  /** Whether entities and default attributes may make the document more than its text. */
  get hasInternalDtd(): boolean {
    return /<!(ENTITY|ATTLIST)/.test(this.text.slice(0, this.root().start));
  }

  /** Refuses a value from which a reader would take spaces, as the DTD gives its attribute a type such as NMTOKENS. */
  checkAttribute(element: string, name: string, value: string): void {
    if (!this.attributeLists?.get(element)?.collapses.get(name) || collapseSpaces(value) === value) return;
    const message = `The DTD's type for ${name} makes ${describe(value)} read as ${describe(collapseSpaces(value))}.`;
    throw new XMLError("value", `${message} Give the value without the extra spaces.`);
  }

  root(): SourceElement {
    return new SourceElement(this, 0);
  }

  /** The white space of one level; undefined in a compact document. */
  get indent(): string | undefined {
    return (this.#indent ??= [this.#findIndent()])[0];
  }

  /** A span as the source has it. An entity that lies only partly inside stays spelled out. */
  copy(from: number, to: number): string {
    const runs = this.#runs;
    let text = "";
    for (let at = firstWhere(runs, ({ start }) => start >= from); runs[at]?.end <= to; from = runs[at++].end) {
      text += this.text.slice(from, runs[at].start) + runs[at].references;
    }
    return text + this.text.slice(from, to);
  }

  /** The text that a reference such as `&amp;` stands for. */
  resolve(reference: string): string {
    if (reference[1] === "#") return String.fromCodePoint(Number(`0${reference.slice(2, -1)}`));
    let text = this.#entities.get(reference);
    if (text !== undefined) return text;
    // One reader serves every entity, so that the DTD is read once.
    if (!this.#entityReader) {
      this.#entityReader = new EventCursor(undefined, { ...this.#options, severalRoots: true });
      this.#entityReader.push(this.text.slice(0, this.root().start));
      this.#entityReader.canAdvance();
    }
    this.#entityReader.push(`<_>${reference}</_>`);
    while (this.#entityReader.next() !== START_ELEMENT);
    this.#entities.set(reference, (text = this.#entityReader.readText()));
    return text;
  }

  #findIndent(): string | undefined {
    const root = this.root();
    const hasLines = /[\r\n]/.test(this.text.slice(root.childCount > 0 ? root.start : 0, root.end));
    if (root.childCount === 0) return this.#givenIndent ?? (hasLines ? "  " : undefined);

    let flat: string | undefined;
    for (const open = [root.children()]; hasLines && open.length > 0;) {
      const { done, value: element } = open.at(-1)!.next();
      if (done) open.pop();
      else if (element.indent) return element.indent;
      else {
        flat ??= element.indent;
        open.push(element.children());
      }
    }
    return flat;
  }
}

/** The index of the first item that passes a test which all later ones pass too, or the length. */
export function firstWhere<Item>(items: ArrayLike<Item>, passes: (item: Item) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}
