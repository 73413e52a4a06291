// Checks on what a user's code hands over, which no compiler makes for plain JavaScript.
import type { Class } from "../base/classes.js";
import { XMLError, describe } from "../base/xml-error.js";

/** `what` starts the sentence, and `expected` follows "Give". */
export function argumentError(what: string, found: unknown, expected: string): XMLError {
  return new XMLError("value", `${what} cannot be ${describe(found)}. Give ${expected}.`);
}

/** Of all functions, only arrows and methods have no prototype. */
export function isClass(value: unknown): value is Class {
  return typeof value === "function" && value.prototype !== undefined;
}

/** Passes on the result of a callback or a format. Work that it leaves for later would be lost. */
export function refusePromise<T>(result: T): T {
  if (!(result instanceof Promise)) return result;
  // Its rejection would end the process, after the error below has been handled.
  result.catch(() => {});
  throw new Error("it is async, but reading and writing cannot wait for it");
}
