// Importing a package and reading one element, in a fresh process each time. Node's own start is not counted.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { chosen, settings } from "./settings.mjs";
import { median, printTable } from "./timing.mjs";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const BASELINE = "fast-xml-parser";

const OUR_READING = `
  const { Attribute, annotate, fromXML, xs } = await import("xml-bindery");
  class Point {}
  annotate(Point, { fields: { x: [Attribute({ type: xs.int })] } });
  const result = fromXML(Point, xml).x;`;

const PROGRAMS = {
  [BASELINE]: `
    const { XMLParser } = await import("fast-xml-parser");
    const result = Number(new XMLParser({ ignoreAttributes: false }).parse(xml).point["@_x"]);`,
  main: OUR_READING,
  "node as well": `await import("xml-bindery/node"); ${OUR_READING}`,
};

/** In ms. */
function timeOf(program) {
  const script = `
    const xml = '<point x="3"/>';
    const [clock, processor] = [performance.now(), process.cpuUsage()];
    ${program}
    const [elapsed, { user, system }] = [performance.now() - clock, process.cpuUsage(processor)];
    console.log(JSON.stringify({ result, elapsed, used: (user + system) / 1000 }));`;
  const output = execFileSync(process.execPath, ["--input-type=module", "--eval", script], { cwd: ROOT });
  const { result, elapsed, used } = JSON.parse(output);
  assert.equal(result, 3);
  return settings.quick ? used : elapsed;
}

export function run() {
  const names = [...new Set([BASELINE, ...chosen(Object.keys(PROGRAMS))])];
  const times = names.map(() => []);
  for (let round = 0; round < (settings.quick ? 7 : 15); round++)
    names.forEach((name, index) => times[index].push(timeOf(PROGRAMS[name])));
  const rows = names.map((name, index) => [name, median(times[index]), median(times[index]) / median(times[0])]);
  printTable("Importing an entry point and reading one element", ["", "ms", `÷ ${BASELINE}'s time`], rows);
}
