// Public schemas with their own documents, from ../shared/schemas. A task reads all the documents of a set from bytes.
import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { fromXML, toXML } from "xml-bindery";
import { outline } from "./checks.mjs";
import { printRatios, raceBaseline } from "./ratios.mjs";
import { generatedModule } from "./real-workloads.mjs";
import { chosen } from "./settings.mjs";

const TITLE = "Generated classes on the documents of public schemas";

/** Documents of many classes run much code a little, so V8 takes long to compile it all. */
export const PATIENCE = 8;

const inSets = (path) => fileURLToPath(new URL(`../../shared/schemas/${path}`, import.meta.url));

function checkDocument(file, roots, bytes) {
  const value = fromXML(roots, bytes);
  const written = toXML(value);
  // A number may be spelt anew, so values are compared as they read back.
  const shapeOf = (xml) => outline(xml, { values: false });
  assert.deepEqual(shapeOf(written), shapeOf(new TextDecoder().decode(bytes)), `${file}: we wrote another document`);
  assert.deepEqual(fromXML(roots, written), value, `${file}: we wrote other data`);
}

/** The sets that the command line asks for, each with its name, its root classes and its documents by file name. */
export async function* chosenSets(title) {
  if (!existsSync(inSets("sets.json"))) return console.log(`\n${title}\n  skipped: there is no ../shared/schemas`);
  const sets = JSON.parse(readFileSync(inSets("sets.json"), "utf8"));
  for (const name of chosen(Object.keys(sets))) {
    const { schema, documents } = sets[name];
    const map = new Map(Object.entries(sets[name].map).map(([url, path]) => [url, inSets(path)]));
    const { roots } = await generatedModule(inSets(schema), { map });
    const files = readdirSync(inSets(documents)).map((file) => [file, readFileSync(inSets(`${documents}/${file}`))]);
    yield { name, roots, files: new Map(files) };
  }
}

export async function run() {
  const results = new Map();
  for await (const { name, roots, files } of chosenSets(TITLE)) {
    for (const [file, bytes] of files) checkDocument(file, roots, bytes);
    const read = (bytes) => fromXML(roots, bytes);
    results.set(name, [await raceBaseline([...files.values()], read, { patience: PATIENCE })]);
  }
  if (results.size > 0) printRatios(TITLE, results);
}
