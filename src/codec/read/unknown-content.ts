// What becomes of the attributes, elements and text that no member takes: they are refused, or passed over and reported.
import { joinText } from "../../base/characters.js";
import { XMLError } from "../../base/xml-error.js";
import {
  REPEATED,
  UNKNOWN,
  attributeAt,
  noteElement,
  replaces,
  showName,
  showText,
  type FoundName,
} from "../../engine/skipped-content.js";
import type { Choice, Section } from "../../structure/structure.js";
import { END_ELEMENT, START_ELEMENT } from "../../xml/read/cursor.js";
import type { ElementReader } from "./element-reader.js";
import { forgetSection } from "./gathered-values.js";
import { strayTextError, unknownError } from "./near-miss.js";

export const COMPUTED = "its value is computed";
const MOST_NOTED = 50;

/** `section` is undefined inside an element that holds a scalar. */
export function passAttribute(reader: ElementReader, index: number, section: Section | undefined, owner: string): void {
  const { walk } = reader;
  const found = attributeAt(walk.cursor, index);
  const isAllowed = isExcused(reader, found, section);
  walk.refuseReference(found, walk.cursor.attributeValue(index), isAllowed);
  if (!isAllowed) refuse(reader, found, section, owner);
  walk.passAttribute(index, UNKNOWN, `${owner} has no field for it.`);
}

/** Moves to the element's end tag. With `joinsText`, only its tags are passed over, and it gives the text between them. */
export function passElement(
  reader: ElementReader,
  section: Section | undefined,
  joinsText: boolean,
  owner = reader.owner,
): string {
  const { walk } = reader;
  const { cursor } = walk;
  const { uri, local, depth } = cursor;
  const found = { uri, local, isAttribute: false };
  const isAllowed = isExcused(reader, found, section);
  if (!isAllowed) refuse(reader, found, section, owner);
  if (!joinsText || !isAllowed) {
    walk.skip(UNKNOWN, walk.settings.onSkip && `${owner} has no field for it.`);
    return "";
  }
  walk.passOver(showName(found), UNKNOWN, `${owner} has no field for it. The text inside it is kept.`);
  let text = "";
  do text = joinText(text, walk.readText());
  while (cursor.type === START_ELEMENT || (cursor.type === END_ELEMENT && cursor.depth > depth));
  walk.settings.observer?.skipped(true);
  return text;
}

/** Another revision may excuse the members of a class, and never what is inside one. */
function isExcused(reader: ElementReader, found: FoundName, section: Section | undefined): boolean {
  if ((reader.skipped ??= []).length < MOST_NOTED) reader.skipped.push(found);
  return reader.skipsUnknown || (section !== undefined && reader.revision?.hasRemoved(found) === true);
}

function refuse(
  { walk, revision }: ElementReader,
  found: FoundName,
  section: Section | undefined,
  owner: string,
): void {
  const error = section && revision ? revision.unknownError(found) : unknownError(walk.cursor, owner, section, found);
  walk.fault(error, found);
}

/** At the tag after a text that no member takes. */
export function passStrayText(reader: ElementReader): void {
  const { walk, owner, strayText: run } = reader;
  if (!run) return;
  reader.strayText = undefined;
  if (reader.skipsUnknown) walk.passOver(showText(run.text), UNKNOWN, `${owner} has no field for it.`, run.place);
  else walk.fault(strayTextError(owner, reader.section, run));
}

/** For a child that may be computed, or a repeat: gives the choice to read it by, or nothing if it has been skipped. */
export function admitChild(reader: ElementReader, first: Choice): Choice | undefined {
  const { walk, values } = reader;
  const { member } = first;
  if (member.isWriteOnly && passComputed(reader, first)) return undefined;
  if (member.collection) return first;
  const choice = values[member.index] === undefined ? first : chooseAgain(reader, first);
  if (choice && walk.settings.onSkip && walk.settings.repeated === "last")
    replaces(walk, noteElement(walk)!, reader, choice.member, `${choice.member.label} holds one value.`);
  return choice;
}

/** False if the element has to be read all the same, since references may point into it. */
function passComputed({ walk }: ElementReader, { kind }: Choice): boolean {
  walk.passOver(showName(walk.cursor), COMPUTED);
  if (kind === "object" && walk.settings.references) return false;
  walk.cursor.skipElement();
  // An editor has to know that this element is the one that is written for the member.
  walk.finish(undefined, undefined);
  return true;
}

/** For an element of a single member that has a value already. */
function chooseAgain(reader: ElementReader, first: Choice): Choice | undefined {
  const { walk, values } = reader;
  const { repeated } = walk.settings;
  let choice = first;
  while (choice.following) {
    choice = choice.following;
    if (values[choice.member.index] === undefined) return choice;
  }
  if (choice.isIndexed && reader.revision && repeated !== "first") {
    passElement(reader, reader.section, false);
    return undefined;
  }
  if (repeated === "first" || (choice.isIndexed && reader.skipsUnknown)) {
    walk.skip(REPEATED, `${choice.member.label} holds one value.`);
    return undefined;
  }
  if (repeated !== "last") {
    const message = `The element <${walk.cursor.local}> is repeated, but ${choice.member.label} holds one value.`;
    throw new XMLError("unexpected", message, {
      hint: 'Make the field a list. Or set the option repeated: "first" or "last", which drops the others.',
      forSender: `The element <${walk.cursor.local}> is repeated.`,
    });
  }
  if (choice.kind === "path") forgetSection(choice.section, values);
  reader.kept?.children?.delete(choice.member.index);
  return choice;
}
