import { describe, expect, it } from "vitest";
import { Alias, Element, ElementList, Namespace, Path, Root, fromXML, namespace, toXML, xs } from "xml-bindery";
import { failure } from "../support/failure.js";
import { NEEDS_SHARED, hasShared, readShared } from "../support/shared.js";
import { readAndRewrite } from "./round-trip.js";

const FILE = "soap/salesforce-query-response.xml";
const PARTNER = "urn:partner.soap.sforce.com";
const sf = namespace("urn:sobject.partner.soap.sforce.com", "sf");

@Alias(sf("sObject"))
class SObject {
  @Element({ name: sf("type") }) type: string;
  @Element({ name: sf("Id") }) id: string;
  @Element({ name: sf("Name") }) name: string;
  @Element({ name: sf("StageName") }) stage: string;
}

@Alias(namespace(PARTNER)("QueryResult"))
class QueryResult {
  @Element({ type: Boolean }) done: boolean;
  @Element({ nillable: true }) queryLocator: string | null;
  @ElementList({ type: SObject, entry: "records", inline: true, writeType: true }) records: SObject[];
  @Element({ type: xs.int }) size: number;
}

@Namespace({ uri: PARTNER })
class QueryResponse {
  @Element({ type: QueryResult, writeType: true }) result: QueryResult;
}

@Root({ name: "Envelope" })
@Namespace({ uri: "http://schemas.xmlsoap.org/soap/envelope/", prefix: "soapenv" })
class Envelope {
  @Path("soapenv:Body") @Element({ type: QueryResponse }) queryResponse: QueryResponse;
}

describe.skipIf(!hasShared)(`a Salesforce response ${NEEDS_SHARED}`, () => {
  it("reads with xsi:type and xsi:nil, and writes both", () => {
    const envelope = readAndRewrite(Envelope, FILE, { repeated: "first" });
    const { result } = envelope.queryResponse;
    expect(result).toMatchObject({ done: true, queryLocator: null, size: 2 });
    expect(result.records).toEqual([
      { type: "Opportunity", id: "006A000000LZhwNIAT", name: "Opportunity 1", stage: "Prospecting" },
      { type: "Opportunity", id: "006A000000LaF4xIAF", name: "Opportunity 2", stage: "Value Proposition" },
    ]);
    expect(toXML(envelope)).toContain('<records xsi:type="sf:sObject">');
  });

  it("names the option for the Id that it sends twice", () => {
    const error = failure(() => fromXML(Envelope, readShared(`corpus/${FILE}`)));
    expect(error).toMatchObject({ code: "unexpected", line: 11 });
    expect(error.message).toContain('repeated: "first"');
  });
});
