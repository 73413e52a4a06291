import { GENERATED_MARKER } from "../../generated-marker.js";
import type { ModuleDeclaration } from "../declarations.js";
import { FileScope } from "./file-scope.js";
import { printDeclaration } from "./print-declaration.js";
import { commentText, quote } from "./source-text.js";
import { INDEX, splitFiles } from "./split-files.js";

/** The text of each file by its name. `sources` are the paths that the header names; with none, there is no header. */
export function printModule(
  declarations: readonly ModuleDeclaration[],
  sources: readonly string[],
  isSplit = false,
): Map<string, string> {
  const names = commentText(sources.map((path) => path.replace(/^.*[/\\]/s, "")).join(", "));
  const header =
    sources.length === 0 ? "" : `// ${GENERATED_MARKER} from ${names}. Changes are lost when it is generated again.`;
  const identifiers = new Set(declarations.map(({ identifier }) => identifier));
  const exported = declarations.filter((declaration) => !isPrivate(declaration));
  const fileOf = isSplit ? splitFiles(exported, referencesOf) : new Map<string, string>();
  const files = new Map<string, ModuleDeclaration[]>([INDEX, ...fileOf.values()].map((file) => [file, []]));
  for (const declaration of exported) files.get(fileOf.get(declaration.identifier) ?? INDEX)!.push(declaration);
  const privates = declarations.filter(isPrivate);

  function printFile(file: string, own: readonly ModuleDeclaration[]): string {
    const scope = new FileScope(identifiers);
    const blocks = own.map((declaration) => printDeclaration(declaration, scope));
    const constants = privates
      .filter(({ identifier }) => scope.references.has(identifier))
      .map((declaration) => printDeclaration(declaration, scope));
    for (const identifier of scope.references.keys()) {
      const other = fileOf.get(identifier) ?? file;
      if (other !== file) scope.importOwn(`./${other}.js`, identifier);
    }
    const others = file === INDEX ? [...files.keys()].filter((other) => other !== INDEX) : [];
    const exports = others.map((other) => `export * from ${quote(`./${other}.js`)};`);
    const parts = [header, scope.imports().join("\n"), exports.join("\n"), constants.join("\n"), ...blocks];
    return `${parts.filter(Boolean).join("\n\n")}\n`;
  }

  return new Map([...files].map(([file, own]) => [`${file}.ts`, printFile(file, own)]));
}

function isPrivate(declaration: ModuleDeclaration): boolean {
  return declaration.kind === "constant" && declaration.isPrivate === true;
}

function referencesOf(declaration: ModuleDeclaration): Iterable<string> {
  const scope = new FileScope(new Set());
  printDeclaration(declaration, scope);
  return scope.references.keys();
}
