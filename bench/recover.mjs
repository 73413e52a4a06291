// recoverXML beside fromXML on clean documents, and how its time grows where every record is faulty.
import assert from "node:assert/strict";
import { Attribute, Element, ElementList, Root, annotate, fromXML, xs } from "xml-bindery";
import { recoverXML } from "xml-bindery/recover";
import { NO_CORPUS, REAL_NAMES, hasCorpus, realWorkload } from "./real-workloads.mjs";
import { printTable, race } from "./timing.mjs";

class Item {
  id;
  title;
  count;
}
annotate(Item, {
  fields: {
    id: [Attribute({ type: xs.restrict(xs.int, { minInclusive: 1 }) })],
    title: [Element()],
    count: [Element({ type: xs.int })],
  },
});
class Feed {
  items = [];
}
annotate(Feed, {
  class: [Root({ name: "feed" })],
  fields: { items: [ElementList({ type: Item, entry: "item", inline: true })] },
});

const CLEAN = '<item id="1"><title>Salt and pepper</title><count>12</count></item>\n';
const FAULTY = {
  "faults of syntax": CLEAN.replace(" and ", "&nbsp;& < \x01"),
  "faults of values": CLEAN.replace('"1"', '"0"').replace("12", "many"),
  "unknown and missing content": CLEAN.replaceAll("count", "x:number").replace("<title>", "<new/>$&"),
};

const feedOf = (record, count) => new TextEncoder().encode(`<feed>\n${record.repeat(count)}</feed>`);

async function besideFromXML(name, { type, bytes }) {
  assert.deepEqual(recoverXML(type, bytes), { value: fromXML(type, bytes), issues: [] });
  const { strict, ours } = await race({ strict: () => fromXML(type, bytes), ours: () => recoverXML(type, bytes) });
  return [name, bytes.length / ours / 1000, strict / ours];
}

export async function run() {
  const rows = [await besideFromXML("records", { type: Feed, bytes: feedOf(CLEAN, 15_000) })];
  for (const name of hasCorpus ? REAL_NAMES : []) rows.push(await besideFromXML(name, await realWorkload(name)));
  printTable("recoverXML on clean documents", ["document", "MB/s", "× fromXML's speed"], rows);
  if (!hasCorpus) console.log(NO_CORPUS);

  const growth = [];
  for (const [name, record] of Object.entries(FAULTY)) {
    const [small, large] = [500, 5000].map((count) => {
      const bytes = feedOf(record, count);
      assert.equal(recoverXML(Feed, bytes).value.items.length, count);
      return () => recoverXML(Feed, bytes, { maxIssues: Infinity });
    });
    const times = await race({ small, large });
    growth.push([name, times.large / times.small]);
  }
  printTable("recoverXML at ten times the size, where every record is faulty", ["document", "× the time"], growth);
}
