// oxlint-disable typescript/no-misused-spread -- Plain copies of instances are among what is tested.
import { describe, expect, it } from "vitest";
import { Attribute, Element, ElementList, OneOf, XMLFormat, editXML, xs } from "../../src/index.js";
import { classesFromSchema } from "../../src/xsd/index.js";
import { failure } from "../support/failure.js";
import { Config, XSI, edited } from "./models.js";

@OneOf(["card", "iban"])
class Payment {
  @Attribute({ required: false }) note?: string;
  @Element({ required: false }) card?: string;
  @Element({ required: false }) iban?: string;
  @ElementList({ entry: "day", maxOccurs: 1, required: false }) days: string[] = [];
}

class Payments {
  @ElementList({ entry: "p", type: Payment, inline: true }) all: Payment[] = [];
}

const VALID = "<p><card>1</card></p>";
const FAULTY = "<p><card>1</card><iban>2</iban><days><day>a</day><day>b</day></days></p>";

describe("an edit that breaks a rule", () => {
  it.each<[string, (all: Payment[]) => unknown, string, string]>([
    ["a second branch", (all) => (all[1].iban = "2"), "unexpected", "/payments/p[2]"],
    ["no branch", (all) => (all[1].card = undefined), "missing", "/payments/p[2]"],
    ["too many", (all) => all[1].days.push("a", "b"), "unexpected", "/payments/p[2]/days"],
    ["a new object", (all) => all.push(new Payment()), "missing", "/payments/p[3]"],
  ])("is refused, though another object broke it already: %s", (_name, change, code, path) => {
    const input = `<payments>${FAULTY}${VALID}</payments>`;
    expect(failure(() => edited(Payments, input, ({ all }) => change(all)))).toMatchObject({ code, path });
    expect(edited(Payments, input, ({ all }) => change(all), { rules: false })).not.toBe(input);
  });

  it("is refused under a generated class", () => {
    const { A } = classesFromSchema(
      "a.xsd",
      () => `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a"><complexType><sequence>
        <choice><element name="x" type="string"/><element name="y" type="string"/></choice>
        <element name="n" type="int" minOccurs="0" maxOccurs="unbounded"/>
      </sequence></complexType></element></schema>`,
    ) as any;
    expect(failure(() => edited(A, "<a><x>1</x></a>", (a: any) => (a.y = "2"))).code).toBe("unexpected");
    expect(edited(A, "<a><x>1</x></a>", (a: any) => ([a.x, a.y] = [undefined, "2"]))).toBe("<a><y>2</y></a>");
    const faulty = `<a ${XSI}><x>1</x><y>2</y><n xsi:nil="true"/></a>`;
    expect(edited(A, faulty, (a: any) => (a.y = "3"))).toBe(faulty.replace(">2<", ">3<"));
  });
});

describe("faults that the file already had", () => {
  const input = `<payments>${VALID}${FAULTY}</payments>`;

  it("are no obstacle to an edit, in place or by copies", () => {
    const output = `<payments>${FAULTY.replace("<p>", '<p note="n">')}${VALID}</payments>`;
    expect(edited(Payments, input, ({ all }) => (all.reverse()[0].note = "n"))).toBe(output);
    const copy = (old: Payment) => ({ ...old, note: "n", days: [...old.days] });
    expect(edited(Payments, input, (value) => (value.all = [copy(value.all[1]), value.all[0]]))).toBe(output);
  });

  it("are refused on opening with rules: true", () => {
    expect(failure(() => editXML(Payments, input, { rules: true })).code).toBe("unexpected");
  });

  it.each([
    ["stray text", "<r>text<spare>more</spare></r>"],
    ["a repeated key", "<r><e k='a'>1</e><e k='a'>2</e></r>"],
    ["attributes that look like references", "<r><main id='0'/><n ref='0'>1</n></r>"],
    ["attributes on a nil element", `<r ${XSI}><main xsi:nil='true' own='1'/><limit xsi:nil='true' own='1'/></r>`],
  ])("may be %s", (_name, xml) => {
    expect(edited(Config, xml, (r) => (r.title = "t")).replace(/ title=.t./, "")).toBe(xml);
  });

  it("may be a repeated key with references, which are checked by reading", () => {
    const xml = '<r><e k="a">1</e><e k="a">2</e></r>';
    expect(edited(Config, xml, (r) => r.map.set("a", "3"), { references: true })).toBe(xml.replace("2", "3"));
  });

  it("may be what a hand-written format or a container does not read", () => {
    class Bag {
      size = 0;
      list: unknown[] = [];
      static readonly XML: XMLFormat<Bag> = XMLFormat.of(Bag, {
        write: (bag, xml) => void xml.setAttribute("size", bag.size, xs.int).add(bag.list, "list", Array),
        read: (xml, bag) =>
          void Object.assign(bag, { size: xml.getAttribute("size", 0), list: xml.get("list", Array) }),
      });
    }
    const xml = '<Bag size="1" own="1"><list own="2"><String value="a" own="3"/></list>text<own/></Bag>';
    expect(edited(Bag, xml, (bag) => bag.size++)).toBe(xml.replace('"1"', '"2"'));
  });
});
