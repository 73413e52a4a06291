// How a command that takes schemas finds and reads them.
import { existsSync, readFileSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { InvalidArgumentError, type Command } from "commander";
import { DEFAULT_LIMITS, type Limits } from "../base/limits.js";
import { XMLError } from "../base/xml-error.js";
import { isCatalog } from "../xsd/generate/parse/catalogs.js";
import { isRemote } from "../xsd/generate/parse/locations.js";
import { tryReading } from "../xsd/generate/parse/read-document.js";

export interface SchemaFlags {
  readonly map?: ReadonlyMap<string, string>;
  readonly catalog?: readonly string[];
  readonly limit?: Partial<Limits>;
}

const READ_FAULTS = new Map([
  ["ENOENT", "there is no such file."],
  ["EISDIR", "it is a directory."],
  ["EACCES", "permission is denied."],
]);

export const CATALOG_FILE = "catalog.xml";
const USUAL_CATALOGS = [CATALOG_FILE, "xmlcatalog.xml"];

const LIMIT_NAMES = Object.keys(DEFAULT_LIMITS);

/** Adds the options that give {@link SchemaFlags}. */
export function addSchemaFlags(command: Command): Command {
  command
    .option(
      "--map <URL=FILE>",
      "a local copy of a schemaLocation, or with URL/=DIR of all below it; may be repeated",
      addLocalCopy,
    )
    .option(
      "--catalog <file>",
      `an OASIS XML catalog; may be repeated. A ${USUAL_CATALOGS.join(" or ")} beside the first schema is used too`,
      addCatalog,
    );
  return addLimitFlag(command);
}

export function addLimitFlag(command: Command): Command {
  return command.option(
    "--limit <NAME=N>",
    `another bound on a document's ${LIMIT_NAMES.join(", ")}; may be repeated`,
    addLimit,
  );
}

/** An error's message. That of a limit names the flag in place of the option that it advises to raise. */
export function messageOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  if (!(error instanceof XMLError) || error.code !== "limit") return message;
  return message.replace(/limits\.(\w+)( \(\w+\)\.) Raise that option/, "the limit $1$2 Raise it with --limit $1=N");
}

export function warn(message: string): void {
  console.error(`warning: ${message.replace(/\s+/g, " ")}`);
}

/** The catalogs that were given, and then those beside the first schema. Many other documents have such a name. */
export function catalogsFor([first]: readonly string[], given: readonly string[] = []): readonly string[] {
  const beside = USUAL_CATALOGS.map((name) => schemaPath(join(dirname(first), name))).filter((path) => {
    const content = tryReading(readFile, path);
    return !(content instanceof Error) && isCatalog(content);
  });
  return [...given, ...beside];
}

function addCatalog(path: string, earlier: readonly string[] = []): string[] {
  return [...earlier, schemaPath(path)];
}

function addLimit(text: string, limits: Partial<Limits> | undefined): Partial<Limits> {
  const [, name, digits] = /^(\w+)=(\d+|Infinity)$/.exec(text) ?? [];
  if (LIMIT_NAMES.includes(name)) return { ...limits, [name]: Number(digits) };
  throw new InvalidArgumentError(`Give it as NAME=N, with one of ${LIMIT_NAMES.join(", ")}.`);
}

/** Either side may hold `=`, so the split is the last one that leaves a file that exists. */
function addLocalCopy(text: string, copies: ReadonlyMap<string, string> | undefined): Map<string, string> {
  const splits = [...text.matchAll(/(?<=.)=(?=.)/g)].map(({ index }) => index);
  const at = splits.findLast((index) => existsSync(text.slice(index + 1))) ?? splits.at(-1);
  if (at === undefined) throw new InvalidArgumentError("Give it as URL=FILE.");
  return new Map(copies).set(text.slice(0, at), schemaPath(text.slice(at + 1)));
}

/** With the separator that a schemaLocation has. */
export function schemaPath(path: string): string {
  if (isRemote(path) && !existsSync(path)) return path;
  const local = isAbsolute(path) ? path : relative(".", path) || ".";
  return local.replaceAll(sep, "/");
}

export function readFile(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (cause) {
    throw fileError(cause);
  }
}

/** An error of the file system, in plain words where it is a common one. */
export function fileError(cause: unknown): Error {
  const fault = READ_FAULTS.get((cause as NodeJS.ErrnoException).code ?? "");
  return fault ? new Error(fault, { cause }) : (cause as Error);
}
