import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { writeGeneratedFiles } from "../../src/cli/write-files.js";

const inRepository = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const { bin, version } = JSON.parse(readFileSync(inRepository("package.json"), "utf8"));
const schema = (body: string) => `<schema xmlns="http://www.w3.org/2001/XMLSchema">\n${body}</schema>`;
const ONE_LINE = /^error: .*\n$/;

let directory: string;
beforeEach(() => void (directory = mkdtempSync(join(tmpdir(), "xml-bindery-cli-"))));
afterEach(() => rmSync(directory, { recursive: true }));

const put = (name: string, text: string) => writeFileSync(join(directory, name), text);
const get = (name: string) => readFileSync(join(directory, name), "utf8");
const run = (...args: string[]) =>
  spawnSync(process.execPath, [inRepository(bin["xml-bindery"]), ...args], { cwd: directory, encoding: "utf8" });

describe("the command", () => {
  it("answers --help and --version", () => {
    expect(run("--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
    expect(run("--help")).toMatchObject({ status: 0, stdout: expect.stringMatching(/generate [^]* schema /) });
  });

  it.each([
    [["generat"]],
    [["generate", "a.xsd"]],
    [["generate", "a.xsd", "--out", "o", "--map", "x"]],
    [["generate", "none.xsd", "--out", "o"]],
  ])("fails with one line for %j", (args) => {
    expect(run(...args)).toMatchObject({ status: 1, stdout: "", stderr: expect.stringMatching(ONE_LINE) });
    expect(readdirSync(directory)).toEqual([]);
  });
});

describe("generate", () => {
  it("names a directory that is given as a schema, and refuses an empty --out", () => {
    put("a.xsd", schema(""));
    expect(run("generate", ".", "--out", "o").stderr).toBe("error: .: Cannot read the schema: it is a directory.\n");
    expect(run("generate", "a.xsd", "--out", "")).toMatchObject({ status: 1, stderr: expect.stringMatching(ONE_LINE) });
    expect(readdirSync(directory)).toEqual(["a.xsd"]);
  });

  it("writes index.ts, and replaces only a file that it generated", () => {
    put(
      "a.xsd",
      schema(
        '<element name="a"><simpleType><restriction base="int"><maxInclusive value="1"/></restriction></simpleType></element>',
      ),
    );
    expect(run("generate", "a.xsd", "--out", "src/a").status).toBe(0);
    expect(get("src/a/index.ts")).toContain("xs.restrict");
    expect(run("generate", "a.xsd", "--out", "src/a", "--no-facets").status).toBe(0);
    expect(get("src/a/index.ts")).not.toContain("xs.restrict");
    put("src/a/index.ts", "// Mine\n");
    expect(run("generate", "a.xsd", "--out", "src/a")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(ONE_LINE),
    });
    expect(get("src/a/index.ts")).toBe("// Mine\n");
    expect(readdirSync(join(directory, "src/a"))).toEqual(["index.ts"]);
  });

  it("refuses a remote location until --map gives a copy, though both hold =", () => {
    const url = "https://schemas.invalid/get?xsd=1";
    put("a.xsd", schema(`<include schemaLocation="${url}"/>`));
    put("v=1.xsd", schema('<include schemaLocation="b%20c.xsd"/>'));
    put("b c.xsd", schema('<element name="far" type="int"/>'));
    const { status, stderr } = run("generate", "a.xsd", "--out", "out");
    expect([status, existsSync(join(directory, "out"))]).toEqual([1, false]);
    expect(stderr).toMatch(/^error: a\.xsd:2: .*--map https:\/\/schemas\.invalid\/get\?xsd=1=FILE\.\n$/);
    expect(run("generate", "a.xsd", "--out", "out", "--map", `${url}=v=1.xsd`).status).toBe(0);
    expect(get("out/index.ts")).toContain("export class Far");
  });

  it("takes options from --config, with paths that start at that file, and flags before them", () => {
    mkdirSync(join(directory, "conf"));
    put("a.xsd", schema('<include schemaLocation="https://schemas.invalid/b"/><element name="a"/>'));
    put("conf/b.xsd", schema('<element name="b"/>'));
    const options = { map: { "https://schemas.invalid/b": "b.xsd" }, roots: ["a"], names: { b: "Bee" } };
    put("conf/c.json", `\ufeff${JSON.stringify(options)}`);
    expect(run("generate", "a.xsd", "--out", "o", "--config", "conf/c.json", "--root", "b").stderr).toBe("");
    expect(get("o/index.ts")).toContain("roots = [Bee]");
  });

  it.each([
    ['{ "splitt": true }', "Did you mean split?"],
    ["{ split", "JSON"],
    ["[]", "Give an object"],
  ])("refuses the configuration %s", (text, words) => {
    put("a.xsd", schema(""));
    put("c.json", text);
    const { status, stderr } = run("generate", "a.xsd", "--out", "o", "--config", "c.json");
    expect([status, existsSync(join(directory, "o"))]).toEqual([1, false]);
    expect(stderr).toMatch(/^error: c\.json: .*\n$/);
    expect(stderr).toContain(words);
  });

  it("with --check writes nothing, and fails for a file that is missing, changed or left over", () => {
    put("a.xsd", schema('<element name="a"/>'));
    put("split.json", '{ "split": true }');
    const generate = (...flags: string[]) => run("generate", "a.xsd", "--out", "o", ...flags);
    expect([generate("--check").status, existsSync(join(directory, "o"))]).toEqual([1, false]);
    generate("--config", "split.json");
    put("o/base.ts", get("o/base.ts").replaceAll("\n", "\r\n"));
    expect(generate("--config", "split.json", "--check")).toMatchObject({ status: 0, stderr: "" });
    const index = get("o/index.ts");
    expect(generate("--check")).toMatchObject({ status: 1, stderr: expect.stringMatching(/index\.ts.*base\.ts/) });
    expect(get("o/index.ts")).toBe(index);
    put("o/mine.ts", "// Mine\n");
    generate();
    expect(readdirSync(join(directory, "o")).sort()).toEqual(["index.ts", "mine.ts"]);
  });

  it("names the flag that raises a limit", () => {
    put("a.xsd", schema(`<annotation><appinfo>${"<a>".repeat(1100)}${"</a>".repeat(1100)}</appinfo></annotation>`));
    const { stderr } = run("generate", "a.xsd", "--out", "o");
    expect(stderr).toContain("--limit depth=N");
    expect(stderr).not.toContain("that option");
    expect(run("generate", "a.xsd", "--out", "o", "--limit", "depth=2000").status).toBe(0);
    expect(run("generate", "a.xsd", "--out", "o", "--limit", "deep=1").stderr).toContain("one of depth");
  });

  it("warns of an import that it cannot read and does not need", () => {
    put("a.xsd", schema('<import namespace="urn:b" schemaLocation="b.xsd"/><element name="a"/>'));
    const warning = expect.stringMatching(/^warning: a\.xsd:2: Cannot read b\.xsd.*\n$/);
    expect(run("generate", "a.xsd", "--out", "o")).toMatchObject({ status: 0, stderr: warning });
  });
});

describe("several generated files", () => {
  const text = "// Generated by xml-bindery\n";

  it("are not written if one would replace a person's file or a directory", async () => {
    put("mine", "text");
    mkdirSync(join(directory, "folder"));
    for (const name of ["mine", "folder"])
      await expect(
        writeGeneratedFiles(
          directory,
          new Map([
            ["a", text],
            [name, text],
          ]),
        ),
      ).rejects.toThrow("was not generated");
    expect(readdirSync(directory).sort()).toEqual(["folder", "mine"]);
  });

  it("leave nothing behind if one cannot be written", async () => {
    const files = new Map([
      ["a", text],
      ["b".repeat(300), text],
    ]);
    await expect(writeGeneratedFiles(join(directory, "new/out"), files)).rejects.toThrow();
    expect(readdirSync(directory)).toEqual([]);
  });
});
