import { describe, expect, it, vi } from "vitest";
import { XMLNode, build, fromXML } from "xml-bindery";
import { SOAPFault, soapClient, soapHandler } from "xml-bindery/soap";
import { NEEDS_SHARED, hasShared, readShared } from "../support/shared.js";
import { exchanges, rejection } from "./loopback.js";
import { ENCODING_11, ENCODING_12, NOWHERE, PEOPLE_WSDL, arrayOf, encodedShop, envelope, load, part } from "./wsdls.js";

const { Shop, Person, Boss, Address, Problem, Outage, warnings } = load(PEOPLE_WSDL);
const XSI = "http://www.w3.org/2001/XMLSchema-instance";
const encoded = (body: string, headers = "") =>
  envelope(body, headers).replace(
    "<s:Envelope",
    `$& xmlns:r="urn:rpc" xmlns:enc="${ENCODING_11}" xmlns:i="${XSI}" xmlns:xs="http://www.w3.org/2001/XMLSchema"`,
  );

/** A client of a handler, and the envelopes between them. */
function wired(service: any, handlers: object, options = {}) {
  const handle = soapHandler(service, handlers as any, options);
  const texts: string[] = [];
  async function fetch(url: string, init: any) {
    const response = await handle(new Request(url, init));
    texts.push(init.body, await response.clone().text());
    return response;
  }
  return { client: soapClient(service, { url: NOWHERE, fetch, ...options }), texts };
}
const echo = (request: object) => ({ ...request });

describe.each(exchanges(Shop))("%s", (_title, exchange) => {
  const read = (operation: string, parts: string, rest = "", options = {}) =>
    exchange(
      operation,
      (name) => encoded(`<r:${name} s:encodingStyle="${ENCODING_11}">${parts}</r:${name}>${rest}`),
      options,
    );
  const multiRef = (id: string, content: string, type = "t:Person") =>
    `<multiRef id="${id}" enc:root="0" s:encodingStyle="${ENCODING_11}" i:type="${type}">${content}</multiRef>`;

  it("an array is a plain one, whatever its items are called, and members come in any order", async () => {
    const { people } = await read(
      "Meet",
      `<people i:type="enc:Array" enc:arrayType="t:Person[3]">
        <x i:type="t:Person"><tags i:type="t:Strings"><a>p</a><enc:string/><b i:nil="1"/></tags><name i:type="xs:string">Ann</name></x>
        <y i:type="enc:Struct"><t:name>Bob</t:name><age i:type="xs:long">7</age><tags enc:arrayType="xs:ur-type[0]"/></y>
        <z i:nil="true"/></people>`,
    );
    expect(people).toStrictEqual([
      build(Person, { name: "Ann", tags: ["p", "", null] }),
      build(Person, { name: "Bob", age: 7, tags: [] }),
      null,
    ]);
    const grid = '<grid enc:arrayType="xs:int[][2]"><r href="#r"/><r href="#r"/></grid>';
    const row = '<enc:Array id="r" enc:arrayType="xs:int[1]"><enc:int>1</enc:int></enc:Array>';
    expect((await read("Rows", grid, row)).grid).toStrictEqual([[1], [1]]);
  });

  it("multiRef values are shared, and may form cycles", async () => {
    const { a, b } = await read(
      "Pair",
      '<a href="#ann"/><b href="#bob"/>',
      multiRef("bob", '<name href="#name"/><home href="#home"/><staff href="#staff"/>', "t:Boss") +
        multiRef("ann", '<name href="#name"/><home href="#home"/><friend href="#bob"/>') +
        multiRef("staff", '<item href="#ann"/><item href="#bob"/>', "enc:Array") +
        multiRef("home", "<city>Oslo</city>", "t:Address") +
        multiRef("name", "Kim", "enc:string"),
    );
    expect([a.constructor, b.constructor, a.home.constructor]).toEqual([Person, Boss, Address]);
    expect([a.name, b.name, a.home.city]).toEqual(["Kim", "Kim", "Oslo"]);
    expect([a.home === b.home, a.friend === b, b.staff[0] === a, b.staff[1] === b]).toEqual([true, true, true, true]);
  });

  it("a value may come before the wrapper, and have its type in its name or in that of its array", async () => {
    const boss = '<t:Boss id="b" enc:root="0"><name/><staff/></t:Boss>';
    const { a } = await exchange("Pair", (name) => encoded(`${boss}<r:${name}><a href="#b"/></r:${name}>`));
    const { people } = await read("Meet", '<people enc:arrayType="t:Boss[1]"><item><name/></item></people>');
    expect([a, people[0]]).toEqual([expect.any(Boss), expect.any(Boss)]);
  });

  it("nil, in either spelling, and a part that is left out are null", async () => {
    const old = 'xmlns:o="http://www.w3.org/1999/XMLSchema-instance" o:null="1"';
    const { a, b } = await read(
      "Pair",
      `<a><name/><age i:nil="true"/><home ${old}/><friend href="#n"/><tags i:nil="1"/></a>`,
      '<n id="n" i:nil="true" i:type="t:Person"/>',
    );
    expect([a, b]).toStrictEqual([build(Person, { name: "", home: null, friend: null, tags: null }), null]);
    expect((await rejection(read("Pair", '<a><name i:nil="true"/></a>'))).message).toMatch(/name.*nil/);
  });

  it("a value of any type is a node with its references filled in", async () => {
    const map = multiRef("m", '<item><key href="#k"/><value href="#k"/></item>', "t:Map");
    const { value } = await read("Keep", '<value href="#m"/>', `${map}<enc:int id="k">5</enc:int>`);
    expect([[...value.attributes], value.text]).toEqual([[[`{${XSI}}type`, "t:Map"]], "55"]);
    expect(value.find("item/key").attribute(`{${XSI}}type`)).toMatch(/:int$/);
  });

  it.each([
    ["Rows", '<grid enc:arrayType="xs:int[2,2]"/>', "", /multi-dimensional array/],
    ["Meet", '<people enc:arrayType="t:Person[5]"><a enc:position="[3]"/></people>', "", /sparse array/],
    ["Meet", '<people enc:offset="[1]"><a/></people>', "", /partially transmitted/],
    ["Meet", '<people enc:arrayType="t:Person[9999999999]"/>', "", /partially transmitted/],
    ["Pair", '<a href="#gone"/>', "", /No element has the id "gone".*\/a/],
    ["Pair", '<a href="file:///people"/>', "", /is not followed/],
    ["Pair", '<a id="x" href="#x"/>', "", /points to another reference/],
    ["Pair", '<a href="#x"><name/></a>', "", /must be empty/],
    ["Pair", '<a i:type="t:Address"><name/></a>', "", /Address.* not allowed here/],
    ["Pair", '<a><name i:type="enc:base64">w6k=</name></a>', "", /base64, where xs:string/],
    ["Pair", '<a i:nil="true"><name/></a>', "", /must be empty/],
    ["Pair", "<a><name/><hat/></a>", "", /hat/],
    ["Pair", "<a><name/><mood>sad</mood></a>", "", /sad/],
    ["Keep", '<value href="#x"/>', '<x id="x"><y href="#x"/></x>', /contains itself/],
  ])("%s with %s is refused", async (operation, parts, rest, message) => {
    expect((await rejection(read(operation, parts, rest))).message).toMatch(message);
  });

  it("what sharing stands for is bounded", async () => {
    const levels = (write: (level: number) => string) =>
      Array.from({ length: 40 }, (_, level) => write(level)).join("");
    const untyped = levels((at) => `<x id="n${at}"><a href="#n${at + 1}"/><b href="#n${at + 1}"/></x>`);
    const typed = levels((at) =>
      multiRef(`n${at}`, `<name/><friend href="#n${at + 1}"/><staff><a href="#n${at + 1}"/></staff>`, "t:Boss"),
    );
    const long = `<a><name/><tags>${'<a href="#s"/>'.repeat(2000)}</tags></a>`;
    const options = { limits: { entityExpansion: 100_000 } };
    for (const error of [
      await rejection(read("Keep", '<value href="#n0"/>', `${untyped}<x id="n40"/>`, options)),
      await rejection(read("Pair", '<a href="#n0"/>', typed + multiRef("n40", "<name/>"))),
      await rejection(read("Pair", long, multiRef("s", "x".repeat(100_000), "xs:string"))),
    ])
      expect(error.message).toContain("What the references repeat exceeds");
  });

  it("a dense graph is read, and a long chain is bounded by the depth alone", async () => {
    const ids = (length: number) => Array.from({ length }, (_, at) => at);
    const staff = `<name/><staff>${ids(40)
      .map((at) => `<a href="#n${at}"/>`)
      .join("")}</staff>`;
    const { a } = await read(
      "Pair",
      '<a href="#n0"/>',
      ids(40)
        .map((at) => multiRef(`n${at}`, staff, "t:Boss"))
        .join(""),
    );
    expect(a.staff[39].staff[0]).toBe(a);
    const chain = ids(5000)
      .map((at) => multiRef(`n${at}`, `<name/><friend href="#n${(at + 1) % 5000}"/>`))
      .join("");
    expect((await rejection(read("Pair", '<a href="#n0"/>', chain))).message).toContain("nesting of elements");
    expect((await read("Pair", '<a href="#n0"/>', chain, { limits: { depth: 6000 } })).a).toBeInstanceOf(Person);
  });
});

describe.each([
  ["Old", ENCODING_11],
  ["New", ENCODING_12],
])("on the port %s", (port, encoding) => {
  it("each value states its type", async () => {
    const { client, texts } = wired(Shop, { meet: echo, rows: echo }, { port });
    const people = [
      { name: "Ann", mood: "glad", home: { city: "Oslo" }, tags: null },
      build(Boss, { name: "Bob", staff: [] }),
      null,
    ];
    expect(await client.meet({ people })).toEqual({ people });
    expect(await client.rows({ grid: [[1, null], [], null] })).toEqual({ grid: [[1, null], [], null] });
    const sent = fromXML(XMLNode, texts[0]).find("Body/Meet");
    const types = sent.findAll(".//*").map((node) => `${String(node.name)} ${node.attribute(`{${XSI}}type`) ?? "nil"}`);
    expect(types.join()).toBe(
      "people soapenc:Array,item types1:Person,name xsd:string,mood types1:Mood,home types1:Address,city xsd:string," +
        "tags nil,item types1:Boss,name xsd:string,staff soapenc:Array,item nil",
    );
    expect(texts[0]).toContain(`soap:encodingStyle="${encoding}"`);
    expect(texts[0]).toContain(
      port === "Old" ? 'arrayType="types1:Person[3]"' : 'itemType="types1:Person" soapenc:arraySize="3"',
    );
    expect(texts[2]).toContain(port === "Old" ? 'arrayType="xsd:int[][3]"' : 'itemType="soapenc:Array"');
    expect(texts[1].includes(">people</rpc:result>")).toBe(port === "New");
  });

  it("shared objects and cycles arrive as such", async () => {
    const { client, texts } = wired(Shop, { pair: echo }, { port });
    const home = build(Address, { city: "Oslo" });
    const [ann, bob] = [build(Person, { name: "Ann", home }), build(Boss, { name: "Bob", home })];
    Object.assign(ann, { friend: bob });
    Object.assign(bob, { staff: [ann, bob] });
    const { a, b } = await client.pair({ a: ann, b: bob });
    expect([a, b]).toStrictEqual([ann, bob]);
    expect([a.home === b.home, a.friend === b, b.staff[0] === a, b.staff[1] === b]).toEqual([true, true, true, true]);
    expect(texts[0].match(/Oslo/g)).toHaveLength(1);
    expect(texts[0]).not.toContain("xml-bindery");
  });

  it("a fault's detail has the class of its type", async () => {
    const detail = [build(Outage, { hours: 2 }), build(Problem, { codes: ["a"] })];
    const { client } = wired(Shop, { meet: () => Promise.reject(new SOAPFault("Sender", "No", detail)) }, { port });
    expect((await rejection(client.meet({ people: [] }))).detail).toStrictEqual(detail);
  });

  it("nodes, attachments and empty messages pass", async () => {
    const { client } = wired(Shop, { keep: echo, save: echo, stop() {} }, { port, mtom: true });
    const { value } = await client.keep({ value: new XMLNode("x", { [`{${XSI}}type`]: "xsd:int" }, ["5"]) });
    expect([value.attribute(`{${XSI}}type`), value.text]).toEqual(["xsd:int", "5"]);
    expect((await client.save({ data: Uint8Array.of(1, 2) })).data).toEqual(Uint8Array.of(1, 2));
    expect(await client.stop()).toEqual({});
  });
});

describe("an answer", () => {
  const answering = (body: string, service = Shop) =>
    soapClient(service, { url: NOWHERE, fetch: () => new Response(encoded(body)) });

  it("may give its result any name, and nil for a number", async () => {
    expect((await answering("<r:SumResponse><return>3</return></r:SumResponse>").sum({ grid: [] })).sum).toBe(3);
    expect((await answering('<r:SumResponse><sum i:nil="true"/></r:SumResponse>').sum({ grid: [] })).sum).toBeNull();
    expect(await answering('<r:StopResponse><return i:nil="true"/></r:StopResponse>').stop()).toEqual({});
    expect((await rejection(answering("").count({ count: null }))).message).toMatch(/count/);
  });

  it("may have a fault whose detail is a multiRef", async () => {
    const body = `<s:Fault><faultcode>s:Server</faultcode><faultstring/><detail><t:some.Name href="#f"/><host>h</host></detail></s:Fault>
      <multiRef id="f" i:type="t:Outage"><hours href="#h"/></multiRef><multiRef id="h">2</multiRef>`;
    const { detail } = await rejection(answering(body).meet({ people: [] }));
    expect(detail).toStrictEqual([build(Outage, { hours: 2 }), expect.any(XMLNode)]);
  });

  it.skipIf(!hasShared)(`of Jira's service is read ${NEEDS_SHARED}`, async () => {
    const jira = load(new TextDecoder().decode(Buffer.from(readShared("schemas/encoded/jira.wsdl"))));
    const body = `<r:getGroupResponse><getGroupReturn href="#g"/></r:getGroupResponse>
      <multiRef id="g" xmlns:b="http://beans.soap.rpc.jira.atlassian.com" i:type="b:RemoteGroup"><name>all</name>
        <users enc:arrayType="b:RemoteUser[1]"><users><email i:nil="true"/><name>ann</name></users></users></multiRef>`;
    const { getGroupReturn } = await answering(body, jira.services[0]).getGroup({ in0: "token", in1: "all" });
    expect(getGroupReturn.users).toStrictEqual([build(jira.RemoteUser, { email: null, name: "ann" })]);
    expect([jira.warnings, Object.keys(jira.services[0].ports[0].operations).length > 100]).toEqual([[], true]);
  });
});

describe("a WSDL", () => {
  const taking = (type: string, schema = "") =>
    load(encodedShop(schema, [{ name: "Go", input: `<part name="x" type="${type}"/>` }]));
  const restriction = (content: string, base = "enc:Array") =>
    `<xs:complexType name="T"><xs:complexContent><xs:restriction base="${base}">${content}</xs:restriction></xs:complexContent></xs:complexType>`;
  const node = new XMLNode("a", {}, ["1"]);
  const aNode = expect.objectContaining({ children: ["1"] });

  it("has no class for an array", () => {
    expect([warnings, Object.keys(load(PEOPLE_WSDL)).filter((name) => /Strings|People|Grid/.test(name))]).toEqual([
      [],
      [],
    ]);
  });

  it.each([
    ["enc:int", "", 1],
    ["enc:base64", "", Uint8Array.of(1)],
    ["string", "", "a"],
    ["xsd:boolean", "", true],
    ["xs:string[]", "", ["a"]],
    ["T", arrayOf("T", "enc:string[5]"), ["a"]],
    ["t:T", arrayOf("T", "t:U[]") + arrayOf("U", "xs:int[]"), [[1]]],
    ["t:T", restriction('<xs:attribute ref="enc:arrayType" arrayType="xs:int[]"/>'), [1]],
    ["t:T", restriction('<xs:sequence><xs:element name="n" type="xs:int" maxOccurs="unbounded"/></xs:sequence>'), [1]],
    [
      "t:T",
      restriction(
        '<xs:all><xs:element name="n" type="xs:int"/></xs:all><xs:attributeGroup ref="enc:commonAttributes"/>',
        "enc:Struct",
      ),
      { n: 1 },
    ],
    [
      "t:T",
      '<xs:complexType name="T"><xs:sequence><xs:element name="n" type="xs:int[]" maxOccurs="2"/></xs:sequence></xs:complexType>',
      { n: [[1], [2]] },
    ],
  ])("may spell a type as %s, case %#", async (type, schema, x) => {
    const { Shop: service, warnings: none } = taking(type, schema);
    expect([await wired(service, { go: echo }).client.go({ x }), none]).toEqual([{ x }, []]);
  });

  it.each([
    ["enc:Array", "", [node], [aNode], ""],
    ["t:T", arrayOf("T", "t:T[]"), [node], [aNode], ""],
    ["enc:Struct", "", node, aNode, ""],
    ['a:Map" xmlns:a="http://xml.apache.org/xml-soap', "", node, aNode, ""],
    ["t:Gone", "", node, aNode, "The type {urn:t}Gone is not defined"],
  ])("leaves the values of %s as nodes", async (type, schema, x, expected, warning) => {
    const loaded = taking(type, schema);
    expect(await wired(loaded.Shop, { go: echo }).client.go({ x })).toEqual({ x: expected });
    expect(loaded.warnings.join()).toEqual(warning ? expect.stringContaining(warning) : "");
  });

  it("may have definitions that no message uses, and that literal schemas could not have", () => {
    const schema = `${arrayOf("Unused", "xs:int[]")}<xs:element name="loose" type="xs:struct"/>
      <xs:complexType name="Odd"><xs:all><xs:element name="a" type="xs:array"/></xs:all></xs:complexType>`;
    const { Unused, Odd, warnings: none } = taking("xs:int", schema);
    expect([Unused, build(Odd, { a: [node] }), none]).toEqual([undefined, { a: [node] }, []]);
  });

  it("is warned of for a multi-dimensional array", () => {
    expect(taking("t:T", arrayOf("T", "xs:int[,]")).warnings).toEqual([expect.stringContaining("multi-dimensional")]);
  });

  it("may overload an operation by the number, the names or the types of its parts", async () => {
    const inputs = ["a:int", "a:string", "b:int", "a:int b:int"].map((parts) =>
      parts.replace(/(\w):(\w+)/g, '<part name="$1" type="xs:$2"/>'),
    );
    const output = '<part name="which" type="xs:int"/>';
    const { Shop: service } = load(
      encodedShop(
        "",
        inputs.map((input) => ({ name: "Go", input, output })),
      ),
    );
    const methods = ["go", "go2", "go3", "go4"];
    const { client } = wired(service, Object.fromEntries(methods.map((name, which) => [name, () => ({ which })])));
    const requests = [{ a: 1 }, { a: "1" }, { b: 1 }, { a: 1, b: 1 }];
    for (const [which, name] of methods.entries()) expect(await client[name](requests[which])).toEqual({ which });
  });

  it("may have encoded headers, and a literal operation that shares a type", async () => {
    const schema = `${arrayOf("Strings", "xs:string[]")}
      <xs:complexType name="Login"><xs:sequence><xs:element name="roles" type="t:Strings"/></xs:sequence></xs:complexType>
      <xs:element name="Plain"><xs:complexType><xs:sequence><xs:element name="login" type="t:Login"/></xs:sequence></xs:complexType></xs:element>`;
    const boundInput =
      '<soap:body use="encoded"/><soap:header message="t:in0" part="session" use="encoded" namespace="urn:h"/>';
    const literal = '<soap:body use="literal"/>';
    const { Shop: service, Session } = load(
      encodedShop(schema, [
        { name: "Go", input: '<part name="session" type="t:Login"/>', output: "", boundInput },
        { name: "Plain", input: part("Plain"), style: "document", boundInput: literal, boundOutput: literal },
      ]),
    );
    const go = vi.fn();
    const { client, texts } = wired(service, { go, plain: echo });
    const session = build(Session, { roles: ["a"] });
    await client.go({}, { headers: [session] });
    expect(go.mock.calls[0][1].headers).toStrictEqual([session]);
    expect(texts[0]).toContain('arrayType="xsd:string[1]"');
    expect(await client.plain({ login: { roles: ["a"] } })).toEqual({ login: { roles: ["a"] } });
  });
});
