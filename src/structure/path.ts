import { describe } from "../base/xml-error.js";
import type { Name } from "./description.js";
import { modelError } from "./model-error.js";

export interface PathStep {
  readonly name: Name;
  /** From 1. */
  readonly position: number;
  /** Whether the position was written out. */
  readonly isIndexed?: boolean;
}

/** `"a/b[2]"`, where `.` and a final slash add nothing. */
export function parsePath(label: string, path: string): PathStep[] {
  const steps = String(path)
    .replace(/(.)\/$/, "$1")
    .split("/");
  return steps
    .filter((step) => step !== ".")
    .map((step) => {
      const match = /^(?!\.\.$)([^[\]]+)(?:\[([1-9]\d*)\])?$/.exec(step);
      if (match) return { name: match[1], position: Number(match[2] ?? 1), isIndexed: match[2] !== undefined };
      throw modelError(label, `${describe(path)} is not a path down from the class's element. Write it as "a/b[2]".`);
    });
}
