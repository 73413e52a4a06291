import * as library from "xml-bindery";
import { XMLError, fromXML, toXML, type Class, type XMLIssue } from "xml-bindery";
import * as collections from "xml-bindery/collections";
import * as json from "xml-bindery/json";
import * as math from "xml-bindery/math";
import * as recovery from "xml-bindery/recover";
import * as scalars from "xml-bindery/scalars";
import * as validation from "xml-bindery/validate";
import { MOST_FINDINGS } from "../messages.js";
import type { Finding, Places, ReadOptions, Reading, Result, Runner } from "../messages.js";
import { answerCalls, findingOf } from "./answer-calls.js";
import { objectRows, typeName } from "./object-rows.js";
import { placeOf } from "./places.js";

const MODULES = new Map<string, object>([
  ["xml-bindery", library],
  ["xml-bindery/collections", collections],
  ["xml-bindery/json", json],
  ["xml-bindery/math", math],
  ["xml-bindery/recover", recovery],
  ["xml-bindery/scalars", scalars],
  ["xml-bindery/validate", validation],
]);

type Roots = readonly Class[];

/** The page starts a new worker for other code, so nothing that one module did can affect the next. */
let loaded: Promise<Roots> | undefined;
let last: { readonly value: unknown } | undefined;

function importModule(name: string): object {
  const module = MODULES.get(name);
  if (!module) throw new Error(`"${name}" cannot be imported here. There are ${[...MODULES.keys()].join(", ")}.`);
  return module;
}

async function load(code: string): Promise<Roots> {
  const url = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
  const exported = {} as { roots: Roots };
  await (await import(url)).default(importModule, exported);
  return exported.roots;
}

/** A bug in the user's code is no fault of the document's, though the library reports it where it was met. */
function isBug({ code, cause }: XMLError): boolean {
  return code === "model" || (code === "callback" && (cause instanceof ReferenceError || cause instanceof TypeError));
}

function inClasses(error: unknown, places: Places): Finding {
  return { ...findingOf(error, "classes"), ...placeOf(error, places) };
}

interface Outcome {
  readonly reader: Result["reader"];
  readonly value: unknown;
  readonly issues: readonly XMLIssue[];
  readonly skipped: readonly XMLIssue[];
  readonly isForeign?: boolean;
}

/** Reads strictly, and if the document is refused, recovers what it can. */
function outcomeOf(roots: Roots, document: string | Uint8Array, { validates, skipsUnknown }: ReadOptions): Outcome {
  let skipped: XMLIssue[] = [];
  const options = {
    unknown: skipsUnknown ? "skip" : "error",
    onSkip(issue: XMLIssue) {
      if (skipped.length < MOST_FINDINGS) skipped.push(issue);
    },
  } as const;
  const listing = { ...options, maxIssues: MOST_FINDINGS };

  const checked = validates ? validation.validateXML(roots, document, listing) : undefined;
  if (checked?.issues.length === 0) return { ...checked, reader: "validateXML", skipped };
  let refusal: XMLError | undefined;
  try {
    const value = fromXML(roots, document, options);
    if (!checked) return { reader: "fromXML", value, issues: [], skipped };
  } catch (error) {
    if (!(error instanceof XMLError) || isBug(error)) throw error;
    refusal = error;
  }

  skipped = [];
  const { value, issues: repairs } = recovery.recoverXML(roots, document, listing);
  // Only validation knows all the rules of a schema, but it stops at the first fault of syntax.
  const isWellFormed = !checked?.issues.some(({ code }) => code === "syntax");
  const issues = checked && isWellFormed ? checked.issues : repairs;
  const isForeign = refusal && isForeignRoot(refusal);
  return { reader: "recoverXML", value, issues: issues.length > 0 ? issues : [refusal!.toJSON()], skipped, isForeign };
}

function readingOf({ reader, value, issues, skipped, isForeign }: Outcome, places: Places): Reading {
  const findings: Finding[] = [
    ...issues.map((issue) => ({ ...issue, about: "document" as const })),
    ...skipped.map((issue) => ({ ...issue, about: "document" as const, code: "passed over", isNote: true })),
  ];
  if (value === undefined || isForeign) return { findings, isForeign };
  last = { value };
  const result = { className: typeName(value), reader };
  try {
    return { findings, result: { ...result, written: toXML(value, { indent: "  ", rules: false }) } };
  } catch (error) {
    // What was recovered may have a value that its type refuses, which is listed already.
    const finding = inClasses(error, places);
    const refusal = `The objects cannot be written back. ${finding.message}`;
    if (issues.length === 0) findings.push({ ...finding, message: refusal });
    return { findings, result: { ...result, written: "", refusal } };
  }
}

/** A root that has a class's name in another namespace is not foreign: that is a fault which the user should see. */
function isForeignRoot(error: XMLError): boolean {
  const { message, hint } = error.toJSON();
  const [found, ...expected] = Array.from(message.matchAll(/<(?:\{[^}]*\})?([^<>]+)>/g), ([, local]) => local);
  return error.code === "unexpected" && Boolean(hint?.includes("@Root")) && !expected.includes(found);
}

answerCalls({
  async read(module, document, options) {
    try {
      const roots = await (loaded ??= load(module.code));
      if (roots.length > 0 || options.validates) return readingOf(outcomeOf(roots, document, options), module);
      return { findings: [{ about: "classes", code: "model", message: "There is no class to read the root with." }] };
    } catch (error) {
      return { findings: [inClasses(error, module)] };
    }
  },
  rows: (folds) => last && objectRows(last.value, folds),
} satisfies Runner);
