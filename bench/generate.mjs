// How long the UBL 2.1 invoice takes to generate, and its module to load. Each run is a fresh process.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import ts from "typescript";

const RUNS = 5;
const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const node = (...args) => execFileSync(process.execPath, args, { encoding: "utf8" });

function median(measure) {
  return Array.from({ length: RUNS }, measure).sort((a, b) => a - b)[RUNS >> 1];
}

/** In milliseconds, with the library's own loading. */
function loadTime(file) {
  const url = JSON.stringify(pathToFileURL(file).href);
  const script = `const start = performance.now(); await import(${url}); console.log(String(performance.now() - start));`;
  return Number(node("--input-type=module", "--eval", script));
}

export async function run() {
  const schema = process.env.UBL_SCHEMA ?? inRepository("../shared/corpus/xsd/ubl-2.1/maindoc/UBL-Invoice-2.1.xsd");
  console.log("\nClasses from the UBL 2.1 invoice schemas");
  if (!existsSync(schema)) return console.log("  skipped: set UBL_SCHEMA to the path of UBL-Invoice-2.1.xsd");

  // Inside the package, the module can import it by its name.
  mkdirSync(inRepository("build"), { recursive: true });
  const out = mkdtempSync(inRepository("build/ubl-"));
  try {
    const generating = median(() => {
      const start = performance.now();
      node(inRepository("dist/cli/main.js"), "generate", schema, "--out", out);
      return performance.now() - start;
    });
    const code = readFileSync(join(out, "index.ts"), "utf8");
    const classes = code.match(/^export (abstract )?class /gm).length;
    console.log(
      `  generate ${classes} classes: ${generating.toFixed(0)} ms, the median of ${RUNS} runs of the command`,
    );

    for (const style of ["standard", "legacy"]) {
      const experimentalDecorators = style === "legacy";
      const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022, experimentalDecorators };
      const file = join(out, `${style}.js`);
      writeFileSync(file, ts.transpileModule(code, { compilerOptions }).outputText);
      console.log(`  load with ${style} decorators: ${median(() => loadTime(file)).toFixed(0)} ms`);
    }
  } finally {
    rmSync(out, { recursive: true });
  }
}
