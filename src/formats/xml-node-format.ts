import type { Class } from "../base/classes.js";
import type { QName } from "../base/qname.js";
import { XMLError, describe } from "../base/xml-error.js";
import { remembering, spelledName, toMarkupName, toQName } from "../engine/names.js";
import type { ReadWalk } from "../engine/read-walk.js";
import { SteppedFormat, type ReadFrame, type WriteFrame } from "../engine/stepped-format.js";
import type { Placement, WriteWalk } from "../engine/write-walk.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import type { Markup } from "../xml/write/markup.js";
import { NO_ATTRIBUTES, NodeAttributes, attributesOf, type AttributePairs } from "./node-attributes.js";
import { NodeReader } from "./node-reader.js";
import { keptPrefixes, writeUntypedAttributes } from "./untyped-attributes.js";
import type { XMLNode } from "./xml-node.js";

const elementName = remembering((name: QName) => toMarkupName(toQName(name), ""));

/** What writing their Map would do, unless a prefix needs a declaration. */
function writeAttributeList(markup: Markup, list: AttributePairs): boolean {
  let hasPrefix = false;
  for (let at = 0; at < list.length; at += 2) {
    const { uri, prefix } = list[at] as MarkupName;
    if (uri && markup.resolvePrefix(prefix!) !== uri) return false;
    if (uri) hasPrefix = true;
  }
  for (let at = 0; hasPrefix && at < list.length; at += 2) {
    const { uri, prefix } = list[at] as MarkupName;
    if (uri && prefix !== "xml" && indexOfPrefix(list, prefix!) === at) markup.declare(prefix!, uri);
  }
  for (let at = 0; at < list.length; at += 2) markup.attribute(list[at] as MarkupName, list[at + 1] as string);
  return true;
}

function indexOfPrefix(list: AttributePairs, prefix: string): number {
  for (let at = 0; at < list.length; at += 2) if ((list[at] as MarkupName).prefix === prefix) return at;
  return -1;
}

class NodeWriter implements WriteFrame {
  readonly #walk: WriteWalk;
  readonly #children: XMLNode["children"];
  readonly #asChild: Placement;
  /** False if the binding gives nodes another format. */
  readonly #hasFormat: boolean;
  #index = 0;

  constructor(walk: WriteWalk, children: XMLNode["children"], asChild: Placement) {
    this.#hasFormat = walk.settings.source.findFormat(asChild.declared!) instanceof XMLNodeFormat;
    this.#walk = walk;
    this.#children = children;
    this.#asChild = asChild;
  }

  step(): boolean {
    const walk = this.#walk;
    const children = this.#children;
    while (this.#index < children.length) {
      const child = children[this.#index++];
      if (typeof child === "string") walk.markup.text(child);
      else if (!this.#writeLeaf(child) && walk.open(child, this.#asChild)) return false;
    }
    return true;
  }

  /** Most nodes have no attributes and one text, and need nothing of the walk. */
  #writeLeaf(node: XMLNode): boolean {
    const { markup, settings } = this.#walk;
    if (!this.#hasFormat || settings.observer || settings.references || node?.constructor !== this.#asChild.declared)
      return false;
    const { children } = node;
    const text = Array.isArray(children) && children.length === 1 && children[0];
    if (typeof text !== "string" || NodeAttributes.listOf(node) !== NO_ATTRIBUTES) return false;
    markup.leaf(elementName(node.name), text, false);
    return true;
  }
}

export class XMLNodeFormat extends SteppedFormat<XMLNode> {
  readonly #Node: typeof XMLNode;
  readonly #asChild: Placement;

  /** It is given the class, whose module imports this one. */
  constructor(Node: typeof XMLNode) {
    super(Node);
    this.#Node = Node;
    this.#asChild = { name: undefined, naming: "element", declared: Node };
  }

  beginRead(walk: ReadWalk, _type: Class): ReadFrame {
    return new NodeReader(walk, this.#Node);
  }

  beginWrite(walk: WriteWalk, node: XMLNode): WriteFrame | undefined {
    const { markup } = walk;
    const { children } = node;
    if (!Array.isArray(children))
      throw new XMLError("value", `A node's children are ${describe(children)}. Give an array.`);
    const list = NodeAttributes.listOf(node);
    if (!list || !writeAttributeList(markup, list)) writeUntypedAttributes(markup, attributesOf(node), children);
    if (children.length === 1 && typeof children[0] === "string") {
      markup.text(children[0]);
      return undefined;
    }
    // Indentation would be read back as text, so only a whole document of nodes is indented.
    const inModel = markup.depth > 1 && !(walk.parentValue() instanceof this.#Node);
    if (inModel || children.some((child) => typeof child === "string")) markup.keepSpace();
    return children.length === 0 ? undefined : new NodeWriter(walk, children, this.#asChild);
  }

  override nameOf(node: XMLNode): MarkupName {
    const shared = elementName(node.name);
    if (!shared.uri) return shared;
    // The prefix is part of what a signature covers, so another prefix of the same URI will not do.
    const list = NodeAttributes.listOf(node);
    const at = list ? indexOfPrefix(list, shared.prefix!) : -1;
    const declared =
      at >= 0 ? (list![at] as MarkupName).uri : !list && keptPrefixes(node.attributes)?.get(shared.prefix!);
    return declared === shared.uri ? spelledName(shared.local, shared.uri, shared.prefix!) : shared;
  }

  override isBuiltLast(): boolean {
    return true;
  }

  override isReferenceable(): boolean {
    return false;
  }

  override holdsMarkup(): boolean {
    return true;
  }

  override ownsAttribute(): boolean {
    return true;
  }
}
