// From the workspace to classes, and from those to objects. All the work is done in workers.
import type { Builder, Finding, Folds, Made, Reading, Runner, SchemaFile } from "../messages.js";
import { replacedCharacters } from "./decoding.js";
import { Stopped, Thread } from "./thread.js";
import type { Workspace } from "./workspace.js";

/** Time enough for a slow machine. It grows with the input. */
const timeLimit = (characters: number): number => Math.round(5 + characters / 100_000);

/** A new run waits this long for the one before, whose worker has the classes loaded, and then ends it. */
const PATIENCE_MS = 1000;

/** For a document that is too faulty to infer classes from. */
export const NODE_CLASSES = 'import { XMLNode } from "xml-bindery"; export const roots = [XMLNode];';

export interface Classes extends Made {
  /** The schemas that they come from. */
  readonly paths?: string[];
}

/** Remembers the last result. */
function cached<Key, Value>(make: (key: Key) => Promise<Value>): (key: Key) => Promise<Value> {
  let last: { key: Key; value: Value } | undefined;
  return async (key) => {
    if (!last || last.key !== key) last = { key, value: await make(key) };
    return last.value;
  };
}

/** A file is read from its bytes, so that the library checks their encoding, until the user changes something. */
function documentOf({ file, encoding, isEdited, text }: Workspace): string | Uint8Array {
  return file && !encoding && !isEdited ? file.bytes : text;
}

export class Pipeline {
  readonly #builder = new Thread<Builder>("builder.js");
  readonly #runner = new Thread<Runner>("runner.js");
  readonly #generate = cached((schemas: readonly SchemaFile[]) => this.#builder.call("generate", [schemas]));
  readonly #compile = cached((source: string) => this.#builder.call("compile", [source]));
  readonly #sampleClasses: string;
  #loadedCode = "";
  #impatience: ReturnType<typeof setTimeout> | undefined;
  #isReading = false;
  #isAbandoned = false;

  constructor(sampleClasses: string) {
    this.#sampleClasses = sampleClasses;
  }

  /** The first step of a run. */
  async classes(workspace: Workspace): Promise<Classes> {
    const { source, schemas, ownClasses, inferredClasses } = workspace;
    this.#isAbandoned = false;
    if (source === "schema") return this.#generate(schemas);
    if (typeof source === "number") return { text: ownClasses[source], findings: [] };
    if (source === "sample") return { text: this.#sampleClasses, findings: [] };
    return inferredClasses
      ? { text: inferredClasses, findings: [] }
      : this.#builder.call("infer", [documentOf(workspace)]);
  }

  async read(classes: string, workspace: Workspace, hasTimeLimit: boolean): Promise<Reading> {
    const { module, findings } = await this.#compile(classes);
    if (!module || this.#isAbandoned) return { findings };
    const { code } = module;
    if (code !== this.#loadedCode) this.#runner.stop();
    this.#loadedCode = code;
    const document = documentOf(workspace);
    const options = { validates: isFromSchema(classes), skipsUnknown: workspace.skipsUnknown };
    const seconds = hasTimeLimit ? timeLimit(code.length + document.length) : undefined;
    try {
      this.#isReading = true;
      const reading = await this.#runner.call("read", [module, document, options], seconds);
      const isUndecodable = reading.findings.some((finding) => finding.code === "encoding");
      const replaced = isUndecodable ? [] : replacedCharacters(workspace.text);
      return { ...reading, findings: [...replaced, ...reading.findings] };
    } finally {
      this.#isReading = false;
      clearTimeout(this.#impatience);
      this.#impatience = undefined;
    }
  }

  /** The result of the run that is under way is not wanted. */
  abandon(): void {
    this.#isAbandoned = true;
    if (this.#isReading) this.#impatience ??= setTimeout(() => this.#runner.stop(), PATIENCE_MS);
  }

  /** Undefined if the worker has no object. */
  rows(folds: Folds): Promise<ReturnType<Runner["rows"]>> {
    return this.#runner.call("rows", [folds], timeLimit(this.#loadedCode.length + 1_000_000));
  }
}

/** Edited or not, such classes carry the rules of their schema. */
const isFromSchema = (classes: string): boolean => /^declareSchema\w*\(/m.test(classes);

export function findingOfFailure(error: unknown): Finding {
  if (!(error instanceof Stopped)) return { about: "classes", code: "error", message: (error as Error).message };
  const after = error.afterSeconds ? ` after ${error.afterSeconds} seconds` : "";
  return { about: "classes", code: "stopped", message: `The code was stopped${after}. Is there an endless loop?` };
}
