import { existsSync, readFileSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import { InvalidArgumentError, type Command } from "commander";
import { generateClasses } from "../xsd/generate/generate-classes.js";
import { isRemote } from "../xsd/generate/parse/locations.js";
import { writeGeneratedFiles } from "./write-files.js";

interface GenerateFlags {
  readonly out: string;
  readonly facets: boolean;
  readonly map?: ReadonlyMap<string, string>;
}

const READ_FAULTS = new Map([
  ["ENOENT", "there is no such file."],
  ["EISDIR", "it is a directory."],
  ["EACCES", "permission is denied."],
]);

/** Adds `generate`, which writes classes for schemas. */
export function addGenerateCommand(program: Command): void {
  program
    .command("generate")
    .description("write TypeScript classes for XML Schemas")
    .argument("<schema.xsd...>", "the schemas; what they include and import is read too")
    .requiredOption("-o, --out <dir>", "the directory for index.ts")
    .option("--map <URL=FILE>", "a local copy of a remote schemaLocation; may be repeated", addLocalCopy)
    .option("--no-facets", "leave out the checks of lengths, ranges and patterns")
    .action(async (schemas: string[], { out, facets, map }: GenerateFlags) => {
      const files = generateClasses(schemas.map(schemaPath), readSchema, { facets, map });
      await writeGeneratedFiles(out, files);
      for (const name of files.keys()) console.log(`Wrote ${join(out, name)}`);
    });
}

/** Either side may hold `=`, so the split is the last one that leaves a file that exists. */
function addLocalCopy(text: string, copies: ReadonlyMap<string, string> | undefined): Map<string, string> {
  const splits = [...text.matchAll(/(?<=.)=(?=.)/g)].map(({ index }) => index);
  const at = splits.findLast((index) => existsSync(text.slice(index + 1))) ?? splits.at(-1);
  if (at === undefined) throw new InvalidArgumentError("Give it as URL=FILE.");
  return new Map(copies).set(text.slice(0, at), schemaPath(text.slice(at + 1)));
}

/** With the separator that a schemaLocation has. */
function schemaPath(path: string): string {
  if (isRemote(path) && !existsSync(path)) return path;
  const local = isAbsolute(path) ? path : relative(".", path) || ".";
  return local.replaceAll(sep, "/");
}

function readSchema(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (cause) {
    const fault = READ_FAULTS.get((cause as NodeJS.ErrnoException).code ?? "");
    throw fault ? new Error(fault, { cause }) : cause;
  }
}
