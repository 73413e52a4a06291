import type { XMLError } from "../../../base/xml-error.js";
import { isRemote } from "./locations.js";
import { schemaError, type SchemaNode } from "./schema-node.js";

/** An include or an import whose file could not be read. */
export interface MissingLocation {
  readonly directive: SchemaNode;
  /** As the schema has it. */
  readonly location: string;
  /** Where it was looked for. */
  readonly file: string;
  /** Undefined for a remote one. */
  readonly cause?: Error;
}

const ADVICE =
  "Only local files are read. Fetch all with xml-bindery download, or save copies and give --catalog FILE, " +
  "--map URL=FILE, or for a whole directory --map URL/=DIR.";

/** One error for them all, so that a single run tells what there is to fetch. It has the place of the first. */
export function missingSchemasError(all: readonly MissingLocation[]): XMLError {
  const byFile = new Map<string, MissingLocation>();
  for (const missing of all) if (!byFile.has(missing.file)) byFile.set(missing.file, missing);
  const [{ directive, location, file, cause }] = all;
  if (byFile.size === 1) {
    const problem = cause
      ? `Cannot read ${file}${isRemote(location) ? `, the copy of ${location}` : ""}: ${cause.message}`
      : `${file} is remote, and only local files are read. Use xml-bindery download, or save a copy and give --map ${location}=FILE.`;
    return schemaError(directive, problem, cause);
  }
  const error = schemaError(directive, `${byFile.size} locations cannot be read:`, cause);
  // An error's own message is cut to a length that a long list exceeds.
  const message = `${error.message} ${[...byFile.values()].map(entryOf).join("; ")}. ${ADVICE}`;
  return Object.assign(error, { message, stack: error.stack?.replace(error.message, () => message) });
}

function entryOf({ directive, location, file, cause }: MissingLocation): string {
  const copy = file === location ? "" : `, as ${file}`;
  const reason = cause ? `: ${cause.message.replace(/\.$/, "")}` : "";
  return `${location} (in ${directive.file}:${directive.line}${copy}${reason})`;
}
