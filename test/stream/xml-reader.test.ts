import { describe, expect, it } from "vitest";
import { XMLReader, type Attributes, type Locator } from "../../src/stream/index.js";
import { failure } from "../support/failure.js";

describe("XMLReader", () => {
  it("calls the handlers in the order of SAX2", () => {
    const calls: string[] = [];
    const record = (name: string, parts: unknown[]) =>
      calls.push(`${name}(${parts.filter((part) => typeof part === "string").join()})`);
    const recorder = new Proxy(
      {},
      {
        get:
          (_, name: string) =>
          (...parts: unknown[]) =>
            record(name, parts),
      },
    );
    const doctype = '<!DOCTYPE r [<!NOTATION png PUBLIC "PNG"><!ENTITY logo SYSTEM "l.png" NDATA png>]>';
    new XMLReader()
      .setContentHandler(recorder)
      .setDTDHandler(recorder)
      .parse(`${doctype}<p:r xmlns:p="u">a<![CDATA[b]]><?t d?></p:r>`);
    expect(calls).toEqual([
      "setDocumentLocator()",
      "startDocument()",
      "notationDecl(png,PNG)",
      "unparsedEntityDecl(logo,l.png,png)",
      "startPrefixMapping(p,u)",
      "startElement(u,r,p:r)",
      "characters(a)",
      "characters(b)",
      "processingInstruction(t,d)",
      "endElement(u,r,p:r)",
      "endPrefixMapping(p)",
      "endDocument()",
    ]);
  });

  it("gives attributes that last, and a locator", () => {
    let locator: Locator;
    const seen: [Attributes, number, number][] = [];
    new XMLReader()
      .setContentHandler({
        setDocumentLocator: (given) => (locator = given),
        startElement: (_uri, _local, _name, given) =>
          seen.push([given, locator.getLineNumber(), locator.getColumnNumber()]),
      })
      .parse('<r xmlns:p="u" p:a="1" b="2">\n <c d="3"/></r>');
    const [[first], [, line, column]] = seen;
    expect([line, column, first.getLength(), first.getIndex("d")]).toEqual([2, 2, 2, -1]);
    expect([first.getURI(0), first.getLocalName(0), first.getQName(0), first.getType(0)]).toEqual([
      "u",
      "a",
      "p:a",
      "CDATA",
    ]);
    expect([first.getValue(1), first.getValue("p:a"), first.getValue("", "b"), first.getValue(2)]).toEqual([
      "2",
      "1",
      "2",
      undefined,
    ]);
  });

  it("reports a fault, throws it, and can parse again", () => {
    const seen: unknown[] = [];
    const reader = new XMLReader().setErrorHandler({ fatalError: (error) => seen.push(error) });
    reader.setContentHandler({ endDocument: () => seen.push("end") });
    const error = failure(() => reader.parse("<r>"));
    reader.parse("<r/>");
    expect(seen).toEqual([error, "end"]);
  });

  it("makes a handler's exception the cause, and ends the input", () => {
    const cause = new Error("enough");
    const input = (function* () {
      yield* ["<r>", "</r>"];
    })();
    const reader = new XMLReader().setContentHandler({
      startElement() {
        throw cause;
      },
    });
    expect(failure(() => reader.parse(input))).toMatchObject({ code: "callback", cause, path: "/r" });
    expect(input.next().done).toBe(true);
  });
});
