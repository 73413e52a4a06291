// The peak memory of one end of a call over loopback, in a process of its own. This process is the other end.
import assert from "node:assert";
import { fork } from "node:child_process";
import { randomFillSync } from "node:crypto";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import { Element, Root, annotate, xs } from "xml-bindery";
import { soapClient, soapHandler } from "xml-bindery/soap";
import { printTable } from "./timing.mjs";

const SIZE = 50_000_000;
const CEILING = 4;
const OPTIONS = { mtom: true, maxBytes: 2 * SIZE };
const ROWS = [
  ["client", "sends"],
  ["client", "receives"],
  ["handler", "receives"],
  ["handler", "sends"],
];

class Transfer {}
annotate(Transfer, {
  class: [Root({ name: "transfer" })],
  fields: { wanted: [Element({ type: xs.int })], data: [Element({ type: xs.base64Binary })] },
});
const transfer = { action: "", request: { body: Transfer }, response: { body: Transfer } };
const Service = { name: "Files", ports: [{ name: "Main", version: "1.1", operations: { transfer } }] };

const randomBytes = (size) => randomFillSync(new Uint8Array(size));

async function serve() {
  const answer = ({ wanted, data }) => ({ wanted: data.length, data: randomBytes(wanted) });
  const handle = soapHandler(Service, { transfer: answer }, OPTIONS);
  const server = createServer(async (incoming, outgoing) => {
    const init = { method: "POST", headers: incoming.headers, body: Readable.toWeb(incoming), duplex: "half" };
    const response = await handle(new Request("http://127.0.0.1/", init));
    await pipeline(response.body, outgoing.writeHead(response.status, Object.fromEntries(response.headers)));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${server.address().port}/`, server };
}

async function call(url, sent, wanted) {
  const answer = await soapClient(Service, { url, ...OPTIONS }).transfer({ wanted, data: randomBytes(sent) });
  assert.deepEqual([answer.wanted, answer.data.length], [sent, wanted]);
}

/** In bytes. On Linux, maxRSS starts from that of the parent process. */
function peak() {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  return 1024 * (/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

export async function run() {
  const { url, server } = await serve();
  const rows = [];
  for (const [end, direction] of ROWS) {
    const probe = fork(fileURLToPath(import.meta.url), { execArgv: [] });
    probe.on("exit", (code) => assert(!code, `The ${end} has failed.`));
    const ask = async (message) => {
      probe.send(message);
      return (await once(probe, "message"))[0];
    };
    const own = end === "handler" && (await ask(["serve"]));
    const peakAfter = async (size) => {
      const sizes = (end === "client") === (direction === "sends") ? [size, 0] : [0, size];
      await (own ? call(own, ...sizes) : ask(["call", url, ...sizes]));
      return ask(["peak"]);
    };
    const before = await peakAfter(1000);
    const used = (await peakAfter(SIZE)) - before;
    probe.kill();
    rows.push([`the ${end} ${direction} it`, used / 1e6, used / SIZE, CEILING]);
  }
  server.close().closeAllConnections();
  const title = `Peak memory for an MTOM attachment of ${SIZE / 1e6} MB, the value included, above that for one of 1 kB`;
  printTable(title, ["", "MB", "÷ its size", "ceiling"], rows);
  if (rows.some(([, , ratio]) => ratio > CEILING)) process.exitCode = 1;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const tasks = { call, peak, serve: async () => (await serve()).url };
  process.on("message", async ([task, ...inputs]) => process.send((await tasks[task](...inputs)) ?? null));
}
