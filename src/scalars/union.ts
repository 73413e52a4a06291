import { trimSpace } from "../base/characters.js";
import type { XMLError } from "../base/xml-error.js";
import { scalarArgument, type ScalarType } from "./class-scalars.js";
import { listedTextCheck } from "./enum.js";
import { namesIn, unrestricted, type Facets } from "./facets.js";
import { badArgument, isValueError, mismatch, spaceMismatch, unionMismatch } from "./mismatch.js";
import { Scalar, type FormatContext, type ParseContext } from "./scalar.js";
import { schemaSpellingCheck } from "./schema-spelling.js";
import { collapse } from "./white-space.js";

const LONGEST_TOLD_APART = 32;
const SPACE = /[ \t\n\r]/;

function hasWhiteSpaceRule({ origin }: Scalar): boolean {
  if (origin.form !== "restriction") return false;
  return (origin.facets as Facets).whiteSpace !== undefined || hasWhiteSpaceRule(origin.base);
}

/** Whether it is an enumeration that reads its members with any white space around them. */
function isLenientEnum(scalar: Scalar): boolean {
  return unrestricted(scalar).origin.form === "enum" && !hasWhiteSpaceRule(scalar);
}

/** The member as XML Schema has it, so that it claims no text that belongs to a later one. */
function strictly(member: Scalar): Scalar {
  const checkSpelling = schemaSpellingCheck(member);
  const checkListed = isLenientEnum(member) ? listedTextCheck(unrestricted(member)) : undefined;
  if (!checkSpelling && !checkListed) return member;
  return new Scalar({
    // oxlint-disable-next-line typescript/no-misused-spread -- a scalar is a record of its definition
    ...member,
    origin: { form: "restriction", base: member, facets: {} },
    parse(text, context) {
      checkSpelling?.(text);
      const value = member.parse(text, context);
      checkListed?.(text);
      return value;
    },
  });
}

/** The text after the member's own rule for white space. */
function read(member: Scalar, text: string, context: ParseContext): string {
  const value = member.parse(text, context);
  if (member.usesNamespaces) return member.kind === "string" ? (value as string) : [value].flat().join(" ");
  if (unrestricted(member).origin.form === "custom") return trimSpace(text);
  return member.kind === "string" ? (value as string) : collapse(text);
}

/**
 * Text that fits at least one of `members`. The value is the text itself: no type is guessed. Only a qualified name is
 * held otherwise, as `{uri}local`, since its prefix means nothing outside the document.
 */
export function union(members: readonly ScalarType[]): Scalar<string> {
  if (!Array.isArray(members) || members.length === 0) throw badArgument("union", "an array of scalars", members);
  const given = Array.from(members, (member: ScalarType): Scalar => scalarArgument("union", member));
  const strict = given.map(strictly);
  // A padded member of an enumeration is still read, as it is outside a union, unless another member accepts it.
  const inTurn = [...strict, ...given.filter(isLenientEnum)];
  const usesNamespaces = given.some((member) => member.usesNamespaces);
  /** By the length of the text, which tells a year from a date and from a time. */
  const lastFits: Scalar[] = [];

  function firstFit<T>(text: string, convert: (member: Scalar) => T): T {
    // Each miss costs an error. With no white space and no prefix all members agree, so the last to fit goes first.
    const length = Math.min(text.length, LONGEST_TOLD_APART);
    const lastFit = lastFits[length] ?? strict[0];
    const isOrderFree = lastFit !== strict[0] && !usesNamespaces && !SPACE.test(text);
    let misses: Map<Scalar, XMLError> | undefined;
    for (let at = isOrderFree ? -1 : 0; at < inTurn.length; at++) {
      const member = at < 0 ? lastFit : inTurn[at];
      if (misses?.has(member)) continue;
      try {
        const result = convert(member);
        lastFits[length] = member;
        return result;
      } catch (error) {
        if (!isValueError(error)) throw error;
        (misses ??= new Map()).set(member, error as XMLError);
      }
    }
    throw unionMismatch(
      text,
      strict.map((member) => misses!.get(member)!),
    );
  }

  function parse(text: string, context: ParseContext): string {
    const value = firstFit(text, (member) => read(member, text, context));
    // No prefixed name has a brace, so this is a string that would be written back as a qualified name.
    if (usesNamespaces && text.includes("{") && writtenAsName(value, context))
      throw mismatch(text, "a qualified name as prefix:name, or text that does not have the form {uri}name");
    return value;
  }

  function writtenAsName(value: string, { limits }: ParseContext): boolean {
    return format(value, { limits, qualify: ({ localName }) => localName }) !== value;
  }

  function format(value: unknown, context: FormatContext): string {
    if (typeof value !== "string") throw mismatch(value, "a string for xs.union");
    const reading = { limits: context.limits, resolvePrefix: () => undefined };
    const [text, readBack] = firstFit(value, (member) =>
      member.usesNamespaces
        ? [member.format(namesIn(member, value), context), value]
        : [value, read(member, value, reading)],
    );
    if (readBack !== value) throw spaceMismatch("a member of the union");
    return text;
  }

  return new Scalar({
    name: "anySimpleType",
    entry: "union",
    kind: "string",
    origin: { form: "union", members: strict },
    readsEmpty: given.some((member) => member.readsEmpty),
    usesNamespaces,
    parse,
    format,
  });
}
