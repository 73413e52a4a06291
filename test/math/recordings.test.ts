import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { BigDecimal, LargeInteger } from "xml-bindery/math";

/** Every recorded case runs. This is all that is not compared. */
const LEFT_OUT = [
  { what: "error types and messages", why: "text that is no number is a SyntaxError here, and the rest a RangeError" },
  { what: "the scale of valueOfDouble", op: "valueOfDouble", why: "100 and 100.0 are one number in JavaScript" },
  { what: "units.json, Amount, Rational, Real, FloatingPoint, Complex", why: "these types are not in the library" },
];

function recorded(file) {
  const cases = JSON.parse(readFileSync(new URL(file, import.meta.url), "utf8"));
  return cases.map((each, index) => [`${index}: ${each.op}(${each.args.join(", ").slice(0, 60)})`, each]);
}

/** The recordings hold every argument as text. These operations take plain numbers after the first. */
const TAKES_NUMBERS =
  /^(valueOf|parse|format|toByteArray|shift|setScale|movePoint|scaleBy|inverseScaled)|pow$|Radix$|Int$/;

function operandsOf({ op, args }, toOperand) {
  return args
    .slice(1)
    .map((arg, index) => (TAKES_NUMBERS.test(op) || (op === "divide" && index === 1) ? Number(arg) : toOperand(arg)));
}

function errorClass(op, type) {
  return type.includes("NumberFormat") && !op.endsWith("Double") ? SyntaxError : RangeError;
}

function runInteger({ op, args }) {
  const [first] = args;
  const rest = operandsOf({ op, args }, (text) => (op.endsWith("Long") ? BigInt(text) : LargeInteger.valueOf(text)));
  if (op === "valueOfLong" || op === "valueOfBigInteger") return LargeInteger.valueOf(BigInt(first));
  if (op === "valueOfString" || op === "valueOfRadix") return LargeInteger.valueOf(first, rest[0]);
  if (op === "valueOfBytes") return LargeInteger.valueOf(Buffer.from(first, "hex"), rest[0], rest[1]);
  if (op === "parse") return LargeInteger.parse(first, rest[0], rest[1]);
  const receiver = LargeInteger.valueOf(first);
  if (op === "toByteArray") {
    const buffer = Buffer.alloc(rest[0]);
    return { length: receiver.toByteArray(buffer, rest[1]), bytes: buffer.toString("hex") };
  }
  const method = op.replace(/(Long|Int|Radix)$/, "");
  const result = receiver[method](...rest);
  return method === "divide" ? { quotient: result, remainder: result.getRemainder() } : result;
}

function runDecimal({ op, args, roundingMode, mathContext }) {
  const [first] = args;
  const rest = operandsOf({ op, args }, (text) => BigDecimal.valueOf(text));
  if (op === "parse") return mathContext ? BigDecimal.parse(first, mathContext) : BigDecimal.valueOf(first);
  if (op === "fromDouble") return BigDecimal.fromDouble(Number(first));
  if (op === "valueOfDouble") return BigDecimal.valueOf(Number(first));
  if (op === "valueOfUnscaled") return BigDecimal.valueOf(BigInt(first), rest[0]);
  return BigDecimal.valueOf(first)[op](...rest, ...[roundingMode, mathContext].filter(Boolean));
}

/** As the recordings hold results: all big numbers as text. */
function asRecorded(result) {
  return JSON.parse(JSON.stringify(result, (_, value) => (typeof value === "bigint" ? String(value) : value)));
}

describe("LargeInteger gives JScience's results, quirks corrected", () => {
  it.each(recorded("large-integer.json"))("%s", (_, each) => {
    const { op, quirk } = each;
    const error = quirk ? quirk.correctError : each.error?.type;
    if (error) return expect(() => runInteger(each)).toThrow(errorClass(op, error));
    const expected = quirk ? quirk.correct : each.result;
    const actual = runInteger(each);
    if (op === "doubleValue") expect(actual).toBe(Number(expected));
    else if (op === "floatValue") expect(actual).toBe(Math.fround(Number(expected)));
    else expect(asRecorded(actual)).toEqual(expected);
  });
});

describe("BigDecimal gives Java's results", () => {
  it.each(recorded("big-decimal.json"))("%s", (_, each) => {
    const { op, error, result } = each;
    if (error) return expect(() => runDecimal(each)).toThrow(errorClass(op, error.type));
    const actual = runDecimal(each);
    if (LEFT_OUT.some((row) => row.op === op)) return expect(actual.compareTo(result)).toBe(0);
    if (op === "doubleValue") return expect(actual).toBe(Number(result));
    expect(asRecorded(actual)).toEqual(result);
    if ("unscaled" in each)
      expect([String(actual.unscaledValue()), actual.scale()]).toEqual([each.unscaled, each.scale]);
  });
});
