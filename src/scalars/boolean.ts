import { trimSpace } from "../base/characters.js";
import { choiceMismatch, mismatch } from "./mismatch.js";
import { Scalar } from "./scalar.js";
import { scanBoolean } from "./scanning.js";

/** Reads `true`, `false`, `1` and `0`; writes `true` and `false`. */
export const boolean = new Scalar<boolean>({
  name: "boolean",
  kind: "boolean",
  needsNoEscape: true,
  parseBytes: scanBoolean,
  parse(raw) {
    const text = trimSpace(raw);
    if (text === "true" || text === "1") return true;
    if (text === "false" || text === "0") return false;
    throw choiceMismatch(text, ["true", "false", "1", "0"]);
  },
  format(value) {
    if (typeof value !== "boolean") throw mismatch(value, "a boolean");
    return value ? "true" : "false";
  },
});
