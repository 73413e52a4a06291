// Most children come as the model has them. For those, the walk has nothing to decide, and the cursor needs few events.
import { xsiIndex } from "../../engine/names.js";
import type { ReadWalk } from "../../engine/read-walk.js";
import { NESTED_DEPTH } from "../../engine/stepped-format.js";
import type { Choice, PathChoice, Structure } from "../../structure/structure.js";
import { START_ELEMENT, type InPlaceCursor } from "../../xml/read/cursor.js";
import type { Name } from "../../xml/read/name-table.js";
import { routineStructureOf } from "../structure-format.js";
import type { ElementReader } from "./element-reader.js";
import type { ChildMatch } from "./read-plan.js";

/** Hears of each leaf that is read in place, and reads all other children itself. */
export interface LeafListener {
  tookLeaf(choice: Choice, name: Name): void;
}

/** Reads the children that come as the model has them, in place. Gives the event that follows them. */
export function readRoutine(reader: ElementReader, listener?: LeafListener): number {
  const { walk, plan, values } = reader;
  const cursor = walk.cursor as InPlaceCursor;
  const { keeper } = walk;
  const isWatched = reader.watches !== undefined || walk.settings.onSkip !== undefined;
  if (isWatched || reader.isNil || reader.strayText !== undefined || reader.kept?.order !== undefined)
    return cursor.nextTag(reader.last.next.name);
  for (;;) {
    const name = cursor.peek(reader.last.next.name);
    if (name === undefined) return cursor.nextTag();
    const parentUri = cursor.uri;
    const match = plan.next(reader.last, name);
    const isKnown = match.isRoutine && match.name === name && match.uri === name.uri && match.parentUri === parentUri;
    if (!isKnown || match.place < reader.reached) return cursor.enter(name);
    const choice = match.choice!;
    const { member } = choice;
    if (member.collection === undefined && values[member.index] !== undefined) return cursor.enter(name);
    if (keeper?.isUsual(choice.name, name.prefix, match.uri, parentUri) === false) return cursor.enter(name);
    if (choice.kind === "scalar") {
      const text = cursor.passLeaf(name, choice.scalar.scan);
      if (text === undefined) return cursor.enter(name);
      reader.last = match;
      reader.reached = match.place;
      try {
        reader.store(member, typeof text === "string" ? reader.parseLeaf(choice, text, undefined) : text);
      } catch (error) {
        cursor.enterLeaf(name);
        throw error;
      }
      listener?.tookLeaf(choice, name);
    } else {
      const event = cursor.enter(name);
      // At the end of a chunk, the name may have been only the start of a longer one.
      if (
        listener !== undefined ||
        event !== START_ELEMENT ||
        cursor.name !== name ||
        !readNested(reader, match, choice)
      )
        return event;
    }
  }
}

/** At a routine child's start tag. False if the walk has something to decide, or the call stack no room. */
function readNested(reader: ElementReader, match: ChildMatch, choice: Choice): boolean {
  const { walk } = reader;
  const { cursor } = walk;
  if (cursor.depth > NESTED_DEPTH || cursor.hasDeclarations || xsiIndex(cursor, "nil") >= 0 || walk.stamp === 0)
    return false;
  const structure = choice.kind === "object" ? routineClass(walk, match) : undefined;
  if (structure === undefined && choice.kind === "object") return false;
  reader.last = match;
  reader.reached = match.place;
  const Reader = reader.constructor as typeof ElementReader;
  // The values of an entry and of a path's step outlive their element.
  const mayShare = structure !== undefined || choice.kind === "wrapper";
  const spare = mayShare ? reader.spare : undefined;
  const child =
    structure === undefined
      ? reader.beginPart(choice as PathChoice, spare)
      : Reader.of(walk, structure, undefined, spare).begin();
  if (mayShare) reader.spare = child;
  while (!child.step()) child.accept(walk.drain());
  reader.open = choice;
  reader.accept(child.end());
  return true;
}

/** At the start tag of an object: its class, if that is the declared one, and routine. */
export function routineClass({ cursor, settings, stamp }: ReadWalk, match: ChildMatch): Structure | undefined {
  if (match.stamp !== stamp) {
    match.structure = stamp > 0 && match.isRoutine ? routineStructureOf(match.choice!, settings.source) : undefined;
    match.stamp = stamp;
  }
  return cursor.attributeCount > 0 && settings.source.mayNameClass(cursor) ? undefined : match.structure;
}
