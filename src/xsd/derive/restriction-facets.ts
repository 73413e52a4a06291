// `xs.restrict` takes facets that XML Schema would refuse: on any type, in any mix, and looser than its base's.
// They are reduced here to a legal set, and one that cannot be said is left out.
import { XMLError } from "../../base/xml-error.js";
import { NO_DOCUMENT, facetCheck, facetValue, holdsPacked, unrestricted, type Facets } from "../../scalars/facets.js";
import type { FormatContext, Scalar } from "../../scalars/scalar.js";

export type DerivedFacet = readonly [name: string, value: string];

function layersOf({ origin }: Scalar): Facets[] {
  return origin.form === "restriction" ? [...layersOf(origin.base), origin.facets] : [];
}

/** The text of every value, if the scalar lists its values. */
export function enumeratedTexts(scalar: Scalar, qualify: FormatContext["qualify"]): string[] | undefined {
  const root = unrestricted(scalar);
  const listed = layersOf(scalar).findLast(({ enumeration }) => enumeration)?.enumeration;
  const own = root.origin.form === "enum" ? root.origin.values : undefined;
  const values = listed?.map((given) => facetValue(root, "enumeration", given)) ?? own;
  const context = { ...NO_DOCUMENT, qualify };
  const texts = values?.flatMap((value) => unlessRefused(() => scalar.format(value, context)) ?? []);
  return texts?.length ? [...new Set(texts)] : undefined;
}

/** The facets of each step of derivation. Patterns that must all match need a step each. */
export function facetSteps(scalar: Scalar): DerivedFacet[][] {
  const root = unrestricted(scalar);
  const layers = layersOf(scalar);
  const patterns = layers.map(({ pattern }) => patternFacets(root, pattern)).filter((facets) => facets.length > 0);
  const others = [...lengths(root, layers), ...bounds(root, layers), ...digits(root, layers)];
  const whiteSpace = ["collapse", "replace"].find((way) => layers.some((layer) => layer.whiteSpace === way));
  if (whiteSpace && root.name === "string") others.push(["whiteSpace", whiteSpace]);
  return [[...others, ...(patterns[0] ?? [])], ...patterns.slice(1)];
}

function counts(layers: readonly Facets[], ...names: (keyof Facets)[]): number[] {
  return layers.flatMap((layer) => names.map((name) => layer[name])).filter((count) => typeof count === "number");
}

/** A pattern is about the base64 of a packed array, which the name of its class may follow. */
export function withClassName(root: Scalar, pattern: string): string {
  const { origin } = root;
  if (origin.form === "packed") return `(${pattern})(:${origin.className})?`;
  return pattern;
}

function lengths(root: Scalar, layers: readonly Facets[]): DerivedFacet[] {
  const { origin, kind, usesNamespaces } = root;
  if (origin.form === "union" || (usesNamespaces && kind !== "array")) return [];
  let least = Math.max(0, ...counts(layers, "length", "minLength"));
  let most = Math.min(...counts(layers, "length", "maxLength"));
  if (origin.form === "packed") {
    // Its items are counted, but a schema can count only the characters of its text.
    const characters = (items: number) =>
      4 * Math.ceil((items * (kind as Float64ArrayConstructor).BYTES_PER_ELEMENT) / 3);
    [least, most] = [characters(least), characters(most) + `:${origin.className}`.length];
  }
  const facets: DerivedFacet[] = least > 0 ? [["minLength", String(least)]] : [];
  return Number.isSafeInteger(most) && most >= least ? [...facets, ["maxLength", String(most)]] : facets;
}

function digits({ name }: Scalar, layers: readonly Facets[]): DerivedFacet[] {
  if (name === "double" || name === "float") return [];
  const total = Math.max(1, Math.min(...counts(layers, "totalDigits")));
  const fraction = Math.min(...counts(layers, "fractionDigits"));
  const facets: DerivedFacet[] = total < Infinity ? [["totalDigits", String(total)]] : [];
  return name === "decimal" && fraction < total ? [...facets, ["fractionDigits", String(fraction)]] : facets;
}

/** The tightest lower bound and the tightest upper one. */
function bounds(root: Scalar, layers: readonly Facets[]): DerivedFacet[] {
  return (["min", "max"] as const).flatMap((side): DerivedFacet[] => {
    let tightest: { facet: string; value: unknown } | undefined;
    for (const layer of layers) {
      for (const facet of [`${side}Inclusive`, `${side}Exclusive`] as const) {
        if (layer[facet] === undefined) continue;
        const value = facetValue(root, facet, layer[facet]);
        if (!tightest || meets(root, tightest.facet, tightest.value, value)) tightest = { facet, value };
      }
    }
    return tightest ? [[tightest.facet, root.format(tightest.value, NO_DOCUMENT)]] : [];
  });
}

function meets(root: Scalar, facet: string, bound: unknown, value: unknown): boolean {
  const check = facetCheck(root, facet, bound);
  return unlessRefused(() => (check(value, ""), true)) ?? false;
}

function unlessRefused<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof XMLError) return undefined;
    throw error;
  }
}

function patternFacets(root: Scalar, pattern: Facets["pattern"]): DerivedFacet[] {
  const sources = pattern instanceof RegExp ? translateRegExp(pattern) : [pattern ?? []].flat();
  // Patterns here may escape any punctuation, but XML Schema allows that only where it has a meaning.
  const unescape = (escape: string, character: string) =>
    /[a-z\d\\|.?*+(){}[\]^-]/i.test(character) ? escape : character;
  // In a list or a union, the name of a packed array's class may be anywhere in the text.
  if (root.origin.form !== "packed" && holdsPacked(root)) return [];
  return sources.map((source) => ["pattern", withClassName(root, source.replace(/\\([^])/g, unescape))]);
}

const LITERAL = String.raw`[\w ,:;@=#%&'"<>!~]|\\[dw/.+*?()|$-]`;
const ATOM = String.raw`${LITERAL}|-|\[(?:[a-zA-Z\d]-[a-zA-Z\d]|${LITERAL}|[.+/])+-?\]|\)`;
/** The part of JavaScript's syntax that means the same in XML Schema, once `\d`, `\w` and `(?:` are spelled out. */
const PORTABLE = new RegExp(String.raw`^(?:(?:${ATOM})(?:[?*+]|\{\d+(?:,\d*)?\})?|\((?:\?:)?|\|)*$`);

function translateRegExp({ source, flags }: RegExp): string[] {
  const body = source.replace(/^\^|(?<!\\)\$$/g, "");
  if (/[iv]/.test(flags) || !PORTABLE.test(body)) return [];
  const spellOut = (text: string, open: string, close: string) =>
    text.replaceAll("\\d", `${open}0-9${close}`).replaceAll("\\w", `${open}A-Za-z0-9_${close}`);
  const translate = (token: string) =>
    token === "(?:" ? "(" : token[0] === "[" ? spellOut(token, "", "") : spellOut(token, "[", "]");
  return [body.replace(/\\.|\[.*?\]|\(\?:/g, translate)];
}
