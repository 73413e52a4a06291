import { expect, it, vi } from "vitest";
import * as library from "xml-bindery";
import * as soap from "xml-bindery/soap";
import { runModule } from "../support/compile.js";
import { load, manualBlocks } from "./wsdls.js";

it("the manual's client gets a price from the manual's mock", async () => {
  const [wsdl, client, mock] = manualBlocks();
  const modules = { "xml-bindery": library, "xml-bindery/soap": soap, "./quotes/index.js": load(wsdl) };
  /** Runs a program with `console` and `fetch` of the test's own, and gives one of its constants. */
  function run(program: string, constant: string, globals: object) {
    const [imports, body] = program.replace("export const", "const").split(/(?<=;)\n\n(.*)/s);
    const source = `${imports} export async function main({ console, fetch }) { ${body}\n return ${constant}; }`;
    return runModule(source, "standard", modules).main(globals);
  }
  const log = vi.fn();
  const handle = await run(mock, "handle", { console: { log } });
  expect(log.mock.calls).toEqual([["XYZ"]]);
  const fetch = (url: string, init: RequestInit) => handle(new Request(url, init));
  expect(client).toContain("{ url:");
  expect(String(await run(client.replace("{ url:", "{ fetch, url:"), "price", { fetch }))).toBe("10.50");
});
