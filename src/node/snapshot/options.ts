import type { XMLOptions } from "../../binding/options.js";

/**
 * What a snapshot is written and read with. The state of a program may be as deep and as long as it likes, and may be
 * saved between two steps, when a count or a choice does not hold yet.
 */
export function snapshotOptions(options: XMLOptions): XMLOptions {
  const { limits, indent = "  " } = options;
  const { depth = Infinity, textLength = Infinity, digits = Infinity } = limits ?? {};
  return {
    ...options,
    limits: { ...limits, depth, textLength, digits },
    rules: false,
    indent,
    encoding: undefined,
    declaration: false,
    illegalCharacters: undefined,
  };
}
