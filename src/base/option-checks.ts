import { XMLError, describe } from "./xml-error.js";

export function optionError(option: string, found: unknown, expected: string): XMLError {
  return new XMLError("value", `The option ${option} cannot be ${describe(found)}. Give ${expected}.`);
}

/** The first of `allowed` is the default. */
export function checkedChoice<T extends string | boolean>(
  option: string,
  value: T | undefined,
  allowed: readonly T[],
): T {
  if (value === undefined || allowed.includes(value)) return value ?? allowed[0];
  throw optionError(option, value, allowed.map(describe).join(" or "));
}
