import type { Class } from "../../base/classes.js";
import type { ReadWalk } from "../../engine/read-walk.js";
import type { Structure, VersionField } from "../../structure/structure.js";
import { instantiate, setMember } from "../member-access.js";
import type { StructureFormat } from "../structure-format.js";
import { parseText } from "./attributes.js";
import { ElementReader } from "./element-reader.js";
import { ALREADY_SET, given } from "./gathered-values.js";
import { isNil } from "./nil-elements.js";
import { ReadPlan } from "./read-plan.js";

/** At the start tag of a decorated class's element. With `instance`, it fills that one. */
export function beginObject(
  walk: ReadWalk,
  format: StructureFormat,
  type: Class,
  instance: unknown,
  Reader = ElementReader,
): ElementReader {
  const { references, skipsUnknown, preserve } = walk.settings;
  if (references !== undefined) format.refuseClash(references);
  const isNilObject = format.nil !== undefined && isNil(walk);
  let structure = isNilObject ? format.nil!.structure : format.structure;
  // A binding may give a format to another class, such as a subclass.
  if (type !== structure.type) structure = { ...structure, type };
  if (!structure.preservesDocument && preserve === undefined && walk.isOutermost) walk.keeper = undefined;

  const { section, label, strict, version } = structure;
  if (
    !structure.isGenerated &&
    (structure.declarations.length > 0 || (structure.namespace?.[0] === "" && walk.cursor.prefix !== ""))
  )
    meetDeclarations(walk, structure);
  const plan = ReadPlan.of(section);
  const reader = new Reader(walk, plan, "object", plan.noValues.slice(), label, !strict || skipsUnknown);
  reader.structure = structure;
  reader.isNil = isNilObject;
  // The version decides how the other attributes are treated, wherever it stands among them.
  if (version !== undefined) meetVersion(reader, version);
  reader.instance = instance ?? (structure.construct === undefined ? instantiate(structure) : undefined);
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

function meetVersion(reader: ElementReader, { member, revision, meetOther }: VersionField): void {
  const { walk } = reader;
  const { cursor } = walk;
  let index = cursor.attributeIndex(member.name.uri ?? "", member.name.local);
  for (const { uri = "", local } of member.aliases) if (index < 0) index = cursor.attributeIndex(uri, local);
  const found = index < 0 ? (member.required ? revision : 1) : parseText(walk, member, cursor.attributeValue(index));
  if (found !== revision && typeof found === "number") reader.revision = meetOther(walk, reader.structure!, found);
}

/** A child that points back may need them in its callbacks, or as a key. */
function setAttributesEarly({ section, values, instance }: ElementReader): void {
  for (const member of section.attributes) {
    if (given(values[member.index]) === undefined || member.scalar.refersTo) continue;
    setMember(member, instance, values[member.index]);
    values[member.index] = ALREADY_SET;
  }
}
