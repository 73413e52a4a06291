// Documents as saxes sees them, so that a fault in our reader cannot hide one in our writer.
import { SaxesParser } from "saxes";

export const XSI = "http://www.w3.org/2001/XMLSchema-instance";
const XMLNS = "http://www.w3.org/2000/xmlns/";

export interface Named {
  /** As it is spelled, with its prefix. */
  name: string;
  local: string;
  uri: string;
}

export interface TreeAttribute extends Named {
  value: string;
}

export interface Tree extends Named {
  attributes: TreeAttribute[];
  declarations: Record<string, string>;
  /** All the declarations in force. */
  scope: Record<string, string>;
  children: (Tree | string)[];
}

export function parseTree(text: string): Tree {
  const parser = new SaxesParser({ xmlns: true });
  const open = [{ scope: { "": "" }, children: [] } as unknown as Tree];
  const addText = (piece: string) => {
    const { children } = open.at(-1)!;
    children.push(typeof children.at(-1) === "string" ? (children.pop() as string) + piece : piece);
  };
  parser.on("opentag", ({ name, local, uri, attributes, ns }) => {
    const parent = open.at(-1)!;
    const element: Tree = {
      name,
      local,
      uri,
      attributes: Object.values(attributes).filter((attribute) => attribute.uri !== XMLNS),
      declarations: { ...ns },
      scope: { ...parent.scope, ...ns },
      children: [],
    };
    parent.children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => open.pop());
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.write(text).close();
  return elementsIn(open[0])[0];
}

const escape = (text: string) => text.replace(/[<>&"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);

/** Goes by `name` and `declarations` alone. */
export function printTree({ name, attributes, declarations, children }: Tree): string {
  const pairs = [
    ...Object.entries(declarations).map(([prefix, uri]) => [prefix ? `xmlns:${prefix}` : "xmlns", uri]),
    ...attributes.map((attribute) => [attribute.name, attribute.value]),
  ];
  const content = children.map((child) => (typeof child === "string" ? escape(child) : printTree(child))).join("");
  return `<${name}${pairs.map(([key, value]) => ` ${key}="${escape(value)}"`).join("")}>${content}</${name}>`;
}

export const elementsIn = ({ children }: Tree) => children.filter((child) => typeof child !== "string");

export const textIn = ({ children }: Tree) => children.filter((child) => typeof child === "string").join("");

export const expanded = ({ uri, local }: Named) => (uri ? `{${uri}}${local}` : local);

/** What a model declares away, and what a type may spell otherwise. Without any, only layout may change. */
export interface Allowances {
  /** Whether a text that is a number, a boolean or a qualified name may change its spelling, and any its white space. */
  readonly spelling?: boolean;
  mayDrop?(element: Tree, earlierSiblings: Tree[]): boolean;
}

const isBlank = (text: string) => /^[ \t\n\r]*$/.test(text);
const SPELLED_OUT = new Map([
  ["true", "1"],
  ["false", "0"],
  ["Infinity", "INF"],
]);

/** A text that the spellings of one number or boolean share. */
export function bareValue(text: string): string {
  const bare = text.replace(/[ \t\n\r]/g, "");
  const [, sign, whole, fraction = "", exponent = "0"] =
    /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i.exec(bare) ?? [];
  if (whole === undefined) return SPELLED_OUT.has(bare) ? bareValue(SPELLED_OUT.get(bare)!) : bare;
  const digits = (whole + fraction).replace(/^0+/, "");
  const magnitude = digits.length - fraction.length + Number(exponent);
  return digits ? `${sign.replace("+", "")}.${digits.replace(/0+$/, "")}e${magnitude}` : "0";
}

function resolved(text: string, { scope }: Tree): string | undefined {
  const [, prefix = "", local] = /^\s*(?:([\w.-]+):)?([^\s:]+)\s*$/.exec(text) ?? [];
  return local && Object.hasOwn(scope, prefix) ? `{${scope[prefix]}}${local}` : undefined;
}

function isSameText(before: string, from: Tree, after: string, to: Tree, { spelling }: Allowances): boolean {
  const name = resolved(before, from);
  // A prefix that was bound must mean the same, even in what the model takes for a string.
  if (name !== undefined && before.includes(":")) return name === resolved(after, to) && (spelling || before === after);
  if (before === after) return true;
  return spelling === true && (bareValue(before) === bareValue(after) || (!!name && name === resolved(after, to)));
}

/** The first thing of `before` that `after` lacks. It may have more, and children of different names in any order. */
export function firstLoss(before: Tree, after: Tree, allowances: Allowances = {}, parentPath = ""): string | undefined {
  const path = `${parentPath}/${expanded(before)}`;
  if (expanded(before) !== expanded(after)) return `${path} became ${expanded(after)}`;
  for (const attribute of before.attributes) {
    const kept = after.attributes.find((other) => expanded(other) === expanded(attribute));
    const isType = expanded(attribute) === `{${XSI}}type`;
    const type = resolved(attribute.value, before);
    const isSame = isType
      ? kept && (type ? type === resolved(kept.value, after) : attribute.value === kept.value)
      : kept && isSameText(attribute.value, before, kept.value, after, allowances);
    if (!isSame) return `${path}/@${expanded(attribute)} became ${JSON.stringify(kept?.value)}`;
  }

  const [children, text] = [elementsIn(before), textIn(before)];
  const isLayout = isBlank(text) && isBlank(textIn(after)) && (children.length > 0 || elementsIn(after).length > 0);
  if (!isLayout && !isSameText(text, before, textIn(after), after, allowances))
    return `The text of ${path} became ${JSON.stringify(textIn(after))}`;
  if (children.length > 0 && !isBlank(text)) {
    const outline = (tree: Tree) =>
      JSON.stringify(tree.children.map((child) => (typeof child === "string" ? child : 0)));
    const drops = children.some((child, index) => allowances.mayDrop?.(child, children.slice(0, index)));
    if (!drops && outline(before) !== outline(after)) return `The text of ${path} moved among its children`;
  }

  const unmatched = new Map<string, Tree[]>();
  for (const child of elementsIn(after))
    unmatched.set(expanded(child), [...(unmatched.get(expanded(child)) ?? []), child]);
  for (const [index, child] of children.entries()) {
    const candidates = unmatched.get(expanded(child)) ?? [];
    const mayDrop = allowances.mayDrop?.(child, children.slice(0, index));
    // Whatever may have been dropped must not take the place of a later sibling.
    if (mayDrop) continue;
    const at = candidates.findIndex((candidate) => !firstLoss(child, candidate, allowances));
    if (at < 0)
      return candidates[0] ? firstLoss(child, candidates[0], allowances, path) : `${path}/${expanded(child)} is gone`;
    candidates.splice(0, at + 1);
  }
  return undefined;
}

/** What either document has and the other lacks. */
export function firstDifference(before: string, after: string): string | undefined {
  const [a, b] = [parseTree(before), parseTree(after)];
  return firstLoss(a, b) ?? firstLoss(b, a)?.replace(/^/, "Read backwards: ");
}
