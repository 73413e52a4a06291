import { describe, expect, it } from "vitest";
import { XMLBinding, toXML } from "xml-bindery";
import { generateSchemas } from "../../../src/xsd/derive/generate-schemas.js";
import { randomModel } from "../../properties/random-model.js";
import { Random, seeds } from "../../properties/random.js";
import { complaints } from "./validator.js";

/** Under `xmlns=""`, libxml2 looks for an unprefixed `xsi:type` in a namespace named "", and not in none. */
const LIBXML2_FAULT = "The QName value '{}";

describe("the schemas of random models", () => {
  it.each([
    ["plainly", {}],
    ["with references", { references: true }],
    ["with no class attribute", { binding: new XMLBinding().setClassAttribute(null) }],
  ])("accept what is written %s, and refuse an unknown root attribute", (_how, given) => {
    const options = { ...given, nullItems: true };
    let unchecked = 0;
    for (const seed of seeds(120)) {
      const model = randomModel(new Random(seed));
      const schemas = generateSchemas([model.root], options);
      let xml = "";
      try {
        for (let round = 0; round < 3; round++) {
          xml = toXML(model.value("references" in options), options);
          const found = complaints(schemas, xml);
          if (found.includes(LIBXML2_FAULT)) unchecked++;
          else expect(found).toBe("");
        }
        if (!model.listing.includes("AnyAttribute"))
          expect(complaints(schemas, xml.replace(/^<[^ />]+/, '$& stray="1"'))).toContain("stray");
      } catch (cause) {
        throw new Error(`Seed ${seed}:\n${model.listing}\n${[...schemas.values()].join("")}${xml}`, { cause });
      }
    }
    expect(unchecked / (3 * seeds(120).length), "the share of documents that libxml2 cannot judge").toBeLessThan(0.03);
  });
});
