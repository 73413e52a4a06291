// The law of documents: with default options, a document is written back with nothing lost, or reading it throws.
import { expect, test } from "vitest";
import { XMLError, fromXML, toXML } from "xml-bindery";
import { scratch } from "../node/files.js";
import { CHANGES, allElements, shrink } from "../properties/random-changes.js";
import { randomModel, type RandomModel } from "../properties/random-model.js";
import { Random, seeds } from "../properties/random.js";
import { snapshot } from "../properties/snapshot.js";
import { elementsIn, expanded, firstLoss, parseTree, printTree, textIn } from "../support/document-tree.js";
import type { Allowances } from "../support/document-tree.js";
import { WAYS_TO_READ, type WayToRead } from "../support/ways-to-read.js";

const [WHOLE, REFUSED] = ["whole", "refused"];

/** What the model declares away: an empty element for an optional value that is no string, and a set's repeats. */
function allowancesOf({ decorators, listing }: RandomModel): Allowances {
  const dropsEmpty = decorators
    .flatMap(([name, options]): any[] => (name === "Element" || name === "ElementUnion" ? [options].flat() : []))
    .some(({ required, type, refersTo }) => required === false && (refersTo || type?.readsEmpty === false));
  const hasSet = /\bSet\b/.test(listing);
  return {
    spelling: true,
    mayDrop: (element, earlier) =>
      (dropsEmpty && element.attributes.length + elementsIn(element).length === 0 && !textIn(element).trim()) ||
      (hasSet && earlier.some((other) => expanded(other) === expanded(element))),
  };
}

/** WHOLE, REFUSED, or what went wrong. */
async function outcomeOf(read: WayToRead, { root }: RandomModel, text: string, allowed: Allowances, folder: string) {
  let [value, written]: [unknown, string] = [undefined, ""];
  try {
    value = await read(root, text, {}, folder);
  } catch (error) {
    return error instanceof XMLError ? REFUSED : String(error);
  }
  try {
    written = toXML(value);
    const loss = firstLoss(parseTree(text), parseTree(written), allowed);
    if (loss) return `${loss} in ${written}`;
    return snapshot(fromXML(root, written)) === snapshot(value) ? WHOLE : `Another value is read from ${written}`;
  } catch (error) {
    return `${String(error)} ${written}`;
  }
}

function changed(text: string, random: Random): { text: string; changes: string[] } {
  const changes: string[] = [];
  for (let left = 1 + random.below(2); left > 0; left--) {
    const [tree, name] = [parseTree(text), random.pick(Object.keys(CHANGES))];
    if (CHANGES[name](allElements(tree), random) && changes.push(name)) text = printTree(tree);
  }
  return { text, changes };
}

test.each(Object.entries(WAYS_TO_READ))(
  "%s gives back all of a changed document of a random model, or refuses it",
  async (way, read) => {
    const folder = scratch();
    const counts = { [WHOLE]: 0, [REFUSED]: 0, skipped: 0 };
    const survived = new Set<string>();
    for (const seed of seeds(200)) {
      const random = new Random(seed);
      const model = randomModel(random, { formats: true });
      const intact = toXML(model.value());
      expect(await outcomeOf(read, model, intact, {}, folder), `${model.listing}\n${intact}`).toBe(WHOLE);

      const allowed = allowancesOf(model);
      for (let left = 4; left > 0; left--) {
        const { text, changes } = changed(intact, random);
        // A path says which elements are records, whatever their class would call them.
        const isRenamed = way === "readEach" && expanded(parseTree(text)) !== expanded(parseTree(intact));
        const outcome =
          changes.length === 0 || isRenamed ? "skipped" : await outcomeOf(read, model, text, allowed, folder);
        if (!Object.hasOwn(counts, outcome)) {
          const fails = async (less: string) =>
            !Object.hasOwn(counts, await outcomeOf(read, model, less, allowed, folder));
          const least = await shrink(text, fails);
          const fault = await outcomeOf(read, model, least, allowed, folder);
          expect.unreachable(`Seed ${seed}, where ${changes.join(" and ")}:\n${model.listing}\n${least}\n${fault}`);
        }
        counts[outcome]++;
        if (outcome === WHOLE) for (const name of changes) survived.add(name);
      }
    }
    // Refusing everything would keep the law too.
    const cases = 4 * seeds(200).length;
    expect(counts[WHOLE]).toBeGreaterThan(cases / 4);
    expect(counts[REFUSED]).toBeGreaterThan(cases / 4);
    expect(counts.skipped).toBeLessThan(cases / 4);
    expect([...survived].sort()).toEqual(Object.keys(CHANGES).sort());
  },
);
