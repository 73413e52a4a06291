// Builds content models that obey Unique Particle Attribution: a child's name alone tells which particle it is.
import { ONCE, isGroup, leavesOf, mayBeEmpty } from "../../structure/particle.js";
import { keyOfName } from "../generate/components.js";
import {
  distinct,
  groupBy,
  mergeUses,
  signature,
  type ElementParticle,
  type DerivedLeaf,
  type DerivedParticle,
} from "./content.js";

type Sequence = readonly DerivedParticle[];

/** One particle for each name, which allows all that its namesakes do. */
export function mergeNamesakes(leaves: readonly DerivedLeaf[]): Map<string, ElementParticle> {
  const elements = leaves.filter((leaf) => leaf.kind === "element");
  const merged = new Map<string, ElementParticle>();
  for (const [key, namesakes] of groupBy(elements, ({ name }) => keyOfName(name))) {
    merged.set(key, {
      kind: "element",
      name: namesakes[0].name,
      use: mergeUses(namesakes.map(({ use }) => use)),
      ...ONCE,
    });
  }
  return merged;
}

/** Any one of these. A wildcard stands in for the elements that it covers. */
export function choiceOf(leaves: readonly DerivedLeaf[]): DerivedParticle {
  const wildcards = leaves.filter((leaf) => leaf.kind === "any");
  const uris = wildcards.every(({ uris }) => uris) ? distinct(wildcards.flatMap(({ uris }) => uris!)) : undefined;
  const items: DerivedLeaf[] = [...mergeNamesakes(leaves).values()].filter(
    ({ name }) => uris && !uris.includes(name.uri),
  );
  if (wildcards.length > 0) items.push({ kind: "any", uris, ...ONCE });
  return items.length === 1 ? items[0] : { kind: "choice", particles: items, ...ONCE };
}

/** A sequence that allows each of these: exactly if it can, and else with a tail whose order and counts are free. */
export function modelFor(alternatives: readonly Sequence[]): Sequence {
  // Element Declarations Consistent: within one model, elements of one name have one type.
  const namesakes = mergeNamesakes(alternatives.flat().flatMap(leavesOf));
  const consistent = (particle: DerivedParticle): DerivedParticle => {
    if (isGroup(particle)) return { ...particle, particles: particle.particles.map(consistent) };
    return particle.kind === "any"
      ? { ...particle }
      : { ...particle, use: namesakes.get(keyOfName(particle.name))!.use };
  };
  const sequences = distinct(alternatives.map((sequence) => sequence.map(consistent)));
  let model = factor(sequences);
  for (let kept = sharedLength(sequences); !isDeterministic(model); kept--) {
    const tail = sequences.flatMap((sequence) => sequence.slice(kept)).flatMap(leavesOf);
    if (tail.length > 0) model = [...sequences[0].slice(0, kept), { ...choiceOf(tail), min: 0, max: Infinity }];
  }
  return model;
}

function sharedLength([first = [], ...others]: readonly Sequence[]): number {
  const differs = (particle: DerivedParticle, at: number) =>
    others.some((other) => signature(other[at]) !== signature(particle));
  const at = first.findIndex(differs);
  return at < 0 ? first.length : at;
}

/** What all the sequences start with, and then a choice of how they go on. */
export function factor(sequences: readonly Sequence[]): Sequence {
  if (sequences.length < 2) return sequences[0] ?? [];
  const shared = sharedLength(sequences);
  const tails = sequences.map((sequence) => sequence.slice(shared)).filter((tail) => tail.length > 0);
  const branches = [...groupBy(tails, ([first]) => signature(first)).values()].map(factor);
  const items = branches.map((items): DerivedParticle =>
    items.length === 1 ? items[0] : { kind: "sequence", particles: items, ...ONCE },
  );
  return [
    ...sequences[0].slice(0, shared),
    { kind: "choice", particles: items, min: tails.length < sequences.length ? 0 : 1, max: 1 },
  ];
}

export function isDeterministic(items: Sequence): boolean {
  const model: DerivedParticle = { kind: "sequence", particles: items, ...ONCE };
  return !haveRivals(firstLeaves(model)) && hasNoRivalsAfterAnyLeaf(model, []);
}

function hasNoRivalsAfterAnyLeaf(particle: DerivedParticle, after: readonly DerivedLeaf[]): boolean {
  let next = particle.max > 1 ? [...firstLeaves(particle), ...after] : after;
  if (!isGroup(particle)) return !haveRivals(next);
  return particle.particles.toReversed().every((item) => {
    const isClear = hasNoRivalsAfterAnyLeaf(item, next);
    if (particle.kind === "sequence") next = [...firstLeaves(item), ...(mayBeEmpty(item) ? next : [])];
    return isClear;
  });
}

function firstLeaves(particle: DerivedParticle): DerivedLeaf[] {
  if (!isGroup(particle)) return [particle];
  const required = particle.kind === "choice" ? -1 : particle.particles.findIndex((item) => !mayBeEmpty(item));
  return (required < 0 ? particle.particles : particle.particles.slice(0, required + 1)).flatMap(firstLeaves);
}

/** Whether one element could match two of these. */
function haveRivals(candidates: readonly DerivedLeaf[]): boolean {
  const leaves = [...new Set(candidates)];
  const names = leaves.flatMap((leaf) => (leaf.kind === "element" ? keyOfName(leaf.name) : []));
  if (new Set(names).size < names.length) return true;
  const urisOf = (leaf: DerivedLeaf) => (leaf.kind === "any" ? leaf.uris : [leaf.name.uri]);
  const overlap = (a: DerivedLeaf, b: DerivedLeaf) =>
    urisOf(a)?.some((uri) => urisOf(b)?.includes(uri) ?? true) ?? true;
  return leaves.some((leaf) => leaf.kind === "any" && leaves.some((other) => other !== leaf && overlap(leaf, other)));
}
