import { resolveLimits, type Limits } from "../../base/limits.js";
import { XMLError, describe, nameInput } from "../../base/xml-error.js";
import type { XMLInput } from "../../xml/read/cursor.js";
import { EventCursor } from "../../xml/read/event-cursor.js";
import { declareDecoratedModule } from "../generate/declare/declare-module.js";
import { UNTYPED, type ModuleModel } from "../generate/model.js";
import { checkGenerateOptions } from "../generate/options.js";
import { assignNames } from "../generate/passes/assign-names.js";
import { nameNamespaces, type Namespaces } from "../generate/passes/name-namespaces.js";
import { sortClasses } from "../generate/passes/sort-classes.js";
import { printModule } from "../generate/print/print-module.js";
import { buildModel } from "./build-model.js";
import { withSourceHeader } from "./header.js";
import { mergeShapes } from "./merge-shapes.js";
import { PLAIN_IDENTIFIERS, declarePlainScalars } from "./plain-scalars.js";
import { Survey } from "./survey.js";

/** The options of {@link inferClasses}. */
export interface InferClassesOptions {
  /** The encoding of samples that are bytes, in place of the one that they declare. */
  readonly encoding?: string;
  /** Bounds on each sample. */
  readonly limits?: Partial<Limits>;
}

/**
 * TypeScript classes that read and write sample documents with nothing lost, as the text of each file by its name.
 * A sample is text, bytes, or an iterable of chunks of either, which is streamed. Give one text or one array of bytes,
 * a list of samples, or a Map of them by the names that errors should use.
 *
 * @example
 * inferClasses([readFileSync("a.xml"), readFileSync("b.xml")]).get("index.ts");
 */
export function inferClasses(
  samples:
    | string
    | Uint8Array
    | Iterable<string | Uint8Array | Iterable<string | Uint8Array>>
    | ReadonlyMap<string, string | Uint8Array | Iterable<string | Uint8Array>>,
  options: InferClassesOptions = {},
): Map<string, string> {
  checkGenerateOptions(options, "inferred");
  const settings = { limits: resolveLimits(options.limits), encoding: options.encoding };
  const survey = new Survey();
  for (const [name, sample] of namedSamples(samples)) {
    let cursor: EventCursor | undefined;
    try {
      // With no input at all, a cursor would wait to be fed.
      survey.add((cursor = new EventCursor(sample ?? null!, settings)));
    } catch (error) {
      throw nameInput(error, name);
    } finally {
      cursor?.close();
    }
  }
  if (survey.roots.size === 0) throw new XMLError("value", "There is no sample to infer from. Give at least one.");

  const roots = [...survey.roots.values()];
  mergeShapes(roots);
  const model = buildModel(roots);
  const namespaces = namespacesOf(model, survey);
  assignNames(model, namespaces, { exports: new Map(), fields: new Map() });
  sortClasses(model);
  const files = printModule([...declarePlainScalars(), ...declareDecoratedModule(model, namespaces)], []);
  return new Map([...files].map(([name, code]) => [name, withSourceHeader(code)]));
}

function* namedSamples(samples: Parameters<typeof inferClasses>[0]): Generator<[name: string, sample: XMLInput]> {
  const list = typeof samples === "string" || ArrayBuffer.isView(samples) ? [samples] : samples;
  if (typeof list?.[Symbol.iterator] !== "function") {
    const advice = "Give text, bytes, or a list or a Map of samples.";
    throw new XMLError("value", `Cannot infer classes from ${describe(samples)}. ${advice}`);
  }
  if ("get" in list) return yield* list;
  let number = 0;
  for (const sample of list) yield [`Sample ${++number}`, sample];
}

/** New objects are written with the prefixes of the samples. */
function namespacesOf(model: ModuleModel, survey: Survey): Namespaces {
  const byURI = new Map(nameNamespaces(model, survey.prefixes, "", "schema", PLAIN_IDENTIFIERS).byURI);
  for (const [uri, { identifier }] of byURI)
    if (survey.defaultNamespaces.has(uri)) byURI.set(uri, { identifier, prefix: "" });
  return { byURI, bareURI: bareURIOf(model, survey) };
}

/** A bare name takes whatever namespace is the default, which is safe where that is the same everywhere. */
function bareURIOf({ classes, roots }: ModuleModel, { defaultNamespaces, prefixes }: Survey): string | undefined {
  const [uri, ...others] = defaultNamespaces;
  if (others.length > 0 || prefixes.has(uri)) return undefined;
  if (uri !== "" && roots.some(({ root }) => root!.uri !== uri)) return undefined;
  // It also matches an element in its parent's namespace, which may be meant for a wildcard.
  const hasNodes = classes.some(({ fields }) =>
    fields.some(({ alternatives }) => alternatives.at(-1)?.value === UNTYPED),
  );
  return hasNodes && prefixes.size > 0 ? undefined : uri;
}
