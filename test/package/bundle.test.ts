import { describe, expect, test } from "vitest";
import { BUNDLERS, SMALL_MODEL, gzippedSize } from "../../bench/bundle.mjs";
import { runNode } from "../support/programs.js";
import { folderIn, installed } from "./user-project.js";

/** In kB, just above the sizes that `npm run bench -- bundle` prints. They guard against growth; lower them when you can. */
const CEILINGS = { esbuild: 74, Vite: 67 };

describe.each(["esbuild", "Vite"])("a small model bundled by %s", async (bundler) => {
  const { code, modules } = await BUNDLERS[bundler](SMALL_MODEL);
  const paths: string[] = modules.filter(([, bytes]) => bytes > 0).map(([path]) => path);

  test("runs", async () => {
    const output = await runNode(folderIn(installed.scratch, { "main.mjs": code }), "main.mjs");
    expect(output).toBe('<order><note>rush</note><line sku="007" quantity="2"/></order>\n');
  });

  test("holds no package but the parser and the metadata, and no Node module", () => {
    const foreign = paths.filter((path) => !/^(dist|bench)\/|rolldown\/runtime/.test(path));
    const packages = new Set(foreign.map((path) => /^node_modules\/([^/]+)/.exec(path)?.[1] ?? path));
    expect([...packages].sort()).toEqual(["reflect-metadata", "saxes", "xmlchars"]);
    expect(code).not.toMatch(/["'`]node:/);
  });

  test("holds no code for editing, schemas, files or the other entry points", () => {
    expect(paths).toContain("dist/io/documents.js");
    expect(paths.filter((path) => /^dist\/(edit|xsd|dom|node|cli|java)\//.test(path))).toEqual([]);
  });

  test("has not grown", () => {
    expect(gzippedSize(code)).toBeLessThan(CEILINGS[bundler]);
  });
});
