import { runInThisContext } from "node:vm";
import ts from "typescript";

export const STYLES = ["standard", "legacy"] as const;

/** Compiles a module's text with tsc in one decorator style, and runs it. `modules` answers its imports. */
export function runModule(source: string, style: (typeof STYLES)[number], modules: Record<string, unknown>) {
  const legacy = style === "legacy";
  const { outputText } = ts.transpileModule(source, {
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.CommonJS,
      experimentalDecorators: legacy,
      emitDecoratorMetadata: legacy,
      esModuleInterop: false,
    },
  });
  const exports: Record<string, any> = {};
  runInThisContext(`(function (exports, require) {${outputText}\n})`)(exports, (name: string) => modules[name]);
  return exports;
}
