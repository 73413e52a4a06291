// Tells apart the rpc operations that share a name.
import type { XMLNode } from "../formats/xml-node.js";
import { typeNameOf } from "./encoded-values.js";
import type { EnvelopeReader } from "./read-envelope.js";
import type { Operation } from "./service.js";
import { childSlot, classNamed, sectionOf, type Slot } from "./slots.js";

/** Those whose parts have the names that the request has, and of several those with its types. Never none. */
export function chooseOverloads<Route extends { readonly method: string; readonly operation: Operation }>(
  routes: readonly Route[],
  envelope: EnvelopeReader,
): readonly Route[] {
  const isDecided = routes.every(({ method }) => method === routes[0].method);
  if (isDecided || routes.some(({ operation }) => operation.request.wrapper === undefined)) return routes;
  const { binding } = envelope;
  const parts = envelope.peekParts();

  function keep(among: readonly Route[], fits: (part: XMLNode, slot: Slot) => boolean): readonly Route[] {
    const kept = among.filter(({ operation }) => {
      const section = sectionOf(operation.request.body!, binding);
      if (section?.children.length !== parts.length) return false;
      return parts.every((part) => {
        const slot = childSlot(section, part.name, true, binding);
        return slot && fits(part, slot);
      });
    });
    return kept.length > 0 ? kept : among;
  }

  function hasTypeOf(part: XMLNode, { scalar, type, items }: Slot): boolean {
    const name = typeNameOf(envelope.targets().holderOf(part));
    if (!name) return true;
    if (scalar) return name.localName === scalar.name;
    return type ? classNamed(name, type, binding) !== undefined : !items || name.localName.includes("Array");
  }

  return keep(
    keep(routes, () => true),
    hasTypeOf,
  );
}
