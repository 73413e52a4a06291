// Which children share a field, and in what order the fields stand.
import { strongComponents } from "../generate/strong-components.js";
import type { SeenChild, ElementShape } from "./shape.js";

export function isMixed({ hasChildren, traits }: ElementShape): boolean {
  return hasChildren && traits.has("text");
}

/** Inside mixed content, a space beside a child is text too. */
export function markInlineSpace(shapes: Iterable<ElementShape>): void {
  const mixed = new Set([...shapes].filter(isMixed));
  for (const { children } of mixed) {
    for (const { shape } of children.values()) {
      if (!shape.traits.has("space")) continue;
      shape.traits.add("text");
      mixed.add(shape);
    }
  }
}

/**
 * The children of each field. Those that are interleaved share a list. Those that only come in varying order keep their
 * own fields, and the option `preserve` keeps that order.
 */
export function groupChildren(shape: ElementShape): SeenChild[][] {
  const children = [...shape.children.values()];
  if (children.length === 0) return [];
  if (isMixed(shape)) return [children];
  const places = new Map(children.map((child, place) => [child, place]));
  const inOrder = (group: SeenChild[]): SeenChild[] => group.sort((a, b) => places.get(a)! - places.get(b)!);

  const predecessors = new Map(children.map((child) => [child, [] as SeenChild[]]));
  const partners = new Map(children.map((child) => [child, [] as SeenChild[]]));
  for (const child of children) {
    for (const key of child.followers) predecessors.get(shape.children.get(key)!)!.push(child);
    for (const partner of [...child.interleaved].map((key) => shape.children.get(key)!)) {
      predecessors.get(child)!.push(partner);
      predecessors.get(partner)!.push(child);
      partners.get(child)!.push(partner);
      partners.get(partner)!.push(child);
    }
  }
  return strongComponents(predecessors).flatMap((unordered) => {
    const isInterleaved = (child: SeenChild): boolean => partners.get(child)!.length > 0;
    if (!unordered.some(isInterleaved)) return inOrder(unordered).map((child) => [child]);
    // A child that most parents have once, such as a title, is no item of the list that it stands beside.
    const isItem = (child: SeenChild): boolean =>
      isInterleaved(child) || child.isRepeated || child.count * 2 < shape.count;
    const items = inOrder(unordered).filter(isItem);
    return unordered.flatMap((child) => (child === items[0] ? [items] : isItem(child) ? [] : [[child]]));
  });
}
