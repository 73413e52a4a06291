import { describe, expect, it } from "vitest";
import {
  Attribute,
  Element,
  ElementList,
  ElementMap,
  ElementUnion,
  Namespace,
  Root,
  XMLBinding,
  build,
  create,
  editXML,
  fromXML,
  listOf,
  mapOf,
  toXML,
  xs,
} from "xml-bindery";
import { fromJSON, toJSON } from "xml-bindery/json";
import { validateXML } from "xml-bindery/validate";
import { make, model } from "../support/annotated.js";
import { failure } from "../support/failure.js";
import { expectEverywhere } from "../support/interfaces.js";
import { check } from "../xsd/derive/validator.js";

class Task {
  @Attribute() title = "t";
}

const task = new Task();
const record = (entries) => Object.assign(Object.create(null), entries);
const holder = (decorator, v, ...ofClass) => make(model({ v: [decorator] }, ofClass), { v });
const NIL = 'xsi:nil="true"';
const row = listOf(xs.int, { entry: "cell" });

describe("listOf and mapOf", () => {
  it.each([
    [
      ElementMap({ valueType: listOf(Task, { entry: "task" }) }),
      new Map([
        ["ann", [task]],
        ["bob", []],
      ]),
      '<v><entry><string>ann</string><list><task title="t"/></list></entry><entry><string>bob</string><list/></entry></v>',
    ],
    [
      ElementMap({ key: "who", attribute: true, valueType: listOf(Task, { inline: true }) }),
      new Map([
        ["ann", [task, task]],
        ["bob", []],
      ]),
      '<v><entry who="ann"><task title="t"/><task title="t"/></entry><entry who="bob"/></v>',
    ],
    [ElementMap({ keyFromName: true, valueType: row }), new Map([["k", [1]]]), "<v><k><cell>1</cell></k></v>"],
    [
      ElementMap({ keyType: listOf(xs.int, { name: "at" }) }),
      new Map([[[1], "x"]]),
      "<v><entry><at><integer>1</integer></at><string>x</string></entry></v>",
    ],
    [ElementList({ entry: "row", type: row }), [[1, 2], []], "<v><row><cell>1</cell><cell>2</cell></row><row/></v>"],
    [
      ElementList({ inline: true, type: listOf(listOf(String, { collection: Set }), { name: "plane" }) }),
      [[new Set(["x"])]],
      "<plane><list><string>x</string></list></plane>",
    ],
    [
      ElementList({ type: listOf(xs.double, { collection: Float64Array }) }),
      [Float64Array.of(0.5)],
      "<v><list><double>0.5</double></list></v>",
    ],
    [
      ElementList({ entry: "env", type: mapOf({ keyFromName: true, collection: Object }) }),
      [record({ PATH: "/bin" })],
      "<v><env><PATH>/bin</PATH></env></v>",
    ],
    [Element({ type: row }), [1], "<v><cell>1</cell></v>"],
    [Element({ type: () => listOf(xs.int, { inline: true }) }), [1], "<integer>1</integer>"],
    [
      ElementUnion([
        { name: "one", type: xs.int },
        { name: "many", type: row },
        { name: "named", type: mapOf() },
      ]),
      [1],
      "<many><cell>1</cell></many>",
    ],
  ])("come back through every interface (%#)", (decorator, v, xml) =>
    expectEverywhere(holder(decorator, v), `<a>${xml}</a>`),
  );

  it("hold null at each level", async () => {
    const value = holder(ElementList({ entry: "row", type: row }), [null, [null]]);
    expect(toXML(value)).toContain(`<v><row ${NIL}/><row><cell ${NIL}/></row></v>`);
    await expectEverywhere(value, toXML(value));
  });

  it("follow a qualified namespace and a binding's names", () => {
    const value = holder(
      ElementList({ type: listOf(Task) }),
      [[task]],
      Namespace({ uri: "urn:a", prefix: "p", qualified: true }),
    );
    const binding = new XMLBinding().setName(Task, "job").setNaming("PascalCase");
    const xml = '<p:A xmlns:p="urn:a"><p:V><p:List><p:job Title="t"/></p:List></p:V></p:A>';
    return expectEverywhere(value, xml, { binding });
  });

  it("share an inner list under references", () => {
    const inner = [1];
    const value = holder(ElementList({ type: listOf(row) }), Array(2).fill([inner, inner]));
    const { v } = fromXML(value.constructor, toXML(value, { references: true }), { references: true }) as any;
    expect([v, v[0] === v[1], v[0][0] === v[0][1]]).toEqual([value.v, true, true]);
  });

  it("have their counts and types checked", () => {
    const value = holder(ElementList({ entry: "row", type: listOf(xs.int, { entry: "cell", maxOccurs: 1 }) }), [[1]]);
    const A = value.constructor;
    check(value, [
      ["</cell>", "</cell><cell>2</cell>"],
      [">1<", ">x<"],
    ]);
    const xml = "<a><v><row/><row><cell>x</cell></row><row><cell>1</cell><cell>2</cell></row></v></a>";
    expect(validateXML(A, xml).issues.map(({ code }) => code)).toEqual(["value", "unexpected"]);
    expect(validateXML(A, xml).issues[0]).toMatchObject({ path: "/a/v/row[2]/cell", field: ["v", 1, 0] });
    expect(failure(() => toXML(make(A, { v: [[1, 2]] }))).path).toMatch(/^\/a\/v\/row/);
    expect(failure(() => toXML(make(A, { v: [1] }))).code).toBe("value");
    expect(failure(() => fromJSON(A, { v: [[1, 2]] })).path).toBe("/v/0");
    expect(failure(() => fromJSON(A, { v: [["x"]] })).path).toBe("/v/0/0");
  });

  it("are built from literals, and are plain arrays in JSON", () => {
    @Root({ name: "plan" })
    class Plan {
      @ElementMap({ valueType: listOf(Task) }) byOwner!: Map<string, Task[]>;
    }
    const plan = build(Plan, { byOwner: { ann: [{ title: "t" }] } });
    expect(plan).toStrictEqual(create(Plan, { byOwner: new Map([["ann", [task]]]) }));
    expect(build(Plan, { byOwner: new Map([["ann", [{ title: "t" }]]]) })).toStrictEqual(plan);
    expect(toJSON(plan)).toEqual({ byOwner: [["ann", [{ title: "t" }]]] });
  });

  it("are edited in place", () => {
    const A = model({ v: [ElementList({ entry: "row", type: row })] });
    const file = editXML<any>(A, "<a><v><row><cell>01</cell><!-- c --></row><row><cell>2</cell></row></v></a>");
    file.value.v[1].push(3);
    expect(file.toString()).toBe(
      "<a><v><row><cell>01</cell><!-- c --></row><row><cell>2</cell><cell>3</cell></row></v></a>",
    );
  });

  const tree: any = listOf(() => tree);
  it.each([
    [Element({ type: tree }), /contains itself/],
    [Attribute({ type: row }), /is not text/],
    [Element({ type: listOf(undefined) }), /is undefined/],
    [Element({ type: listOf(String, { entyr: "e" } as any) }), /Did you mean entry/],
    [
      ElementUnion([
        { name: "a", type: row },
        { name: "b", type: listOf(String) },
      ]),
      /cannot be told/,
    ],
    [ElementMap({ keyType: Task, collection: Object }), /keys of a record/],
    [ElementList({ collection: Object }), /cannot be its collection/],
  ])("refuse a faulty model (%#)", (decorator, message) => {
    const error = failure(() => fromXML(model({ v: [decorator] }), "<a/>"));
    expect(error).toMatchObject({ code: "model", message: expect.stringMatching(message) });
  });
});

describe("a record", () => {
  const byName = ElementMap({ keyFromName: true, collection: Object });

  it.each([
    [byName, { a: "1", constructor: "2" }, "<v><a>1</a><constructor>2</constructor></v>"],
    [ElementMap({ keyFromName: true, collection: Object, inline: true }), {}, ""],
    [
      ElementMap({ keyType: xs.int, key: "k", attribute: true, collection: Object }),
      { 7: "x" },
      '<v><entry k="7">x</entry></v>',
    ],
  ])("comes back through every interface (%#)", (decorator, v, xml) =>
    expectEverywhere(holder(decorator, record(v)), `<a>${xml}</a>`.replace("<a></a>", "<a/>")),
  );

  it("has __proto__ as an ordinary key", () => {
    const A = model({ v: [ElementMap({ keyFromName: true, collection: Object, valueType: Task })] });
    const xml = '<a><v><__proto__ title="t"/></v></a>';
    const json = '{"v":{"__proto__":{"title":"t"}}}';
    for (const value of [fromXML(A, xml), fromJSON(A, JSON.parse(json)), build(A, JSON.parse(json))] as any[]) {
      expect([Object.getPrototypeOf(value.v), Object.keys(value.v)]).toEqual([null, ["__proto__"]]);
      expect([toXML(value), JSON.stringify(toJSON(value))]).toEqual([xml, json]);
    }
  });

  it("is written back in the document's order, though an object puts numbers first", () => {
    const A = model({ v: [ElementMap({ key: "k", attribute: true, inline: true, collection: Object })] });
    const xml = '<a><entry k="x">a</entry><entry xml:lang="de" k="2">b</entry><entry k="1">c</entry></a>';
    expect(toXML(fromXML(A, xml))).toBe(xml);
  });

  it("is written from an ordinary object, without the keys that are undefined", () => {
    expect(toXML(holder(byName, { a: "1", b: undefined }))).toBe("<a><v><a>1</a></v></a>");
  });

  it("refuses a repeated key, and a value that is no plain object", () => {
    expect(failure(() => fromXML(model({ v: [byName] }), "<a><v><k/><k/></v></a>")).code).toBe("unexpected");
    for (const v of [new Date(), ["x"], "x"]) expect(failure(() => toXML(holder(byName, v))).code).toBe("value");
  });

  it("is edited by key", () => {
    const file = editXML<any>(model({ v: [byName] }), "<a><v><x>1</x> <!-- y --><y>2</y></v></a>");
    file.value.v.y = "3";
    expect(file.toString()).toBe("<a><v><x>1</x> <!-- y --><y>3</y></v></a>");
  });
});
