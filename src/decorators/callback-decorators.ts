// Each method is handed a Map that lasts for the one read or write.
import type { CallbackDecorator } from "./decorator-types.js";
import { makeDecorator } from "./make-decorator.js";

/** Runs first when the object has been read. Throw to refuse it. */
export function Validate(): CallbackDecorator {
  return makeDecorator("Validate", "method");
}

/** Runs when the object has been read and validated. */
export function Commit(): CallbackDecorator {
  return makeDecorator("Commit", "method");
}

/** Runs last on reading. What it returns stands in for the object. */
export function Resolve(): CallbackDecorator {
  return makeDecorator("Resolve", "method");
}

/** Runs first on writing. What it returns is written instead. */
export function Replace(): CallbackDecorator {
  return makeDecorator("Replace", "method");
}

/** Runs before the object's fields are written. */
export function Persist(): CallbackDecorator {
  return makeDecorator("Persist", "method");
}

/** Runs after the object's fields are written, even if that failed. */
export function Complete(): CallbackDecorator {
  return makeDecorator("Complete", "method");
}
