// `node scripts/chunks.js [FOLDER]` compiles the entry points and the command into a few shared chunks.
// Node takes far longer to load hundreds of small files than the same code in a few.
import { readFileSync } from "node:fs";
import { dirname, isAbsolute, relative, resolve } from "node:path";
import { build } from "rolldown";

const [folder = "dist"] = process.argv.slice(2);
const { exports = {}, bin = {} } = JSON.parse(readFileSync("package.json", "utf8"));
const targets = [...Object.values(exports).flatMap((target) => target.default ?? []), ...Object.values(bin)];
const names = targets.map((path) => /dist\/(.*)\.js$/.exec(path)[1]);

/**
 * Node scans a CommonJS file that is imported, to find its exports, and for these that costs more than loading all our
 * own code. So each is required by a file of one line, and only that is scanned.
 */
const REQUIRED = new Map([
  ["saxes", ["saxes.cjs", 'exports.SaxesParser = require("saxes").SaxesParser;\n']],
  ["reflect-metadata/lite", ["reflect-metadata.cjs", 'require("reflect-metadata/lite");\n']],
]);

/** The chunks of the main entry point's modules, by path. The lower ones serve the entry points that need no more. */
const CHUNKS = [
  ["values", /^src\/(base|math|collections)\//],
  ["text", /^src\/(scalars|xml|stream)\//],
  // It has to run before reflect-metadata does, and a chunk's imports run before any of its own code.
  ["earlier-metadata", /^src\/decorators\/earlier-metadata\.ts$/],
  ["core", /./],
];

let mainModules;

const plugin = {
  name: "chunks",
  buildEnd(error) {
    if (error) return;
    // The set grows while it is read, until nothing new is reached.
    mainModules = new Set([resolve("src/index.ts")]);
    for (const id of mainModules) for (const next of this.getModuleInfo(id).importedIds) mainModules.add(next);
  },
  generateBundle() {
    for (const [file, source] of REQUIRED.values())
      this.emitFile({ type: "asset", fileName: `chunks/${file}`, source });
  },
};

const groups = CHUNKS.map(([name, pattern], index) => ({
  name,
  test: (id) => mainModules.has(id) && pattern.test(relative(".", id).replaceAll("\\", "/")),
  priority: CHUNKS.length - index,
}));

await build({
  input: Object.fromEntries(names.map((name) => [name, resolve(`src/${name}.ts`)])),
  external: (id) => !id.startsWith(".") && !isAbsolute(id),
  platform: "neutral",
  tsconfig: "src/tsconfig.json",
  preserveEntrySignatures: "allow-extension",
  plugins: [plugin],
  checks: { pluginTimings: false },
  output: {
    dir: folder,
    chunkFileNames: "chunks/[name].js",
    codeSplitting: { groups },
    paths: (id) => (REQUIRED.has(id) ? `./${REQUIRED.get(id)[0]}` : id),
    comments: { jsdoc: false },
    minifyInternalExports: false,
    sourcemap: true,
    // As seen from dist, whichever folder they are written to first.
    sourcemapPathTransform: (path, map) =>
      relative(dirname(resolve("dist", relative(folder, map))), resolve(dirname(map), path)).replaceAll("\\", "/"),
  },
});
