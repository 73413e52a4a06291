import { modelError } from "../base/xml-error.js";
import type { ElementsMapping, TypeDescription } from "./description.js";
import { classOfValues } from "./element-builder.js";
import { enumValues } from "./union-choice.js";

/** The value alone must choose the member of a union that it is written as. */
export function refuseLookalikes(label: string, { members }: ElementsMapping): void {
  const types = members.map(({ type }) => type);
  types.forEach((type, index) => {
    if (!types.slice(0, index).some((other) => areLookalikes(type, other))) return;
    const problem = `the values of the union's member ${index + 1} cannot be told from another's.`;
    throw modelError(label, `${problem} Wrap one in a class of its own, with a @Text() field.`);
  });
}

function areLookalikes(a: TypeDescription, b: TypeDescription): boolean {
  if (a.nested ?? b.nested) return classOfValues(a) === classOfValues(b);
  if (!a.scalar || !b.scalar) return a.type === b.type;
  const [ours, theirs] = [enumValues(a.scalar), enumValues(b.scalar)];
  if (ours && theirs) return ours.some((value) => theirs.includes(value));
  return a.scalar.kind === b.scalar.kind || a.scalar.kind === "custom" || b.scalar.kind === "custom";
}
