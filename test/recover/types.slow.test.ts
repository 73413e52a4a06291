import { expect, it } from "vitest";
import { complaints } from "../types/compile.js";

const PRELUDE = `
  import { XMLNode, type XMLIssue } from "xml-bindery";
  import { FastMap, FastTable } from "xml-bindery/collections";
  import { BigDecimal } from "xml-bindery/math";
  import { recoverEach, recoverXML, type Recovered } from "xml-bindery/recover";
  class Price { amount!: BigDecimal; currency!: "EUR" | "USD"; }
  class Item { title!: string; date!: Date; price!: Price; parts: Item[] = []; #secret = 0; print(): string { return ""; } }
  class Feed {
    items: Item[] = [];
    byId = new Map<string, Item>();
    record: Record<string, Item> = {};
    table = new FastTable<Item>();
    fast = new FastMap<string, Item>();
    seen = new Set<Item>();
    others: XMLNode[] = [];
    icon!: Uint8Array;
  }
  const { value, issues } = recoverXML(Feed, "");
  const feed = value!;
  const item = feed.items![0];
`;

const ACCEPTED = [
  "const all: XMLIssue[] = issues; const some: Recovered<Feed> | undefined = value;",
  "const empty: Recovered<Feed> = {}; const whole: Recovered<Feed> = new Feed();",
  "const title: string | undefined = item.parts![0].parts![0].title;",
  "const date: Date | undefined = item.date; const amount: BigDecimal | undefined = item.price?.amount;",
  "const nodes: XMLNode[] | undefined = feed.others; const icon: Uint8Array | undefined = feed.icon;",
  'const text: string = item.print(); const isNew = item.price?.currency === "CHF";',
  'for await (const { value } of recoverEach(Item, "")) { const title: string | undefined = value?.title; }',
];

const POSSIBLY_UNDEFINED = [
  "value.items;",
  "feed.items.length;",
  "item.title.length;",
  "item.parts![0].parts![0].price!.amount.toString();",
  'feed.byId!.get("a")!.title.length;',
  "feed.record!.a!.title.length;",
  "feed.table!.get(0).title.length;",
  'feed.fast!.get("a")!.title.length;',
  "[...feed.seen!][0].title.length;",
];

it("makes a required field optional, at any depth", () => {
  const enumeration = 'const known: "EUR" | "USD" = item.price!.currency!;';
  const found = complaints(
    [ACCEPTED.join("\n"), enumeration, ...POSSIBLY_UNDEFINED].map((code) => PRELUDE + code),
    "standard",
  );
  expect(found).toEqual([
    [],
    [expect.stringContaining("is not assignable")],
    ...POSSIBLY_UNDEFINED.map(() => [expect.stringContaining("possibly 'undefined'")]),
  ]);
});
