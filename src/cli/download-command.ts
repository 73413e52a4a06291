import type { Command } from "commander";
import type { Limits } from "../base/limits.js";
import { Fetcher } from "./download/fetcher.js";
import { followImports } from "./download/follow-imports.js";
import { saveDocuments } from "./download/save-documents.js";
import { addLimitFlag, warn } from "./schema-input.js";

interface DownloadFlags {
  readonly out: string;
  readonly header?: readonly string[];
  readonly limit?: Partial<Limits>;
}

/** Adds `download`, which is the only code that fetches a schema. */
export function addDownloadCommand(program: Command): void {
  const command = program
    .command("download")
    .description("save a schema or a WSDL, all that it imports, and a catalog by which generate finds them")
    .argument("<url>", "its address, with http or https")
    .requiredOption("-o, --out <dir>", "the directory for the files")
    .option("--header <NAME: VALUE>", "an HTTP header, sent only to the origin of <url>; may be repeated", addHeader);
  addLimitFlag(command).action(async (url: string, { out, header = [], limit }: DownloadFlags) => {
    const fetcher = new Fetcher(url, parseHeaders(header));
    const documents = await followImports(fetcher, {
      limits: limit,
      onProgress: (message) => console.error(message),
      onWarning: warn,
    });
    console.log(await saveDocuments(out, documents));
  });
}

function addHeader(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

/** The error does not quote the header, which may be a secret. */
function parseHeaders(texts: readonly string[]): Headers {
  const headers = new Headers();
  for (const [index, text] of texts.entries()) {
    try {
      const colon = text.indexOf(":");
      headers.append(text.slice(0, Math.max(colon, 0)).trim(), text.slice(colon + 1));
    } catch {
      throw new Error(`--header number ${index + 1} is not an HTTP header. Give it as "NAME: VALUE", on one line.`);
    }
  }
  return headers;
}
