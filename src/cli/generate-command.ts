import { dirname, isAbsolute, join } from "node:path";
import type { Command } from "commander";
import { generateClasses } from "../xsd/generate/generate-classes.js";
import { checkGenerateOptions, type GenerateClassesOptions } from "../xsd/generate/options.js";
import { addSchemaFlags, catalogsFor, readFile, schemaPath, warn, type SchemaFlags } from "./schema-input.js";
import { leftoverModules, outdatedFiles, writeGeneratedFiles } from "./write-files.js";

interface GenerateFlags extends SchemaFlags {
  readonly out: string;
  readonly facets: boolean;
  readonly root?: string[];
  readonly config?: string;
  readonly check?: boolean;
}

/** Adds `generate`, which writes classes for schemas. */
export function addGenerateCommand(program: Command): void {
  const command = program
    .command("generate")
    .description("write TypeScript classes for XML Schemas, and services for WSDLs")
    .argument("<schema.xsd...>", "the schemas or WSDLs; what they include and import is read too")
    .requiredOption("-o, --out <dir>", "the directory for index.ts")
    .option("--root <name>", "generate only what this global element needs; may be repeated", addRoot)
    .option("--config <file>", "the options of generateClasses, as JSON")
    .option("--check", "write nothing, and fail if the files are out of date")
    .option("--no-facets", "leave out the checks of lengths, ranges and patterns");
  addSchemaFlags(command).action(async (schemas: string[], flags: GenerateFlags) => {
    const { out } = flags;
    const files = generateClasses(schemas.map(schemaPath), readFile, optionsOf(schemas, flags));
    const leftovers = await leftoverModules(out, files);
    if (flags.check) {
      const outdated = [...(await outdatedFiles(out, files)), ...leftovers].map((name) => join(out, name));
      if (outdated.length > 0) throw new Error(`Out of date: ${outdated.join(", ")}. Run the command without --check.`);
      return;
    }
    await writeGeneratedFiles(out, files, leftovers);
    for (const name of files.keys()) console.log(`Wrote ${join(out, name)}`);
    for (const name of leftovers) console.log(`Removed ${join(out, name)}`);
  });
}

function addRoot(name: string, earlier: readonly string[] = []): string[] {
  return [...earlier, name];
}

/** A flag comes before the file's option. */
function optionsOf(schemas: readonly string[], flags: GenerateFlags): GenerateClassesOptions {
  const { config, facets, root, map = new Map(), catalog = [], limit } = flags;
  const options = config === undefined ? {} : readConfig(config);
  const fromConfig = (path: string): string => schemaPath(isAbsolute(path) ? path : join(dirname(config!), path));
  const copies = Object.entries<string>((options.map ?? {}) as Record<string, string>).map(
    ([location, path]) => [location, fromConfig(path)] as const,
  );
  return {
    ...options,
    facets: facets && options.facets,
    roots: root ?? options.roots,
    map: new Map([...copies, ...map]),
    catalogs: catalogsFor(schemas, [...catalog, ...(options.catalogs ?? []).map(fromConfig)]),
    limits: { ...options.limits, ...limit },
    onWarning: warn,
  };
}

function readConfig(path: string): GenerateClassesOptions {
  try {
    // The decoder drops a byte order mark, which JSON.parse would refuse.
    const options: unknown = JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(readFile(path)));
    checkGenerateOptions(options, "printed");
    return options as GenerateClassesOptions;
  } catch (cause) {
    throw new Error(`${path}: ${(cause as Error).message}`, { cause });
  }
}
