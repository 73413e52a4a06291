import { expect, it } from "vitest";
import type { XMLIssue } from "xml-bindery";
import { soapClient } from "xml-bindery/soap";
import { NOWHERE, definitions, element, envelope, load, part, shopOf, types } from "../soap/wsdls.js";

const restricted = (name: string, base: string, facet: string) =>
  `<xs:element name="${name}"><xs:simpleType><xs:restriction base="xs:${base}">${facet}</xs:restriction></xs:simpleType></xs:element>`;

const { Shop } = load(
  definitions(
    types(`${element("Ask", "count:int")}<xs:element name="Answer"><xs:complexType><xs:sequence>
      ${restricted("count", "int", '<xs:minInclusive value="1"/>')}
      ${restricted("state", "string", '<xs:enumeration value="open"/>')}
      <xs:element name="due" type="xs:int"/></xs:sequence></xs:complexType></xs:element>`) +
      shopOf([{ name: "Ask", input: part("Ask"), output: part("Answer") }]),
  ),
);

const FAULTY = envelope("<t:Answer><t:count>0</t:count><t:state>held</t:state><t:new/><t:due>?</t:due></t:Answer>");

const client = (answer: string, onIssue?: (issue: XMLIssue) => void) =>
  soapClient(Shop, {
    url: NOWHERE,
    onIssue,
    fetch: () => new Response(answer, { headers: { "content-type": "text/xml" } }),
  });

it("reads an answer past its faults, and reports each", async () => {
  const issues: XMLIssue[] = [];
  expect({ ...(await client(FAULTY, (issue) => issues.push(issue)).ask({ count: 1 })) }).toEqual({
    count: 0,
    state: "held",
  });
  expect(issues.map(({ code, path }) => `${code} ${path.split(":").at(-1)}`)).toEqual([
    "value count",
    "value state",
    "unexpected new",
    "value due",
  ]);
  await expect(client(FAULTY).ask({ count: 1 })).rejects.toMatchObject({ code: "value" });
});

it("leaves requests, syntax and the answer's name strict", async () => {
  const ignore = () => {};
  await expect(client(FAULTY, ignore).ask({})).rejects.toMatchObject({ code: "missing" });
  await expect(client(FAULTY.replace("held", "&nbsp;"), ignore).ask({ count: 1 })).rejects.toMatchObject({
    code: "syntax",
  });
  await expect(client(envelope("<t:Other/>"), ignore).ask({ count: 1 })).rejects.toMatchObject({ code: "unexpected" });
});

it("ends the call with what onIssue throws", async () => {
  const refuse = () => {
    throw new RangeError("No.");
  };
  await expect(client(FAULTY, refuse).ask({ count: 1 })).rejects.toThrow(RangeError);
});
