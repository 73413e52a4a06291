import { bindingOf, cursorOptions } from "../binding/options.js";
import { readRecords, type ReadEachOptions } from "../io/read-each.js";
import { RootClasses, type RootType, type RootValue } from "../io/root-classes.js";
import type { Source } from "../io/sources.js";
import { EventCursor } from "../xml/read/event-cursor.js";
import { inputError } from "../xml/read/text-source.js";
import type { Recovered } from "./recovered.js";
import type { RecoveryResult } from "./recovery-findings.js";
import { Recovery, type RecoverOptions } from "./recovery.js";

/** The options of {@link recoverEach}. */
export interface RecoverEachOptions extends RecoverOptions, ReadEachOptions {}

/**
 * Reads a document as `fromXML` does, but repairs what that would refuse, and gives an issue for each repair.
 * It throws only for a faulty model or argument.
 *
 * @example
 * const { value, issues } = recoverXML(Feed, await response.bytes());
 */
export function recoverXML<const Type extends RootType>(
  type: Type,
  input: string | Uint8Array | Iterable<string | Uint8Array>,
  options: RecoverOptions = {},
): RecoveryResult<Recovered<RootValue<Type>>> {
  const roots = new RootClasses(type, bindingOf(options));
  const recovery = new Recovery(type, options);
  if (input === undefined) throw inputError(input);
  const cursor = new EventCursor(input, { ...cursorOptions(options), repairs: recovery });
  let value: Recovered<RootValue<Type>> | undefined;
  try {
    cursor.next();
    value = recovery.read(cursor, () => roots.choose(cursor)) as typeof value;
    if (!recovery.findings.isCut) cursor.next();
    return recovery.take(value);
  } catch (error) {
    return recovery.takeLast(error, value);
  } finally {
    cursor.close();
  }
}

/**
 * Recovers each record that `readEach` would give. A repair between two records is an issue of the second, and what
 * is wrong after the last record comes in a result with no value.
 *
 * @example
 * for await (const { value, issues } of recoverEach(Item, response.body)) …
 */
export function recoverEach<const Type extends RootType>(
  type: Type,
  source: string | Uint8Array | Source<string | Uint8Array>,
  options: RecoverEachOptions = {},
): AsyncIterableIterator<RecoveryResult<Recovered<RootValue<Type>>>> {
  const recovery = new Recovery(type, options);
  let isCut = false;
  return readRecords(type, source, options, {
    cursorOptions: { repairs: recovery },
    read({ cursor }, roots, named) {
      const value = recovery.read(cursor, () => named ?? roots.choose(cursor, true));
      ({ isCut } = recovery.findings);
      return recovery.take(value);
    },
    // The cursor throws its fault again after the record that it has cut.
    last: (error) => (isCut ? undefined : recovery.takeLast(error)),
    end() {
      const result = recovery.take(undefined);
      return result.issues.length > 0 ? result : undefined;
    },
  }) as AsyncIterableIterator<RecoveryResult<Recovered<RootValue<Type>>>>;
}
