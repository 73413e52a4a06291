import { replaceIllegal } from "../../base/characters.js";
import { classOf, type Class } from "../../base/classes.js";
import type { Limits } from "../../base/limits.js";
import type { QName } from "../../base/qname.js";
import { doubled } from "../../base/sequences.js";
import type { XMLLocation } from "../../base/xml-error.js";
import type { FormatSource } from "../../engine/format-source.js";
import { isInstance, originalOf } from "../../engine/read-mark.js";
import type { MarkupName } from "../../xml/write/markup-name.js";
import { MarkupWriter } from "../../xml/write/markup-writer.js";
import type { Markup } from "../../xml/write/markup.js";
import { NO_VALUE } from "../source/element-table.js";

// The kinds of row but elements. ID and REFERENCE are attributes, and MARKUP is a whole comment or instruction.
export const [ATTRIBUTE, ID, REFERENCE] = [-1, -2, -3];
export const [DECLARATION, KEEPS_SPACE, TEXT, CDATA, MARKUP] = [-4, -5, -6, -7, -8];

/** Text as a format wrote it. The prefixes of the words that are qualified names depend on where it is put. */
export type WrittenText = string | { readonly text: string; readonly names: ReadonlyMap<string, QName> };

/** The text, with each qualified name spelled by `spell`: by default, in a form that can be compared. */
export function spelled(written: WrittenText, spell: (name: QName) => string = String): string {
  if (typeof written === "string") return written;
  return written.text.replace(/\S+/g, (word) => (written.names.has(word) ? spell(written.names.get(word)!) : word));
}

export interface WrittenAttribute {
  /** ATTRIBUTE, ID or REFERENCE. */
  readonly kind: number;
  readonly name: MarkupName;
  readonly text: WrittenText;
}

/** What an element holds itself. */
export interface Parts {
  readonly body: number;
  readonly attributes: WrittenAttribute[];
  readonly declarations: [prefix: string, uri: string][];
  /** The rows of its children, and those of its TEXT, CDATA and MARKUP. */
  readonly children: number[];
  readonly pieces: number[];
  /** Whether its format says that white space inside is content. */
  keepsSpace: boolean;
}

type RowName = MarkupName | string | undefined;

export function sameName(a: RowName, b: RowName): boolean {
  return a === b || (typeof a === "object" && typeof b === "object" && a.local === b.local && a.uri === b.uri);
}

/**
 * What the formats write for a value, as rows in place of text: an element, then its attributes, then its content.
 * A writer whose output is dropped checks the structure and tracks the prefixes. It is not shown the text, which is
 * checked only if it goes into the document.
 */
export class Writing implements Markup {
  /** For an element, how many rows it takes with all that it holds. */
  kinds: Int32Array;
  /** For a declaration, its prefix. */
  readonly names: RowName[] = [];
  /** For an element, the value that it stands for, or what that is a copy of; otherwise a WrittenText. */
  readonly items: unknown[] = [];
  /** The kind of the next attribute. */
  nextAttribute = ATTRIBUTE;
  /** The row of the element whose start tag came last. */
  latest = 0;
  hasIds = false;
  /** By row: the class that a copy or a plain object is written as. */
  readonly classes = new Map<number, Class>();
  #length = 0;
  #nextValue: unknown = NO_VALUE;
  /** From the baseline: its row, and how far on the row here is. It spares the elements around it a search. */
  #lastDifference: { row: number; shift: number; isInXML: boolean } | undefined;
  readonly #checker: MarkupWriter;
  readonly #open: number[] = [];
  #qualified: Map<string, QName> | undefined;

  /** Making room for `expectedRows` at once is much faster than growing to it. */
  constructor(
    readonly limits: Limits,
    readonly formats: FormatSource,
    expectedRows: number,
    readonly replacesIllegal = false,
  ) {
    this.#checker = new MarkupWriter({ limits, replacesIllegal, sink: () => undefined });
    this.kinds = new Int32Array((this.names.length = this.items.length = Math.min(expectedRows, 30_000_000)));
  }

  get depth(): number {
    return this.#checker.depth;
  }

  /** The row after this one and all that it holds. */
  after(row: number): number {
    return row + Math.max(this.kinds[row], 1);
  }

  /** Those of the element of `row`, which has the content of `body`, and its attributes from the id on. */
  partsOf(row: number, body: number): Parts {
    const { kinds, names, items } = this;
    const parts: Parts = { body, attributes: [], declarations: [], children: [], pieces: [], keepsSpace: false };
    const add = (at: number): void => {
      const kind = kinds[at];
      if (kind > 0) parts.children.push(at);
      else if (kind >= REFERENCE) parts.attributes.push({ kind, name: names[at], text: items[at] } as WrittenAttribute);
      else if (kind === DECLARATION) parts.declarations.push([names[at] as string, items[at] as string]);
      else if (kind === KEEPS_SPACE) parts.keepsSpace = true;
      else parts.pieces.push(at);
    };
    const isBeforeId = (at: number): boolean => kinds[at] === ATTRIBUTE || kinds[at] === DECLARATION;
    let at = body + 1;
    if (body !== row) {
      for (let own = row + 1; isBeforeId(own); own++) add(own);
      while (isBeforeId(at)) at++;
    }
    for (const end = this.after(body); at < end; at = this.after(at)) add(at);
    return parts;
  }

  /** Whether an element is written as one in `other` is. With `byIdentity`, it must be for the same objects too. */
  matches(row: number, other: Writing, at: number, byIdentity = false): boolean {
    const { kinds, names, items } = this;
    const [end, shift, last] = [this.after(row), at - row, other.#lastDifference];
    if (last?.shift === shift && last.row > row && last.row < end && (byIdentity || last.isInXML)) return false;
    for (; row < end; row++, at++) {
      const item = items[row] as WrittenText;
      const otherItem = other.items[at] as WrittenText;
      const isLike = kinds[row] === other.kinds[at] && sameName(names[row], other.names[at]);
      if (isLike && item === otherItem) continue;
      const isInXML = !isLike || (kinds[row] < 0 && spelled(item) !== spelled(otherItem));
      if (!isInXML && !(byIdentity && kinds[row] > 0 && typeof item === "object")) continue;
      other.#lastDifference = { row, shift, isInXML };
      return false;
    }
    return true;
  }

  /** To be called after the last row. */
  trim(): this {
    this.kinds = this.kinds.slice(0, (this.names.length = this.items.length = this.#length));
    return this;
  }

  /** The next element stands for `value`. A plain object is written as `type`. */
  next(value: unknown, type?: Class): void {
    this.#nextValue = originalOf(value);
    if (type === undefined || typeof value !== "object" || value === null) return;
    if (classOf(value) === Object) this.classes.set(this.#length, type);
    else if (this.#nextValue !== value) this.classes.set(this.#length, classOf(value));
  }

  /** The innermost instance that is being written. */
  get owner(): unknown {
    return this.items[this.#open.findLast((row) => isInstance(this.items[row], this.formats)) ?? 0];
  }

  start(name: MarkupName): void {
    this.#checker.start(name);
    this.#open.push(this.#addElement(name));
  }

  empty(name: MarkupName): void {
    this.#checker.empty(name);
    this.#addElement(name);
  }

  end(): void {
    this.#checker.end();
    const row = this.#open.pop()!;
    this.kinds[row] = this.#length - row;
  }

  leaf(name: MarkupName, text: string, _needsNoEscape: boolean): void {
    this.#checker.leaf(name, "", true);
    this.#addElement(name);
    this.#addToTag(TEXT, undefined, this.#withNames(text));
  }

  attribute(name: MarkupName, text: string, _needsNoEscape?: boolean): void {
    this.#checker.attribute(name, "", true);
    this.#addToTag(this.nextAttribute, name, this.#withNames(text));
    this.nextAttribute = ATTRIBUTE;
  }

  declare(prefix: string, uri: string): void {
    this.#checker.declare(prefix, uri);
    if (this.resolvePrefix(prefix) === uri) this.#addToTag(DECLARATION, prefix, uri);
  }

  qualify(name: QName): string {
    const text = this.#checker.qualify(name);
    (this.#qualified ??= new Map()).set(text, name);
    return text;
  }

  resolvePrefix(prefix: string): string | undefined {
    return this.#checker.resolvePrefix(prefix);
  }

  text(text: string): void {
    this.#checker.text("", true);
    this.#add(TEXT, undefined, this.#withNames(text));
  }

  cdata(text: string): void {
    this.#checker.text("", true);
    this.#add(CDATA, undefined, this.#withNames(text));
  }

  comment(text: string): void {
    this.#checker.comment(text);
    this.#add(MARKUP, undefined, `<!--${text}-->`);
  }

  instruction(target: string, data: string): void {
    this.#checker.instruction(target, data);
    this.#add(MARKUP, undefined, `<?${target}${data && " "}${data}?>`);
  }

  keepSpace(): void {
    this.#add(KEEPS_SPACE, undefined, "");
  }

  location(step?: string): XMLLocation {
    return this.#checker.location(step);
  }

  #add(kind: number, name: RowName, item: unknown): number {
    const row = this.#length++;
    this.items[row] = item;
    this.names[row] = name;
    if (row === this.kinds.length) this.kinds = doubled(this.kinds);
    this.kinds[row] = kind;
    return row;
  }

  #addElement(name: MarkupName): number {
    this.latest = this.#add(1, name, this.#nextValue);
    this.#nextValue = NO_VALUE;
    return this.latest;
  }

  /** An element that `empty` or `leaf` began is never ended, so its size is kept up to date. */
  #addToTag(kind: number, name: RowName, item: unknown): void {
    const row = this.#add(kind, name, item);
    this.kinds[this.latest] = row + 1 - this.latest;
  }

  #withNames(text: string): WrittenText {
    const names = this.#qualified;
    this.#qualified = undefined;
    if (this.replacesIllegal) text = replaceIllegal(text);
    return names ? { text, names } : text;
  }
}
