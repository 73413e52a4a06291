import { isBlank } from "../base/characters.js";
import { XMLError } from "../base/xml-error.js";
import { mismatch } from "./mismatch.js";
import { Scalar } from "./scalar.js";

export const FLAG_MISUSE = "xs.flag is only for a single @Element, whose absence is false. Use xs.boolean here.";

/** For an `@Element` that says something by being there: `<skipped/>` is true, and its absence is false. */
export const flag = /* @__PURE__ */ new Scalar<boolean>({
  name: "flag",
  kind: "boolean",
  readsEmpty: true,
  needsNoEscape: true,
  parse(text) {
    if (isBlank(text)) return true;
    throw mismatch(text, "an empty element", "", "For an element that holds true or false, use xs.boolean.");
  },
  format(value) {
    if (value === true) return "";
    throw value === false ? new XMLError("model", FLAG_MISUSE) : mismatch(value, "a boolean");
  },
});
