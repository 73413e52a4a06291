import { Asserted, Call, Documented, Imported, Reference, Thunk, isList, type Expression } from "../declarations.js";
import type { FileScope } from "./file-scope.js";
import { WIDTH, docComment, quote } from "./source-text.js";

const MOST_ON_OWN_LINES = 20;

/** Code that may be broken into lines: one item to a line, between `open` and `close`. */
interface Layout {
  readonly open: string;
  readonly items: readonly Layout[];
  readonly close: string;
  /** For a comment on the lines above it. */
  readonly documentation?: readonly string[];
}

/** `before`, the expression and `after`, on as few lines as fit. */
export function printExpression(
  before: string,
  expression: Expression,
  after: string,
  scope: FileScope,
  indent = "",
): string {
  return print(enclosed(before, layOut(expression, scope), after), indent, "");
}

function unbroken(text: string): Layout {
  return { open: text, items: [], close: "" };
}

function enclosed(before: string, { open, items, close }: Layout, after: string): Layout {
  return { open: before + open, items, close: close + after };
}

function layOut(expression: Expression, scope: FileScope): Layout {
  if (typeof expression === "string") return unbroken(quote(expression));
  if (typeof expression === "bigint") return unbroken(`${expression}n`);
  if (Object.is(expression, -0)) return unbroken("-0");
  if (typeof expression !== "object" || expression === null) return unbroken(String(expression));
  if (expression instanceof Reference || expression instanceof Imported) return unbroken(scope.value(expression));
  if (expression instanceof Call) return layOutCall(expression, scope);
  if (expression instanceof Thunk) {
    const result = layOut(expression.result, scope);
    return result.open.startsWith("{") ? enclosed("() => (", result, ")") : enclosed("() => ", result, "");
  }
  if (expression instanceof Documented) return layOut(expression.value, scope);
  if (expression instanceof Asserted)
    return enclosed("", layOut(expression.value, scope), scope.type(expression.assertion));
  if (isList(expression)) {
    const items = expression.map((item) => layOut(item, scope));
    return items.length === 1 && items[0].items.length > 0
      ? enclosed("[", items[0], "]")
      : { open: "[", items, close: "]" };
  }
  const items = Object.entries(expression).map(([key, value]) => {
    const property = enclosed(`${printKey(key)}: `, layOut(value, scope), "");
    return value instanceof Documented ? { ...property, documentation: value.documentation } : property;
  });
  return { open: "{", items, close: "}" };
}

/** A last argument that is an object or an array is broken in place of the call. */
function layOutCall({ callee, inputs }: Call, scope: FileScope): Layout {
  const open = `${oneLine(layOut(callee, scope))}(`;
  const items = inputs.map((input) => layOut(input, scope));
  const last = items.at(-1);
  if (!last || !/[[{]$/.test(last.open)) return { open, items, close: ")" };
  const others = items.slice(0, -1).map((item) => `${oneLine(item)}, `);
  if (others.join("").length > WIDTH * 0.75) return { open, items, close: ")" };
  return enclosed(open + others.join(""), last, ")");
}

function printKey(key: string): string {
  // Even in quotes, this key would set the object's prototype.
  if (key === "__proto__") return `[${quote(key)}]`;
  return /^[a-z_$][\w$]*$/i.test(key) ? key : quote(key);
}

function padding({ open, items }: Layout): string {
  return open.endsWith("{") && items.length > 0 ? " " : "";
}

function oneLine(layout: Layout): string {
  return layout.open + padding(layout) + layout.items.map(oneLine).join(", ") + padding(layout) + layout.close;
}

/** What is left of `room` after the layout, on one line. It stops counting below zero. */
function roomAfter(layout: Layout, room: number): number {
  const { open, items, close } = layout;
  if (items.some(({ documentation }) => documentation?.length)) return -1;
  room -= open.length + close.length + 2 * (padding(layout).length + Math.max(items.length - 1, 0));
  for (let index = 0; index < items.length && room >= 0; index++) room = roomAfter(items[index], room);
  return room;
}

function print(layout: Layout, indent: string, comma: string): string {
  const { open, items, close } = layout;
  // Past half the width, more indentation would only make the text grow with the square of its depth.
  if (items.length === 0 || indent.length > WIDTH / 2 || roomAfter(layout, WIDTH - indent.length - comma.length) >= 0)
    return indent + oneLine(layout) + comma;
  const inner = `${indent}  `;
  const isLongList = items.length > MOST_ON_OWN_LINES && open.endsWith("[") && items.every(isUnbroken);
  const lines = isLongList
    ? filled(items, inner)
    : items.flatMap((item) => [...docComment(item.documentation ?? [], inner), print(item, inner, ",")]);
  return [indent + open, ...lines, indent + close + comma].join("\n");
}

function isUnbroken({ items }: Layout): boolean {
  return items.length === 0;
}

/** As many items to a line as fit. */
function filled(items: readonly Layout[], indent: string): string[] {
  const lines: string[] = [];
  for (const text of items.map((item) => `${oneLine(item)},`)) {
    if (lines.length > 0 && lines.at(-1)!.length + text.length < WIDTH) lines.push(`${lines.pop()} ${text}`);
    else lines.push(indent + text);
  }
  return lines;
}
