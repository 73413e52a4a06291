import assert from "node:assert/strict";
import { XMLNode, fromXML, readEach, toXML, writeEach } from "xml-bindery";
import { joined } from "./contenders.mjs";
import { MODELS, RECORDS } from "./models.mjs";
import { printTable, race } from "./timing.mjs";
import * as workloads from "./workloads.mjs";

const CHUNK_BYTES = 1 << 16;

export async function run() {
  const rows = [];
  for (const [name, Record] of Object.entries(RECORDS)) {
    const bytes = new TextEncoder().encode(workloads[name]().xml);
    async function* chunks() {
      for (let start = 0; start < bytes.length; start += CHUNK_BYTES) yield bytes.subarray(start, start + CHUNK_BYTES);
    }
    const whole = fromXML(MODELS[name], bytes);
    const root = fromXML(XMLNode, bytes).name;
    const records = [];
    for await (const record of readEach(Record, chunks())) records.push(record);
    assert.deepEqual(records, whole.orders ?? whole.entries ?? whole.track.points);

    const times = await race({
      fromXML: () => fromXML(MODELS[name], bytes),
      async readEach() {
        for await (const record of readEach(Record, chunks())) assert(record);
      },
      toXML: () => joined(toXML(whole)),
      async writeEach() {
        for await (const piece of writeEach(records, { root })) joined(piece);
      },
    });
    rows.push([name, times.fromXML / times.readEach, times.toXML / times.writeEach]);
  }
  printTable(
    "Speed of streaming, from bytes in chunks of 64 kB",
    ["", "readEach ÷ fromXML", "writeEach ÷ toXML"],
    rows,
  );
}
