#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Command } from "commander";
import { addDiffCommand } from "./diff-command.js";
import { addDownloadCommand } from "./download-command.js";
import { addGenerateCommand } from "./generate-command.js";
import { addInferCommand } from "./infer-command.js";
import { addInspectCommand } from "./inspect-command.js";
import { addSchemaCommand } from "./schema-command.js";
import { messageOf } from "./schema-input.js";
import { addValidateCommand } from "./validate-command.js";

const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")) as {
  version: string;
};

function oneLine(message: string): string {
  return `${message.trim().replace(/\s*[\n\r]\s*/g, " ")}\n`;
}

const program = new Command("xml-bindery")
  .description(
    "Turns XML Schemas and samples into TypeScript classes and classes into schemas, and validates, inspects and compares documents.",
  )
  .version(version)
  .configureOutput({ outputError: (message, write) => write(oneLine(message)) });
addGenerateCommand(program);
addDownloadCommand(program);
addSchemaCommand(program);
addValidateCommand(program);
addInferCommand(program);
addInspectCommand(program);
addDiffCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  process.stderr.write(oneLine(`error: ${messageOf(error)}`));
  process.exitCode = 1;
}
