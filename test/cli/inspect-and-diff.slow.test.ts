import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { saveSnapshot } from "xml-bindery/node";
import { scratch } from "../node/files.js";
import { route } from "../stored-formats/checkpoint-values.js";
import { plan } from "../stored-formats/stored-values.js";

const COMMAND = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const run = (args: string[], flags: string[] = []) =>
  spawnSync(process.execPath, [...flags, COMMAND, ...args], { encoding: "utf8", maxBuffer: Infinity });

function fileOf(content: string | Uint8Array, name = "a.xml"): string {
  const path = join(scratch(), name);
  fs.writeFileSync(path, content);
  return path;
}

async function snapshotOf(value: unknown, name = "a.xml"): Promise<string> {
  const path = join(scratch(), name);
  await saveSnapshot(path, value);
  return path;
}

const rowsOf = ({ name, count, children }: any, above = "") => [
  `${above}/${name} ${count}`,
  ...children.flatMap((child) => rowsOf(child, `${above}/${name}`)),
];

describe("inspect", () => {
  test("shows a compressed snapshot", async () => {
    const { stdout, stderr, status } = run(["inspect", await snapshotOf(route(3), "a.xml.gz")]);
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(/gzip\nformat +snapshot, version 3\nchecksum +valid\nroot +route\nrevision +none\n/);
    expect(stdout).toMatch(/\n {2}distances +1 +\d+ B +Float64Array, 2 items\n/);
    expect(stdout).toMatch(/\n {4}place +3 /);
  });

  test("gives the revision", async () => {
    expect(JSON.parse(run(["inspect", await snapshotOf(plan()), "--json"]).stdout)).toMatchObject({
      format: 3,
      checksum: "valid",
      root: "plan",
      revision: 2,
    });
  });

  test("outlines any document, and adds up its sizes", () => {
    const xml = '<a xmlns="urn:a"><b k="é">one</b><b><c>x</c></b></a>';
    const report = JSON.parse(run(["inspect", fileOf(xml), "--json"]).stdout);
    expect(report).toMatchObject({ kind: "document", format: null, checksum: "none", root: "{urn:a}a" });
    expect(rowsOf(report.outline)).toEqual(["/a 1", "/a/b 2", "/a/b/@k 1", "/a/b/c 1"]);
    expect(report.outline.size).toBe(Buffer.byteLength(xml.replace(' xmlns="urn:a"', "")));
  });

  test("keeps the outline short for a deep chain, and for names that are data", () => {
    const names = Array.from({ length: 5000 }, (_, n) => `<k${n}/>`).join("");
    const xml = `<a>${"<n>".repeat(50_000)}${"</n>".repeat(50_000)}<map>${names}</map></a>`;
    const rows = rowsOf(JSON.parse(run(["inspect", fileOf(xml), "--json"]).stdout).outline);
    expect([rows.length, rows[2], rows.at(-1)]).toEqual([105, "/a/n/n 49999", "/a/map/* 4900"]);
  });
});

describe("diff", () => {
  test.each([
    ['<a x="1" y="2"><b>1</b></a>', "<a y='2' x='1'>\n <!-- c --> <b><![CDATA[1]]></b>\n</a>", []],
    ['<p:a xmlns:p="urn:a"/>', '<a xmlns="urn:a"/>', []],
    ['<a x="1" y="2"/>', '<a x="3" z="4"/>', ['/a/@x: "1" -> "3"', '/a/@y: removed "2"', '/a/@z: added "4"']],
    ["<a><b>1</b><b> </b></a>", "<a><b>1</b><b/></a>", ['/a/b[2]: " " -> ""']],
    ["<a><o/><b>1</b><b>2</b></a>", "<a><b>1</b><b>3</b></a>", ['/a/b[2]: "2" -> "3"', "/a/o: removed"]],
    ["<a><b/><t>1</t></a>", "<a><b/><b/><b/><t>1</t></a>", ["/a/b[3]: added", "/a/b[2]: added"]],
    [
      "<a><b><x/></b><c/></a>",
      "<a><c/><b><y/></b></a>",
      ["/a/b/y: added", "/a/b/x: removed", "/a: the children are in another order"],
    ],
    ["<a>x<b/></a>", "<a><b/>x</a>", ['/a: "x" -> "<1/>x"']],
    ["<a/>", "<b/>", ['/: "<a>" -> "<b>"']],
  ])("%s and %s", (a, b, lines) => {
    const { stdout, status } = run(["diff", fileOf(a), fileOf(gzipSync(b), "b.gz")]);
    expect([stdout.split("\n").slice(0, -1).sort(), status]).toEqual([lines.toSorted(), lines.length > 0 ? 1 : 0]);
  });

  test("gives packed arrays and bit sets by index", async () => {
    const other = Object.assign(route(1), { distances: Float64Array.of(0.5, -0, 7) });
    other.seen.clear(1).set(9);
    const { stdout, status } = run(["diff", await snapshotOf(route(1)), await snapshotOf(other), "--json"]);
    expect([status, ...JSON.parse(stdout)]).toEqual([
      1,
      { path: "/route/distances", kind: "changed", index: 1, a: "Infinity", b: "-0" },
      { path: "/route/distances", kind: "added", index: 2, b: "7" },
      { path: "/route/seen", kind: "changed", index: 1, a: "true", b: "false" },
      { path: "/route/seen", kind: "changed", index: 9, a: "false", b: "true" },
    ]);
  });

  test("goes by what references point to, and not by their numbers", async () => {
    const [one, two] = [[1], [2]];
    const first = await snapshotOf({ one, two, again: two, text: "\0" });
    const second = await snapshotOf({ one, two, again: two, text: "\0", more: one });
    const third = await snapshotOf({ one, two, again: one, text: "\x1b" });
    expect(run(["diff", first, second]).stdout).toBe("/Object/more: added\n");
    expect(JSON.parse(run(["diff", first, third, "--json"]).stdout)).toMatchObject([
      { path: "/Object/again/@xb:ref", kind: "changed" },
      { path: "/Object/text/@string", a: "\0", b: "\x1b" },
    ]);
  });

  test("exits with 2 for a wrong call", () => {
    expect(run(["diff", fileOf("<a/>")]).status).toBe(2);
  });
});

describe.each<[string, RegExp, (text: string) => string]>([
  ["has a changed digit", /does not match its checksum/, (text) => text.replace('step="3"', 'step="4"')],
  ["is cut", /line \d+/, (text) => text.slice(0, -20)],
  ["is empty", /is empty/, () => ""],
  ["is of a later version", /format version 4/, (text) => text.replace('version="3"', 'version="4"')],
])("a file that %s", (_title, message, damage) => {
  test.each([
    ["inspect", 1],
    ["diff", 2],
  ])("gets one line from %s", async (command, code) => {
    const whole = await snapshotOf(route(3));
    const path = fileOf(damage(fs.readFileSync(whole, "utf8")), "bad.xml");
    const { stderr, status } = run([command, ...(command === "diff" ? [whole] : []), path]);
    expect([status, stderr]).toEqual([code, expect.stringMatching(/^error: \S*bad\.xml: .*\n$/)]);
    expect(stderr).toMatch(message);
  });
});

test("both stream a file that is larger than their heap", () => {
  const items = `<item n="1">${"x".repeat(300)}</item>\n`.repeat(200_000);
  const [a, b] = [fileOf(`<a><first><x/><x/></first>${items}<z/></a>`), fileOf(`<a>${items}<item/><z/></a>`)];
  const heap = ["--max-old-space-size=48"];
  expect(run(["diff", a, b], heap).stdout).toBe("/a/item[200001]: added\n/a/first: removed\n");
  expect(run(["inspect", a], heap).stdout).toMatch(/item +200000 /);
});

const hasScript = spawnSync("script", ["-qec", "true", "/dev/null"]).status === 0;

test.skipIf(!hasScript)("progress is shown on a terminal (skips without util-linux's script)", () => {
  const path = fileOf(`<a>${"<b/>".repeat(300_000)}</a>`);
  const line = `"${process.execPath}" "${COMMAND}" inspect "${path}"`;
  expect(String(spawnSync("script", ["-qec", line, "/dev/null"]).stdout)).toMatch(/Reading: 5\d%[^]*root +a/);
});
