import assert from "node:assert/strict";
import { XMLNode, fromXML, toXML } from "xml-bindery";
import { BASELINE, CONTENDERS, OURS, inputOf, joined } from "./contenders.mjs";
import { MODELS } from "./models.mjs";
import { geometricMean, printTable, race } from "./timing.mjs";
import * as workloads from "./workloads.mjs";

const NAMES = Object.keys(MODELS);

/** Without classes and unset fields, as the workloads give their data. */
function plain(value) {
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value !== "object" || value instanceof Date) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, field]) => (field === undefined ? [] : [[key, plain(field)]])),
  );
}

function checkOurResult(name, { xml, data }) {
  const value = fromXML(MODELS[name], xml);
  assert.deepEqual(plain(value), data, `${name}: we read other data`);
  assert.deepEqual(fromXML(XMLNode, toXML(value)), fromXML(XMLNode, xml), `${name}: we wrote another document`);
}

export async function raceContenders(name, workload, contenders, rounds) {
  const reads = {};
  const writes = {};
  for (const label of contenders) {
    const contender = CONTENDERS[label];
    const input = inputOf(contender, workload);
    reads[label] = () => contender.read(input, name);
  }
  const read = await race(reads, rounds);
  for (const label of contenders.filter((known) => CONTENDERS[known].write)) {
    const value = reads[label]();
    writes[label] = () => joined(CONTENDERS[label].write(value, name, workload));
  }
  return { read, write: await race(writes, rounds) };
}

export async function run() {
  for (const name of NAMES) checkOurResult(name, workloads[name]());
  const results = [];
  for (const name of NAMES) results.push(await raceContenders(name, workloads[name](), Object.keys(CONTENDERS)));
  for (const direction of ["read", "write"]) {
    const rows = Object.keys(results[0][direction]).map((label) => {
      const ratios = results.map((result) => result[direction][BASELINE] / result[direction][label]);
      return [label, ...ratios, geometricMean(ratios)];
    });
    const times = [`${OURS}, in ms`, ...results.map((result) => result[direction][OURS].toPrecision(3)), ""];
    printTable(
      `Speed of ${direction}, as a multiple of ${BASELINE}'s`,
      ["", ...NAMES, "geometric mean"],
      [...rows, times],
    );
  }
}
