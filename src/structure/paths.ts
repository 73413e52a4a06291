// The paths of `@Path` and `@Order`.
import { describe, modelError } from "../base/xml-error.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import type { FieldDescription, GivenName } from "./description.js";
import { isSameName } from "./model-names.js";
import { SectionBuilder, indexChoice, newChoice } from "./section-builder.js";
import type { Choice } from "./structure.js";

export interface FieldPathStep {
  readonly name: GivenName;
  /** From 1. */
  readonly position: number;
  /** Whether the position was written out. */
  readonly isIndexed?: boolean;
}

/** `"a/b[2]"`, where `.` and a final slash add nothing. */
export function parseFieldPath(label: string, path: string): FieldPathStep[] {
  const steps = String(path)
    .replace(/(.)\/$/, "$1")
    .split("/");
  return steps
    .filter((step) => step !== ".")
    .map((step) => {
      const match = /^(?!\.\.$)([^[\]]+)(?:\[([1-9]\d*)\])?$/.exec(step);
      if (match) return { name: match[1], position: Number(match[2] ?? 1), isIndexed: match[2] !== undefined };
      throw modelError(label, `${describe(path)} is not a path down from the class's element. Write it as "a/b[2]".`);
    });
}

/** The section at the end of a path. Each step is added at its first use. */
export function enterPath(
  { path, label }: FieldDescription,
  root: SectionBuilder,
  resolve: (name: GivenName) => MarkupName,
): SectionBuilder {
  let builder = root;
  for (const { name, position, isIndexed = false } of parseFieldPath(label, path!)) {
    const step = stepIn(builder, label, resolve(name), position);
    step.isIndexed ||= isIndexed;
    builder = builder.steps.get(step)!;
  }
  return builder;
}

function stepIn(builder: SectionBuilder, label: string, name: MarkupName, position: number): Choice {
  const known = builder.section.choicesByLocal.get(name.local)?.find((choice) => isSameName(choice.name, name));
  let step: Choice | undefined = known?.kind === "path" ? known : undefined;
  let previous: Choice | undefined;
  for (let at = 1; at < position; at++) {
    if (!step) {
      throw modelError(label, `@Path has ${name.local}[${position}], but no earlier field has ${name.local}[${at}].`);
    }
    [previous, step] = [step, step.following];
  }
  if (step) return step;
  const inner = new SectionBuilder(builder.owner);
  const member = builder.newElementMember({ label, required: false }, {});
  step = newChoice(member, { name, kind: "path", section: inner.section, rivalUris: known?.rivalUris });
  if (previous) previous.following = step;
  else indexChoice(builder.section, step);
  builder.steps.set(step, inner);
  return step;
}
