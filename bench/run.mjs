import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { settings } from "./settings.mjs";

const USUAL_PARTS = ["sets", "records", "speed", "real", "interfaces", "startup", "bundle"];
const OTHER_PARTS = [
  "plain",
  "bindings",
  "revisions",
  "validate",
  "recover",
  "scaling",
  "memory",
  "editing",
  "snapshot",
  "graphs",
  "checkpoint",
  "attachments",
  "generate",
  "compiling",
];
const PARTS = [...USUAL_PARTS, ...OTHER_PARTS];

const USAGE = `npm run bench -- [OPTION]… [PART [ROW]…]…

With no part, it runs ${USUAL_PARTS.join(", ")}.
"all" adds ${OTHER_PARTS.join(", ")}.
A row of sets, records, speed, real, interfaces, plain or startup is chosen by the start of its name.

  --quick           processor time in place of the clock, short rounds, and no peer but fast-xml-parser
  --alone           no peer at all, for a profile
  --read, --write   one direction
  --small, --large  one size of the records
  --indent          sets and records are written with indentation`;

function fail(message) {
  console.error(`${message}\n\n${USAGE}`);
  process.exit(2);
}

function parseCommandLine() {
  const flags = ["quick", "alone", "read", "write", "small", "large", "indent", "help"];
  const options = Object.fromEntries(flags.map((name) => [name, { type: "boolean", default: false }]));
  try {
    return parseArgs({ options, allowPositionals: true });
  } catch (error) {
    return fail(error.message);
  }
}

/** Each part with the words that follow it. */
function partsIn(words) {
  const parts = [];
  for (const word of words.length > 0 ? words : USUAL_PARTS) {
    if (word === "all") parts.push(...PARTS.map((part) => [part, []]));
    else if (PARTS.includes(word)) parts.push([word, []]);
    else if (parts.length > 0) parts.at(-1)[1].push(word);
    else fail(`There is no part "${word}".`);
  }
  return parts;
}

const { values, positionals } = parseCommandLine();
if (values.help) {
  console.log(USAGE);
  process.exit();
}
Object.assign(settings, { quick: values.quick, alone: values.alone, indent: values.indent });
if (values.read !== values.write) settings.directions = [values.read ? "read" : "write"];
if (values.small !== values.large) settings.sizes = [values.small ? "2 kB" : "1 MB"];

const parts = partsIn(positionals);
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}${values.quick ? ", processor time" : ""}`);
for (const [part, rows] of parts) {
  settings.rows = rows;
  await (await import(`./${part}.mjs`)).run();
}
