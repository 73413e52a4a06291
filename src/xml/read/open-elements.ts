import { XML_NAMESPACE } from "../../base/qname.js";
import { NO_NAMESPACES } from "./cursor.js";
import type { Name, NameTable } from "./name-table.js";

/** An element between its tags, or at depth 0 the document. One object serves each element at its depth in turn. */
export class OpenElement {
  /** Tells it from the earlier elements at its depth. */
  id = 0;
  line = 1;
  column = 1;
  /** Among the siblings of its name, from 1. */
  index = 1;
  uri = "";
  declarations: [prefix: string, uri: string][] | undefined = undefined;
  /** How much there was to undo before it started. */
  undoLength = 0;
  name: Name;
  readonly parent: OpenElement | undefined;

  constructor(name: Name, parent?: OpenElement) {
    this.name = name;
    this.parent = parent;
  }
}

/** The elements around a cursor: their places, their prefixes, and how many children of each name they have had. */
export class OpenElements {
  depth = 0;
  innermost: OpenElement;
  namespaces = NO_NAMESPACES;
  readonly #byDepth: OpenElement[];
  readonly #names: NameTable;
  #defaultUri = "";
  readonly #bindings = new Map<string, string | undefined>();
  /** Changes with every binding. While it stays, each name's namespace does. */
  #stamp: number;
  #sweepAt = 64;
  /** What open elements hide of their ancestors, in fours: a name with its count, or a prefix with its URI. */
  readonly #undo: unknown[] = [];
  #undoLength = 0;

  constructor(names: NameTable) {
    this.#names = names;
    this.#stamp = names.newId();
    this.#byDepth = [(this.innermost = new OpenElement(names.origin))];
    this.innermost.id = names.newId();
  }

  /** Counts a child of the innermost element. The count is kept on the name, so that no element needs a table. */
  count(name: Name): number {
    const { depth, innermost } = this;
    if (name.parentId === innermost.id) return ++name.count;
    const { parentDepth, parentId } = name;
    if (parentDepth < depth && this.#byDepth[parentDepth].id === parentId)
      this.#hide(name, parentId, parentDepth, name.count);
    name.parentId = innermost.id;
    name.parentDepth = depth;
    return (name.count = 1);
  }

  /** The caller gives it its namespace, once its declarations are made. */
  open(name: Name, index: number, line: number, column: number): OpenElement {
    const byDepth = this.#byDepth;
    if (++this.depth === byDepth.length) byDepth.push(new OpenElement(name, this.innermost));
    const element = (this.innermost = byDepth[this.depth]);
    element.name = name;
    element.id = this.#names.newId();
    element.index = index;
    element.line = line;
    element.column = column;
    element.undoLength = this.#undoLength;
    return element;
  }

  close(): void {
    const element = this.innermost;
    if (element.undoLength < this.#undoLength) this.#restore(element);
    this.innermost = element.parent!;
    this.depth--;
  }

  /** An empty `uri` undoes a prefix's binding. */
  declare(prefix: string, uri: string): void {
    const element = this.innermost;
    if (!element.declarations) this.namespaces = { declarations: (element.declarations = []), outer: this.namespaces };
    element.declarations.push([prefix, uri]);
    const bindings = this.#bindings;
    this.#hide(prefix, prefix === "" ? this.#defaultUri : bindings.get(prefix), 0, 0);
    this.#bind(prefix, uri || undefined);
    // A large Map crawls when one key is deleted and set again and again, so dead prefixes go in sweeps.
    if (bindings.size > this.#sweepAt) {
      for (const [key, bound] of bindings) if (!bound) bindings.delete(key);
      this.#sweepAt = 2 * bindings.size + 64;
    }
  }

  resolvePrefix(prefix: string): string | undefined {
    if (prefix === "") return this.#defaultUri;
    return this.#bindings.get(prefix) ?? (prefix === "xml" ? XML_NAMESPACE : undefined);
  }

  /** The namespace that an element of this name has here. */
  uriOf(name: Name): string | undefined {
    if (name.stamp !== this.#stamp) {
      name.uri = this.resolvePrefix(name.prefix);
      name.stamp = this.#stamp;
    }
    return name.uri;
  }

  path(): string {
    let path = "";
    for (let depth = 1; depth <= this.depth; depth++) {
      const { name, index } = this.#byDepth[depth];
      path += `/${name.raw}${index > 1 ? `[${index}]` : ""}`;
    }
    return path;
  }

  #bind(prefix: string, uri: string | undefined): void {
    if (prefix === "") this.#defaultUri = uri ?? "";
    else this.#bindings.set(prefix, uri);
    this.#stamp = this.#names.newId();
  }

  #hide(what: Name | string, first: unknown, second: number, third: number): void {
    const undo = this.#undo;
    undo[this.#undoLength++] = what;
    undo[this.#undoLength++] = first;
    undo[this.#undoLength++] = second;
    undo[this.#undoLength++] = third;
  }

  #restore(element: OpenElement): void {
    const undo = this.#undo;
    while (this.#undoLength > element.undoLength) {
      const at = (this.#undoLength -= 4);
      const what = undo[at] as Name | string;
      if (typeof what === "string") {
        this.#bind(what, undo[at + 1] as string | undefined);
      } else {
        what.parentId = undo[at + 1] as number;
        what.parentDepth = undo[at + 2] as number;
        what.count = undo[at + 3] as number;
      }
    }
    if (element.declarations) this.namespaces = this.namespaces.outer!;
    element.declarations = undefined;
  }
}
