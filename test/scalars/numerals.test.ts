import fc from "fast-check";
import { expect, test } from "vitest";
import { DEFAULT_LIMITS } from "../../src/base/limits.js";
import { double } from "../../src/scalars/xs.js";

test("a double with few decimals is spelled exactly as String spells it", () => {
  const context = { limits: DEFAULT_LIMITS, qualify: String };
  const short = fc.tuple(fc.integer({ min: 1, max: 2 ** 52 }), fc.nat(15), fc.nat(9), fc.constantFrom(1, -1));
  const property = fc.property(short, ([digits, dropped, decimals, sign]) => {
    const value = (sign * Math.ceil(digits / 10 ** dropped)) / 10 ** decimals;
    expect(double.format(value, context)).toBe(String(value));
  });
  fc.assert(property, { seed: 11, numRuns: 20_000 });
});
