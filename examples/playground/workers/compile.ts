import ts from "typescript";
import type { Compiled, Finding, Place } from "../messages.js";

// As CommonJS, every import becomes a call of the runner's `require`, so none can reach the network.
const compilerOptions: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.CommonJS,
  moduleDetection: ts.ModuleDetectionKind.Force,
  removeComments: true,
  sourceMap: true,
};

/** A module whose default export takes `require` and `exports`, and runs `source`. Types are not checked. */
export function compile(source: string): Compiled {
  let parsed!: ts.SourceFile;
  const { outputText, sourceMapText, diagnostics } = ts.transpileModule(source, {
    compilerOptions,
    reportDiagnostics: true,
    transformers: { before: [() => (file) => (parsed = file)] },
  });
  if (diagnostics?.length) return { findings: diagnostics.slice(0, 10).map(findingOf) };
  const body = outputText.replace(/\/\/# sourceMappingURL=.*$/, "");
  const defaultRoots = `if (!exports.roots) exports.roots = [${likelyRoots(parsed).join()}];`;
  // The first line is not the compiler's, so the mappings start with an empty one.
  const code = `export default async (require, exports) => {\n${body}\n${defaultRoots}};`;
  const mappings = `;${JSON.parse(sourceMapText!).mappings}`;
  return { module: { code, mappings, declarations: declarationsOf(parsed) }, findings: [] };
}

/** For a module that exports no `roots`: the classes with `@Root`, or else the last one. */
function likelyRoots(file: ts.SourceFile): string[] {
  const classes = file.statements.filter(ts.isClassDeclaration).filter(({ name }) => name);
  const marked = classes.filter((type) => ts.getDecorators(type)?.some((node) => /\bRoot\b/.test(node.getText(file))));
  return (marked.length > 0 ? marked : classes.slice(-1)).map(({ name }) => name!.text);
}

/** Of a name that is declared twice, the later place, since that is the fault. */
function declarationsOf(file: ts.SourceFile): Map<string, Place> {
  const places = new Map<string, Place>();
  function add(declaration: ts.NamedDeclaration, owner = ""): void {
    if (!declaration.name) return;
    const name = owner + declaration.name.getText(file);
    places.set(name, placeAt(file, declaration.name.getStart(file)));
    if (ts.isClassDeclaration(declaration)) for (const member of declaration.members) add(member, `${name}.`);
  }
  for (const statement of file.statements) {
    if (ts.isClassDeclaration(statement)) add(statement);
    else if (ts.isVariableStatement(statement)) for (const each of statement.declarationList.declarations) add(each);
  }
  return places;
}

function placeAt(file: ts.SourceFile, offset: number): Place {
  const { line, character } = file.getLineAndCharacterOfPosition(offset);
  const codePoints = Array.from(file.text.slice(offset - character, offset));
  return { line: line + 1, column: codePoints.length + 1 };
}

function findingOf({ file, start = 0, messageText }: ts.Diagnostic): Finding {
  const message = ts.flattenDiagnosticMessageText(messageText, " ");
  return { about: "classes", code: "syntax", message, ...(file && placeAt(file, start)) };
}
