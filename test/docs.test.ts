import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { PAGES, anchors, codeBlocks, links, readPage } from "./support/markdown.js";
import { CHECKOUT } from "./support/programs.js";

describe.each(PAGES)("%s", (page) => {
  test("links to files and headings that exist", () => {
    const broken = links(readPage(page)).filter((link) => {
      if (/^[a-z]+:/.test(link)) return false;
      const [path, anchor] = link.split("#");
      const target = path ? join(dirname(page), path) : page;
      return (
        !existsSync(join(CHECKOUT, target)) ||
        (anchor && target.endsWith(".md") && !anchors(readPage(target)).includes(anchor))
      );
    });
    expect(broken).toEqual([]);
  });

  test("hides no sample under another name for its language", () => {
    expect(
      codeBlocks(readPage(page)).filter(({ language }) => /^(typescript|javascript|[cm][jt]s|[jt]sx)$/.test(language)),
    ).toEqual([]);
  });
});

describe("the manual", () => {
  const pages = PAGES.filter((page) => page === "README.md" || dirname(page) === "docs").map(readPage);

  test("stays short", () => {
    expect(pages.length).toBeLessThanOrEqual(16);
    expect(pages.join("").match(/\S+/g).length).toBeLessThanOrEqual(26_000);
  });

  test("cites no data that only contributors have", () => {
    expect(pages.join("")).not.toContain("../shared");
  });
});

describe("the README", () => {
  const readme = readPage("README.md");

  test("links to every page", () => {
    expect(PAGES.filter((page) => dirname(page) === "docs" && !links(readme).includes(page))).toEqual([]);
  });

  test("lists every entry point", () => {
    const entries = Object.keys(JSON.parse(readPage("package.json")).exports).filter((path) => !path.endsWith(".json"));
    expect(entries.filter((path) => !readme.includes(`| \`xml-bindery${path.slice(1)}\` `))).toEqual([]);
  });
});

describe("the reference", () => {
  const page = readPage("docs/reference.md");
  const sources = readdirSync(join(CHECKOUT, "src"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => readPage(join("src", name)));

  function optionsOf(name: string): string[] {
    const text = sources.find((source) => new RegExp(`export interface ${name}\\b`).test(source));
    const { statements } = ts.createSourceFile("options.ts", text, ts.ScriptTarget.Latest, true);
    const { members } = statements.filter(ts.isInterfaceDeclaration).find((each) => each.name.text === name);
    return members.filter((each) => !each.getFullText().includes("@internal")).map((each) => each.name.getText());
  }

  test.each([
    ["Reading and writing", ["XMLOptions"]],
    ["Streams", ["StreamOptions", "ReadEachOptions", "WriteEachOptions"]],
    ["Validation and recovery", ["ValidateOptions", "RecoverOptions", "RecoverEachOptions"]],
    ["Checkpoint", ["CheckpointOptions"]],
    ["Generating classes", ["GenerateClassesOptions"]],
    ["Deriving schemas", ["SchemaOptions"]],
    ["SOAP", ["SOAPClientOptions", "SOAPCallOptions", "SOAPHandlerOptions"]],
  ])("has a row for each option, and no other, under %s", (heading, interfaces) => {
    const section = page.split("\n## ").find((text) => text.startsWith(`${heading}\n`));
    const [table] = /^\| Option .*\n(\|.*\n?)+/m.exec(section);
    const rows = [...table.matchAll(/^\| `(\w+)`/gm)].map(([, option]) => option);
    expect(new Set(rows)).toEqual(new Set(interfaces.flatMap(optionsOf)));
  });
});
