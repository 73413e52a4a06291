import { XMLError, describe } from "../base/xml-error.js";

/** What each mismatch expected, so that a union can tell it without the value. */
const expectations = /* @__PURE__ */ new WeakMap<XMLError, { expected: string; quotesValue: boolean }>();

function valueError(expected: string, quoted: string, advice: string, hint: string | undefined): XMLError {
  const error = new XMLError("value", `Expected ${expected}${quoted && `, but found ${quoted}`}.${advice}`, { hint });
  expectations.set(error, { expected, quotesValue: quoted !== "" });
  return error;
}

/** A `value` error. `advice` is whole sentences, each after a space. `hint` is for the programmer alone. */
export function mismatch(found: unknown, expected: string, advice = "", hint?: string): XMLError {
  return valueError(expected, describe(found), advice, hint);
}

/** For the faults that a password or a key is likely to have. Errors end up in logs and in answers. */
export function unquotedMismatch(expected: string, advice = "", hint?: string): XMLError {
  return valueError(expected, "", advice, hint);
}

/** For a value that would be written as text that reads back as another. */
export function spaceMismatch(expected: string): XMLError {
  return unquotedMismatch(
    expected,
    " The white space of the value would not read back the same.",
    "Remove it, or use xs.string.",
  );
}

/** For text that all the members of a union have refused. It is quoted only if each of them quotes it. */
export function unionMismatch(text: string, misses: readonly XMLError[]): XMLError {
  const expected = "text that fits a member of the union";
  const issues = misses.map((error) => error.toJSON());
  const known = misses.flatMap((error) => expectations.get(error) ?? []);
  if (known.some(({ quotesValue }) => !quotesValue))
    return unquotedMismatch(`${expected}: ${known.map((each) => each.expected).join("; or ")}`);
  const hints = new Set(issues.flatMap(({ hint }) => hint ?? []));
  return mismatch(text, expected, issues.map(({ message }) => ` ${message}`).join(""), [...hints].join(" "));
}

/** A `model` error for an argument of `xs[combinator]`. */
export function badArgument(combinator: string, expected: string, found: unknown, cause?: unknown): XMLError {
  const message = `xs.${combinator} needs ${expected}, but was given ${describe(found)}.`;
  return new XMLError(
    "model",
    cause instanceof Error ? `${message} ${cause.message}` : message,
    cause ? { cause } : {},
  );
}

export function isValueError(error: unknown): boolean {
  return error instanceof XMLError && error.code === "value";
}

/** For text that is not a number, with the fix if it is one in a local notation. */
export function numberMismatch(text: string, expected: string): XMLError {
  let advice = "";
  if (text.length < 60) {
    if (/^[+-]?[1-9]\d{0,2}([,.'’_\s]\d{2,3})*[,.'’_\s]\d{3}([.,]\d+)?$/.test(text)) {
      advice += " Leave out thousands separators.";
    }
    if (/^[+-]?[\d.'’\s]*,\d+(e[+-]?\d+)?$/i.test(text)) advice += " Write a point in place of a decimal comma.";
  }
  return mismatch(text, expected, advice);
}

/** A union asks its members in turn, so a miss in a long enumeration must not cost its length each time. */
const byLowerCase = /* @__PURE__ */ new WeakMap<readonly unknown[], Map<unknown, unknown>>();

/** For text or a value that is none of `choices`, with the fix if only its letter case is wrong. */
export function choiceMismatch(found: unknown, choices: readonly unknown[]): XMLError {
  const lower = (choice: unknown) => typeof choice === "string" && choice.toLowerCase();
  if (!byLowerCase.has(choices))
    byLowerCase.set(choices, new Map(choices.map((choice) => [lower(choice), choice] as const).reverse()));
  const near = typeof found === "string" && byLowerCase.get(choices)!.get(lower(found));
  const shown = choices.slice(0, 12).map(describe).join(", ") + (choices.length > 12 ? ", …" : "");
  return mismatch(found, `one of ${shown}`, near ? ` Letter case matters: write ${describe(near)}.` : "");
}
