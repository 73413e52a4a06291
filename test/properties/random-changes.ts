// Random changes to a document, of the kinds that real files have and a model does not foresee.
import {
  XSI,
  elementsIn,
  expanded,
  parseTree,
  printTree,
  type Tree,
  type TreeAttribute,
} from "../support/document-tree.js";
import type { Random } from "./random.js";

/** Changes a document, given as all its elements with the root first. False if it offers no chance to. */
type Change = (elements: Tree[], random: Random) => boolean;

const TIMES = ["2031-12-31T23:30:00-05:00", "2031-12-31T23:30:00", "2031-12-31T23:30:00Z", "2031-12-31T24:00:00.000Z"];

export const allElements = (tree: Tree): Tree[] => [tree, ...elementsIn(tree).flatMap(allElements)];

const parentOf = (elements: Tree[], child: Tree) => elements.find(({ children }) => children.includes(child));

/** A copy that means the same wherever it is put. */
const portable = (tree: Tree): Tree => ({ ...structuredClone(tree), declarations: { ...tree.scope } });

function insert(parent: Tree, child: Tree | string, random: Random): true {
  parent.children.splice(random.below(parent.children.length + 1), 0, child);
  return true;
}

function remove<T>(items: T[], item: T): T {
  return items.splice(items.indexOf(item), 1)[0];
}

function addAttribute(element: Tree, { uri, local, value }: Omit<TreeAttribute, "name">): boolean {
  const prefix = !uri
    ? ""
    : uri.includes("/XML/1998/")
      ? "xml"
      : uri === XSI
        ? "xsi"
        : `added${element.attributes.length}`;
  const attribute = { name: prefix ? `${prefix}:${local}` : local, uri, local, value };
  if (element.attributes.some((other) => expanded(other) === expanded(attribute))) return false;
  if (prefix && prefix !== "xml") element.declarations[prefix] = uri;
  element.attributes.push(attribute);
  return true;
}

/** Applies `change` to one of the elements that `fits`. */
function toOne(
  fits: (element: Tree, elements: Tree[]) => unknown,
  change: (element: Tree, random: Random, elements: Tree[]) => unknown,
): Change {
  return (elements, random) => {
    const fitting = elements.filter((element) => fits(element, elements));
    return fitting.length > 0 && change(random.pick(fitting), random, elements) !== false;
  };
}

const any = () => true;
const isInner = (element: Tree, [root]: Tree[]) => element !== root;
const hasAttribute = ({ attributes }: Tree) => attributes.length > 0;
const textOf = ({ children }: Tree) => children.find((child) => typeof child === "string");
const isTime = (text: unknown) => typeof text === "string" && /^-?\d+-\d\d-\d\dT.*Z$/.test(text);

export const CHANGES: Record<string, Change> = {
  "a text is added": toOne(any, (element, random) => insert(element, "mark", random)),
  "an attribute is added": toOne(any, (element, random, elements) => {
    const known = elements.flatMap(({ attributes }) => attributes);
    const unknown = ["", "urn:new"].map((uri) => ({ uri, local: "new", value: "mark" }));
    return addAttribute(element, random.pick([...unknown, ...known]));
  }),
  "an attribute of xml or xsi is added": toOne(any, (element, random) =>
    addAttribute(
      element,
      random.pick([
        { uri: "http://www.w3.org/XML/1998/namespace", local: "lang", value: "en" },
        { uri: "http://www.w3.org/XML/1998/namespace", local: "space", value: "preserve" },
        { uri: XSI, local: "schemaLocation", value: "urn:a a.xsd" },
        { uri: XSI, local: "nil", value: "false" },
      ]),
    ),
  ),
  "a simple type is named": toOne(textOf, (element, random) => {
    element.declarations.xs = "http://www.w3.org/2001/XMLSchema";
    return addAttribute(element, { uri: XSI, local: "type", value: random.pick(["xs:string", "xs:int"]) });
  }),
  "an element is added": toOne(any, (element, random, elements) => {
    const added = { ...portable(random.pick(elements)), attributes: [], children: random.pick([["mark"], ["1"], []]) };
    return insert(element, (random.oneIn(3) ? { ...added, name: "new" } : added) as Tree, random);
  }),
  "an element is repeated": toOne(isInner, (element, random, elements) => {
    const copy = portable(element);
    if (random.oneIn(2)) for (const each of allElements(copy).slice(-1)) each.children = ["1"];
    return insert(parentOf(elements, element)!, copy, random);
  }),
  "an element is emptied": toOne(isInner, (element) => (element.children = [])),
  "an element is made nil": toOne(any, (element, random) => {
    if (!random.oneIn(4)) element.children = [];
    return addAttribute(element, { uri: XSI, local: "nil", value: "true" });
  }),
  "a text is moved": toOne(textOf, (element, random, elements) =>
    insert(random.pick(elements), remove(element.children, textOf(element)!), random),
  ),
  "an attribute is moved": toOne(hasAttribute, (element, random, elements) =>
    addAttribute(random.pick(elements), remove(element.attributes, random.pick(element.attributes))),
  ),
  "an element is moved among its siblings": toOne(isInner, (element, random, elements) => {
    const parent = parentOf(elements, element)!;
    return insert(parent, remove(parent.children, element), random);
  }),
  "an element is moved elsewhere": toOne(isInner, (element, random, elements) => {
    const moved = portable(remove(parentOf(elements, element)!.children, element));
    return insert(random.pick(allElements(elements[0])), moved, random);
  }),
  "an element is renamed": toOne(any, (element, random, elements) => {
    const local = random.oneIn(2) ? "new" : random.pick(elements).local;
    element.name = element.name.slice(0, -element.local.length) + local;
  }),
  "an attribute is renamed": toOne(hasAttribute, (element, random, elements) => {
    const { local, value } = remove(element.attributes, random.pick(element.attributes));
    const other = random.pick([{ uri: "urn:a", local }, ...elements.flatMap(({ attributes }) => attributes)]);
    return addAttribute(element, { ...other, value });
  }),
  "an element gets another prefix": toOne(any, (element, random) => {
    element.name = `other:${element.local}`;
    element.declarations.other = random.pick([element.uri || "urn:a", "urn:new"]);
  }),
  "an element gets a prefix of the root": toOne(isInner, (element, random, [root]) => {
    element.name = `outer:${element.local}`;
    root.declarations.outer ??= random.pick([element.uri || "urn:a", "urn:b", "urn:new"]);
  }),
  "an element is taken out": toOne(isInner, (element, _random, elements) =>
    remove(parentOf(elements, element)!.children, element),
  ),
  "a default namespace is declared": toOne(any, (element, random) => {
    element.declarations[""] = random.pick(["", "urn:a", "urn:new"]);
  }),
  "a time is spelled otherwise"(elements, random) {
    let found = false;
    const respelled = <T>(text: T) =>
      isTime(text) && (found = true) ? random.pick([...TIMES, `${text as string}`.replace("Z", "456Z")]) : text;
    for (const element of elements) {
      element.children = element.children.map(respelled);
      for (const attribute of element.attributes) attribute.value = respelled(attribute.value);
    }
    return found;
  },
};

/** Takes elements and attributes out of a document for as long as it `stillFails`, to make a fault easy to see. */
export async function shrink(document: string, stillFails: (text: string) => Promise<boolean>): Promise<string> {
  const root = parseTree(document);
  for (let at = 0; at < allElements(root).length; at++) {
    const { children, attributes } = allElements(root)[at];
    for (const parts of [children, attributes] as unknown[][]) {
      for (let index = parts.length - 1; index >= 0; index--) {
        const [part] = parts.splice(index, 1);
        if (!(await stillFails(printTree(root)))) parts.splice(index, 0, part);
      }
    }
  }
  return printTree(root);
}
