import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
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
  { bundler: "esbuild", program: "with xs from xml-bindery/scalars", entry: SMALL_MODEL_SCALARS, ceiling: 88 },
  { bundler: "esbuild", program: "that is only written", entry: SMALL_WRITER, ceiling: 52.2 },
  { bundler: "Vite", program: "with xs from xml-bindery", entry: SMALL_MODEL, ceiling: 85 },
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

describe.each(["esbuild", "Vite"])("the built-in classes in a bundle by %s", (bundler) => {
  const DOCUMENT = '<Array><FastTable><BigDecimal value="1.50"/></FastTable></Array>';

  /** What a program with these statements makes of the document. */
  async function resultOf(statements: string) {
    const main = `import { XMLBinding, fromXML, toXML } from "xml-bindery";
      import { FastTable } from "xml-bindery/collections";
      import { BigDecimal } from "xml-bindery/math";
      const options = {};
      ${statements}
      try { console.log(toXML(fromXML(Array, '${DOCUMENT}', options))); } catch (error) { console.log(error.message); }`;
    const { code } = await BUNDLERS[bundler](join(folderIn(installed.bare, { "main.mjs": main }), "main.mjs"));
    return (await outputOf(code)).trim();
  }

  test("are known where the program uses them", async () => {
    expect(await resultOf("globalThis.used = [new FastTable(), BigDecimal.valueOf(1)];")).toBe(DOCUMENT);
  });

  test("are refused with the remedy where it does not, and the remedy works", async () => {
    expect(await resultOf("")).toContain(
      "needs FastTable, which is not in this bundle. Pass binding: new XMLBinding()",
    );
    expect(await resultOf("options.binding = new XMLBinding();")).toBe(DOCUMENT);
  });
});

test("a bundled load knows every built-in class", async () => {
  const names = ["FastTable", "FastList", "FastSet", "FastMap", "FastBitSet"];
  const folder = folderIn(installed.bare, {
    "all.xml": `<Array>${names.map((name) => `<${name}/>`).join("")}<BigDecimal value="1"/><LargeInteger value="1"/></Array>`,
    "main.mjs": 'import { load } from "xml-bindery/node"; console.log((await load("all.xml", Array)).length);',
  });
  const banner = { js: 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);' };
  const options = { bundle: true, platform: "node", format: "esm", outfile: "out.mjs", banner } as const;
  await build({ ...options, entryPoints: ["main.mjs"], absWorkingDir: folder });
  expect(await runNode(folder, "out.mjs")).toBe("7\n");
});
