import { resolveLimits, type Limits } from "../../base/limits.js";
import { checkedChoice } from "../../base/option-checks.js";
import type { MarkupOptions } from "./markup-writer.js";

/** What every writer accepts from its user. */
interface WritingOptions {
  readonly limits?: Partial<Limits>;
  readonly encoding?: string;
  readonly indent?: string;
  readonly declaration?: boolean | { readonly standalone?: boolean };
  readonly emptyElements?: string;
  readonly illegalCharacters?: string;
}

export function writingOptions(options: WritingOptions): MarkupOptions {
  const { limits, encoding, indent, declaration, emptyElements, illegalCharacters } = options;
  const standalone = typeof declaration === "object" ? declaration?.standalone : undefined;
  return {
    limits: resolveLimits(limits),
    encoding,
    indent,
    declaration: Boolean(declaration),
    standalone: standalone === undefined ? standalone : checkedChoice("standalone", standalone, [true, false]),
    expandsEmpty: checkedChoice("emptyElements", emptyElements, ["self-closing", "expanded"]) === "expanded",
    replacesIllegal: checkedChoice("illegalCharacters", illegalCharacters, ["error", "replace"]) === "replace",
  };
}
