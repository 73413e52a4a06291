import { closeSync, openSync, readSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { isUnedited } from "../xsd/infer/header.js";
import { inferClasses, type InferClassesOptions } from "../xsd/infer/infer-classes.js";
import { addLimitFlag, fileError } from "./schema-input.js";
import { writeGeneratedFiles } from "./write-files.js";

interface InferFlags {
  readonly out: string;
  readonly force?: boolean;
  readonly encoding?: string;
  readonly limit?: InferClassesOptions["limits"];
}

const CHUNK_LENGTH = 1 << 16;

/** Adds `infer`, which writes classes for sample documents. */
export function addInferCommand(program: Command): void {
  const command = program
    .command("infer")
    .description("write TypeScript classes for sample documents, as a start to edit")
    .argument("<file.xml...>", "the samples")
    .requiredOption("-o, --out <dir>", "the directory for index.ts")
    .option("--force", "replace an index.ts that was edited, or that this command did not write")
    .option("--encoding <name>", "the encoding of the samples, in place of the one that they declare");
  addLimitFlag(command).action(async (paths: string[], { out, force, encoding, limit }: InferFlags) => {
    const files = inferClasses(new Map(paths.map((path) => [path, chunksOf(path)])), { encoding, limits: limit });
    await writeGeneratedFiles(out, files, [], {
      allows: (text) => force === true || isUnedited(text),
      refusal:
        "was edited or not written by infer, so nothing was written. Give another --out, or --force to replace it.",
    });
    for (const name of files.keys()) console.log(`Wrote ${join(out, name)}`);
  });
}

function* chunksOf(path: string): Generator<Uint8Array> {
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    for (;;) {
      const chunk = new Uint8Array(CHUNK_LENGTH);
      const length = readSync(file, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } catch (cause) {
    throw new Error(`Cannot read ${path}: ${fileError(cause).message}`, { cause });
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
