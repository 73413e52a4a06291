// Writes every export of every entry point, and each type that their signatures reach, to api-report.txt.
// With --check it writes nothing, and fails if the report is no longer true.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const REPORT = "api-report.txt";
const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const entryPoints = Object.entries(manifest.exports).filter(([, target]) => target.types);

const program = ts.createProgram(
  entryPoints.map(([, { types }]) => types),
  { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, types: [] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

const exported = new Set();
const reached = new Set();

const targetOf = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const statementOf = (declaration) => (ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration);
const byName = (a, b) => Number(a.name > b.name) - Number(a.name < b.name);
const indent = (text) => text.replaceAll(/^(?=.)/gm, "    ");

function isOursAndTopLevel(declaration) {
  const { parent } = statementOf(declaration);
  if (!parent || !ts.isSourceFile(parent)) return false;
  return !program.isSourceFileFromExternalLibrary(parent) && !program.isSourceFileDefaultLibrary(parent);
}

function noteReferences(node) {
  const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
  if (symbol && targetOf(symbol).declarations?.some(isOursAndTopLevel)) reached.add(targetOf(symbol));
  ts.forEachChild(node, noteReferences);
}

function signatureOf(symbol) {
  const statements = symbol.declarations.map(statementOf);
  statements.forEach(noteReferences);
  return statements
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
    .join("\n")
    .replaceAll(/^(export )?(declare )?/gm, "")
    .replaceAll(/\[\n *([^[\]]*?)\n *\]/g, (_tuple, items) => `[${items.replaceAll(/\n */g, " ")}]`)
    .replaceAll(/import\("\.[^"]*"\)\./g, "")
    .replaceAll(/^ *(#private|private (?!constructor).*);\n/gm, "");
}

function describeExport(symbol) {
  const target = targetOf(symbol);
  if (!target.declarations) throw new Error(`The export ${symbol.name} has no declaration. Is it marked @internal?`);
  if (target.declarations.some(ts.isSourceFile)) return `namespace ${symbol.name} {\n${indent(describe(target))}\n}`;
  exported.add(target);
  const isTypeOnly = target.flags & ts.SymbolFlags.Value && symbol.declarations.some(ts.isTypeOnlyExportDeclaration);
  const notes = [target.name !== symbol.name && `exported as ${symbol.name}`, isTypeOnly && "exported as a type only"];
  return [...notes.filter(Boolean).map((note) => `// ${note}`), signatureOf(target)].join("\n");
}

const describe = (module) => checker.getExportsOfModule(module).toSorted(byName).map(describeExport).join("\n\n");

const sections = entryPoints.map(([path, { types }]) => {
  const file = program.getSourceFile(types);
  if (!file) throw new Error(`The entry point ${path} has no ${types}.`);
  return `==== ${posix.join(manifest.name, path)}\n\n${describe(checker.getSymbolAtLocation(file))}`;
});

// The set grows while it is read, until nothing new is reached.
const unexported = [];
for (const symbol of reached) {
  if (!exported.has(symbol)) unexported.push({ name: symbol.name, text: signatureOf(symbol) });
}

const report = `${[
  "The public surface: all of it is promised to users. `npm run api:update` writes this file.",
  ...sections,
  "==== Not exported, but reached by the signatures above",
  ...unexported.sort(byName).map(({ text }) => text),
].join("\n\n")}\n`;

if (!process.argv.includes("--check")) {
  writeFileSync(REPORT, report);
} else if (!existsSync(REPORT) || readFileSync(REPORT, "utf8") !== report) {
  writeFileSync(`build/${REPORT}`, report);
  spawnSync("git", ["--no-pager", "diff", "--no-index", REPORT, `build/${REPORT}`], { stdio: "inherit" });
  console.error(`The public surface differs from ${REPORT}. If that is meant, run: npm run api:update`);
  process.exitCode = 1;
}
