import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { CHECKOUT, run, runNode, writeFiles } from "../support/programs.js";
import { installIn } from "./install.js";
import {
  ENTRY_POINTS,
  MODEL_OUTPUT,
  TSCONFIG,
  fixture,
  folderIn,
  installed,
  readInstalled,
  tsc,
} from "./user-project.js";

const manifest = JSON.parse(readInstalled("package.json"));

const DECORATORS = `Root Attribute Element Text ElementList ElementArray ElementMap ElementUnion ElementListUnion
  ElementMapUnion AnyElement AnyAttribute Path Order Namespace NamespaceList Version Default Transient Convert Alias
  Construct Commit Validate Persist Complete Replace Resolve`;

const PROMISED = {
  "xml-bindery": `${DECORATORS} annotate create namespace xs toXML fromXML editXML readEach writeEach XMLBinding
    XMLFormat XMLObjectWriter XMLObjectReader XMLReferenceResolver QName XMLNode XMLError`,
  "xml-bindery/math": "LargeInteger BigDecimal",
  "xml-bindery/collections": "FastTable FastList FastSet FastMap FastBitSet FastComparator",
  "xml-bindery/scalars": "string int decimal enum list restrict",
  "xml-bindery/validate": "validateXML validateEach validate standardSchema",
  "xml-bindery/json": "toJSON fromJSON",
  "xml-bindery/java": "JavaBinding",
  "xml-bindery/stream": "XMLStreamReader XMLStreamWriter XMLReader",
  "xml-bindery/dom": "toDOM fromDOM",
  "xml-bindery/xsd": "generateClasses generateSchemas",
  "xml-bindery/recover": "recoverXML recoverEach",
  "xml-bindery/soap": "soapClient soapHandler SOAPFault",
  "xml-bindery/node": "load save loadEach saveEach PersistentContext fileInput fileOutput",
};

const NOTE_SCHEMA = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="note"><xs:complexType>
  <xs:attribute name="stars" type="xs:int" use="required"/></xs:complexType></xs:element></xs:schema>`;

describe.each([
  ["the tarball", async () => installed.bare],
  [
    "a git URL",
    () => installIn(join(installed.scratch, "from-git"), `git+${pathToFileURL(installed.repository).href}`),
  ],
])("installed from %s", (_source, install) => {
  let project: string;
  beforeAll(async () => void (project = await install()));
  const command = (folder: string, ...args: string[]) =>
    run(folder, join(project, "node_modules/.bin/xml-bindery"), ...args);

  test("a model reads and writes", async () => {
    const folder = folderIn(project, { "model.js": fixture("annotated-model.js"), "main.js": fixture("main.ts") });
    expect(await runNode(folder, "main.js")).toBe(MODEL_OUTPUT);
  });

  test.each(ENTRY_POINTS)("require and import of %s give the same promised names", async (name) => {
    const program = `const required = require("${name}");
      import("${name}").then((imported) => {
        console.log(Object.keys(imported).filter((key) => imported[key] === required[key]).join(" "));
      });`;
    const names = await runNode(folderIn(project, { "main.cjs": program }), "main.cjs");
    expect(names.trim().split(" ")).toEqual(expect.arrayContaining(PROMISED[name].split(/\s+/)));
  });

  test("the entry points share their classes, and bundling has renamed none of their exports", async () => {
    const program = `const entries = await Promise.all(${JSON.stringify(ENTRY_POINTS)}.map((name) => import(name)));
      const { FastMap, BigDecimal, XMLError, XMLStreamReader, fromXML, xs } = Object.assign({}, ...entries);
      const scalars = await import("xml-bindery/scalars");
      const thrown = (action) => { try { action(); } catch (error) { return error; } };
      const renamed = entries.flatMap(Object.entries).filter(([key, { name }]) => /\\$\\d|^_/.test(name) && key !== name);
      console.log(JSON.stringify([
        fromXML(FastMap, "<FastMap/>") instanceof FastMap,
        fromXML(BigDecimal, '<BigDecimal value="1.50"/>') instanceof BigDecimal,
        thrown(() => new XMLStreamReader("<a b>").nextTag()) instanceof XMLError,
        xs.int === scalars.int,
        renamed.map(([key]) => key),
      ]));`;
    expect(await runNode(folderIn(project, { "main.js": program }), "main.js")).toBe("[true,true,true,true,[]]\n");
  });

  test("a stack trace can name the source file", async () => {
    const program = `import { XMLNode, fromXML } from "xml-bindery";
      Error.stackTraceLimit = 100;
      try { fromXML(XMLNode, "<a>"); } catch (error) { console.log(error.stack); }`;
    const stack = await runNode(folderIn(project, { "main.js": program }), "--enable-source-maps", "main.js");
    expect(stack.replaceAll("\\", "/")).toMatch(/node_modules\/xml-bindery\/src\/io\/[\w-]+\.ts:\d+/);
  });

  test("the command tells its version", async () => {
    expect(await command(project, "--version")).toBe(`${manifest.version}\n`);
  });

  test("the command makes classes from a schema, and a schema from those", async () => {
    const folder = folderIn(project, { "note.xsd": NOTE_SCHEMA, "tsconfig.json": TSCONFIG.standard });
    await command(folder, "generate", "note.xsd", "--out", "note");
    writeFiles(folder, {
      "main.ts": `import { fromXML } from "xml-bindery";
        import { Note } from "./note/index.js";
        console.log(fromXML(Note, '<note stars="4"/>').stars + 1);`,
    });
    await tsc(7, folder);
    expect(await runNode(folder, "main.js")).toBe("5\n");
    await command(folder, "schema", "note/index.js", "--out", "schemas");
    const [schema] = readdirSync(join(folder, "schemas"));
    expect(readFileSync(join(folder, "schemas", schema), "utf8")).toMatch(/name="stars" type="xs:int"/);
  });
});

describe("the tarball", () => {
  test("holds the code, its maps and declarations, the manual and the licences, and nothing else", () => {
    const others = installed.files.filter((path) => !/^(dist\/.*\.(c?js|js\.map|d\.ts)|docs\/.*\.md)$/.test(path));
    const included = "dist/modules/xml/read/xmlchars.LICENSE";
    expect(others.sort()).toEqual(["CHANGELOG.md", "LICENSE", "README.md", included, "package.json"]);
    expect([manifest.license, readInstalled("LICENSE")]).toEqual(["MIT", expect.stringContaining("MIT License")]);
  });

  test("exports the entry points and nothing behind them", async () => {
    const paths = Object.keys(manifest.exports).map((path) => path.replace(".", "xml-bindery"));
    expect(paths).toEqual([...ENTRY_POINTS, "xml-bindery/package.json"]);
    await expect(runNode(installed.bare, "-e", 'require("xml-bindery/dist/index.js")')).rejects.toThrow(
      "ERR_PACKAGE_PATH_NOT_EXPORTED",
    );
  });

  const check = (tool: string, ...args: string[]) =>
    run(installed.scratch, join(CHECKOUT, "node_modules/.bin", tool), ...args);

  test("passes publint", async () => {
    expect(await check("publint", "run", installed.tarball, "--strict")).toContain("All good");
  });

  test("passes arethetypeswrong", async () => {
    expect(await check("attw", installed.tarball, "--profile", "esm-only")).toContain("xml-bindery/node");
  });
});
