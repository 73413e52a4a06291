import assert from "node:assert/strict";
import { XMLNode, fromXML, toXML } from "xml-bindery";
import { plain } from "./checks.mjs";
import { BASELINE, CONTENDERS, OURS, entrants, inputOf, joined } from "./contenders.mjs";
import { MODELS } from "./models.mjs";
import { raceDirections } from "./ratios.mjs";
import { chosen, settings } from "./settings.mjs";
import { geometricMean, printTable } from "./timing.mjs";
import * as workloads from "./workloads.mjs";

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
  for (const label of contenders.filter((known) => CONTENDERS[known].write)) {
    const value = reads[label]();
    writes[label] = () => joined(CONTENDERS[label].write(value, name, workload));
  }
  return raceDirections(reads, writes, rounds);
}

/** One table for reading and one for writing. `extra` has the results for one more column, which gets their mean. */
export function printSpeeds(title, names, results, extra = {}) {
  for (const direction of settings.directions) {
    const ratiosOf = (label, all) => all.map((result) => result[direction][BASELINE] / result[direction][label]);
    const rows = Object.keys(results[0][direction]).map((label) => {
      const ratios = ratiosOf(label, results);
      const means = Object.values(extra).map((all) => geometricMean(ratiosOf(label, all)) || "");
      return [label, ...ratios, geometricMean(ratios), ...means];
    });
    const times = [`${OURS}, in ms`, ...results.map((result) => result[direction][OURS].toPrecision(3)), ""];
    printTable(
      `Speed of ${direction}, ${title}, as a multiple of ${BASELINE}'s`,
      ["", ...names, "geometric mean", ...Object.keys(extra)],
      [...(settings.alone ? [] : rows), [...times, ...Object.keys(extra).map(() => "")]],
    );
  }
}

/** Reads the workload with an indent of two spaces, and writes it so. */
async function raceIndented(name, { xml }) {
  const text = Buffer.from(toXML(fromXML(MODELS[name], xml), { indent: "  ", declaration: true })).toString();
  const reads = {};
  const writes = {};
  for (const label of entrants([OURS, BASELINE, "txml"])) {
    const { read, writeIndented } = CONTENDERS[label];
    reads[label] = () => read(text, name);
    const value = reads[label]();
    if (writeIndented) writes[label] = () => joined(writeIndented(value));
  }
  return raceDirections(reads, writes);
}

export async function run() {
  const names = chosen(Object.keys(MODELS));
  for (const name of names) checkOurResult(name, workloads[name]());
  const results = [];
  const indented = [];
  for (const name of names) {
    results.push(await raceContenders(name, workloads[name](), entrants(Object.keys(CONTENDERS))));
    indented.push(await raceIndented(name, workloads[name]()));
  }
  printSpeeds("hand-written models", names, results, { "mean, indented": indented });
}
