import { statSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Command } from "commander";
import { XMLError } from "../base/xml-error.js";
import { XMLBinding } from "../binding/xml-binding.js";
import { exportedClasses } from "../xsd/derive/exported-classes.js";
import { generateSchemas } from "../xsd/derive/generate-schemas.js";
import { writeGeneratedFiles } from "./write-files.js";

interface SchemaFlags {
  readonly out: string;
  readonly references?: boolean;
  readonly nullItems?: boolean;
}

export function addSchemaCommand(program: Command): void {
  program
    .command("schema")
    .description("write an XML Schema for each namespace of a module's root classes")
    .argument("<module>", "a JavaScript module that exports decorated classes; it is run")
    .requiredOption("-o, --out <directory>", "where to write the schemas")
    .option("--references", "describe documents that are written with references: true")
    .option("--null-items", "allow null in lists of classes with required attributes, which become optional there")
    .action(writeSchemas);
}

async function writeSchemas(path: string, { out, references, nullItems }: SchemaFlags): Promise<void> {
  const exports = await loadModule(path);
  const { all, roots } = exportedClasses(exports);
  const binding = exports.binding instanceof XMLBinding ? exports.binding : new XMLBinding(all);
  if (!roots.some((type) => binding.getFormat(type))) {
    const copies = "If it does, it imports another copy of xml-bindery: run that project's own, by npx xml-bindery.";
    throw new XMLError("model", `${path} exports no decorated class. Export the classes of your documents. ${copies}`);
  }
  await writeGeneratedFiles(out, generateSchemas(roots, { binding, references, nullItems }));
}

async function loadModule(path: string): Promise<Record<string, unknown>> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new Error(`${path} is no file. Give the path of a JavaScript module.`);
  }
  try {
    const exports = (await import(pathToFileURL(resolve(path)).href)) as Record<string, unknown>;
    // Node finds only some of a CommonJS module's exports by name, and gives them all as the default.
    return typeof exports.default === "object" ? { ...exports.default, ...exports } : exports;
  } catch (cause) {
    const [reason] = (cause instanceof Error ? cause.message : String(cause)).split("\n");
    const advice = /\.[cm]?tsx?$/.test(path) ? " Compile it, and give the JavaScript file." : "";
    throw new Error(`${path} could not be loaded: ${reason.replace(/\.?$/, ".")}${advice}`, { cause });
  }
}
