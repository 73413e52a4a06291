import { readFileSync, readdirSync } from "node:fs";
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import ts from "typescript";
import { describe, expect, it } from "vitest";

const repository = new URL("../", import.meta.url);

/** A folder imports only from the rows above its own. */
const LAYERS = [
  ["base"],
  ["math", "collections"],
  ["scalars"],
  ["xml/encoding"],
  ["xml/read", "xml/write"],
  ["stream"],
  ["engine"],
  ["formats"],
  ["structure"],
  ["codec"],
  ["decorators"],
  ["binding"],
  ["io"],
  ["plain"],
  ["edit/source"],
  ["edit/diff"],
  ["edit/print"],
  ["edit"],
  ["index.ts"],
  ["validate", "json", "java", "dom", "xsd", "node"],
  ["recover"],
  ["soap", "cli"],
];

interface Import {
  readonly file: string;
  /** A path from the repository's root, or else the name of a package. */
  readonly target: string;
}

const pathOf = (relative: string, from: string) => posix.join(posix.dirname(from), relative).replace(/\.js$/, ".ts");

function importsIn(folder: string): Import[] {
  const names = readdirSync(new URL(folder, repository), { recursive: true, encoding: "utf8" });
  const files = names.map((name) => posix.join(folder, name.replaceAll("\\", "/")));
  return files
    .filter((file) => /\.[cm]?[jt]s$/.test(file) && !file.includes("/node_modules/"))
    .flatMap((file) =>
      ts
        .preProcessFile(readFileSync(new URL(file, repository), "utf8"), true, true)
        .importedFiles.map(({ fileName }) => ({
          file,
          target: fileName.startsWith(".") ? pathOf(fileName, file) : fileName,
        })),
    );
}

/** The longest entry of LAYERS that the path lies in. */
const folderOf = (path: string) =>
  LAYERS.flat()
    .filter((folder) => `${path}/`.startsWith(`src/${folder}/`))
    .sort((a, b) => b.length - a.length)[0] ?? "";
const layerOf = (path: string) => LAYERS.findIndex((layer) => layer.includes(folderOf(path)));
const packageOf = (target: string) => target.split("/", target.startsWith("@") ? 2 : 1).join("/");

/** The files that a file loads at run time. With `verbatimModuleSyntax`, only `import type` and `export type` vanish. */
function loadedBy(file: string): string[] {
  const source = ts.createSourceFile(file, readFileSync(new URL(file, repository), "utf8"), ts.ScriptTarget.Latest);
  return source.statements
    .filter(
      (node) =>
        (ts.isImportDeclaration(node) && node.importClause?.phaseModifier !== ts.SyntaxKind.TypeKeyword) ||
        (ts.isExportDeclaration(node) && !node.isTypeOnly),
    )
    .map((node: any) => node.moduleSpecifier?.text ?? "")
    .filter((name) => name.startsWith("."))
    .map((name) => pathOf(name, file));
}

function cyclesAmong(files: Iterable<string>, targetsOf: (file: string) => string[]): string[] {
  const cycles: string[] = [];
  const seen = new Set<string>();
  function visit(file: string, chain: string[]) {
    if (chain.includes(file)) cycles.push([...chain.slice(chain.indexOf(file)), file].join(" → "));
    if (seen.has(file)) return;
    seen.add(file);
    for (const target of targetsOf(file)) visit(target, [...chain, file]);
  }
  for (const file of files) visit(file, []);
  return cycles;
}

describe("the library", () => {
  const imports = importsIn("src");
  const importersOf = (name: string) => [
    ...new Set(imports.filter(({ target }) => packageOf(target) === name).map(({ file }) => file)),
  ];

  it("has a layer for each folder", () => {
    expect(imports.length).toBeGreaterThan(100);
    expect(imports.filter(({ file }) => layerOf(file) < 0)).toEqual([]);
  });

  it("imports only from earlier layers", () => {
    const crossing = imports.filter(
      ({ file, target }) => target.startsWith("src/") && folderOf(file) !== folderOf(target),
    );
    expect(crossing.filter(({ file, target }) => layerOf(target) >= layerOf(file))).toEqual([]);
  });

  it("has no cycle among the imports of values", () => {
    expect(cyclesAmong(["a"], (file) => (file === "a" ? ["b"] : ["a"]))).toEqual(["a → b → a"]);
    expect(loadedBy("src/index.ts")).toContain("src/io/documents.ts");
    expect(cyclesAmong(new Set(imports.map(({ file }) => file)), loadedBy)).toEqual([]);
  });

  it("imports saxes in one file", () => {
    expect(importersOf("saxes")).toEqual(["src/xml/read/saxes-parser.ts"]);
  });

  it("imports xmlbuilder2 only in dom/", () => {
    expect(importersOf("xmlbuilder2").filter((file) => folderOf(file) !== "dom")).toEqual([]);
  });

  it("imports Node's modules only in node/ and cli/", () => {
    const outside = imports.filter(({ file }) => !["node", "cli"].includes(folderOf(file)));
    expect(outside.filter(({ target }) => isBuiltin(target))).toEqual([]);
  });

  it("imports no package but its dependencies", () => {
    const { dependencies } = JSON.parse(readFileSync(new URL("package.json", repository), "utf8"));
    const packages = imports.filter(({ target }) => !target.startsWith("src/") && !isBuiltin(target));
    expect(packages.filter(({ target }) => !Object.hasOwn(dependencies, packageOf(target)))).toEqual([]);
  });
});

it("the examples reach the library only through its entry points", () => {
  const { exports } = JSON.parse(readFileSync(new URL("package.json", repository), "utf8"));
  const entryPoints = Object.keys(exports).map((path) => posix.join("xml-bindery", path));
  const ours = importsIn("examples").filter(({ target }) => /^(xml-bindery|src|dist|test)(\/|$)/.test(target));
  expect(ours.length).toBeGreaterThan(0);
  expect(ours.filter(({ target }) => !entryPoints.includes(target))).toEqual([]);
});

it("each entry point has a file for the compiler, one for bundlers and one for Node", () => {
  const { exports } = JSON.parse(readFileSync(new URL("package.json", repository), "utf8"));
  // A bundle would otherwise mix chunks with modules, and hold each class twice.
  for (const path of Object.keys(exports).filter((each) => each !== "./package.json")) {
    const file = posix.join(path, "index");
    expect(Object.entries(exports[path])).toEqual([
      ["types", `./dist/${file}.d.ts`],
      ["module", `./dist/modules/${file}.js`],
      ["default", `./dist/${file}.js`],
    ]);
  }
});
