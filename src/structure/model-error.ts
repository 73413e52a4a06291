import { XMLError } from "../base/xml-error.js";

/** `label` is a class, or `Class.field`. */
export function modelError(label: string, problem: string): XMLError {
  return new XMLError("model", `${label}: ${problem}`);
}
