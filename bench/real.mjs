// Generated classes on real documents. Every contender starts from the bytes.
import assert from "node:assert/strict";
import { fromXML, toXML } from "xml-bindery";
import { BASELINE, CONTENDERS, OURS, entrants, joined } from "./contenders.mjs";
import { NO_CORPUS, REAL_NAMES, hasCorpus, realWorkload } from "./real-workloads.mjs";
import { raceDirections } from "./ratios.mjs";
import { chosen } from "./settings.mjs";
import { printSpeeds } from "./speed.mjs";

const PEERS = [BASELINE, "txml"];

export async function run() {
  if (!hasCorpus) return console.log(`\nReal documents\n${NO_CORPUS}`);
  const names = chosen(REAL_NAMES);
  const results = [];
  for (const name of names) {
    const { bytes, type, roots } = await realWorkload(name);
    const value = fromXML(type, bytes);
    assert.deepEqual(fromXML(type, toXML(value)), value, `${name}: we wrote other data`);
    const reads = { [OURS]: () => fromXML(type, bytes), [`${OURS}, by roots`]: () => fromXML(roots, bytes) };
    const writes = { [OURS]: () => joined(toXML(value)) };
    for (const label of entrants(PEERS)) {
      const { read, write } = CONTENDERS[label];
      reads[label] = () => read(new TextDecoder().decode(bytes));
      const tree = reads[label]();
      writes[label] = () => joined(write(tree));
    }
    results.push(await raceDirections(reads, writes, undefined, 4));
  }
  printSpeeds("real documents", names, results);
}
