import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { Alias, Attribute, Commit, Construct, Element, ElementList, QName, Root, Version } from "xml-bindery";
import { XMLBinding, XMLFormat, XMLNode, editXML, fromNode, fromXML, readEach, toXML, xs } from "xml-bindery";
import { Checkpoint, PersistentContext, load, save } from "xml-bindery/node";
import { validateEach, validateXML } from "xml-bindery/validate";
import { scratch } from "../node/files.js";
import { make, model } from "../support/annotated.js";
import { failure } from "../support/failure.js";

const renaming = (from: string, to: string) => (node: XMLNode) => {
  for (const child of node.findAll(from)) child.name = new QName("", to);
};
const versioned = (migrate, fields, ofClass: Function[] = []) =>
  model({ version: [Version({ revision: 2, migrate: { 1: migrate } })], ...fields }, ofClass);

@Root({ name: "run" })
class Run {
  @Version({
    revision: 3,
    migrate: {
      1(node) {
        node.attributes.set("ms", String(1000 * Number(node.attribute("seconds"))));
        node.attributes.delete("seconds");
      },
      2: renaming("steps/integer", "long"),
    },
  })
  version = 0;
  @Attribute({ type: xs.int }) ms = 0;
  @ElementList({ type: xs.long }) steps: bigint[] = [];
}
const FIRST = '<run seconds="2"><steps><integer>7</integer></steps></run>';
const CURRENT = '<run version="3" ms="2000"><steps><long>7</long></steps></run>';
const RUN = make(Run, { version: 3, ms: 2000, steps: [7n] });

describe("the steps", () => {
  test.each([FIRST, '<run ms="2000" version="2.0"><steps><integer>7</integer></steps></run>', CURRENT])(
    "run from the revision of %s",
    (xml) => {
      expect(fromXML(Run, xml)).toStrictEqual(RUN);
      expect(toXML(fromXML(Run, xml))).toBe(CURRENT);
    },
  );

  test.each(["4", "0", "1.5", "NaN", "-INF"])("cannot start from revision %s", (revision) => {
    const error = failure(() => fromXML(Run, `<run version="${revision}"/>`, { unknown: "skip" }));
    expect([error.code, error.path]).toEqual(["value", "/run/@version"]);
  });

  test("give a result that is read strictly", () => {
    expect(failure(() => fromXML(Run, '<run seconds="1"/>'))).toMatchObject({ code: "missing", path: "/run/steps" });
    const extra = '<run seconds="1"><steps/><x/></run>';
    expect(failure(() => fromXML(Run, extra))).toMatchObject({ code: "unexpected", path: "/run/x", line: 1 });
    expect(fromXML(Run, extra, { unknown: "skip" }).ms).toBe(1000);
  });

  test("may fail, but not wait", () => {
    const cause = new Error("no");
    const Failing = versioned(() => {
      throw cause;
    }, {});
    expect(failure(() => fromXML(Failing, "<a/>"))).toMatchObject({ code: "callback", cause, path: "/a" });
    expect(
      failure(() =>
        fromXML(
          versioned(async () => {}, {}),
          "<a/>",
        ),
      ).code,
    ).toBe("callback");
    expect(failure(() => Version({ migrate: { 1: "x" } as never })).code).toBe("model");
  });

  test("do not run for a current element, and each callback runs once", () => {
    const [step, commit] = [vi.fn(), vi.fn()];
    class Base {
      done() {
        commit();
      }
    }
    const Class = model({ version: [Version({ revision: 2, migrate: { 1: step } })], done: [Commit()] }, [], Base);
    const List = model({ all: [ElementList({ type: Class, entry: "e", inline: true })] });
    expect(fromXML(List, '<a><e version="2"/><e/><e version="2"/></a>').all.map(({ version }) => version)).toEqual([
      2, 2, 2,
    ]);
    expect([step.mock.calls.length, commit.mock.calls.length]).toEqual([1, 3]);
  });
});

describe("a migrated element", () => {
  const Link = versioned(renaming("old", "next"), {
    n: [Attribute({ type: xs.int, required: false })],
    next: [Element({ type: () => Link, required: false })],
    peer: [Element({ type: () => Link, required: false })],
  });
  const Links = model({ all: [ElementList({ type: Link, entry: "e", inline: true })] });

  test("has references in both directions across its edge, and to itself", () => {
    const xml = `<a>
      <e id="0" version="2"><peer ref="2"/></e>
      <e id="1"><old id="2"><old ref="1"/><peer ref="0"/></old><peer ref="3"/></e>
      <e id="3" version="2"><peer ref="2"/></e>
    </a>`;
    const [before, migrated, after] = fromXML(Links, xml, { references: true }).all;
    const inner = migrated.next;
    const pairs = [
      [before.peer, inner],
      [inner.next, migrated],
      [inner.peer, before],
      [migrated.peer, after],
      [after.peer, inner],
    ];
    for (const [found, wanted] of pairs) expect(found).toBe(wanted);
  });

  test("may hold 20,000 more, each inside the last", () => {
    const xml = `<a>${"<old>".repeat(20_000)}${"</old>".repeat(20_000)}</a>`;
    let depth = 0;
    for (let link = fromXML(Link, xml, { limits: { depth: Infinity } }); link?.version === 2; link = link.next) depth++;
    expect(depth).toBe(20_001);
  });

  test("keeps its class, wherever a step moves that attribute", () => {
    const Base = versioned((node) => (node.attributes = new Map([["n", "1"], ...node.attributes])), {
      n: [Attribute()],
    });
    const Sub = model({}, [Alias("sub")], Base);
    const value = fromXML(model({ e: [Element({ type: Base })] }), '<a><e class="sub" id="1"/></a>', {
      references: true,
    });
    expect(value.e).toStrictEqual(make(Sub, { version: 2, n: "1" }));
  });

  test("knows the prefixes around it, and may be made by its constructor", () => {
    class Named {
      constructor(readonly name: QName) {}
    }
    const fields = {
      version: [Version({ revision: 2, migrate: { 1: renaming("old", "name") } })],
      name: [Element({ type: xs.QName })],
    };
    const Outer = model({ e: [Element({ type: model(fields, [Construct("name")], Named) })] });
    expect(String(fromXML(Outer, '<a xmlns:p="urn:p"><e><old>p:x</old></e></a>').e.name)).toBe("{urn:p}x");
  });

  test("may hold a large packed array", async () => {
    const path = join(scratch(), "packed.xml");
    const data = Float64Array.from({ length: 300_000 }, (_, index) => index / 7);
    const packed = [Element({ type: xs.packed(Float64Array) })];
    await save(path, make(model({ old: packed }), { old: data }));
    const loaded: any = await load(path, versioned(renaming("old", "data"), { data: packed }));
    expect(Buffer.from(loaded.data.buffer).equals(Buffer.from(data.buffer))).toBe(true);
  });

  test("may stand in, and hold, hand-written formats", () => {
    const Class = versioned(renaming("old", "box"), { box: [Element({ type: () => Box })] });
    class Box {
      runs: Run[] = [];
      static XML = XMLFormat.of(Box, {
        write() {},
        read(xml, box) {
          while (xml.hasNext()) box.runs.push(xml.getNext(Run));
        },
      });
    }
    expect(fromXML(Box, `<box>${FIRST}${CURRENT}${FIRST}</box>`).runs).toStrictEqual([RUN, RUN, RUN]);
    expect(fromXML(Class, `<a><old>${FIRST}${FIRST}</old></a>`).box.runs).toStrictEqual([RUN, RUN]);
  });
});

describe("migration works", () => {
  test("in a stream", async () => {
    const runs: Run[] = [];
    for await (const run of readEach(Run, `<all>${FIRST}${CURRENT}${FIRST}</all>`.split(""))) runs.push(run);
    expect(runs).toStrictEqual([RUN, RUN, RUN]);
  });

  test("on a node, which is left as it is", () => {
    const node = fromXML(XMLNode, FIRST);
    expect([fromNode(Run, node), toXML(node)]).toStrictEqual([RUN, FIRST]);
  });

  test("in a checkpoint", async () => {
    const path = join(scratch(), "run.xml");
    writeFileSync(path, FIRST);
    const run = await Checkpoint.open(path, Run, { create: () => new Run() });
    await run.close();
    expect([run.value, await load(path, Run)]).toStrictEqual([RUN, RUN]);
  });

  test.each([[[]], [[Run]]])("in a persistent context whose binding has %j", async (classes) => {
    const path = join(scratch(), "context.xml");
    const Old = model({ seconds: [Attribute()], steps: [ElementList({ type: xs.int })] }, [Root({ name: "run" })]);
    const old = await PersistentContext.open(path);
    old.reference("run", make(Old, { seconds: "2", steps: [7] }));
    await old.save();
    const context = await PersistentContext.open(path, { binding: new XMLBinding(classes) });
    expect(context.reference("run", new Run()).get()).toStrictEqual(RUN);
  });

  test("in validation, which finds each fault in and after the element", async () => {
    const Runs = model({ all: [ElementList({ type: Run, inline: true })], n: [Element({ type: xs.int })] });
    const faulty = '<run seconds="x"><steps><integer>y</integer><z/></steps></run>';
    expect(validateXML(Run, FIRST)).toStrictEqual({ value: RUN, issues: [] });
    const { issues } = validateXML(Runs, `<a>${faulty}\n${FIRST}\n<run version="4"><x/></run>\n<n>x</n></a>`);
    expect(issues.map(({ path, line }) => `${line} ${path}`)).toEqual([
      "1 /a/run/@ms",
      "1 /a/run/steps/long",
      "1 /a/run/steps/z",
      "3 /a/run[3]/@version",
      "4 /a/n",
    ]);
    const counts: number[] = [];
    for await (const result of validateEach(Run, `<all>${faulty}${FIRST}</all>`)) counts.push(result.issues.length);
    expect(counts).toEqual([3, 0]);
  });

  test("in validation, after a step that fails", () => {
    const Failing = versioned(() => {
      throw new Error("no");
    }, {});
    const Outer = model({ e: [Element({ type: Failing })], n: [Element({ type: xs.int })] });
    expect(validateXML(Outer, "<a><e><x/></e><n>x</n></a>").issues.map(({ path }) => path)).toEqual(["/a/e", "/a/n"]);
  });

  test("but not in an editor, which says so", () => {
    expect(failure(() => editXML(Run, FIRST))).toMatchObject({ code: "value", message: /editXML cannot migrate/ });
    expect(structuredClone(editXML(Run, CURRENT).value)).toStrictEqual(structuredClone(RUN));
  });
});
