import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Alias, Attribute, Element, ElementList, Root, Version, XMLNode, create, xs } from "xml-bindery";
import { Checkpoint, load, save, saveSnapshot } from "xml-bindery/node";
import { Note, rejection, scratch } from "./files.js";

async function saved(value: unknown, write = saveSnapshot, options = {}): Promise<string> {
  const path = join(scratch(), "run.xml");
  await write(path, value, options);
  return path;
}

describe("a field that is renamed", () => {
  @Root({ name: "run" })
  class First {
    @Attribute({ type: xs.int, required: false }) count? = 1;
  }
  const later = (options: object, removed: string[] = []) => {
    @Root({ name: "run" })
    class Later {
      @Version({ revision: 2, removed }) version = 2;
      @Attribute({ type: xs.int, required: false, ...options }) total? = 0;
    }
    return Later;
  };

  test.each([4, undefined])("and held %s needs an alias, or to be named as removed", async (count) => {
    const path = await saved(Object.assign(new First(), { count }));
    const error = await rejection(Checkpoint.open(path, later({}), { create: () => expect.unreachable() }));
    expect([error.code, error.message]).toEqual([
      "unexpected",
      expect.stringMatching(/aliases: \["count"\].*removed: \["@?count"\]/),
    ]);
    expect((await load(path, later({ aliases: ["count"] }))).total).toBe(count);
    expect((await load(path, later({}, ["@count"]))).total).toBe(0);
  });

  test("is saved under the class's revision, which an earlier class refuses", async () => {
    const Later = later({ name: "count" });
    const path = await saved(await load(await saved(new First()), Later));
    expect((await load(path, Later)).version).toBe(2);
    @Root({ name: "run" })
    class Versioned extends First {
      @Version() version = 1;
    }
    expect((await rejection(load(path, Versioned))).code).toBe("value");
  });
});

describe("a removed field that held the first place of a shared object", () => {
  class Box {
    @Element({ type: Note }) note = new Note(3, "\x1b");
    @Element({ type: () => Box, required: false }) next?: Box;
  }
  @Alias("crate")
  class Crate extends Box {}
  class Kept {
    @Element({ type: Note }) note: Note;
    @Element({ type: Box }) box: Box;
    @ElementList({ type: Box, entry: "again" }) boxes: Box[];
    @ElementList({ type: xs.int, entry: "m", inline: true }) numbers: number[];
    @Element({ type: Date }) day: Date;
    @Attribute({ type: xs.hexBinary }) bytes: Uint8Array;
  }
  @Root({ name: "run" })
  class First {
    @Attribute({ type: Date }) since = new Date(7);
    @Element({ type: Crate }) old = new Crate();
    @ElementList({ type: Box, entry: "box" }) list: Box[] = [this.old];
    @ElementList({ type: xs.int, entry: "n", inline: true }) numbers = [1, 2];
    @Element({ type: xs.hexBinary }) key = Uint8Array.of(9);
    @Element({ type: Kept }) kept = new Kept();
  }
  const GONE = ["old", "list", "n", "key"];
  @Root({ name: "run" })
  class Removing {
    @Version({ revision: 2, removed: ["@since", ...GONE] }) version = 2;
    @Element({ type: Kept }) kept: Kept;
  }
  const step = (node: XMLNode) => {
    node.attributes.delete("since");
    node.children = node.elements.filter(({ name }) => !GONE.includes(name.localName));
  };
  @Root({ name: "run" })
  class Migrating {
    @Version({ revision: 2, migrate: { 1: step } }) version = 2;
    @Element({ type: Kept }) kept: Kept;
  }

  function first(): First {
    const run = new First();
    const { old, list, numbers, since, key } = run;
    old.next = old;
    run.kept = create(Kept, { note: old.note, box: old, boxes: list, numbers, day: since, bytes: key });
    return run;
  }

  describe.each([Removing, Migrating])("loads with %o", (type) => {
    const expectKept = ({ kept }: Removing, expected: Kept) => {
      expect(kept).toStrictEqual(expected);
      for (const box of [kept.box.next, kept.boxes[0]]) expect(box).toBe(kept.box);
      expect(kept.box.note).toBe(kept.note);
    };

    test.each([{}, { references: true }])("from a snapshot that was saved with %j", async (options) => {
      const paths: string[] = [];
      const onSkip = ({ path }) => paths.push(path);
      expectKept(await load(await saved(first(), saveSnapshot, options), type, { onSkip }), first().kept);
      expect(paths).toHaveLength(type === Removing ? 6 : 0);
    });

    test("from a file of format version 2", async () => {
      const run = first();
      run.old.note.text = "";
      Object.assign(run.kept, { boxes: [run.old] });
      expectKept(await load(await saved(run, save, { references: true }), type, { references: true }), run.kept);
    });
  });
});
