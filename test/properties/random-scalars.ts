import { XMLNode, namespace, xs, type Scalar } from "xml-bindery";
import { BigDecimal } from "xml-bindery/math";
import type { Random } from "./random.js";

const AWKWARD = [" ", "  ", "\t", "\n", "\r", "\r\n", "<", ">", "&", '"', "'", "]]>", "]]", "&amp;", "&#65;", "<!--"];
const WORDS = ["a", "007", "true", "null", "p:x", "é", "日本", "🚀", "\u0085", "\u2028", "\u00A0", "\uFEFF", "\uFFFD"];

/** Text that XML can hold, rich in what needs escaping. */
export function randomText(random: Random): string {
  const pieces = [
    () => random.pick(AWKWARD),
    () => random.pick(WORDS),
    () => String.fromCodePoint(0x20 + random.below(0xd800 - 0x20)),
    () => String.fromCodePoint(0x10000 + random.below(0x100000)),
  ];
  return random.some(5, () => random.pick(pieces)()).join("");
}

/** An element for `@AnyElement`, in a namespace that no random model uses. */
export function randomNode(random: Random, depth = 0): XMLNode {
  const name = namespace(random.pick(["urn:other", "urn:another"]), random.pick(["p", "q", ""]))("any");
  const attributes = random.some(2, (index) => [["class", "{urn:a}id"][index], randomText(random)] as const);
  const children = depth > 1 ? [] : random.some(2, () => [`${randomText(random)}.`, randomNode(random, depth + 1)]);
  return new XMLNode(name, attributes, children.flat());
}

export interface ScalarChoice {
  readonly type: Scalar;
  /** Members of a union must differ in this. */
  readonly kind: string;
  make(random: Random): unknown;
}

const signed = (random: Random, bits: number) => random.below(2 ** bits) - 2 ** (bits - 1);
const bytes = (random: Random) => Uint8Array.from(random.some(5, () => random.below(256)));
const DOUBLES = [0, -0, NaN, Infinity, -Infinity, Number.MAX_VALUE, Number.MIN_VALUE, 1e21, 1e-7];

export const STRING: ScalarChoice = { type: xs.string, kind: "string", make: randomText };

export const SCALARS: readonly ScalarChoice[] = [
  STRING,
  STRING,
  STRING,
  { type: xs.boolean, kind: "boolean", make: (random) => random.oneIn(2) },
  { type: xs.int, kind: "number", make: (random) => signed(random, 32) },
  {
    type: xs.double,
    kind: "number",
    make: (random) => (random.oneIn(2) ? random.pick(DOUBLES) : (signed(random, 32) / 7) * 10 ** signed(random, 8)),
  },
  { type: xs.long, kind: "bigint", make: (random) => BigInt(signed(random, 32)) * BigInt(random.below(2 ** 32)) },
  {
    type: xs.decimal,
    kind: "decimal",
    make: (random) => BigDecimal.valueOf(`${signed(random, 20)}.${random.below(100)}0`),
  },
  { type: xs.dateTime, kind: "date", make: (random) => new Date(signed(random, 32) * 9973) },
  { type: xs.date, kind: "string", make: (random) => random.pick(["2031-01-01", "1999-12-31Z", "2024-02-29+05:30"]) },
  { type: xs.base64Binary, kind: "bytes", make: bytes },
  {
    type: xs.QName,
    kind: "name",
    make: (random) => namespace(random.pick(["urn:a", "urn:d"]), random.pick([undefined, "", "p", "q"]))("n"),
  },
  { type: xs.hexBinary, kind: "bytes", make: bytes },
  { type: xs.enum(["on", "off"]), kind: "string", make: (random) => random.pick(["on", "off"]) },
  { type: xs.list(xs.short), kind: "array", make: (random) => random.some(3, () => signed(random, 16)) },
];
