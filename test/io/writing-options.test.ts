import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import {
  Attribute,
  Element,
  ElementList,
  ElementListUnion,
  Namespace,
  QName,
  Root,
  XMLNode,
  XMLObjectWriter,
} from "xml-bindery";
import { fromXML, namespace, toNode, toXML, writeEach, xs } from "xml-bindery";
import { toDOM } from "xml-bindery/dom";
import { save, saveEach } from "xml-bindery/node";
import { make, model } from "../support/annotated.js";
import { failure } from "../support/failure.js";

const m = namespace("urn:m", "m");
const Note = model({ body: [Element()] }, [Root({ name: "note" }), Namespace({ uri: "urn:n" })]);
const note = make(Note, { body: "hi" });

describe("the option prefixes", () => {
  const Doc = model(
    {
      id: [Attribute({ name: m("id") })],
      kind: [Element({ name: m("kind"), type: xs.QName })],
      plain: [Element()],
    },
    [Root({ name: m("doc") })],
  );
  const doc = make(Doc, { id: "1", kind: new QName("urn:m", "k", "m"), plain: "p" });

  it("renames the prefixes of elements, attributes and values, and declares unused ones", () => {
    expect(toXML(doc, { prefixes: { x: "urn:m", y: "urn:y" } })).toBe(
      '<x:doc x:id="1" xmlns:x="urn:m" xmlns:y="urn:y"><x:kind>x:k</x:kind><plain>p</plain></x:doc>',
    );
  });

  it("keeps plain names in the default namespace that it replaces", () => {
    expect(toXML(note, { prefixes: { n: "urn:n" } })).toBe('<n:note xmlns:n="urn:n"><n:body>hi</n:body></n:note>');
  });

  it("keeps plain names out of a default namespace that it adds", () => {
    const text = toXML(doc, { prefixes: { "": "urn:m" } });
    expect(text).toBe('<doc ns0:id="1" xmlns="urn:m" xmlns:ns0="urn:m"><kind>k</kind><plain xmlns="">p</plain></doc>');
  });

  it("puts a model with no namespace into a default namespace that its root must declare", () => {
    const Bare = model({ a: [Element()] }, [Root({ name: "r" })]);
    expect(toXML(make(Bare, { a: "1" }), { prefixes: { "": "urn:m" } })).toBe('<r xmlns="urn:m"><a>1</a></r>');
  });

  it("takes a prefix from the namespace that the model gave it to", () => {
    expect(toXML(doc, { prefixes: { m: "urn:other" } })).toBe(
      '<ns0:doc ns0:id="1" xmlns:ns0="urn:m" xmlns:m="urn:other"><ns0:kind>ns0:k</ns0:kind><plain>p</plain></ns0:doc>',
    );
  });

  it("holds for nodes", () => {
    const node = new XMLNode("{urn:a}a", { "{urn:b}x": "1" }, [new XMLNode("{urn:b}b"), new XMLNode("c")]);
    expect(toXML(node, { prefixes: { a: "urn:a", b: "urn:b" } })).toBe(
      '<a:a b:x="1" xmlns:a="urn:a" xmlns:b="urn:b"><b:b/><a:c/></a:a>',
    );
  });

  describe("and a prefix that a value uses", () => {
    const Query = model(
      { of: [Attribute({ required: false })], path: [Element({ name: m("path"), required: false })] },
      [Root({ name: m("q"), preserve: true })],
    );
    const query = (rest: string) => `<m:q xmlns:m="urn:m"${rest}</m:q>`;

    describe.each([
      ["preserve", Query],
      ["a node", XMLNode],
    ])("kept by %s", (_keeper, type: any) => {
      it.each([
        ' xmlns:v="urn:v" of="v:x">',
        ' xmlns:v="urn:v"><m:path>v:x</m:path>',
        '><m:path xmlns:v="urn:v">v:x</m:path>',
      ])("is not rebound in %s", (rest) => {
        const value = fromXML(type, query(rest));
        for (const write of [toXML, toNode]) {
          const error = failure(() => write(value, { prefixes: { v: "urn:m" } }));
          expect([error.code, error.message]).toEqual(["value", expect.stringContaining('"v" for "urn:v"')]);
        }
        expect(toXML(value, { prefixes: { w: "urn:v", x: "urn:m" } })).toContain('xmlns:v="urn:v"');
        expect(toXML(value, { prefixes: { v: "urn:v" } })).toContain('xmlns:v="urn:v"');
      });

      it("is free where no value has it", () => {
        const value = fromXML(type, query(' xmlns:v="urn:v" of="x">'));
        expect(toXML(value, { prefixes: { v: "urn:m" } })).toMatch(/^<v:q of="x" xmlns:v="urn:m"/);
      });
    });

    it("may be the default one, in a node's xsi:type", () => {
      const xsi = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
      const node = fromXML(XMLNode, query(` xmlns="urn:v" ${xsi} xsi:type="T">`));
      expect(failure(() => toXML(node, { prefixes: { "": "urn:m" } })).message).toContain('"" for "urn:v"');
    });
  });

  it.each([{ "a b": "u" }, { xmlns: "u" }, { xml: "u" }, { p: "" }, { p: 1 }, { p: "\0" }, "p", null, new Map()])(
    "refuses %j",
    (prefixes: any) => expect(failure(() => toXML(note, { prefixes })).code).toBe("value"),
  );
});

describe("the options doctype and instructions", () => {
  it("stand between the declaration and the root", () => {
    const options = { declaration: true, indent: " ", doctype: "note", instructions: [["a", "<b> & c"]] } as const;
    expect(toXML(note, options)).toBe(
      '<?xml version="1.0" encoding="UTF-8"?>\n<?a <b> & c?>\n<!DOCTYPE note>\n<note xmlns="urn:n">\n <body>hi</body>\n</note>',
    );
  });

  it("takes a whole DOCTYPE, with an internal subset", () => {
    const doctype = '<!DOCTYPE note PUBLIC "-//A//B" "a>b.dtd" [<!ENTITY e "]>">]>';
    const text = toXML(note, { doctype });
    expect(text.startsWith(`${doctype}<note`)).toBe(true);
    expect(fromXML(Note, text)).toEqual(note);
  });

  it.each([
    "",
    "a><b/><!--",
    "a><!--c--",
    "a><?b c?",
    "<!DOCTYPE a><!DOCTYPE b>",
    "<a/>",
    'a SYSTEM "',
    "a\0",
    1,
    null,
  ])("refuses the doctype %j", (doctype: any) => expect(failure(() => toXML(note, { doctype })).code).toBe("value"));

  it.each([[[["a", "?><b/>"]]], [[["xml", ""]]], [[["a b", ""]]], [[["a", "\0"]]], [[["a", 1]]], [["a", "b"]], ["ab"]])(
    "refuses the instructions %j",
    (instructions: any) => expect(failure(() => toXML(note, { instructions })).code).toBe("value"),
  );

  it("refuses what the encoding cannot hold", () => {
    expect(failure(() => toXML(note, { doctype: "é", encoding: "ascii" })).code).toBe("encoding");
  });
});

describe("every way of writing", () => {
  const options = { prefixes: { n: "urn:n" }, doctype: 'r SYSTEM "r.dtd"', instructions: [["a", "b"]] } as const;
  const prolog = '<?a b?><!DOCTYPE r SYSTEM "r.dtd">';
  const whole = '<n:note xmlns:n="urn:n"><n:body>hi</n:body></n:note>';
  const records = `<r xmlns:n="urn:n">${"<n:note><n:body>hi</n:body></n:note>".repeat(2)}</r>`;

  it("writeEach", async () => {
    let text = "";
    for await (const piece of writeEach([note, { body: "hi" }], { ...options, root: "r", type: Note })) text += piece;
    expect(text).toBe(prolog + records);
  });

  it("save and saveEach", async () => {
    const folder = mkdtempSync(join(tmpdir(), "options-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const file = join(folder, "a.xml");
    await save(file, { body: "hi" }, { ...options, declaration: false, type: Note });
    expect(readFileSync(file, "utf8")).toBe(prolog + whole);
    await saveEach(file, [note, note], { ...options, declaration: false, root: "r" });
    expect(readFileSync(file, "utf8")).toBe(prolog + records);
  });

  it("XMLObjectWriter", () => {
    let text = "";
    const writer = new XMLObjectWriter(options).setOutput({ write: (chunk) => (text += chunk) });
    writer.write(note).write(note).close();
    expect(text.replaceAll(' xmlns="urn:n"', "")).toBe(prolog + whole + whole);
  });

  it("toDOM", () => {
    expect(toDOM(note, options).end({ headless: true })).toBe(prolog + whole);
    expect(toDOM(note, { doctype: "a PUBLIC 'p' 's'" }).end()).toContain('<!DOCTYPE a PUBLIC "p" "s">');
    expect(failure(() => toDOM(note, { doctype: 'a SYSTEM "s" [<!ENTITY e "">]' })).code).toBe("value");
  });
});

describe("the option type", () => {
  const Line = model({ sku: [Attribute()] });
  const Order = model(
    { first: [Element({ type: Line })], lines: [ElementList({ type: Line, entry: "line", inline: true })] },
    [Root({ name: "order" })],
  );

  it("writes plain objects, frozen and with no prototype too", () => {
    const bare = Object.assign(Object.create(null), { sku: "b" });
    expect(toXML(Object.freeze({ first: { sku: "a" }, lines: [bare] }), { type: Order })).toBe(
      '<order><first sku="a"/><line sku="b"/></order>',
    );
  });

  it("writes a plain object in a union as the one member that its keys fit", () => {
    const Cat = model({ name: [Attribute()], lives: [Attribute({ type: xs.int, required: false })] });
    const Dog = model({ name: [Attribute()], bark: [Attribute({ required: false })] });
    const members = [Cat, Dog].map((type, index) => ({ entry: ["cat", "dog"][index], type, inline: true }));
    const Home = model({ pets: [ElementListUnion(members)] }, [Root({ name: "home" })]);
    const write = (...pets) => toXML({ pets }, { type: Home });
    expect(write({ name: "a", bark: "low" }, { name: "b", lives: 9, bark: undefined })).toBe(
      '<home><dog name="a" bark="low"/><cat name="b" lives="9"/></home>',
    );
    for (const pet of [{ name: "a" }, { name: "a", wings: 2 }]) expect(failure(() => write(pet)).code).toBe("class");
  });

  it("checks them as it checks instances", () => {
    expect(failure(() => toXML({ first: {}, lines: [] }, { type: Order }))).toMatchObject({
      code: "missing",
      path: "/order/first/@sku",
    });
  });

  it("refuses a value of another class, and a type that is no class", () => {
    for (const value of [note, null, "a", []]) expect(failure(() => toXML(value, { type: Order })).code).toBe("class");
    expect(failure(() => toXML({}, { type: "Order" as any })).code).toBe("value");
  });
});

it.each([
  '<p:a xmlns:p="u"><q:b xmlns:q="u"><q:c/><p:d/></q:b></p:a>',
  '<p:a xmlns:p="u"><b xmlns="u"><c/><p:d/></b></p:a>',
  '<a xmlns="u"><q:b xmlns:q="u"><c/></q:b></a>',
  '<a p:x="1" q:y="2" xmlns:p="u" xmlns:q="u"><b p:x="1"/><b q:x="1"/><b q:x="1" p:y="2"/></a>',
  '<a xmlns:i="http://www.w3.org/2001/XMLSchema-instance" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><b i:nil="true"/></a>',
])("a node keeps its prefix where another stands for the same URI: %s", (text) => {
  expect(toXML(fromXML(XMLNode, text))).toBe(text);
});

describe("the spelling of a document", () => {
  const Case = model({ name: [Attribute()], out: [Element({ required: false, data: true })] }, [
    Root({ name: "case" }),
  ]);
  const Suite = model({ cases: [ElementList({ type: Case, inline: true })] }, [Root({ name: "suite" })]);
  const suite = (values: object) => make(Suite, { cases: [make(Case, values)] });

  it("has standalone in its declaration", () => {
    const declared = (standalone?: boolean) => toXML(new XMLNode("a"), { declaration: { standalone } });
    expect(declared(true)).toBe('<?xml version="1.0" encoding="UTF-8" standalone="yes"?><a/>');
    expect(declared(false)).toBe('<?xml version="1.0" encoding="UTF-8" standalone="no"?><a/>');
    expect(declared()).toBe('<?xml version="1.0" encoding="UTF-8"?><a/>');
  });

  it("expands empty elements", () => {
    const options = { emptyElements: "expanded", indent: " " } as const;
    expect(toXML(suite({ name: "a" }), options)).toBe('<suite>\n <case name="a"></case>\n</suite>');
    expect(toXML(new Map([["k", 1]]), options)).toBe(
      toXML(new Map([["k", 1]]), { indent: " " }).replace(/<(\w+)([^<]*)\/>/g, "<$1$2></$1>"),
    );
  });

  it("replaces what XML cannot hold, only if asked to", () => {
    const coloured = suite({ name: "\x1B[1m\uD800", out: "\0😀\uFFFF" });
    expect(failure(() => toXML(coloured)).message).toContain("illegalCharacters");
    expect(toXML(coloured, { illegalCharacters: "replace" })).toBe(
      '<suite><case name="\uFFFD[1m\uFFFD"><out><![CDATA[\uFFFD😀\uFFFD]]></out></case></suite>',
    );
    expect(toNode(coloured, { illegalCharacters: "replace" }).text).toBe("\uFFFD😀\uFFFD");
    expect(toXML(new XMLNode("a", {}, "\0"), { illegalCharacters: "replace", encoding: "US-ASCII" })).toBe(
      "<a>&#65533;</a>",
    );
  });

  it.each([{ emptyElements: "long" }, { illegalCharacters: "drop" }, { declaration: { standalone: "yes" } }])(
    "refuses %o",
    (options) => expect(failure(() => toXML(note, options as never)).code).toBe("value"),
  );
});
