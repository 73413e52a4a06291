import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT } from "./programs.js";

export const readPage = (page: string) => readFileSync(join(CHECKOUT, page), "utf8");

const EXAMPLES = readdirSync(join(CHECKOUT, "examples"), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => join("examples", name));

export const PAGES = [".", "docs", "bench", "examples", ...EXAMPLES].flatMap((folder) =>
  readdirSync(join(CHECKOUT, folder))
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(folder, name)),
);

export interface CodeBlock {
  language: string;
  code: string;
  /** The line of the opening fence, from 1. */
  line: number;
}

const FENCED = /^( *)```(\w*).*\n([^]*?)^ *```$/gm;

export function codeBlocks(page: string): CodeBlock[] {
  return [...page.matchAll(FENCED)].map(({ 1: indent, 2: language, 3: code, index }) => ({
    language,
    code: code.replaceAll(new RegExp(`^${indent}`, "gm"), ""),
    line: page.slice(0, index).split("\n").length,
  }));
}

/** The targets of the page's links, outside code. */
export function links(page: string): string[] {
  const prose = page.replaceAll(FENCED, "").replaceAll(/`[^`\n]*`/g, "");
  return [...prose.matchAll(/\]\(([^)\s]+)[^)]*\)/g)].map((match) => match[1]);
}

/** The anchors that GitHub gives the page's headings. */
export function anchors(page: string): string[] {
  return [...page.replaceAll(FENCED, "").matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replaceAll(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}
