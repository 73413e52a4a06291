import type { QName } from "../base/qname.js";
import { toQName } from "../engine/names.js";
import { argumentError } from "../engine/user-code.js";
import { NO_NAMESPACES, type NamespaceScope } from "../xml/read/cursor.js";
import { NO_ATTRIBUTES, NodeAttributes, STORE, attributesOf } from "./node-attributes.js";
import { NODE_FORMAT } from "./node-class.js";
import { parseName, parsePath, type PrefixLookup } from "./node-path.js";
import { lookUpPrefix } from "./node-scopes.js";
import { copyAttributes, keptPrefixes } from "./untyped-attributes.js";
import { XMLNodeFormat } from "./xml-node-format.js";
import { attributeValues, descendants, select } from "./xml-node-search.js";

const NONE = new NodeAttributes(undefined, NO_ATTRIBUTES);

/** An element with no model: what `@AnyElement` holds, and what `fromXML(XMLNode, input)` makes of any document. */
export class XMLNode {
  /** @internal */
  static readonly [NODE_FORMAT]: XMLNodeFormat = new XMLNodeFormat(this);

  declare name: QName;
  /** Keyed `local` or `{uri}local`, without namespace declarations. */
  declare attributes: Map<string, string>;
  /** In order, with all white space. */
  declare children: (XMLNode | string)[];
  /** @internal */
  declare [STORE]: NodeAttributes;

  /** A name with no namespace takes the default namespace of the place where it is written. */
  constructor(
    name: string | QName,
    attributes?: Iterable<readonly [string, string]> | Readonly<Record<string, string>>,
    children?: Iterable<XMLNode | string>,
  ) {
    this.name = toQName(name);
    Object.defineProperty(this, "attributes", NodeAttributes.property);
    this.children = children === undefined ? [] : childrenOf(children);
    this[STORE] = attributes instanceof NodeAttributes ? attributes : storeOf(attributes);
  }

  /** @internal The declarations that were in force where a node was read. */
  static scopeOf(node: XMLNode): NamespaceScope | undefined {
    return NodeAttributes.scopeOf(node);
  }

  /** @internal */
  static withStore(name: QName, store: NodeAttributes): XMLNode {
    return new XMLNode(name, store as never);
  }

  /** The children without the text, as a new array. */
  get elements(): XMLNode[] {
    return this.children.filter((child) => typeof child !== "string");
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

  /**
   * The first element that a path selects. A bare name matches in any namespace, and a prefix is looked up in
   * `namespaces`, and then in the node's own document.
   *
   * @example
   * pom.find("dependencies/dependency[artifactId='junit']/version")?.text;
   */
  find(path: string, namespaces?: Readonly<Record<string, string>>): XMLNode | undefined {
    return select(this, parsePath(path, prefixLookup(this, namespaces))).next().value;
  }

  /** All the elements that a path selects, in document order. */
  findAll(path: string, namespaces?: Readonly<Record<string, string>>): XMLNode[] {
    return [...select(this, parsePath(path, prefixLookup(this, namespaces)))];
  }

  /** The value of the attribute `local`, which is in no namespace, or of `prefix:local` or `{uri}local`. */
  attribute(name: string | QName, namespaces?: Readonly<Record<string, string>>): string | undefined {
    const pattern = parseName(String(name ?? ""), true, prefixLookup(this, namespaces));
    if (!pattern) throw argumentError("An attribute's name", name, "local, prefix:local or {uri}local");
    return attributeValues(this, pattern)[0];
  }

  /** A deep copy, which knows the same prefixes. */
  clone(): XMLNode {
    const copyOf = (node: XMLNode): XMLNode => {
      const held = NodeAttributes.listOf(node) ?? copyAttributes(node.attributes);
      const store = held === NO_ATTRIBUTES ? node[STORE] : new NodeAttributes(XMLNode.scopeOf(node), held);
      const copy = XMLNode.withStore(node.name, store);
      copy.children = node.children;
      return copy;
    };
    const root = copyOf(this);
    descendants(root, (copy) => {
      copy.children = copy.children.map((child) => (typeof child === "string" ? child : copyOf(child)));
      return true;
    });
    return root;
  }

  toJSON(): { name: string; attributes: Record<string, string>; children: (XMLNode | string)[] } {
    return { name: this.name.toString(), attributes: Object.fromEntries(attributesOf(this)), children: this.children };
  }

  /** @internal Node would show the attributes as `[Getter/Setter]`. */
  [Symbol.for("nodejs.util.inspect.custom")](): object {
    let shown = SHOWN.get(this);
    // It stays the same object, or a cycle would not be seen.
    if (!shown) SHOWN.set(this, (shown = new Shown()));
    return Object.assign(shown, Object.fromEntries(Object.entries(this)));
  }
}

const Shown = class XMLNode {};
const SHOWN = new WeakMap<XMLNode, object>();

function storeOf(attributes: ConstructorParameters<typeof XMLNode>[1]): NodeAttributes {
  if (attributes === undefined) return NONE;
  if (typeof attributes !== "object" || !attributes) throw argumentError("Attributes", attributes, "an object");
  const entries = Symbol.iterator in attributes ? [...attributes] : Object.entries(attributes);
  return entries.length === 0 ? NONE : new NodeAttributes(undefined, new Map(entries));
}

function childrenOf(children: Iterable<XMLNode | string>): (XMLNode | string)[] {
  if (!children?.[Symbol.iterator]) throw argumentError("Children", children, "an array");
  return typeof children === "string" ? [children] : [...children];
}

/** @internal */
export const XML_NODE_FORMAT = XMLNode[NODE_FORMAT];

function prefixLookup(root: XMLNode, given: Readonly<Record<string, string>> | undefined): PrefixLookup {
  const usedBy = (node: XMLNode, prefix: string): string | undefined =>
    node.name.prefix === prefix ? node.name.namespaceURI : keptPrefixes(attributesOf(node))?.get(prefix);
  return (prefix) => {
    if (given && Object.hasOwn(given, prefix)) return given[prefix];
    if (!prefix) return undefined;
    let uri = usedBy(root, prefix) ?? lookUpPrefix(XMLNode.scopeOf(root) ?? NO_NAMESPACES, prefix);
    // Many documents declare a prefix only where they use it.
    descendants(root, (node) => !(uri ??= usedBy(node, prefix)));
    return uri;
  };
}
