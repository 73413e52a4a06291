import type { Command } from "commander";
import { FORMAT_VERSION } from "../node/snapshot/header.js";
import { outlineOf, type Row } from "./files/outline.js";
import { complain, oneLine } from "./files/printing.js";
import { ProgressDisplay } from "./files/progress.js";
import { StoredFile } from "./files/stored-file.js";

interface Report {
  readonly file: string;
  readonly bytes: number;
  readonly compressed: boolean;
  readonly kind: "snapshot" | "document";
  /** The format version of a snapshot. Files of versions 1 and 2 are documents. */
  readonly format: number | null;
  checksum: "valid" | "wrong" | "none";
  readonly root: string;
  /** Without the class, it is taken from the root's attribute `version` or `revision`. */
  readonly revision: number | string | null;
  readonly outline: Row;
}

/** Adds `inspect`, which describes a snapshot or any other XML file. */
export function addInspectCommand(program: Command): void {
  program
    .command("inspect")
    .description(
      "show the format, checksum, root and outline of a snapshot or any XML file; exits with 1 if it is damaged",
    )
    .argument("<file>", "plain or gzip")
    .option("--json", "print one JSON object")
    .action((path: string, { json }: { json?: boolean }) => {
      try {
        inspect(path, (report) => console.log(json ? JSON.stringify(report, undefined, 2) : linesOf(report)));
      } catch (error) {
        complain(error);
        process.exitCode = 1;
      }
    });
}

/** A file with a wrong checksum is shown all the same, before the error. */
function inspect(path: string, print: (report: Report) => void): void {
  const progress = new ProgressDisplay();
  let file: StoredFile | undefined;
  let report: Report | undefined;
  try {
    file = new StoredFile(path, progress);
    const { root, outline } = outlineOf(file);
    const { header } = file;
    const revision = root.attributes.find(({ key }) => key === "version" || key === "revision")?.value ?? null;
    report = {
      file: path,
      bytes: file.bytes,
      compressed: file.isCompressed,
      kind: header ? "snapshot" : "document",
      format: header ? FORMAT_VERSION : null,
      checksum: header?.checksum === undefined ? "none" : "wrong",
      root: root.key,
      revision: String(Number(revision)) === revision ? Number(revision) : revision,
      outline,
    };
    file.verify();
    if (report.checksum === "wrong") report.checksum = "valid";
  } finally {
    progress.erase();
    file?.close();
    if (report) print(report);
  }
}

function linesOf({ file, bytes, compressed, format, checksum, root, revision, outline }: Report): string {
  const rows = [["outline", "count", "size", ""], ...rowsOf(outline, "")];
  const [nameWidth, countWidth] = [0, 1].map((column) => Math.max(...rows.map((row) => row[column].length)));
  return [
    `file      ${file}, ${sizeOf(bytes)}${compressed ? ", gzip" : ""}`,
    `format    ${format ? `snapshot, version ${format}` : "document"}`,
    `checksum  ${checksum}`,
    `root      ${root}`,
    `revision  ${revision ?? "none"}`,
    "",
    ...rows.map(([name, count, size, note]) =>
      `${name.padEnd(nameWidth)}  ${count.padStart(countWidth)}  ${size.padStart(8)}  ${note}`.trimEnd(),
    ),
  ]
    .map(oneLine)
    .join("\n");
}

function rowsOf({ name, count, size, type, items, recursive, children }: Row, indent: string): string[][] {
  const note = recursive ? "content as above" : type ? `${type}, ${items} items` : "";
  return [[indent + name, String(count), sizeOf(size), note], ...children.flatMap((row) => rowsOf(row, `${indent}  `))];
}

function sizeOf(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log10(bytes || 1) / 3));
  return `${(bytes / 1000 ** power).toFixed(power && 1)} ${["B", "kB", "MB", "GB"][power]}`;
}
