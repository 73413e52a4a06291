import { spawn, spawnSync, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { CHECKOUT } from "../support/programs.js";
import { useChromium } from "./chromium.js";

const MAIN = join(CHECKOUT, "build/examples/playground/main.js");
const order = (content: string) => `<order id="1"><placed>2031-01-01T00:00:00Z</placed>${content}</order>`;

const browser = useChromium();
const textOf = (selector: string) => browser.page.locator(selector).textContent();
const eventually = (selector: string) => expect.poll(() => textOf(selector), { timeout: 20_000 });
let server: ChildProcess;
let url: string;

beforeAll(async () => {
  server = spawn(process.execPath, [MAIN], {
    env: { ...process.env, PORT: "0" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(String(await once(server.stdout, "data")));
});
afterAll(() => void server?.kill());
beforeEach(async () => {
  await browser.page.goto(url);
  await eventually("#model").toContain("class Order");
});

async function drop(bytes: Uint8Array): Promise<void> {
  const dataTransfer = await browser.page.evaluateHandle(
    (numbers) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(numbers)], "<b>order.xml"));
      return transfer;
    },
    [...bytes],
  );
  await browser.page.dispatchEvent("#xml", "drop", { dataTransfer });
}

test("it opens on a sample, as typed objects and written back", async () => {
  expect(await browser.page.locator(".leaf").allTextContents()).toEqual(
    expect.arrayContaining(["id: 9007199254740993n bigint", 'sku: "007" string', "price: 10.50 BigDecimal"]),
  );
  expect(await textOf("#written")).toContain("<placed>2031-04-05T06:30:00");
});

test("each faulty sample is marked at its line", async () => {
  const { page } = browser;
  const found = [];
  for (const index of [2, 3, 4, 5]) {
    await page.selectOption("#samples", { index });
    const [mark, area] = [await page.locator(".mark").boundingBox(), await page.locator("#xml").boundingBox()];
    found.push([(await textOf("#message")).split(":")[0], Math.floor((mark.y - area.y) / mark.height) + 1]);
  }
  expect(found).toEqual([
    ["value", 8],
    ["unexpected", 3],
    ["missing", 7],
    ["syntax", 6],
  ]);
  expect(await textOf("#written")).toBe("");
});

test("the keyboard alone skips unknown content, edits, and goes to a fault", async () => {
  const { page } = browser;
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("Tab", "ArrowDown", "ArrowDown");
  await eventually("#message").toContain("<notes>");
  await press("Tab", "Tab", "Space");
  await eventually("#message").toBe("Read an Order.");
  await press("Tab", "ControlOrMeta+A");
  await page.keyboard.insertText(order(`${"\n".repeat(99)}<line/>${"\n".repeat(99)}`));
  await press("Tab", "Enter");
  expect(
    await page.evaluate(() => {
      const { value, selectionStart } = document.activeElement as HTMLTextAreaElement;
      return value.slice(selectionStart).trim();
    }),
  ).toMatch(/^<line\/>/);
  const area = await page.locator("#xml").boundingBox();
  await expect
    .poll(async () => Math.abs((await page.locator(".mark").boundingBox()).y - area.y - area.height / 2))
    .toBeLessThan(40);
});

test("markup in pasted text stays text, in the tree, the output and the errors", async () => {
  const markup = "<img src=x onerror=alert(1)>";
  await browser.page.fill("#xml", order(`<note><![CDATA[${markup}]]></note>`));
  expect(await textOf("#tree")).toContain(markup);
  expect(await textOf("#written")).toContain("&lt;img");
  expect(await browser.page.locator("img, note").count()).toBe(0);
  await browser.page.fill("#xml", order(`<line sku="a"><price><![CDATA[${markup}]]></price></line>`));
  expect(await textOf("#message")).toContain(markup);
  expect(await browser.page.locator("img").count()).toBe(0);
});

test.each([
  ["ISO-8859-1", Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${order("<note>café</note>")}`, "latin1")],
  ["UTF-16", Buffer.from(`\uFEFF${order("<note>café</note>")}`, "utf16le")],
])("a dropped file in %s is read from its bytes", async (_encoding, bytes) => {
  await drop(bytes);
  await eventually("#message").toBe(`Read an Order from the ${bytes.length} bytes of <b>order.xml.`);
  expect(await textOf("#tree")).toContain('"café"');
  expect(await browser.page.inputValue("#xml")).toContain("café");
});

test("a chosen file whose bytes do not fit its encoding is an error", async () => {
  const buffer = Buffer.from(order("<note>café</note>"), "latin1");
  await browser.page.setInputFiles("#picker", { name: "order.xml", mimeType: "application/xml", buffer });
  await eventually("#message").toMatch(/^encoding: /);
});

test("the server has no other file", async () => {
  expect((await fetch(`${url}package.json`)).status).toBe(404);
});

test("a port that is taken, or is no port, gets a plain message", () => {
  const start = (PORT: string) =>
    spawnSync(process.execPath, [MAIN], { env: { ...process.env, PORT }, encoding: "utf8" });
  expect(start(new URL(url).port)).toMatchObject({ status: 1, stderr: expect.stringContaining("is in use") });
  expect(start("eighty")).toMatchObject({ status: 1, stderr: expect.stringContaining("PORT=eighty cannot be used") });
});
