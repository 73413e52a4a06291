// The other ways in and out, each beside fromXML or toXML for the same records.
import assert from "node:assert/strict";
import { XMLNode, build, fromXML, readEach, toXML, writeEach } from "xml-bindery";
import { fromJSON, toJSON } from "xml-bindery/json";
import { joined } from "./contenders.mjs";
import { MODELS, RECORDS } from "./models.mjs";
import { raceDirections } from "./ratios.mjs";
import { SIZES, recordDocument } from "./record-documents.mjs";
import { RECORD_MODELS } from "./record-models.mjs";
import { chosen, settings } from "./settings.mjs";
import { geometricMean, printTable } from "./timing.mjs";
import * as workloads from "./workloads.mjs";

const CHUNK_BYTES = 1 << 16;

const workload = (name, count, recordsOf) => () => ({
  ...workloads[name](count),
  type: MODELS[name],
  recordType: RECORDS[name],
  recordsOf,
});

/** About 1 MB each. The first two have small records. */
const ROWS = {
  items() {
    const row = RECORD_MODELS["plain fields"]();
    const { xml, data } = recordDocument(row, SIZES["1 MB"]);
    return { ...row, xml, data: { items: data }, recordsOf: (root) => root.items };
  },
  track: workload("track", 7500, (gpx) => gpx.track.points),
  orders: workload("orders", 1560, (root) => root.orders),
  feed: workload("feed", 575, (feed) => feed.entries),
};

async function gathered(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

async function raceInterfaces({ type, recordType, recordsOf, xml, data }) {
  const bytes = new TextEncoder().encode(xml);
  async function* chunks() {
    for (let start = 0; start < bytes.length; start += CHUNK_BYTES) yield bytes.subarray(start, start + CHUNK_BYTES);
  }
  const whole = fromXML(type, bytes);
  const records = recordsOf(whole);
  const root = fromXML(XMLNode, bytes).name;
  const jsonText = Buffer.from(JSON.stringify(toJSON(whole))).toString();
  const json = JSON.parse(jsonText);

  const streamed = (await gathered(writeEach(records, { root }))).join("");
  assert.deepEqual(await gathered(readEach(recordType, chunks())), records, "readEach gave other records");
  assert.deepEqual(await gathered(readEach(recordType, streamed)), records, "writeEach wrote other records");
  assert.deepEqual(build(type, data), whole, "build made other data");
  assert.deepEqual(fromJSON(type, json), whole, "JSON gave other data back");

  return raceDirections(
    {
      fromXML: () => fromXML(type, bytes),
      async readEach() {
        for await (const record of readEach(recordType, chunks())) assert(record);
      },
      build: () => build(type, data),
      fromJSON: () => fromJSON(type, json),
      "fromJSON with JSON.parse": () => fromJSON(type, JSON.parse(jsonText)),
    },
    {
      toXML: () => joined(toXML(whole)),
      async writeEach() {
        for await (const piece of writeEach(records, { root })) joined(piece);
      },
      "toJSON with JSON.stringify": () => joined(JSON.stringify(toJSON(whole))),
    },
  );
}

export async function run() {
  const results = new Map();
  for (const name of chosen(Object.keys(ROWS))) results.set(name, await raceInterfaces(ROWS[name]()));
  printInterfaces("Speed of the other interfaces", results);
}

/** `results` has the times of each column. The first task of a direction is the one to compare with. */
export function printInterfaces(title, results) {
  const columns = [...results.values()];
  const rows = settings.directions.flatMap((direction) => {
    const [usual, ...others] = Object.keys(columns[0][direction]);
    return others.map((label) => {
      const ratios = columns.map((times) => times[direction][usual] / times[direction][label]);
      return [`${label} ÷ ${usual}`, ...ratios, geometricMean(ratios)];
    });
  });
  printTable(title, ["", ...results.keys(), "geometric mean"], rows);
}
