// Requests of nearly the default maxBytes, each answered by a process with a small heap.
import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { CHECKOUT } from "../support/programs.js";
import { PEOPLE_WSDL, envelope } from "./wsdls.js";

const PROGRAM = `
import { readFileSync } from "node:fs";
import { soapHandler } from "xml-bindery/soap";
import { classesFromSchema } from "xml-bindery/xsd";
const [wsdl, body] = JSON.parse(readFileSync(0, "utf8"));
const handlers = { pair: () => ({ a: null, b: null }), keep: () => ({ value: null }), meet: () => ({ people: [] }) };
const handle = soapHandler(classesFromSchema("main.wsdl", () => wsdl).Shop, handlers);
console.log(await (await handle(new Request("http://service.invalid/", { method: "POST", body }))).text());`;

const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
const call = (name: string, parts: string) => `<r:${name} xmlns:r="urn:rpc">${parts}</r:${name}>`;
const references = call("Meet", `<people>${'<a href="#x"/>'.repeat(100_000)}</people>`);

it.each([
  [
    "a million items",
    "PairResponse",
    call("Pair", `<a id="x"><name/><tags>${"<a/>".repeat(1e6)}</tags></a><b href="#x"/>`),
  ],
  ["many references to a long nil", "references repeat", `${references}<m id="x" ${XSI} i:nil="${" ".repeat(1e6)}1"/>`],
  [
    "a header with many attributes in a long namespace",
    "exceeds the limit",
    "",
    `<t:h xmlns:n="${"u".repeat(900_000)}" ${Array.from({ length: 9000 }, (_, at) => `n:a${at}=""`).join(" ")}/>`,
  ],
])("a handler answers %s within 512 MB", (_title, expected, body, headers = "") => {
  const input = JSON.stringify([PEOPLE_WSDL, envelope(body, headers)]);
  const flags = ["--max-old-space-size=512", "--input-type=module", "--eval", PROGRAM];
  expect(execFileSync(process.execPath, flags, { cwd: CHECKOUT, input, encoding: "utf8" })).toContain(expected);
});
