import { XMLError } from "../base/xml-error.js";
import { scalarArgument, type ScalarType, type ScalarValue } from "./class-scalars.js";
import { facetCheck, isSameValue, type Facets } from "./facets.js";
import { badArgument, isValueError, mismatch, spaceMismatch } from "./mismatch.js";
import { compilePattern } from "./pattern.js";
import { Scalar, type ParseContext } from "./scalar.js";
import { otherSpellings } from "./spellings.js";
import { WHITE_SPACE, collapse } from "./white-space.js";

/** Compiles at first use: a generated module may have thousands of patterns, of which a program meets a few. */
function lazyMatcher(pattern: NonNullable<Facets["pattern"]>): (text: string) => boolean {
  const parts = [pattern].flat();
  if (!(pattern instanceof RegExp) && (parts.length === 0 || parts.some((part) => typeof part !== "string"))) {
    throw badArgument("restrict", "a string, strings or a RegExp for pattern", pattern);
  }
  let compiled: RegExp | undefined;
  return (text) => {
    try {
      return (compiled ??= compilePattern(pattern)).test(text);
    } catch (cause) {
      if (!compiled) throw badArgument("restrict", "a pattern in XML Schema's syntax", parts.join("|"), cause);
      throw new XMLError("limit", "A text is too long for its pattern. Add a maxLength.", { cause });
    }
  };
}

/** A scalar whose values must meet XML Schema's facets, on reading and on writing. */
export function restrict<S extends ScalarType>(type: S, facets: Facets<ScalarValue<S>>): Scalar<ScalarValue<S>> {
  const base = scalarArgument("restrict", type);
  if (typeof facets !== "object" || !facets) throw badArgument("restrict", "an object of facets", facets);
  const { pattern, whiteSpace = "preserve", ...others } = facets;
  if (!Object.hasOwn(WHITE_SPACE, whiteSpace)) {
    throw badArgument("restrict", "preserve, replace or collapse for whiteSpace", whiteSpace);
  }
  const normalize = WHITE_SPACE[whiteSpace];
  const matches = pattern === undefined ? undefined : lazyMatcher(pattern);
  const patternMismatch = (text: string) =>
    mismatch(text, `text that matches the pattern ${[pattern].flat().join(" or ")}`);
  const checks = Object.entries<unknown>(others)
    .filter(([, given]) => given !== undefined)
    .map(([facet, given]) => facetCheck(base, facet, given));

  function parse(raw: string, context: ParseContext): ScalarValue<S> {
    const value = base.parse(normalize(raw), context);
    const text = base.kind === "string" && !base.usesNamespaces ? (value as string) : collapse(raw);
    for (const check of checks) check(value, text);
    if (matches && !matches(text)) throw patternMismatch(text);
    return value;
  }

  function readsAs(text: string, value: unknown, context: ParseContext): boolean {
    try {
      return isSameValue(base, base.parse(text, context), value);
    } catch (error) {
      if (isValueError(error)) return false;
      throw error;
    }
  }

  return new Scalar({
    // oxlint-disable-next-line typescript/no-misused-spread -- a scalar is a record of its definition
    ...base,
    origin: { form: "restriction", base, facets: { ...facets } },
    parse,
    format(value, context) {
      const text = base.format(value, context);
      if (normalize(text) !== text) throw spaceMismatch(text, `text that fits whiteSpace "${whiteSpace}"`);
      for (const check of checks) check(value, text);
      if (!matches || matches(text)) return text;
      const reading = { limits: context.limits, resolvePrefix: () => undefined };
      for (const other of otherSpellings(text, value))
        if (matches(other) && readsAs(other, value, reading)) return other;
      throw patternMismatch(text);
    },
  });
}
