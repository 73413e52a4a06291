import type { QName } from "../base/qname.js";
import { toQName } from "../engine/names.js";
import { argumentError } from "../engine/user-code.js";

/** An element with no model: what `@AnyElement` holds, and what `fromXML(XMLNode, input)` makes of any document. */
export class XMLNode {
  name: QName;
  /** Keyed `local` or `{uri}local`, without namespace declarations. */
  attributes: Map<string, string>;
  /** In order, with all white space. */
  children: (XMLNode | string)[];

  /** A name with no namespace takes the default namespace of the place where it is written. */
  constructor(
    name: string | QName,
    attributes: Iterable<readonly [string, string]> | Readonly<Record<string, string>> = [],
    children: Iterable<XMLNode | string> = [],
  ) {
    if (typeof attributes !== "object" || !attributes) throw argumentError("Attributes", attributes, "an object");
    if (!children?.[Symbol.iterator]) throw argumentError("Children", children, "an array");
    this.name = toQName(name);
    this.attributes = new Map(Symbol.iterator in attributes ? attributes : Object.entries(attributes));
    this.children = typeof children === "string" ? [children] : [...children];
  }

  /** All the text inside, that of descendants too. Setting it replaces the children. */
  get text(): string {
    let text = "";
    const unvisited: (XMLNode | string)[] = [this];
    for (let next = unvisited.pop(); next !== undefined; next = unvisited.pop()) {
      if (typeof next === "string") text += next;
      else for (let index = next.children.length; index-- > 0;) unvisited.push(next.children[index]);
    }
    return text;
  }

  set text(text: string) {
    this.children = text === "" ? [] : [text];
  }

  toJSON(): { name: string; attributes: Record<string, string>; children: (XMLNode | string)[] } {
    return { name: this.name.toString(), attributes: Object.fromEntries(this.attributes), children: this.children };
  }
}
