import { XMLReferenceResolver } from "../../engine/reference-resolver.js";
import type { MarkupName } from "../../xml/write/markup-name.js";
import type { ElementTable } from "../source/element-table.js";
import { CDATA, ID, REFERENCE, TEXT, spelled, type Writing, type WrittenText } from "./writing.js";
import type { ModelElement } from "./model-element.js";

export type IdRegistry = (value: unknown) => string;

/** Gives each object the id that the source has for it, or else one that the source does not use. */
export function idRegistry({ ids, values }: ElementTable): IdRegistry {
  const known = new Map<unknown, string>();
  for (const [number, id] of ids) if (!known.has(values[number])) known.set(values[number], id);
  const taken = new Set(ids.values());
  let next = 0;
  ids.clear();
  return (value) => {
    if (known.has(value)) return known.get(value)!;
    while (taken.has(String(next))) next++;
    known.set(value, String(next));
    return String(next++);
  };
}

/** Marks the ids and references in a writing as it is made. Without a registry, it numbers them from 0. */
export class MarkingResolver extends XMLReferenceResolver {
  readonly #named = new Set<unknown>();
  #copies = 0;

  constructor(
    settings: XMLReferenceResolver,
    readonly writing: Writing,
    readonly idFor: IdRegistry | undefined,
  ) {
    super();
    Object.assign(this, settings);
    writing.hasIds = true;
  }

  /** @internal */
  override idOf(value: unknown): string | undefined {
    const id = super.idOf(value);
    this.writing.nextAttribute = id === undefined ? ID : REFERENCE;
    return id;
  }

  /** @internal The element's own value counts, since `value` may be what @Replace made of it. */
  override assignId(value: unknown): string {
    const original = this.writing.items[this.writing.latest];
    // Of an object and its copies, the first keeps the id. Later ones go by their turn, so that each save agrees.
    const owner = this.#named.has(original) ? `\0${this.#copies++}` : original;
    this.#named.add(original);
    return super.assignId(value, this.idFor?.(owner));
  }
}

/**
 * The objects of a writing that have references. Formats put an object's content at its first use in the model's
 * order, but the document has an order of its own.
 */
export class SharedObjects {
  /** By id: the rows of the content and of one reference, the number of references, and that of the uses met. */
  readonly #uses = new Map<unknown, { content: number; reference: number; count: number; met: number }>();
  readonly #placed = new Set<unknown>();
  /** For each row, how many uses precede it. */
  readonly #usesBefore: Int32Array | undefined;

  constructor(readonly writing: Writing) {
    const { kinds, items, hasIds } = writing;
    for (let row = 0, element = 0; hasIds && row < items.length; row++) {
      if (kinds[row] > 0) element = row;
      if (kinds[row] !== REFERENCE) continue;
      const uses = this.#uses.get(items[row]) ?? { content: -1, reference: element, count: 0, met: 0 };
      this.#uses.set(items[row], uses);
      uses.count++;
    }
    if (this.#uses.size === 0) return;
    const before = (this.#usesBefore = new Int32Array(items.length + 1));
    for (let row = 0, element = 0; row < items.length; row++) {
      if (kinds[row] > 0) element = row;
      const uses = kinds[row] === ID || kinds[row] === REFERENCE ? this.#uses.get(items[row]) : undefined;
      if (uses && kinds[row] === ID) uses.content = element;
      before[row + 1] = before[row] + (uses ? 1 : 0);
    }
  }

  referencesTo(id: WrittenText): number {
    return this.#uses.get(id)?.count ?? 0;
  }

  /** Whether the element of a row is or holds a use of one. */
  occurIn(row: number): boolean {
    return this.#usesBefore !== undefined && this.#usesBefore[this.writing.after(row)] > this.#usesBefore[row];
  }

  isPlaced(element: ModelElement): boolean {
    return this.#placed.has(element.id?.text);
  }

  /** To be called in the document's order. The content goes to the first use that does not wait, or to the last. */
  visit(element: ModelElement, waits: boolean): void {
    const id = element.id?.text;
    const uses = this.#uses.get(id);
    if (!uses) return;
    const isLast = uses.met++ === uses.count;
    const takesContent = !this.#placed.has(id) && (!waits || isLast);
    if (takesContent) this.#placed.add(id);
    if (takesContent === element.isReference) element.body = takesContent ? uses.content : uses.reference;
  }
}

/** Whether two writings hold the same graph of values. Layout, prefixes and the order of attributes may differ. */
export function sameGraph(first: Writing, second: Writing): boolean {
  const others = outline(second);
  for (const line of outline(first)) if (line !== others.next().value) return false;
  return others.next().done === true;
}

/** For each element: its name, depth, attributes, and the text up to the next start tag. */
function* outline(writing: Writing): Generator<string> {
  const { kinds, names, items } = writing;
  for (let row = 0, ends: number[] = []; row < items.length;) {
    while (ends.at(-1)! <= row) ends.pop();
    const start = `${(names[row] as MarkupName).local} ${ends.push(writing.after(row))}`;
    const attributes: string[] = [];
    let text = "";
    while (kinds[++row] < 0) {
      const written = spelled(items[row] as WrittenText);
      if (kinds[row] === TEXT || kinds[row] === CDATA) text += written;
      else if (kinds[row] >= REFERENCE) attributes.push(`${(names[row] as MarkupName).expanded}=${written}`);
    }
    yield `${start}\0${attributes.sort().join("\0")}\0${text.replace(/[ \t\r\n]+/g, "")}`;
  }
}
