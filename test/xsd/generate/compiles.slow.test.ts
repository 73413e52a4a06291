import { expect, it } from "vitest";
import { hasShared, readShared } from "../../support/shared.js";
import { COMPILER_STYLES, compilerComplaints, inRepository } from "../../support/strict-compiler.js";
import { generateClasses } from "../../../src/xsd/index.js";
import { CONSTRUCTS } from "./constructs.js";
import { EVERY_OPTION, FIXED_VALUES, SHOP_SCHEMAS } from "./option-schemas.js";
import { schema, sources } from "./round-trip.js";

const CORPUS = [
  "maven-4.0.0",
  "gpx-1.1",
  "junit-10",
  "sitemap-0.9",
  "camt.053.001.02",
  "ubl-2.1/maindoc/UBL-Invoice-2.1",
];

const PLAIN = Object.entries(CONSTRUCTS).map(([title, { schemas }]) => [title, sources(schemas)] as const);
const PUBLISHED = (hasShared ? CORPUS : []).map((name) => [name, [`corpus/xsd/${name}.xsd`, readShared]] as const);
const OPTIONS = { defaults: true, wildcards: "typed", split: true } as const;
const USERS_TYPES = { "xs:int": EVERY_OPTION.types["xs:date"], "xs:string": EVERY_OPTION.types["xs:date"] };
const DAY = 'import { xs } from "xml-bindery"; export const day = xs.custom({ parse: Symbol, format: String });';

const CODES = `<xs:restriction base="xs:string">${Array.from({ length: 200 }, (_, n) => `<xs:enumeration value="c${n}"/>`).join("")}</xs:restriction>`;
const LONG_ENUMERATIONS =
  schema(`<xs:simpleType name="Code">${CODES}</xs:simpleType><xs:element name="code" type="Code"/>
  <xs:element name="short"><xs:simpleType><xs:restriction><xs:simpleType>${CODES}</xs:simpleType><xs:maxLength value="2"/></xs:restriction></xs:simpleType></xs:element>`);

const modules = new Map(
  [
    ...[...PLAIN, ...PUBLISHED].map(([title, [path, read]]) => [title, generateClasses(path, read)] as const),
    ...PLAIN.map(([title, given]) => [`${title} with options`, generateClasses(...given, OPTIONS)] as const),
    ...PLAIN.map(
      ([title, given]) => [`${title} with types`, generateClasses(...given, { types: USERS_TYPES })] as const,
    ),
    ["every option", generateClasses(...sources(SHOP_SCHEMAS), EVERY_OPTION)] as const,
    ["long enumerations", generateClasses(...sources(LONG_ENUMERATIONS))] as const,
    ["fixed values", generateClasses(...sources(FIXED_VALUES))] as const,
  ].flatMap(([title, files]) =>
    [...files, ["day.ts", DAY]].map(([name, code]) => [
      inRepository(`test/${title.replace(/\W+/g, "-")}/${name}`),
      code,
    ]),
  ),
);

it.each(COMPILER_STYLES)("generated modules pass the strictest compiler with %s", (_style, options) => {
  expect(compilerComplaints(modules, options)).toBe("");
});
