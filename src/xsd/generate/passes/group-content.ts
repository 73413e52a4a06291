// Fields are written one after another. So two names may have a field each only if one always comes before the other,
// and names that can come in either order must share a list. These are the cycles of the graph "may come before".
import { admits, isGroup, leavesOf } from "../../../structure/particle.js";
import {
  BUILTIN_ANY_TYPE,
  keyOfName,
  type ElementDeclaration,
  type SchemaLeaf,
  type SchemaParticle,
  type Wildcard,
} from "../components.js";
import { strongComponents } from "../strong-components.js";

/** Stands for the names that a wildcard takes. */
const ANY = "*";

/** Up to this many names, an edge for each pair costs little. */
const MOST_PAIRED = 16;

/** The elements that one field takes. */
export interface ContentGroup {
  readonly elements: readonly ElementDeclaration[];
  readonly wildcards: readonly Wildcard[];
  /** The wildcard admits the names of earlier groups too. */
  readonly overlaps: boolean;
  /** The element or the head of a substitution group, if there is only one. */
  readonly head: ElementDeclaration | undefined;
  readonly min: number;
  readonly max: number;
  readonly documentation: readonly string[];
}

/** Splits a content model into groups, in an order in which every valid document can be written back. */
export function groupContent(particle: SchemaParticle | undefined, isMixed: boolean): ContentGroup[] {
  if (!particle) return [];
  const leaves = leavesOf(particle);
  const elements = elementsByName(leaves);
  const ownNames = new Map(leaves.map((leaf) => [leaf, leafNames(leaf)]));
  const admitted = (leaf: SchemaLeaf): string[] =>
    leaf.kind === "any"
      ? [...elements].flatMap(([key, { name }]) => (admits(leaf.wildcard, name.uri) ? [key] : []))
      : [];

  let names = ownNames;
  let groups = isMixed ? [[...new Set([...names.values()].flat())]] : cyclesOf(precedence(particle, names));
  let overlaps = leaves.some((leaf) => admitted(leaf).length > 0);
  if (overlaps && !isMixed && groups.at(-1)!.join() !== ANY) {
    // Only a wildcard that comes last, and alone, can tell by its place which elements are its own.
    names = new Map(leaves.map((leaf) => [leaf, [...leafNames(leaf), ...admitted(leaf)]]));
    groups = cyclesOf(precedence(particle, names));
    overlaps = false;
  }

  groups = groups.filter((group) => group.length > 0);
  const groupOfName = new Map(groups.flatMap((group, index) => group.map((name) => [name, index])));
  // All the names of a leaf are in one group.
  const groupOf = (leaf: SchemaLeaf): number | undefined => groupOfName.get(names.get(leaf)![0]);
  const leavesByGroup = groups.map((): SchemaLeaf[] => []);
  for (const leaf of names.keys()) leavesByGroup[groupOf(leaf) ?? -1]?.push(leaf);
  const counts = occurrences(particle, groupOf);

  return groups.map((group, index) => {
    const own = leavesByGroup[index];
    const [first] = own;
    const heads = new Set(own.map((leaf) => (leaf.kind === "any" ? ANY : keyOfName(leaf.element.name))));
    const head = heads.size === 1 && first.kind === "element" ? first.element : undefined;
    const documentation = first.documentation.length > 0 ? first.documentation : (head?.documentation ?? []);
    const { min, max } = counts.get(index)!;
    const hasWildcard = group.includes(ANY);
    return {
      elements: group.flatMap((name) => elements.get(name) ?? []),
      wildcards: own.flatMap((leaf) => (leaf.kind === "any" ? leaf.wildcard : [])),
      overlaps: overlaps && !isMixed && hasWildcard,
      head,
      min,
      max,
      documentation: heads.size === 1 ? documentation : [],
    };
  });
}

/** The elements that may stand where one is declared. */
export function standIns(head: ElementDeclaration): ElementDeclaration[] {
  const elements: ElementDeclaration[] = [];
  const pending = [head];
  for (let element = pending.pop(); element; element = pending.pop()) {
    if (!element.isAbstract) elements.push(element);
    for (const substitute of element.substitutes.toReversed()) pending.push(substitute);
  }
  return elements;
}

/** The expanded names of all that may stand for a leaf. All wildcards have one name. */
export function leafNames(leaf: SchemaLeaf): string[] {
  return leaf.kind === "any" ? [ANY] : standIns(leaf.element).map(({ name }) => keyOfName(name));
}

/** One declaration for each name, which reads what any declaration of that name allows. */
function elementsByName(leaves: readonly SchemaLeaf[]): Map<string, ElementDeclaration> {
  const elements = new Map<string, ElementDeclaration>();
  for (const element of leaves.flatMap((leaf) => (leaf.kind === "element" ? standIns(leaf.element) : []))) {
    const key = keyOfName(element.name);
    const known = elements.get(key) ?? element;
    const value = known.constraint?.value ?? element.constraint?.value;
    const agrees =
      known.type === element.type &&
      known.isNillable === element.isNillable &&
      JSON.stringify(known.constraint) === JSON.stringify(element.constraint);
    const merged = {
      ...known,
      type: known.type === element.type ? known.type : BUILTIN_ANY_TYPE,
      isNillable: known.isNillable || element.isNillable,
      constraint: value === undefined ? undefined : { isFixed: false, value },
    };
    elements.set(key, agrees ? known : merged);
  }
  return elements;
}

/** A name, or a junction: it stands between many names and many earlier ones, in place of an edge for each pair. */
type Vertex = string | symbol;

/** For each name, in the order of the schema, what may come before it. */
function precedence(root: SchemaParticle, names: ReadonlyMap<SchemaLeaf, readonly string[]>): Map<Vertex, Set<Vertex>> {
  const before = new Map<Vertex, Set<Vertex>>([...names.values()].flat().map((name) => [name, new Set()]));
  // A ring has the same cycles as all the pairs would have.
  const tie = (tied: readonly string[]): void => tied.forEach((name, at) => before.get(name)!.add(tied.at(at - 1)!));

  function follow(later: readonly string[], earlier: readonly Vertex[]): void {
    if (later.length > MOST_PAIRED && earlier.length > MOST_PAIRED) {
      const junction = Symbol();
      before.set(junction, new Set(earlier));
      earlier = [junction];
    }
    for (const name of later) for (const other of earlier) before.get(name)!.add(other);
  }

  function visit(particle: SchemaParticle): readonly string[] {
    if (!isGroup(particle)) {
      tie(names.get(particle)!);
      return names.get(particle)!;
    }
    const seen = new Set<string>();
    let previous: readonly string[] = [];
    for (const part of particle.particles) {
      const inside = visit(part);
      if (particle.kind === "sequence") follow(inside, previous);
      if (inside.length > 0) previous = inside;
      for (const name of inside) seen.add(name);
    }
    const all = [...seen];
    if (particle.max > 1) tie(all);
    return all;
  }

  visit(root);
  return before;
}

/** The names of each cycle, in the order of the schema. Each cycle comes after all that may come before it. */
function cyclesOf(before: ReadonlyMap<Vertex, ReadonlySet<Vertex>>): string[][] {
  const position = new Map([...before.keys()].map((name, index) => [name, index]));
  return strongComponents(before)
    .map((cycle) =>
      cycle.filter((name) => typeof name === "string").sort((a, b) => position.get(a)! - position.get(b)!),
    )
    .filter((cycle) => cycle.length > 0);
}

interface Count {
  min: number;
  max: number;
}

/** How few and how many times the leaves of each group occur, all together. A group that cannot occur has no entry. */
function occurrences(particle: SchemaParticle, groupOf: (leaf: SchemaLeaf) => number | undefined): Map<number, Count> {
  const { min, max } = particle;
  if (!isGroup(particle)) {
    const group = groupOf(particle);
    return new Map(group === undefined ? [] : [[group, { min, max }]]);
  }
  const isChoice = particle.kind === "choice";
  const counts = new Map<number, Count & { parts: number }>();
  for (const part of particle.particles) {
    for (const [group, count] of occurrences(part, groupOf)) {
      const known = counts.get(group);
      counts.set(group, {
        min: !known ? count.min : isChoice ? Math.min(known.min, count.min) : known.min + count.min,
        max: !known ? count.max : isChoice ? Math.max(known.max, count.max) : known.max + count.max,
        parts: (known?.parts ?? 0) + 1,
      });
    }
  }
  for (const count of counts.values()) {
    count.min *= isChoice && count.parts < particle.particles.length ? 0 : min;
    count.max *= max;
  }
  return counts;
}
