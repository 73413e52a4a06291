// Runs what `npm start` runs, which `npm test` has compiled.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, describe, expect, it } from "vitest";
import { NEEDS_SHARED, hasShared, sharedPath } from "../support/shared.js";

const repository = fileURLToPath(new URL("../..", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "start-"));
afterAll(() => rmSync(folder, { recursive: true }));

function start(...names: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ["build/examples/start/main.js", ...names], {
    cwd: repository,
    env: { ...process.env, INIT_CWD: folder },
  });
  // One character for each byte, so that a change of encoding shows.
  return { status, stdout: stdout.toString("latin1"), stderr: stderr.toString() };
}

function startWith(content: string) {
  writeFileSync(join(folder, "pom.xml"), content, "latin1");
  return start("pom.xml");
}

const ADDED =
  "<dependency><groupId>org.jspecify</groupId><artifactId>jspecify</artifactId><version>1.0.0</version></dependency>";

function withoutAdded(xml: string): string {
  const rest = xml.replace(new RegExp(`\\s*${ADDED.replaceAll("><", ">\\s*<")}`), "");
  expect(rest).not.toBe(xml);
  return rest;
}

describe("npm start", () => {
  it("raises the sample's version, adds a dependency, and keeps the rest", () => {
    const { status, stdout, stderr } = start();
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    const sample = readFileSync(join(repository, "examples/start/pom.xml"), "latin1");
    expect(withoutAdded(stdout)).toBe(sample.replace("1.4.2", "1.4.3"));
  });

  it("takes a POM with no namespace, no dependencies and an inherited version, from the user's folder", () => {
    const head =
      "<project><parent><artifactId>p</artifactId><version>3</version><relativePath/></parent><artifactId>a</artifactId>";
    const pom = `${head}</project>`;
    expect(startWith(pom).stdout).toBe(`${head}<dependencies>${ADDED}</dependencies></project>`);
    expect(readFileSync(join(folder, "pom.xml"), "latin1")).toBe(pom);
  });

  it("keeps the encoding, and adds no dependency twice", () => {
    const pom = (version: string) =>
      `<?xml version="1.0" encoding="ISO-8859-1"?>\r\n<project><artifactId>café</artifactId><version>${version}</version>` +
      `<dependencies>${ADDED}</dependencies></project>`;
    expect(startWith(pom("2.9-SNAPSHOT")).stdout).toBe(pom("2.10-SNAPSHOT"));
  });

  it.each([
    ["a missing file", () => start("none.xml"), /none\.xml: There is no such file/],
    ["a folder", () => start("."), /directory/],
    ["an empty file", () => startWith(""), /pom\.xml: /],
    ["ill-formed XML", () => startWith("<project>\n<a></project>"), /line 2/],
    ["another kind of document", () => startWith("<rss/>"), /<rss>.*<project>/],
    ["a project that is no POM", () => startWith('<project default="build"/>'), /artifactId/],
  ])("refuses %s in one line", (_what, run, message) => {
    const { status, stdout, stderr } = run();
    expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
    expect(stderr).toMatch(/^.+\n$/);
    expect(stderr).toMatch(message);
  });
});

describe.skipIf(!hasShared)(`npm start on real POMs ${NEEDS_SHARED}`, () => {
  it.each([
    ["commons-cli", "<version>1.12.1-SNAPSHOT<", "<version>1.12.0-SNAPSHOT<"],
    ["xunit-plugin", "${revision}${changelist}", "${revision}${changelist}"],
  ])("loses nothing of %s", (name, newVersion, oldVersion) => {
    const path = sharedPath(`corpus/maven/${name}.pom.xml`);
    expect(withoutAdded(start(path).stdout)).toBe(readFileSync(path, "latin1").replace(oldVersion, newVersion));
  });
});
