import type { Command } from "commander";
import { describe } from "../base/xml-error.js";
import { FileComparison, type Difference } from "./files/comparison.js";
import { complain, oneLine } from "./files/printing.js";
import { ProgressDisplay } from "./files/progress.js";
import { StoredFile } from "./files/stored-file.js";

const DIFFERENT = 1;
const TROUBLE = 2;

/** Adds `diff`, which compares two snapshots or any other XML files. */
export function addDiffCommand(program: Command): void {
  program
    .command("diff")
    .description("list the paths at which two XML files differ; exits with 1 if they do, and 2 if one cannot be read")
    .argument("<a>", "plain or gzip")
    .argument("<b>", "plain or gzip")
    .option("--json", "print the differences as one JSON array")
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : TROUBLE))
    .action((a: string, b: string, { json }: { json?: boolean }) => {
      let count = 0;
      // A reader such as `head` may have all that it wants.
      process.stdout.on("error", () => {});
      try {
        compare([a, b], (difference) => {
          const separator = count++ === 0 ? "[\n" : ",\n";
          process.stdout.write(json ? `${separator}  ${JSON.stringify(difference)}` : `${lineOf(difference)}\n`);
        });
        process.exitCode = count > 0 ? DIFFERENT : 0;
      } catch (error) {
        complain(error);
        process.exitCode = TROUBLE;
      }
      if (json && (count > 0 || process.exitCode === 0)) process.stdout.write(count > 0 ? "\n]\n" : "[]\n");
    });
}

function compare(paths: readonly string[], print: (difference: Difference) => void): void {
  const progress = new ProgressDisplay();
  const files: StoredFile[] = [];
  try {
    for (const path of paths) files.push(new StoredFile(path, progress));
    new FileComparison(files[0], files[1], (difference) => {
      progress.erase();
      print(difference);
    }).run();
    for (const file of files) {
      while (file.next() !== undefined);
      file.verify();
    }
  } finally {
    progress.erase();
    for (const file of files) file.close();
  }
}

function lineOf({ path, kind, index, a, b, count }: Difference): string {
  // Two long texts are shown from shortly before they part.
  let same = 0;
  while (a !== undefined && same < a.length && a[same] === b?.[same]) same++;
  const show = (text?: string): string =>
    text === undefined ? "" : index !== undefined ? text : describe(same > 40 ? `…${text.slice(same - 20)}` : text);
  const what = {
    changed: `${show(a)} -> ${show(b)}`,
    removed: `removed ${show(a)}`,
    added: `added ${show(b)}`,
    order: "the children are in another order",
    more: `and ${count} more indices`,
  }[kind];
  return oneLine(`${path}${index === undefined ? "" : ` [${index}]`}: ${what}`.trimEnd());
}
