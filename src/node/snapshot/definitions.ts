// A file as a tree, for the readings that meet a reference without having met its object: because a later revision of
// the class has removed that place, or because an entry of a context is read before the others.
import { XMLNode } from "../../formats/xml-node.js";
import { XSI_TYPE } from "../../engine/names.js";
import { attributesOf } from "../../formats/node-attributes.js";
import { keepPrefix, keptPrefixes } from "../../formats/untyped-attributes.js";
import type { MarkupName } from "../../xml/write/markup-name.js";
import { ESCAPED, KEY, OWN, SNAPSHOT_NAMESPACE, markOf } from "./marks.js";

/** The names of the option `references`, where a file has those. */
export interface ReferenceNames {
  readonly identifier: MarkupName;
  readonly referenceNames: readonly MarkupName[];
}

/** The first place of each object that has an id. */
export class Definitions {
  /** The ids that stood under the names of the option `references`. In the tree, all have become marks. */
  readonly numbered = new Set<string>();
  readonly #byId = new Map<string, readonly [owner: XMLNode, field: string | undefined]>();
  readonly #namingKeys: readonly string[];

  constructor(root: XMLNode, names: ReferenceNames | undefined, classAttribute: MarkupName | undefined) {
    this.#namingKeys = [XSI_TYPE.expanded, (classAttribute ?? XSI_TYPE).expanded];
    root.attributes.delete(ESCAPED.expanded);
    const pending: (XMLNode | string)[] = [root];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (typeof node === "string") continue;
      if (names) this.#turnIntoMarks(node, names);
      for (const [key, id] of attributesOf(node)) {
        const [kind, field] = markOf(key) ?? [];
        if (kind === "id") this.#byId.set(id, [node, field]);
      }
      for (let index = node.children.length; index-- > 0;) pending.push(node.children[index]);
    }
  }

  /** An element that holds the object. For a field that had none of its own, one is made. */
  elementOf(id: string): XMLNode | undefined {
    const [owner, field] = this.#byId.get(id) ?? [];
    if (!owner || field === undefined) return owner;
    const element = new XMLNode("value");
    for (const [key, value] of attributesOf(owner)) {
      const [kind, of] = markOf(key) ?? [];
      if (of === field) element.attributes.set(`{${SNAPSHOT_NAMESPACE}}${kind}`, value);
      else if (kind === undefined && key.replace(/^\{.*\}/, "") === field) element.children = [value];
    }
    const entries = owner.elements.filter(({ name }) => name.localName === field);
    if (element.children.length === 0)
      element.children = entries.length > 0 || field !== "text" ? entries : [owner.text];
    return element;
  }

  /** What stands for a reference: the object's content, if given, under the name and with the class that this place has for it. */
  inPlaceOf(reference: XMLNode, definition: XMLNode | undefined): XMLNode {
    const node = new XMLNode(reference.name, undefined, definition?.children);
    for (const from of definition ? [definition, reference] : [reference]) {
      const attributes = attributesOf(from);
      for (const [prefix, uri] of keptPrefixes(attributes) ?? []) keepPrefix(node.attributes, prefix, uri);
      for (const [key, value] of attributes) {
        const isOfPlace = key === KEY.expanded || this.#namesClass(key, from);
        if (isOfPlace === (from === reference)) node.attributes.set(key, value);
      }
    }
    return node;
  }

  /** A class that has an attribute `class` of its own is named by `xsi:type`. */
  #namesClass(key: string, node: XMLNode): boolean {
    return key === XSI_TYPE.expanded || (this.#namingKeys.includes(key) && !attributesOf(node).has(XSI_TYPE.expanded));
  }

  /** Such ids count up from 0. Any other is data, such as an attribute of an XMLNode. */
  #turnIntoMarks(node: XMLNode, { identifier, referenceNames }: ReferenceNames): void {
    const attributes = attributesOf(node);
    const reference = referenceNames.find(({ expanded }) => this.numbered.has(attributes.get(expanded)!));
    const { expanded } = reference ?? identifier;
    const id = attributes.get(expanded);
    if (!reference && id !== String(this.numbered.size)) return;
    this.numbered.add(id!);
    node.attributes.set((reference ? OWN.ref : OWN.id).expanded, id!).delete(expanded);
  }
}
