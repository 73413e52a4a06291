import { fileURLToPath } from "node:url";
import { transform } from "esbuild";
import { defineConfig, type Plugin } from "vitest/config";
import { compiledLibrary } from "./test/support/compiled-library.js";

const checkout = fileURLToPath(new URL(".", import.meta.url)).replaceAll("\\", "/");

// Vite compiles legacy decorators by itself, but leaves standard ones in place, where Node rejects them.
const lowerStandardDecorators: Plugin = {
  name: "lower-standard-decorators",
  enforce: "pre",
  async transform(text, sourcefile) {
    if (!sourcefile.endsWith(".ts") || sourcefile.includes("/test/legacy/") || !/(^|\s)@[A-Za-z]+\(/.test(text))
      return null;
    const { code, map } = await transform(text, {
      sourcefile,
      loader: "ts",
      target: "es2022",
      keepNames: true,
      sourcemap: true,
    });
    return { code, map };
  },
};

export default defineConfig({
  plugins: [lowerStandardDecorators, compiledLibrary(checkout)],
  resolve: {
    alias: [
      { find: /^xml-bindery$/, replacement: `${checkout}src/index.ts` },
      { find: /^xml-bindery\/(\w+)$/, replacement: `${checkout}src/$1/index.ts` },
    ],
  },
  test: {
    include: ["test/**/*.test.ts"],
    // These need a registry, a browser or minutes, and have their own commands.
    exclude: ["test/package/**", "test/browser/**", "**/*.slow.test.ts"],
    // The files of a worker share one copy of the library, since loading it costs more than most files' tests.
    isolate: false,
    setupFiles: ["test/support/setup.ts"],
    restoreMocks: true,
    unstubEnvs: true,
    unstubGlobals: true,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    coverage: { include: ["src/**/*.ts"] },
  },
});
