import { scalarArgument, type ScalarType } from "./class-scalars.js";
import { badArgument, isValueError, mismatch, spaceMismatch } from "./mismatch.js";
import { Scalar, type ParseContext } from "./scalar.js";
import { collapse } from "./white-space.js";

/** Text that fits at least one of `members`. The value is the text itself: no type is guessed. */
export function union(members: readonly ScalarType[]): Scalar<string> {
  if (!Array.isArray(members) || members.length === 0) throw badArgument("union", "an array of scalars", members);
  const scalars = Array.from(members, (member: ScalarType): Scalar => scalarArgument("union", member));

  function parse(text: string, context: ParseContext): string {
    let reasons = "";
    for (const member of scalars) {
      try {
        const value = member.parse(text, context);
        return member.kind === "string" ? (value as string) : collapse(text);
      } catch (error) {
        if (!isValueError(error)) throw error;
        reasons += ` ${(error as Error).message}`;
      }
    }
    throw mismatch(text, "text that fits a member of the union", reasons);
  }

  return new Scalar({
    name: "anySimpleType",
    entry: "union",
    kind: "string",
    origin: { form: "union", members: scalars },
    readsEmpty: scalars.some((member) => member.readsEmpty),
    parse,
    format(value, { limits }) {
      if (typeof value !== "string") throw mismatch(value, "a string for xs.union");
      // Text does not tell the namespace of a prefix, so a QName member takes only names that need no declaration.
      const resolvePrefix = (prefix: string) => (prefix === "xml" ? prefix : undefined);
      if (parse(value, { limits, resolvePrefix }) !== value) throw spaceMismatch(value, "a member of the union");
      return value;
    },
  });
}
