import { changed } from "../base/changed.js";
import { limitError, type Limits } from "../base/limits.js";
import { XML_NAMESPACE, expandedName, qualifiedName, type QName } from "../base/qname.js";
import { XMLError, describe, locate, type XMLLocation } from "../base/xml-error.js";
import { namespaceOf, remembering, toQName } from "../engine/names.js";
import { ReadWalk } from "../engine/read-walk.js";
import { BaseCursor } from "../xml/read/base-cursor.js";
import {
  CHARACTERS,
  END_DOCUMENT,
  END_ELEMENT,
  NO_NAMESPACES,
  START_DOCUMENT,
  START_ELEMENT,
  type Cursor,
  type NamespaceScope,
} from "../xml/read/cursor.js";
import { attributesOf } from "./node-attributes.js";
import { lookUpPrefix } from "./node-scopes.js";
import { impliedDeclaration, keptPrefixes, prefixOfAttribute } from "./untyped-attributes.js";
import { XMLNode } from "./xml-node.js";

interface OpenNode {
  readonly node: XMLNode;
  readonly attributes: ReadonlyMap<string, string>;
  readonly parent: OpenNode | undefined;
  scope: NamespaceScope;
  /** For a node that was moved here from another document: where to look for a prefix that it does not know. */
  readonly host: OpenNode | undefined;
  uri: string;
  nextChild: number;
  /** How many of the first `counted` children have each name. Only an error asks. */
  counts?: Map<string, number>;
  counted: number;
}

const attributeName = /* @__PURE__ */ remembering((key: string) => toQName(key));

/** The Cursor over a tree of nodes. It gives the events that the tree's text would, but knows no lines. */
export class NodeCursor extends BaseCursor implements Cursor {
  readonly limits: Limits;
  type = START_DOCUMENT;
  serial = 0;
  depth: number;
  local = "";
  prefix = "";
  uri = "";
  parentUri: string | undefined;
  attributeCount = 0;
  hasPrefixedAttribute = false;
  text = "";
  readonly line: number;
  readonly column: number;

  readonly #root: XMLNode;
  readonly #outer: Cursor | undefined;
  #open: OpenNode | undefined;
  readonly #attributeNames: QName[] = [];
  readonly #attributeValues: string[] = [];

  /** With `outer`, the root stands for the element at whose end tag that cursor is, and has its depth and place. */
  constructor(root: XMLNode, limits: Limits, outer?: Cursor) {
    super();
    this.limits = limits;
    this.depth = outer ? outer.depth - 1 : 0;
    this.line = outer?.line ?? 0;
    this.column = outer?.column ?? 0;
    this.#root = root;
    this.#outer = outer;
  }

  get namespaces(): NamespaceScope {
    return this.#open?.scope ?? NO_NAMESPACES;
  }

  next(): number {
    if (this.type === END_DOCUMENT) return END_DOCUMENT;
    this.serial++;
    if (this.type === START_DOCUMENT) return this.#enter(this.#root);
    if (this.type === END_ELEMENT) {
      this.#open = this.#open!.parent;
      this.depth--;
    }
    const open = this.#open;
    if (!open) return (this.type = END_DOCUMENT);
    const { children } = open.node;
    let text = "";
    while (typeof children[open.nextChild] === "string") text += children[open.nextChild++] as string;
    if (text !== "") {
      this.text = this.#withinLimit(text);
      return (this.type = CHARACTERS);
    }
    if (open.nextChild < children.length) return this.#enter(children[open.nextChild++] as XMLNode);
    this.#show(open);
    return (this.type = END_ELEMENT);
  }

  /** At a start tag: lets `change` alter the element's node, and then shows that tag again. */
  revise(change: (node: XMLNode) => void): void {
    const { node, parent } = this.#open!;
    change(node);
    this.#open = parent;
    this.depth--;
    this.#enter(node);
  }

  #enter(node: XMLNode): number {
    const attributes = node instanceof XMLNode && attributesOf(node);
    if (!(attributes instanceof Map && Array.isArray(node.children))) {
      const message = `Found ${describe(node)} where an XMLNode belongs, with a Map of attributes and an array of children.`;
      throw new XMLError("value", message, this.location());
    }
    const parent = this.#open;
    const own = XMLNode.scopeOf(node);
    const scope = own ?? this.namespaces;
    const isMoved = scope !== parent?.scope && scope.outer !== parent?.scope;
    const host = isMoved ? parent : parent?.host;
    const open = (this.#open = { node, attributes, parent, scope, host, uri: "", nextChild: 0, counted: 0 });
    this.parentUri = parent?.uri;
    if (++this.depth > this.limits.depth) {
      throw limitError(this.limits, "depth", "The nesting of elements", this.location());
    }

    const name = toQName(node.name);
    const uri = namespaceOf(name);
    const added = [...this.#prefixesOf(open)].filter(([prefix, bound]) => lookUpPrefix(scope, prefix) !== bound);
    if (added.length > 0) open.scope = { declarations: added, outer: scope };
    const implied = impliedDeclaration(attributes, this);
    if (implied) open.scope = { declarations: [...added, implied], outer: scope };
    open.uri = uri ?? this.resolvePrefix("")!;
    this.#show(open);
    this.#readAttributes(attributes);
    return (this.type = START_ELEMENT);
  }

  /** What writing the node would declare. Its name has the last word. */
  #prefixesOf({ node, attributes }: OpenNode): Map<string, string> {
    const name = toQName(node.name);
    const prefixes = new Map(keptPrefixes(attributes));
    return namespaceOf(name) === undefined ? prefixes : prefixes.set(name.prefix ?? "", name.namespaceURI);
  }

  #show({ node, uri }: OpenNode): void {
    const { localName, prefix = "" } = toQName(node.name);
    this.local = localName;
    this.prefix = prefix;
    this.uri = uri;
  }

  #readAttributes(attributes: ReadonlyMap<string, unknown>): void {
    if (attributes.size > this.limits.attributes) {
      throw limitError(this.limits, "attributes", "The number of attributes", this.location());
    }
    this.attributeCount = 0;
    this.hasPrefixedAttribute = false;
    for (const [key, value] of attributes) {
      const name = attributeName(key);
      if (typeof value !== "string") {
        const message = `An untyped attribute holds ${describe(value)}. Turn it into a string.`;
        throw new XMLError("value", message, this.location(name.localName));
      }
      this.hasPrefixedAttribute ||= name.namespaceURI !== "";
      this.#attributeNames[this.attributeCount] = name;
      this.#attributeValues[this.attributeCount++] = this.#withinLimit(value);
    }
  }

  #withinLimit(text: string): string {
    if (text.length <= this.limits.textLength) return text;
    throw locate(limitError(this.limits, "textLength", "The text"), this.location());
  }

  attributeLocal(index: number): string {
    return this.#attributeNames[index].localName;
  }

  attributeUri(index: number): string {
    return this.#attributeNames[index].namespaceURI;
  }

  attributeValue(index: number): string {
    return this.#attributeValues[index];
  }

  /** A node keeps only the namespace of an attribute, so one made by hand may have no prefix yet. */
  attributePrefix(index: number): string {
    const uri = this.attributeUri(index);
    if (uri === "" || uri === XML_NAMESPACE) return uri && "xml";
    const { attributes } = this.#open!;
    const own = prefixOfAttribute(attributes, expandedName(uri, this.attributeLocal(index)));
    if (own) return own;
    for (const [prefix, bound] of keptPrefixes(attributes) ?? []) {
      if (prefix && bound === uri) return prefix;
    }
    return "";
  }

  declarations(): readonly (readonly [prefix: string, uri: string])[] {
    const { node, parent, scope } = this.#open!;
    const own = XMLNode.scopeOf(node);
    if (!own) return scope === (parent?.scope ?? NO_NAMESPACES) ? [] : scope.declarations;
    // What the element declared where it was read counts even if it was needless.
    const stated = new Map(own.outer && parent && own.outer === XMLNode.scopeOf(parent.node) ? own.declarations : []);
    return [...this.#prefixesOf(this.#open!)].filter(
      ([prefix, uri]) => stated.get(prefix) === uri || lookUpPrefix(parent?.scope ?? NO_NAMESPACES, prefix) !== uri,
    );
  }

  resolvePrefix(prefix: string): string | undefined {
    if (prefix === "") return lookUpPrefix(this.namespaces, "");
    for (let open = this.#open; open; open = open.host) {
      const uri = lookUpPrefix(open.scope, prefix);
      if (uri) return uri;
    }
    return prefix === "xml" ? XML_NAMESPACE : undefined;
  }

  close(): void {
    this.type = END_DOCUMENT;
  }

  location(attribute?: string): XMLLocation {
    let path = attribute === undefined ? "" : `/@${attribute}`;
    for (let open = this.#open; open?.parent; open = open.parent) path = stepToChild(open.parent) + path;
    const outer = this.#outer?.location();
    return { ...outer, path: this.#open && (outer?.path ?? `/${tagOf(this.#root)}`) + path };
  }
}

function tagOf({ name }: XMLNode): string {
  const { prefix = "", localName } = toQName(name);
  return qualifiedName(prefix, localName);
}

/** The step of a path to the child that is open. */
function stepToChild(open: OpenNode): string {
  const { children } = open.node;
  const counts = (open.counts ??= new Map<string, number>());
  while (open.counted < open.nextChild) {
    const child = children[open.counted++];
    if (typeof child !== "string") counts.set(tagOf(child), (counts.get(tagOf(child)) ?? 0) + 1);
  }
  const tag = tagOf(children[open.nextChild - 1] as XMLNode);
  return counts.get(tag)! > 1 ? `/${tag}[${counts.get(tag)}]` : `/${tag}`;
}

/**
 * Reads a node in the place of the element that another walk has just read to its end tag, with that walk's settings,
 * references and session. It starts at the node's start tag.
 */
export class NodeWalk extends ReadWalk {
  readonly #outer: ReadWalk;

  constructor(node: XMLNode, outer: ReadWalk) {
    // An observer follows the outer cursor, which does not move.
    super(new NodeCursor(node, outer.cursor.limits, outer.cursor), changed(outer.settings, { observer: undefined }));
    this.#outer = outer;
    this.cursor.next();
  }

  override get session(): Map<unknown, unknown> {
    return this.#outer.session;
  }
}
