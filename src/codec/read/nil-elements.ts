import { isBlank } from "../../base/characters.js";
import { XSI_NAMESPACE } from "../../base/qname.js";
import { XMLError } from "../../base/xml-error.js";
import { xsiIndex } from "../../engine/names.js";
import type { ReadWalk } from "../../engine/read-walk.js";
import { SteppedFormat } from "../../engine/stepped-format.js";
import { isNodeClass } from "../../formats/node-class.js";
import { boolean } from "../../scalars/boolean.js";
import { flag } from "../../scalars/flag.js";
import { ENTRY_VALUE, type Choice } from "../../structure/structure.js";
import { chooseForNothing } from "../../structure/union-choice.js";
import { START_ELEMENT } from "../../xml/read/cursor.js";
import type { ElementReader } from "./element-reader.js";
import { ABSENT, UNSET } from "./gathered-values.js";

export function isNil(walk: ReadWalk): boolean {
  const { cursor } = walk;
  const index = xsiIndex(cursor, "nil");
  if (index < 0 || !walk.parse(boolean, cursor.attributeValue(index))) return false;
  walk.claim(index);
  return true;
}

/** Whether the child at the cursor is nil, and stands for no value. An untyped one keeps xsi:nil as a plain attribute. */
export function readsAsNil(walk: ReadWalk, choice: Choice): boolean {
  return (choice.name !== undefined || !isNodeClass(choice.declared)) && isNil(walk) && !keepsNil(walk, choice);
}

/** From the start tag of such a child to its end tag. Its attributes are kept. */
export function readNil(walk: ReadWalk, choice: Choice): unknown {
  const { nillable, forbidsNil, member } = choice;
  const { cursor, keeper } = walk;
  for (let index = 0; index < cursor.attributeCount; index++) {
    if (walk.keepCommonAttribute(index)) continue;
    if (keeper) keeper.keepAttribute(index);
    else walk.passAttribute(index, "its element is nil");
  }
  // The value cannot tell which member of a union it was.
  if (member.isUnion && choice !== chooseForNothing(member)) keeper?.keepName();
  const kept = keeper && (keeper.take() ?? (!nillable || forbidsNil ? {} : undefined));
  if (kept) Object.assign(kept, { isNil: true, likeness: "" });
  if (!isBlank(walk.readText()) || cursor.type === START_ELEMENT) throw nilWithContent();
  if (kept) keeper!.unattached = kept;
  return walk.finish(nillable ? null : member.required ? ABSENT : choice.scalar === flag ? false : UNSET, undefined);
}

/** At the end tag of a map's entry that is nil itself, and so has only its key. */
export function endNilEntry(reader: ElementReader): void {
  const { values, section, walk } = reader;
  if (values[1] !== undefined) throw nilWithContent();
  values[1] = null;
  // Writing would make the value's own element nil, where it has one.
  if (walk.keeper && section.children.some(({ key }) => key === ENTRY_VALUE)) (reader.kept ??= {}).isNil = true;
}

/** After an entry with no value, which cannot tell which member of a union it was. */
export function keepEntryName({ keeper }: ReadWalk, choice: Choice): void {
  if (keeper === undefined || choice === chooseForNothing(choice.member)) return;
  keeper.tag = keeper.unattached;
  keeper.keepName();
  keeper.unattached = keeper.take();
}

/** Whether a nil element is read as an object: its class maps xsi:nil, and null would lose attributes or a name. */
export function keepsNil({ cursor, settings }: ReadWalk, { kind, declared, member }: Choice): boolean {
  const format = kind === "object" && declared && settings.source.findFormat(declared);
  const mapsNil = format instanceof SteppedFormat && format.ownsAttribute(XSI_NAMESPACE, "nil");
  return mapsNil && ((member.isUnion && !isNodeClass(declared)) || cursor.attributeCount > 1);
}

export function nilWithContent(): XMLError {
  return new XMLError("value", "An element with xsi:nil must be empty. Remove the attribute, or the content.");
}
