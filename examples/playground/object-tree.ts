// Shows a value as nested <details>. All text goes in as text nodes, so none of it can become markup.
import { BigDecimal } from "xml-bindery/math";

/** A long list would stall the page. */
const MOST_CHILDREN = 100;

function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, className: string, ...content: (Node | string)[]) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...content);
  return node;
}

function scalarText(value: unknown): string | undefined {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "number" || typeof value === "boolean" || value instanceof BigDecimal) return value.toString();
  if (value instanceof Date) return value.toISOString();
  return value === undefined ? "undefined" : undefined;
}

const typeName = (value: unknown) => (value instanceof Object ? value.constructor.name : typeof value);

export function objectTree(value: unknown, key?: string): HTMLElement {
  const label = key === undefined ? [] : [element("span", "key", key), ": "];
  const text = scalarText(value);
  if (text !== undefined) {
    const type = value === undefined ? [] : [" ", element("span", "type", typeName(value))];
    return element("div", "leaf", ...label, element("span", "value", text), ...type);
  }
  const isCollection = value instanceof Map || Array.isArray(value);
  const children: [string, unknown][] = value instanceof Map ? [...value] : Object.entries(value as object);
  const title = isCollection ? `${typeName(value)}(${children.length})` : typeName(value);
  const branch = element("details", "", element("summary", "", ...label, element("span", "class", title)));
  branch.open = true;
  branch.append(...children.slice(0, MOST_CHILDREN).map(([name, child]) => objectTree(child, name)));
  if (children.length > MOST_CHILDREN)
    branch.append(element("div", "leaf", `and ${children.length - MOST_CHILDREN} more`));
  return branch;
}
