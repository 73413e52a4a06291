// Compiles the samples of the manual as a user's project would, and runs them.
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import ts from "typescript";
import { CHECKOUT, runNode, writeFiles } from "./programs.js";

export interface Sample {
  language: string;
  code: string;
}

export interface CompiledSample {
  errors: string[];
  /** Gives, for each console.log that a comment follows, what the comment says and what was printed. */
  run(): Promise<{ expected: string; printed: string }[]>;
}

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
  types: ["node"],
  typeRoots: [join(CHECKOUT, "node_modules/@types")],
  strict: true,
  allowJs: true,
  skipLibCheck: true,
};

const RECORDER = `
  import { writeFileSync } from "node:fs";
  import { format } from "node:util";
  const printed = [];
  const path = new URL("printed.json", import.meta.url);
  globalThis.logTo = (index, ...values) => void (printed[index] ??= []).push(format(...values));
  process.on("exit", () => writeFileSync(path, JSON.stringify(printed)));`;

/** A comment on the rest of the line, or on the lines below it up to an empty one. */
function commentAfter(statement: ts.Node): string | undefined {
  const rest = statement.getSourceFile().text.slice(statement.end);
  return /^( +\/\/.*(?=\n)|(\n *\/\/.*)+(?=\n\n|\n$))/.exec(rest)?.[0].replaceAll(/^ *\/\//gm, "");
}

/** Turns `console.log(x); // text` into `logTo(index, x)`, and notes the text. */
const recordLogs =
  (expectations: string[]): ts.TransformerFactory<ts.SourceFile> =>
  (context) =>
  (file) => {
    const { factory } = context;
    function visit(node: ts.Node): ts.Node {
      const isLog = ts.isCallExpression(node) && node.expression.getText() === "console.log";
      const comment = isLog && ts.isExpressionStatement(node.parent) && commentAfter(node.parent);
      if (!comment) return ts.visitEachChild(node, visit, context);
      const index = factory.createNumericLiteral(expectations.push(comment) - 1);
      return factory.createCallExpression(factory.createIdentifier("logTo"), undefined, [index, ...node.arguments]);
    }
    return ts.visitEachChild(file, visit, context);
  };

const oneLine = (text: string) => text.trim().replaceAll(/\s+/g, " ");

function compiledSample(program: ts.Program, path: string): CompiledSample {
  const file = program.getSourceFile(path);
  const folder = dirname(path);
  const expectations: string[] = [];
  const write = (_path: string, text: string) => void writeFiles(folder, { "main.js": text, "recorder.js": RECORDER });
  const errors = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
    ({ start, messageText }) =>
      `line ${file.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`,
  );
  program.emit(file, write, undefined, false, { before: [recordLogs(expectations)] });

  async function run() {
    await runNode(folder, "--import", "./recorder.js", "main.js");
    const printed = JSON.parse(readFileSync(join(folder, "printed.json"), "utf8"));
    return expectations.map((text, index) => ({
      expected: oneLine(text),
      printed: oneLine(printed[index]?.join(" ") ?? ""),
    }));
  }
  return { errors, run };
}

/** Compiles all in one program, each in its own folder under `scratch`. The checkout stands in for the installed package. */
export function compileSamples(samples: Sample[], scratch: string): CompiledSample[] {
  const project = writeFiles(join(scratch, "project"), { "package.json": { type: "module" } });
  mkdirSync(join(project, "node_modules"));
  symlinkSync(CHECKOUT, join(project, "node_modules/xml-bindery"), "junction");
  symlinkSync(join(CHECKOUT, "node_modules"), join(scratch, "node_modules"), "junction");

  const paths = samples.map(({ language, code }, index) => {
    const path = join(project, String(index), `sample.${language}`);
    writeFiles(dirname(path), { [basename(path)]: code });
    return path;
  });
  const program = ts.createProgram(paths, { ...OPTIONS, outDir: join(scratch, "unused"), rootDir: project });
  return paths.map((path) => compiledSample(program, path));
}
