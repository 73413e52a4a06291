import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { expect, it } from "vitest";
import { runExample } from "./run-example.js";

it("the widgets example prints the same after minifying", () => {
  const { outputFiles } = buildSync({
    stdin: {
      contents: 'import { main } from "./widgets/main.js"; main();',
      resolveDir: fileURLToPath(new URL("../../examples", import.meta.url)),
    },
    bundle: true,
    minify: true,
    target: "es2022",
    write: false,
  });
  const [{ text }] = outputFiles;
  expect(text).not.toMatch(/TerminalBinding|GridLine/);
  expect(execFileSync(process.execPath, { input: text, encoding: "utf8" })).toBe(runExample(["widgets"]).stdout);
});
