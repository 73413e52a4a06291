import { gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { QName, XMLError, XMLNode, build } from "xml-bindery";
import { SOAPFault, soapClient } from "xml-bindery/soap";
import { classesFromSchema } from "xml-bindery/xsd";
import { failure } from "../support/failure.js";
import { NEEDS_SHARED, hasShared, readShared } from "../support/shared.js";
import { listen, rejection } from "./loopback.js";
import {
  NOWHERE,
  QUOTE_RESPONSE,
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
const ANSWER = envelope(QUOTE_RESPONSE);

/** A client that gets one answer, whatever it sends. */
const answering = (body: any, status = 200, type = "text/xml", options = {}, service = Shop) =>
  soapClient(service, {
    url: NOWHERE,
    fetch: () => new Response(body, { status, headers: { "content-type": type } }),
    ...options,
  });

const fault = (detail = "", code = "s:Client") =>
  `<s:Fault><faultcode>${code}</faultcode><faultstring>No</faultstring>${detail && `<detail>${detail}</detail>`}</s:Fault>`;

describe("a request", () => {
  async function sent(options: object, service = Shop) {
    const fetch = vi.fn((_url, _init) => new Response(ANSWER));
    await soapClient(service, { url: NOWHERE, fetch, ...options }).getQuote(REQUEST, {
      headers: [build(Login, { user: "ann" }), new XMLNode("{urn:o}trace")],
    });
    return fetch.mock.calls[0][1];
  }

  it("has the content type and the action of its version", async () => {
    const [old, modern] = [await sent({ httpHeaders: { Authorization: "Basic x" } }), await sent({ port: "New" })];
    expect(old.headers).toEqual({
      "content-type": "text/xml; charset=utf-8",
      soapaction: '"urn:GetQuote"',
      authorization: "Basic x",
    });
    expect(modern.headers).toEqual({ "content-type": 'application/soap+xml; charset=utf-8; action="urn:GetQuote"' });
    expect(old.body).toMatch(/<soap:Header><\S*Login.*trace.*<\/soap:Header><soap:Body><\S*GetQuote/);
    expect([old.body.includes(SOAP_11), modern.body.includes(SOAP_12)]).toEqual([true, true]);
  });

  it("has empty quotes for no action in 1.1, and no parameter in 1.2", async () => {
    const service = load(SHOP_WSDL.replaceAll("urn:GetQuote", "")).Shop;
    expect((await sent({}, service)).headers.soapaction).toBe('""');
    expect((await sent({ port: "New" }, service)).headers["content-type"]).not.toContain("action");
  });

  it.each(["Old", "New"])("cannot be given another header by an action, on the port %s", async (port) => {
    const service = load(SHOP_WSDL.replaceAll("urn:GetQuote", "a&quot;; x=\\é&#13;&#10;X-Added: 1")).Shop;
    let headers: any;
    const { url } = await listen((request, response) => {
      ({ headers } = request);
      response.end(ANSWER);
    });
    await soapClient(service, { url, port }).getQuote(REQUEST);
    expect(headers["x-added"]).toBeUndefined();
    expect(headers.soapaction ?? headers["content-type"]).toContain('"a%22; x=%5C%C3%A9%0D%0AX-Added: 1"');
  });

  it("is not sent if it is wrong", async () => {
    const fetch = vi.fn();
    const client = soapClient(Shop, { url: NOWHERE, fetch });
    const secretive = soapClient(Shop, { url: NOWHERE, fetch, httpHeaders: { authorization: "secret\nx" } });
    const errors = await Promise.all(
      [
        client.getQuote({ ...REQUEST, extra: 1 }),
        client.getQuote({ symbol: "ACME" }),
        client.getQuote(REQUEST, { headers: [{ user: "ann" }] }),
        client.getQuote(REQUEST, { onHeaders: 1 as any }),
        secretive.getQuote(REQUEST),
      ].map(rejection),
    );
    expect(errors.map(({ code }) => code)).toEqual(["unexpected", "missing", "class", "value", "value"]);
    expect(errors[4].message).not.toContain("secret");
    expect(fetch).not.toHaveBeenCalled();
  });

  it.each([
    [{ url: undefined }, /option url.*such as http:\/\/service.invalid/],
    [{ port: "Other" }, /no SOAP port "Other".*Choose Old or New/],
    [{ timeout: 0 }, /option timeout/],
    [{ maxBytes: NaN }, /option maxBytes/],
    [{ unknown: "keep" }, /option unknown/],
  ])("has no client with %o", (options, message) => {
    expect(failure(() => soapClient(Shop, { url: NOWHERE, ...(options as object) })).message).toMatch(message);
  });
});

describe("an answer", () => {
  it("gives its headers, typed where they are declared", async () => {
    const onHeaders = vi.fn();
    const headers = '<t:Quota s:mustUnderstand="1"><t:left>7</t:left></t:Quota><t:other/>';
    await answering(envelope(QUOTE_RESPONSE, headers)).getQuote(REQUEST, { onHeaders });
    await rejection(answering(envelope(fault(), headers), 500).getQuote(REQUEST, { onHeaders }));
    const expected = [[build(Quota, { left: 7 }), expect.any(XMLNode)]];
    expect(onHeaders.mock.calls).toStrictEqual([expected, expected]);
  });

  it.each([
    ['text/xml;CHARSET="ISO-8859-1"', (text) => Buffer.from(`<?xml version="1.0" encoding="utf-8"?>${text}`, "latin1")],
    ["text/xml", (text) => Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${text}`, "latin1")],
    ["text/xml; charset=utf-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["text/xml; charset=iso-8859-1", (text) => Buffer.from(`\uFEFF${text}`)],
    ["text/html", (text) => Buffer.from(text)],
  ])("is decoded under %s", async (type, encode) => {
    const client = answering(encode(envelope(fault().replace("No", "café"))), 500, type);
    expect((await rejection(client.getQuote(REQUEST))).reason).toBe("café");
  });

  it("is read strictly unless the options say otherwise", async () => {
    const grown = ANSWER.replace("</t:price>", "$&\n<t:new/>").replace("</s:Body>", "<t:more/>$&");
    expect(await rejection(answering(grown).getQuote(REQUEST))).toMatchObject({
      code: "unexpected",
      line: 2,
      status: 200,
    });
    const onSkip = vi.fn();
    const { price } = await answering(grown, 200, "text/xml", { unknown: "skip", onSkip }).getQuote(REQUEST);
    expect([String(price), onSkip.mock.calls.length]).toEqual(["10.50", 2]);
    expect(onSkip.mock.calls[1][0].message).toMatch(/more>.*, as it is not expected here\.$/);
  });

  it.each([
    ["an empty body", envelope(""), "missing"],
    ["no body", `<Envelope xmlns="${SOAP_11}"/>`, "missing"],
    ["another element", envelope("<t:Quota><t:left>7</t:left></t:Quota>"), "unexpected"],
    ["two elements", envelope(QUOTE_RESPONSE + QUOTE_RESPONSE), "unexpected"],
    ["text in the body", envelope(`x${QUOTE_RESPONSE}`), "unexpected"],
    ["a lost end", ANSWER.slice(0, -5), "syntax"],
  ])("with %s is an error", async (_title, text, code) => {
    expect(await rejection(answering(text).getQuote(REQUEST))).toMatchObject({ name: "XMLError", code, status: 200 });
  });

  it.each([
    [502, "<!DOCTYPE html>\n<html><body><h1>Bad\u001b Gateway</h1><hr>", /HTTP 502.*not SOAP.*<h1>Bad Gateway/],
    [200, "<html><p>Log in</p></html>", /HTTP 200.*not SOAP.*Log in/],
    [401, '{"error":"denied"}', /HTTP 401.*not SOAP.*denied/],
    [503, "", /HTTP 503.*It is empty/],
    [500, "x".repeat(5000), /: x{300}…$/],
    [500, ANSWER, /HTTP 500.*no fault/],
    [200, `<!DOCTYPE a [<!ENTITY e "1">]>${ANSWER.replace("10.50", "&e;")}`, /must not have a DOCTYPE/],
  ])("that is no result under %i shows its status and its start, case %#", async (status, text, message) => {
    for (const call of [answering(text, status).getQuote(REQUEST), answering(text, status).log({ text: "" })]) {
      const error = await rejection(call);
      expect(error).toBeInstanceOf(XMLError);
      expect(error).toMatchObject({ status, message: expect.stringMatching(message) });
    }
  });

  it.each([
    [202, null],
    [202, "Accepted"],
    [204, null],
    [200, "\n"],
    [200, envelope("")],
    [200, ANSWER],
  ])("to a one-way call may be %i with %j", async (status, text) => {
    expect(await answering(text, status).log({ text: "" })).toBeUndefined();
  });

  it("that could say nothing may be absent, or be there though the WSDL has no part", async () => {
    const operations = [
      { name: "Touch", input: "", output: part("Done") },
      { name: "Ping", input: "", output: "" },
    ];
    const { Shop: service, Done } = load(definitions(types(element("Done")) + shopOf(operations)));
    const client = (text: string) => answering(text, 200, "text/xml", {}, service);
    for (const text of ["", envelope(""), envelope("<t:Done/>")]) {
      expect(await client(text).touch()).toBeInstanceOf(Done);
      expect(await client(text).ping()).toBeUndefined();
    }
    expect((await rejection(client(ANSWER).ping())).code).toBe("unexpected");
  });

  it("may have the attributes and the result element that SOAP allows", async () => {
    const styled = ANSWER.replace("<t:GetQuoteResponse", '$& s:encodingStyle=""');
    expect(String((await answering(styled).getQuote(REQUEST)).price)).toBe("10.50");
    const wrapper = (sum: string) =>
      envelope(`<t:AddResponse s:encodingStyle="" xmlns:i="http://www.w3.org/2001/XMLSchema-instance"
        xmlns:xs="http://www.w3.org/2001/XMLSchema"><result xmlns="http://www.w3.org/2003/05/soap-rpc">sum</result>${sum}</t:AddResponse>`);
    expect((await answering(wrapper('<sum i:type="xs:int">3</sum>')).add({ a: 1, b: 2 })).sum).toBe(3);
    const nil = answering(wrapper('<sum i:nil="true"/>'));
    expect((await rejection(nil.add({ a: 1, b: 2 }))).message).toContain("<sum> is missing or nil");
  });

  it.each(["AddResponse", "AddResult", "out2"])("in the rpc style may be in <%s>, in any namespace", async (name) => {
    const client = answering(envelope(`<${name} xmlns="urn:x"><sum>3</sum></${name}>`));
    expect((await client.add({ a: 1, b: 2 })).sum).toBe(3);
  });

  it.each(["otherResponse", "AddAllResponse", "Add"])("in the rpc style is refused in <%s>", async (name) => {
    const client = answering(envelope(`<t:${name}><sum>3</sum></t:${name}>`), 200, "text/xml", { unknown: "skip" });
    const { code, message } = await rejection(client.add({ a: 1, b: 2 }));
    expect([code, message]).toEqual(["unexpected", expect.stringContaining("expected <AddResponse>")]);
  });

  it("may have white space before its declaration, but no endless namespace", async () => {
    expect(String((await answering(`\n\n<?xml version="1.0"?>${ANSWER}`).getQuote(REQUEST)).price)).toBe("10.50");
    const long = envelope(QUOTE_RESPONSE, `<t:a xmlns:n="${"u".repeat(20_000)}" n:a=""/>`);
    expect((await rejection(answering(long).getQuote(REQUEST))).code).toBe("limit");
  });

  it("may have elements after the Body in SOAP 1.1 alone", async () => {
    const trailed = (uri: string) => envelope(QUOTE_RESPONSE, "", uri).replace("</s:Body>", "$&<t:a><b/></t:a> <t:c/>");
    const onSkip = vi.fn();
    await answering(trailed(SOAP_11), 200, "text/xml", { onSkip }).getQuote(REQUEST);
    expect(onSkip).toHaveBeenCalledTimes(2);
    expect((await rejection(answering(trailed(SOAP_12)).getQuote(REQUEST))).message).toContain("after the Body");
  });
});

describe("a fault", () => {
  it.each([200, 400, 500, 503])("is thrown with its typed detail under HTTP %i", async (status) => {
    const text = envelope(fault("<t:UnknownSymbol><t:symbol>X</t:symbol></t:UnknownSymbol><t:other/>"));
    const error = await rejection(answering(text, status).getQuote(REQUEST));
    expect(error).toBeInstanceOf(SOAPFault);
    expect(error).toMatchObject({ code: new QName(SOAP_11, "Client"), reason: "No", message: "No", status });
    expect(error.detail).toStrictEqual([build(UnknownSymbol, { symbol: "X" }), expect.any(XMLNode)]);
  });

  it.each(["Fault", "t:Fault"])("is thrown as <%s> too, also for an operation with no result", async (name) => {
    const text = envelope(fault().replaceAll("s:Fault", name));
    const stop = load(definitions(shopOf([{ name: "Stop", style: "rpc", input: "", output: "" }]))).Shop;
    const lenient = answering(text, 200, "text/xml", { unknown: "skip" }, stop);
    for (const call of [() => answering(text).log({ text: "" }), () => answering(text).getQuote(REQUEST), lenient.stop])
      expect(await rejection(call())).toMatchObject({ name: "SOAPFault", reason: "No", status: 200 });
  });

  it("is not a result whose element has that name", async () => {
    const wsdl = definitions(
      types(element("Fault", "depth:int")) + shopOf([{ name: "Get", input: "", output: part("Fault") }]),
    );
    const client = answering(envelope("<t:Fault><t:depth>3</t:depth></t:Fault>"), 200, "text/xml", {}, load(wsdl).Shop);
    expect((await client.get()).depth).toBe(3);
  });

  it("is not hidden by a flaw in its detail or its code", async () => {
    const text = envelope(fault("<t:UnknownSymbol><t:odd/></t:UnknownSymbol> text", "x:Oops"));
    const { code, detail } = await rejection(answering(text, 500).log({ text: "" }));
    expect([String(code), ...detail.map(({ name }) => name.localName)]).toEqual(["x:Oops", "UnknownSymbol", "detail"]);
    expect((await rejection(answering(text, 500).getQuote(REQUEST))).detail[0]).toBeInstanceOf(XMLNode);
  });

  it("of SOAP 1.2 has subcodes", async () => {
    const body = `<Fault xmlns="${SOAP_12}"><Code><Value>Sender</Value><Subcode><Value>t:A</Value><Subcode><Value>t:B</Value>
      </Subcode></Subcode></Code><Reason><Text xml:lang="en">No</Text><Text xml:lang="de">Nein</Text></Reason><Node>urn:n</Node></Fault>`;
    const { code, subcodes, reason, actor } = await rejection(
      answering(envelope(body, "", SOAP_12), 400).getQuote(REQUEST),
    );
    expect([code, ...subcodes, reason, actor].map(String)).toEqual([
      `{${SOAP_12}}Sender`,
      "{urn:t}A",
      "{urn:t}B",
      "No",
      "urn:n",
    ]);
  });
});

describe("over HTTP", () => {
  it.each([600_000, Infinity])("a timeout of %d lifts the limits of Node's own fetch", async (timeout) => {
    const { url } = await listen((_request, response) => response.end(ANSWER));
    await soapClient(Shop, { url }).getQuote(REQUEST);
    const dispatch = vi.spyOn(globalThis[Symbol.for("undici.globalDispatcher.1")], "dispatch");
    onTestFinished(() => dispatch.mockRestore());
    expect(String((await soapClient(Shop, { url, timeout }).getQuote(REQUEST)).price)).toBe("10.50");
    expect(dispatch.mock.calls[0][0]).toMatchObject({ headersTimeout: 0, bodyTimeout: 0 });
  });

  it("a call ends after a minute by default, even if fetch ignores its signal", async () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const settled = vi.fn();
    void rejection(soapClient(Shop, { url: NOWHERE, fetch: () => new Promise(() => {}) }).getQuote(REQUEST)).then(
      settled,
    );
    await vi.advanceTimersByTimeAsync(59_999);
    expect(settled).not.toHaveBeenCalled();
    await vi.advanceTimersByTimeAsync(1);
    expect(settled.mock.calls[0][0].name).toBe("TimeoutError");
    await answering(ANSWER).getQuote(REQUEST);
    expect(vi.getTimerCount()).toBe(0);
  });

  it("the timeout and the signal end an answer that stalls", async () => {
    const controller = new AbortController();
    const { url } = await listen((request, response) => {
      response.write("<s:Env");
      if (request.url.endsWith("abort")) controller.abort("enough");
    });
    expect((await rejection(soapClient(Shop, { url, timeout: 50 }).getQuote(REQUEST))).name).toBe("TimeoutError");
    const client = soapClient(Shop, { url: new URL("?abort", url), timeout: Infinity });
    expect(await rejection(client.getQuote(REQUEST, { signal: controller.signal }))).toBe("enough");
    expect(await rejection(answering(ANSWER).getQuote(REQUEST, { signal: controller.signal }))).toBe("enough");
  });

  it("an answer is bounded after decompression, and its connection is dropped", async () => {
    let onClose: (value: unknown) => void;
    const closed = new Promise((resolve) => (onClose = resolve));
    const { url } = await listen((_request, response) => {
      response.writeHead(200, { "content-encoding": "gzip" }).on("close", onClose);
      response.write(gzipSync(" ".repeat(200_000)));
    });
    const error = await rejection(soapClient(Shop, { url, maxBytes: 10_000 }).getQuote(REQUEST));
    expect(error).toMatchObject({ code: "limit", status: 200, message: expect.stringContaining("maxBytes (10000)") });
    await closed;
  });

  it("an endless answer is bounded by default", async () => {
    const chunk = new Uint8Array(2 ** 20);
    const client = answering(new ReadableStream({ pull: (controller) => controller.enqueue(chunk) }));
    expect((await rejection(client.getQuote(REQUEST))).code).toBe("limit");
  });

  it("a failed call is not repeated", async () => {
    let count = 0;
    const { url } = await listen((request, response) =>
      count++ === 0 ? response.writeHead(503, { "retry-after": "0" }).end() : request.socket.destroy(),
    );
    expect((await rejection(soapClient(Shop, { url }).getQuote(REQUEST))).status).toBe(503);
    await rejection(soapClient(Shop, { url }).getQuote(REQUEST));
    expect(count).toBe(2);
  });

  it.each([301, 302, 303, 307, 308])("nothing follows a %i to another origin", async (status) => {
    const reached = vi.fn((_request, response) => response.end(ANSWER));
    const other = await listen(reached);
    const { url } = await listen((_request, response) => response.writeHead(status, { location: other.url }).end());
    const error = await rejection(soapClient(Shop, { url, httpHeaders: { "x-key": "secret" } }).getQuote(REQUEST));
    expect(error).toMatchObject({ status, message: expect.stringContaining(`${other.url}, which is another origin`) });
    expect(reached).not.toHaveBeenCalled();
  });

  it("a redirect within the origin is followed if it keeps the POST, but not for ever", async () => {
    const { url } = await listen((request, response) => {
      const [, status, location] = /(\d+)(\/.*)/.exec(request.url) ?? [];
      if (status) response.writeHead(Number(status), { location: location === "/loop" ? request.url : location }).end();
      else response.end(request.headers["x-key"] === "secret" && request.method === "POST" ? ANSWER : "");
    });
    const call = (path: string) =>
      soapClient(Shop, { url: url + path, httpHeaders: { "x-key": "secret" } }).getQuote(REQUEST);
    expect(String((await call("/307/308/end")).price)).toBe("10.50");
    expect((await rejection(call("/302/end"))).message).toContain("does not keep a POST");
    expect((await rejection(call("/307/loop"))).message).toContain("after 5 others");
  });
});

describe.skipIf(!hasShared)(`captured answers ${NEEDS_SHARED}`, () => {
  const lookUp = (file: string) => {
    const { TaxCloud } = classesFromSchema("wsdl/taxcloud.wsdl", readShared);
    return answering(readShared(file), 200, "text/xml", {}, TaxCloud).lookup({ deliveredBySeller: false });
  };

  it("TaxCloud's reads right", async () => {
    expect((await lookUp("wsdl/taxcloud-response.xml")).lookupResult).toMatchObject({
      responseType: "Error",
      messages: { responseMessage: [{ responseType: "Error", message: "Invalid apiLoginID and/or apiKey" }] },
    });
  });

  it("a fault of SOAP 1.2 in an envelope of 1.1 reads right", async () => {
    const { code, subcodes, reason, detail } = await rejection(lookUp("wsdl/fault-1.2.xml"));
    expect([code.localName, subcodes[0].localName, reason]).toEqual(["Sender", "MessageTimeout", "Sender Timeout"]);
    expect(detail.map(({ text }) => text)).toEqual(["P5M"]);
  });
});
