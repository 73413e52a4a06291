import { admits, leavesOf } from "../../../structure/particle.js";
import type { ComplexType, SchemaLeaf, Wildcard } from "../components.js";
import { leafNames, standIns } from "./group-content.js";
import { InheritedNames } from "./inherited-names.js";

/**
 * The extensions that leave their base's fields as they are, and only add others. Planning just these fields keeps the
 * cost of a hierarchy from growing with the square of its depth. Each of `types` comes after its base.
 */
export function findPlainExtensions(types: readonly ComplexType[]): Set<ComplexType> {
  const plain = new Set<ComplexType>();
  const inherited = new InheritedNames<ComplexType>((type) => ownLeaves(type).flatMap(leafNames));
  /** Of each type with its bases: the wildcards, and the namespaces of the elements. */
  const contents = new Map<ComplexType | undefined, { wildcards: Wildcard[]; uris: Set<string> }>();
  for (const type of types) {
    const leaves = ownLeaves(type);
    const base = contents.get(type.base);
    const wildcards = [...(base?.wildcards ?? [])];
    const uris = new Set(base?.uris);
    for (const leaf of leaves) {
      if (leaf.kind === "any") wildcards.push(leaf.wildcard);
      else for (const { name } of standIns(leaf.element)) uris.add(name.uri);
    }
    contents.set(type, { wildcards, uris });

    // A name that comes again, or that a wildcard may take, can join fields that were apart in the base.
    const known = inherited.of(type);
    const names = leaves.flatMap(leafNames);
    const overlaps = names.length > 0 && wildcards.some((wildcard) => [...uris].some((uri) => admits(wildcard, uri)));
    if (!overlaps && !names.some((name) => known.has(name)) && keepsBase(type)) plain.add(type);
    for (const name of names) known.add(name);
  }
  return plain;
}

function ownLeaves({ ownParticle }: ComplexType): SchemaLeaf[] {
  return ownParticle ? leavesOf(ownParticle) : [];
}

function keepsBase({ base, isRestriction, isMixed, text, attributes, anyAttribute }: ComplexType): boolean {
  if (!base || isRestriction || isMixed || text !== base.text || anyAttribute !== base.anyAttribute) return false;
  // Beside a wildcard, the attribute `class` has a field already.
  if (anyAttribute && attributes.slice(base.attributes.length).some(({ name }) => name.local === "class")) return false;
  return base.attributes.every((use, index) => attributes[index] === use);
}
