import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { afterAll, describe, expect, it } from "vitest";
import { addSchemaCommand } from "../../../src/cli/schema-command.js";

const folder = mkdtempSync(join(tmpdir(), "schema-command-"));
afterAll(() => rmSync(folder, { recursive: true }));

const PRELUDE = `import { Attribute, Element, Root, XMLBinding, annotate } from "xml-bindery";
  const model = (type, ...marks) => (annotate(type, { class: marks, fields: { a: [Attribute()] } }), type);`;

async function run(name: string, source: string | undefined, ...flags: string[]): Promise<string> {
  const [module, out] = [join(folder, `${name}.mjs`), join(folder, name)];
  if (source !== undefined) writeFileSync(module, PRELUDE + source);
  const program = new Command();
  addSchemaCommand(program);
  await program.parseAsync(["schema", module, "--out", out, ...flags], { from: "user" });
  return readdirSync(out)
    .map((file) => readFileSync(join(out, file), "utf8"))
    .join("");
}

const rootsIn = (schema: string) =>
  [...schema.matchAll(/^ {2}<xs:element name="(\w+)"/gm)].map(([, name]) => name).sort();

describe("xml-bindery schema", () => {
  it("takes as roots the classes with @Root and those in the list roots", async () => {
    const source = `export const A = model(class A {}, Root()), B = model(class B {}), roots = [model(class C {})];`;
    expect(rootsIn(await run("marked", source))).toEqual(["a", "c"]);
  });

  it("takes every decorated class if none is marked", async () => {
    const source = `export const A = model(class A {}), B = model(class B {}), n = 1; export class Plain {}`;
    expect(rootsIn(await run("unmarked", source))).toEqual(["a", "b"]);
  });

  it("uses the module's binding, and --references", async () => {
    const source = `class Base {} model(Base); export class Top {}
      annotate(Top, { fields: { part: [Element({ type: Base })] } });
      export const binding = new XMLBinding().setAlias(class extends Base {}, "special");`;
    const schema = await run("bound", source, "--references");
    expect(schema).toContain('<xs:enumeration value="special"/>');
    expect(schema).toContain('<xs:attribute name="reference"');
  });

  it.each([
    ["absent", undefined, /absent.mjs is no file/],
    ["throwing", 'throw new Error("broken\\nbadly")', /throwing.mjs could not be loaded: broken\.$/],
    ["classless", "export class Plain {} export const roots = [Plain];", /no decorated class.*another copy/],
  ])("says what is wrong with a module that is %s, and writes nothing", async (name, source, message) => {
    await expect(run(name, source)).rejects.toThrow(message);
    expect(existsSync(join(folder, name))).toBe(false);
  });
});
