import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { saveEach } from "xml-bindery/node";
import { report } from "../../examples/power-monitor/main.js";
import { Monitor } from "../../examples/power-monitor/monitor.js";
import { simulatedSamples } from "../../examples/power-monitor/simulated-load.js";
import { runExample, scratchFolder } from "./run-example.js";

it("the power monitor runs on the files that a user gives, and counts no sample twice", async () => {
  const folder = scratchFolder();
  await saveEach(join(folder, "in.xml"), simulatedSamples(), { root: "samples" });
  const args = ["power-monitor", "--samples", "in.xml", "--state", "state.xml"];
  const monitor = new Monitor();
  for (const sample of simulatedSamples()) monitor.add(sample);
  const expected = `${report(monitor)}\n`;
  expect([runExample(args, folder).stdout, runExample(args, folder).stdout]).toEqual([expected, expected]);
  expect(readFileSync(join(folder, "state.xml"), "utf8")).toContain('samplesSeen="31"');
});
