import { describe, test } from "vitest";
import { Attribute, Element, ElementMap, XMLFormat, listOf, xs } from "xml-bindery";
import { JavaBinding } from "xml-bindery/java";
import { expectRefused, expectWhole, root } from "./law.js";

class Account {
  id = 0;
  static readonly XML = XMLFormat.of(Account, {
    write: (account, xml) => xml.setAttribute("id", account.id),
    read: (xml, account) => (account.id = xml.getAttribute("id", 0)),
  });
}

describe.each<[string, any, string, object?]>([
  ["type: Number", root({ n: [Attribute({ type: Number })] }), '<r n="#"/>'],
  [
    "an inner list",
    root({ m: [ElementMap({ keyFromName: true, inline: true, valueType: listOf(Number, { entry: "n" }) })] }),
    "<r><k><n>#</n></k></r>",
  ],
  ["xs.list(Number)", root({ n: [Element({ type: xs.list(Number) })] }), "<r><n>1 #</n></r>"],
  ["a built-in number", Array, '<Array><Number value="#"/></Array>'],
  ["a format's fallback", Account, '<account id="#"/>'],
  ["a format's fallback for Java", Account, '<account id="#"/>', { binding: new JavaBinding() }],
])("a number with no xs type, as %s,", (_name, type, text, options) => {
  test.each(["1234567890123456789", "9007199254740993", "0.12345678901234567890123"])("refuses to round %s", (digits) =>
    expectRefused(type, text.replace("#", digits), "value", options),
  );

  test.each(["9007199254740992", "0.30000000000000004"])("holds %s", (digits) =>
    expectWhole(type, text.replace("#", digits), options),
  );
});
