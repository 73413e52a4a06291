import { XMLReferenceResolver } from "../engine/reference-resolver.js";
import type { SourceElement } from "./source-tree.js";
import type { TreeMarkup } from "./tree-markup.js";
import type { WrittenElement } from "./written-tree.js";

/** Gives each object the id that the source has for it, or else one that the source does not use. */
export class IdRegistry {
  readonly #ids = new Map<unknown, string>();
  readonly #taken = new Set<string>();
  #next = 0;

  constructor(elements: readonly SourceElement[], attribute: string) {
    for (const { attributes, value } of elements) {
      const id = attributes?.get(attribute);
      if (id === undefined) continue;
      this.#taken.add(id);
      if (!this.#ids.has(value)) this.#ids.set(value, id);
    }
  }

  idFor(value: unknown): string {
    let id = this.#ids.get(value);
    if (id !== undefined) return id;
    do id = String(this.#next++);
    while (this.#taken.has(id));
    this.#ids.set(value, id);
    return id;
  }
}

/** Marks the ids and references in a tree as it is written. Without a registry, it numbers them from 0. */
export class TreeResolver extends XMLReferenceResolver {
  readonly #markup: TreeMarkup;
  readonly #registry: IdRegistry | undefined;

  constructor(settings: XMLReferenceResolver, markup: TreeMarkup, registry: IdRegistry | undefined) {
    super();
    Object.assign(this, settings);
    this.#markup = markup;
    this.#registry = registry;
  }

  /** @internal */
  override idOf(value: unknown): string | undefined {
    const id = super.idOf(value);
    const element = this.#markup.latest;
    element.idIndex = element.attributes.length;
    element.isReference = id !== undefined;
    return id;
  }

  /** @internal The element's own value counts, since `value` may be what @Replace made of it. */
  override assignId(value: unknown): string {
    return super.assignId(value, this.#registry?.idFor(this.#markup.latest.value));
  }
}

/**
 * The shared objects of a tree. Formats put an object's content at its first use in the model's order,
 * but a reader needs it at the first use in the document's.
 */
export class SharedObjects {
  readonly #unvisited = new Map<string, WrittenElement>();
  readonly #uses = new Map<string, number>();

  constructor(elements: readonly WrittenElement[]) {
    for (const element of elements) {
      const { id } = element;
      if (id === undefined) continue;
      if (element.isReference) this.#uses.set(id, this.referencesTo(id) + 1);
      else this.#unvisited.set(id, element);
    }
  }

  referencesTo(id: string | undefined): number {
    return this.#uses.get(id!) ?? 0;
  }

  /** To be called in the document's order. A reference that comes before its object changes places with it. */
  visit(element: WrittenElement): void {
    const { id } = element;
    const definition = id === undefined ? undefined : this.#unvisited.get(id);
    if (!definition) return;
    this.#unvisited.delete(id!);
    if (definition === element) return;
    const own = element.attributes.splice(element.idIndex);
    element.attributes = element.attributes.concat(definition.attributes.splice(definition.idIndex));
    definition.attributes = definition.attributes.concat(own);
    [element.children, definition.children] = [definition.children, element.children];
    [element.pieces, definition.pieces] = [definition.pieces, element.pieces];
    [element.keepsSpace, definition.keepsSpace] = [definition.keepsSpace, element.keepsSpace];
    element.isReference = false;
    definition.isReference = true;
    for (const parent of [element, definition]) for (const child of parent.children) child.parent = parent;
  }
}
