import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { XMLObjectReader, XMLObjectWriter, fromXML } from "xml-bindery";
import {
  Checkpoint,
  PersistentContext,
  fileInput,
  fileOutput,
  load,
  save,
  saveEach,
  saveSnapshot,
} from "xml-bindery/node";
import { Note, rejection, scratch, systemError } from "./files.js";

/** Makes a function of fs fail while `fails` says so. */
function refuse(
  name: "renameSync" | "openSync" | "fchownSync" | "writeFileSync",
  code: string,
  fails: (...args) => boolean,
) {
  const original: any = fs[name];
  const spy = vi.spyOn(fs, name).mockImplementation((...args: any[]) => {
    if (fails(...args)) throw systemError(code, args[0]);
    return original(...args);
  });
  onTestFinished(() => spy.mockRestore());
  return spy;
}

describe.each<[string, (path: string) => Promise<unknown>]>([
  ["save", (path) => save(path, new Note())],
  ["saveSnapshot", (path) => saveSnapshot(path, new Note())],
  ["saveEach", (path) => saveEach(path, [new Note()], { root: "notes" })],
  ["fileOutput", async (path) => new XMLObjectWriter().setOutput(fileOutput(path)).write(1).close()],
  ["PersistentContext", async (path) => (await PersistentContext.open(path)).save()],
  ["Checkpoint", async (path) => (await Checkpoint.open(path, Note, { create: () => new Note(), keep: 1 })).close()],
])("%s", (_name, write) => {
  test("compresses through a link to a .gz", async () => {
    const folder = scratch();
    fs.symlinkSync("run.xml.gz", join(folder, "latest"));
    for (const _ of ["dangling", "existing"]) {
      await write(join(folder, "latest"));
      expect(fs.readFileSync(join(folder, "run.xml.gz"))[0]).toBe(0x1f);
    }
  });

  test.each(["EPERM", "EACCES", "EBUSY"])("tries a rename again after %s", async (code) => {
    const folder = scratch();
    let failures = 2;
    refuse("renameSync", code, () => failures-- > 0);
    await write(join(folder, "a.xml"));
    expect([fs.readdirSync(folder), failures]).toEqual([["a.xml"], -1]);
  });

  test("saves on a volume that cannot give a real path", async () => {
    const folder = scratch();
    const spy = vi.spyOn(fs.realpathSync, "native").mockImplementation(() => {
      throw systemError("EISDIR");
    });
    onTestFinished(() => spy.mockRestore());
    for (const _ of ["new", "existing"]) await write(join(folder, "a.xml"));
    expect([fs.readdirSync(folder), spy.mock.calls.length > 0]).toEqual([["a.xml"], true]);
  });

  test("names the path, the cause and the cure for a read-only folder", async () => {
    const path = join(scratch(), "a.xml");
    refuse("openSync", "EROFS", (_path, flags) => flags === "wx");
    refuse("writeFileSync", "EROFS", () => true);
    const error: any = await write(path).catch((thrown) => thrown);
    expect([error.code, error.path]).toEqual(["EROFS", path]);
    expect(error.message).toMatch(/a\.xml.*read-only.*Make the folder writable/);
    expect(error.message).not.toMatch(/\.tmp|\.lock/);
  });
});

test("a mounted file is refused with the cure, and stays as it was", async () => {
  const folder = scratch();
  const path = join(folder, "a.xml");
  await save(path, new Note(1));
  refuse("renameSync", "EBUSY", () => true);
  const error = await save(path, new Note(2)).catch((thrown) => thrown);
  expect(error).toMatchObject({
    code: "EBUSY",
    message: expect.stringMatching(/a\.xml.*mount point.*mount its folder/),
  });
  expect([fs.readdirSync(folder), (await load(path, Note)).n]).toEqual([["a.xml"], 1]);
});

test("a save that waits to try again does not undo a later one", async () => {
  const path = join(scratch(), "a.xml");
  const spy = refuse("renameSync", "EPERM", () => {
    spy.mockRestore();
    setImmediate(() => new XMLObjectWriter().setOutput(fileOutput(path)).write(new Note(2), "note", Note).close());
    return true;
  });
  await save(path, new Note(1));
  expect((await load(path, Note)).n).toBe(2);
});

test.skipIf(process.getuid?.() !== 0)("the group is kept where the owner cannot be (skips unless root)", async () => {
  const path = join(scratch(), "a.xml");
  await save(path, new Note());
  fs.chownSync(path, 1234, 5678);
  fs.chmodSync(path, 0o660);
  refuse("fchownSync", "EPERM", (_descriptor, uid) => uid !== -1);
  await save(path, new Note());
  expect(fs.statSync(path)).toMatchObject({ uid: 0, gid: 5678, mode: 0o100660 });
});

describe("a file that is longer than what is read ahead", () => {
  const text = randomBytes(18_000_000).toString("base64");

  test.each(["a.xml", "a.xml.gz"])("%s is read whole", async (name) => {
    const path = join(scratch(), name);
    await save(path, new Note(1, text));
    expect([(await load(path, Note)).text === text, fromXML(Note, fileInput(path)).text === text]).toEqual([
      true,
      true,
    ]);
  });

  test("gives no value before its checksum has passed", async () => {
    const path = join(scratch(), "a.xml.gz");
    await save(path, new Note(1, "x".repeat(20_000_000)));
    const bytes = fs.readFileSync(path);
    bytes[bytes.length - 5] ^= 1;
    fs.writeFileSync(path, bytes);
    expect((await rejection(load(path, Note))).message).toContain("not valid gzip");
    expect(() => new XMLObjectReader().setInput(fileInput(path)).read("note", Note)).toThrow("not valid gzip");
  });
});
