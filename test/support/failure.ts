import { expect } from "vitest";
import { XMLError } from "../../src/base/xml-error.js";

/** The XMLError that `action` throws. The test fails if it throws anything else, or nothing. */
export function failure(action: () => unknown): XMLError {
  try {
    action();
  } catch (error) {
    if (error instanceof XMLError) return error;
    throw error;
  }
  return expect.unreachable("expected an XMLError");
}
