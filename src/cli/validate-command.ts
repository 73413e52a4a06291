import { readFileSync } from "node:fs";
import { InvalidArgumentError, type Command } from "commander";
import type { XMLIssue } from "../base/xml-error.js";
import { validateXML } from "../validate/validate-xml.js";
import { classesFromSchema } from "../xsd/generate/classes-from-schema.js";
import {
  addSchemaFlags,
  catalogsFor,
  messageOf,
  readFile,
  schemaPath,
  warn,
  type SchemaFlags,
} from "./schema-input.js";

interface ValidateFlags extends SchemaFlags {
  readonly xml: string[];
  readonly json?: boolean;
  readonly maxIssues?: number;
}

/** The classes are not the caller's, so their fields and the hints about them are left out. */
type FileIssue = { readonly file: string } & Omit<XMLIssue, "hint" | "field">;

const INVALID = 1;
const WRONG_CALL = 2;

/** Adds `validate`, which checks documents against schemas. */
export function addValidateCommand(program: Command): void {
  const command = program
    .command("validate")
    .description(
      "check documents against XML Schemas; exits with 1 if one is invalid, and 2 for a wrong call or schema",
    )
    .argument("<schema.xsd...>", "the schemas; what they include and import is read too")
    .requiredOption("--xml <file...>", "the documents, or - for standard input")
    .option("--json", "print the issues as one JSON array")
    .option("--max-issues <n>", "stop each document at this many issues (default: 100)", parseCount)
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : WRONG_CALL));
  addSchemaFlags(command).action((schemas: string[], flags: ValidateFlags) => {
    try {
      process.exitCode = validateFiles(schemas, flags);
    } catch (error) {
      process.exitCode = complain(messageOf(error));
    }
  });
}

function parseCount(text: string): number {
  if (/^([1-9]\d*|Infinity)$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number from 1.");
}

/** A file's name and a document's text may hold line ends, and a terminal's control codes. */
function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]+/gu, " ");
}

function complain(message: string): number {
  console.error(oneLine(`error: ${message}`));
  return WRONG_CALL;
}

/** Gives the exit code. A file that cannot be read does not keep the others from being checked. */
function validateFiles(
  schemas: readonly string[],
  { xml, json, maxIssues, map, catalog, limit: limits }: ValidateFlags,
): number {
  const catalogs = catalogsFor(schemas, catalog);
  const { roots } = classesFromSchema(schemas.map(schemaPath), readFile, { map, catalogs, limits, onWarning: warn });
  const all: FileIssue[] = [];
  let exitCode = 0;
  for (const file of xml) {
    let bytes: Uint8Array;
    try {
      bytes = file === "-" ? readFileSync(0) : readFile(file);
    } catch (error) {
      exitCode = complain(`${file}: Cannot read the document: ${(error as Error).message}`);
      continue;
    }
    for (const { code, message, path, line = 1, column = 1 } of validateXML(roots, bytes, { limits, maxIssues })
      .issues) {
      exitCode ||= INVALID;
      if (json) all.push({ file, line, column, code, message, path });
      else
        console.log(
          oneLine(
            `${file}:${line}:${column}: ${message}${code === "limit" ? " See --limit." : ""}${path && ` (at ${path})`}`,
          ),
        );
    }
  }
  if (json) console.log(JSON.stringify(all, undefined, 2));
  return exitCode;
}
