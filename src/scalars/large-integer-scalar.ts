import { LargeInteger } from "../math/large-integer.js";
import { integer } from "./integers.js";
import { mismatch } from "./mismatch.js";
import { Scalar } from "./scalar.js";

export const largeInteger = new Scalar<LargeInteger>({
  name: "integer",
  entry: "largeInteger",
  kind: LargeInteger,
  needsNoEscape: true,
  parse: (text, context) => LargeInteger.valueOf(integer.parse(text, context)),
  format(value, context) {
    if (!(value instanceof LargeInteger)) throw mismatch(value, "a LargeInteger", " Use LargeInteger.valueOf.");
    return integer.format(value.toBigInt(), context);
  },
});
