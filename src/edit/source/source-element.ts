import { XML_NAMESPACE, XSI_NAMESPACE, expandedName, qualifiedName } from "../../base/qname.js";
import type { Declarations } from "../../engine/write-walk.js";
import { CONTENT_START, END, NAME, NEXT, START, WIDTH } from "./element-table.js";
import { MARKUP, commentsEnd, marginAt, newlineAt, spacesEnd } from "./lines.js";
import type { SourceDocument } from "./source-document.js";

export const XML_SPACE = `{${XML_NAMESPACE}}space`;

/** An attribute or a declaration in a start tag. */
export interface SourceAttribute {
  readonly name: string;
  /** The white space before it. */
  readonly space: string;
  readonly start: number;
  /** Of the opening quote. */
  readonly valueStart: number;
  readonly end: number;
}

const IMPLICIT = Object.entries({ "": "", xml: XML_NAMESPACE });
const ONE_LINE_END = /^[ \t]*(\r\n?|\n)[ \t]*$/;
const ATTRIBUTE = /([ \t\r\n\x85\u2028]+)([^ \t\r\n\x85\u2028=/>]+)[^"'>]*("[^"]*"|'[^']*')/y;

/** One row of the document's table, made whenever it is needed. The numbers are offsets into the text. */
export class SourceElement {
  readonly local: string;
  readonly prefix: string;
  readonly uri: string;
  readonly start: number;
  /** For `<a/>`, these two and `contentEnd` are equal. */
  readonly contentStart: number;
  readonly end: number;
  /** What it was read as. */
  readonly value: unknown;
  #children: number[] | undefined;
  #tag: Map<string, SourceAttribute> | undefined;
  #bindings: Map<string, string> | undefined;
  #childStyle: { byName: Map<string, SourceElement>; onOwnLine?: SourceElement } | undefined;

  constructor(
    readonly document: SourceDocument,
    readonly number: number,
    readonly parent?: SourceElement,
    /** Among its siblings. */
    readonly position = 0,
  ) {
    const { cells, names, values } = document.table;
    const row = number * WIDTH;
    ({ local: this.local, prefix: this.prefix, uri: this.uri } = names[cells[row + NAME]]);
    this.start = cells[row + START];
    this.contentStart = cells[row + CONTENT_START];
    this.end = cells[row + END];
    this.value = values[number];
  }

  get contentEnd(): number {
    return Math.max(this.document.text.lastIndexOf("<", this.end - 1), this.contentStart);
  }

  get childCount(): number {
    return this.#childNumbers().length;
  }

  child(position: number): SourceElement {
    return new SourceElement(this.document, this.#childNumbers()[position], this, position);
  }

  *children(): Generator<SourceElement> {
    for (let position = 0; position < this.childCount; position++) yield this.child(position);
  }

  /** What a new child takes its style from: the last child of each name, and the first that starts a line. */
  get childStyle(): { byName: Map<string, SourceElement>; onOwnLine?: SourceElement } {
    if (this.#childStyle) return this.#childStyle;
    this.#childStyle = { byName: new Map() };
    for (const child of this.children()) {
      this.#childStyle.byName.set(child.local, child);
      if (!this.#childStyle.onOwnLine && child.margin !== undefined) this.#childStyle.onOwnLine = child;
    }
    return this.#childStyle;
  }

  /** The span before the child at `position`; or, one past the last child, before the end tag. */
  gap(position: number): [from: number, to: number] {
    const from = position > 0 ? this.child(position - 1).end : this.contentStart;
    return [from, position < this.childCount ? this.child(position).start : this.contentEnd];
  }

  /** All that it holds besides its children, as the source spells it. */
  gapTexts(): string[] {
    return Array.from({ length: this.childCount + 1 }, (_, at) => this.document.text.slice(...this.gap(at)));
  }

  /** The white space before it, if it starts its line. */
  get margin(): string | undefined {
    return marginAt(this.document.text, this.start) ?? (this.parent ? undefined : "");
  }

  /** How much deeper than its parent it stands, if both start their lines. */
  get indent(): string | undefined {
    const inner = this.margin;
    const outer = inner === undefined ? undefined : this.parent?.margin;
    return outer !== undefined && inner!.startsWith(outer) ? inner!.slice(outer.length) : undefined;
  }

  get declarations(): Declarations {
    return this.document.table.declarations.get(this.number) ?? [];
  }

  /** The URI of a prefix here. */
  resolve(prefix: string): string | undefined {
    for (let at: SourceElement | undefined = this as SourceElement; at; at = at.parent) {
      const uri = (at.#bindings ??= new Map([...(at.parent ? [] : IMPLICIT), ...at.declarations])).get(prefix);
      // Remembered, so that the next level of a deep document need not look further than here.
      if (uri !== undefined) return this.#bindings!.set(prefix, uri).get(prefix);
    }
    return undefined;
  }

  get name(): string {
    return qualifiedName(this.prefix, this.local);
  }

  /** What its start tag spells out, in order: keyed `local` or `{uri}local`, and a declaration by its name. */
  get tag(): ReadonlyMap<string, SourceAttribute> {
    if (this.#tag) return this.#tag;
    const tag = (this.#tag = new Map<string, SourceAttribute>());
    ATTRIBUTE.lastIndex = this.start + 1 + this.name.length;
    for (let found; (found = ATTRIBUTE.exec(this.document.text));) {
      const [, space, name, value] = found;
      const [start, end] = [found.index + space.length, ATTRIBUTE.lastIndex];
      tag.set(this.#keyOf(name), { name, space, start, valueStart: end - value.length, end });
    }
    return tag;
  }

  get dataKeys(): string[] {
    return [...this.tag.keys()].filter((key) => !/^xmlns(:|$)/.test(key) && !key.startsWith(`{${XSI_NAMESPACE}}`));
  }

  /** The value of an attribute as the tag spells it, or else the default that the DTD supplies. */
  attribute(key: string): string | undefined {
    const found = this.tag.get(key);
    if (found) return this.document.text.slice(found.valueStart + 1, found.end - 1);
    const list = this.document.doctype?.attributeLists.get(this.name);
    return list?.defaults.find(([name]) => this.#keyOf(name) === key)?.[1];
  }

  /**
   * The comments that go where it goes, if it starts its line: those on the lines directly above, and those that end
   * its line. `start` and `end` take them in.
   */
  get remarks(): { above: string[]; beside: string; start: number; end: number } {
    const { text } = this.document;
    const remarks = { above: [] as string[], beside: "", start: this.start, end: this.end };
    if (!this.parent || this.margin === undefined) return remarks;
    const [from] = this.parent.gap(this.position);
    for (const { 0: found, index } of [...text.slice(from, this.start).matchAll(MARKUP)].reverse()) {
      const isAbove = found.startsWith("<!--") && marginAt(text, from + index) !== undefined;
      if (!isAbove || !ONE_LINE_END.test(text.slice(from + index + found.length, remarks.start))) break;
      remarks.above.push(found);
      remarks.start = from + index;
    }
    remarks.above.reverse();
    const end = commentsEnd(text, this.end);
    return newlineAt(text, spacesEnd(text, end)) ? { ...remarks, beside: text.slice(this.end, end), end } : remarks;
  }

  /** A further attribute follows the last one, in its quotes, and on a line of its own if that one has a line. */
  get attributeStyle(): { last: SourceAttribute | undefined; quote: string; separator: string } {
    const { text, spelling } = this.document;
    const last = [...this.tag.values()].at(-1);
    const margin = last && marginAt(text, last.start);
    const separator = margin === undefined ? " " : /\r\n|[\r\n]/.exec(last!.space)![0] + margin;
    return { last, quote: last ? text[last.valueStart] : spelling.quote, separator };
  }

  #keyOf(name: string): string {
    const [prefix, local] = name.split(":");
    return local === undefined || prefix === "xmlns" ? name : expandedName(this.resolve(prefix), local);
  }

  #childNumbers(): number[] {
    if (this.#children) return this.#children;
    const { cells } = this.document.table;
    const numbers = (this.#children = [] as number[]);
    for (let at = this.number + 1; at < cells[this.number * WIDTH + NEXT]; at = cells[at * WIDTH + NEXT])
      numbers.push(at);
    return numbers;
  }
}
