import { expect, it } from "vitest";
import { fromXML, toXML, type Class, type XMLError } from "xml-bindery";
import { validateXML } from "xml-bindery/validate";
import { Random, seeds } from "../properties/random.js";
import { checker, children, classesOf, element, rootWith, sequence } from "./schemas.js";

interface Model {
  readonly schema: string;
  /** Over the children's names, which are single letters. */
  readonly pattern: string;
  readonly sample: () => string;
}

function randomModel(random: Random, depth: number): Model {
  const [min, max] = random.pick([
    [1, 1],
    [1, 1],
    [0, 1],
    [0, Infinity],
    [1, Infinity],
    [2, 2],
    [1, 2],
    [0, 3],
    [2, 3],
    [2, Infinity],
  ]);
  const occurs = `minOccurs="${min}" maxOccurs="${max === Infinity ? "unbounded" : max}"`;
  const count = `{${min},${max === Infinity ? "" : max}}`;
  const repeated = (one: () => string) => () =>
    Array.from({ length: Math.min(max, min + random.below(2)) }, one).join("");
  if (depth === 0 || (depth < 3 && random.oneIn(3))) {
    const name = random.pick(["a", "b", "c", "d"]);
    return { schema: element(name, `type="xs:string" ${occurs}`), pattern: name + count, sample: repeated(() => name) };
  }
  const kind = random.pick(["sequence", "choice"]);
  const parts = Array.from({ length: 1 + random.below(2) }, () => randomModel(random, depth - 1));
  return {
    schema: `<xs:${kind} ${occurs}>${parts.map(({ schema }) => schema).join("")}</xs:${kind}>`,
    pattern: `(?:${parts.map(({ pattern }) => pattern).join(kind === "choice" ? "|" : "")})${count}`,
    sample: repeated(() => (kind === "choice" ? [random.pick(parts)] : parts).map(({ sample }) => sample()).join("")),
  };
}

/** Undefined if a required field is missing, which no option lets pass. */
function readLoosely(type: Class, text: string): unknown {
  try {
    return fromXML(type, text, { repeated: "last", rules: false });
  } catch (error) {
    if ((error as XMLError).code === "missing") return undefined;
    throw error;
  }
}

/** A regular expression backtracks too long on more. */
const MOST_CHILDREN = 9;

it("random content models accept what their regular expressions do, on reading and on writing", () => {
  const counts = { valid: 0, invalid: 0, skipped: 0 };
  for (const seed of seeds(300)) {
    const random = new Random(seed);
    const { schema, pattern, sample } = randomModel(random, 3);
    const { R } = classesOf(rootWith(schema));
    const regular = new RegExp(`^${pattern}$`);
    for (let round = 0; round < 12; round++) {
      const names = sample().split("");
      if (round % 3)
        names.splice(
          random.below(names.length + 1),
          random.below(2),
          ...random.some(1, () => random.pick(names)).filter(Boolean),
        );
      if (names.length > MOST_CHILDREN) {
        counts.skipped++;
        continue;
      }
      const text = `<r>${children(names.join(" "))}</r>`;
      const isValid = regular.test(names.join(""));
      counts[isValid ? "valid" : "invalid"]++;
      const { value, issues } = validateXML(R, text);
      expect(issues.length === 0, `seed ${seed}: ${pattern} ${text}`).toBe(isValid);
      if (isValid) expect(toXML(value).replaceAll(/<(\w)><\/\1>/g, "<$1/>")).toBe(text.replace("<r></r>", "<r/>"));
      else {
        const read = readLoosely(R, text);
        if (!read) continue;
        const written = toXML(read, { rules: false }).match(/(?<=<)[a-d]/g) ?? [];
        // By default, reading accepts just what writing does.
        for (const action of [() => toXML(read), () => fromXML(R, text, { repeated: "last" })]) {
          if (regular.test(written.join(""))) action();
          else expect(action, `seed ${seed}: ${pattern} ${text}`).toThrow(/element|Expected/);
        }
      }
    }
  }
  expect(Math.min(counts.valid, counts.invalid)).toBeGreaterThan(120);
  expect(counts.skipped).toBeLessThan(3 * seeds(300).length);
});

it("large counts are kept by counters, also in ambiguous nested groups", () => {
  const inner = element("a", 'type="xs:string" minOccurs="100" maxOccurs="150"');
  const nested = checker(rootWith(`<xs:sequence minOccurs="2" maxOccurs="99999999">${inner}</xs:sequence>`));
  const verdicts = [199, 200, 300, 301, 20_000].map((count) => nested("<a/>".repeat(count)).length);
  expect(verdicts).toEqual([1, 0, 0, 0, 0]);
  const flat = checker(rootWith(sequence(element("a", 'type="xs:string" maxOccurs="9999"'))));
  expect([9999, 10_000].map((count) => flat("<a/>".repeat(count)))).toEqual([[], ["unexpected /r/a[10000]"]]);
});
