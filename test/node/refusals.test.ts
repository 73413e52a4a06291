import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { PersistentContext, fileOutput, save } from "xml-bindery/node";
import { Note, rejection, scratch } from "./files.js";

describe("a save is refused", () => {
  it.skipIf(process.platform === "win32")("to a pipe, which stays a pipe", async () => {
    const path = join(scratch(), "pipe");
    execFileSync("mkfifo", [path]);
    expect((await rejection(save(path, new Note()))).message).toContain("is a device or a pipe");
    expect(statSync(path).isFIFO()).toBe(true);
  });

  it.each(["close", "abort"] as const)("through an output after its %s", (end) => {
    const path = join(scratch(), "a.xml");
    writeFileSync(path, "<old/>");
    const output = fileOutput(path);
    output.write("<new/>");
    output[end]();
    expect(() => output.write("<late/>")).toThrow("Call fileOutput for a new one");
    expect(readFileSync(path, "utf8")).toBe(end === "close" ? "<new/>" : "<old/>");
  });

  it("through an output whose file is a folder, and leaves nothing behind", () => {
    const folder = scratch();
    const output = fileOutput(join(folder, "a"));
    output.write("<a/>");
    fileOutput(join(folder, "a", "b.xml")).close();
    expect(() => output.close()).toThrow(/EISDIR|EPERM/);
    expect(() => output.close()).toThrow("was aborted");
    expect(readdirSync(folder)).toEqual(["a"]);
  });
});

describe("a context", () => {
  it("refuses a name that is not a string", async () => {
    const context = await PersistentContext.open(join(scratch(), "a.xml"));
    expect(() => context.reference(5 as never, 0)).toThrow("A reference cannot be named 5");
  });

  it("refuses a stray element beside an entry of an unknown class", async () => {
    const path = join(scratch(), "a.xml");
    const entry = '<Key class="String" value="k"/><Value class="Unknown"/>';
    writeFileSync(
      path,
      `<PersistentContext><References class="FastMap">${entry}<Stray/></References></PersistentContext>`,
    );
    expect((await rejection(PersistentContext.open(path))).message).toContain("has no place for <Stray>");
  });

  it("reads an entry that was saved as undefined as that", async () => {
    const path = join(scratch(), "a.xml");
    const context = await PersistentContext.open(path);
    context.reference("k", undefined);
    await context.save();
    expect((await PersistentContext.open(path)).reference("k", 1).get()).toBeUndefined();
  });
});
