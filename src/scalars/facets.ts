import { changed } from "../base/changed.js";
import { countCodePoints } from "../base/characters.js";
import { DEFAULT_LIMITS } from "../base/limits.js";
import { QName } from "../base/qname.js";
import { FastBitSet } from "../collections/fast-bit-set.js";
import { BigDecimal } from "../math/big-decimal.js";
import { TIMELINES, dateText, dateTimeText } from "./dates.js";
import { NUMERAL, significantDigits } from "./digits.js";
import { badArgument, choiceMismatch, isValueError, mismatch, unquotedMismatch } from "./mismatch.js";
import type { FormatContext, ParseContext, Scalar } from "./scalar.js";

/** The facets of XML Schema. A bound or a member of `enumeration` is a value, or its text. */
export interface Facets<T = unknown> {
  /** In code points, bytes or items, as are `minLength` and `maxLength`. */
  readonly length?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  /** In XML Schema's syntax, unless it is a RegExp. The whole text must match it, or one of an array. */
  readonly pattern?: string | readonly string[] | RegExp;
  readonly enumeration?: readonly (T | string | number | bigint)[];
  readonly minInclusive?: T | string | number | bigint;
  readonly maxInclusive?: T | string | number | bigint;
  readonly minExclusive?: T | string | number | bigint;
  readonly maxExclusive?: T | string | number | bigint;
  /** Leading zeros, and those that end a fraction, do not count here or in `fractionDigits`. */
  readonly totalDigits?: number;
  readonly fractionDigits?: number;
  readonly whiteSpace?: "preserve" | "replace" | "collapse";
}

/** Throws if a value, which has this text, breaks a facet. */
export type FacetCheck = (value: unknown, text: string) => void;

/** For values that stand in no document, such as those of facets. */
export const NO_DOCUMENT: ParseContext & FormatContext = {
  limits: /* @__PURE__ */ changed(DEFAULT_LIMITS, { digits: Infinity }),
  resolvePrefix: () => undefined,
  qualify: String,
};

export function unrestricted(scalar: Scalar): Scalar {
  return scalar.origin.form === "restriction" ? unrestricted(scalar.origin.base) : scalar;
}

export function isNumeric(scalar: Scalar): boolean {
  const { kind, name, origin } = scalar;
  return origin.form === "builtin" && (kind === "number" || kind === "bigint" || /^(decimal|integer)$/.test(name));
}

export function holdsPacked(scalar: Scalar): boolean {
  const { kind, origin } = unrestricted(scalar);
  if (origin.form === "list") return holdsPacked(origin.item);
  return origin.form === "union" ? kind !== "string" && holdsPacked(origin.members[0]) : origin.form === "packed";
}

// One may be a number and the other a bigint.
const compare = (a: number, b: number) => (a < b ? -1 : a > b ? 1 : a <= b ? 0 : NaN);

/** Negative, zero or positive as a value stands to `bound`; NaN if they have no order. */
function comparisonWith(scalar: Scalar, bound: never): (value: never) => number {
  const timeline = TIMELINES.get(scalar);
  if (timeline) {
    const limit = timeline.position(bound);
    return (text) => timeline.compare(timeline.position(text), limit);
  }
  if (scalar.kind === Date) {
    const comparison = comparisonWith(dateTimeText, dateText(bound) as never);
    return (date) => comparison(dateText(date) as never);
  }
  if (scalar.kind === BigDecimal) return comparisonWithDecimal(bound);
  if (typeof scalar.kind === "function")
    return (value: { compareTo(other: unknown): number }) => value.compareTo(bound);
  if (scalar.name === "float") return (value) => compare(Math.fround(value), Math.fround(bound));
  return (value) => compare(value, bound);
}

/** The values of a document have few scales, so the bound is brought to each of them once. */
function comparisonWithDecimal(bound: BigDecimal): (value: BigDecimal) => number {
  const least = bound.scale();
  const atScale: bigint[] = [];
  return (value) => {
    const scale = value.scale();
    if (scale < least || least < 0 || scale > 32) return value.compareTo(bound);
    const units = value.unscaledValue();
    const limit = (atScale[scale] ??= bound.setScale(scale).unscaledValue());
    return units < limit ? -1 : units > limit ? 1 : 0;
  };
}

function hasOrder(scalar: Scalar): boolean {
  return scalar.kind === Date || isNumeric(scalar) || TIMELINES.has(scalar);
}

/** The first member of a union that reads `text`, and its value. */
export function memberValue(
  members: readonly Scalar[],
  text: string,
  context: ParseContext = NO_DOCUMENT,
): [Scalar?, unknown?] {
  for (const member of members) {
    try {
      return [member, member.parse(text, context)];
    } catch (error) {
      if (!isValueError(error)) throw error;
    }
  }
  return [];
}

/** A text that two values share just if XML Schema holds them to be equal, as it does 1.0 and 1.00. */
export function valueKey(type: Scalar, value: unknown): string {
  const scalar = unrestricted(type);
  const { kind, origin } = scalar;
  if (origin.form === "list") return JSON.stringify((value as unknown[]).map((item) => valueKey(origin.item, item)));
  if (origin.form === "union") {
    // Only xs.orEmpty holds a member's value, and not its text.
    if (kind !== "string") return value === "" ? "" : ` ${valueKey(origin.members[0], value)}`;
    const [member, held] = memberValue(origin.members, value as string);
    return member ? `${origin.members.indexOf(member)} ${valueKey(member, held)}` : ` ${value as string}`;
  }
  if (kind === "string")
    return (
      TIMELINES.get(scalar)
        ?.position(value as string)
        .join() ?? (value as string)
    );
  if (kind === Date) return valueKey(dateTimeText, dateText(value));
  if (scalar.name === "hexBinary") return scalar.format(value, NO_DOCUMENT).toUpperCase();
  if (kind === BigDecimal) return (value as BigDecimal).stripTrailingZeros().toString();
  // This way, -0 is 0.
  if (kind === "number") return `${scalar.name === "float" ? Math.fround(value as number) : (value as number)}`;
  return scalar.format(value, NO_DOCUMENT);
}

/** Whether XML Schema holds two values to be equal. */
export function isSameValue(type: Scalar, a: unknown, b: unknown): boolean {
  return valueKey(type, a) === valueKey(type, b);
}

/** The value of a scalar of qualified names, from text in which they are `{uri}local`. */
export function namesIn(scalar: Scalar, text: string): unknown {
  const { kind, origin } = unrestricted(scalar);
  if (origin.form === "list") return text ? text.split(" ").map((item) => namesIn(origin.item, item)) : [];
  return kind === "string" ? text : text && QName.valueOf(text);
}

export function facetValue(scalar: Scalar, facet: string, given: unknown): unknown {
  try {
    const isText = typeof given === "string" || (typeof given !== "object" && isNumeric(scalar));
    if (isText && !scalar.usesNamespaces) return scalar.parse(String(given), NO_DOCUMENT);
    if (isText) given = namesIn(scalar, given as string);
    scalar.format(given, NO_DOCUMENT);
    return given;
  } catch (cause) {
    throw badArgument("restrict", `a value of its type for ${facet}`, given, cause);
  }
}

/** The check for any facet but `pattern` and `whiteSpace`, which are about text. */
export function facetCheck(base: Scalar, facet: string, given: unknown): FacetCheck {
  const scalar = unrestricted(base);
  if (facet === "enumeration") return enumerationCheck(scalar, given);
  if (/^m(in|ax)(In|Ex)clusive$/.test(facet) && hasOrder(scalar)) return boundCheck(scalar, facet, given);
  if (
    /^(l|minL|maxL)ength$/.test(facet) &&
    !hasOrder(scalar) &&
    scalar.kind !== "boolean" &&
    scalar.kind !== FastBitSet
  ) {
    // XML Schema allows a length on a QName, and gives it no meaning.
    return scalar.kind === QName ? () => {} : lengthCheck(scalar, facet, countOf(facet, given));
  }
  if (/^(total|fraction)Digits$/.test(facet) && isNumeric(scalar))
    return digitsCheck(scalar, facet, countOf(facet, given));
  throw badArgument("restrict", `a facet that applies to xs:${scalar.name}`, facet);
}

function countOf(facet: string, given: unknown): number {
  if (Number.isInteger(given) && (given as number) >= 0) return given as number;
  throw badArgument("restrict", `a count for ${facet}`, given);
}

function enumerationCheck(scalar: Scalar, given: unknown): FacetCheck {
  if (!Array.isArray(given) || given.length === 0) throw badArgument("restrict", "an array for enumeration", given);
  const values = given.map((member) => facetValue(scalar, "enumeration", member));
  // A generated module may have many long enumerations, of which a program meets a few.
  let identical: Set<unknown> | undefined;
  let keys: Set<string> | undefined;
  let texts: string[] | undefined;
  return (value, text) => {
    if ((identical ??= new Set(values)).has(value)) return;
    if ((keys ??= new Set(values.map((member) => valueKey(scalar, member)))).has(valueKey(scalar, value))) return;
    throw choiceMismatch(text, (texts ??= values.map((member) => scalar.format(member, NO_DOCUMENT))));
  };
}

function boundCheck(scalar: Scalar, facet: string, given: unknown): FacetCheck {
  const bound = facetValue(scalar, facet, given);
  const comparison = comparisonWith(scalar, bound as never);
  const isLower = facet.startsWith("min");
  const inclusive = facet[3] === "I";
  const relation = inclusive ? (isLower ? "at least" : "at most") : isLower ? "more than" : "less than";
  return (value, text) => {
    const order = comparison(value as never);
    if ((isLower ? order > 0 : order < 0) || (inclusive && order === 0)) return;
    const isZoneUnknown = Number.isNaN(order) && !isNumeric(scalar) && scalar.name !== "duration";
    const advice = isZoneUnknown ? " Within 14 hours, a value with a zone and one without have no order." : "";
    throw mismatch(text, `${relation} ${scalar.format(bound, NO_DOCUMENT)} (${facet})`, advice);
  };
}

function lengthCheck({ kind }: Scalar, facet: string, count: number): FacetCheck {
  const min = facet === "maxLength" ? 0 : count;
  const max = facet === "minLength" ? Infinity : count;
  const ofItems = kind === "array" || typeof kind === "function";
  return (value, text) => {
    // A code point is one or two units, so most texts need no counting.
    if (!ofItems && text.length <= max && text.length >= 2 * min - 1) return;
    const size = ofItems ? (value as unknown[]).length : countCodePoints(text);
    if (size >= min && size <= max) return;
    const relation = facet === "length" ? "exactly" : facet === "minLength" ? "at least" : "at most";
    const unit = kind === Uint8Array ? "bytes" : ofItems ? "items" : "characters";
    throw unquotedMismatch(`${relation} ${count} ${unit} (${facet}) in the value`, ` It has ${size}.`);
  };
}

function digitsCheck({ kind }: Scalar, facet: string, count: number): FacetCheck {
  const isTotal = facet === "totalDigits";
  return (value, text) => {
    // Most numbers are within the count even with all their zeros.
    if (kind === BigDecimal) {
      const scale = (value as BigDecimal).scale();
      if (scale >= 0 && scale <= count && (!isTotal || text.length <= count)) return;
    } else if (kind === "bigint" && (!isTotal || text.length <= count)) return;
    const numeral = kind === "number" ? String(value) : text;
    let size = Infinity;
    if (NUMERAL.test(numeral)) {
      const [, whole, fraction] = significantDigits(numeral);
      size = fraction.length + (isTotal ? whole.length : 0);
    }
    if (size > count) throw unquotedMismatch(`at most ${count} digits (${facet}) in the value`, ` It has ${size}.`);
  };
}
