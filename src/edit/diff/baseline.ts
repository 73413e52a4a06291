import { append } from "../../base/sequences.js";
import { isInstance } from "../../engine/read-mark.js";
import { XMLNode } from "../../formats/xml-node.js";
import { takesBareName } from "../../structure/name-matching.js";
import type { Choice } from "../../structure/structure.js";
import type { MarkupName } from "../../xml/write/markup-name.js";
import { NO_VALUE, SKIPPED } from "../source/element-table.js";
import type { SourceElement } from "../source/source-element.js";
import { sameName, type Writing } from "./writing.js";
import { ModelElement, choiceFor, fieldOf, type Field } from "./model-element.js";

/** A child in the source that belongs to a field, yet left no trace in its value: an empty element, or a duplicate. */
export interface UnlinkedChild {
  readonly position: number;
  readonly field: Field;
  readonly choice: Choice | undefined;
  readonly value: unknown;
}

/** `positions` has, for each child, the position in the source of the one that it was read from, or -1. */
type Links = { readonly positions: Int32Array; readonly unlinked: readonly UnlinkedChild[] };

/** An element of the value as it was written just after loading, linked to the one that it was read from. */
export class BaselineElement extends ModelElement {
  declare readonly parent: BaselineElement | undefined;
  /** Whether the source has it as a reference to an object that comes later. */
  pointsAhead = false;
  /** Its index among its siblings, until its source is looked for. */
  #source: SourceElement | number | undefined;
  #links: Links | undefined;
  #kept: Map<number, BaselineElement> | undefined;

  constructor(writing: Writing, row: number, source?: SourceElement | number, parent?: BaselineElement) {
    super(writing, row, parent);
    this.#source = source;
  }

  /** Undefined for an initial value, which the source lacks. */
  get source(): SourceElement | undefined {
    if (typeof this.#source !== "number") return this.#source;
    const position = this.parent!.links.positions[this.#source];
    return (this.#source = position < 0 ? undefined : this.parent!.source!.child(position));
  }

  override child(at: number): BaselineElement {
    return this.#kept?.get(at) ?? new BaselineElement(this.writing, this.parts.children[at], at, this);
  }

  /** As `child`, which gives this same object from then on. */
  keep(at: number): BaselineElement {
    const child = this.child(at);
    (this.#kept ??= new Map()).set(at, child);
    // Linking at each step down spares a deep element a recursion up through all its ancestors.
    child.#source = child.source;
    return child;
  }

  /** Whether it stands for a node or an instance that reading made, which owns the unmodelled content inside. */
  get isReadObject(): boolean {
    const { value, writing } = this;
    const isObject = this.hasIdentity && (value instanceof XMLNode || isInstance(value, writing.formats));
    return isObject && this.choice?.kind !== "wrapper" && this.source?.value === value;
  }

  /** Whether it is one of a collection, as opposed to the value of a field or of a key. */
  get isEntry(): boolean {
    const { choice, parent, row, name, writing } = this;
    if (choice) return choice.member.collection !== undefined && !choice.member.isKeyedByName;
    return parent?.parts.children.some((other) => other !== row && sameName(name, writing.names[other])) ?? false;
  }

  /** A built-in map or set, whose children are not told apart by any model. */
  get isKeyedContainer(): boolean {
    return !this.section && typeof (this.value as Partial<Set<unknown>> | null | undefined)?.has === "function";
  }

  /** Whether, of several elements that give the value of a child, the last is the one that counts. */
  favoursLast({ choice, field }: ModelElement): boolean {
    if (!choice) return this.isKeyedContainer;
    return choice.member.collection
      ? choice.member.isMap
      : this.source?.document.options.repeated === "last" && typeof field !== "string";
  }

  get links(): Links {
    if (this.#links) return this.#links;
    const { source, childCount, parts, writing } = this;
    const positions = new Int32Array(childCount);
    let isInStep = source?.childCount === childCount;
    for (let at = 0; isInStep && at < childCount; positions[at] = at++) {
      const row = parts.children[at];
      const { value, local } = source!.child(at);
      isInStep = Object.is(writing.items[row], value) && (writing.names[row] as MarkupName).local === local;
    }
    if (!isInStep) positions.fill(-1);
    return (this.#links = { positions, unlinked: source && !isInStep ? link(this, source, positions) : [] });
  }
}

/** Fills `positions` for children that the source has in another order, or among others. Gives what is left over. */
function link(parent: BaselineElement, source: SourceElement, positions: Int32Array): UnlinkedChild[] {
  const { section } = parent;
  const unlinkedAt = (position: number): UnlinkedChild => {
    const { local, prefix, uri, value } = source.child(position);
    const choice = section && choiceFor(section, local, uri, takesBareName(prefix, uri, source.uri), value);
    return { position, field: fieldOf(section, choice, local), choice, value };
  };
  const found = new Map<Field, number[]>();
  for (let position = 0; position < source.childCount; position++) {
    const { field, choice } = unlinkedAt(position);
    if (choice || !section) append(found, field, position);
  }
  const written = new Map<Field, number[]>();
  for (let at = 0; at < positions.length; at++) append(written, parent.child(at).field, at);

  const taken = new Uint8Array(source.childCount);
  /** Links, in order, the children and the candidates whose values give the same key. */
  const pairUp = (group: number[], candidates: number[], keyOf: (value: unknown) => unknown, fromEnd = false): void => {
    const unlinked = group.filter((at) => positions[at] < 0);
    const stacks = new Map<unknown, number[]>();
    for (const position of unlinked.length === 0 ? [] : fromEnd ? candidates : candidates.toReversed()) {
      if (!taken[position]) append(stacks, keyOf(source.child(position).value), position);
    }
    for (const at of fromEnd ? unlinked.reverse() : unlinked) {
      positions[at] = stacks.get(keyOf(parent.child(at).value))?.pop() ?? -1;
      if (positions[at] >= 0) taken[positions[at]] = 1;
    }
  };
  const itself = (value: unknown): unknown => value;
  // By value, and then by order. A field that is written but never read has only an element that was skipped.
  const keys = [itself, (value: unknown) => value === SKIPPED, ...(section ? [() => true] : [])];
  for (const [field, group] of written) {
    for (const keyOf of keys) pairUp(group, found.get(field) ?? [], keyOf, parent.favoursLast(parent.child(group[0])));
  }
  // A hand-written format may read a value under one name and write it under another.
  const renamed = section ? [] : [...positions.keys()].filter((at) => parent.child(at).value !== NO_VALUE);
  const all = [...found.values()].flat();
  pairUp(renamed, all, itself);
  return all.filter((position) => !taken[position]).map(unlinkedAt);
}
