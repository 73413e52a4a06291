import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { XMLNode, fromXML, toXML } from "xml-bindery";
import { canonical } from "../properties/libxml2.js";
import { snapshot } from "../properties/snapshot.js";
import { NEEDS_SHARED, hasShared, readShared, sharedPath } from "../support/shared.js";

const files = hasShared ? readdirSync(sharedPath("corpus"), { recursive: true, encoding: "utf8" }) : [];
const documents = files.filter((file) => /\.(xml|xsd|gpx|svg|plist|csproj)$/.test(file));

/** libxml2's build has no Shift_JIS, so Node decodes that file for it. */
function forLibxml2(file: string, bytes: Uint8Array): string | Uint8Array {
  return file.includes("shift_jis") ? new TextDecoder("shift_jis").decode(bytes).replace(/^<\?xml.*?\?>/, "") : bytes;
}

const withoutInstructions = (xml: string) => xml.replace(/<\?[^]*?\?>/g, "").trim();

describe.skipIf(!hasShared)(`any document as an XMLNode ${NEEDS_SHARED}`, () => {
  it("is tried on the whole corpus", () => {
    expect(documents.length).toBeGreaterThan(40);
  });

  it.each(documents)("%s reads back equal, and libxml2 sees no change", (file) => {
    const bytes = readShared(`corpus/${file}`);
    const node = fromXML(XMLNode, bytes);
    const written = toXML(node);
    expect(snapshot(fromXML(XMLNode, written))).toBe(snapshot(node));
    expect(canonical(written)).toBe(withoutInstructions(canonical(forLibxml2(file, bytes))));
  });
});
