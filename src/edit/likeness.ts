import { attributeKey, comparable, type WrittenElement } from "./written-tree.js";

/** How many elements of a subtree are looked at, so that copying a deep document costs no more than a wide one. */
const SAMPLE_SIZE = 32;
/** Starts the trait that is all of an element's traits together. */
const WHOLE = "=";

/** The indexes of an old element and of its copy, and how sure that is. */
interface Copy {
  readonly old: number;
  readonly now: number;
  score: number;
}

/** The attributes and texts near the top of an element, each with the names that lead to it. */
export function traitsOf(root: WrittenElement): Set<string> {
  const traits = new Set<string>();
  const sample: [WrittenElement, string][] = [[root, ""]];
  for (const [element, path] of sample) {
    for (const [at, attribute] of element.attributes.entries()) {
      if (at !== element.idIndex) traits.add(`${path}@${attributeKey(attribute)}`);
    }
    for (const piece of element.pieces) if (piece.text.trim()) traits.add(`${path}\0${comparable(piece)}`);
    for (const child of element.children.slice(0, SAMPLE_SIZE - sample.length)) {
      sample.push([child, `${path}/${child.name.local}`]);
    }
  }
  return traits;
}

/** Finds which new elements are copies of which old ones, changed or not, by the traits that no other pair has. */
export function likelyCopies(before: readonly WrittenElement[], after: readonly WrittenElement[]): Copy[] {
  if (before.length === 0) return [];
  const oldOwners = soleOwners(before);
  const candidates = new Map<number, Copy>();
  for (const [trait, now] of soleOwners(after)) {
    const old = oldOwners.get(trait) ?? -1;
    if (old < 0 || now < 0) continue;
    const key = old * after.length + now;
    const copy = candidates.get(key) ?? { old, now, score: 0 };
    copy.score += trait.startsWith(WHOLE) ? Infinity : 1;
    candidates.set(key, copy);
  }
  const distance = ({ old, now }: Copy): number => Math.abs(old - now);
  const [olds, nows] = [new Set<number>(), new Set<number>()];
  const copies = [...candidates.values()]
    .sort((a, b) => b.score - a.score || distance(a) - distance(b))
    .filter(({ old, now }) => !olds.has(old) && !nows.has(now) && olds.add(old) && nows.add(now));
  // Where each element has given way to another, a single value that some have in common may be chance.
  const isDoubtful =
    before.length === after.length && copies.length < after.length && copies.every(({ score }) => score === 1);
  return isDoubtful ? [] : copies;
}

/** For each trait, the index of the element that has it, or -1 if several do. */
function soleOwners(elements: readonly WrittenElement[]): Map<string, number> {
  const owners = new Map<string, number>();
  for (const [at, element] of elements.entries()) {
    const traits = [...traitsOf(element)];
    if (traits.length > 1) traits.push(WHOLE + traits.join("\0"));
    for (const trait of traits) owners.set(trait, owners.has(trait) ? -1 : at);
  }
  return owners;
}
