import { classOf, lineage } from "../../base/classes.js";
import type { FormatSource } from "../../engine/format-source.js";
import { originalOf } from "../../engine/read-mark.js";
import type { Choice, ElementMember, Structure } from "../../structure/structure.js";

/**
 * For a plain object in a union: the member for the class that it is a copy of. Otherwise, if the union accepts no plain
 * object as such, the one member whose fields fit its keys.
 */
export function chooseForPlain({ choices }: ElementMember, value: unknown, source: FormatSource): Choice | undefined {
  if (typeof value !== "object" || !value || classOf(value) !== Object) return undefined;
  for (const type of lineage(classOf(originalOf(value)!))) {
    const copied = choices.find(({ declared }) => declared === type);
    if (copied) return copied;
  }
  if (choices.some(({ scalar, declared = Object }) => (scalar ? scalar.kind === "custom" : declared === Object)))
    return undefined;
  const keys: unknown[] = Object.keys(value).filter((key) => value[key as never] !== undefined);
  const fitting = choices.filter(({ declared }) => {
    const format = declared && (source.findFormat(declared) as { structure?: Structure } | undefined);
    const members = format?.structure?.section.members;
    return (
      members?.every(({ key, required }) => !required || key! in value) &&
      keys.every((key) => members.some((member) => member.key === key))
    );
  });
  return fitting.length === 1 ? fitting[0] : undefined;
}
