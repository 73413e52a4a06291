import type { KeptMarkup } from "../../engine/kept-markup.js";
import type { WriteFrame } from "../../engine/stepped-format.js";
import type { Placement, WriteWalk } from "../../engine/write-walk.js";
import { foreignDefault } from "../../structure/name-matching.js";
import type { Choice, Structure } from "../../structure/structure.js";
import { complete } from "../life-cycle.js";
import { getMember, nilError, runCallbacks } from "../member-access.js";
import type { StructureFormat } from "../structure-format.js";
import { ElementWriter } from "./element-writer.js";
import { WritePlan } from "./write-plan.js";

/** With the start tag of a decorated object open. Gives no frame if it has written all the content. */
export function beginWritingObject(
  walk: WriteWalk,
  format: StructureFormat,
  value: unknown,
  placement: Placement | undefined,
  kept: KeptMarkup | undefined,
  Writer = ElementWriter,
): WriteFrame | undefined {
  const { markup, settings } = walk;
  const { nil } = format;
  let { structure } = format;
  if (nil !== undefined && getMember(nil.flag, value) === true) {
    const choice = placement as Choice | undefined;
    if (choice?.forbidsNil && settings.rules && !settings.observer?.toleratesBreach?.(choice))
      throw nilError(choice.name!.local, choice.member, markup.location());
    ({ structure } = nil);
  }
  const { version, namespace, declarations } = structure;
  const plan = WritePlan.of(structure);
  if (settings.references !== undefined) format.refuseClash(settings.references);
  if (namespace !== undefined && walk.startedName?.uri !== namespace[1]) markup.declare(namespace[0], namespace[1]);
  for (let at = 0; at < declarations.length; at++) markup.declare(declarations[at][0], declarations[at][1]);
  if (placement?.naming === "root" && foreignDefault(structure.section, kept)) {
    const { prefix, uri } = walk.startedName!;
    markup.keepBareNames?.(declarations.find(([its]) => its === "")?.[1] ?? ((!prefix && uri) || ""));
  }
  if (version !== undefined && (version.revision !== 1 || version.member.required))
    markup.attribute(version.member.name, version.member.scalar.format(version.revision, markup));
  const writer = new Writer(walk, plan, value, kept);
  if (structure.hasCallbacks) return beginWithCallbacks(writer, structure);
  writer.begin(version === undefined ? 0 : 1);
  return plan.children && writer;
}

/** `@Complete` runs even if writing fails. */
function beginWithCallbacks(writer: ElementWriter, structure: Structure): ElementWriter {
  runCallbacks(structure, "Persist", writer.owner, writer.walk);
  try {
    writer.begin(structure.version ? 1 : 0);
  } catch (error) {
    complete(structure, writer.owner, writer.walk, true);
    throw error;
  }
  writer.completes = structure;
  return writer;
}
