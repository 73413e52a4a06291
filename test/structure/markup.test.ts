import { describe, expect, it } from "vitest";
import { Attribute, Element, ElementList, Root, Text, XMLNode, create, editXML, fromXML, toXML, xs } from "xml-bindery";
import { fromJSON, toJSON } from "xml-bindery/json";
import { validate } from "xml-bindery/validate";
import { make, model } from "../support/annotated.js";
import { failure } from "../support/failure.js";
import { expectEverywhere } from "../support/interfaces.js";

@Root({ name: "item" })
class Item {
  @Element({ markup: true }) about!: string;
}

const item = (about) => create(Item, { about });

describe("markup: true", () => {
  it.each([
    'Do <b class="a&quot;">not <i>ever</i></b> pay &lt; 5 &amp; go<br/>',
    "<p>a</p><p>b</p>",
    '<h:p xmlns:h="urn:h"><h:b xml:lang="en" h:a="1"/></h:p>',
    '<p xmlns="urn:h"><b xmlns=""/></p>',
    " \n",
  ])("keeps %j through every interface", (about) =>
    expectEverywhere(item(about), `<item><about>${about}</about></item>`),
  );

  it("gives the declarations that the content needs, and writes it back in its namespaces", () => {
    const xml =
      '<item xmlns="urn:d" xmlns:h="urn:h" xmlns:t="urn:t" xmlns:unused="urn:u">' +
      '<about><h:p is="t:x"><b/></h:p><h:q/></about></item>';
    const read = fromXML(Item, xml);
    expect(read.about).toBe(
      '<h:p xmlns:h="urn:h" xmlns:t="urn:t" is="t:x"><b xmlns="urn:d"/></h:p><h:q xmlns:h="urn:h"/>',
    );
    expect(fromXML(XMLNode, toXML(read))).toEqual(fromXML(XMLNode, xml));
    expect(fromXML(Item, toXML(read))).toEqual(read);
    read.about = "<b/>";
    expect(fromXML(Item, toXML(read)).about).toBe("<b/>");
  });

  it("turns CDATA and entities into plain markup", () => {
    const xml = '<!DOCTYPE item [<!ENTITY e "<b>x</b>">]><item><about><![CDATA[<i>]]>&e;&#233;&#13;</about></item>';
    expect(fromXML(Item, xml).about).toBe("&lt;i&gt;<b>x</b>é&#13;");
    expect(fromXML(Item, "<item><about/></item>").about).toBe("");
  });

  it.each([
    "</about><admin/><about>",
    "<b>",
    "a & b",
    "&nbsp;",
    "<p:a/>",
    "<!DOCTYPE a>",
    '<?xml version="1.0"?>',
    "]]>",
    "<!--",
    "</markup><markup>",
    "</markup><!--",
    5,
  ])("refuses to write %j", (about) => {
    expect(failure(() => toXML(item(about)))).toMatchObject({ code: "value", path: "/item/about" });
    expect(failure(() => toJSON(item(about))).code).toBe("value");
    expect(failure(() => fromJSON(Item, { about }))).toMatchObject({ code: "value", path: "/about" });
    expect(validate(item(about)).map(({ code }) => code)).toEqual(["value"]);
  });

  it("is a string in JSON, and stays within the limits", () => {
    expect(toJSON(item("<b/>"))).toEqual({ about: "<b/>" });
    const deep = "<b>".repeat(20) + "</b>".repeat(20);
    expect(failure(() => toXML(item(deep), { limits: { depth: 21 } })).code).toBe("limit");
    expect(failure(() => fromXML(Item, toXML(item(deep)), { limits: { depth: 21 } })).code).toBe("limit");
  });

  it("refuses attributes on its own element", () => {
    expect(failure(() => fromXML(Item, '<item><about type="html"/></item>')).code).toBe("unexpected");
    const xml = '<item><about xml:lang="en"><b/></about></item>';
    expect(toXML(fromXML(Item, xml))).toBe(xml);
  });

  it("serves for the items of a list", () => {
    const A = model({ v: [ElementList({ entry: "p", inline: true, markup: true })] });
    return expectEverywhere(make(A, { v: ["<b/>", "x"] }), "<a><p><b/></p><p>x</p></a>");
  });

  it("is edited", () => {
    const file = editXML(Item, "<item><!-- c --><about>Helo <b  x='1'>you</b></about></item>");
    file.value.about = file.value.about.replace("Helo", "Hello");
    expect(file.toString()).toBe("<item><!-- c --><about>Hello <b  x='1'>you</b></about></item>");
    file.value.about = "<i>me</i>";
    expect(fromXML(Item, file.toString()).about).toBe("<i>me</i>");
  });

  it.each([
    Attribute({ markup: true } as any),
    Text({ markup: true } as any),
    Element({ markup: true, type: xs.int }),
    Element({ markup: true, data: true }),
  ])("is a model error where no markup can be (%#)", (decorator) =>
    expect(failure(() => fromXML(model({ v: [decorator] }), "<a/>")).code).toBe("model"),
  );
});
