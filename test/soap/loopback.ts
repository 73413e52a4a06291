import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { Readable } from "node:stream";
import { expect, onTestFinished } from "vitest";
import { XMLNode, fromXML } from "xml-bindery";
import { soapClient, soapHandler } from "xml-bindery/soap";
import { NOWHERE } from "./wsdls.js";

/** Starts a server on loopback for the rest of the test. */
export async function listen(listener: RequestListener): Promise<{ url: string; server: Server }> {
  const server = createServer(listener);
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/soap`, server };
}

/** Puts a handler behind Node's HTTP server. */
export const listenerFor =
  (handle: (request: Request) => Promise<Response>): RequestListener =>
  async (incoming, outgoing) => {
    const { method, headers } = incoming;
    const init = { method, headers, body: method === "POST" ? Readable.toWeb(incoming) : null, duplex: "half" };
    const response = await handle(new Request(`http://127.0.0.1${incoming.url}`, init as RequestInit));
    outgoing
      .writeHead(response.status, Object.fromEntries(response.headers))
      .end(Buffer.from(await response.arrayBuffer()));
  };

/** What a promise is rejected with. */
export const rejection = (promise: Promise<unknown>): Promise<any> =>
  promise.then(
    () => expect.unreachable("expected a rejection"),
    (error) => error,
  );

/** Reads the message that `write` gives for the name of an rpc wrapper. */
type Exchange = (operation: string, write: (wrapper: string) => any, options?: object, type?: string) => Promise<any>;

/** For a service whose operations answer with what they take: reading a message as an answer, and as a request. */
export function exchanges(service: any): [string, Exchange][] {
  const methodOf = (operation: string) => operation[0].toLowerCase() + operation.slice(1);
  const asAnswer: Exchange = (operation, write, options, type = "text/xml") => {
    const [port] = service.ports;
    const declared = port.operations[methodOf(operation)];
    const call = { ...declared, request: { ...declared.request, body: undefined } };
    const fetch = () => new Response(write(`${operation}Response`), { headers: { "content-type": type } });
    const reduced = { ...service, ports: [{ ...port, operations: { call } }] };
    return soapClient(reduced, { url: NOWHERE, fetch, ...options }).call();
  };
  const asRequest: Exchange = async (operation, write, options, type = "text/xml") => {
    let received: unknown;
    const handlers = { [methodOf(operation)]: (request: unknown) => Promise.reject((received = request)) };
    const handle = soapHandler(service, handlers, { onError() {}, ...options });
    const init = { method: "POST", body: write(operation), headers: { "content-type": type } };
    const fault = fromXML(XMLNode, await (await handle(new Request(NOWHERE, init))).text()).find("Body/Fault");
    if (received) return received;
    expect(fault.text).toMatch(/^soap:(Client|Sender)/);
    throw new Error(fault.text);
  };
  return [
    ["in an answer", asAnswer],
    ["in a request", asRequest],
  ];
}
