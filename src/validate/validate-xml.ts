import { changed } from "../base/changed.js";
import type { Class } from "../base/classes.js";
import type { XMLIssue } from "../base/xml-error.js";
import { bindingOf, checkedOptions, cursorOptions, readSettings, type XMLOptions } from "../binding/options.js";
import { namedDescendantsOf } from "../decorators/annotations.js";
import { schemaDetailsOf } from "../decorators/declare-schema.js";
import type { ReadSettings } from "../engine/read-settings.js";
import { readRecords, type ReadEachOptions } from "../io/read-each.js";
import { RootClasses, type RootType, type RootValue } from "../io/root-classes.js";
import type { Source } from "../io/sources.js";
import type { Cursor, XMLInput } from "../xml/read/cursor.js";
import { EventCursor } from "../xml/read/event-cursor.js";
import { inputError } from "../xml/read/text-source.js";
import { Findings } from "./findings.js";
import { checkedMaxIssues, endsStream, isFatal } from "./issue-list.js";
import { SchemaIndex } from "./schema/schema-index.js";
import { ValidatingWalk } from "./validating-walk.js";

/** The options of validation. `rules` is always on. */
export interface ValidateOptions extends Omit<XMLOptions, "rules"> {
  /** Validation stops at this many issues: 100 by default. For `validateEach`, in each record. */
  readonly maxIssues?: number;
}

/** The options of {@link validateEach}. */
export interface ValidateEachOptions extends ValidateOptions, Omit<ReadEachOptions, "rules"> {}

/** The value of a valid document, or what is wrong with an invalid one. */
export type ValidationResult<T> = { value: T; issues: [] } | { value: undefined; issues: XMLIssue[] };

/**
 * Reads a document as `fromXML` does, but gives all its faults at once, and for generated classes checks all the rules
 * of their schema. It throws only for a faulty model or argument.
 *
 * @example
 * const { value, issues } = validateXML(Invoice, await readFile("invoice.xml"));
 */
export function validateXML<const Type extends RootType>(
  type: Type,
  input: string | Uint8Array | Iterable<string | Uint8Array>,
  options: ValidateOptions = {},
): ValidationResult<RootValue<Type>> {
  // A schema with no global element still has types, which the root may name in xsi:type.
  const typesOnly =
    Array.isArray(type) && type.length === 0 && schemaDetailsOf(type) ? SchemaIndex.of(type) : undefined;
  const roots = typesOnly ?? new RootClasses(type, bindingOf(options));
  const findings = new Findings(options.maxIssues);
  return resultOf(readWhole(input, findings, roots, options) as RootValue<Type>, findings);
}

export function readWhole(
  input: XMLInput,
  findings: Findings,
  roots: RootClasses | SchemaIndex,
  options: XMLOptions,
): unknown {
  const settings = readSettings(options);
  if (input === undefined) throw inputError(input);
  const cursor = new EventCursor(input, { ...cursorOptions(options), isPedantic: true });
  try {
    cursor.next();
    // The class of a value that was written is known, whatever its element is called.
    const value = readRoot(cursor, settings, findings, roots, options, findings.writing && {});
    if (!findings.issues.isFull) cursor.next();
    return value;
  } catch (error) {
    if (!isFatal(error)) throw error;
    return findings.issues.endWith(error);
  } finally {
    cursor.close();
  }
}

/**
 * Validates each record that `readEach` would give. A faulty record does not end the stream. A fault of syntax,
 * encoding or limits does, as the last issue of the last result.
 *
 * @example
 * for await (const { value, issues } of validateEach(Order, response.body)) …
 */
export function validateEach<const Type extends RootType>(
  type: Type,
  source: string | Uint8Array | Source<string | Uint8Array>,
  options: ValidateEachOptions = {},
): AsyncIterableIterator<ValidationResult<RootValue<Type>>> {
  const maxIssues = checkedMaxIssues(checkedOptions(options).maxIssues);
  let unfinished: Findings | undefined;
  return readRecords(type, source, options, {
    cursorOptions: { isPedantic: true },
    read({ cursor, settings }, roots, named) {
      const { depth } = cursor;
      const findings = (unfinished = new Findings(maxIssues));
      const value = readRoot(cursor, settings, findings, roots, options, { named });
      if (findings.issues.isFull) findings.passOver(cursor, depth);
      unfinished = undefined;
      return resultOf(value, findings);
    },
    last(error) {
      if (!endsStream(error)) throw error;
      const findings = unfinished ?? new Findings(maxIssues);
      findings.issues.endWith(error);
      return resultOf(undefined, findings);
    },
  }) as AsyncIterableIterator<ValidationResult<RootValue<Type>>>;
}

/**
 * Reads the element at the cursor through its end tag, or until there are enough issues.
 * A `record` has no class yet if a path has picked it.
 */
export function readRoot(
  cursor: Cursor,
  settings: ReadSettings,
  findings: Findings,
  roots: RootClasses | SchemaIndex,
  { binding }: ValidateOptions,
  record: { readonly named?: Class } | undefined,
): unknown {
  const walk = new ValidatingWalk(cursor, changed(settings, { rules: true }), findings);
  const { depth, serial } = cursor;
  let type: Class | undefined;
  let value: unknown;
  try {
    try {
      findings.writing?.raiseAtElement(cursor);
      if (roots instanceof SchemaIndex) value = walk.schema.undeclaredRoot(roots);
      else {
        type = record?.named ?? roots.choose(cursor, record !== undefined);
        value = walk.schema.root(type, !record && !binding, roots);
      }
    } catch (error) {
      // With no subclass for a document to name either, a class that has no format is a wrong argument.
      if (type && type !== Object && !binding && namedDescendantsOf(type).size === 0) settings.source.formatOf(type);
      walk.recover(error, depth, serial);
    }
  } catch (error) {
    if (!findings.issues.isFull) throw error;
  }
  findings.checkIDs();
  return value;
}

function resultOf<T>(value: T, findings: Findings): ValidationResult<T> {
  const issues = findings.issues.sorted();
  return issues.length === 0 ? { value, issues: [] } : { value: undefined, issues };
}
