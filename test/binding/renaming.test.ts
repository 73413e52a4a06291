import { describe, expect, test } from "vitest";
import {
  Alias,
  AnyElement,
  Attribute,
  Element,
  ElementList,
  ElementListUnion,
  ElementMap,
  Namespace,
} from "xml-bindery";
import { NamespaceList, OneOf, Order, Path, QName, Root, Text, Version, XMLBinding, XMLFormat } from "xml-bindery";
import { XMLNode, editXML, fromNode, fromXML, readEach, toNode, toXML, writeEach, xs } from "xml-bindery";
import { validateXML } from "xml-bindery/validate";
import { generateSchemas } from "xml-bindery/xsd";
import { randomModel } from "../properties/random-model.js";
import { Random, seeds } from "../properties/random.js";
import { snapshot } from "../properties/snapshot.js";
import { make, model } from "../support/annotated.js";
import { failure } from "../support/failure.js";

@Root({ name: "disc" })
class Disc {
  @Attribute({ type: xs.int }) radius = 1;
}

@Alias("ring")
class Ring extends Disc {
  @Element({ type: xs.int }) hole = 2;
}

@Root({ name: "drawing" })
@Order({ elements: ["discs", "title"] })
class Drawing {
  @Element() title = "t";
  @ElementList({ type: Disc }) discs = [new Disc(), new Ring()];
}

const OWN = toXML(new Drawing());
const RENAMED =
  '<picture><shapes><circle r="1"/><circle class="ring" r="1"><gap>2</gap></circle></shapes><title>t</title></picture>';
const renaming = () =>
  new XMLBinding()
    .setName(Drawing, "picture")
    .setName(Disc, "round")
    .setName(Disc, "circle")
    .setFieldName(Disc, "radius", "size")
    .setFieldName(Disc, "radius", "r")
    .setFieldName(Ring, "hole", "gap")
    .setFieldName(Drawing, "discs", "shapes");

describe("setName and setFieldName", () => {
  const options = { binding: renaming() };

  test("write the last name, and leave other bindings alone", () => {
    expect([toXML(new Drawing(), options), toXML(new Drawing())]).toEqual([RENAMED, OWN]);
    expect(failure(() => fromXML(Drawing, RENAMED)).code).toBe("unexpected");
    expect(toXML(new Drawing(), { binding: renaming().reset() })).toBe(OWN);
  });

  test.each([RENAMED, OWN, RENAMED.replaceAll("circle", "round").replace(" r=", " size=")])("read %s", (xml) => {
    expect(fromXML([Disc, Drawing], xml, options)).toStrictEqual(new Drawing());
    expect(fromNode(Drawing, fromXML(XMLNode, xml), options)).toStrictEqual(new Drawing());
    expect(validateXML(Drawing, xml, options).issues).toEqual([]);
  });

  test("take effect in a binding that has been used", () => {
    const binding = new XMLBinding();
    expect(toXML(fromXML(Drawing, OWN, { binding }), { binding })).toBe(OWN);
    const xml = toXML(new Drawing(), { binding: binding.setFieldName(Disc, "radius", "r") });
    expect([xml, fromXML(Drawing, xml, { binding })]).toStrictEqual([OWN.replaceAll("radius", "r"), new Drawing()]);
  });

  test("hold for nodes and streams", async () => {
    expect(toXML(toNode(new Drawing(), options))).toBe(RENAMED);
    let text = "";
    for await (const piece of writeEach([new Disc()], { ...options, root: "all", declaration: false })) text += piece;
    expect(text).toBe('<all><circle r="1"/></all>');
    const radii: number[] = [];
    for await (const { radius } of readEach(Disc, '<all><circle r="3"/><x/><disc radius="4"/></all>', options))
      radii.push(radius);
    expect(radii).toEqual([3, 4]);
  });

  test.each([RENAMED, OWN])("hold for editing, which keeps the names of %s", (xml) => {
    const document = editXML(Drawing, xml, options);
    document.value.discs[0].radius = 9;
    document.value.discs.push(new Disc());
    expect(document.toString()).toBe(xml.replace('"1"', '"9"').replace(/<\/(shapes|discs)>/, '<circle r="1"/>$&'));
  });

  test("rename a field for a subclass alone", () => {
    const binding = renaming().setFieldName(Ring, "radius", "outer");
    expect(toXML(new Drawing(), { binding })).toBe(RENAMED.replace('"ring" r=', '"ring" outer='));
    expect(fromXML(Drawing, RENAMED, { binding })).toStrictEqual(new Drawing());
  });

  test("may swap two names", () => {
    const Class = model({ x: [Attribute()], y: [Attribute()], p: [Element()], q: [Element()] });
    const binding = new XMLBinding();
    for (const [field, name] of ["xy", "yx", "pq", "qp"]) binding.setFieldName(Class, field, name);
    const value = make(Class, { x: "1", y: "2", p: "3", q: "4" });
    const xml = '<a y="1" x="2"><q>3</q><p>4</p></a>';
    expect([toXML(value, { binding }), fromXML(Class, xml, { binding })]).toStrictEqual([xml, value]);
  });

  test("reach default entries of every kind, and no given name", () => {
    const Class = model({
      named: [ElementList({ type: Disc, entry: "disc" })],
      inline: [ElementList({ inline: true }), Path("p")],
      map: [ElementMap({ keyType: Disc, valueType: Disc })],
      union: [ElementListUnion([{ type: Disc }, { type: xs.int }])],
      any: [AnyElement({ types: [Disc] })],
    });
    const [disc, binding] = [new Disc(), renaming().setFieldName(Class, "inline", "s")];
    const value = make(Class, {
      named: [disc],
      inline: ["x"],
      map: new Map([[disc, disc]]),
      union: [disc],
      any: [disc],
    });
    const xml = toXML(value, { binding });
    expect(xml.replaceAll('<circle r="1"/>', "*")).toBe(
      '<a><named><disc r="1"/></named><p><s>x</s></p><map><entry>**</entry></map><union>*</union>*</a>',
    );
    for (const text of [xml, toXML(value)]) expect(fromXML(Class, text, { binding })).toStrictEqual(value);
  });

  test("free the attributes that references need", () => {
    const Class = model({ id: [Attribute()], version: [Version({ revision: 2 })] });
    const binding = new XMLBinding().setFieldName(Class, "id", "key").setFieldName(Class, "version", "v");
    const value = make(Class, { id: "x", version: 2 });
    const xml = toXML(value, { binding, references: true });
    expect([xml, fromXML(Class, xml, { binding, references: true })]).toStrictEqual([
      '<a id="0" v="2" key="x"/>',
      value,
    ]);
    expect(fromXML(Class, '<a version="2" id="x"/>', { binding })).toStrictEqual(value);
  });

  test("are the names that rules speak of", () => {
    const optional = [Element({ required: false })];
    const Class = model({ x: optional, y: optional }, [OneOf(["x", "y"])]);
    const binding = new XMLBinding().setFieldName(Class, "x", "z");
    expect(failure(() => fromXML(Class, "<a><x/><y/></a>", { binding, rules: true })).message).toContain(
      "<z> and the element <y>",
    );
  });

  test("name a class with a hand-written format", () => {
    const Box = model({}, [Alias("box")]);
    const binding = new XMLBinding().setName(Box, "crate").setFormat(Box, XMLFormat.of(Box, { write() {} }));
    const xml = toXML([new Box()], { binding });
    expect([xml, toXML(new Box(), { binding })]).toEqual(["<Array><crate/></Array>", "<crate/>"]);
    for (const text of [xml, "<Array><box/></Array>"])
      expect(fromXML(Array, text, { binding })).toStrictEqual([new Box()]);
  });

  test("refuse what cannot be renamed", () => {
    const Class = model({ text: [Text()], x: [Attribute()], y: [Attribute()] });
    const write = (field: string, name: string) =>
      failure(() => toXML(new Class(), { binding: new XMLBinding().setFieldName(Class, field, name) })).code;
    expect([write("text", "t"), write("nothing", "n"), write("x", "y"), write("x", "no name")]).toEqual(
      Array(4).fill("model"),
    );
    expect(
      failure(() => toXML(new Drawing(), { binding: renaming().setFieldName(Drawing, "title", "shapes") })).code,
    ).toBe("model");
    // @ts-expect-error The compiler checks the field.
    expect(failure(() => toXML(new Disc(), { binding: renaming().setFieldName(Disc, "radios", "r") })).code).toBe(
      "model",
    );
  });
});

describe("a class's alias", () => {
  test.each(["old", "new", "disc"])("is read as the root or entry <%s>", (name) => {
    const binding = new XMLBinding().setAlias(Disc, "old").setAlias(Disc, "new");
    const element = `<${name} radius="1"/>`;
    for (const type of [Disc, [Drawing, Disc], Object])
      expect(fromXML(type, element, { binding })).toStrictEqual(new Disc());
    const drawing = fromXML(Drawing, `<drawing><title/><discs>${element}</discs></drawing>`, { binding });
    expect(drawing.discs).toStrictEqual([new Disc()]);
    expect(toXML(drawing, { binding })).toContain('<disc radius="1"/>');
  });

  test("is read so when the class itself gives it", () => {
    const Rings = model({ all: [ElementList({ type: Ring, inline: true })] });
    expect(fromXML(Rings, '<a><ring radius="1"><hole>2</hole></ring></a>').all).toStrictEqual([new Ring()]);
  });
});

describe("setNamespaceAlias", () => {
  const binding = new XMLBinding()
    .setNamespaceAlias("urn:model", "urn:earlier")
    .setNamespaceAlias("urn:model", "urn:document");
  const inModel = (local: string) => new QName("urn:model", local, "m");
  const Base = model({ kind: [Attribute({ name: inModel("kind"), type: xs.QName })] });
  const Sub = model({}, [Alias(inModel("sub"))], Base);
  class Hand {
    value: unknown[] = [inModel("v"), inModel("w")];
    static XML = XMLFormat.of(Hand, {
      write: ({ value }, xml) =>
        xml.setAttribute(inModel("x"), value[0], xs.QName).add(value[1], inModel("y"), xs.QName),
      read: (xml, hand) => (hand.value = [xml.getAttribute(inModel("x"), xs.QName), xml.get(inModel("y"), xs.QName)]),
    });
  }
  const Class = model(
    {
      items: [ElementList({ type: Base, entry: "item" }), Path("p")],
      map: [ElementMap({ keyFromName: true }), NamespaceList([{ uri: "urn:model", prefix: "n" }])],
      hand: [Element({ type: Hand })],
    },
    [Root({ name: "root" }), Namespace({ uri: "urn:model", prefix: "m", qualified: true })],
  );
  const value = make(Class, {
    items: [make(Sub, { kind: inModel("k") })],
    map: new Map([["k", "v"]]),
    hand: new Hand(),
  });

  test("reaches every name, and those in values", () => {
    expect(toXML(value, { binding })).toBe(toXML(value).replaceAll("urn:model", "urn:document"));
    for (const uri of ["urn:model", "urn:earlier", "urn:document"])
      expect(fromXML(Class, toXML(value).replaceAll("urn:model", uri), { binding })).toStrictEqual(value);
  });

  test("leads to no namespace, and from it", () => {
    const without = { binding: new XMLBinding().setNamespaceAlias("urn:model", "") };
    const xml = toXML(value, without);
    expect(xml).not.toMatch(/urn:model|m:/);
    expect(toXML(fromXML(Class, xml, without))).toBe(toXML(value));
    const within = { binding: new XMLBinding().setNamespaceAlias("", "urn:document") };
    expect(toXML(new Drawing(), within)).toBe(OWN.replace("<drawing", '$& xmlns="urn:document"'));
    expect(fromXML(Drawing, toXML(new Drawing(), within), within)).toStrictEqual(new Drawing());
  });

  test("holds for editing, nodes and derived schemas", () => {
    const xml = toXML(value, { binding });
    const document = editXML<any>(Class, xml, { binding });
    document.value.items[0].kind = inModel("other");
    document.value.map.set("l", "w");
    expect(document.toString()).toBe(xml.replace('m:k"', 'm:other"').replace("</m:k>", "$&<m:l>w</m:l>"));
    expect(fromNode(Class, toNode(value, { binding }), { binding })).toStrictEqual(value);
    const schemas = [...generateSchemas([Class], { binding }).values()].join();
    expect([schemas.includes('targetNamespace="urn:document"'), schemas.includes("urn:model")]).toEqual([true, false]);
  });

  test("reads plain names in the default namespaces of either vocabulary", () => {
    const Plain = model({ own: [Element()], inner: [Element(), NamespaceList([{ uri: "urn:inner", prefix: "" }])] }, [
      Root({ name: new QName("urn:root", "r", "r") }),
      Namespace({ uri: "urn:model", prefix: "" }),
    ]);
    const both = new XMLBinding().setNamespaceAlias("urn:model", "urn:x").setNamespaceAlias("urn:inner", "urn:y");
    const plain = make(Plain, { own: "a", inner: "b" });
    for (const xml of [toXML(plain), toXML(plain, { binding: both })])
      expect(fromXML(Plain, xml, { binding: both })).toStrictEqual(plain);
  });

  test("leaves untyped content as it is", () => {
    const Open = model({ any: [AnyElement()] });
    const xml = '<a><x xmlns="urn:model"/><y xmlns="urn:document"/></a>';
    expect(toXML(fromXML(Open, xml, { binding }), { binding })).toBe(xml);
  });

  test("random classes are read back, from either vocabulary", () => {
    for (const seed of seeds(150)) {
      const drawn = randomModel(new Random(seed));
      const { root, classes, listing } = drawn;
      const renamed = new XMLBinding().setNamespaceAlias("urn:a", "urn:x").setNamespaceAlias("urn:b", "urn:y");
      for (const type of classes) renamed.setName(type, `the${type.name}`);
      const original = fromXML(root, toXML(drawn.value()));
      const xml = toXML(original, { binding: renamed });
      expect(snapshot(fromXML(root, xml, { binding: renamed })), `${listing}\n${xml}`).toEqual(snapshot(original));
      expect(snapshot(fromXML(root, toXML(original), { binding: renamed })), listing).toEqual(snapshot(original));
    }
  });
});

test("a namespace alias covers the element around records", async () => {
  const binding = new XMLBinding().setNamespaceAlias("urn:model", "urn:document");
  let text = "";
  for await (const piece of writeEach([], { binding, root: "{urn:model}all" })) text += piece;
  expect(text).toBe('<all xmlns="urn:document"/>');
});
