import { beforeAll, describe, expect, it } from "vitest";
import { complaints } from "./compile.js";

const PRELUDE = `
  import { build, create, XMLNode, type BuildInput, type BuildRules } from "xml-bindery";
  import { fromJSON, toJSON, type JSONOf } from "xml-bindery/json";
  import { BigDecimal } from "xml-bindery/math";
  import { FastMap, FastTable } from "xml-bindery/collections";
  class Amount { value!: BigDecimal; currency!: "EUR" | "USD"; }
  class Name { value!: string; language?: string; }
  class Account {
    declare readonly [BuildRules]?: BuildRules<{ choices: [["iban", "other"]] }>;
    iban?: string;
    other?: Name;
  }
  class Address {
    declare readonly [BuildRules]?: BuildRules<{ choices: [["lines", "street" | "town", never], ["a", "b", never]] }>;
    country!: string;
    lines: string[] = [];
    street?: string;
    town?: string;
    a?: number;
    b?: number;
  }
  class Line { name!: Name; price!: Amount; notes: Name[] = []; parts: Line[] = []; }
  class Bill {
    declare readonly [BuildRules]?: BuildRules<{ required: "lines"; filled: "revision" }>;
    version: "2" = "2";
    revision!: number;
    lines: Line[] = [];
    account?: Account;
    address?: Address;
    paid?: Date | null;
    get total(): number { return 0; }
    print(): void {}
  }
  class Draft extends Bill { declare readonly [BuildRules]?: BuildRules<{ filled: "revision" }>; }
  class Circle { radius!: number; #secret = 0; }
  class Square { side!: number; }
  class Sealed { private constructor(readonly id: string) {} }
  class Mixed {
    shapes: (Circle | Square | string)[] = [];
    prices = new Map<string, BigDecimal>();
    byId = new FastMap<number, Square>();
    table = new FastTable<Square>();
    set = new Set<Name>();
    numbers = new Float64Array();
    any: XMLNode[] = [];
    anything?: unknown;
    sku?: string & { brand: "sku" };
  }
  declare const line: Line;
  const lines = [line];
`;

const ACCEPTED = [
  "const price: string = toJSON(line).parts[0].price.value; const back: Line = fromJSON(Line, toJSON(line))",
  'const data: JSONOf<Bill> = { version: "2", revision: 1, total: 0, lines: [], paid: "2031-01-31T00:00:00Z" }',
  "const pairs: [string, string][] = toJSON(new Mixed()).prices; const side: number = toJSON(new Mixed()).table[0].side",
  "const tagged: JSONOf<(Date | number)[]> = [1, { $type: 'day', value: '' }]; const id: JSONOf<bigint> = '1'",
  'const bill: Bill = build(Bill, { lines: [{ name: "a", price: { value: "1.50", currency: "EUR" } }] })',
  'build(Line, { ...line, parts: [{ name: { value: "a" }, price: line.price, parts: [line] }] })',
  'build(Amount, { value: BigDecimal.valueOf(1), currency: "USD" })',
  'build(Name, "bare")',
  "build(Draft, {})",
  "const account: Account = build(Account, new Account()); build(Address, build(Address, { country: 'x' }))",
  "class Savings extends Account { rate = 1 }; build(Account, new Savings()); build(Bill, new Draft())",
  'build(Bill, { lines, version: "2", paid: null, account: { iban: "x" } })',
  'build(Bill, { lines, account: { other: "x", iban: undefined }, address: { country: "x" } })',
  'build(Bill, { lines, address: { country: "x", street: "s", town: "t", b: 1 } })',
  "build(Bill, { lines, account: new Account(), address: new Address() })",
  "build(Mixed, { shapes: [{ radius: 1 }, { side: 2, $type: 'square' }, 'text', new Circle()] })",
  "build(Mixed, { prices: { a: '1' }, byId: [[1, { side: 1 }]], table: [{ side: 1 }], set: ['a'], numbers: [1] })",
  "build(Mixed, { ...new Mixed(), any: [new XMLNode('a')], anything: 1 })",
  'build(Sealed, { id: "1" })',
  'const input: BuildInput<Account> = { iban: "x" }; build(Account, input)',
  'const account: Account = { iban: "x" }; create(Account, { iban: "x" }); const bill: Bill = new Draft()',
];

const REFUSED = [
  ["const price: BigDecimal = toJSON(line).price.value", "'string' is not assignable"],
  ["toJSON(new Bill()).print()", "'print'"],
  ["build(Bill, {})", "'lines' is missing"],
  ["build(Bill, { lines: [{ name: 'a' }] })", "'price' is missing"],
  ["build(Bill, { lines, acount: {} })", "Did you mean to write 'account'"],
  ["build(Bill, { lines: [{ ...line, parts: [{ ...line, name: { value: 'a', lang: 'en' } }] }] })", "'lang'"],
  ["build(Bill, { lines, version: '3' })", `'"3"'`],
  ["build(Bill, { lines, print() {} })", "'print'"],
  ["build(Bill, { lines: line })", "Line"],
  ["build(Bill, { lines, account: null })", "null"],
  ["build(Line, { ...line, price: '1.50' })", "'string' is not assignable"],
  ["build(Amount, { value: 1.5, currency: 'EUR' })", "'number' is not assignable"],
  ["build(Amount, { value: '1', currency: 'GBP' })", "GBP"],
  ["build(Address, new Account())", "Address"],
  ["build(Account, {})", "WithChoices<Account>"],
  ["build(Account, { iban: 'x', other: 'y' })", "undefined"],
  ["build(Bill, { lines, account: { iban: 'x', other: 'y' } })", "undefined"],
  ["build(Bill, { lines, account: { iban: 'x', other: { value: 'y' } } })", "undefined"],
  ["build(Bill, { lines, account: { iban: 5 } })", "number"],
  ["build(Bill, { lines, account: { other: { value: 'y', lang: 'en' } } })", "'lang'"],
  ["build(Bill, { lines, account: { ibam: 'x' } })", "'ibam'"],
  ["build(Bill, { lines, address: { country: 'x', lines: ['a'], town: 't' } })", "undefined"],
  ["build(Bill, { lines, address: { country: 'x', lines: [], a: 1, b: 2 } })", "undefined"],
  ["build(Bill, { lines, address: { town: 't' } })", "'country'"],
  ["build(Mixed, { shapes: [{ width: 1 }] })", "'width'"],
  ["build(Mixed, { prices: { a: 1 } })", "number"],
  ["build(Mixed, { table: [{ side: '1' }] })", "string"],
  ["build(Mixed, { set: 'abc' })", "string"],
  ["build(Mixed, { sku: 'plain' })", "brand"],
];

describe("for build and JSON, the compiler", () => {
  const sources = [...ACCEPTED, ...REFUSED.map(([source]) => source)];
  let results: string[][];
  const complaintAbout = (source: string) => results[sources.indexOf(source)].join("\n");

  beforeAll(() => {
    results = complaints(
      sources.map((source) => PRELUDE + source),
      "standard",
    );
  });

  it.each(ACCEPTED)("accepts %s", (source) => {
    expect(complaintAbout(source)).toBe("");
  });

  it.each(REFUSED)("refuses %s", (source, complaint) => {
    expect(complaintAbout(source)).toContain(complaint);
    expect(complaintAbout(source).length).toBeLessThan(900);
  });
});
