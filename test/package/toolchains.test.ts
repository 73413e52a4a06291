import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { anchors } from "../support/markdown.js";
import { run, runNode } from "../support/programs.js";
import { ESBUILD_ARGUMENTS, MODEL_OUTPUT, TSCONFIG, TSX_ARGUMENTS, VITE_CONFIG } from "./user-project.js";
import { fixture, folderIn, installed, readInstalled, runTool, tsc } from "./user-project.js";

const SOURCES = {
  "model.ts": fixture("model.ts"),
  "main.ts": fixture("main.ts"),
  "index.html": '<script type="module" src="./main.ts"></script>',
};

/** Runs a bundle where there is no Node API, no eval, and no support for metadata but its own. */
function runBundle(path: string): string {
  let output = "";
  const globals = {
    console: { log: (line: string) => (output += `${line}\n`) },
    TextDecoder,
    TextEncoder,
    // As much as Vite's polyfill for preloading asks for.
    document: { createElement: () => ({ relList: { supports: () => true } }) },
  };
  runInNewContext(readFileSync(path, "utf8"), globals, { contextCodeGeneration: { strings: false } });
  return output;
}

async function esbuild(folder: string, ...more: string[]): Promise<string> {
  await run(folder, join(installed.tooled, "node_modules/.bin/esbuild"), ...ESBUILD_ARGUMENTS, ...more);
  return runBundle(join(folder, "out.js"));
}

async function viteBuild(folder: string): Promise<string> {
  await runTool(folder, "vite/bin/vite.js", "build", "--manifest");
  const manifest = JSON.parse(readFileSync(join(folder, "dist/.vite/manifest.json"), "utf8"));
  return runBundle(join(folder, "dist", manifest["index.html"].file));
}

async function compileAndRun(version: number, folder: string): Promise<string> {
  await tsc(version, folder);
  return runNode(folder, "main.js");
}

const tsx = (folder: string) => runTool(folder, "tsx/dist/cli.mjs", ...TSX_ARGUMENTS);

describe.each(["standard", "legacy"] as const)("one model with %s decorators gives the same XML", (style) => {
  const project = (files = {}) =>
    folderIn(installed.tooled, {
      ...SOURCES,
      "tsconfig.json": TSCONFIG[style],
      "vite.config.js": style === "standard" ? VITE_CONFIG : "export default {};",
      ...files,
    });

  test.each([5, 6, 7])("under tsc %i", async (version) => {
    expect(await compileAndRun(version, project())).toBe(MODEL_OUTPUT);
  });

  test.each([5, 6, 7])("is told by tsc %i of a field that cannot hold its type", async (version) => {
    const wrong = 'import { Attribute, xs } from "xml-bindery"; export class A { @Attribute({ type: xs.int }) a = "" }';
    await expect(compileAndRun(version, project({ "main.ts": wrong }))).rejects.toThrow("field cannot hold");
  });

  test("under esbuild", async () => expect(await esbuild(project())).toBe(MODEL_OUTPUT));
  test("under esbuild, minified", async () => expect(await esbuild(project(), "--minify")).toBe(MODEL_OUTPUT));
  test("under tsx", async () => expect(await tsx(project())).toBe(MODEL_OUTPUT));
  test("in Vite's production build", async () => expect(await viteBuild(project())).toBe(MODEL_OUTPUT));

  test("under Vitest", async () => {
    const folder = project({
      "model.test.ts": `import { expect, test } from "vitest";
        import { xml } from "./main.js";
        test("the XML", () => expect(xml).toBe(${JSON.stringify(MODEL_OUTPUT.trim())}));`,
    });
    expect(await runTool(folder, "vitest/vitest.mjs", "run")).toMatch(/Tests +1 passed/);
  });
});

test("the same model in plain JavaScript gives the same XML", async () => {
  const folder = folderIn(installed.bare, { "model.js": fixture("annotated-model.js"), "main.js": fixture("main.ts") });
  expect(await runNode(folder, "main.js")).toBe(MODEL_OUTPUT);
});

/** A model whose only source of types is the compiler's design:type. */
const UNTYPED_FIELD = `import { Attribute, fromXML } from "xml-bindery";
  class Counter { @Attribute() count!: number }
  console.log(String(fromXML(Counter, '<counter count="41"/>').count + 1));`;

describe("a legacy field with no type and no initial value", () => {
  const project = () =>
    folderIn(installed.tooled, { ...SOURCES, "main.ts": UNTYPED_FIELD, "tsconfig.json": TSCONFIG.legacy });

  test.each([5, 6, 7])("is typed by tsc %i", async (version) => {
    expect(await compileAndRun(version, project())).toBe("42\n");
  });

  test("is typed by Vite", async () => expect(await viteBuild(project())).toBe("42\n"));

  test.each([
    ["tsx", tsx],
    ["esbuild", esbuild],
  ])("under %s is an error that points to the installed manual", async (_name, tool) => {
    const message = await tool(project()).catch((error) => error.message);
    const [, heading, page] = /emits no design:type\. See "(.*?)" in (\S+\.md)/.exec(message);
    expect(anchors(readInstalled(page))).toContain(anchors(`# ${heading}`)[0]);
  });
});

// esbuild's own decorators fall back to a symbol, which would hide a dropped polyfill. Those that tsc emits do not.
describe.each([
  ["Symbol.metadata", "standard", fixture("main.ts"), MODEL_OUTPUT],
  ["Reflect.metadata", "legacy", UNTYPED_FIELD, "42\n"],
] as const)("tree shaking keeps %s for what tsc compiled", (_name, style, main, expected) => {
  test.each([
    ["esbuild", (folder: string) => esbuild(folder, "--minify")],
    ["Vite", viteBuild],
  ])("under %s", async (_bundler, bundle) => {
    const compiled = folderIn(installed.tooled, { ...SOURCES, "main.ts": main, "tsconfig.json": TSCONFIG[style] });
    await tsc(7, compiled);
    const [mainJs, modelJs] = ["main.js", "model.js"].map((name) => readFileSync(join(compiled, name), "utf8"));
    const files = {
      "index.html": SOURCES["index.html"],
      "main.ts": 'import "./app.js";',
      "app.js": mainJs,
      "model.js": modelJs,
    };
    expect(await bundle(folderIn(installed.tooled, files))).toBe(expected);
  });
});
