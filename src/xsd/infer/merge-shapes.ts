// Decides which places hold the same kind of element. Any merge is safe: it only makes a class take more.
import { keyOfName } from "../generate/components.js";
import { hasDataNames } from "./data-names.js";
import { groupChildren, isMixed, markInlineSpace } from "./group-children.js";
import { ANY_NAME, ElementShape, shapesFrom, type SeenChild } from "./shape.js";

/** Leaves under the roots one shape for each kind of element. */
export function mergeShapes(roots: readonly SeenChild[]): void {
  const merger = new ShapeMerger(roots);
  for (const shape of merger.shapes()) if (shape.entries || hasDataNames(shape)) merger.foldChildren(shape);
  for (const namesakes of byName(merger.shapes())) merger.mergeAlike(namesakes);
  markInlineSpace(merger.shapes());
  while (merger.mergeUnionMembers()) markInlineSpace(merger.shapes());
}

class ShapeMerger {
  readonly #roots: readonly SeenChild[];
  readonly #mergedInto = new Map<ElementShape, ElementShape>();

  constructor(roots: readonly SeenChild[]) {
    this.#roots = roots;
  }

  /** Those that are left, with their links up to date. */
  shapes(): Set<ElementShape> {
    return shapesFrom(this.#roots, (shape) => this.#current(shape));
  }

  /** Makes all the children `entries`. */
  foldChildren(shape: ElementShape): void {
    this.#mergeAll(fold(this.#current(shape)));
  }

  /** Plain ones stay apart, since each place then has a scalar of its own. */
  mergeAlike(namesakes: readonly ElementShape[]): void {
    const kinds: ElementShape[] = [];
    for (const shape of namesakes.filter(({ isPlain }) => !isPlain)) {
      const own = this.#current(shape);
      const ancestor = namesakeAbove(shape);
      const isRecursive = ancestor !== undefined && sharedMembers(this.#current(ancestor), own) > 0;
      const kind = isRecursive ? ancestor : kinds.find((other) => areAlike(this.#current(other), own));
      if (kind) this.#mergeAll([[kind, shape]]);
      else kinds.push(shape);
    }
    for (const shape of namesakes.filter(({ isPlain, text }) => isPlain && !text.hasNonEmpty)) {
      const kind = namesakeAbove(shape) ?? kinds.find((other) => !this.#current(other).traits.has("text"));
      if (kind) this.#mergeAll([[kind, shape]]);
    }
  }

  /** In free content, such as a page's or a drawing's, a name means the same everywhere. False if nothing was merged. */
  mergeUnionMembers(): boolean {
    const before = this.#mergedInto.size;
    const members = [...this.shapes()].flatMap((shape) =>
      groupChildren(shape).flatMap((group) => (group.length > 1 || isMixed(shape) ? group : [])),
    );
    for (const [first, ...others] of byName(new Set(members.map(({ shape }) => shape))))
      this.#mergeAll(others.map((other) => [first, other]));
    return this.#mergedInto.size > before;
  }

  #current(shape: ElementShape): ElementShape {
    let current = shape;
    while (this.#mergedInto.has(current)) current = this.#mergedInto.get(current)!;
    if (current !== shape) this.#mergedInto.set(shape, current);
    return current;
  }

  #mergeAll(pairs: [ElementShape, ElementShape][]): void {
    // The loop comes to the pairs that it adds.
    for (const pair of pairs) {
      const [kept, other] = pair.map((shape) => this.#current(shape));
      if (kept === other) continue;
      this.#mergedInto.set(other, kept);
      for (const next of absorb(kept, other)) pairs.push(next);
    }
  }
}

/** Adds to `kept` what `other` has seen, and gives the pairs of their children, which must be merged too. */
function absorb(kept: ElementShape, other: ElementShape): [ElementShape, ElementShape][] {
  kept.count += other.count;
  kept.nulls += other.nulls;
  kept.text.addAll(other.text);
  for (const trait of other.traits) kept.traits.add(trait);
  for (const [key, attribute] of other.attributes) {
    const own = kept.attributes.get(key);
    if (own) {
      own.count += attribute.count;
      own.values.addAll(attribute.values);
    } else kept.attributes.set(key, attribute);
  }
  // No shape is made here, so that merging comes to an end where entries hold themselves.
  kept.entries ??= other.entries;
  other.entries ??= kept.entries;
  if (kept.entries) return [...fold(kept), ...fold(other), [kept.entries, other.entries!]];

  const pairs: [ElementShape, ElementShape][] = [];
  for (const [key, child] of other.children) {
    const own = kept.children.get(key);
    if (!own) {
      kept.children.set(key, child);
      continue;
    }
    own.count += child.count;
    own.isRepeated ||= child.isRepeated;
    for (const follower of child.followers) own.followers.add(follower);
    for (const sibling of child.interleaved) own.interleaved.add(sibling);
    pairs.push([own.shape, child.shape]);
  }
  return pairs;
}

function fold(shape: ElementShape): [ElementShape, ElementShape][] {
  const entries = (shape.entries ??= new ElementShape(ANY_NAME, shape));
  const children = [...shape.children.values()];
  if (children.some(({ isRepeated }) => isRepeated)) shape.traits.add("unfitKeys");
  shape.children.clear();
  return children.map((child) => [entries, child.shape]);
}

function byName(shapes: Iterable<ElementShape>): Iterable<ElementShape[]> {
  const groups = new Map<string, ElementShape[]>();
  for (const shape of shapes) {
    const key = keyOfName(shape.name);
    if (groups.has(key)) groups.get(key)!.push(shape);
    else if (shape.name !== ANY_NAME) groups.set(key, [shape]);
  }
  return groups.values();
}

function namesakeAbove({ name, parent }: ElementShape): ElementShape | undefined {
  while (parent && (parent.name.local !== name.local || parent.name.uri !== name.uri)) parent = parent.parent;
  return parent;
}

function sharedMembers(one: ElementShape, other: ElementShape): number {
  const members = new Set(one.members);
  return other.members.filter((member) => members.has(member)).length;
}

/** Whether most of the smaller one is in the other, and a merge would not mix text with elements. */
function areAlike(one: ElementShape, other: ElementShape): boolean {
  const wouldMix = (a: ElementShape, b: ElementShape): boolean =>
    a.traits.has("text") && b.hasChildren && !b.traits.has("text");
  if (wouldMix(one, other) || wouldMix(other, one)) return false;
  return sharedMembers(one, other) * 2 > Math.min(one.members.length, other.members.length);
}
