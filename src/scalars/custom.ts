import { trimSpace } from "../base/characters.js";
import { XMLError, describe, refusal } from "../base/xml-error.js";
import { badArgument, mismatch, spaceMismatch } from "./mismatch.js";
import { Scalar } from "./scalar.js";

function attempt<T>(verb: string, input: unknown, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : describe(cause);
    throw new XMLError("value", `xs.custom could not ${verb} ${describe(input)}: ${reason}`, {
      cause,
      forSender: `Found ${describe(input)}. ${refusal(cause)}`,
    });
  }
}

/** A scalar of your own. `parse` is given trimmed text. What either function throws is the cause of a `value` error. */
export function custom<T>(conversion: { parse(text: string): T; format(value: T): string }): Scalar<T> {
  if (typeof conversion?.parse !== "function" || typeof conversion.format !== "function") {
    throw badArgument("custom", "an object with the functions parse and format", conversion);
  }

  /** Padding that `format` always adds, such as the last line end of a PEM block, carries nothing and may stay. */
  function dependsOnSpace(text: string): boolean {
    try {
      return conversion.format(conversion.parse(trimSpace(text))) !== text;
    } catch {
      // Reading reports this, so nothing is lost in silence.
      return false;
    }
  }

  return new Scalar({
    name: "string",
    entry: "custom",
    kind: "custom",
    origin: { form: "custom" },
    parse: (text) => attempt("parse", text, () => conversion.parse(trimSpace(text))),
    format(value) {
      const text: unknown = attempt("format", value, () => conversion.format(value as T));
      if (typeof text !== "string") throw mismatch(text, "a string from the format of xs.custom");
      if (trimSpace(text) !== text && dependsOnSpace(text))
        throw spaceMismatch("trimmed text from the format of xs.custom");
      return text;
    },
  });
}
