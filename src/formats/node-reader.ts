import { codeAt, detach, joinText } from "../base/characters.js";
import { QName, XSI_NAMESPACE } from "../base/qname.js";
import { remembering, spelledName } from "../engine/names.js";
import type { ReadWalk } from "../engine/read-walk.js";
import { NESTED_DEPTH, type ReadFrame } from "../engine/stepped-format.js";
import { START_ELEMENT, type Cursor, type NamespaceScope } from "../xml/read/cursor.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import { NO_ATTRIBUTES, NodeAttributes, type AttributePairs } from "./node-attributes.js";
import {
  LONGEST_USUAL_URI,
  hasBoundPrefix,
  keepPrefix,
  keepPrefixOfValue,
  readUntypedAttribute,
} from "./untyped-attributes.js";
import type { XMLNode } from "./xml-node.js";

/** Nodes share their names, which saves memory and lets the writer reuse its tags. */
const lastNames = remembering((_local: string): { name?: QName } => ({}));
/** More go into a Map, since a list is searched. */
const LONGEST_LIST = 32;
const LINE_FEED = 10;
/** The last text of each length that started a line: mostly indentation, which nodes then share. */
const lineStarts: string[] = Array.from({ length: 64 }, () => "");

function elementName({ uri, local, prefix }: Cursor): QName {
  const last = lastNames(local);
  if (last.name?.namespaceURI !== uri || last.name.prefix !== prefix) last.name = new QName(uri, local, prefix);
  return last.name;
}

/** Undefined if the attributes have prefixes to keep that their own names do not tell. */
function attributeList(cursor: Cursor): AttributePairs | undefined {
  const count = cursor.attributeCount;
  if (count === 0) return NO_ATTRIBUTES;
  if (count > LONGEST_LIST) return undefined;
  // oxlint-disable-next-line unicorn/no-new-array -- an array that has been pushed to keeps spare room
  const list = new Array<MarkupName | string>(2 * count);
  for (let index = 0; index < count; index++) {
    const local = cursor.attributeLocal(index);
    const value = cursor.attributeValue(index);
    const uri = cursor.attributeUri(index);
    const prefix = cursor.attributePrefix(index);
    if (uri && (!prefix || uri === XSI_NAMESPACE || uri.length > LONGEST_USUAL_URI)) return undefined;
    if (hasBoundPrefix(cursor, value, local)) return undefined;
    list[2 * index] = spelledName(local, uri, prefix);
    list[2 * index + 1] = detach(value);
  }
  return list;
}

function attributeMap(walk: ReadWalk): Map<string, string> {
  const { cursor } = walk;
  const attributes = new Map<string, string>();
  for (const [prefix, uri] of cursor.declarations()) keepPrefix(attributes, prefix, uri);
  for (let index = 0; index < cursor.attributeCount; index++) readUntypedAttribute(walk, index, attributes);
  return attributes;
}

function ownCopy(text: string): string {
  const { length } = text;
  if (length >= lineStarts.length || codeAt(text, 0) !== LINE_FEED) return detach(text);
  return lineStarts[length] === text ? lineStarts[length] : (lineStarts[length] = detach(text));
}

/** Reads one element as a node. Its fields are only declared, because V8 makes an object quicker by assignments. */
export class NodeReader implements ReadFrame {
  declare id: string | undefined;
  declare readonly instance: XMLNode;
  declare private readonly walk: ReadWalk;
  declare private readonly Node: typeof XMLNode;
  declare private readonly scope: NamespaceScope;
  /** What the nodes of this scope share that have no attributes. */
  declare private readonly none: NodeAttributes;
  /** The text since the last child element. */
  declare private run: string;

  constructor(walk: ReadWalk, Node: typeof XMLNode, parent?: NodeReader) {
    const { cursor } = walk;
    const scope = cursor.namespaces;
    const none = parent?.scope === scope ? parent.none : new NodeAttributes(scope, NO_ATTRIBUTES);
    const held = (!cursor.hasDeclarations && attributeList(cursor)) || attributeMap(walk);
    this.id = undefined;
    this.instance = Node.withStore(
      elementName(cursor),
      held === NO_ATTRIBUTES ? none : new NodeAttributes(scope, held),
    );
    this.walk = walk;
    this.Node = Node;
    this.scope = scope;
    this.none = none;
    this.run = "";
  }

  step(): boolean {
    const { walk } = this;
    const { cursor } = walk;
    for (;;) {
      this.text(cursor.readText());
      if (cursor.type !== START_ELEMENT) return true;
      if (cursor.depth > NESTED_DEPTH) return !this.child();
      const child = new NodeReader(walk, this.Node, this);
      while (!child.step()) child.accept(walk.drain());
      this.accept(walk.finish(child.end(), undefined));
    }
  }

  child(): boolean {
    this.walk.push(new NodeReader(this.walk, this.Node, this), undefined);
    return true;
  }

  accept(node: unknown): void {
    const { children } = this.instance;
    if (this.run !== "") children.push(ownCopy(this.run));
    this.run = "";
    children.push(node as XMLNode);
  }

  text(text: string): void {
    this.run = this.run === "" ? text : joinText(this.run, text);
  }

  end(): XMLNode {
    const node = this.instance;
    const { children } = node;
    const text = this.run && ownCopy(this.run);
    if (children.length > 0) {
      if (text !== "") children.push(text);
      // An array that has been pushed to keeps room for 16 more, which would be a quarter of a tree.
      node.children = children.slice();
    } else if (text !== "") {
      node.children = [text];
      if (hasBoundPrefix(this.walk.cursor, text)) keepPrefixOfValue(this.walk, node.attributes, text);
    }
    return node;
  }
}
