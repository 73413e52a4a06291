import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { BUNDLERS, SMALL_MODEL, SMALL_MODEL_SCALARS, SMALL_WRITER, gzippedSize } from "../../bench/bundle.mjs";
import { runNode } from "../support/programs.js";
import { folderIn, installed } from "./user-project.js";

/**
 * The ceilings are in kB, just above the sizes that `npm run bench -- bundle` prints. Lower them when you can.
 * esbuild keeps every member of a namespace that is imported by name.
 */
const BUNDLES = [
  { bundler: "esbuild", program: "with xs from xml-bindery", entry: SMALL_MODEL, ceiling: 100.5 },
  { bundler: "esbuild", program: "with xs from xml-bindery/scalars", entry: SMALL_MODEL_SCALARS, ceiling: 92.7 },
  { bundler: "esbuild", program: "that is only written", entry: SMALL_WRITER, ceiling: 88 },
  { bundler: "Vite", program: "with xs from xml-bindery", entry: SMALL_MODEL, ceiling: 89.1 },
];

const outputOf = (code: string) => runNode(folderIn(installed.scratch, { "main.mjs": code }), "main.mjs");

describe.each(BUNDLES)("a small model $program, bundled by $bundler", async ({ bundler, entry, ceiling }) => {
  const { code } = await BUNDLERS[bundler](entry);

  test("runs, and needs no module of Node", async () => {
    expect(await outputOf(code)).toBe('<order><note>rush</note><line sku="007" quantity="2"/></order>\n');
    expect(code).not.toMatch(/["'`]node:/);
  });

  test("has not grown", () => {
    expect(gzippedSize(code)).toBeLessThan(ceiling);
  });
});

test.each(["esbuild", "Vite"])("optional features work in a bundle by %s", async (bundler) => {
  const { code } = await BUNDLERS[bundler](fileURLToPath(new URL("optional-features.mjs", import.meta.url)));
  expect(await outputOf(code)).toBe(
    'up\n<crate version="2" color="red"><label><text>glass</text></label><about><owner>Ada</owner></about>' +
      '<item sku="7">cup</item><room width="3"/><note><b>up</b></note></crate>\n',
  );
});
