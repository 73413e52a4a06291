import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { inspect } from "node:util";
import { describe, expect, it, vi } from "vitest";
import { Commit, Element, Root, fromXML, xs } from "xml-bindery";
import { SOAPFault, soapClient, soapHandler } from "xml-bindery/soap";
import { standardSchema, validateXML } from "xml-bindery/validate";
import { failure } from "../support/failure.js";
import { listen, rejection } from "./loopback.js";
import { NOWHERE, QUOTE_REQUEST, QUOTE_RESPONSE, SHOP_WSDL, envelope, load } from "./wsdls.js";

const { Shop } = load(SHOP_WSDL);
const REQUEST = { symbol: "ACME", count: 1 };
const post = (handle, body: string) => handle(new Request(NOWHERE, { method: "POST", body: envelope(body) }));

describe("a fault from a service that a handler calls", () => {
  const trace = envelope(
    "<s:Fault><faultcode>s:Client</faultcode><faultstring>secret</faultstring><detail><at>secret</at></detail></s:Fault>",
  );
  const backend = soapClient(Shop, { url: NOWHERE, fetch: () => new Response(trace, { status: 500 }) });

  it("goes to onError, and not to the caller", async () => {
    const onError = vi.fn();
    const handle = soapHandler(Shop, { getQuote: (request) => backend.getQuote(request) }, { onError });
    const text = await (await post(handle, QUOTE_REQUEST)).text();
    expect(text).toContain("soap:Server");
    expect(text).not.toContain("secret");
    expect(onError).toHaveBeenCalledExactlyOnceWith(expect.objectContaining({ name: "SOAPFault", reason: "secret" }));
  });

  it("is sent if the handler makes one like it", async () => {
    const getQuote = (request) =>
      backend.getQuote(request).catch((fault) => Promise.reject(new SOAPFault(fault.code, fault.reason, fault.detail)));
    expect(await (await post(soapHandler(Shop, { getQuote }), QUOTE_REQUEST)).text()).toContain("<at>secret</at>");
  });
});

function committing(action: () => unknown) {
  @Root({ name: "order" })
  class Order {
    @Commit() load() {
      action();
    }
  }
  return Order;
}

const readMissing = () => readFileSync("no-such-folder/secret.json", "utf8");
const thrower = (error: Error) => () => {
  throw error;
};

describe.each([
  ["a missing file", readMissing],
  ["a missing program", () => execFileSync("./no-such-secret")],
  ["a bare code", thrower(Object.assign(new Error("cannot reach secret.internal"), { code: "ECONNREFUSED" }))],
  ["one of several", thrower(new AggregateError([Object.assign(new Error(), { errno: -2 })], "no secret.json"))],
  ["a wrapped one", thrower(new Error("loading secret.json", { cause: Object.assign(new Error(), { errno: -2 }) }))],
])("a system error in a callback: %s", (_title, action) => {
  const Order = committing(action);

  it("is in the error's message, but in no part of an issue", () => {
    const error = failure(() => fromXML(Order, "<order/>"));
    const issues = [
      error.toJSON(),
      ...validateXML(Order, "<order/>").issues,
      ...standardSchema(Order)["~standard"].validate("<order/>").issues,
    ];
    expect(error.message).toContain("secret");
    expect(issues.map(({ message }) => message)).toEqual(Array(3).fill("The content was refused."));
    expect(JSON.stringify(issues)).not.toContain("secret");
  });

  it("is the receiver's fault", async () => {
    const onError = vi.fn();
    const operations = { send: { action: "", request: { body: Order } } };
    const service = { name: "S", ports: [{ name: "P", version: "1.1", operations }] } as const;
    const text = await (await post(soapHandler(service, { send() {} }, { onError }), "<order/>")).text();
    expect(text).toContain("soap:Server");
    expect(text).not.toContain("secret");
    expect(onError.mock.calls[0][0].message).toContain("secret");
  });
});

it("a system error in a scalar of the user's is named by its code alone", () => {
  @Root({ name: "a" })
  class A {
    @Element({ type: xs.custom({ parse: readMissing, format: String }) }) b!: string;
  }
  const [issue] = validateXML(A, "<a><b>x</b></a>").issues;
  expect(issue.hint).toContain("ENOENT");
  expect(JSON.stringify(issue)).not.toContain("secret");
});

it.each([
  Object.assign(new Error("The card has expired."), { code: "EXPIRED" }),
  new Error("too much recursion"),
  new RangeError('"Maximum call stack size exceeded" is no name.'),
])("a callback's own refusal is quoted: %s", (error) => {
  const { issues } = validateXML(committing(thrower(error)), "<order/>");
  expect(issues).toMatchObject([{ code: "callback", message: `The content was refused: ${error.message}` }]);
});

describe("a user and a password in the url", () => {
  it.each([
    ["ann:secret", "ann:secret"],
    ["a%40b:s%C3%A9cret%2F100%", "a@b:sécret/100%"],
    ["token", "token:"],
  ])("%s is Basic authorization, also after a redirect", async (written, meant) => {
    const seen = [];
    const { url } = await listen((request, response) => {
      seen.push(request.headers.authorization);
      if (request.url === "/soap") response.writeHead(307, { location: "/moved" }).end();
      else response.end(envelope(QUOTE_RESPONSE));
    });
    await soapClient(Shop, { url: url.replace("//", `//${written}@`) }).getQuote(REQUEST);
    expect(seen).toEqual(Array(2).fill(`Basic ${Buffer.from(meant).toString("base64")}`));
  });

  it("no error shows them", async () => {
    const { url } = await listen((request) => request.destroy());
    const errors = [
      await rejection(soapClient(Shop, { url: new URL(url.replace("//", "//ann:secret@")) }).getQuote(REQUEST)),
      failure(() => soapClient(Shop, { url: url.replace("//", "//ann:secret#1@") })),
    ];
    expect(errors[1].message).toContain("Percent-encode");
    expect(errors.map((error) => inspect(error, { depth: 5 }).replace(/^\s+at .*$/gm, "")).join()).not.toContain(
      "secret",
    );
  });
});
