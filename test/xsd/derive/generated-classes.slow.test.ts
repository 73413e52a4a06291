import { describe, expect, it } from "vitest";
import { fromXML, toXML } from "xml-bindery";
import { generateClasses, generateSchemas } from "xml-bindery/xsd";
import { NEEDS_SHARED, hasShared, readShared } from "../../support/shared.js";
import { CONSTRUCTS } from "../generate/constructs.js";
import { generate, load } from "../generate/round-trip.js";
import { complaints } from "./validator.js";

function complaintsAfterRoundTrip(roots: any[], document: string | Uint8Array): string {
  const value = fromXML(roots, document) as object;
  return complaints(generateSchemas([value.constructor, ...roots]), toXML(value));
}

describe("classes that were generated from a schema give one that accepts what they write", () => {
  it.each(Object.entries(CONSTRUCTS))("%s", (_title, { schemas, documents }) => {
    const { roots } = load(generate(schemas));
    // An xsi:type that names a simple type is kept as data, of which the schema cannot know.
    const modelled = documents.filter((document) => !/xsi:type="(s:|Code")/.test(document));
    for (const document of modelled) expect(complaintsAfterRoundTrip(roots, document), document).toBe("");
  });

  describe.skipIf(!hasShared)(`published schemas ${NEEDS_SHARED}`, () => {
    it.each([
      ["maven-4.0.0.xsd", "maven/commons-cli.pom.xml"],
      ["gpx-1.1.xsd", "gpx/alltrails-route.gpx"],
      ["junit-10.xsd", "junit/testng-failure.xml"],
      ["sitemap-0.9.xsd", "sitemap/httpx-docs.xml"],
      ["camt.053.001.02.xsd", "iso20022/camt.053.001.02-statement.xml"],
    ])("%s", (name, sample) => {
      const read = (path: string) => new TextDecoder().decode(readShared(`corpus/xsd/${path}`));
      const { roots } = load(generateClasses(name, read).get("index.ts")!, "legacy");
      expect(complaintsAfterRoundTrip(roots, readShared(`corpus/${sample}`))).toBe("");
    });
  });
});
