import { basename } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { fromXML, toXML } from "../../src/index.js";
import { XMLStreamReader } from "../../src/stream/index.js";
import { classesFromSchema } from "../../src/xsd/index.js";
import { NEEDS_SHARED, hasShared, readShared } from "../support/shared.js";

/** A text as the value that it stands for, whatever its type: `+07` and `7` are one, and so are two names in one URI. */
function meaning(text: string, resolve: (prefix: string) => string | undefined): string {
  const words = text.split(/[ \t\n\r]+/).filter(Boolean);
  return words
    .map((word) => {
      const [, sign, whole, fraction = "", exponent] =
        /^([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?([eE][-+]?\d+)?$/.exec(word) ?? [];
      if (exponent) return meaning(Number(word).toLocaleString("en", PLAIN_DIGITS), resolve);
      if (sign !== undefined) {
        const digits = `${whole.replace(/^0+/, "")}.${fraction.replace(/0+$/, "")}`;
        return sign === "-" && digits !== "." ? `-${digits}` : digits;
      }
      if (word === "true" || word === "false") return word === "true" ? "1." : ".";
      if (/^([\da-f]{2})+$/i.test(word)) return word.toUpperCase();
      if (/^\d{4}-.*T/.test(word) && /Z$|[-+]\d\d:\d\d$/.test(word) && Date.parse(word))
        return new Date(word).toISOString();
      return word.replace(/^([^:]+):(?=[^:/]+$)/, (all, prefix) => (resolve(prefix) ? `{${resolve(prefix)}}` : all));
    })
    .join(" ");
}

const PLAIN_DIGITS = { useGrouping: false, maximumSignificantDigits: 17 };

/** A line for each element, with its path and attributes, and one for each text. */
function outline(input: string | Uint8Array): string[] {
  const reader = new XMLStreamReader(input);
  const resolve = (prefix: string) => reader.getNamespaceURI(prefix) ?? undefined;
  const lines: string[] = [];
  const path: string[] = [];
  let text = "";
  while (reader.hasNext()) {
    reader.next();
    if (reader.isCharacters()) text += reader.getText();
    if (!reader.isStartElement() && !reader.isEndElement()) continue;
    if (text.trim()) lines.push(`${path.join("/")} = ${meaning(text, resolve)}`);
    text = "";
    if (reader.isEndElement()) {
      path.pop();
      continue;
    }
    path.push(reader.getName().toString());
    const attributes = Array.from({ length: reader.getAttributeCount() }, (_, index) => {
      const name = `{${reader.getAttributeNamespace(index) ?? ""}}${reader.getAttributeLocalName(index)}`;
      const value = reader.getAttributeValue(index).trim();
      const takesDefault = name.endsWith("instance}type") && !value.includes(":");
      return `${name}=${takesDefault ? `{${resolve("") ?? ""}}${value}` : meaning(value, resolve)}`;
    });
    lines.push([path.join("/"), ...attributes.sort()].join(" "));
  }
  return lines;
}

/** Why an instance does not come back alike, if it does not. */
function difference({ schemas, files }, path: string): string | undefined {
  const read = (name: string) => {
    if (!(name in files)) throw new Error("there is no such file.");
    return Buffer.from(files[name], "latin1");
  };
  try {
    const written = outline(toXML(fromXML(classesFromSchema(schemas, read, { onWarning() {} }).roots, read(path))));
    const given = outline(read(path));
    const at = [...given, undefined].findIndex((line, index) => line !== written[index]);
    return at < 0 ? undefined : `${given[at]} became ${written[at]}`;
  } catch (error) {
    return String(error);
  }
}

/** Each instance that does not come back, by its first schema and its name, with what the error says. */
const MISSES = {
  // It is valid only under a schema that its group does not list.
  "targetNS00101m.xsd targetNS00101m1_p.xml": "The namespace differs",
  // A wildcard that skips takes an element whose name is declared, and reading gives it that declaration's type.
  "QFE1700c.xsd QFE1700c2.xml": "Expected an xs:int",
  // The schemas refer to definitions that they lack, which the generator refuses.
  "missing002.xsd missing001.v1.xml": "The element rotten is not defined",
  "missing002.xsd missing001.n1.xml": "The element rotten is not defined",
  "missing006.xsd missing001.v1.xml": "The type absent is not defined",
  // They have a character that only XML 1.1 can hold, and the writer writes XML 1.0.
  "xv006.xsd xv006.v01.xml": "cannot hold U+0007",
  "xv008.xsd xv008.v01.xml": "cannot hold U+0007",
};

describe.skipIf(!hasShared)(`the valid instances of the W3C's XML Schema suite ${NEEDS_SHARED}`, () => {
  it.each([
    ["on structure", false, 1658, MISSES],
    ["of NIST", true, 539, {}],
  ])("%s are written back with the same names, order, attributes and values", (_title, isNist, count, known) => {
    const groups = JSON.parse(gunzipSync(readShared("oracle/xsd/cases.json.gz")).toString());
    const results = groups
      .filter(({ set }) => set.startsWith("nist") === isNist)
      .flatMap((group) =>
        group.instances
          .filter(({ valid }) => valid)
          .map(({ path }) => [`${basename(group.schemas[0])} ${basename(path)}`, difference(group, path)]),
      );
    expect(results).toHaveLength(count);
    expect(results.filter(([, why]) => why)).toEqual(
      Object.entries<string>(known).map(([name, words]) => [name, expect.stringContaining(words)]),
    );
  });
});
