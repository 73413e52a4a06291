// Indented documents of small records, for the rows of record-models.mjs.
import { escape, generator } from "./workloads.mjs";

export const SIZES = { "2 kB": 2_000, "1 MB": 1_000_000 };

/** An element's lines. `content` is a list of elements, or markup for one line. */
export function element(name, attributes, content) {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escape(String(value))}"`);
  const start = `<${name}${pairs.join("")}`;
  if (content === undefined) return [`${start}/>`];
  if (typeof content === "string") return [`${start}>${content}</${name}>`];
  return [`${start}>`, ...content.flat().map((line) => `  ${line}`), `</${name}>`];
}

/** An element for each property. */
export const leaves = (values) =>
  Object.entries(values).map(([name, value]) => element(name, {}, escape(String(value))));

/** The `data` of as many records as fill `length` characters, and their document as `render` lays them out. */
export function recordDocument({ record, rootName = "items", rootAttributes = {} }, length, render = record) {
  const random = generator(5);
  const data = [];
  for (let filled = 0; filled < length;) {
    const fields = {
      sku: `SKU-${random.int(10000, 99999)}`,
      quantity: random.int(1, 20),
      title: random.words(3, 0.02),
      maker: random.words(2),
      price: random.decimal(1, 500, 2),
      taxable: random.bool(),
    };
    filled += `  ${record(fields, data.length).join("\n  ")}\n`.length;
    data.push(fields);
  }
  const lines = element(rootName, rootAttributes, data.map(render));
  // The round trip gives a flat string, like one read from a file.
  return { data, xml: Buffer.from(lines.join("\n")).toString() };
}
