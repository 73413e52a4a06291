import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";

const repository = fileURLToPath(new URL("../..", import.meta.url));

/** Bundles a program with the library's source, and gives what it logs. It has a `Reflect` of its own. */
async function run(contents: string, { minify = true, before = "", experimentalDecorators = false } = {}) {
  const { outputFiles } = await build({
    stdin: { contents, loader: "ts", resolveDir: repository },
    alias: { "xml-bindery": "./src/index.ts" },
    absWorkingDir: repository,
    tsconfigRaw: { compilerOptions: { experimentalDecorators } },
    bundle: true,
    minify,
    target: "es2022",
    write: false,
  });
  const logged: unknown[] = [];
  runInNewContext(before + outputFiles[0].text, {
    console: { log: (line) => logged.push(line) },
    TextDecoder,
    TextEncoder,
  });
  return logged;
}

describe("after minifying", () => {
  test("the README's first example prints what it says", async () => {
    const example = /```ts\n([^]*?)```/.exec(readFileSync(`${repository}README.md`, "utf8"))![1];
    expect(await run(example)).toEqual([/console\.log.*\/\/ (.*)/.exec(example)![1]]);
  });

  test("a name that would come from a class is refused, and a class whose name is not used works", async () => {
    const logged = await run(`
      import { Attribute, Element, ElementList, ElementMap, Root, XMLNode } from "xml-bindery";
      import { annotate, editXML, fromXML, toXML } from "xml-bindery";
      class Line { sku = "1"; }
      annotate(Line, { fields: { sku: [Attribute()] } });
      class Named {}
      annotate(Named, { class: [Root({ name: "named" })] });
      const holder = (field) => annotate(class {}, { class: [Root({ name: "h" })], fields: { f: [field] } });
      for (const action of [
        () => toXML(new Line()),
        () => fromXML(holder(ElementList({ type: Line })), "<h><f/></h>"),
        () => fromXML(holder(ElementMap({ valueType: Line })), "<h><f/></h>"),
        () => fromXML([Named, Line], "<line/>"),
        () => fromXML(Line, '<line sku="7"/>').sku,
        () => fromXML([Line, Named], "<named/>") instanceof Named,
        () => toXML(fromXML(holder(Element({ type: Line })), '<h><f sku="7"/></h>')),
        () => toXML(fromXML(holder(ElementList({ type: Line, entry: "e" })), '<h><f><e sku="7"/></f></h>')),
        () => { const file = editXML(Line, '<line sku="7"/>'); file.value.sku = "1"; return String(file); },
      ]) {
        try { console.log(action()); } catch (error) { console.log(error.code + (/minified/.test(error.message) ? " minified" : error.message)); }
      }`);
    expect(logged).toEqual([
      ...Array(4).fill("model minified"),
      "7",
      true,
      '<h><f sku="7"/></h>',
      '<h><f><e sku="7"/></f></h>',
      '<line sku="1"/>',
    ]);
  });
});

test("a short name is a name like any other where nothing is minified", async () => {
  const program = `import { Root, toXML } from "xml-bindery"; @Root() class P {} console.log(toXML(new P()));`;
  expect(await run(program, { minify: false })).toEqual(["<p/>"]);
});

describe("an application's own polyfill of Reflect.metadata", () => {
  // Like the small polyfills, it has only some of the functions.
  const POLYFILL = `{
    const store = [];
    Reflect.metadata = (name, value) => (target, key) => void store.push({ name, value, target, key });
    Reflect.getMetadata = Reflect.getOwnMetadata = (name, target, key) =>
      store.find((entry) => entry.name === name && entry.target === target && entry.key === key)?.value;
    Reflect.defineMetadata = (name, value, target, key) => Reflect.metadata(name, value)(target, key);
  }`;
  const MODEL = `
    import { Attribute, fromXML } from "xml-bindery";
    class Counter { @Attribute() @Reflect.metadata("design:type", Number) count; }`;
  const READ = `console.log(fromXML(Counter, '<counter count="41"/>').count);`;

  test("is left alone, and used", async () => {
    const before = `${POLYFILL} Reflect.defineMetadata("role", "service", Date); var own = { ...Reflect };`;
    const program = `${MODEL} ${READ}
      console.log(Reflect.getMetadata("role", Date));
      console.log(Object.keys(own).every((name) => Reflect[name] === own[name]) && !Reflect.getMetadataKeys);`;
    expect(await run(program, { before, experimentalDecorators: true })).toEqual([41, "service", true]);
  });

  test("may also load after a model", async () => {
    expect(await run(`${MODEL} ${POLYFILL} ${READ}`, { experimentalDecorators: true })).toEqual([41]);
  });
});
