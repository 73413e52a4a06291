// The law of documents: with default options, a document is written back with nothing lost, or reading it throws.
import { describe, expect, test } from "vitest";
import { XMLError, fromXML, toXML } from "xml-bindery";
import { classesFromSchema } from "xml-bindery/xsd";
import { scratch } from "../node/files.js";
import { CHANGES, allElements, shrink } from "../properties/random-changes.js";
import { randomModel } from "../properties/random-model.js";
import { Random, seeds } from "../properties/random.js";
import { snapshot } from "../properties/snapshot.js";
import { elementsIn, expanded, firstLoss, parseTree, printTree, textIn } from "../support/document-tree.js";
import type { Allowances, Tree } from "../support/document-tree.js";
import { WAYS_TO_READ } from "../support/ways-to-read.js";
import { CONSTRUCTS } from "../xsd/generate/constructs.js";
import { sources } from "../xsd/generate/round-trip.js";

/** A model, and a document that fits it. */
interface Subject {
  readonly type: any;
  readonly text: string;
  readonly listing: string;
  /** What the model declares away. */
  readonly allowed: Allowances;
}

const [WHOLE, REFUSED, SKIPPED] = ["whole", "refused", "skipped"];
const isFault = (outcome: string) => ![WHOLE, REFUSED, SKIPPED].includes(outcome);
const isEmpty = (element: Tree) =>
  element.attributes.length + elementsIn(element).length === 0 && !textIn(element).trim();

/** An empty element may go where some optional value is no string, and a repeat where there is a set. */
function decorated(random: Random): Subject {
  const model = randomModel(random, { formats: true });
  const { root, decorators, listing } = model;
  const dropsEmpty = decorators
    .flatMap(([name, options]): any[] => (name === "Element" || name === "ElementUnion" ? [options].flat() : []))
    .some(({ required, type, refersTo }) => required === false && (refersTo || type?.readsEmpty === false));
  const hasSet = /\bSet\b/.test(listing);
  const mayDrop = (element: Tree, earlier: Tree[]) =>
    (dropsEmpty && isEmpty(element)) || (hasSet && earlier.some((other) => expanded(other) === expanded(element)));
  return { type: root, text: toXML(model.value()), listing, allowed: { spelling: true, mayDrop } };
}

const WITH_DOCUMENTS = Object.entries(CONSTRUCTS).filter(([, { documents }]) => documents.length > 0);
const rootsByTitle = new Map<string, unknown>();

function generated(random: Random): Subject {
  const [title, { schemas, documents }] = random.pick(WITH_DOCUMENTS);
  if (!rootsByTitle.has(title))
    rootsByTitle.set(title, classesFromSchema(...sources(schemas), { onWarning() {} }).roots);
  const allowed = { spelling: true, mayDrop: isEmpty };
  return { type: rootsByTitle.get(title), text: random.pick(documents), listing: title, allowed };
}

/** WHOLE, REFUSED, SKIPPED, or what went wrong. */
async function outcomeOf(way: string, { type, text: intact, allowed }: Subject, text: string, folder: string) {
  // A path says which elements are records, whatever their class would call them.
  if (way === "readEach" && expanded(parseTree(text)) !== expanded(parseTree(intact))) return SKIPPED;
  let [value, written]: [unknown, string] = [undefined, ""];
  try {
    value = await WAYS_TO_READ[way](type, text, {}, folder);
  } catch (error) {
    // A list holds a nil item that its schema forbids as null, which JSON refuses.
    const isNull = way === "JSON" && /Expected a value, but found null/.test(String(error)) && text.includes("nil=");
    return error instanceof XMLError || isNull ? REFUSED : String(error);
  }
  try {
    written = toXML(value);
    const loss = firstLoss(parseTree(text), parseTree(written), allowed);
    if (loss) return `${loss} in ${written}`;
    return snapshot(fromXML(type, written)) === snapshot(value) ? WHOLE : `Another value is read from ${written}`;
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

describe.each([
  ["random decorated classes and formats", decorated],
  ["generated classes", generated],
])("under %s, a changed document comes back whole or is refused", (_name, draw) => {
  test.each(Object.keys(WAYS_TO_READ))("by %s", async (way) => {
    const folder = scratch();
    const counts = { [WHOLE]: 0, [REFUSED]: 0, [SKIPPED]: 0 };
    const survived = new Set<string>();
    for (const seed of seeds(150)) {
      const random = new Random(seed);
      const subject = draw(random);
      const { text: intact, listing, allowed } = subject;
      const exact = { ...subject, allowed: draw === decorated ? {} : allowed };
      expect(await outcomeOf(way, exact, intact, folder), `${listing}\n${intact}`).toBe(WHOLE);

      for (let left = 4; left > 0; left--) {
        const { text, changes } = changed(intact, random);
        const outcome = changes.length === 0 ? SKIPPED : await outcomeOf(way, subject, text, folder);
        if (isFault(outcome)) {
          const least = await shrink(text, async (less) => isFault(await outcomeOf(way, subject, less, folder)));
          const fault = await outcomeOf(way, subject, least, folder);
          expect.unreachable(`Seed ${seed}, where ${changes.join(" and ")}:\n${listing}\n${least}\n${fault}`);
        }
        counts[outcome]++;
        if (outcome === WHOLE) for (const name of changes) survived.add(name);
      }
    }
    // Refusing everything would keep the law too.
    const cases = 4 * seeds(150).length;
    expect(counts[WHOLE]).toBeGreaterThan(cases / 5);
    expect(counts[REFUSED]).toBeGreaterThan(cases / 5);
    expect(counts[SKIPPED]).toBeLessThan(cases / 4);
    expect(survived.size).toBeGreaterThanOrEqual(Object.keys(CHANGES).length - 3);
  });
});
