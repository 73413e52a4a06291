import type { XMLError } from "xml-bindery";
import { generateClasses, inferClasses } from "xml-bindery/xsd";
import type { Builder, Finding, SchemaFile } from "../messages.js";
import { answerCalls, findingOf } from "./answer-calls.js";
import { compile } from "./compile.js";
import { linkSchemas } from "./link-schemas.js";

/** A pane is short, so the opening comment goes and the imports take one line. */
function moduleText(files: Map<string, string>): string {
  const text = files.get("index.ts")!.replace(/^(\/\/.*\n|\n)+/, "");
  return text.replace(/^import \{\n[^}]*\}/, (names) => names.replace(/,?\s+\}/, " }").replace(/\s+/g, " "));
}

/** The generator starts a message with `file:line:`, and its remedies are those of the command line. */
function inSchema(finding: Finding, schemas: readonly SchemaFile[]): Finding {
  const message = finding.message
    .replace(/(Use xml-bindery download, or s|S)ave a copy,? and give --map .*/, "Save a copy, and open it too.")
    .replace(/Only local files are read\. Fetch all .*/, "Save copies, and open them too.");
  const file = schemas.find(({ path }) => message.startsWith(`${path}:`))?.path;
  if (file === undefined) return { ...finding, message };
  const [start, line = "1"] = /^(?::(\d+))?: ?/.exec(message.slice(file.length))!;
  const rest = message.slice(file.length + start.length).replace(/ \(at [^()]*line \d+, column \d+\)$/, "");
  return { ...finding, file, line: Number(line), message: rest };
}

answerCalls({
  compile,

  infer(document) {
    try {
      return { text: moduleText(inferClasses(document)), findings: [] };
    } catch (error) {
      return { findings: [findingOf(error, "document")] };
    }
  },

  generate(schemas) {
    const { entries, paths, map, read } = linkSchemas(schemas);
    const findings: Finding[] = [];
    const onWarning = (message: string): void =>
      void findings.push(inSchema({ about: "schema", code: "warning", message, isNote: true }, schemas));
    try {
      return { text: moduleText(generateClasses(entries, read, { map, onWarning })), findings, paths };
    } catch (error) {
      const { column } = error as Partial<XMLError>;
      return { findings: [inSchema({ ...findingOf(error, "schema"), column }, schemas)], paths };
    }
  },
} satisfies Builder);
