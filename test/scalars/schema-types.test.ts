import { describe, expect, test } from "vitest";
import { fromXML, toXML } from "xml-bindery";
import { validateXML } from "xml-bindery/validate";
import { classesOf, rootWith, schemaOf } from "../validate/schemas.js";
import { complaints } from "../xsd/generate/round-trip.js";
import { escape } from "./convert.js";

const restriction = (base: string, facet: string, value: string) =>
  `<xs:restriction base="xs:${base}"><xs:${facet} value="${value}"/></xs:restriction>`;
const listed = (base: string, value: string) => restriction(base, "enumeration", value);
const union = (named: string, ...anonymous: string[]) =>
  `<xs:union memberTypes="${named}">${anonymous.map((type) => `<xs:simpleType>${type}</xs:simpleType>`).join("")}</xs:union>`;

/** The root `<r>`, whose child `<v>` has this type, which may use the named types `Word` and `Code`. */
const bodyFor = (type: string) =>
  rootWith(`<xs:sequence><xs:element name="v"><xs:simpleType>${type}</xs:simpleType></xs:element></xs:sequence>`) +
  `<xs:simpleType name="Word">${listed("string", "x")}</xs:simpleType>` +
  `<xs:simpleType name="Code">${listed("token", "y")}</xs:simpleType>`;
const document = (text: string) => `<r><v>${escape(text)}</v></r>`;

describe("each member of a union is tried strictly, with its own white space", () => {
  test.each<[string, string, Record<string, string | undefined>]>([
    ["a decimal or a double", union("xs:decimal xs:double"), { "1e-7": "1e-7", " 1.50 ": "1.50", Infinity: undefined }],
    [
      "a double or a string",
      union("xs:double xs:string"),
      { Infinity: "Infinity", " Infinity": " Infinity", " INF": "INF" },
    ],
    ["hexadecimal or a token", union("xs:hexBinary xs:token"), { "0F  0F": "0F 0F" }],
    ["hexadecimal or a number", union("xs:hexBinary xs:int"), { "0F 0F": undefined }],
    ["a named string or a number", union("Word xs:int"), { x: "x", " x ": undefined, " 1 ": "1" }],
    ["a number or an anonymous string", union("xs:int", listed("string", "x")), { x: "x", " x ": undefined }],
    ["a listed string or any", union("Word xs:string"), { x: "x", " x ": " x " }],
    ["a listed token or any string", union("Code xs:string"), { " y ": "y", " z ": " z " }],
    [
      "a number or a normalized string",
      union("xs:int", listed("normalizedString", "a b")),
      { "a\tb": "a b", "a  b": undefined },
    ],
  ])("as %s", (_name, type, values) => {
    const { roots } = classesOf(bodyFor(type));
    for (const [text, v] of Object.entries(values)) {
      const { value, issues } = validateXML(roots, document(text));
      expect([(value as any)?.v, issues.length], text).toEqual([v, v === undefined ? 1 : 0]);
      const [complaint] = complaints({ "main.xsd": schemaOf(bodyFor(type)) }, [document(text)]);
      expect(complaint === "", `libxml2 on ${text}`).toBe(v !== undefined);
      if (v !== undefined) expect(toXML(fromXML(roots, document(text)))).toBe(document(v));
    }
  });
});

test("a date with a zone is not within a bound of the same day without one", () => {
  const { roots } = classesOf(bodyFor(restriction("date", "maxInclusive", "2099-12-31")));
  const texts = ["2099-12-31", "2099-12-30Z", "2099-12-31Z"];
  expect(texts.map((text) => validateXML(roots, document(text)).issues.length)).toEqual([0, 0, 1]);
});
