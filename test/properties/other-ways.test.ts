// Whatever a model can hold passes through each part of the library, and not only through toXML and fromXML.
import { join } from "node:path";
import { expect, test } from "vitest";
import { build, readEach, toXML, writeEach } from "xml-bindery";
import { load, saveSnapshot } from "xml-bindery/node";
import { recoverXML } from "xml-bindery/recover";
import { validate, validateXML } from "xml-bindery/validate";
import { scratch } from "../node/files.js";
import { randomModel } from "./random-model.js";
import { Random, seeds } from "./random.js";
import { snapshot } from "./snapshot.js";

const WAYS: Record<string, (type: any, value: object, folder: string) => unknown> = {
  async "a snapshot"(type, value, folder) {
    await saveSnapshot(join(folder, "value.xml"), value);
    return load(join(folder, "value.xml"), type);
  },
  async "a stream"(type, value) {
    const records = [];
    for await (const record of readEach(type, writeEach([value, value], { root: "{urn:all}all" })))
      records.push(record);
    expect(records).toHaveLength(2);
    return records[1];
  },
  validation(type, value) {
    const result = validateXML(type, toXML(value));
    expect([...validate(value), ...result.issues]).toEqual([]);
    return result.value;
  },
  recovery(type, value) {
    const result = recoverXML(type, toXML(value));
    expect(result.issues).toEqual([]);
    return result.value;
  },
  build: (type, value) => build(type, { ...value }),
};

test.each(Object.entries(WAYS))("values of random models come back equal from %s", async (way, pass) => {
  const folder = scratch();
  for (const seed of seeds(100)) {
    const model = randomModel(new Random(seed), { formats: seed % 2 === 0 });
    const value = model.value(way === "a snapshot");
    try {
      expect(snapshot(await pass(model.root, value, folder))).toBe(snapshot(value));
    } catch (cause) {
      throw new Error(`Seed ${seed}:\n${model.listing}`, { cause });
    }
  }
});

test("the random models draw each shape", () => {
  const listings = seeds(100).map((seed) => randomModel(new Random(seed)).listing);
  const shapes = [/listOf/, /mapOf/, /collection":"Object/, /xs\.flag/, /markup":true/, /refersTo/, /naming":/];
  expect(shapes.filter((shape) => listings.filter((listing) => shape.test(listing)).length < 5)).toEqual([]);
});
