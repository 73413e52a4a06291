import assert from "node:assert";
import { describe, expect, it } from "vitest";
import { XMLNode, fromXML, toXML } from "xml-bindery";
import { fromJSON, toJSON } from "xml-bindery/json";
import { classesFromSchema } from "xml-bindery/xsd";
import { randomModel } from "../properties/random-model.js";
import { Random, seeds } from "../properties/random.js";
import { snapshot } from "../properties/snapshot.js";
import { NEEDS_SHARED, hasShared, readShared } from "../support/shared.js";

it("values of random models come back equal from the text of their JSON, and write the same document", () => {
  for (const seed of seeds(400)) {
    const model = randomModel(new Random(seed));
    const value = model.value();
    let text = "";
    try {
      const data = toJSON(value);
      text = JSON.stringify(data);
      // A record may have the key "constructor", which toStrictEqual takes for its class.
      assert.deepStrictEqual(JSON.parse(text), data);
      const copy = fromJSON(model.root, JSON.parse(text));
      expect(snapshot(copy)).toBe(snapshot(value));
      expect(toXML(copy)).toBe(toXML(value));
    } catch (cause) {
      throw new Error(`Seed ${seed}:\n${model.listing}\n${text}`, { cause });
    }
  }
});

describe.skipIf(!hasShared)(`through the text of its JSON ${NEEDS_SHARED}`, () => {
  it.each([
    ["maven-4.0.0.xsd", ["maven/commons-cli.pom.xml", "maven/xunit-plugin.pom.xml"]],
    ["gpx-1.1.xsd", ["gpx/st-louis-zoo.gpx", "gpx/alltrails-route.gpx"]],
    ["junit-10.xsd", ["junit/testng-failure.xml"]],
    ["sitemap-0.9.xsd", ["sitemap/httpx-docs.xml"]],
    ["camt.053.001.02.xsd", ["iso20022/camt.053.001.02-statement.xml"]],
    ["ubl-2.1/maindoc/UBL-Invoice-2.1.xsd", ["ubl/xrechnung-01.01a-invoice.xml"]],
  ])("each sample of %s writes the same document", (name, samples) => {
    const { roots } = classesFromSchema(name, (path) => readShared(`corpus/xsd/${path}`));
    for (const sample of samples) {
      const bytes = readShared(`corpus/${sample}`);
      for (const type of [roots, XMLNode]) {
        const value = fromXML(type, bytes);
        expect(toXML(fromJSON(type, JSON.parse(JSON.stringify(toJSON(value)))))).toBe(toXML(value));
      }
    }
  });
});
