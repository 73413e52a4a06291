import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import * as bindery from "xml-bindery";
import { STYLES, runModule } from "../../support/compile.js";
import { failure } from "../../support/failure.js";
import { buildValue, modelSource } from "./translate.js";

const { fromXML, toXML } = bindery;
const cases = JSON.parse(readFileSync(new URL("cases.json", import.meta.url), "utf8"));
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

/**
 * Every case in which we differ from Simple XML, and why. None is skipped: `writes` turns the recorded XML into ours,
 * `reads` turns the recorded value into ours, and `fails` is the code of our error.
 */
const DIFFERENCES = {
  "double-formatting": {
    why: "Quirk: Java's spellings are read, but XML Schema's are written.",
    writes: (xml) =>
      xml
        .replace(/\.0</g, "<")
        .replace("1.0E-4", "0.0001")
        .replace("1.0E7", "10000000")
        .replace("E300", "e+300")
        .replace(/Infinity/g, "INF"),
  },
  "empty-string": { why: "Quirk: the empty string is kept.", reads: (value) => ({ ...value, motto: "" }) },
  "list-empty-and-null": {
    why: "Lists have no option `empty`: an inline list with no entries is empty, and an absent wrapper is absent.",
    reads: (value) => ({ ...value, wrappedFilledIn: null, inlineEmpty: [] }),
  },
  "list-null-items": {
    why: "Quirk: null items are kept, as nil.",
    writes: (xml) =>
      xml
        .replace("<waitlist>", `<waitlist ${XSI}>`)
        .replace("<string>Bo", '<string xsi:nil="true"/>\n      $&')
        .replace("<ticket ", '<ticket xsi:nil="true"/>\n      $&'),
    keepsValue: true,
  },
  "collection-class-attribute": {
    why: "Quirk: Java's collection names are written only where they were read.",
    writes: (xml) => xml.replace(/ class="[^"]*"/g, ""),
  },
  arrays: {
    why: "A null item is nil, because an empty element is the empty string.",
    writes: (xml) => xml.replace("<rack>", `<rack ${XSI}>`).replace("<label/>", '<label xsi:nil="true"/>'),
    readsOwnOnly: true,
  },
  "map-null-values": {
    why: "A null value is nil, because an empty element is the empty string or an empty object.",
    writes: (xml) => xml.replace("<rota>", `<rota ${XSI}>`).replace(/(<who|"Wed"|<van)\/>/g, '$1 xsi:nil="true"/>'),
    readsOwnOnly: true,
  },
  "default-and-transient": {
    why: "Quirk: under @Default, fields are written in the order of declaration.",
    writes: (xml) =>
      xml.replace(/(<volume>.*)(<made-by>.*<\/made-by>)/s, (_, rest, maker) => `${maker}\n   ${rest.trimEnd()}`),
  },
  "default-scalar-array": {
    why: "Quirk: an array has entries, not text with commas.",
    writes: (xml) => xml.replace("80, 150", "\n      <int>80</int>\n      <int>150</int>\n   "),
    readsOwnOnly: true,
  },
  "cycles-scalars": {
    why: "Quirk: references to scalars are read, but not written.",
    writes: (xml) =>
      xml
        .replace(/ id="[1-9]"/g, "")
        .replace(/<winner .*/, "<winner>Rovers</winner>")
        .replace(/<points .*/, "<points>3</points>"),
  },
  callbacks: { why: "Quirk: @Replace runs on the root too.", firstWriteEvents: ["Outer.Replace"] },
  "read-names-unchecked": { why: "Quirk: names and namespaces are checked.", fails: "unexpected" },
  "read-text-forms": { why: "Text beside elements would be lost, so it is refused.", fails: "unexpected", line: 3 },
  "read-version-differs": {
    why: "A member of another revision may have been renamed, so it is refused unless `removed` names it.",
    fails: "unexpected",
  },
  "read-loose-booleans": { why: "Quirk: only XML Schema's booleans are read.", fails: "value" },
  "read-initial-values": {
    why: "An empty element is the empty string, and entries replace a list's initial ones.",
    reads: (value) => ({ ...value, tray: "", fonts: ["serif"] }),
  },
  "read-absent-path-wrapper": { why: "Quirk: a required member is missed even without its wrapper.", fails: "missing" },
  "error-empty-required-element": {
    why: "Quirk: it is the empty string.",
    reads: () => ({ $class: "Photo", caption: "" }),
  },
  "error-array-without-length": {
    why: "Quirk: the entries are counted.",
    reads: () => ({ $class: "Dice", rolls: [6] }),
  },
};

const ERROR_CODES = {
  ValueRequiredException: "missing",
  ElementException: "unexpected",
  AttributeException: "unexpected",
  PersistenceException: "unexpected",
  NumberFormatException: "value",
  IllegalArgumentException: "value",
  CycleException: "reference",
};

test("each listed difference is a recorded case", () => {
  expect(cases.map(({ name }) => name)).toEqual(expect.arrayContaining(Object.keys(DIFFERENCES)));
});

describe.each(STYLES)("Simple XML's recorded cases, with %s decorators", (style) => {
  test.each(cases)("$name", ({ name, kind, classes, root, value, readBack, xml, options, error, events }: any) => {
    const difference = DIFFERENCES[name] ?? {};
    const model = runModule(modelSource(classes), style, { "xml-bindery": bindery });
    const settings = { indent: "   ", references: options.cycles, unknown: options.strict ? "error" : "skip" } as const;
    const build = (recorded) => buildValue(recorded, root, classes, model);
    const read = (text) => fromXML(model[root], text, settings);

    if (kind === "model-error") {
      for (const thrown of [failure(() => read(xml)), failure(() => toXML(build(value)))]) {
        expect(thrown.code).toBe("model");
        expect(thrown.message).toContain(root);
      }
      return;
    }
    if (difference.fails || (kind === "read-error" && !difference.reads)) {
      const thrown = failure(() => read(xml));
      expect(thrown.code).toBe(difference.fails ?? ERROR_CODES[error.split(":")[0]]);
      expect(thrown.line).toBe(difference.line ?? 1);
      return;
    }

    const recorded = difference.keepsValue ? value : (readBack ?? value);
    const expected = build(difference.reads?.(recorded) ?? recorded);
    if (kind === "roundtrip") {
      const written = toXML(build(value), settings);
      expect(written).toBe(difference.writes?.(xml) ?? xml);
      expect(model.log.splice(0)).toEqual([...(difference.firstWriteEvents ?? []), ...(events?.write ?? [])]);
      const again = read(written);
      expect(model.log.splice(0)).toEqual(events?.read ?? []);
      expect(again).toStrictEqual(expected);
      // With references, the same text again shows that the sharing is the same.
      if (options.cycles) expect(toXML(again, settings)).toBe(written);
    }
    if (!difference.readsOwnOnly && !difference.keepsValue) expect(read(xml)).toStrictEqual(expected);
  });
});
