// What `build` and JSON both need to know of a scalar, beyond its text.
import { QName } from "../base/qname.js";
import { BigDecimal } from "../math/big-decimal.js";
import { facetValue, unrestricted, type Facets } from "../scalars/facets.js";
import { mismatch } from "../scalars/mismatch.js";
import type { FormatContext, ParseContext, Scalar } from "../scalars/scalar.js";
import { enumValues } from "../structure/union-choice.js";

/** One for each conversion. It knows no prefixes. */
export type PlainContext = ParseContext & FormatContext;

/** The scalar that gives the values their type: without facets, and without the `""` of `xs.orEmpty`. */
export function underlying(scalar: Scalar): Scalar {
  const base = unrestricted(scalar);
  return base.origin.form === "union" && base.kind === "custom" ? underlying(base.origin.members[0]) : base;
}

/** The value of a scalar that allows only one, such as a fixed attribute's. */
export function onlyValue(scalar: Scalar): unknown {
  const { origin } = scalar;
  if (origin.form === "restriction") {
    const { enumeration } = origin.facets as Facets;
    if (enumeration?.length === 1) return facetValue(unrestricted(scalar), "enumeration", enumeration[0]);
    return onlyValue(origin.base);
  }
  if (origin.form === "union" && enumValues(origin.members[1] ?? scalar)?.join() === "")
    return onlyValue(origin.members[0]);
  const values = enumValues(scalar);
  return values?.length === 1 ? values[0] : undefined;
}

/** A string as it is, and for a decimal or a big integer, the digits of a number. Undefined for anything else. */
export function exactText({ kind, name }: Scalar, data: unknown): string | undefined {
  if (typeof data === "string") return data;
  if (kind !== "bigint" && name !== "decimal" && name !== "integer") return undefined;
  if (typeof data === "bigint") return `${data}`;
  if (typeof data !== "number") return undefined;
  // No two numerals of up to 15 digits give the same double, so such a one is what was meant.
  const isExact = Math.abs(data) < 2 ** 53 && (Number.isInteger(data) || Number(data.toPrecision(15)) === data);
  if (isExact) return BigDecimal.valueOf(data).toPlainString();
  throw mismatch(data, "a number that has lost no digits", " Give it as a string.");
}

/** A qualified name as `local`, `{uri}local` or `{uri}prefix:local`. */
export function nameText({ namespaceURI, localName, prefix }: QName): string {
  return namespaceURI ? `{${namespaceURI}}${prefix ? `${prefix}:` : ""}${localName}` : localName;
}

/** Reads a scalar's text outside a document, where a qualified name has the form of `nameText`. */
export function parsePlainText(scalar: Scalar, text: string, context: PlainContext): unknown {
  if (!scalar.usesNamespaces || underlying(scalar).kind !== QName) return scalar.parse(text, context);
  const { namespaceURI, localName } = QName.valueOf(text);
  return scalar.parse(localName, { ...context, resolvePrefix: () => namespaceURI });
}
