// scripts/ready.js, in a checkout of a few tiny files.
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { CHECKOUT, runNode, writeFiles } from "./support/programs.js";

const config = { compilerOptions: { rootDir: ".", types: [], lib: ["es5"], module: "esnext" } };
const folder = writeFiles(mkdtempSync(join(tmpdir(), "xml-bindery-ready-")), {
  "package.json": { type: "module", exports: { ".": { default: "./dist/index.js" } } },
  "src/tsconfig.json": { compilerOptions: { ...config.compilerOptions, declaration: true } },
  "src/index.ts": "export const version = 1;",
  "src/xml/read/saxes-parser.ts": "export {};",
  "api-report.txt": "",
  "src/removed.ts": "export {};",
  "examples/tsconfig.json": config,
  "examples/main.ts": "export {};",
});
cpSync(join(CHECKOUT, "scripts"), join(folder, "scripts"), { recursive: true });
symlinkSync(join(CHECKOUT, "node_modules"), join(folder, "node_modules"), "junction");
afterAll(() => rmSync(folder, { recursive: true }));

const ready = () => runNode(folder, "scripts/ready.js");
const exists = (path: string) => existsSync(join(folder, path));
const compiled = () => readFileSync(join(folder, "dist/modules/index.js"), "utf8");

test("several runs at once all end with the code compiled, even after a run that was killed", async () => {
  const endedProcess = (await runNode(folder, "--print", "process.pid")).trim();
  writeFiles(folder, { [`build/.lock/${endedProcess}`]: "" });
  const outputs = await Promise.all([1, 2, 3, 4].map(() => ready().then(compiled)));
  expect(outputs).toEqual(Array(4).fill("export const version = 1;\n"));
  expect(["dist/modules/removed.js", "build/examples/main.js", "build/.lock"].map(exists)).toEqual([true, true, false]);
});

test("a failed compile keeps the last output, and fails again until it is mended", async () => {
  writeFiles(folder, { "src/index.ts": "export const version = ;" });
  await expect(ready()).rejects.toThrow("Expression expected");
  await expect(ready()).rejects.toThrow("Expression expected");
  expect(compiled()).toContain("version = 1");

  writeFiles(folder, { "src/index.ts": "export const version = 2;" });
  rmSync(join(folder, "src/removed.ts"));
  await ready();
  expect([compiled(), exists("dist/modules/removed.js")]).toEqual(["export const version = 2;\n", false]);
  expect(await runNode(folder, "--print", 'require("./dist/index.js").version')).toBe("2\n");
});
