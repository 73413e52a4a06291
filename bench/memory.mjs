import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { BASELINE, CONTENDERS, inputOf } from "./contenders.mjs";
import { printTable } from "./timing.mjs";
import { orders } from "./workloads.mjs";

export function run() {
  const workload = orders(39_000);
  const folder = mkdtempSync(join(tmpdir(), "xml-bindery-bench-"));
  const probe = fileURLToPath(new URL("memory-probe.mjs", import.meta.url));
  const peaks = {};
  try {
    for (const label of ["nothing", ...Object.keys(CONTENDERS), "readEach"]) {
      const file = join(folder, "input");
      writeFileSync(file, inputOf(CONTENDERS[label] ?? {}, workload));
      peaks[label] = Number(execFileSync(process.execPath, [probe, label, file], { encoding: "utf8" }));
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  const { nothing, ...used } = peaks;
  const rows = Object.entries(used).map(([label, peak]) => [
    label,
    (peak - nothing) / 1024,
    (peak - nothing) / (used[BASELINE] - nothing),
  ]);
  const size = (workload.xml.length / 1e6).toFixed(0);
  printTable(
    `Peak memory for reading a file of ${size} MB of orders, above an idle process`,
    ["", "MB", `÷ ${BASELINE}`],
    rows,
  );
}
