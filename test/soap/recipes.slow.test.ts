import * as assert from "node:assert/strict";
import * as crypto from "node:crypto";
import { WSSecurity } from "soap";
import { expect, it } from "vitest";
import * as library from "xml-bindery";
import * as soap from "xml-bindery/soap";
import { runModule } from "../support/compile.js";
import { codeBlocks, readPage } from "../support/markdown.js";
import { NOWHERE, SOAP_11, envelope } from "./wsdls.js";

it("the recipe's UsernameToken has the digest that the package soap makes", async () => {
  const { code } = codeBlocks(readPage("docs/recipes.md")).find((block) => block.code.includes("class UsernameToken"));
  const modules = {
    "node:assert/strict": assert,
    "node:crypto": crypto,
    "xml-bindery": library,
    "xml-bindery/soap": soap,
  };
  const { handle } = runModule(
    `${code.slice(0, code.indexOf("const client"))} export { handle };`,
    "standard",
    modules,
  );
  async function statusFor(password: string) {
    const token = new WSSecurity("ann", password, { passwordType: "PasswordDigest", mustUnderstand: true }).toXML();
    const body = envelope("", token).replace("<s:Envelope", `$& xmlns:soap="${SOAP_11}"`);
    return (await handle(new Request(NOWHERE, { method: "POST", body }))).status;
  }
  expect([await statusFor("secret"), await statusFor("guess")]).toEqual([200, 500]);
});
