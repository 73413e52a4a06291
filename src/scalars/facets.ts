import { DEFAULT_LIMITS } from "../base/limits.js";
import { QName } from "../base/qname.js";
import { TEXT_ORDERS } from "./dates.js";
import { NUMERAL } from "./digits.js";
import { badArgument, choiceMismatch, isValueError, mismatch } from "./mismatch.js";
import type { FormatContext, ParseContext, Scalar } from "./scalar.js";
import { significantDigits } from "./spellings.js";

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

type Order = (a: never, b: never) => number;

/** For values that stand in no document, such as those of facets. */
export const NO_DOCUMENT: ParseContext & FormatContext = {
  limits: { ...DEFAULT_LIMITS, digits: Infinity },
  resolvePrefix: () => undefined,
  qualify: String,
};

export function unrestricted(scalar: Scalar): Scalar {
  return scalar.origin.form === "restriction" ? unrestricted(scalar.origin.base) : scalar;
}

function isNumeric({ kind, name, origin }: Scalar): boolean {
  return origin.form === "builtin" && (kind === "number" || kind === "bigint" || /^(decimal|integer)$/.test(name));
}

// One may be a number and the other a bigint.
const compare = (a: number, b: number) => (a < b ? -1 : a > b ? 1 : a <= b ? 0 : NaN);

function orderOf(scalar: Scalar): Order | undefined {
  if (scalar.kind === Date) return (a: Date, b: Date) => +a - +b;
  if (!isNumeric(scalar)) return TEXT_ORDERS.get(scalar);
  if (typeof scalar.kind === "function") return (a: { compareTo(b: unknown): number }, b) => a.compareTo(b);
  if (scalar.name === "float") return (a: number, b: number) => compare(Math.fround(a), Math.fround(b));
  return compare;
}

/** The first member of a union that reads `text`, and its value. */
function memberValue(members: readonly Scalar[], text: string): [Scalar?, unknown?] {
  for (const member of members) {
    try {
      return [member, member.parse(text, NO_DOCUMENT)];
    } catch (error) {
      if (!isValueError(error)) throw error;
    }
  }
  return [];
}

/** Whether XML Schema holds two values to be equal, as it does 1.0 and 1.00. */
export function isSameValue(type: Scalar, a: unknown, b: unknown): boolean {
  const scalar = unrestricted(type);
  const { origin } = scalar;
  const order = orderOf(scalar);
  if (order) return Object.is(a, b) || order(a as never, b as never) === 0;
  if (origin.form === "union" && scalar.kind === "string") {
    if (a === b) return true;
    const [member, left] = memberValue(origin.members, a as string);
    const [other, right] = memberValue(origin.members, b as string);
    return member !== undefined && member === other && isSameValue(member, left, right);
  }
  if (origin.form !== "list") return scalar.format(a, NO_DOCUMENT) === scalar.format(b, NO_DOCUMENT);
  const [left, right] = [a, b] as unknown[][];
  return left.length === right.length && left.every((item, index) => isSameValue(origin.item, item, right[index]));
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

function lengthOf(value: string | ArrayLike<unknown>): number {
  let { length } = value;
  if (typeof value !== "string") return length;
  for (let index = 0; index < value.length; index++) if (value.charCodeAt(index) >> 10 === 0xdc00 >> 10) length--;
  return length;
}

/** The check for any facet but `pattern` and `whiteSpace`, which are about text. */
export function facetCheck(base: Scalar, facet: string, given: unknown): FacetCheck {
  const scalar = unrestricted(base);
  const { kind } = scalar;
  const unfit = () => badArgument("restrict", `a facet that applies to xs:${scalar.name}`, facet);

  if (facet === "enumeration") {
    if (!Array.isArray(given) || given.length === 0) throw badArgument("restrict", "an array for enumeration", given);
    const values = given.map((member) => facetValue(scalar, facet, member));
    const identical = new Set(values);
    return (value, text) => {
      if (identical.has(value) || values.some((member) => isSameValue(scalar, value, member))) return;
      throw choiceMismatch(
        text,
        values.map((member) => scalar.format(member, NO_DOCUMENT)),
      );
    };
  }

  const isLower = facet.startsWith("min");
  if (/^m(in|ax)(In|Ex)clusive$/.test(facet)) {
    const order = orderOf(scalar);
    if (!order) throw unfit();
    const bound = facetValue(scalar, facet, given);
    const inclusive = facet[3] === "I";
    const relation = inclusive ? (isLower ? "at least" : "at most") : isLower ? "more than" : "less than";
    return (value, text) => {
      const margin = order(value as never, bound as never) * (isLower ? 1 : -1);
      if (margin > 0 || (inclusive && margin === 0)) return;
      throw mismatch(text, `${relation} ${scalar.format(bound, NO_DOCUMENT)} (${facet})`);
    };
  }

  let measure: (value: unknown, text: string) => number;
  let unit = "digits";
  if (/^(l|minL|maxL)ength$/.test(facet)) {
    // XML Schema allows a length on a QName, and gives it no meaning.
    if (kind === QName) return () => {};
    if (orderOf(scalar) || kind === "boolean") throw unfit();
    const ofItems = kind === "array" || typeof kind === "function";
    unit = kind === Uint8Array ? "bytes" : ofItems ? "items" : "characters";
    measure = (value, text) => lengthOf(ofItems ? (value as unknown[]) : text);
  } else if (/^(total|fraction)Digits$/.test(facet) && isNumeric(scalar)) {
    measure = (value, text) => {
      const numeral = kind === "number" ? String(value) : text;
      if (!NUMERAL.test(numeral)) return Infinity;
      const [, whole, fraction] = significantDigits(numeral);
      return fraction.length + (facet === "totalDigits" ? whole.length : 0);
    };
  } else throw unfit();

  if (!Number.isInteger(given) || (given as number) < 0) throw badArgument("restrict", `a count for ${facet}`, given);
  const count = given as number;
  const isExact = facet === "length";
  const expected = `${isExact ? "exactly" : isLower ? "at least" : "at most"} ${count} ${unit} (${facet})`;
  return (value, text) => {
    const size = measure(value, text);
    if (isExact ? size !== count : isLower ? size < count : size > count)
      throw mismatch(text, expected, ` It has ${size}.`);
  };
}
