// What editXML holds and takes, for small indented records of which every part is modelled.
// Run as a program, this file measures one document in a process of its own.
import assert from "node:assert";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { Attribute, Element, ElementList, Root, XMLNode, annotate, editXML, fromXML, toXML, xs } from "xml-bindery";
import { printTable, race } from "./timing.mjs";

class Part {
  id;
  name;
  count;
}
annotate(Part, {
  fields: { id: [Attribute({ type: xs.int })], name: [Element()], count: [Element({ type: xs.int })] },
});
class Stock {
  parts = [];
}
annotate(Stock, {
  class: [Root({ name: "stock" })],
  fields: { parts: [ElementList({ type: Part, entry: "part", inline: true })] },
});

const MODELS = {
  classes: {
    type: Stock,
    change: ({ parts }) => parts[parts.length >> 1].count++,
    insert: ({ parts }) => parts.splice(9, 0, Object.assign(new Part(), { id: 0, name: "new", count: 1 })),
  },
  XMLNode: {
    type: XMLNode,
    change: ({ children }) => children[(children.length >> 1) | 1].attributes.set("id", "0"),
    insert: ({ children }) => children.splice(9, 0, new XMLNode("part")),
  },
};

function stock(megabytes) {
  const record = (id) =>
    `  <part id="${id}">\n    <name>part ${id}</name>\n    <count>${id % 1000}</count>\n  </part>\n`;
  const records = [];
  for (let length = 0; length < megabytes * 1e6;)
    length += records[records.push(record(records.length + 1)) - 1].length;
  return `<stock>\n${records.join("")}</stock>\n`;
}

function saved(type, xml, edit) {
  const document = editXML(type, xml);
  edit(document.value);
  const text = document.toString();
  assert(text !== xml);
  return text;
}

/** Prints what an open document holds, its text and value included, as a multiple of its size. It then saves an edit. */
function probe(model, megabytes) {
  const held = () => {
    globalThis.gc();
    globalThis.gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  const idle = held();
  const document = editXML(MODELS[model].type, stock(megabytes));
  const times = (held() - idle) / (megabytes * 1e6);
  MODELS[model].insert(document.value);
  assert(document.toString().length > megabytes * 1e6);
  console.log(times);
}

function memory(model, megabytes) {
  const flags = ["--expose-gc", "--max-old-space-size=1024"];
  try {
    const options = { encoding: "utf8", stdio: "pipe" };
    return Number(
      execFileSync(process.execPath, [...flags, fileURLToPath(import.meta.url), model, megabytes], options),
    );
  } catch (error) {
    if (!error.stderr?.includes("out of memory")) throw error;
    return "out of memory";
  }
}

function times({ type, change, insert }, megabytes, rounds) {
  const xml = stock(megabytes);
  const tasks = {
    plain: () => toXML(fromXML(type, xml)),
    change: () => saved(type, xml, change),
    insert: () => saved(type, xml, insert),
  };
  return race(tasks, rounds);
}

export async function run() {
  printTable(
    "Memory of a document that is open for editing, ÷ its size. Each then saves an edit, under a heap of 1 GB",
    ["model", "MB", "÷ size"],
    Object.keys(MODELS).flatMap((name) => [6, 50].map((size) => [name, size, memory(name, size)])),
  );
  const [usual, large] = [await times(MODELS.classes, 6), await times(MODELS.classes, 60, 1)];
  const nodes = await times(MODELS.XMLNode, 6, 3);
  const rows = ["change", "insert"].flatMap((edit) => [
    [`classes: ${edit}`, usual[edit] / usual.plain, large[edit] / large.plain, large[edit] / usual[edit]],
    [`XMLNode: ${edit}`, nodes[edit] / nodes.plain, "", ""],
  ]);
  const header = ["", "6 MB: ÷ (fromXML + toXML)", "60 MB: the same", "60 MB ÷ 6 MB"];
  printTable("Time to open a document, make one edit and save it", header, rows);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) probe(process.argv[2], Number(process.argv[3]));
