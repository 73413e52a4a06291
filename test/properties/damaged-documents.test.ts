import { expect, it } from "vitest";
import { XMLError, fromXML, toXML } from "xml-bindery";
import { randomModel } from "./random-model.js";
import { Random, seeds } from "./random.js";

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const CLASS_NAMES = ["C0", "C1", "C2", "Array", "Null", "String", "Object", "__proto__", "", "{", "{urn:a}C1", "x:y"];
const ATTRIBUTES = [
  ...CLASS_NAMES.flatMap((name) => [` class="${name}"`, ` xsi:type="${name}"`]),
  ...["true", "false", "perhaps"].map((nil) => ` xsi:nil="${nil}"`),
  ...["0", "1", "2", "3", "none"].flatMap((id) => [` id="${id}"`, ` reference="${id}"`, ` length="${id}"`]),
  ' xmlns=""',
  ' xmlns="urn:b"',
];
const TEXTS = ["", " ", "x", "-1", "1e999", "9".repeat(40), "<a/>", "<entry/>", "<![CDATA[]]>", "&", "\uD800"];

/** Replaces one match of a pattern, chosen at random. */
function replaceOne(random: Random, xml: string, pattern: RegExp, by: (found: string) => string): string {
  const matches = [...xml.matchAll(pattern)];
  if (matches.length === 0) return xml;
  const { index, 0: found } = random.pick(matches);
  return xml.slice(0, index) + by(found) + xml.slice(index + found.length);
}

/** Most of these keep the document well-formed, so that they reach the model. */
function damage(random: Random, xml: string): string {
  const element = /<([^\s<>/!]+)[^<>]*(?:\/>|>[^<]*<\/\1>)/g;
  const edits: [RegExp, (found: string) => string][] = [
    [element, () => ""],
    [element, (found) => found + found],
    [element, () => random.pick(xml.match(element) ?? [""])],
    [/<[^\s<>/!]+/g, (found) => found + random.pick(ATTRIBUTES)],
    [/ (?!xmlns)[^\s=<>]+="[^"]*"/g, () => (random.oneIn(2) ? "" : random.pick(ATTRIBUTES))],
    [/(?<=(?:id|reference)=")\d+/g, () => String(random.below(6))],
    [/(?<==")[^"]*(?=")/g, () => random.pick(TEXTS)],
    [/(?<=>)[^<>]*(?=<)/g, () => random.pick(TEXTS)],
    [/[^]/g, () => ""],
  ];
  return replaceOne(random, xml, ...random.pick(edits));
}

it("a damaged document gives a value or an XMLError, and so does writing that value", () => {
  const outcomes = new Set<string>();
  for (const seed of seeds(300)) {
    const random = new Random(seed);
    const model = randomModel(random);
    const references = random.oneIn(2);
    const written = toXML(model.value(references), { references });
    const intact = written.replaceAll(` ${XSI}`, "").replace(/^<[^\s>/]+/, `$& ${XSI}`);
    for (let round = 0; round < 10; round++) {
      const xml = random.some(2, () => 0).reduce((text) => damage(random, text), damage(random, intact));
      const unknown = random.pick(["error", "skip"]);
      const options = { references, unknown, repeated: random.pick(["error", "first", "last"]) };
      try {
        toXML(fromXML(model.root, xml, options), options);
        outcomes.add("read");
      } catch (cause) {
        // These models have no callbacks, so that code could only be a fault of ours in disguise.
        if (!(cause instanceof XMLError) || cause.code === "callback" || cause.code === "model") {
          throw new Error(`Seed ${seed}, ${JSON.stringify(options)}:\n${model.listing}\n${xml}`, { cause });
        }
        outcomes.add(cause.code);
      }
    }
  }
  expect([...outcomes].sort()).toEqual(["class", "missing", "read", "reference", "syntax", "unexpected", "value"]);
});
