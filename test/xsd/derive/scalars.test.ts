import { describe, it } from "vitest";
import { Attribute, Element, QName, annotate, xs, type Scalar } from "xml-bindery";
import { FastBitSet } from "xml-bindery/collections";
import { BigDecimal } from "xml-bindery/math";
import { check } from "./validator.js";

enum Level {
  Low,
  High,
}

const { restrict } = xs;

describe("a scalar's type in a schema", () => {
  it.each<[string, Scalar<any>, unknown, string[]]>([
    ["enum", xs.enum(['a"<', " b "]), " b ", ["c"]],
    ["numeric enum", xs.enum(Level), Level.High, ["1"]],
    ["list", xs.list(xs.enum(["x", "y"])), ["x", "y"], ["x z"]],
    ["list of a union of lists", xs.list(xs.union([xs.list(xs.int), xs.date])), ["1"], []],
    ["union", xs.union([xs.int, xs.enum(["none"])]), "none", ["some"]],
    ["orEmpty", xs.orEmpty(xs.int), "", ["x"]],
    [
      "packed",
      restrict(xs.packed(Float64Array), { length: 2 }),
      Float64Array.of(1, 2),
      ["AAAA", "!", `${"A".repeat(22)}==:Int8Array`, `${"A".repeat(32)}:Float64Array`],
    ],
    [
      "packed with a pattern",
      restrict(xs.packed(Uint8Array), { pattern: "A.*=" }),
      Uint8Array.of(1),
      ["BQ==:Uint8Array"],
    ],
    ["list of packed", restrict(xs.list(xs.packed(Int8Array)), { pattern: "AQ==" }), [Int8Array.of(1)], ["!"]],
    ["safeInteger", xs.safeInteger, 2 ** 53 - 1, ["9007199254740992", "-9007199254740992", "1.5"]],
    ["restricted safeInteger", restrict(xs.safeInteger, { minExclusive: 0 }), 1, ["0", "9007199254740992"]],
    ["brand", xs.brand<"ab">(restrict(xs.token, { length: 2 })), "ab", ["abc"]],
    ["dense bitSet", xs.bitSet, new FastBitSet().set(3, 90), []],
    ["sparse bitSet", xs.bitSet, new FastBitSet([3, 2 ** 30]), []],
    ["custom", xs.custom({ parse: JSON.parse, format: JSON.stringify }), { a: 1 }, []],
    ["repeated ID", xs.ID, "twice", ["1"]],
    ["dangling IDREFS", xs.IDREFS, ["none"], ["?"]],
    ["malformed anyURI", xs.anyURI, "%zz ::", []],
    ["NOTATION", xs.NOTATION, new QName("urn:n", "n", "n"), ["a b"]],
    ["QName enumeration", restrict(xs.QName, { enumeration: ["{urn:q}a"] }), new QName("urn:q", "a", "q"), ["a"]],
    ["lengths", restrict(xs.string, { length: 2, minLength: 1 }), "ab", ["a", "abc"]],
    ["a looser restriction", restrict(restrict(xs.token, { maxLength: 2 }), { maxLength: 5 }), "ab", ["abc"]],
    ["bounds", restrict(xs.int, { minInclusive: 1, minExclusive: 2, maxInclusive: "9" }), 3, ["2", "10"]],
    ["date bounds", restrict(xs.dateTime, { minInclusive: new Date(0) }), new Date(0), ["1969-01-01T00:00:00Z"]],
    ["digits", restrict(xs.decimal, { totalDigits: 4, fractionDigits: 2 }), BigDecimal.valueOf("1.50"), ["1.555"]],
    ["digits of a double", restrict(xs.double, { fractionDigits: 2 }), 1.5, ["x"]],
    ["two patterns", restrict(restrict(xs.string, { pattern: "a.*" }), { pattern: [".*z", "\\/"] }), "az", ["a", "z"]],
    ["a portable RegExp", restrict(xs.string, { pattern: /^(?:[A-Z\d]{2}|x\/)-\d+$/ }), "A1-12", ["a1-12", "A1-"]],
    ["another RegExp", restrict(xs.string, { pattern: /(?=a)\p{L}+?/iu }), "Ab", []],
    [
      "an enumeration",
      restrict(xs.decimal, { enumeration: [1, 2, 30], maxInclusive: 9 }),
      BigDecimal.valueOf("1.0"),
      ["30"],
    ],
    ["a restricted enum", restrict(xs.enum(["a", "bb"]), { maxLength: 1 }), "a", ["bb"]],
    ["a restricted list", restrict(xs.list(xs.int), { maxLength: 2 }), [1, 2], ["1 2 3"]],
    ["an enumeration of a union", restrict(xs.union([xs.int, xs.date]), { enumeration: ["1"] }), "01", ["2"]],
    ["a name in a union", xs.union([xs.int, xs.QName]), "{urn:k}a", ["1.5"]],
    ["a restricted union", restrict(xs.union([xs.int, xs.date]), { pattern: "\\d+", maxLength: 3 }), "12", ["-1"]],
  ])("allows the values of %s, and no others", (_name, type, value, wrongTexts) => {
    class Holder {
      a = value;
      b = value;
      c = value;
    }
    annotate(Holder, { fields: { a: [Attribute({ type })], b: [Attribute({ type })], c: [Element({ type })] } });
    check(
      new Holder(),
      wrongTexts.map((text) => [/<c>.*<\/c>/, `<c>${text}</c>`]),
    );
  });
});
