import { isNCName, trimSpace } from "../base/characters.js";
import { badArgument, choiceMismatch, mismatch } from "./mismatch.js";
import { Scalar } from "./scalar.js";
import { collapse } from "./white-space.js";

/** Each member's text and value. */
function membersOf(source: object): [text: unknown, value: unknown][] {
  if (Array.isArray(source)) return Array.from(source, (value) => [value, value]);
  const members = new Map<unknown, unknown>(Object.entries(source));
  // A numeric enum also maps each number back to its name.
  const isReverse = (key: unknown, value: unknown) => {
    const number = members.get(value);
    return typeof number === "number" && `${number}` === key;
  };
  return [...members]
    .filter(([key, value]) => !isReverse(key, value))
    .map(([key, value]) => [typeof value === "number" ? key : value, value]);
}

/** One of some strings. `name` is the default name of a list's entries. */
export function enumeration<const T extends string>(values: readonly T[], name?: string): Scalar<T>;
/** A member of an enum: a string is written as it is, and a number as the member's name. */
export function enumeration<const E extends Readonly<Record<keyof E, string | number>>>(
  members: E & object,
  name?: string,
): Scalar<E[keyof E & string]>;
export function enumeration(source: unknown, name: unknown = "enum"): Scalar {
  const members = typeof source === "object" && source ? membersOf(source) : [];
  if (members.length === 0) throw badArgument("enum", "an enum or an array of strings, not empty", source);
  if (typeof name !== "string" || !isNCName(name)) throw badArgument("enum", "an XML name as its name", name);
  const valueOfText = new Map<string, unknown>();
  const textOfValue = new Map<unknown, string>();
  for (const [text, value] of members) {
    if (typeof text !== "string") throw badArgument("enum", "strings as members", text);
    valueOfText.set(text, value);
    if (!textOfValue.has(value)) textOfValue.set(value, text);
  }
  const texts = [...valueOfText.keys()];
  const values = [...valueOfText.values()];
  const allAre = (kind: string) => values.every((value) => typeof value === kind);
  return new Scalar({
    name: "string",
    entry: name,
    kind: allAre("string") ? "string" : allAre("number") ? "number" : "custom",
    origin: { form: "enum", texts, values },
    readsEmpty: texts.some((text) => !trimSpace(text)),
    needsNoEscape: !texts.some((text) => /[^\w.-]/.test(text)),
    parse(text) {
      const value = valueOfText.get(text) ?? valueOfText.get(trimSpace(text)) ?? valueOfText.get(collapse(text));
      if (value === undefined) throw choiceMismatch(trimSpace(text), texts);
      return value;
    },
    format(value) {
      const text = textOfValue.get(value);
      if (text === undefined) throw choiceMismatch(value, values);
      return text;
    },
  });
}

/** @internal For an enumeration, a check that the text it has read is a member as it stands. */
export function listedTextCheck({ origin }: Scalar): ((text: string) => void) | undefined {
  if (origin.form !== "enum") return undefined;
  let texts: Set<string> | undefined;
  return (text) => {
    if (!(texts ??= new Set(origin.texts)).has(text))
      throw mismatch(text, "a listed value with no white space around it");
  };
}
