import assert from "node:assert/strict";
import { fromXML, toXML } from "xml-bindery";
import { outline, plain } from "./checks.mjs";
import { printRatios, raceBaseline } from "./ratios.mjs";
import { SIZES, recordDocument } from "./record-documents.mjs";
import { RECORD_MODELS } from "./record-models.mjs";
import { chosen, settings } from "./settings.mjs";

/** Compares item by item, since the difference between two long lists takes minutes to print. */
function assertSameItems(actual, expected, message) {
  for (let index = 0; index < Math.max(actual.length, expected.length); index++)
    assert.deepEqual({ [message]: actual[index] }, { [message]: expected[index] });
}

/** The row's document, once it is known to be read and written rightly. */
function checkedDocument(name, row, length) {
  const { type, options, itemsOf = (root) => root.items, seen = plain, expected = (fields) => fields } = row;
  const { xml, data } = recordDocument(row, length);
  const value = fromXML(type, xml, options);
  assertSameItems(itemsOf(value).map(seen), data.map(expected), `${name}, as read`);
  const written = row.written ? recordDocument(row, length, row.written).xml : xml;
  assertSameItems(outline(toXML(value, options)), outline(written), `${name}, as written`);
  return xml;
}

export async function run() {
  const results = new Map();
  for (const name of chosen(Object.keys(RECORD_MODELS))) {
    const row = RECORD_MODELS[name]();
    const races = [];
    for (const size of settings.sizes) {
      const xml = checkedDocument(name, row, SIZES[size]);
      races.push(await raceBaseline([xml], (text) => fromXML(row.type, text, row.options), row));
    }
    results.set(name, races);
  }
  printRatios("The ways to model a record", results, settings.sizes);
}
