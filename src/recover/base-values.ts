import { trimSpace } from "../base/characters.js";
import type { Facets } from "../scalars/facets.js";
import { isValueError } from "../scalars/mismatch.js";
import type { Scalar } from "../scalars/scalar.js";
import { string } from "../scalars/strings.js";
import { WHITE_SPACE, collapse } from "../scalars/white-space.js";

/** What a text is without the facets and the enumeration of its scalar. Undefined if it is not even of the base type. */
export function baseValue(scalar: Scalar, text: string, parse: (scalar: Scalar, text: string) => unknown): unknown {
  const { origin, kind } = scalar;
  if (origin.form === "restriction") {
    const { whiteSpace = "preserve" } = origin.facets as Facets;
    return baseValue(origin.base, WHITE_SPACE[whiteSpace](text), parse);
  }
  // An enum of numbers has no value for another name.
  if (origin.form === "enum") return kind === "string" ? parse(string, trimSpace(text)) : undefined;
  if (origin.form === "union") {
    const fits = origin.members.some((member) => baseValue(member, text, parse) !== undefined);
    return fits && !scalar.usesNamespaces ? parse(string, trimSpace(text)) : undefined;
  }
  if (origin.form === "list") {
    const items = collapse(text)
      .split(" ")
      .filter(Boolean)
      .map((item) => baseValue(origin.item, item, parse));
    return items.includes(undefined) ? undefined : items;
  }
  try {
    return parse(scalar, text);
  } catch (error) {
    if (isValueError(error)) return undefined;
    throw error;
  }
}
