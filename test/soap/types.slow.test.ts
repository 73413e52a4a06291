import { describe, expect, it } from "vitest";
import { generateClasses } from "xml-bindery/xsd";
import { NEEDS_SHARED, hasShared, readShared } from "../support/shared.js";
import { COMPILER_STYLES, compilerComplaints, inRepository } from "../support/strict-compiler.js";
import { PEOPLE_WSDL, SHOP_WSDL, manualBlocks, definitions, element, part, shopOf, types } from "./wsdls.js";

/** Its second port has a port type of its own. */
const MIXED_WSDL = definitions(
  types(`${element("Empty")}<xs:element name="Name" type="xs:string"/><xs:element name="Pick"><xs:complexType><xs:choice>
      <xs:element name="a" type="xs:int"/><xs:element name="b" type="xs:int"/></xs:choice></xs:complexType></xs:element>`) +
    shopOf([
      { name: "Ping", input: "", output: "" },
      { name: "Touch", input: part("Empty"), output: part("Empty") },
      { name: "Greet", input: part("Name"), output: part("Name") },
      { name: "Pick", input: part("Pick") },
      { name: "Swap", input: part("Pick"), output: part("Pick") },
    ]).replace("</service>", '<port name="Admin" binding="t:Admin"/>$&') +
    `<portType name="Admin"><operation name="Reset"><input message="t:in2"/></operation></portType>
    <binding name="Admin" type="t:Admin"><soap:binding/><operation name="Reset"/></binding>`,
);

const USAGE = `
import { build } from "xml-bindery";
import type { BigDecimal } from "xml-bindery/math";
import { SOAPFault, soapClient, soapHandler, type SOAPClient, type SOAPHandlers, type SOAPService } from "xml-bindery/soap";
import { Pick, Shop as Mixed } from "./mixed/index.js";
import { Boss, Shop as People, type Person } from "./people/index.js";
import { GetQuote, Login, Shop, services } from "./shop/index.js";

const url = "";
export const shop: SOAPClient<typeof Shop> = soapClient(services[0], { url, port: "New", fetch, httpHeaders: new Headers() });
const quote = await shop.getQuote({ symbol: "A", count: 1 }, { headers: [build(Login, { user: "u" })], signal: AbortSignal.abort() });
export const price: BigDecimal = quote.price;
export const sum: number = (await shop.add({ a: 1, b: 2 })).sum;
export const logged: Promise<void> = shop.log({ text: "" });
await shop.getQuote(new GetQuote());
const people = soapClient(People, { url, mtom: true });
const met = await people.meet({ people: [{ name: "Ann", tags: ["a", null] }, build(Boss, { name: "Bob", staff: [{ name: "Cy" }] }), null] });
export const guests: (Person | null)[] | null = met.people;
export const grid: ((number | null)[] | null)[] | null = (await people.rows({ grid: [[1], []] })).grid;
// @ts-expect-error
await people.rows({ grid: [1] });
// @ts-expect-error
await people.count({ count: null });
// @ts-expect-error
await shop.getQuote({ symbol: "A" });
// @ts-expect-error
await shop.getQuote({ symbol: 1, count: 1 });
// @ts-expect-error
await shop.getQuote({ symbol: "A", count: 1, extra: 1 });
// @ts-expect-error
await shop.getQuote();
// @ts-expect-error
await shop.other();
// @ts-expect-error
quote.other;
// @ts-expect-error
soapClient(Shop, { url, port: "Other" });
// @ts-expect-error
soapClient(Shop, {});

export const mixed = soapClient(Mixed, { url });
await Promise.all([mixed.ping(), mixed.ping(undefined, {}), mixed.touch(), mixed.greet("Ann"), mixed.pick({ a: 1 }), mixed.pick(new Pick())]);
await soapClient(Mixed, { url, port: "Admin" }).reset({ value: "all" });
// @ts-expect-error
await mixed.pick({ a: 1, b: 2 });
// @ts-expect-error
await mixed.ping({ a: 1 });
// @ts-expect-error
await mixed.reset("all");

const handlers: SOAPHandlers<typeof Shop> = {
  async getQuote({ symbol }, { headers, httpRequest }) {
    if (headers.length === 0) throw new SOAPFault("Sender", httpRequest.url);
    return { price: symbol.trim() };
  },
  log() {},
  add: ({ a, b }) => ({ sum: a + b }),
};
export const handle: (request: Request) => Promise<Response> = soapHandler(Shop, handlers);
// @ts-expect-error
soapHandler(Shop, { getQuote: handlers.getQuote, log() {} });
// @ts-expect-error
soapHandler(Shop, { ...handlers, add: () => ({ sum: "1" }) });
// @ts-expect-error
soapHandler(Shop, { ...handlers, add() {} });
// @ts-expect-error
soapHandler(Shop, { ...handlers, other() {} });
const seen: unknown[] = [];
soapHandler(Mixed, { async ping() {}, touch() {}, greet: ({ value }) => value, pick: ({ a }) => seen.push(a), swap: (pick) => pick });
soapHandler(Mixed, { ping() {}, touch: () => ({}), greet: async (name) => name, pick() {}, swap: async () => build(Pick, new Pick()), reset: async ({ value }) => seen.push(value) });
soapHandler(Mixed, { reset() {} }, { port: "Admin" });
// @ts-expect-error
soapHandler(Mixed, {}, { port: "Admin" });

export const untyped = (service: SOAPService, any: any) => [
  soapClient(service, { url, port: "P" })["a"]?.({ b: 1 }),
  soapClient(any, { url })["a"]?.(),
  soapHandler(any, { a: (request) => request.b }),
];
`;

const inFolder = (folder: string, files: Map<string, string>) =>
  [...files].map(([name, code]) => [inRepository(`test/soap-usage/${folder}/${name}`), code] as const);

const paths = { "xml-bindery": [inRepository("src/index.ts")], "xml-bindery/*": [inRepository("src/*/index.ts")] };

it.each([
  ["the DOM", { lib: ["lib.es2023.d.ts", "lib.dom.d.ts"] }],
  ["Node", { types: ["node"], typeRoots: [inRepository("node_modules/@types")] }],
])("right calls and handlers compile with the types of %s, and wrong ones do not", (_title, platform) => {
  const modules = new Map([
    [inRepository("test/soap-usage/main.ts"), USAGE],
    ...inFolder(
      "shop",
      generateClasses("shop.wsdl", () => SHOP_WSDL, { split: true }),
    ),
    ...inFolder(
      "people",
      generateClasses("people.wsdl", () => PEOPLE_WSDL),
    ),
    ...inFolder(
      "mixed",
      generateClasses("mixed.wsdl", () => MIXED_WSDL),
    ),
  ]);
  expect(compilerComplaints(modules, { ...COMPILER_STYLES[0][1], paths, ...platform })).toBe("");
});

it("the manual's programs compile", () => {
  const [wsdl, ...programs] = manualBlocks();
  const modules = new Map([
    ...programs.map((code, index) => [inRepository(`test/soap-usage/program-${index}.ts`), code] as const),
    ...inFolder(
      "quotes",
      generateClasses("quotes.wsdl", () => wsdl),
    ),
  ]);
  const options = { paths, lib: ["lib.es2023.d.ts", "lib.dom.d.ts"], noUnusedLocals: false };
  expect([programs.length, compilerComplaints(modules, options)]).toEqual([2, ""]);
});

describe.skipIf(!hasShared)(`published WSDLs ${NEEDS_SHARED}`, () => {
  it.each(COMPILER_STYLES)("give modules that pass the strictest compiler with %s", (_style, options) => {
    const literal = ["authentication", "geotrust", "marketo", "rpc_operation", "taxcloud"].map(
      (name) => `wsdl/${name}`,
    );
    const modules = [...literal, "schemas/encoded/jira", "schemas/encoded/data_exchange"].flatMap((name) => {
      const files = generateClasses(`${name}.wsdl`, readShared, { onWarning() {} });
      const main = `import { soapClient } from "xml-bindery/soap"; import { services } from "./index.js";
        export const client = soapClient(services[0], { url: "" });`;
      return inFolder(name, files.set("main.ts", main));
    });
    expect(compilerComplaints(new Map(modules), { ...options, paths })).toBe("");
  });
});
