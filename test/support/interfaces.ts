import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "vitest";
import { build, editXML, fromNode, fromXML, readEach, toNode, toXML, writeEach, type XMLOptions } from "xml-bindery";
import { fromJSON, toJSON } from "xml-bindery/json";
import { load, saveSnapshot } from "xml-bindery/node";
import { validate, validateXML } from "xml-bindery/validate";
import { generateSchemas } from "xml-bindery/xsd";
import { complaints } from "../xsd/derive/validator.js";

/** Checks that a value is written as `xml`, and comes back through every interface. */
export async function expectEverywhere(value: any, xml: string, options: XMLOptions = {}): Promise<void> {
  const type = value.constructor;
  expect(toXML(value, options)).toBe(xml);
  expect(fromXML(type, xml, options)).toStrictEqual(value);
  expect(fromXML(type, toXML(value, { ...options, indent: "  " }), options)).toStrictEqual(value);
  expect(fromNode(type, toNode(value, options), options)).toStrictEqual(value);
  expect(fromJSON(type, JSON.parse(JSON.stringify(toJSON(value, options))), options)).toStrictEqual(value);
  expect(build(type, { ...value }, options)).toEqual(value);
  expect([validateXML(type, xml, options).issues, validate(value, options)]).toEqual([[], []]);
  expect(editXML(type, xml, options).toString()).toBe(xml);

  const records: unknown[] = [];
  const feed = writeEach([value, value], { ...options, root: "feed" });
  for await (const record of readEach(type, feed, options)) records.push(record);
  expect(records).toStrictEqual([value, value]);

  const folder = await mkdtemp(join(tmpdir(), "interfaces-"));
  try {
    await saveSnapshot(join(folder, "a.xml"), value, options);
    expect(await load(join(folder, "a.xml"), type, options)).toStrictEqual(value);
  } finally {
    await rm(folder, { recursive: true });
  }
  expect(complaints(generateSchemas([type], options), xml)).toBe("");
}
