// What a browser downloads for a small model that is read and written.
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import * as esbuild from "esbuild";
import * as vite from "vite";
import { printTable } from "./timing.mjs";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const SMALL_MODEL = fileURLToPath(new URL("small-model.mjs", import.meta.url));
export const SMALL_MODEL_SCALARS = fileURLToPath(new URL("small-model-scalars.mjs", import.meta.url));
export const SMALL_WRITER = fileURLToPath(new URL("small-writer.mjs", import.meta.url));
const SMALL_PEER = fileURLToPath(new URL("small-peer.mjs", import.meta.url));

/** Each gives a minified bundle's code, and the bytes that each module, by its path, puts into it. */
export const BUNDLERS = {
  async esbuild(entry) {
    // With no tsconfig, "xml-bindery" is the built package and not its sources.
    const options = { bundle: true, minify: true, format: "esm", target: "es2022", tsconfigRaw: {} };
    const { outputFiles, metafile } = await esbuild.build({
      ...options,
      entryPoints: [entry],
      absWorkingDir: ROOT,
      metafile: true,
      write: false,
    });
    const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
    return { code: outputFiles[0].text, modules: inputs.map(([path, { bytesInOutput }]) => [path, bytesInOutput]) };
  },

  /** Its modules are counted before they are minified. */
  async Vite(entry) {
    const build = { write: false, modulePreload: false, rolldownOptions: { input: entry } };
    const [chunk] = (await vite.build({ root: ROOT, configFile: false, logLevel: "warn", build })).output;
    const modules = Object.entries(chunk.modules);
    return {
      code: chunk.code,
      modules: modules.map(([path, { renderedLength }]) => [
        relative(ROOT, path).replaceAll("\\", "/"),
        renderedLength,
      ]),
    };
  },
};

/** In kB of 1,000 bytes. */
export const gzippedSize = (code) => gzipSync(code, { level: 9 }).length / 1000;

function byFolder(modules) {
  const sizes = new Map();
  for (const [path, bytes] of modules) {
    const folder = /^(?:dist\/modules|node_modules)\/([^/]+)\//.exec(path)?.[1] ?? "the model";
    if (bytes > 0) sizes.set(folder, (sizes.get(folder) ?? 0) + bytes / 1000);
  }
  return [...sizes].sort((a, b) => b[1] - a[1]);
}

export async function run() {
  const rows = [];
  for (const [name, bundle] of Object.entries(BUNDLERS)) {
    const row = [name];
    for (const entry of [SMALL_MODEL, SMALL_MODEL_SCALARS, SMALL_WRITER, SMALL_PEER])
      row.push(gzippedSize((await bundle(entry)).code));
    rows.push(row);
  }
  printTable(
    "A small model, read and written: kB, minified and gzipped",
    ["bundler", "xs from xml-bindery", "xs from xml-bindery/scalars", "the same, toXML alone", "fast-xml-parser"],
    rows,
  );
  const { modules } = await BUNDLERS.esbuild(SMALL_MODEL_SCALARS);
  printTable(
    "What esbuild's bundle with xml-bindery/scalars holds: kB, minified but not gzipped",
    ["folder or package", "kB"],
    byFolder(modules),
  );
}
