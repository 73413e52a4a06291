// The elements of a message that others point to.
import { expandedName } from "../base/qname.js";
import { XMLError, describe } from "../base/xml-error.js";
import { attributesOf } from "../formats/node-attributes.js";
import { descendants } from "../formats/xml-node-search.js";
import type { XMLNode } from "../formats/xml-node.js";
import { ENCODING_11, ENCODING_12 } from "./namespaces.js";

/** The attributes of SOAP 1.1, and then those of 1.2. */
export const ID_KEYS = ["id", expandedName(ENCODING_12, "id")];
export const REFERENCE_KEYS = ["href", expandedName(ENCODING_12, "ref")];
export const ROOT_KEY = expandedName(ENCODING_11, "root");

export function idOf(node: XMLNode): string | undefined {
  const attributes = attributesOf(node);
  return attributes.get(ID_KEYS[1]) ?? attributes.get(ID_KEYS[0]);
}

/** The URI that an element points to. SOAP 1.2 has the bare id, to which PHP adds the `#` of 1.1. */
export function referenceOf(node: XMLNode): string | undefined {
  const attributes = attributesOf(node);
  return attributes.get(REFERENCE_KEYS[1])?.trim().replace(/^#?/, "#") ?? attributes.get(REFERENCE_KEYS[0])?.trim();
}

/** A quick look for `ref="#` in the bytes of a message, in UTF-8 or UTF-16, which spares most messages a tree. */
export function mayHaveReferences(bytes: Uint8Array): boolean {
  const isQuote = (byte: number): boolean => byte === 0x22 || byte === 0x27;
  for (let at = bytes.indexOf(0x23); at >= 0; at = bytes.indexOf(0x23, at + 1)) {
    if (!isQuote(bytes[at - 1] || bytes[at - 2])) continue;
    const before = String.fromCharCode(...bytes.subarray(Math.max(at - 24, 0), at).filter((byte) => byte > 0x20));
    if (before.slice(0, -1).endsWith("ref=")) return true;
  }
  return false;
}

export class Targets {
  readonly envelope: XMLNode;
  /** `null` for an id that several elements have. */
  readonly #byId = new Map<string, XMLNode | null>();
  readonly #wanted = new Set<string>();

  constructor(envelope: XMLNode) {
    this.envelope = envelope;
    for (const node of descendants(envelope)) {
      const id = idOf(node);
      const reference = referenceOf(node);
      if (id !== undefined) this.#byId.set(id, this.#byId.has(id) ? null : node);
      if (reference?.startsWith("#")) this.#wanted.add(reference.slice(1));
    }
  }

  isWanted(id: string): boolean {
    return this.#wanted.has(id);
  }

  /** The element that has the value of an accessor: itself, unless it points to another. */
  holderOf(accessor: XMLNode): XMLNode {
    const uri = referenceOf(accessor);
    return uri?.startsWith("#") ? this.find(uri.slice(1)) : accessor;
  }

  find(id: string): XMLNode {
    const target = this.#byId.get(id);
    if (target) return target;
    const problem = target === null ? "Several elements have" : "No element has";
    throw new XMLError("reference", `${problem} the id ${describe(id)}, to which a reference points.`);
  }
}
