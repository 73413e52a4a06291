import * as assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import * as library from "xml-bindery";
import * as recover from "xml-bindery/recover";
import { runModule } from "../support/compile.js";
import { codeBlocks, readPage } from "../support/markdown.js";
import { NEEDS_SHARED, hasShared, sharedPath } from "../support/shared.js";

const { code } = codeBlocks(readPage("docs/recipes.md")).find((block) => block.code.includes("function readFeed"));
const { readFeed } = runModule(`${code.slice(0, code.indexOf("const rss"))} export { readFeed };`, "standard", {
  "node:assert/strict": assert,
  "xml-bindery": library,
  "xml-bindery/recover": recover,
});

it.each([
  ["Sat, 05 Apr 2031 08:30:00 +0200 (CEST)", "2031-04-05T06:30:00.000Z"],
  ["5 April 2031 8:30", "2031-04-05T08:30:00.000Z"],
  ["\n  2031-04-05T08:30:00.123-01:00\n", "2031-04-05T09:30:00.123Z"],
  ["2031-04-05", "2031-04-05T00:00:00.000Z"],
  ["Sat, 05 Apr 2031 08:30:00 CEST", undefined],
  ["part 1", undefined],
])("the recipe for feeds reads the date %j as %s", (text, expected) => {
  const { posts, issues } = readFeed(`<rss><channel><item><pubDate>${text}</pubDate></item></channel></rss>`);
  expect([posts[0].date?.toISOString(), issues.length]).toEqual([expected, expected ? 0 : 1]);
});

describe.skipIf(!hasShared)(`the recipe reads real feeds ${NEEDS_SHARED}`, () => {
  it.each([
    ["rss/kernel-releases", 1, "5.7-rc4: mainline", "2020-05-03T21:56:15Z"],
    ["rss/sparkle-appcast", 3, "Version 2.0 (2 bugs fixed; 3 new features)", "2006-01-09T19:20:11Z"],
    ["atom/github-releases", 4, "0.2.0", "2020-01-19T05:08:59Z"],
  ])("%s", (name, count, title, date) => {
    const { posts, issues } = readFeed(readFileSync(sharedPath(`corpus/${name}.xml`)));
    expect([posts.length, issues]).toEqual([count, []]);
    expect(posts[0]).toEqual({ title, link: expect.stringMatching(/^http/), date: new Date(date) });
  });
});
