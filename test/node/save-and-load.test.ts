import fs from "node:fs";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { XMLFormat, XMLObjectReader, XMLObjectWriter, fromXML, toXML } from "xml-bindery";
import { fileInput, fileOutput, load, loadEach, save, saveEach } from "xml-bindery/node";
import { failure } from "../support/failure.js";
import { Note, notes, rejection, scratch } from "./files.js";

describe.each(["state.xml", "state.xml.gz"])("%s", (name) => {
  const content = (path: string) => (name.endsWith(".gz") ? gunzipSync(fs.readFileSync(path)) : fs.readFileSync(path));

  test("holds what toXML gives, with a declaration, in folders made for it", async () => {
    const path = join(scratch(), "a/b", name);
    const note = new Note(1, "é€😀".repeat(100_000));
    await save(pathToFileURL(path), note, { indent: " " });
    expect(content(path).toString()).toBe(toXML(note, { indent: " ", declaration: true }));
    expect(await load(path, Note)).toStrictEqual(note);
    expect(fromXML(Note, fileInput(pathToFileURL(path)))).toStrictEqual(note);
  });

  test("is an XMLError when cut anywhere", async () => {
    const path = join(scratch(), name);
    await save(path, new Note());
    const whole = fs.readFileSync(path);
    for (let length = 0; length < whole.length; length++) {
      fs.writeFileSync(path, whole.subarray(0, length));
      await rejection(load(path, Note));
      failure(() => fromXML(Note, fileInput(path)));
    }
  });

  test("takes several objects from a writer, and changes only at close", () => {
    const folder = scratch();
    const path = join(folder, name);
    const writer = new XMLObjectWriter().setOutput(fileOutput(path));
    for (const note of notes(20_000)) writer.write(note, "note", Note);
    expect(fs.existsSync(path)).toBe(false);
    writer.close();
    expect(content(path).toString()).toMatch(/^<\?xml/);
    const reader = new XMLObjectReader().setInput(fileInput(path));
    const found = [];
    while (reader.hasNext()) found.push(reader.read("note", Note));
    expect(found).toEqual(notes(20_000));

    const before = content(path);
    writer.setOutput(fileOutput(path)).write("x".repeat(1e6));
    failure(() => writer.write({}));
    writer.close();
    expect(content(path).equals(before)).toBe(true);
    expect(fs.readdirSync(folder)).toEqual([name]);
  });
});

test("encoding gives real bytes", async () => {
  const path = join(scratch(), "state.xml");
  await save(path, new Note(1, "é€"), { encoding: "ISO-8859-1" });
  expect(fs.readFileSync(path, "latin1")).toContain("<text>é&#8364;</text>");
  await save(path, new Note(1, "é€"), { encoding: "UTF-16" });
  expect([...fs.readFileSync(path).subarray(0, 4)]).toEqual([0xfe, 0xff, 0, 0x3c]);
  expect((await load(path, Note)).text).toBe("é€");
});

test("gzip is known by its bytes too, and its checksum counts", async () => {
  const path = join(scratch(), "state.xml");
  const bytes = gzipSync(toXML(new Note(3)));
  fs.writeFileSync(path, bytes);
  expect((await load(path, Note)).n).toBe(3);
  bytes[bytes.length - 6] ^= 1;
  fs.writeFileSync(path, bytes);
  expect((await rejection(load(path, Note))).message).toContain("not valid gzip");
  expect(failure(() => fromXML(Note, fileInput(path))).message).toContain("not valid gzip");
});

test("a missing file is ENOENT, an empty one is no empty stream, and swapped arguments are explained", async () => {
  const path = join(scratch(), "state.xml");
  await expect(load(path, Note)).rejects.toMatchObject({ code: "ENOENT" });
  await expect(loadEach(path, Note).next()).rejects.toMatchObject({ code: "ENOENT" });
  fs.writeFileSync(path, "");
  expect(failure(() => new XMLObjectReader().setInput(fileInput(path)).hasNext()).message).toContain("is empty");
  expect((await rejection(save(new Note() as any, path))).message).toContain("Give a path");
  expect((await rejection(save(`${path}.d/`, 1))).message).toContain("with a name");
});

test("the value is taken at the call, and a later load waits for it", async () => {
  const path = join(scratch(), "state.xml");
  const note = new Note(1);
  const saved = save(path, note);
  note.n = 2;
  expect((await load(path, Note)).n).toBe(1);
  await saved;
});

test("the file is flushed before it is renamed, and its folder after", async () => {
  const path = join(scratch(), "state.xml");
  const flushed: string[] = [];
  const { fsync } = fs;
  const spy = vi.spyOn(fs, "fsync").mockImplementation((descriptor, done) => {
    flushed.push(`${fs.fstatSync(descriptor).isFile() ? "file" : "folder"} ${fs.existsSync(path)}`);
    fsync(descriptor, done);
  });
  onTestFinished(() => spy.mockRestore());
  await save(path, new Note());
  expect(flushed).toEqual(["file false", "folder true"]);
});

test("a link stays a link, even a dangling one, and the mode is kept", async () => {
  const folder = scratch();
  const [link, file] = [join(folder, "link.xml"), join(folder, "file.xml")];
  fs.symlinkSync("file.xml", link);
  await save(link, new Note(1));
  fs.chmodSync(file, 0o660);
  await save(link, new Note(2));
  expect(fs.lstatSync(link).isSymbolicLink()).toBe(true);
  expect(fs.statSync(file).mode & 0o777).toBe(0o660);
  expect((await load(file, Note)).n).toBe(2);
});

test("a throwing format, or a folder in the way, leaves everything as it was", async () => {
  class Broken {
    static XML = XMLFormat.of(Broken, { write: () => expect.unreachable("broken") });
  }
  const folder = scratch();
  await save(join(folder, "state.xml"), new Note(1));
  fs.mkdirSync(join(folder, "taken"));
  expect((await rejection(save(join(folder, "state.xml"), new Broken()))).code).toBe("callback");
  await expect(save(join(folder, "taken"), new Note())).rejects.toMatchObject({ code: "EISDIR" });
  expect((await load(join(folder, "state.xml"), Note)).n).toBe(1);
  expect(fs.readdirSync(folder).sort()).toEqual(["state.xml", "taken"]);
});

describe("overlapping saves", () => {
  test("end with the last one called, however the path is spelled, and despite failures", async () => {
    const folder = scratch();
    const path = join(folder, "state.xml");
    fs.symlinkSync(folder, join(folder, "again"));
    const spellings = [path, pathToFileURL(path), relative(".", path), join(folder, "again/state.xml")];
    const saves = notes(40).map(({ n }) =>
      save(spellings[n % 4], n === 20 ? {} : new Note(n, "x".repeat((40 - n) * 10_000))),
    );
    const results = await Promise.allSettled(saves);
    expect(results.filter(({ status }) => status === "rejected")).toHaveLength(1);
    expect((await load(path, Note)).n).toBe(39);
  });

  test("a slow saveEach neither holds up nor undoes a later save", async () => {
    const folder = scratch();
    const path = join(folder, "state.xml");
    async function* slow() {
      yield* notes(20_000);
      await save(path, new Note(7));
    }
    await saveEach(path, slow(), { root: "notes" });
    expect((await load(path, Note)).n).toBe(7);
    expect(fs.readdirSync(folder)).toEqual(["state.xml"]);
  });

  test("a writer that closes later wins over a pending save", async () => {
    const path = join(scratch(), "state.xml");
    const pending = save(path, new Note(1));
    new XMLObjectWriter().setOutput(fileOutput(path)).write(new Note(2), "note", Note).close();
    await pending;
    expect((await load(path, Note)).n).toBe(2);
  });
});
