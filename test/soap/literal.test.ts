// What toolkits send in the literal styles, beyond the WS-I Basic Profile.
import { describe, expect, it } from "vitest";
import { exchanges, rejection } from "./loopback.js";
import { definitions, element, envelope, load, part, shopOf, types } from "./wsdls.js";

const SCHEMA = types(`
  <xs:complexType name="Node"><xs:sequence>
    <xs:element name="name" type="xs:string"/>
    <xs:element name="a" type="t:Node" minOccurs="0"/><xs:element name="b" type="t:Node" minOccurs="0"/>
    <xs:element name="link" minOccurs="0"><xs:complexType><xs:attribute name="href"/></xs:complexType></xs:element>
  </xs:sequence></xs:complexType>
  <xs:element name="Tree" type="t:Node"/>${element("Point", "x:int")}`);
const PAIR = '<part name="a" type="t:Node"/><part name="b" type="t:Node"/>';
const BY_ELEMENT = '<part name="where" element="t:Point"/>';
const { Shop } = load(
  definitions(
    SCHEMA +
      shopOf([
        { name: "Plant", input: part("Tree"), output: part("Tree") },
        { name: "Pair", style: "rpc", input: PAIR, output: PAIR },
        { name: "Both", input: PAIR, output: PAIR },
        { name: "Move", style: "rpc", input: BY_ELEMENT, output: BY_ELEMENT },
      ]),
  ),
);

const tree = (content: string) => `<Tree xmlns="urn:t"><name>root</name>${content}</Tree>`;

describe.each(exchanges(Shop))("%s", (_title, read) => {
  const rpc = (name: string, parts: string) =>
    read(name, (wrapper) => envelope(`<r:${wrapper} xmlns:r="urn:rpc">${parts}</r:${wrapper}>`));
  const plant = (content: string) => read("Plant", () => envelope(tree(content)));

  it("an object that is used twice is one object, in each style", async () => {
    const parts = '<a id="ref1"><t:name>x</t:name></a><b href="#ref1"/>';
    const values = [
      await plant('<a id="ref1"><name>x</name></a><b href="#ref1"/>'),
      await plant("<a href = '#ref1'/><b id='ref1'><name>x</name></b>"),
      await rpc("Pair", parts),
      await read("Both", () => envelope(parts)),
    ];
    for (const { a, b } of values) {
      expect(a.name).toBe("x");
      expect(b).toBe(a);
    }
  });

  it("a text may be shared, and an object may contain itself", async () => {
    const { a, b } = await plant('<a id="o"><name id="s">x</name><a href="#o"/></a><b><name href="#s"/></b>');
    expect(a.a).toBe(a);
    expect(b.name).toBe("x");
  });

  it("an href that the model maps is data", async () => {
    expect((await plant('<link href="#top"/>')).link.href).toBe("#top");
  });

  it("a reference must have one target", async () => {
    const twice = '<a id="x"><name/><a id="x"><name/></a></a><b href="#x"/>';
    expect((await rejection(plant('<a href="#gone"/>'))).message).toContain('No element has the id "gone"');
    expect((await rejection(plant(twice))).message).toContain('Several elements have the id "x"');
  });

  it("what sharing stands for is bounded", async () => {
    let doubling = "<name/>";
    for (let level = 0; level < 40; level++)
      doubling = `<name/><a id="n${level}">${doubling}</a><b href="#n${level}"/>`;
    expect((await rejection(plant(`<a>${doubling}</a>`))).message).toContain("What the references repeat exceeds");
  });

  it.each([
    ["by itself", "<t:Point><t:x>1</t:x></t:Point>"],
    ["inside an accessor", "<where>\n<t:Point><t:x>1</t:x></t:Point>\n</where>"],
    ["under the part's name", "<where><t:x>1</t:x></where>"],
  ])("the element of an rpc part is read %s", async (_how, parts) => {
    expect(await rpc("Move", parts)).toEqual({ point: { x: 1 } });
  });

  it("an accessor with more than that element is refused", async () => {
    const parts = "<where><t:Point><t:x>1</t:x></t:Point><extra/></where>";
    expect((await rejection(rpc("Move", parts))).message).toMatch(/Point/);
  });
});
