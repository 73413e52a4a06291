import fs from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { Alias, Attribute, Element, ElementList, Namespace, Root, XMLBinding, XMLFormat, xs } from "xml-bindery";
import { JavaBinding } from "xml-bindery/java";
import { LargeInteger } from "xml-bindery/math";
import { PersistentContext } from "xml-bindery/node";
import { failure } from "../support/failure.js";
import { linesOf } from "./graphs.js";
import { Note, rejection, scratch } from "./files.js";

/** Each call of the result is one run of a program: it opens the file, acts, and saves. */
function runs(options = {}, path = join(scratch(), "state.xml")) {
  const run = async (action: (context: PersistentContext) => unknown = () => {}) => {
    const context = await PersistentContext.open(path, options);
    action(context);
    await context.save();
    return fs.readFileSync(path, "utf8");
  };
  return Object.assign(run, { path });
}

test("values, and changes to an initial value, outlast a run that never asks for them", async () => {
  const run = runs();
  const xml = await run((context) => {
    expect(context.reference("best", LargeInteger.ZERO)).toBe(context.reference("best", LargeInteger.ONE));
    context.reference("best", LargeInteger.ZERO).set(LargeInteger.valueOf(10n ** 30n));
    context.reference("__proto__", [1]).get().push(2);
    context.reference<string | null>("none", "").set(null);
  });
  expect(xml).toMatch(/<PersistentContext>\s*<References class="FastMap">\s*<Key class="String" value="best"\/>/);
  expect(await run()).toBe(xml);
  await run((context) => {
    expect(context.reference("best", LargeInteger.ZERO).get().toBigInt()).toBe(10n ** 30n);
    expect(context.reference("__proto__", [0]).get()).toEqual([1, 2]);
    expect(context.reference("none", "initial").get()).toBe(null);
  });
});

test("Javolution's recorded context is read and written", async () => {
  const records = JSON.parse(fs.readFileSync(new URL("../java/wire.json", import.meta.url), "utf8"));
  const { xml } = records.find(({ name }: any) => name === "persistent-context");
  const run = runs({ binding: new JavaBinding(), indent: "  " });
  const written = await run((context) => [context.reference("count", 3), context.reference("user", "ann")]);
  expect(written.replace(/<\?xml-bindery.*\n/, "").trim()).toBe(xml.replace(" ?>", "?>"));
  fs.writeFileSync(run.path, xml);
  await run((context) => {
    expect([context.reference("count", 0).get(), context.reference("user", "").get()]).toEqual([3, "ann"]);
  });
});

describe("a save over a file that has changed since it was read", () => {
  test.each([true, false])("is refused (the file existed: %s)", async (existed) => {
    const run = runs();
    if (existed) await run();
    const second = await PersistentContext.open(run.path);
    const xml = await run((context) => context.reference("first", 1));
    second.reference("second", 2);
    expect((await rejection(second.save())).message).toContain("has changed since this context read it");
    expect([fs.readFileSync(run.path, "utf8"), fs.readdirSync(dirname(run.path))]).toEqual([xml, ["state.xml"]]);
  });

  test("is refused for one of two at once, but never for the context's own", async () => {
    const { path } = runs();
    const [first, second] = [await PersistentContext.open(path), await PersistentContext.open(path)];
    const results = await Promise.allSettled([first.save(), first.save(), second.save(), first.save()]);
    expect(results.map(({ status }) => status)).toEqual(["fulfilled", "fulfilled", "rejected", "fulfilled"]);
  });
});

test.each<[unknown, unknown]>([
  [5, 0n],
  [[1], new Set()],
  [new Set([1]), []],
  ["5", 0],
  [5, new Note()],
  [new Note(), new Map()],
  [Int8Array.of(1), new Uint8Array()],
])("a saved %o is not given out for the initial value %o", async (saved, initial) => {
  const run = runs({ binding: new XMLBinding([Note]) });
  await run((context) => context.reference("n", saved));
  await run((context) => {
    expect(failure(() => context.reference("n", initial)).code).toBe("class");
    expect(context.reference<unknown>("n", null).get()).toEqual(saved);
    expect(failure(() => context.reference("other", initial).set(saved)).code).toBe("class");
  });
});

test.each(["", "<PersistentContext><Refer", "<PersistentContext/>", "<note/>", "<PersistentContext><References/>"])(
  "%j is an error, and no empty context",
  async (text) => {
    const { path } = runs();
    fs.writeFileSync(path, text);
    await rejection(PersistentContext.open(path));
  },
);

describe.each([
  ["the default binding", {}],
  ["references and indentation", { references: true, indent: "  " }],
  ["a JavaBinding", { binding: new JavaBinding() }],
])("classes that are not in %s", (_title, options) => {
  class Nameless {
    x = 0;
    static XML = XMLFormat.of(Nameless, {
      write: ({ x }, xml) => xml.setAttribute("x", x),
      read: (xml, value) => (value.x = xml.getAttribute("x", 0)),
    });
  }
  abstract class Shape {}
  @Alias("circle")
  class Circle extends Shape {}
  @Alias("square")
  class Square extends Shape {
    @Element({ type: xs.int }) @Namespace({ uri: "urn:shapes", prefix: "s" }) side = 1;
  }
  @Root({ name: "Index" })
  class Namesake {
    @Attribute() word = "a";
  }

  test("are learnt from the initial values, and survive unread", async () => {
    const run = runs(options);
    await run((context) => {
      context.reference("note", new Note()).get().text = " two\r\nlines ";
      context.reference("point", new Nameless()).get().x = 4;
      context.reference<Shape>("shape", new Circle()).set(new Square());
      context
        .reference("list", [new Note(1)])
        .get()
        .push(new Note(2));
      context.reference("index", new Namesake()).get().word = "b";
    });
    expect(await run()).toBe(await run());
    await run((context) => {
      expect(context.reference("note", new Note()).get()).toStrictEqual(new Note(0, " two\r\nlines "));
      expect(context.reference("point", new Nameless()).get().x).toBe(4);
      expect(context.reference<Shape>("shape", new Circle()).get()).toStrictEqual(new Square());
      expect(context.reference("list", [new Note()]).get()).toStrictEqual([new Note(1), new Note(2)]);
      expect(context.reference("index", new Namesake()).get().word).toBe("b");
    });
  });

  test("are otherwise an error that says what to add, and are not lost", async () => {
    const run = runs(options);
    await run((context) => context.reference<Note[]>("list", []).set([new Note(5)]));
    await run((context) => {
      const { code, message } = failure(() => context.reference("list", []).get());
      expect(code).toBe("class");
      expect(message).toMatch(/entry "list".*name "note".*new XMLBinding/);
    });
    const binding = "binding" in options ? new JavaBinding([Note]) : new XMLBinding([Note]);
    const context = await PersistentContext.open(run.path, { ...options, binding });
    expect(context.reference("list", []).get()).toStrictEqual([new Note(5)]);
  });
});

describe.each([{}, { references: true }])("an object that entries share, with the options %j,", (options) => {
  @Root({ name: "owner" })
  class Owner {
    @Element({ type: Note }) note = new Note();
    @Element({ type: () => Owner, required: false }) self?: Owner;
  }
  const owner = (context: PersistentContext, name: string) => context.reference(name, new Owner());

  async function shared() {
    const run = runs(options);
    await run((context) => {
      context.reference("list", []);
      const first = owner(context, "first").get();
      first.self = first;
      first.note.n = 1;
      owner(context, "second").get().note = first.note;
    });
    return run;
  }

  test.each(["first", "second"])("stays shared when only the %s is read and changed", async (name) => {
    const run = await shared();
    await run((context) => {
      context.reference<unknown[]>("list", []).get().push([], []);
      owner(context, name).get().note.n = 2;
    });
    await run((context) => {
      const [second, first] = [owner(context, "second").get(), owner(context, "first").get()];
      expect(first.note).toBe(second.note);
      expect([first.note.n, first.self === first]).toEqual([2, true]);
    });
  });

  test.each([true, false])("outlives the entry that held it first (read: %s)", async (isRead) => {
    const run = await shared();
    await run((context) => {
      if (isRead) owner(context, "first").get();
      owner(context, "first").set(new Owner());
    });
    await run((context) => expect(owner(context, "second").get().note.n).toBe(1));
  });
});

describe("under the law of snapshots", () => {
  @Root({ name: "job" })
  class Job {
    @Attribute({ type: xs.int, required: false }) budget? = 3;
    @Attribute({ type: Date }) since = new Date(0);
    @ElementList({ type: xs.int, inline: true }) inline = [1];
    @ElementList() wrapped = ["\0"];
    @Element({ type: xs.packed(Int8Array) }) packed = Int8Array.of(1);
  }
  const NAMES = ["first", "second", "plain"];

  function values(): unknown[] {
    const first = Object.assign(new Job(), { budget: undefined });
    return [first, Object.assign(new Job(), first), { first, "a b": [undefined, -0], "\x1b": Buffer.from("a") }];
  }

  async function saved() {
    const run = runs();
    await run((context) => values().forEach((value, at) => context.reference(NAMES[at], value)));
    return run;
  }

  const read = (context: PersistentContext, name: string) =>
    context.reference<any>(name, name === "plain" ? { job: new Job() } : new Job()).get();

  test.each([[[]], [["first"]], [["second"]], [["plain"]], [["plain", "second"]]])(
    "all entries stay exact through a run that reads %j",
    async (names) => {
      const run = await saved();
      await run((context) => names.forEach((name) => read(context, name)));
      await run((context) => expect(linesOf(NAMES.map((name) => read(context, name)))).toEqual(linesOf(values())));
    },
  );

  test("a list that only an unread entry still holds is refused, until that is read", async () => {
    const context = await PersistentContext.open((await saved()).path);
    read(context, "plain");
    read(context, "first").wrapped.splice(0, 1, "changed");
    read(context, "first").wrapped = [];
    expect((await rejection(context.save())).message).toMatch(/"wrapped" shares its value.*Call get\(\)/);
    expect(read(context, "second").wrapped).toEqual(["changed"]);
    await context.save();
  });

  test("an entry that would lose a field is refused", async () => {
    const context = await PersistentContext.open(runs().path);
    context.reference("job", Object.assign(new Job(), { found: 4 }));
    expect((await rejection(context.save())).message).toContain("Job.found has no decorator");
  });
});
