// The end tag of an element that owns its values: checks them, and for an object makes the instance of them.
import type { Structure } from "../../structure/structure.js";
import { IdReader } from "../id-references.js";
import { assemble, assembleLater, commit } from "../life-cycle.js";
import { getMember } from "../member-access.js";
import type { ElementReader } from "./element-reader.js";
import { ABSENT, ALREADY_SET, stepsTo } from "./gathered-values.js";
import { missingError } from "./near-miss.js";

/** Completes the lists, and checks that nothing is missing. An element of another revision may lack anything. */
export function checkComplete(reader: ElementReader): void {
  const { plan, values, watches, walk } = reader;
  const { rules } = walk.settings;
  const isChecked = reader.revision === undefined;
  // A content model that is followed child by child says more exactly what is missing.
  const watchesFirst = rules === true;
  if (watches !== undefined && isChecked && watchesFirst) for (const watch of watches) watch.end();
  reader.closeValues();
  if (!isChecked) return;
  const { required, endRules } = plan;
  for (let at = 0; at < required.length; at++) {
    const value = values[required[at]];
    // Asking for the type first spares all other values a slow comparison.
    if (value === undefined || (typeof value === "symbol" && value === ABSENT)) refuseMissing(reader, required[at]);
  }
  if (watches !== undefined && !watchesFirst) for (let at = 0; at < watches.length; at++) watches[at].end();
  if (endRules !== undefined && rules === undefined) for (const rule of endRules) rule.checkRead!(reader);
}

function refuseMissing({ walk, section, skipped = [] }: ElementReader, index: number): void {
  const member = section.members[index];
  walk.fault(missingError(member, walk.cursor.location(), stepsTo(member, section)!, skipped), member);
}

export function completeObject(reader: ElementReader): unknown {
  checkComplete(reader);
  const { values, walk } = reader;
  const structure = reader.structure!;
  if (structure.id === undefined) return makeObject(reader, structure);
  const read = values[structure.id.index];
  const id = read === ALREADY_SET ? getMember(structure.id, reader.instance) : read;
  const object = makeObject(reader, structure);
  // A faulty object is still there for those that refer to it.
  ((walk.ids ??= new IdReader(walk)) as IdReader).define(
    id,
    object ?? Object.create(structure.type.prototype as object),
  );
  return object;
}

function makeObject(reader: ElementReader, structure: Structure): unknown {
  const { values, walk, kept, section } = reader;
  if (section.flags !== undefined) for (const index of section.flags) values[index] ??= false;
  // No code of the class is to see part of an object.
  if (walk.isFaulty) return reader.instance;
  const { forwards, keeper } = walk;
  const instance =
    forwards === undefined
      ? assemble(structure, values, reader.instance)
      : assembleLater(structure, values, forwards, reader.instance);
  if (kept !== undefined) {
    kept.mayMoveBareNames = !structure.isGenerated && keeper!.hasPrefixes;
    keeper!.attach(instance, kept, structure.type);
  }
  if (!structure.hasCallbacks) return instance;
  const mayBeIncomplete = forwards !== undefined && walk.followed > reader.referencesBefore;
  return commit(
    structure,
    instance,
    walk,
    mayBeIncomplete ? forwards.postpone.bind(forwards, walk.cursor.location()) : undefined,
  );
}
