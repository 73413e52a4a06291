// A Map takes more memory and time than all the rest of a node, so a node that was read makes its own only when asked.
import { argumentError } from "../engine/user-code.js";
import type { NamespaceScope } from "../xml/read/cursor.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import { keepPrefixOfAttribute } from "./untyped-attributes.js";
import type { XMLNode } from "./xml-node.js";

/** Names and values in turn. No value has a prefix that needs keeping. */
export type AttributePairs = readonly (MarkupName | string)[];

export const NO_ATTRIBUTES: AttributePairs = [];
const EMPTY_MAP: ReadonlyMap<string, string> = new Map();

/** The key of a node's NodeAttributes. A private field of the node would be out of reach of a proxy. */
export const STORE: unique symbol = Symbol("attributes");

/**
 * A node's attributes, and the declarations in force where it was read. Its fields are private, so that all instances are
 * deeply equal. While it holds NO_ATTRIBUTES, many nodes may share it.
 */
export class NodeAttributes {
  readonly #scope: NamespaceScope | undefined;
  #held: AttributePairs | Map<string, string> | MarkupName;
  /** That of the only attribute, which needs no list: its name is what is held. */
  #value: string | undefined;

  constructor(scope: NamespaceScope | undefined, held: AttributePairs | Map<string, string>) {
    const isOne = Array.isArray(held) && held.length === 2;
    this.#scope = scope;
    this.#held = isOne ? (held[0] as MarkupName) : held;
    this.#value = isOne ? (held[1] as string) : undefined;
  }

  /** With a tag of its own, Vue and the like leave it unwrapped. */
  get [Symbol.toStringTag](): string {
    return "NodeAttributes";
  }

  /**
   * The node's `attributes`. It is an own property, as only those count in a comparison of nodes. So whatever copies a
   * node by its properties has made the Map, and takes that.
   */
  static readonly property: PropertyDescriptor & ThisType<XMLNode> = {
    enumerable: true,
    configurable: true,
    get() {
      const list = NodeAttributes.listOf(this);
      if (list) NodeAttributes.#replace(this, mapOf(list));
      const held = this[STORE].#held;
      // A frozen node keeps the store that it shares.
      return held === NO_ATTRIBUTES ? new Map() : held;
    },
    set(attributes: Map<string, string>) {
      if (Array.isArray(attributes)) throw argumentError("A node's attributes", attributes, "a Map from name to text");
      this[STORE] = new NodeAttributes(NodeAttributes.scopeOf(this), attributes);
    },
  };

  static #replace(node: XMLNode, attributes: Map<string, string>): void {
    const store = node[STORE];
    if (store.#held === NO_ATTRIBUTES)
      return void Reflect.set(node, STORE, new NodeAttributes(store.#scope, attributes));
    store.#held = attributes;
    store.#value = undefined;
  }

  static scopeOf({ [STORE]: store }: XMLNode): NamespaceScope | undefined {
    return store !== undefined && #scope in store ? store.#scope : undefined;
  }

  /** Undefined once the node has its Map. */
  static listOf({ [STORE]: store }: XMLNode): AttributePairs | undefined {
    if (store === undefined || !(#held in store)) return undefined;
    if (store.#value !== undefined) return [store.#held as MarkupName, store.#value];
    return Array.isArray(store.#held) ? store.#held : undefined;
  }
}

/** A node's attributes to look at. The node stays as light as it is. */
export function attributesOf(node: XMLNode): ReadonlyMap<string, string> {
  const list = NodeAttributes.listOf(node);
  return list === undefined ? node.attributes : list === NO_ATTRIBUTES ? EMPTY_MAP : mapOf(list);
}

function mapOf(list: AttributePairs): Map<string, string> {
  const attributes = new Map<string, string>();
  for (let at = 0; at < list.length; at += 2) {
    const { expanded, prefix, uri } = list[at] as MarkupName;
    attributes.set(expanded, list[at + 1] as string);
    if (uri) keepPrefixOfAttribute(attributes, expanded, prefix!, uri);
  }
  return attributes;
}
