import { expect, test } from "vitest";
import { CHECKOUT, runNode } from "../support/programs.js";

// Each takes a second or two. Were its cost quadratic, it would fill the heap or outlast the test.
test.each([
  ["a long namespace", "limit"],
  ["a namespace at its bound", "100"],
  ["many names in a namespace at its bound", "limit"],
  ["elements from entities", "limit"],
  ["decimals with vast exponents, as XML", "limit"],
  ["decimals with vast exponents, as JSON", "limit"],
  ["nested scopes of xs:unique", "1"],
  ["nested scopes of xs:keyref", "1"],
  ["a text that comments cut", "5000000"],
  ["a node's text that comments cut", "5000000"],
  ["many prefixes around migrated elements", "50000"],
  ["many prefixes around nodes", "50000"],
])("%s ends under a heap of 512 MB", { timeout: 40_000 }, async (name, outcome) => {
  const printed = await runNode(CHECKOUT, "--max-old-space-size=512", "test/io/costly-inputs.mjs", name);
  expect(printed.trim()).toBe(outcome);
});
