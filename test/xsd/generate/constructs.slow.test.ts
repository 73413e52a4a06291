import { describe, expect, it } from "vitest";
import { fromXML, toXML } from "../../../src/index.js";
import { STYLES } from "../../support/compile.js";
import { CONSTRUCTS } from "./constructs.js";
import { complaints, generate, load, outline } from "./round-trip.js";

describe.each(STYLES)("with %s decorators, a valid document is written back whole and valid", (style) => {
  it.each(Object.entries(CONSTRUCTS))("%s", (_title, { schemas, documents }) => {
    const { roots } = load(generate(schemas), style);
    const written = documents.map((text) => toXML(fromXML(roots, text)));
    expect(complaints(schemas, [...documents, ...written]).filter(Boolean)).toEqual([]);
    expect(written.map(outline)).toEqual(documents.map(outline));
  });
});
