import { toQName } from "../engine/names.js";
import { attributesOf } from "./node-attributes.js";
import { advancePath, matchesName, type NamePattern, type PathStep, type PathTest } from "./node-path.js";
import type { XMLNode } from "./xml-node.js";

/** The values of the attributes that have a name. */
export function attributeValues(node: XMLNode, pattern: NamePattern): string[] {
  return [...attributesOf(node)].flatMap(([key, value]) => {
    const { namespaceURI, localName } = toQName(key);
    return matchesName(pattern, namespaceURI, localName) ? value : [];
  });
}

/** A node and the elements inside it, each after its parent. It does not look inside those that `enters` refuses. */
export function descendants(root: XMLNode, enters?: (node: XMLNode) => boolean): XMLNode[] {
  const nodes = [root];
  for (const node of nodes) if (enters?.(node) !== false) for (const child of node.elements) nodes.push(child);
  return nodes;
}

/** The elements that a path selects, in document order. */
export function* select(root: XMLNode, first: PathStep[]): Generator<XMLNode, undefined> {
  // Each text is joined once, or nested elements that are all tested would take quadratic time.
  const texts = new Map<XMLNode | string, string>();
  const textOf = (outer: XMLNode): string => {
    for (const node of descendants(outer, (inner) => !texts.has(inner)).reverse()) {
      if (!texts.has(node))
        texts.set(
          node,
          node.children.reduce<string>((text, child) => text + (texts.get(child) ?? (child as string)), ""),
        );
    }
    return texts.get(outer)!;
  };
  const named = (nodes: XMLNode[], pattern: NamePattern): XMLNode[] =>
    nodes.filter(({ name }) => matchesName(pattern, name.namespaceURI, name.localName));
  const narrow = (nodes: XMLNode[], test: PathTest): XMLNode[] => {
    if (typeof test === "number") return test < 0 ? nodes.slice(-1) : nodes.slice(test - 1, test);
    const { value } = test;
    return nodes.filter((node) =>
      test.isAttribute
        ? attributeValues(node, test).some((text) => (value ?? text) === text)
        : named(node.elements, test).some((child) => value === undefined || textOf(child) === value),
    );
  };

  const open = [{ siblings: [root], index: 0, steps: first, passing: [] as Set<XMLNode>[] }];
  while (open.length > 0) {
    const level = open[open.length - 1];
    const node = level.siblings[level.index++];
    if (!node) {
      open.pop();
      continue;
    }
    const steps = advancePath(level.steps, node.name.namespaceURI, node.name.localName, (step) =>
      step.axis === "."
        ? step.tests.reduce(narrow, [node]).length > 0
        : (level.passing[level.steps.indexOf(step)] ??= new Set(
            step.tests.reduce(narrow, named(level.siblings, step)),
          )).has(node),
    );
    if (steps.some(({ axis }) => !axis)) yield node;
    if (steps.some(({ axis }) => axis)) open.push({ siblings: node.elements, index: 0, steps, passing: [] });
  }
}
