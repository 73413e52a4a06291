import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import * as library from "../../../src/index.js";
import * as math from "../../../src/math/index.js";
import { runModule } from "../../support/compile.js";
import { complaints, generate, load } from "./round-trip.js";

it("the manual's schema and program give the manual's invoice, which is valid", () => {
  const page = readFileSync(new URL("../../../docs/schemas.md", import.meta.url), "utf8");
  const [schema, program, invoice, excerpt] = [...page.matchAll(/```(?:xml|text)\n([^]*?)\n```/g)].map(
    (match) => match[1],
  );
  const modules = { "xml-bindery": library, "xml-bindery/math": math, "./invoice/index.js": load(generate(schema)) };
  const { text } = runModule(`${program}\nexport { text };`, "standard", modules);
  expect(text).toBe(invoice);
  expect(generate(schema).replace(/^.*BuildRules.*\n/gm, "")).toContain(excerpt);
  const options = JSON.parse(/```json\n([^]*?)```/.exec(page)![1]);
  expect(generate(schema, options)).toContain("roots = [Bill]");
  expect(complaints({ "invoice.xsd": schema }, [text])).toEqual([""]);
});
