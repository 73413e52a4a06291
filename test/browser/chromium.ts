import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, type Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, beforeEach, expect } from "vitest";

function findChromium(): string {
  const onPath = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
  );
  const path = process.env.CHROMIUM || onPath.find((candidate) => existsSync(candidate));
  if (!path) throw new Error("Chromium is not on PATH. Install it, or set CHROMIUM to its path.");
  return path;
}

/** Gives each test a new page, and fails the test if the page logs an error, as it does when its policy is broken. */
export function useChromium(): { page: Page; errors: string[] } {
  const current = { page: undefined as Page, errors: [] as string[] };
  let browser;

  beforeAll(async () => {
    const args = [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ];
    browser = await chromium.launch({ executablePath: findChromium(), args });
  });
  beforeEach(async () => {
    current.errors = [];
    // A context of its own lets a test open more tabs.
    current.page = await (await browser.newContext()).newPage();
    current.page.on("pageerror", (error) => current.errors.push(error.message));
    current.page.on("console", (message) => message.type() === "error" && current.errors.push(message.text()));
  });
  afterEach(async () => {
    await current.page?.context().close();
    expect(current.errors).toEqual([]);
  });
  afterAll(() => browser?.close());
  return current;
}
