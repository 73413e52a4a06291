import { mkdtempSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inject } from "vitest";
import { codeBlocks } from "../support/markdown.js";
import { runNode, writeFiles } from "../support/programs.js";

export const installed = inject("installed");

export const readInstalled = (path: string) =>
  readFileSync(join(installed.bare, "node_modules/xml-bindery", path), "utf8");

export const ENTRY_POINTS = [
  "",
  "/math",
  "/scalars",
  "/collections",
  "/validate",
  "/recover",
  "/json",
  "/java",
  "/stream",
  "/dom",
  "/xsd",
  "/soap",
  "/node",
].map((path) => `xml-bindery${path}`);

export const fixture = (name: string) => readFileSync(new URL(`project/${name}`, import.meta.url), "utf8");

/** A new folder of files, inside a project whose packages it can import. */
export const folderIn = (project: string, files: Record<string, string | object>) =>
  writeFiles(mkdtempSync(join(project, "case-")), files);

/** Runs a script of one of the installed tools. The three compilers compete for `.bin/tsc`, so all go by path. */
export const runTool = (folder: string, script: string, ...args: string[]) =>
  runNode(folder, join(installed.tooled, "node_modules", script), ...args);

/** The flag saves seconds on the compiler's own lib files. Every other declaration is checked. */
export const tsc = (version: number, folder: string) =>
  runTool(folder, `typescript-${version}/bin/tsc`, "--skipDefaultLibCheck");

// The settings come from the manual that was installed, so that what it prints is what is tested.
const blocks = codeBlocks(readInstalled("docs/setup.md"));
const [standard, legacy] = blocks.filter(({ language }) => language === "json").map(({ code }) => JSON.parse(code));
export const TSCONFIG = { standard, legacy };
export const VITE_CONFIG = blocks.find(({ code }) => code.includes("defineConfig")).code;
export const [ESBUILD_ARGUMENTS, TSX_ARGUMENTS] = ["esbuild", "tsx"].map((tool) =>
  new RegExp(`^${tool} (.*)`, "m").exec(blocks.map(({ code }) => code).join(""))[1].split(" "),
);

/** What the model of project/ prints, whatever compiled it. The document's order and prefix are kept. */
export const MODEL_OUTPUT =
  '<order id="9007199254740993" xmlns:x="http://purl.org/dc/elements/1.1/">' +
  '<tags><tag name="rush">true</tag></tags>' +
  '<line sku="007" quantity="2"><price>21.00</price></line>' +
  "<x:creator>Ada &amp; Co</x:creator>" +
  '<line sku="B" quantity="4"><price>0.20</price><part sku="C" quantity="1"><price>1</price></part></line>' +
  '<payment class="card" last="0042"/>' +
  "</order>\n";
