import { inspect } from "node:util";
import { expect, test } from "vitest";
import { QName, namespace } from "xml-bindery";
import { FastSet } from "xml-bindery/collections";

test("a QName is the same however it was made, and whatever its prefix", () => {
  const names = [QName.valueOf("{urn:a}b"), QName.valueOf("urn:a", "b"), namespace("urn:a", "p")("b")];
  for (const name of names) expect([name.getNamespaceURI(), name.getLocalName()]).toEqual(["urn:a", "b"]);
  expect(new FastSet([...names, QName.valueOf(null, "b"), QName.valueOf("b")]).size).toBe(2);
});

test("a QName prints with its namespace", () => {
  const name = namespace("urn:a", "p")("b");
  expect([JSON.stringify(name), inspect(name), name.prefix]).toEqual(['"{urn:a}b"', "QName({urn:a}b)", "p"]);
});
