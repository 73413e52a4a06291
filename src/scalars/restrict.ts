import { trimSpace } from "../base/characters.js";
import { XMLError } from "../base/xml-error.js";
import { scalarArgument, type ScalarType, type ScalarValue } from "./class-scalars.js";
import { listedTextCheck } from "./enum.js";
import { NO_DOCUMENT, facetCheck, holdsPacked, isNumeric, unrestricted, type Facets } from "./facets.js";
import { badArgument, spaceMismatch, unquotedMismatch } from "./mismatch.js";
import { compilePattern, type Pattern } from "./pattern.js";
import { Scalar, type FormatContext, type ParseContext } from "./scalar.js";
import { spellToFit } from "./spellings.js";
import { WHITE_SPACE, collapse } from "./white-space.js";

/** Compiles at first use: a generated module may have thousands of patterns, of which a program meets a few. */
function lazyPattern(pattern: NonNullable<Facets["pattern"]>): Pattern {
  const parts = [pattern].flat();
  if (!(pattern instanceof RegExp) && (parts.length === 0 || parts.some((part) => typeof part !== "string"))) {
    throw badArgument("restrict", "a string, strings or a RegExp for pattern", pattern);
  }
  let compiled: Pattern | undefined;
  function compile(): Pattern {
    try {
      return (compiled = compilePattern(pattern));
    } catch (cause) {
      throw badArgument("restrict", "a pattern in XML Schema's syntax", parts.join("|"), cause);
    }
  }
  return {
    test(text) {
      const ready = compiled ?? compile();
      try {
        return ready.test(text);
      } catch (cause) {
        throw new XMLError("limit", "A text is too long for its pattern.", {
          cause,
          hint: "Add a maxLength, or give the pattern as a string.",
        });
      }
    },
    start: () => (compiled ?? compile()).start(),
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
  const normalize = whiteSpace === "preserve" ? undefined : WHITE_SPACE[whiteSpace];
  const matcher = pattern === undefined ? undefined : lazyPattern(pattern);
  const patternMismatch = () => unquotedMismatch(`text that matches the pattern ${[pattern].flat().join(" or ")}`);
  const checks = Object.entries<unknown>(others)
    .filter(([, given]) => given !== undefined)
    .map(([facet, given]) => facetCheck(base, facet, given));
  const valueIsText = base.kind === "string" && !base.usesNamespaces;
  // A number that was read has no white space inside.
  const tidy = isNumeric(unrestricted(base)) ? trimSpace : collapse;
  // A pattern is about a packed array's base64, and not the name of the type after it.
  const isPacked = holdsPacked(base);
  const fits = matcher && isPacked ? { test: (text: string) => matcher.test(text.replace(/:\w+Array/g, "")) } : matcher;

  // An enumeration allows any white space around a member, unless a rule is stated.
  const checkListed = facets.whiteSpace && listedTextCheck(unrestricted(base));

  function parse(raw: string, context: ParseContext): ScalarValue<S> {
    const normalized = normalize ? normalize(raw) : raw;
    const value = base.parse(normalized, context);
    checkListed?.(normalized);
    const text = valueIsText ? (value as string) : tidy(raw);
    for (let index = 0; index < checks.length; index++) checks[index](value, text);
    if (fits && !fits.test(text)) throw patternMismatch();
    return value;
  }

  function format(value: unknown, context: FormatContext): string {
    // A pattern needs the real text, which an attachment does not have.
    const needsText = matcher && context.attach && base.kind === Uint8Array;
    const text = base.format(value, needsText ? { ...NO_DOCUMENT, limits: context.limits } : context);
    if (normalize && normalize(text) !== text) throw spaceMismatch(`text that fits whiteSpace "${whiteSpace}"`);
    for (let index = 0; index < checks.length; index++) checks[index](value, text);
    if (!fits || fits.test(text)) return text;
    const other = isPacked ? undefined : spellToFit(scalar, value, context);
    if (other === undefined) throw patternMismatch();
    // More zeros may exceed the limit on digits.
    base.parse(other, { limits: context.limits, resolvePrefix: () => undefined });
    return other;
  }

  function parseBytes(bytes: Uint8Array, from: number, to: number): ScalarValue<S> | undefined {
    const value = base.scan!(bytes, from, to);
    try {
      for (let index = 0; value !== undefined && index < checks.length; index++) checks[index](value, "");
      return value;
    } catch {
      // `parse` reports it, with the text.
      return undefined;
    }
  }

  const hasOnlyBounds = Object.keys(facets).every((facet) => facet.endsWith("clusive"));
  const isOpen = !normalize && !checkListed && !matcher && checks.length === 0;
  const scalar = new Scalar({
    // oxlint-disable-next-line typescript/no-misused-spread -- a scalar is a record of its definition
    ...base,
    origin: { form: "restriction", base, facets: { ...facets }, pattern: matcher },
    parse: isOpen ? base.parse : parse,
    parseBytes: base.scan && hasOnlyBounds ? parseBytes : undefined,
    format: isOpen ? base.format : format,
  });
  return scalar;
}
