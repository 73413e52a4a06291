import { trimSpace } from "../base/characters.js";
import { NUMERAL } from "./digits.js";
import { double } from "./floating-point.js";
import { mismatch } from "./mismatch.js";
import { Scalar } from "./scalar.js";

/** A double holds any numeral of this length that has no exponent. */
const ALWAYS_EXACT = 15;

/** For a `number` that has no `xs` type. Nobody has chosen to have it rounded, so text that would be is refused. */
export const impliedNumber = /* @__PURE__ */ new Scalar<number>({
  name: "double",
  kind: "number",
  needsNoEscape: true,
  format: (value, context) => double.format(value, context),
  parseBytes: /* @__PURE__ */ (() => double.scan)(),
  parse(text, context) {
    const value = double.parse(text, context);
    if ((text.length <= ALWAYS_EXACT && !/e/i.test(text)) || isExact(trimSpace(text), value)) return value;
    const hint = "Give it a type: xs.long, xs.integer or xs.decimal to keep them, or xs.double to round.";
    throw mismatch(trimSpace(text), "no more digits than a JavaScript number holds", "", hint);
  },
});

function isExact(numeral: string, value: number): boolean {
  // JSON has the same text as `String`, and fills no cache with it.
  const shortest = JSON.stringify(value);
  if (numeral === shortest || !Number.isFinite(value)) return true;
  const digits = digitsOf(numeral);
  if (digits === digitsOf(shortest)) return true;
  // C and Java print some fractions with more digits than are needed. A whole number may be an id, and must not change.
  return /[.e]/i.test(numeral) && digits.length <= 100 && digits === digitsOf(value.toPrecision(digits.length));
}

/** Without the sign, the point, the exponent and the zeros at both ends. */
function digitsOf(numeral: string): string {
  return /[1-9](?:\d*[1-9])?/.exec(NUMERAL.exec(numeral)![1].replace(".", ""))?.[0] ?? "";
}
