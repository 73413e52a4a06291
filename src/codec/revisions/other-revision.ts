// An element of another revision, read with no migration.
import { expandedName } from "../../base/qname.js";
import { XMLError } from "../../base/xml-error.js";
import type { ReadWalk } from "../../engine/read-walk.js";
import { showName, type FoundName } from "../../engine/skipped-content.js";
import type { OtherRevision, Structure, VersionField } from "../../structure/structure.js";
import { parseText } from "../read/attributes.js";

/** The revision of the element at the cursor, unless it is the class's own. */
export function otherRevisionAt(walk: ReadWalk, { member, revision }: VersionField): number | undefined {
  let text: string | undefined;
  for (const { uri = "", local } of [member.name, ...member.aliases]) text ??= walk.cursor.attribute(uri, local);
  const found = text === undefined ? (member.required ? revision : 1) : parseText(walk, member, text);
  return found !== revision && typeof found === "number" ? found : undefined;
}

/** At the start tag of an element of revision `found`. `removed` has the names of elements, and after `@` of attributes. */
export function meetRevision(
  walk: ReadWalk,
  { label, version }: Structure,
  found: number,
  removed: readonly string[],
): OtherRevision {
  const { revision, member } = version!;
  if (!(found < revision) && !walk.settings.skipsUnknown) {
    throw new XMLError("value", `The element is of revision ${found}, but the latest known is ${revision}.`, {
      ...walk.cursor.location(member.name.local),
      hint: `Writing the value again would turn it into revision ${revision}. Read it with a later ${label}.`,
    });
  }
  const spelled = ({ uri, local, isAttribute }: FoundName, isExpanded: boolean): string =>
    (isAttribute ? "@" : "") + (isExpanded ? expandedName(uri, local) : local);
  return {
    hasRemoved: (name) => removed.includes(spelled(name, false)) || removed.includes(spelled(name, true)),
    unknownError(name) {
      const given = JSON.stringify(spelled(name, false));
      return new XMLError("unexpected", `The ${showName(name)} of revision ${found} is not expected here.`, {
        ...walk.cursor.location(name.isAttribute ? name.local : undefined),
        hint: `If it was renamed, give its field in ${label} aliases: [${JSON.stringify(name.local)}]. If it was removed, give @Version removed: [${given}], which drops it.`,
      });
    },
  };
}
