import { firstWhere } from "../../base/sequences.js";
import { XMLError, describe } from "../../base/xml-error.js";
import { cursorOptions, type XMLOptions } from "../../binding/options.js";
import { END_DOCUMENT } from "../../xml/read/cursor.js";
import { collapseSpaces, type Doctype } from "../../xml/read/doctype.js";
import type { Entities } from "../../xml/read/entities.js";
import type { CanEncode } from "../../xml/write/escaping.js";
import { RecordingCursor, type ElementTable } from "./element-table.js";
import { expandEntityRuns, type EntityRun } from "./entity-runs.js";
import { SourceElement } from "./source-element.js";
import { Spelling } from "./spelling.js";

/** The text that was loaded, its elements, and the habits of whoever wrote it. */
export class SourceDocument {
  /** The original, with the entities that hold markup spelled out. `copy` puts their references back. */
  readonly text: string;
  readonly table: ElementTable;
  readonly spelling: Spelling;
  /** `/>`, with the space that the document puts before it. */
  readonly emptyTagEnd: string;
  readonly doctype: Doctype | undefined;
  readonly #entities: Entities;
  readonly #runs: readonly EntityRun[] = [];
  #indent: [string | undefined] | undefined;

  /** `cursor` has passed over all of `original`. The option `indent` serves where the document shows no style. */
  constructor(
    readonly original: string,
    cursor: RecordingCursor,
    readonly options: XMLOptions,
    canEncode?: CanEncode,
  ) {
    this.spelling = new Spelling(original, canEncode);
    this.text = original;
    this.table = cursor.table;
    if (this.table.hasEntityMarkup) {
      ({ text: this.text, runs: this.#runs } = expandEntityRuns(original, cursorOptions(options), this.spelling));
      const expanded = new RecordingCursor(this.text, cursorOptions(options));
      while (expanded.next() !== END_DOCUMENT);
      this.table = Object.assign(expanded.table, { values: cursor.table.values });
    }
    [this.doctype, this.#entities] = [cursor.doctype, cursor.entities];
    const body = this.text.slice(this.root().start);
    this.spelling.quote = /<[^\s!?<>]+\s+[^\s<>=]+\s*=\s*(["'])/.exec(body)?.[1] ?? '"';
    this.emptyTagEnd = body[body.indexOf("/>") - 1] === " " ? " />" : "/>";
  }

  /** Refuses a value from which a reader would take spaces, as the DTD gives its attribute a type such as NMTOKENS. */
  checkAttribute(element: string, name: string, value: string): void {
    if (!this.doctype?.attributeLists.get(element)?.collapses.get(name) || collapseSpaces(value) === value) return;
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
    return this.#entities.expand(reference.slice(1, -1), true).text!;
  }

  #findIndent(): string | undefined {
    const root = this.root();
    const hasLines = /[\r\n]/.test(this.text.slice(root.childCount > 0 ? root.start : 0, root.end));
    if (root.childCount === 0) return this.options.indent ?? (hasLines ? "  " : undefined);

    let flat: string | undefined;
    for (let element, unvisited = hasLines ? [root] : []; (element = unvisited.pop());) {
      if (element.indent) return element.indent;
      flat ??= element.indent;
      for (let at = element.childCount; at-- > 0;) unvisited.push(element.child(at));
    }
    return flat;
  }
}
