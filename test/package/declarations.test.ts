import { describe, expect, test } from "vitest";
import { runNode } from "../support/programs.js";
import { ENTRY_POINTS, MODEL_OUTPUT, TSCONFIG, fixture, folderIn, installed, tsc } from "./user-project.js";

const importing = (entryPoints: string[]) =>
  entryPoints.map((name, index) => `export * as entry${index} from "${name}";`).join("\n");

const except = (...names: string[]) => ENTRY_POINTS.filter((entry) => !names.includes(entry.split("/")[1]));

describe.each([5, 6, 7])("tsc %i compiles the declarations", (version) => {
  test.each([
    ["for Node, without the DOM's types", "tooled", except("dom"), { lib: ["es2022"], types: ["node"] }],
    ["for a browser, without Node's types", "bare", except("dom"), { lib: ["es2022", "dom"] }],
    ["with the types of neither", "bare", except("dom"), { lib: ["es2022"] }],
    ["of /dom, with skipLibCheck", "bare", ENTRY_POINTS, { skipLibCheck: true }],
  ] as const)("%s", async (_title, project, entryPoints, options) => {
    const strictest = { exactOptionalPropertyTypes: true, noUncheckedIndexedAccess: true, noImplicitOverride: true };
    const folder = folderIn(installed[project], {
      "all.ts": importing([...entryPoints]),
      "model.ts": fixture("model.ts"),
      "tsconfig.json": {
        compilerOptions: {
          ...TSCONFIG.standard.compilerOptions,
          ...strictest,
          types: [],
          declaration: true,
          ...options,
        },
      },
    });
    expect(await tsc(version, folder)).toBe("");
  });
});

test.each([
  ["module", 5, { module: "node16" }],
  ["module", 7, { module: "node20" }],
  ["module", 5, { module: "esnext", moduleResolution: "bundler" }],
  ["module", 7, { module: "preserve", moduleResolution: "bundler" }],
  ["commonjs", 5, { module: "node20" }],
  ["commonjs", 7, { module: "nodenext" }],
  ["commonjs", 5, { module: "commonjs", moduleResolution: "node10" }],
  ["commonjs", 7, { module: "commonjs" }],
])("a project of type %s compiles with tsc %i and runs, given %j", async (type, version, options) => {
  const folder = folderIn(installed.bare, {
    "package.json": { type },
    "all.ts": importing(except("dom")),
    "model.ts": fixture("model.ts"),
    "main.ts": `import "./all.js";\n${fixture("main.ts")}`,
    "tsconfig.json": { compilerOptions: { ...TSCONFIG.standard.compilerOptions, ...options } },
  });
  await tsc(version, folder);
  expect(await runNode(folder, "main.js")).toBe(MODEL_OUTPUT);
});

test.each([5, 7])("tsc %i can name the inferred types of what a user's library exports", async (version) => {
  const folder = folderIn(installed.bare, {
    "shared.ts": `import { Commit, Element, ElementList, Root, Text, xs, type InputElement } from "xml-bindery";
      export const Price = xs.restrict(xs.decimal, { fractionDigits: 2 });
      export const Money = () => Element({ type: Price });
      export const decorators = { root: Root(), text: Text(), list: ElementList({ type: xs.int }), commit: Commit() };
      export const placeOf = (xml: InputElement) => xml.getStreamReader().getLocation();`,
    "tsconfig.json": { compilerOptions: { ...TSCONFIG.standard.compilerOptions, declaration: true } },
  });
  expect(await tsc(version, folder)).toBe("");
});
