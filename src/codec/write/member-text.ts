// The text of a member's value.
import { XMLError } from "../../base/xml-error.js";
import type { WriteWalk } from "../../engine/write-walk.js";
import type { Scalar } from "../../scalars/scalar.js";
import { string } from "../../scalars/strings.js";
import type { Member } from "../../structure/structure.js";
import { MarkupName } from "../../xml/write/markup-name.js";
import { IdWriter } from "../id-references.js";

/** `mark` and `name` are the last step of an error's path, which is not joined unless it is needed. */
export function textOf(
  walk: WriteWalk,
  member: Member,
  scalar: Scalar,
  value: unknown,
  name?: MarkupName,
  mark = "",
): string {
  if (scalar === string && typeof value === "string") return value;
  try {
    if (scalar.refersTo !== undefined)
      value = idsOf(walk).refer(value, scalar.refersTo, member.label, () =>
        walk.markup.location(name && mark + name.local),
      );
    return walk.format(scalar, value);
  } catch (error) {
    if (!(error instanceof XMLError) || error.path !== undefined) throw error;
    const takesString = scalar.name === "string" && scalar.kind !== "custom";
    const hint = takesString && typeof value !== "string" ? " A field with no type option is a string." : "";
    const cause = "cause" in error ? { cause: error.cause } : {};
    const { markup } = walk;
    const details = { ...cause, ...markup.location(name && mark + name.local), forSender: error.toJSON().message };
    const placed = new XMLError(error.code, `${member.label}: ${error.message}${hint}`, details);
    if (markup.placeholderFor) return markup.placeholderFor(placed);
    throw placed;
  }
}

export function idsOf(walk: WriteWalk): IdWriter {
  const { source, observer } = walk.settings;
  // Only an editor knows the classes of copies.
  return (walk.ids ??= new IdWriter(source, observer?.knowsCopies === true)) as IdWriter;
}
