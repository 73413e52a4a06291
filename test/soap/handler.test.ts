import { deflateSync, gzipSync } from "node:zlib";
import { describe, expect, it, vi } from "vitest";
import { QName, XMLNode, build, fromXML } from "xml-bindery";
import { SOAPFault, soapClient, soapHandler } from "xml-bindery/soap";
import { listen, listenerFor, rejection } from "./loopback.js";
import {
  NOWHERE,
  QUOTE_REQUEST,
  SHOP_WSDL,
  SOAP_11,
  SOAP_12,
  definitions,
  element,
  envelope,
  load,
  part,
  shopOf,
  types,
} from "./wsdls.js";

const { Shop, Login, Quota, UnknownSymbol } = load(SHOP_WSDL);
const REQUEST = { symbol: "ACME", count: 1 };
const quoting = (options = {}, getQuote: any = () => ({ price: "10.50" })) => soapHandler(Shop, { getQuote }, options);

async function summary(response: Response) {
  const text = await response.text();
  const root = fromXML(XMLNode, text);
  const textOf = (...paths: string[]) => paths.map((path) => root.find(`Body/Fault/${path}`)?.text ?? "").join("");
  const [code, reason] = [textOf("faultcode", "Code/Value"), textOf("faultstring", "Reason/Text")];
  return { status: response.status, type: response.headers.get("content-type"), text, root, code, reason };
}

const send = async (handle: (request: Request) => Promise<Response>, body: any, headers = {}) =>
  summary(
    await handle(new Request(NOWHERE, { method: "POST", body, headers: { "content-type": "text/xml", ...headers } })),
  );

const clientOf = (handle: (request: Request) => Promise<Response>, port?: string) =>
  soapClient(Shop, { url: NOWHERE, port, fetch: (url, init) => handle(new Request(url, init)) });

describe.each([
  ["Old", SOAP_11, "text/xml", "soap:Client", 500, "soap:Server", "actor"],
  ["New", SOAP_12, "application/soap+xml", "soap:Sender", 400, "soap:Receiver", "role"],
])("on the port %s", (port, uri, type, sender, senderStatus, receiver, role) => {
  const post = (handle, body: string, headers = "") =>
    send(handle, envelope(body, headers, uri), { "content-type": type });

  it("a request is answered in its own version", async () => {
    const { status, type: answered, root } = await post(quoting(), QUOTE_REQUEST);
    expect([status, answered, root.name.namespaceURI]).toEqual([200, `${type}; charset=utf-8`, uri]);
    expect(root.find("Body/GetQuoteResponse/price").text).toBe("10.50");
  });

  it("a bad request gets a sender's fault with all its issues, and nothing about the program", async () => {
    const getQuote = vi.fn();
    const body = "<t:GetQuote>\n<t:count>many</t:count><t:extra/></t:GetQuote>";
    const { status, code, reason, root, text } = await post(quoting({}, getQuote), body);
    expect([status, code]).toEqual([senderStatus, sender]);
    const issues = root.findAll(".//{urn:xml-bindery:soap}issue");
    expect(issues.map((issue) => issue.attribute("code")).sort()).toEqual(["missing", "unexpected", "value"]);
    expect(issues.at(-1).attribute("line")).toBe("2");
    expect(reason).toContain("/s:Envelope/s:Body/t:GetQuote/t:count");
    expect(text).not.toMatch(/option|field|@Element/);
    expect(getQuote).not.toHaveBeenCalled();
  });

  it.each([
    ["an unknown element", "<t:Other/>", "", /No operation takes the element <\{urn:t\}Other>/],
    ["an empty body", "", "", /No operation takes an empty Body/],
    ["a second element", QUOTE_REQUEST + QUOTE_REQUEST, "", /has no place for it/],
    ["a bad part", '<r:Add xmlns:r="urn:rpc"><a>x</a><b>1</b></r:Add>', "", /"x"/],
    ["a bad header", QUOTE_REQUEST, "<t:Login/>", /user/],
    ["a bad flag", QUOTE_REQUEST, '<t:a s:mustUnderstand="yes"/>', /"yes" for mustUnderstand/],
    ["a header after the body", `${QUOTE_REQUEST}</s:Body><s:Header/><s:Body>`, "", /after the Body/],
    ["ill-formed text", "<t:GetQuote>\uffff", "", /character/],
  ])("%s gets a sender's fault", async (_title, body, headers, reason) => {
    expect(await post(quoting(), body, headers)).toMatchObject({ code: sender, reason: expect.stringMatching(reason) });
  });

  it.each([
    ["an error", () => Promise.reject(new Error("secret"))],
    ["an XMLError", () => fromXML(XMLNode, "<secret>")],
    ["a wrong result", () => ({ price: "secret" })],
    ["a fault that cannot be written", () => Promise.reject(new SOAPFault("Sender", "secret", [{ secret: 1 }]))],
    ["no function", "secret"],
  ])("%s in a handler gets a receiver's fault that tells nothing", async (_title, getQuote) => {
    const onError = vi.fn();
    const { url } = await listen(listenerFor(quoting({ onError }, getQuote)));
    const body = envelope(QUOTE_REQUEST, "", uri);
    const answer = await summary(await fetch(url, { method: "POST", body, headers: { "content-type": type } }));
    expect(answer).toMatchObject({ status: 500, code: receiver, reason: "The service could not process the request." });
    expect(answer.text).not.toContain("secret");
    expect(onError).toHaveBeenCalledExactlyOnceWith(expect.any(Error));
  });

  it("a handler's fault arrives with its detail and headers", async () => {
    const [detail, quota] = [build(UnknownSymbol, { symbol: "X" }), build(Quota, { left: 0 })];
    const handle = quoting({}, (_request, { responseHeaders }) => {
      responseHeaders.push(quota);
      throw new SOAPFault("Client", "No <such>\u0000", [detail], { actor: "urn:me" });
    });
    const onHeaders = vi.fn();
    const fault = await rejection(clientOf(handle, port).getQuote(REQUEST, { onHeaders }));
    expect(fault).toMatchObject({ reason: "No <such>\ufffd", status: senderStatus, actor: "urn:me" });
    expect([fault.code, fault.detail]).toStrictEqual([new QName(uri, sender.slice(5)), [detail]]);
    expect(onHeaders).toHaveBeenCalledWith([quota]);
  });

  it("a mandatory header that nobody declared gets that fault, before the body is looked at", async () => {
    const { status, code, reason, root } = await post(quoting(), "<t:Other/>", '<t:Odd s:mustUnderstand="1"/>');
    expect([status, code, reason.includes("{urn:t}Odd")]).toEqual([500, "soap:MustUnderstand", true]);
    expect(root.findAll("Header/NotUnderstood[@qname='ns:Odd']")).toHaveLength(uri === SOAP_12 ? 1 : 0);
  });

  it("other headers reach the handler", async () => {
    const getQuote = vi.fn((_request, _context) => ({ price: "1" }));
    const headers = `<t:Login s:mustUnderstand="true"><t:user>ann</t:user></t:Login><t:a s:mustUnderstand="0"/>
      <t:b s:mustUnderstand="1" s:${role}="urn:other"/><t:c s:mustUnderstand="1"/>
      <t:Quota s:mustUnderstand="1"><t:left>1</t:left></t:Quota>`;
    await post(quoting({ headers: [new QName("urn:t", "c"), Quota] }, getQuote), QUOTE_REQUEST, headers);
    const node = expect.any(XMLNode);
    const expected = [build(Login, { user: "ann" }), node, node, node, build(Quota, { left: 1 })];
    expect(getQuote.mock.calls[0][1].headers).toStrictEqual(expected);
  });

  it("a one-way request gets 202 and no envelope", async () => {
    const log = vi.fn();
    const body = envelope("<t:Log><t:text>hi</t:text></t:Log>", "", uri);
    const response = await soapHandler(Shop, { log })(new Request(NOWHERE, { method: "POST", body }));
    expect([response.status, await response.text(), log.mock.calls[0][0].text]).toEqual([202, "", "hi"]);
  });
});

it.each([
  ["Server.Busy", [], "Old", [`{${SOAP_11}}Server.Busy`]],
  ["Server.Busy", [], "New", [`{${SOAP_12}}Receiver`, `{${SOAP_11}}Server.Busy`]],
  ["{urn:t}Own", [], "Old", ["{urn:t}Own"]],
  ["{urn:t}Own", [], "New", [`{${SOAP_12}}Receiver`, "{urn:t}Own"]],
  ["Sender", [new QName("urn:t", "Sub")], "Old", ["{urn:t}Sub"]],
  ["Sender", [new QName("urn:t", "Sub")], "New", [`{${SOAP_12}}Sender`, "{urn:t}Sub"]],
])("the code %s with the subcodes %j is fitted to the port %s", async (code, subcodes, port, expected) => {
  const handle = quoting({}, () => Promise.reject(new SOAPFault(code, "No", [], { subcodes })));
  const fault = await rejection(clientOf(handle, port).getQuote(REQUEST));
  expect([fault.code, ...fault.subcodes].map(String)).toEqual(expected);
});

it.each([
  ["Old", SOAP_12, SOAP_11],
  ["New", SOAP_11, SOAP_11],
  ["New", "urn:other", SOAP_12],
])("the port %s answers an envelope of %s with VersionMismatch", async (port, uri, answered) => {
  const { status, code, root } = await send(quoting({ port }), envelope(QUOTE_REQUEST, "", uri));
  expect([status, code, root.name.namespaceURI]).toEqual([500, "soap:VersionMismatch", answered]);
  expect(root.findAll("Header/Upgrade/SupportedEnvelope")).toHaveLength(1);
});

describe("the action", () => {
  const operations = ["One", "Two"].map((name) => ({ name, input: part("A"), output: part("B") }));
  const wsdl = definitions(
    types(element("A") + element("B", "y:int")) + shopOf([...operations, { name: "Other", input: "" }]),
  );
  const handle = soapHandler(load(wsdl).Shop, { one: () => ({ y: 1 }), two: () => ({ y: 2 }), other() {} });

  it("chooses among operations that take the same element", async () => {
    const type = 'application/soap+xml;action="urn:Two";charset=utf-8';
    expect((await send(handle, envelope("<t:A/>"), { soapaction: "urn:One" })).root.text).toBe("1");
    expect((await send(handle, envelope("<t:A/>", "", SOAP_12), { "content-type": type })).root.text).toBe("2");
    expect((await send(handle, envelope("<t:A/>"))).reason).toContain('Give the action "urn:One" or "urn:Two"');
  });

  it("may be wrong, but not that of another operation", async () => {
    expect((await send(quoting(), envelope(QUOTE_REQUEST), { soapaction: '"urn:any"' })).status).toBe(200);
    expect((await send(quoting(), envelope(QUOTE_REQUEST), { soapaction: '"urn:Log"' })).code).toBe("soap:Client");
  });
});

describe("over HTTP", () => {
  async function post(body: any, headers = {}, options = {}, method = "POST") {
    const getQuote = vi.fn(() => ({ price: "1" }));
    const { url } = await listen(listenerFor(quoting(options, getQuote)));
    const response = await fetch(url, { method, body, headers: { "content-type": "text/xml", ...headers } });
    return { ...(await summary(response)), allow: response.headers.get("allow"), calls: getQuote.mock.calls as any[] };
  }

  it.each([
    ["a bare one", "<!DOCTYPE Envelope>", "utf8"],
    ["one with entities", `<!--${" ".repeat(2000)}--><!DOCTYPE a [<!ENTITY e "ACME">]>`, "utf8"],
    ["one in UTF-16", "\uFEFF<!DOCTYPE a>", "utf16le"],
  ] as const)("a DOCTYPE is refused: %s", async (_title, prolog, encoding) => {
    const { code, reason, calls } = await post(Buffer.from(prolog + envelope(QUOTE_REQUEST), encoding));
    expect([code, reason, calls]).toEqual(["soap:Client", "A SOAP message must not have a DOCTYPE. Remove it.", []]);
  });

  it("text that only looks like a DOCTYPE is not", async () => {
    const body = `<!-- <!DOCTYPE a> -->${envelope(QUOTE_REQUEST.replace("ACME", "<![CDATA[<!DOCTYPE a>]]>"))}`;
    expect((await post(body)).calls[0][0].symbol).toBe("<!DOCTYPE a>");
  });

  it("a request is bounded", async () => {
    const { status, code, reason } = await post(envelope(QUOTE_REQUEST), {}, { maxBytes: 100 });
    expect([status, code, reason]).toEqual([413, "soap:Client", "The message exceeds the limit of 100 bytes."]);
  });

  it("an endless request is bounded by default", async () => {
    const cancel = vi.fn();
    const body = new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(2 ** 16)), cancel });
    const request = new Request(NOWHERE, { method: "POST", body, duplex: "half" } as RequestInit);
    expect([(await quoting()(request)).status, cancel.mock.calls.length]).toEqual([413, 1]);
  });

  it("a compressed request is unpacked within maxBytes", async () => {
    const body = envelope(QUOTE_REQUEST);
    const gzip = { "content-encoding": "gzip" };
    expect((await post(gzipSync(body), gzip)).calls[0][0].symbol).toBe("ACME");
    expect((await post(deflateSync(body), { "content-encoding": "Deflate" })).status).toBe(200);
    const bomb = Buffer.concat(Array(1000).fill(gzipSync(Buffer.alloc(2 ** 20, " "))));
    expect(await post(bomb, gzip)).toMatchObject({ status: 413, calls: [] });
    expect(await post(body, { "content-encoding": "br" })).toMatchObject({ status: 415, calls: [] });
    for (const flawed of [body, gzipSync(body).subarray(0, -6)])
      expect(await post(flawed, gzip)).toMatchObject({ code: "soap:Client", reason: expect.stringContaining("gzip") });
  });

  it("elements after the Body are passed over in SOAP 1.1", async () => {
    expect((await post(envelope(QUOTE_REQUEST).replace("</s:Body>", "$&<t:trace/>"))).status).toBe(200);
  });

  it("white space before the declaration is passed over", async () => {
    expect((await post(`\r\n <?xml version="1.0"?>${envelope(QUOTE_REQUEST)}`)).status).toBe(200);
  });

  it("a long namespace with many attributes in a header is refused", async () => {
    const attributes = Array.from({ length: 3000 }, (_, index) => `n:a${index}=""`).join(" ");
    const { code, reason } = await post(
      envelope(QUOTE_REQUEST, `<t:a xmlns:n="${"u".repeat(20_000)}" ${attributes}/>`),
    );
    expect([code, reason]).toEqual(["soap:Client", expect.stringContaining("exceeds the limit")]);
  });

  it("the charset is honoured", async () => {
    const body = Buffer.from(envelope(QUOTE_REQUEST.replace("ACME", "café")), "latin1");
    expect((await post(body, { "content-type": "text/xml; charset=iso-8859-1" })).calls[0][0].symbol).toBe("café");
    for (const charset of ["utf-8", "unheard-of"])
      expect((await post(body, { "content-type": `text/xml; charset=${charset}` })).code).toBe("soap:Client");
  });

  it("what is no SOAP request gets a sender's fault", async () => {
    const body = envelope(QUOTE_REQUEST);
    expect(await post(undefined, {}, {}, "GET")).toMatchObject({ status: 405, allow: "POST" });
    expect(await post(body, { "content-type": "application/json" })).toMatchObject({ status: 415, calls: [] });
    expect(await post(body, { "content-type": "text/plain", origin: "null" })).toMatchObject({
      status: 415,
      calls: [],
    });
    expect((await post(body, { "content-type": "multipart/related" })).reason).toContain("no boundary");
    for (const text of ["", "<html/>", "{}"]) expect((await post(text)).code).toBe("soap:Client");
  });
});
