import { describe, expect, it } from "vitest";
import { xs } from "xml-bindery";
import { compilePattern } from "../../src/scalars/pattern.js";
import { Random, seeds } from "../properties/random.js";
import { accepts } from "./convert.js";

const fits = (pattern: string | string[], text: string) => accepts(xs.restrict(String, { pattern }), text);

// A backtracking engine would not finish these within the age of the universe, or would overflow its stack.
describe("a pattern gives its verdict", () => {
  const words = "International Business Machines Corporation ".repeat(50);
  const as = (count: number) => "a".repeat(count);

  it.each([
    ["([a-zA-Z0-9]+ ?)*", words, `${words}.`],
    ["([a-zA-Z]+ ?){1,35000}", words, `${words}.`],
    ["(a|a)*", as(5000), `${as(5000)}b`],
    ["(a*)*b", `${as(5000)}b`, as(5000)],
    ["(a|aa){3000,3500}", as(7000), as(7001)],
    ["(a|aa){3000,3500}", as(3000), as(2999)],
    ["((a{1,20}){1,20}){1,20}", as(8000), as(8001)],
    ["((a{2,9}){2,9}){2,9}b", `${as(500)}b`, as(500)],
    ["(((a{1000}){1000}){1000}){1000}|b", "b", as(3000)],
    ["(a?){500}a{500}", as(500), as(1001)],
    ["(){1000000000}a", "a", "b"],
    [".*.*.*.*.*.*.*.*.*.*=", `${as(5000)}=`, as(5000)],
    [".{1,35000}", "🚀".repeat(35000), "🚀".repeat(35001)],
  ])("%s", (pattern, valid, invalid) => {
    expect([fits(pattern, valid), fits(pattern, invalid)]).toEqual([true, false]);
  });

  it("on 5 MB of base64", () => {
    const text = `${"QUJD".repeat(1_250_000)}QQ==`;
    for (const pattern of [
      "([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?",
      "(([A-Za-z0-9+/] ?){4}){1,2000000}([A-Za-z0-9+/] ?[AQgw] ?= ?=)?",
    ]) {
      expect([fits(pattern, text), fits(pattern, `${text}=`)]).toEqual([true, false]);
    }
  });

  it("when it has more states than the cache holds", () => {
    const random = new Random(1);
    const noise = Array.from({ length: 4000 }, () => random.pick(["a", "b"])).join("");
    const scalar = xs.restrict(String, { pattern: "(a|b)*a(a|b){16}" });
    const verdicts = ["a", "b", "a"].map((mark) => accepts(scalar, noise + mark + noise.slice(0, 16)));
    expect(verdicts).toEqual([true, false, true]);
  });
});

it("IsPrivateUse has the ranges beyond the first plane", () => {
  const texts = ["\uE000", "\uF8FF", "\u{F0000}", "\u{FFFFD}", "\u{100000}", "\u{10FFFD}", "\uF900", "\u{EFFFD}"];
  expect(texts.filter((text) => fits("\\p{IsPrivateUse}", text))).toEqual(texts.slice(0, 6));
  expect(texts.filter((text) => fits("[\\P{IsPrivateUse}]", text))).toEqual(texts.slice(6));
});

/** Each class in XML Schema's syntax and in JavaScript's, with some of its members. */
const CLASSES = [
  ["a", "a", "a"],
  ["a", "a", "a"],
  ["b", "b", "b"],
  ["[ab]", "[ab]", "ab"],
  ["[^a]", "[^a]", "b1🚀"],
  [".", "[^\\n\\r]", "ab1🚀"],
  ["\\d", "\\p{Nd}", "1"],
  ["[a-z-[b]]", "[ac-z]", "a"],
  ["[\\D🚀]", "\\P{Nd}", "ab🚀"],
];

const COUNTS = [
  ...Array.from({ length: 4 }, () => ["", 1, 1] as const),
  ["?", 0, 1],
  ["*", 0, 3],
  ["+", 1, 3],
  ["+?", 1, 3],
  ["{0}", 0, 0],
  ["{2}", 2, 2],
  ["{3}", 3, 3],
  ["{2,}", 2, 4],
  ["{0,2}", 0, 2],
  ["{1,3}", 1, 3],
  ["{3,4}", 3, 4],
] as const;

interface RandomPattern {
  schema: string;
  /** The oracle: where a match can end, if it starts at one of these places. A RegExp can take hours for these. */
  ends: (characters: string[], starts: Set<number>) => Set<number>;
  sample: () => string;
}

function randomPattern(random: Random, depth: number): RandomPattern {
  const piece = (): RandomPattern => {
    const [count, min, max] = random.pick(COUNTS);
    const [schema, script, members] = random.pick(CLASSES);
    const group = depth > 0 && random.oneIn(2) ? randomPattern(random, depth - 1) : undefined;
    const turn = () => (group ? group.sample() : random.pick(Array.from(members)));
    const single = new RegExp(`^${script}$`, "u");
    const once: RandomPattern["ends"] =
      group?.ends ??
      ((characters, starts) =>
        new Set([...starts].filter((at) => single.test(characters[at] ?? "")).map((at) => at + 1)));
    return {
      schema: (group ? `(${group.schema})` : schema) + count,
      ends(characters, starts) {
        const most = /[*+]|,}/.test(count) ? Infinity : max;
        for (let turns = 0; turns < min; turns++) starts = once(characters, starts);
        const all = new Set(starts);
        for (let turns = min; turns < most && starts.size > 0; turns++) {
          starts = new Set([...once(characters, starts)].filter((at) => !all.has(at)));
          for (const at of starts) all.add(at);
        }
        return all;
      },
      sample: () => Array.from({ length: min + random.below(max - min + 1) }, turn).join(""),
    };
  };
  const branches = Array.from({ length: 1 + random.below(2) }, () => random.some(3, piece));
  const schema = branches.map((branch) => branch.map((part) => part.schema).join("")).join("|");
  const ends: RandomPattern["ends"] = (characters, starts) =>
    new Set(branches.flatMap((branch) => [...branch.reduce((from, part) => part.ends(characters, from), starts)]));
  const sample = () =>
    random
      .pick(branches)
      .map((part) => part.sample())
      .join("");
  return { schema, ends, sample };
}

it("the automaton and a plain matcher agree on random patterns and texts", () => {
  const verdicts = { true: 0, false: 0 };
  for (const seed of seeds(600)) {
    const random = new Random(seed);
    const { schema, ends, sample } = randomPattern(random, 2);
    const pattern = compilePattern(schema);
    for (let round = 0; round < 12; round++) {
      const characters = Array.from(sample()).slice(0, 8);
      const inserted = random.some(1, () => random.pick(["a", "b", "1", "🚀"]));
      if (round % 2) characters.splice(random.below(characters.length + 1), random.below(2), ...inserted);
      const text = characters.join("");
      const verdict = ends(characters, new Set([0])).has(characters.length);
      const ours = [pattern.test(text), pattern.start().after(text)?.isComplete() ?? false];
      expect(ours, `${schema} on ${text}`).toEqual([verdict, verdict]);
      verdicts[`${verdict}`]++;
    }
  }
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(1000);
});

it("nested counts allow just the lengths that they add up to", () => {
  for (const seed of seeds(150)) {
    const random = new Random(seed);
    let source = "a";
    let lengths = new Set([1]);
    for (let level = 0; level < 3; level++) {
      const min = random.below(5);
      const max = min + random.below(3);
      const extra = 1 + random.below(7);
      if (random.oneIn(2)) [source, lengths] = [`${source}|a{${extra}}`, lengths.add(extra)];
      const totals = new Set<number>();
      for (let turns = 0, sums = [0]; turns <= max; turns++) {
        if (turns >= min) for (const sum of sums) totals.add(sum);
        sums = [...new Set(sums.flatMap((sum) => [...lengths].map((length) => sum + length)))];
      }
      [source, lengths] = [`(${source}){${min},${max}}`, totals];
    }
    const pattern = compilePattern(source);
    const all = Array.from({ length: 100 }, (_, length) => length);
    const taken = all.filter((length) => pattern.test("a".repeat(length)));
    expect(taken, source).toEqual(all.filter((length) => lengths.has(length)));
  }
});
