import { NOTHING } from "./literal.js";
import type { MarkupName } from "./markup-name.js";
import type { PrefixBinding } from "./prefix-scope.js";

const RECENT = 256;
/** Beyond this many different names in one parent, paths give new names no index. */
const COUNTED_NAMES = 10_000;

/** An element being written, or the document. One object serves every element at its depth in turn. */
export class WrittenElement {
  readonly parent: WrittenElement | undefined;
  readonly depth: number;
  child: WrittenElement | undefined;
  tag = "";
  endTag = NOTHING;
  /** Where in the output its start tag's `>` is. */
  tagEnd = 0;
  /** Namespace declarations included. */
  attributes = 0;
  /** The last one that it declares. */
  binding: PrefixBinding | undefined;
  /** The namespace of bare names inside it, where that is not simply the default one. */
  bareUri: string | undefined = undefined;
  // Children are only noted, and counted in batches: an index is rarely asked for.
  #recent: string[] = [];
  #noted = 0;
  #counts: Map<string, number> | undefined;

  constructor(parent?: WrittenElement) {
    this.parent = parent;
    this.depth = parent ? parent.depth + 1 : 0;
  }

  enter({ tag, endTag, bareUri }: MarkupName): WrittenElement {
    this.note(tag);
    const child = (this.child ??= new WrittenElement(this));
    child.tag = tag;
    child.bareUri = bareUri;
    child.endTag = endTag;
    child.attributes = child.#noted = 0;
    child.binding = child.#counts = undefined;
    return child;
  }

  note(tag: string): void {
    if (this.#noted === RECENT) this.#count();
    this.#recent[this.#noted++] = tag;
  }

  /** With one more step if given: an attribute, or the next child of that name. */
  path(step?: string): string {
    this.#count();
    // The caller may know only the local name.
    const known =
      !step || this.#counts!.has(step) ? step : [...this.#counts!.keys()].find((tag) => tag.endsWith(`:${step}`));
    let path = step ? this.#step(known ?? step, 1) : "";
    for (let { parent, tag } = this as WrittenElement; parent; { parent, tag } = parent)
      path = parent.#step(tag, 0) + path;
    return path || "/";
  }

  #step(tag: string, ahead: number): string {
    this.#count();
    const index = (this.#counts!.get(tag) ?? 0) + ahead;
    return index > 1 ? `/${tag}[${index}]` : `/${tag}`;
  }

  #count(): void {
    const counts = (this.#counts ??= new Map<string, number>());
    for (let from = 0, to = 0; from < this.#noted; from = to) {
      const tag = this.#recent[from]!;
      while (to < this.#noted && this.#recent[to] === tag) to++;
      const count = counts.get(tag) ?? 0;
      if (count || counts.size < COUNTED_NAMES) counts.set(tag, count + to - from);
    }
    this.#noted = 0;
  }
}
