// JSON and `build` with the generated classes of the public schemas, each beside fromXML or toXML.
import assert from "node:assert/strict";
import { XMLNode, build, fromXML, toXML } from "xml-bindery";
import { fromJSON, toJSON } from "xml-bindery/json";
import { joined } from "./contenders.mjs";
import { printInterfaces } from "./interfaces.mjs";
import { raceDirections } from "./ratios.mjs";
import { PATIENCE, chosenSets } from "./sets.mjs";

const TITLE = "Speed of plain data, on the documents of public schemas";

const isObject = (value) => typeof value === "object" && value !== null;

/** The literal that a program would give to `build`: the keys of the JSON, with the scalars and nodes of the value. */
function literalOf(value, json) {
  if (Array.isArray(value) && Array.isArray(json)) return value.map((item, index) => literalOf(item, json[index]));
  if (!isObject(json) || Array.isArray(json) || value instanceof XMLNode) return value;
  const { $type, $markup: _, ...fields } = json;
  if (!isObject(value) || !Object.keys(fields).every((key) => key in value)) return { $type, value };
  const entries = Object.keys(fields).map((key) => [key, literalOf(value[key], json[key])]);
  return Object.fromEntries($type === undefined ? entries : [["$type", $type], ...entries]);
}

function documentOf(roots, [file, bytes]) {
  const value = fromXML(roots, bytes);
  const json = JSON.parse(JSON.stringify(toJSON(value)));
  const { $type: _, ...fields } = json;
  const literal = literalOf(value, fields);
  assert.equal(toXML(fromJSON(roots, json)), toXML(value), `${file}: JSON gave another document back`);
  assert.deepEqual(build(value.constructor, literal), value, `${file}: build made other data`);
  return { bytes, value, json, literal };
}

export async function run() {
  const results = new Map();
  for await (const { name, roots, files } of chosenSets(TITLE)) {
    const documents = [...files].map((file) => documentOf(roots, file));
    const forEach = (task) => () => documents.forEach(task);
    const reads = {
      fromXML: forEach(({ bytes }) => fromXML(roots, bytes)),
      build: forEach(({ value, literal }) => build(value.constructor, literal)),
      fromJSON: forEach(({ json }) => fromJSON(roots, json)),
    };
    const writes = {
      toXML: forEach(({ value }) => joined(toXML(value))),
      "toJSON with JSON.stringify": forEach(({ value }) => joined(JSON.stringify(toJSON(value)))),
    };
    results.set(name, await raceDirections(reads, writes, undefined, PATIENCE));
  }
  if (results.size > 0) printInterfaces(TITLE, results);
}
