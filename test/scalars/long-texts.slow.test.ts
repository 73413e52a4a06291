import { expect, test } from "vitest";
import { CHECKOUT, runNode } from "../support/programs.js";

const PROGRAM = `
  import { Element, annotate, fromXML, xs } from "xml-bindery";
  const digits = "1".repeat(9_000_000);
  const texts = { double: digits, decimal: digits, integer: digits, long: digits, duration: "PT" + digits };
  for (const [name, text] of Object.entries(texts)) {
    class Holder {}
    annotate(Holder, { fields: { a: [Element({ type: xs[name] })] } });
    try {
      fromXML(Holder, "<r><a>" + text + "x</a></r>", { limits: { digits: Infinity } });
    } catch (error) {
      console.log(name, error.code ?? error.message);
    }
  }`;

// V8 goes into this state by itself, in a process that has compiled many patterns.
test("millions of digits overflow no stack where regular expressions are not optimized", async () => {
  const printed = await runNode(CHECKOUT, "--no-regexp-optimization", "--input-type=module", "-e", PROGRAM);
  expect(printed).toBe("double value\ndecimal value\ninteger value\nlong value\nduration value\n");
});
