import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { buildSync } from "esbuild";
import type { Plugin } from "vitest/config";

/**
 * Compiles `src` once for a run, and has Node load it by itself. Vitest's own loader costs more for each module, and
 * makes each use of an import a call. It is kept for coverage and for watching, which need it.
 */
export function compiledLibrary(checkout: string): Plugin {
  const source = `${checkout}src/`;
  let compiled: string | undefined;
  return {
    name: "compiled-library",
    enforce: "pre",
    config: () => ({ test: { server: { deps: { external: [/\/build\/tested-\w+\//] } } } }),
    configureVitest({ vitest }) {
      if (vitest.config.watch || vitest.config.coverage.enabled) return;
      mkdirSync(`${checkout}build`, { recursive: true });
      const outdir = (compiled = mkdtempSync(`${checkout}build/tested-`));
      process.once("exit", () => rmSync(outdir, { recursive: true, force: true }));
      buildSync({ entryPoints: [`${source}**/*.ts`], outbase: source, outdir, target: "es2022", sourcemap: "inline" });
    },
    async resolveId(name, importer) {
      if (!compiled || !name.includes("/src/")) return null;
      const { id = "" } = (await this.resolve(name, importer)) ?? {};
      return id.startsWith(source) ? `${compiled}/${id.slice(source.length).replace(/\.ts$/, ".js")}` : null;
    },
  };
}
