import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { transformSync } from "rolldown/utils";
import type { Plugin } from "vitest/config";

function compile(source: string, folder: string): void {
  for (const name of readdirSync(source, { recursive: true, encoding: "utf8" }).filter((each) =>
    each.endsWith(".ts"),
  )) {
    const [from, to] = [join(source, name), join(folder, name.replace(/ts$/, "js"))];
    const { code, map, errors } = transformSync(from, readFileSync(from, "utf8"), {
      target: "es2022",
      sourcemap: true,
    });
    if (errors.length > 0) throw errors[0];
    const encoded = Buffer.from(JSON.stringify({ ...map, sourcesContent: undefined })).toString("base64");
    mkdirSync(dirname(to), { recursive: true });
    writeFileSync(to, `${code}\n//# sourceMappingURL=data:application/json;base64,${encoded}\n`);
  }
}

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
      const folder = (compiled = mkdtempSync(`${checkout}build/tested-`));
      process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
      compile(source, folder);
    },
    async resolveId(name, importer) {
      if (!compiled || !(name.includes("/src/") || importer?.startsWith(source))) return null;
      const { id = "" } = (await this.resolve(name, importer)) ?? {};
      // The commands import a user's modules, in which only Vitest's loader can find "xml-bindery".
      if (!id.startsWith(source) || id.startsWith(`${source}cli/`)) return null;
      return `${compiled}/${id.slice(source.length).replace(/ts$/, "js")}`;
    },
  };
}
