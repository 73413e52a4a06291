import { describe, expect, it } from "vitest";
import * as xs from "../../src/scalars/xs.js";
import fc from "fast-check";
import { BigDecimal } from "../../src/math/big-decimal.js";
import { accepts, read, validForLibxml2, write } from "./convert.js";

const words = (text) => ["", ...text.split(" ")];
const INTEGERS = words(
  "0 -1 1 +007 - + 1.0 1e3 12kg 0x10 1_0 ١ 127 128 -128 -129 255 256 32767 32768 -32769 65535 65536 2147483647 " +
    "2147483648 -2147483648 -2147483649 4294967295 4294967296 9223372036854775807 9223372036854775808 " +
    "-9223372036854775808 -9223372036854775809 18446744073709551615 18446744073709551616",
);
const FRACTIONS = words("1 -1.5 +.5 5. . -. 1.2.3 0x10 1_0 1,5 --1 inf nan 1f e3");
const NAMES = [
  ...words("a a:b :a 1a -a a-1.b _ é a/b 名 en-GB x-12345678 x-123456789 abcdefghi en- en--a e1"),
  "a b",
  " a ",
];
const CALENDAR = words(
  "2031 2031Z -0044 12031 02031 +2031 031 2031+02:00 2031-05:00 2031-12 2031-13 2031-00 2031-12Z 2031-12-05:00 " +
    "2031-12-25 2031-1-25 2031-02-29 2032-02-29 1900-02-29 2000-02-29 2031-04-31 2031-12-32 2031-12-00 2031-12-25Z " +
    "2031-12-25+14:00 2031-12-25+14:01 2031-12-25-02:60 2031-12-25+0200 2031-12-25z -0044-03-15 -0000-01-01 " +
    "08:30:00 08:30 8:30:00 24:00:00 24:00:01 24:00:00.0 23:59:60 23:60:00 08:30:00. 08:30:00.1234567890Z 08:30:00-05:00 " +
    "2031-12-25T08:30:00 2031-12-25T08:30:00Z 2031-12-25T24:00:00Z 2031-12-25T24:00:00.0001Z 2031-12-25T08:30Z " +
    "2031-12-25t08:30:00 2031-12-25T08:30:00.5+01:00 2031-12-25T08:30:00ZZ 2031-02-30T00:00:00 12031-01-01T00:00:00 " +
    "--12 --13 --12Z --12-05:00 --12-25 --02-29 --02-30 --12-25Z ---25 ---31 ---32 ---00 ---25+01:00 -12 " +
    "P PT P1Y P1YT -P1D P-1D P1W P1.5D PT1.5S PT1H1S P1M1Y P1Y2M3DT4H5M6.7S 1D p1d",
);
const BINARY = [...words("QQ== QR== QUI= QUJ= QUJD QQ QQ= Q=== ==== Q QQ==QQ== 0F 0f 0 0G ABC"), "QUJD QUJD"];

describe("the verdict on a text is libxml2's", () => {
  const cases: [string, string[]][] = [
    ["byte short int long integer unsignedByte unsignedShort nonNegativeInteger", INTEGERS],
    ["unsignedInt unsignedLong positiveInteger negativeInteger nonPositiveInteger", INTEGERS],
    ["decimal", FRACTIONS],
    ["double float", [...FRACTIONS, "1e3", "1.E-3", "INF", "-INF", "NaN", "-NaN"]],
    ["boolean", words("true false 1 0 True yes 01")],
    ["Name NCName NMTOKEN language token", NAMES],
    ["NMTOKENS", NAMES.slice(1)],
    ["dateTime dateTimeText date time gYear gYearMonth gMonth gMonthDay gDay duration", CALENDAR],
    ["base64Binary hexBinary", BINARY.slice(0, -1)],
    ["base64Binary", BINARY],
  ];
  for (const [names, texts] of cases) {
    it.each(names.split(" "))("xs.%s", (name) => {
      const scalar = new Map<string, any>(Object.entries(xs)).get(name);
      expect(texts.filter((text) => accepts(scalar, text))).toEqual(validForLibxml2(scalar.name, texts));
    });
  }
});

describe("what is written is valid, and reads back the same", () => {
  const decimals = fc.tuple(fc.bigInt(-(10n ** 15n), 10n ** 15n), fc.nat(20));
  it.each<[string, any, fc.Arbitrary<unknown>]>([
    ["int", xs.int, fc.integer()],
    ["long", xs.long, fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
    ["integer", xs.integer, fc.bigInt()],
    ["double", xs.double, fc.double()],
    ["float", xs.float, fc.float()],
    ["decimal", xs.decimal, decimals.map(([units, scale]) => BigDecimal.valueOf(units, scale))],
    ["dateTime", xs.dateTime, fc.date({ noInvalidDate: true }).filter((date) => date.getUTCFullYear() !== 0)],
    ["base64Binary", xs.base64Binary, fc.uint8Array({ maxLength: 300, size: "max" })],
    ["hexBinary", xs.hexBinary, fc.uint8Array()],
    ["packed", xs.packed(Float64Array), fc.float64Array({ maxLength: 40, size: "max" })],
  ])("xs.%s", (_, scalar, arbitrary) => {
    const values = fc.sample(arbitrary, { seed: 1, numRuns: 300 });
    const texts = values.map((value) => write(scalar, value));
    const back = texts.map((text) => read(scalar, text));
    expect(back).toEqual(values);
    expect(back.map((value) => write(scalar, value))).toEqual(texts);
    expect(validForLibxml2(scalar.name, texts)).toEqual(texts);
  });
});
