// The life of a decorated object, whether it comes from XML or from plain data, and whichever it becomes.
import { XMLError, describe } from "../base/xml-error.js";
import { known, type ForwardReferences } from "../engine/forward-references.js";
import type { Member, Structure } from "../structure/structure.js";
import { initialValue } from "./initial-values.js";
import { getMember, instantiate, runCallbacks, setMember, type Session } from "./member-access.js";
import { ABSENT, ALREADY_SET, UNSET, given } from "./read/gathered-values.js";

/** Gives the values that were gathered to `instance`, or to a new one. */
export function assemble(structure: Structure, values: readonly unknown[], instance?: unknown): unknown {
  const { fields, fieldIndices, construct } = structure;
  instance ??= instantiate(structure, construct && argumentsOf(construct, values));
  for (let at = 0; at < fieldIndices.length; at++) {
    const value = values[fieldIndices[at]];
    if (value === undefined) continue;
    const field = fields[at];
    // Asking for the type first spares all other values three slow comparisons.
    if (typeof value !== "symbol" || (value !== ABSENT && value !== ALREADY_SET && value !== UNSET))
      setMember(field, instance, value);
    else if (value === UNSET && getMember(field, instance) !== null) setMember(field, instance, undefined);
  }
  return instance;
}

function argumentsOf(construct: readonly Member[], values: readonly unknown[]): unknown[] {
  return construct.map(({ index }) => given(values[index]));
}

/** As `assemble`, where some values may wait for an element that has not come. */
export function assembleLater(
  structure: Structure,
  values: unknown[],
  forwards: ForwardReferences,
  made?: unknown,
): unknown {
  const { label, fields, construct = [], callbacks } = structure;
  // What makes the object that stands for this element cannot wait.
  for (const { index } of construct) values[index] = forwards.demand(values[index], `The constructor of ${label}`);
  for (const field of fields) {
    values[field.index] = known(values[field.index]);
    if (callbacks.Resolve.length > 0) forwards.demand(values[field.index], `@Resolve of ${label}`);
    // A setter may copy a list, so it gets none that still lacks items.
    if (forwards.defer(values[field.index], (value) => setMember(field, instance, value)))
      values[field.index] = ALREADY_SET;
  }
  const instance = assemble(structure, values, made);
  return instance;
}

/**
 * Runs the callbacks of reading, and gives the object that it results in. `postpone` is given where a reference inside
 * may lead to an object that still waits for a field.
 */
export function commit(
  structure: Structure,
  instance: unknown,
  session: Session,
  postpone?: (action: () => void) => void,
): unknown {
  const check = (): void => {
    runCallbacks(structure, "Validate", instance, session);
    runCallbacks(structure, "Commit", instance, session);
  };
  if (postpone && structure.callbacks.Resolve.length === 0) postpone(check);
  else check();
  return runCallbacks(structure, "Resolve", instance, session);
}

/** After the fields have been written, or with `hasFailed`, after an error, which is then the one to report. */
export function complete(structure: Structure, owner: unknown, session: Session, hasFailed: boolean): void {
  try {
    runCallbacks(structure, "Complete", owner, session);
  } catch (error) {
    if (!hasFailed) throw error;
  }
}

/** The fault, if any, in leaving out a field that has no value. */
export function omissionError(
  structure: Structure | undefined,
  member: Member,
  owner: unknown,
  value: null | undefined,
): XMLError | undefined {
  const { label, required } = member;
  if (required) {
    const message = `${label} is required, but is ${describe(value)}. Set it, or declare it with required: false.`;
    return new XMLError("missing", message);
  }
  if (value === undefined || !structure || member.isWriteOnly || initialValue(structure, member, owner) === null)
    return undefined;
  const remedy = "choices" in member ? "nillable: true" : "the option empty and the initial value null";
  const hint = `Set it to undefined, or give it ${remedy}.${"choices" in member ? "" : " Only an element can be nillable."}`;
  return new XMLError("value", `${label} is null, which would be read back as another value.`, {
    hint,
    forSender: "The value here is null, which is not allowed.",
  });
}
