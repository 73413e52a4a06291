import { describe, expect, test } from "vitest";
import {
  AnyElement,
  Attribute,
  Element,
  ElementList,
  ElementMap,
  Namespace,
  NamespaceList,
  Path,
  Root,
  Text,
  fromXML,
  toXML,
  xs,
} from "xml-bindery";
import { fromJSON, toJSON } from "xml-bindery/json";
import { validateXML } from "xml-bindery/validate";
import { model } from "../support/annotated.js";
import { expanded, elementsIn, firstDifference, parseTree } from "../support/document-tree.js";
import { XS, XSI, expectRefused, expectWhole, optional, root } from "./law.js";

const Dependency = model({ id: [Element()], scope: [Attribute(optional)] });
const Project = root({
  version: [Element()],
  dependencies: [ElementList({ type: Dependency, entry: "dependency", ...optional })],
  properties: [ElementMap({ keyFromName: true, ...optional })],
  goal: [Path("build"), Element(optional)],
  others: [AnyElement()],
});
const CONTENT =
  "<version>1</version><name>n</name><dependencies><dependency><id>a</id></dependency></dependencies>" +
  "<properties><k>v</k></properties><build><goal>g</goal></build>";

describe("a class with no namespace", () => {
  test.each([
    `<r xmlns="urn:pom">${CONTENT}</r>`,
    `<p:r xmlns:p="urn:pom">${CONTENT}</p:r>`,
    `<p:r xmlns:p="urn:pom">${CONTENT.replace(/<\/?/g, "$&p:")}</p:r>`,
    `<r xmlns="urn:pom">${CONTENT.replace(/<(version|dependency|k|build)>/g, '<$1 xmlns="urn:$1">')}</r>`,
    `<r xmlns="urn:pom">${CONTENT.replace(/<(dependencies|properties|goal)>/g, '<$1 xmlns="">')}</r>`,
  ])("keeps the namespaces of %s", (text) => expectWhole(Project, text));

  test("writes new values in the namespace that it was read with", () => {
    const project: any = fromXML(Project, `<r xmlns="urn:pom">${CONTENT}</r>`);
    project.dependencies.unshift({ id: "b" });
    project.properties.set("other", "w");
    const names = (tree) => [tree.uri, ...elementsIn(tree).flatMap(names)];
    expect(new Set(names(parseTree(toXML(project))))).toEqual(new Set(["urn:pom"]));
  });

  test("keeps the order of its children", () => {
    const text = "<r><name>n</name><build><goal>g</goal></build><version>1</version><url>u</url></r>";
    expect(toXML(fromXML(Project, text))).toBe(text);
  });
});

describe("the attributes of xml and xsi", () => {
  test.each(["r", "version", "dependencies", "dependency", "id", "properties", "k", "build", "goal"])(
    "stay on <%s>",
    (name) => {
      const attributes = `${XSI} xml:lang="de" xml:space="preserve" xsi:schemaLocation="urn:a a.xsd"`;
      return expectWhole(Project, `<r>${CONTENT}</r>`.replace(`<${name}>`, `<${name} ${attributes}>`));
    },
  );

  test("stay with their item in a list", () =>
    expectWhole(
      root({ t: [ElementList({ entry: "t", inline: true })] }),
      '<r><t xml:lang="de">a</t><t>a</t><t xml:lang="fr">a</t></r>',
    ));

  test("follow their item to another place, and go to no other", () => {
    const Names = root({ t: [ElementList({ entry: "t", inline: true })] });
    const names: any = fromXML(Names, '<r><t xml:lang="de">Wien</t><t xml:lang="fr">Vienne</t><t>Vienna</t></r>');
    names.t.reverse();
    expect(toXML(names)).toBe('<r><t>Vienna</t><t xml:lang="fr">Vienne</t><t xml:lang="de">Wien</t></r>');
    names.t = ["Vienne"];
    expect(toXML(fromJSON(Names, toJSON(names)))).toBe('<r><t xml:lang="fr">Vienne</t></r>');
  });

  test.each([
    [{ keyFromName: true }, '<a xml:lang="de">1</a>', '<b xml:lang="fr">1</b>'],
    [{ key: "k", attribute: true }, '<entry k="a" xml:lang="de">1</entry>', '<entry k="b" xml:lang="fr">1</entry>'],
  ])("stay with their key in a map", (options, a, b) => {
    const Texts = root({ m: [ElementMap({ inline: true, ...options })] });
    const texts: any = fromXML(Texts, `<r>${a}${b}</r>`);
    texts.m.delete("a");
    texts.m.set("b", "2");
    expect(firstDifference(toXML(texts), `<r>${b.replace("1", "2")}</r>`)).toBeUndefined();
  });

  test("of a set's repeat go to no other item", () => {
    const Tags = root({ t: [ElementList({ entry: "t", inline: true, collection: Set })] });
    expect(toXML(fromXML(Tags, '<r><t>a</t><t xml:lang="de">a</t><t>b</t></r>'))).toBe("<r><t>a</t><t>b</t></r>");
  });

  test("stay beside a @Text", () =>
    expectWhole(root({ t: [Text()] }), `<r ${XSI} xml:base="a/" xsi:noNamespaceSchemaLocation="a.xsd">t</r>`));
});

test.each(["<creditNote><n>1</n></creditNote>", '<c:note xmlns:c="urn:c"><n>1</n></c:note>'])(
  "the root of %s keeps its name, where its class states none",
  (text) => expectWhole(model({ n: [Element()] }), text),
);

describe("a value of any type", () => {
  const Any = root({
    o: [Element({ type: Object, ...optional })],
    all: [ElementList({ type: Object, entry: "i", inline: true })],
  });

  test.each([
    ["int", "5"],
    ["long", "5"],
    ["string", "5"],
    ["double", "1.5"],
    ["boolean", "true"],
    ["date", "2031-01-01"],
    ["dateTime", "2031-12-31T23:30:00-05:00"],
    ["base64Binary", "AQI="],
    ["QName", "xs:int"],
  ])("is written back as the xs:%s that it was", (type, text) =>
    expectWhole(
      Any,
      `<r ${XSI} ${XS}><o xsi:type="xs:${type}">${text}</o><i xsi:type="xs:short">1</i><i xsi:type="xs:${type}">${text}</i></r>`,
    ),
  );

  test("that was changed reads back as it is now", () => {
    const value: any = fromXML(Any, `<r ${XSI} ${XS}><o xsi:type="xs:int">5</o></r>`);
    for (const o of [6, 2 ** 40, 0.5, "six", true])
      expect(fromXML(Any, toXML(Object.assign(value, { o })))).toMatchObject({ o });
  });
});

describe("a plain name in a class that states its namespace", () => {
  const fields = () => ({
    version: [Element({ type: xs.int, ...optional })],
    tags: [ElementList({ entry: "tag", ...optional })],
    notes: [ElementList({ entry: "note", inline: true })],
    goal: [Path("build"), Element(optional)],
  });
  const Stated = root(fields(), Namespace({ uri: "urn:a" }));

  test.each([
    '<version xmlns="urn:other">1</version>',
    '<o:version xmlns:o="urn:other">1</o:version>',
    '<tags xmlns="urn:other"/>',
    '<tags><tag xmlns="urn:other">t</tag></tags>',
    '<note xmlns="urn:other">n</note>',
    '<build xmlns="urn:other"><goal>g</goal></build>',
    '<build><goal xmlns="urn:other">g</goal></build>',
  ])("does not match %s", async (content) => {
    const text = `<r xmlns="urn:a">${content}</r>`;
    await expectRefused(Stated, text, "unexpected");
    expect(validateXML(Stated, text).issues.map(({ code }) => code)).toEqual(["unexpected"]);
  });

  test.each(["<version>1</version>", '<version xmlns="">1</version>', '<a:version xmlns:a="urn:a">1</a:version>'])(
    "matches %s",
    async (content) => {
      const text = `<r xmlns="urn:a">${content}</r>`;
      expect(fromXML(Stated, text)).toMatchObject({ version: 1 });
      await expectWhole(Stated, text);
    },
  );

  test("does not match in a default namespace that no class around it has", async () => {
    const inA = Namespace({ uri: "urn:a", prefix: "a" });
    const inner = () => [Element({ name: "{urn:a}inner", type: model(fields(), [inA]) })];
    const text = '<a:r xmlns:a="urn:a" xmlns="urn:other"><a:inner><version>1</version></a:inner></a:r>';
    await expectRefused(root({ inner: inner() }, inA), text, "unexpected");
    await expectWhole(root({ inner: inner() }, inA, NamespaceList([{ uri: "urn:other", prefix: "" }])), text);
  });

  test.each([
    [{ uri: "urn:a" }, "{urn:a}note"],
    [{ uri: "urn:a", prefix: "a" }, "note"],
  ])("stays out of another default namespace that the root declared, under %j", (own, added) => {
    const Inner = model({ deep: [Element()] });
    const Type = root(
      { inner: [Element({ name: "{urn:a}inner", type: Inner })], note: [Element(optional)] },
      Namespace(own),
    );
    const value = fromXML(Type, '<p:r xmlns:p="urn:a" xmlns="urn:f"><p:inner><deep>1</deep></p:inner></p:r>');
    value.note = "new";
    expect(fromXML(Type, toXML(value))).toEqual(value);
    const [inner, note] = elementsIn(parseTree(toXML(value)));
    expect([...elementsIn(inner), note].map(expanded)).toEqual(["{urn:f}deep", added]);
  });

  test("is confined by the name in @Root too", async () => {
    const Named = model(fields(), [Root({ name: "{urn:a}r" })]);
    await expectRefused(Named, '<r xmlns="urn:a"><version xmlns="urn:other">1</version></r>', "unexpected");
    await expectWhole(Named, '<a:r xmlns:a="urn:a"><version>1</version><a:note>n</a:note></a:r>');
  });

  test("leaves a namesake in another namespace to @AnyElement", () => {
    const Open = root({ ...fields(), others: [AnyElement()] }, Namespace({ uri: "urn:a" }));
    const text = '<r xmlns="urn:a"><version xmlns="urn:other">x</version><version>1</version></r>';
    expect(fromXML(Open, text)).toMatchObject({ version: 1, others: [{ text: "x" }] });
    expect(
      elementsIn(parseTree(toXML(fromXML(Open, text))))
        .slice(0, 2)
        .map(expanded),
    ).toEqual(["{urn:other}version", "{urn:a}version"]);
  });
});
