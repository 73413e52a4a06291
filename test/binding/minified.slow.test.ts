import { execFileSync } from "node:child_process";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";

test("a binding names classes that a minifier has renamed, and private fields", () => {
  const contents = `import { Attribute, ElementList, XMLBinding, fromXML, toXML } from "xml-bindery";
      class Item { @Attribute() #code = "x"; }
      class Order { @ElementList({ type: Item, inline: true }) items = [new Item()]; }
      const binding = new XMLBinding().setName(Order, "order").setName(Item, "item").setFieldName(Item, "#code", "c");
      console.log(toXML(fromXML([Item, Order], '<order><item code="1"/><item c="2"/></order>', { binding }), { binding }));`;
  const stdin = { contents, loader: "ts", resolveDir: import.meta.dirname } as const;
  const [{ text }] = buildSync({ stdin, bundle: true, minify: true, target: "es2022", write: false }).outputFiles;
  expect(execFileSync(process.execPath, { input: text, encoding: "utf8" })).toBe(
    '<order><item c="1"/><item c="2"/></order>\n',
  );
});
