import { describe, expect, it } from "vitest";
import { fromXML, toXML } from "../../../src/index.js";
import { generateClasses } from "../../../src/xsd/index.js";
import { NEEDS_SHARED, hasShared, readShared } from "../../support/shared.js";
import { complaints, load, outline, type Schemas } from "./round-trip.js";

describe.skipIf(!hasShared)(`published schemas ${NEEDS_SHARED}`, () => {
  it.each([
    ["maven-4.0.0.xsd", ["maven/commons-cli.pom.xml", "maven/xunit-plugin.pom.xml"]],
    ["gpx-1.1.xsd", ["gpx/st-louis-zoo.gpx", "gpx/alltrails-route.gpx"]],
    ["junit-10.xsd", ["junit/testng-failure.xml"]],
    ["sitemap-0.9.xsd", ["sitemap/httpx-docs.xml"]],
    ["camt.053.001.02.xsd", ["iso20022/camt.053.001.02-statement.xml"]],
    ["ubl-2.1/maindoc/UBL-Invoice-2.1.xsd", ["ubl/xrechnung-01.01a-invoice.xml"]],
  ])("%s keeps every element, attribute and value of its samples", (name, samples) => {
    const schemas: Schemas = {};
    const read = (path: string) => (schemas[path] = new TextDecoder().decode(readShared(`corpus/xsd/${path}`)));
    const { roots } = load(generateClasses(name, read).get("index.ts")!, "legacy");
    // The children of xs:all are written in the schema's order.
    const comparable = (lines: string[]) => (name.startsWith("maven") ? lines.sort() : lines);
    for (const sample of samples) {
      const bytes = readShared(`corpus/${sample}`);
      const written = toXML(fromXML(roots, bytes));
      expect(complaints(schemas, [written])).toEqual([""]);
      expect(comparable(outline(written))).toEqual(comparable(outline(bytes)));
    }
  });

  it("with Invoice as its only root, the UBL module is under half its size, and still reads an invoice", () => {
    const moduleOf = (roots?: string[]) =>
      generateClasses("corpus/xsd/ubl-2.1/maindoc/UBL-Invoice-2.1.xsd", readShared, { roots }).get("index.ts")!;
    const small = moduleOf(["Invoice"]);
    expect(small.length).toBeLessThan(moduleOf().length / 2);
    const bytes = readShared("corpus/ubl/xrechnung-01.01a-invoice.xml");
    expect(outline(toXML(fromXML(load(small).roots, bytes)))).toEqual(outline(bytes));
  });
});
