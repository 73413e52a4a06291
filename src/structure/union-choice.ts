import { classOf, lineage } from "../base/classes.js";
import { XMLError, describe } from "../base/xml-error.js";
import { isOfKind } from "../scalars/class-scalars.js";
import type { Scalar } from "../scalars/scalar.js";
import type { Choice, ElementMember } from "./structure.js";

export function enumValues({ origin }: Scalar): readonly unknown[] | undefined {
  return origin.form === "enum" ? origin.values : undefined;
}

/** The element that stands for `null` or `undefined`. */
export function chooseForNothing({ choices }: ElementMember): Choice {
  return choices.find(({ nillable, name }) => nillable && name) ?? choices[0];
}

/** The member of a union that a value is written as: that of its nearest class, or else of its kind of scalar. */
export function chooseByValue(member: ElementMember, value: unknown): Choice {
  if (value === null || value === undefined) return chooseForNothing(member);
  const { choices, label } = member;
  if (typeof value === "object") {
    const own = classOf(value);
    for (const type of own === Object ? [own] : lineage(own)) {
      for (const choice of choices) if (choice.declared === type) return choice;
    }
  }
  const choice =
    choices.find(({ scalar }) => scalar && (enumValues(scalar)?.includes(value) ?? isOfKind(value, scalar.kind))) ??
    choices.find(({ declared }) => declared === classOf(value)) ??
    choices.find(({ scalar, declared }) => !scalar && (declared ?? Object) === Object);
  if (choice) return choice;
  const types = choices.map(({ scalar, declared }) => declared?.name ?? `xs:${scalar?.name}`).join(", ");
  throw new XMLError(
    "class",
    `${label} holds ${describe(value)}, which its union does not list. Give one of ${types}.`,
  );
}
