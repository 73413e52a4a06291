import type { Class } from "../../base/classes.js";
import type { ReadWalk } from "../../engine/read-walk.js";
import { foreignDefault } from "../../structure/name-matching.js";
import type { Structure } from "../../structure/structure.js";
import { setMember } from "../member-access.js";
import type { StructureFormat } from "../structure-format.js";
import { ElementReader } from "./element-reader.js";
import { ALREADY_SET, given } from "./gathered-values.js";
import { isNil } from "./nil-elements.js";

/** At the start tag of a decorated class's element. With `instance`, it fills that one. */
export function beginObject(
  walk: ReadWalk,
  format: StructureFormat,
  type: Class,
  instance: unknown,
  Reader = ElementReader,
): ElementReader {
  const { references, preserve } = walk.settings;
  if (references !== undefined) format.refuseClash(references);
  const isNilObject = format.nil !== undefined && isNil(walk);
  let structure = isNilObject ? format.nil!.structure : format.structure;
  // A binding may give a format to another class, such as a subclass.
  if (type !== structure.type) structure = { ...structure, type };
  if (!structure.preservesDocument && preserve === undefined && walk.isOutermost) walk.keeper = undefined;

  const { version } = structure;
  if (
    !structure.isGenerated &&
    (structure.declarations.length > 0 || (structure.namespace?.[0] === "" && walk.cursor.prefix !== ""))
  )
    meetDeclarations(walk, structure);
  // New bare names will be kept out of that namespace, so those that are in it have to say so.
  if (walk.isOutermost && foreignDefault(structure.section, walk.keeper?.tag))
    walk.keeper!.meetDeclarations([["", ""]]);
  // The version decides how the other attributes are treated, wherever it stands among them.
  const revision = version?.meet(walk, structure);
  const spare = Reader === ElementReader && walk.isOutermost ? (walk.spare ??= new Reader(walk)) : undefined;
  const reader = Reader.of(walk, structure, instance, spare as ElementReader | undefined);
  reader.isNil = isNilObject;
  reader.revision = revision;
  reader.begin();
  if (version?.member.required === false) reader.values[version.member.index] ??= 1;
  if (references !== undefined && reader.instance !== undefined) setAttributesEarly(reader);
  return reader;
}

function meetDeclarations({ cursor, keeper }: ReadWalk, { namespace, declarations }: Structure): void {
  // An element with no prefix, or in that namespace, is written without the class's own declaration.
  const declaresOwn = namespace !== undefined && cursor.prefix !== "" && cursor.uri !== namespace[1];
  if (keeper?.meetDeclarations(declaresOwn ? [namespace, ...declarations] : declarations)) keeper.keepName();
}

/** A child that points back may need them in its callbacks, or as a key. */
function setAttributesEarly({ section, values, instance }: ElementReader): void {
  for (const member of section.attributes) {
    if (given(values[member.index]) === undefined || member.scalar.refersTo) continue;
    setMember(member, instance, values[member.index]);
    values[member.index] = ALREADY_SET;
  }
}
