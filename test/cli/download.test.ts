import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import type { IncomingHttpHeaders, RequestListener } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { Command } from "commander";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { addDownloadCommand } from "../../src/cli/download-command.js";
import { BOUNDS, Fetcher } from "../../src/cli/download/fetcher.js";
import { followImports } from "../../src/cli/download/follow-imports.js";
import { addGenerateCommand } from "../../src/cli/generate-command.js";
import { addValidateCommand } from "../../src/cli/validate-command.js";
import { listen, rejection } from "../soap/loopback.js";
import { NEEDS_SHARED, hasShared, sharedPath } from "../support/shared.js";
import { schema } from "../xsd/generate/round-trip.js";

let directory: string;
let out: string;
beforeEach(() => {
  directory = mkdtempSync(join(tmpdir(), "xml-bindery-download-"));
  out = join(directory, "out");
});
afterEach(() => rmSync(directory, { recursive: true }));

/** Runs a command in this process, and gives the lines that it prints. */
async function run(...args: string[]) {
  const printed = { stdout: [] as string[], stderr: [] as string[] };
  vi.spyOn(console, "log").mockImplementation((line) => printed.stdout.push(line));
  vi.spyOn(console, "error").mockImplementation((line) => printed.stderr.push(line));
  const program = new Command().exitOverride();
  for (const add of [addDownloadCommand, addGenerateCommand, addValidateCommand]) add(program);
  await program.parseAsync(args, { from: "user" });
  return printed;
}

const download = (url: string, ...flags: string[]) => run("download", url, "--out", out, ...flags);

async function generated(...args: string[]) {
  const { stderr } = await run("generate", ...args, "--out", join(directory, "classes"));
  expect(stderr).toEqual([]);
  return readFileSync(join(directory, "classes/index.ts"), "utf8");
}

/** Serves each page by its path and query, and notes the requests. */
async function site(pages: Record<string, string | Buffer | RequestListener>) {
  const requests: [path: string, headers: IncomingHttpHeaders][] = [];
  const { url, server } = await listen((request, response) => {
    requests.push([request.url!, request.headers]);
    const page = pages[request.url!];
    if (typeof page === "function") page(request, response);
    else response.writeHead(page === undefined ? 404 : 200).end(page);
  });
  const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  return { origin: new URL(url).origin, requests, stop };
}

const redirect =
  (location: string): RequestListener =>
  (_, response) =>
    response.writeHead(302, { location }).end();
const include = (location: string) => `<xs:include schemaLocation="${location}"/>`;
const importing = (uri: string, location: string) => `<xs:import namespace="${uri}" schemaLocation="${location}"/>`;
const having = (name: string, more = "", uri?: string) =>
  schema(`${more}<xs:element name="${name}"/>`, uri ? `targetNamespace="${uri}"` : "");
const wsdl = (body: string) => `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/">${body}</definitions>`;
const saved = () => readdirSync(out).sort();

describe("download", () => {
  it("saves a service byte for byte, so that it generates with the server stopped", async () => {
    const latin = Buffer.from(
      `<?xml version="1.0" encoding="ISO-8859-1"?>\r\n${having("café", include("sub/types.xsd"))}`,
      "latin1",
    );
    const { origin, requests, stop } = await site({
      "/old": redirect("/v2/Orders.svc?wsdl"),
      "/v2/Orders.svc?wsdl": wsdl(
        `<import location="?wsdl=0"/><types>${schema(importing("urn:a", "Orders.svc?xsd=1"))}</types>`,
      ),
      "/v2/Orders.svc?wsdl=0": wsdl(`<types>${schema(include("/moved.xsd#top"))}</types>`),
      "/v2/Orders.svc?xsd=1": having("a", importing("urn:b", "?xsd=2"), "urn:a"),
      "/v2/Orders.svc?xsd=2": having("b", importing("urn:a", "?xsd=1"), "urn:b"),
      "/moved.xsd": redirect("/lib/types.xsd"),
      "/lib/types.xsd": (_, response) =>
        response.writeHead(200, { "content-encoding": "gzip", "content-type": "text/html" }).end(gzipSync(latin)),
      "/lib/sub/types.xsd": having(
        "deep",
        `${include("../types.xsd")}<xs:annotation><xs:appinfo>${include("no")}</xs:appinfo></xs:annotation>`,
      ),
    });
    const { stdout, stderr } = await download(`${origin}/old`);
    await stop();
    expect(stdout).toEqual([join(out, "Orders.wsdl")]);
    expect(stderr.at(-1)).toMatch(/^\[6\/6\] /);
    expect(requests).toHaveLength(8);
    expect(saved()).toEqual([
      "Orders-0.wsdl",
      "Orders-1.xsd",
      "Orders-2.xsd",
      "Orders.wsdl",
      "catalog.xml",
      "types-2.xsd",
      "types.xsd",
    ]);
    expect(readFileSync(join(out, "types.xsd"))).toEqual(latin);
    await run("generate", stdout[0], "--out", join(directory, "classes"));
    expect(readFileSync(join(directory, "classes/index.ts"), "utf8")).toContain("roots = [A, B, Café, Deep]");
  });

  it("sends headers and a password only to the first origin, also after a redirect, and shows neither", async () => {
    const other = await site({ "/b.xsd": having("b"), "/c.xsd": having("c") });
    const own = await site({
      "/a.xsd": schema(include(`${other.origin}/b.xsd`) + include("away")),
      "/away": redirect(`${other.origin}/c.xsd`),
    });
    const printed = await download(
      `${own.origin.replace("//", "//me:se%3Acret@")}/a.xsd`,
      "--header",
      "X-Key: secret: 1",
    );
    const secrets = ({ requests }: typeof own) =>
      requests.map(([, headers]) => [headers["x-key"], headers.authorization]);
    expect(secrets(own)).toEqual(Array(2).fill(["secret: 1", `Basic ${btoa("me:se:cret")}`]));
    expect(secrets(other)).toEqual(Array(2).fill([undefined, undefined]));
    expect(JSON.stringify(printed) + readFileSync(join(out, "catalog.xml"), "utf8")).not.toContain("cret");
    expect(await generated(printed.stdout[0])).toContain("roots = [B, C]");
    expect((await rejection(download(own.origin, "--header", "Bearer secret"))).message).toMatch(
      /^--header number 1 (?!.*secret)/,
    );
  });

  it("gives each file a plain name of its own inside --out", async () => {
    const paths = [
      "/..%2F..%2Fup.xsd",
      "/%5C..%5Cup.xsd",
      "/UP.xsd",
      "/catalog.xml",
      "/nul",
      "/",
      `/${"n".repeat(400)}`,
      "/g?file=../../x&key=secret",
    ];
    const { origin } = await site({
      "/main.xsd": schema(paths.map((path) => include(path.replace("&", "&amp;"))).join("")),
      ...Object.fromEntries(paths.map((path, index) => [path, having(`e${index}`)])),
    });
    const { stdout } = await download(`${origin}/main.xsd`);
    expect(readdirSync(directory)).toEqual(["out"]);
    expect(new Set(saved().map((name) => name.toLowerCase())).size).toBe(paths.length + 2);
    for (const name of saved()) expect(name).toMatch(/^(?!nul|.*secret)\w[\w-]{0,90}\.\w+$/);
    expect(await generated(stdout[0])).toContain("roots = [E0, E1, E2, E3, E4, E5, E6, E7]");
  });

  it("replaces what it saved from the same address, and keeps every other file", async () => {
    const pages = {
      "/a/main.xsd": having("a", include("t.xsd")),
      "/a/t.xsd": having("old"),
      "/b/main.xsd": having("b", include("t.xsd")),
      "/b/t.xsd": having("other"),
    };
    const { origin } = await site(pages);
    mkdirSync(out);
    writeFileSync(join(directory, "mine"), "mine");
    symlinkSync(join(directory, "mine"), join(out, "t.xsd"));
    const [a] = (await download(`${origin}/a/main.xsd`)).stdout;
    const [b] = (await download(`${origin}/b/main.xsd`)).stdout;
    const before = saved();
    pages["/a/t.xsd"] = having("fresh");
    expect((await download(`${origin}/a/main.xsd`)).stdout).toEqual([a]);
    expect([saved(), readFileSync(join(directory, "mine"), "utf8")]).toEqual([before, "mine"]);
    expect(await generated(a, b)).toContain("roots = [A, Fresh, B, Other]");

    writeFileSync(join(out, "catalog.xml"), "<catalog/>");
    expect((await rejection(download(`${origin}/a/main.xsd`))).message).toContain(
      "catalog.xml was not saved by download",
    );
    expect(saved()).toEqual(before);
  });

  it("does without the schemas that the generator knows", async () => {
    const other = await site({});
    const imports = ["XML/1998/namespace", "1999/xlink"].map((path) =>
      importing(`http://www.w3.org/${path}`, `${other.origin}/${path}`),
    );
    const { origin } = await site({ "/a.xsd": having("a", imports.join("")) });
    const { stdout, stderr } = await download(`${origin}/a.xsd`);
    expect(other.requests.map(([path]) => path)).toEqual(["/1999/xlink"]);
    expect(stderr.at(-1)).toMatch(/^warning: .*xlink answers with HTTP 404/);
    expect(await generated(stdout[0])).toContain("roots = [A]");
  });

  const cut: RequestListener = (request, response) =>
    response.writeHead(200, { "content-length": 999 }).write(having("b"), () => request.socket.destroy());

  it.each<[string, string | RequestListener | undefined, RegExp]>([
    ["a missing file", undefined, /b\.xsd answers with HTTP 404\. It is named in .*a\.xsd/],
    [
      "a refusal",
      (_, response) => response.writeHead(401).end(),
      /HTTP 401\. It needs a login: give one with --header/,
    ],
    ["a login page", redirect("/login"), /\/login is an HTML page, such as a login page/],
    [
      "a bare form",
      (_, response) => response.writeHead(200, { "content-type": "text/html" }).end("<form>"),
      /login page/,
    ],
    ["other XML", "<error/>", /Found <error>, but expected a schema or a WSDL/],
    ["a broken schema", schema("\n<xs:element>"), /b\.xsd:2: /],
    ["a cut answer", cut, /Cannot fetch .*b\.xsd/],
    ["a loop of redirects", redirect("b.xsd"), /redirects more than 10 times/],
    ["a local file", () => {}, /file:.* is not fetched: only http and https are/],
    ["a redirect to data", redirect("data:,x"), /redirects to data:,x, which is not fetched/],
  ])("writes nothing after %s", async (title, page, message) => {
    writeFileSync(join(directory, "local.xsd"), having("local"));
    const { origin } = await site({
      "/a.xsd": schema(include(title === "a local file" ? `file://${directory}/local.xsd` : "b.xsd")),
      "/login": "<!DOCTYPE html>\n<html><meta charset=utf-8>Sign in",
      ...(page && { "/b.xsd": page }),
    });
    expect((await rejection(download(`${origin}/a.xsd`))).message).toMatch(message);
    expect(existsSync(out)).toBe(false);
  });

  it.each(["a.xsd", "file:///a.xsd"])("refuses the address %s", async (url) => {
    expect((await rejection(download(url))).message).toContain("starts with http://");
  });

  const drip: RequestListener = (_, response) => {
    const timer = setInterval(() => response.write(" ".repeat(1000)), 5);
    response.on("close", () => clearInterval(timer));
  };

  it.each<[object, RequestListener, string]>([
    [{ files: 5 }, ({ url }, response) => response.end(schema(include(`${url}x`))), "limit of 5 files"],
    [{ bytes: 5000 }, drip, "limit of 5000 bytes"],
    [{ seconds: 0.1 }, drip, "limit of 0.1 seconds"],
    [{ silentSeconds: 0.1 }, () => {}, "sent nothing for 0.1 seconds"],
  ])("gives up at %j", async (bounds, listener, words) => {
    const fetcher = new Fetcher((await listen(listener)).url, new Headers(), { ...BOUNDS, ...bounds });
    const error = await rejection(followImports(fetcher, { onProgress() {}, onWarning() {} }));
    expect(error.message).toContain(words);
  });
});

describe("the commands that read schemas", () => {
  const REMOTE = "https://schemas.invalid/xsd/";
  const catalog = (copy: string) =>
    `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="${REMOTE}b.xsd" uri="${copy}"/></catalog>`;
  function put(name: string, text: string) {
    mkdirSync(join(directory, name, ".."), { recursive: true });
    writeFileSync(join(directory, name), text);
    return join(directory, name);
  }

  it("use --map, then --catalog, then that of --config, and then the one beside the first schema", async () => {
    const main = put("a.xsd", schema(include(`${REMOTE}b.xsd`)));
    for (const name of ["mapped", "flag", "config", "beside"]) put(`${name}/b.xsd`, having(name));
    put("catalog.xml", catalog("beside/b.xsd"));
    put("config/c.xml", catalog("b.xsd"));
    const config = ["--config", put("config/c.json", '{ "catalogs": ["c.xml"] }')];
    const flag = ["--catalog", put("flag/c.xml", catalog("b.xsd"))];
    expect(await generated(main)).toContain("[Beside]");
    expect(await generated(main, ...config)).toContain("[Config]");
    expect(await generated(main, ...config, ...flag)).toContain("[Flag]");
    expect(await generated(main, ...flag, "--map", `${REMOTE}=${directory}/mapped/`)).toContain("[Mapped]");
    const silent = { stdout: [], stderr: [] };
    expect(await run("validate", main, "--xml", put("1.xml", "<beside/>"))).toEqual(silent);
    expect(await run("validate", main, ...flag, "--xml", put("2.xml", "<flag/>"))).toEqual(silent);
  });

  it("pass over a catalog.xml that is another kind of document", async () => {
    put("catalog.xml", "<catalog><book/></catalog>");
    expect(await generated(put("a.xsd", having("catalog")))).toContain("[Catalog]");
  });

  it.skipIf(!hasShared)(`generate MusicXML and CycloneDX from their own catalogs ${NEEDS_SHARED}`, async () => {
    // Of XLink's types, the copy that the catalog names has only this one.
    expect(await generated(sharedPath("schemas/musicxml/xsd/musicxml.xsd"))).toMatch(
      /export type \w*Type\w* = "simple";/,
    );
    expect(await generated(sharedPath("schemas/cyclonedx/xsd/bom-1.6.xsd"))).toContain('"Apache-2.0"');
  });
});
