// What generated classes rely on, written by hand.
import { describe, expect, it } from "vitest";
import {
  Alias,
  AnyElement,
  Attribute,
  Element,
  ElementList,
  Root,
  Text,
  XMLBinding,
  XMLNode,
} from "../../../src/index.js";
import { create, fromXML, namespace, toXML, xs } from "../../../src/index.js";
import { failure } from "../../support/failure.js";
import { XSI, outline } from "./round-trip.js";

const t = namespace("urn:t", "t");
const xsi = namespace("http://www.w3.org/2001/XMLSchema-instance", "xsi");

describe("a class that maps xsi:nil", () => {
  class Price {
    @Attribute() currency!: string;
    @Attribute({ name: xsi("nil"), type: xs.boolean, required: false }) nil?: boolean;
    @Text({ type: xs.int }) value!: number;
  }
  class Prices {
    @ElementList({ entry: "p", type: Price, inline: true }) items: (Price | null)[] = [];
    @Element({ type: XMLNode, required: false }) free?: XMLNode;
  }
  const read = (content: string) => fromXML(Prices, `<prices ${XSI}>${content}</prices>`);

  it("keeps the attributes of a nil element, and gives null for one that has none", () => {
    const content =
      '<p currency="A" xsi:nil="true"/><p xsi:nil="true"/><p currency="B" xsi:nil="false">1</p><free a="1" xsi:nil="true"/>';
    const prices = read(content);
    expect(prices.items).toEqual([{ currency: "A", nil: true }, null, { currency: "B", nil: false, value: 1 }]);
    expect(outline(toXML(prices))).toEqual(outline(`<prices ${XSI}>${content}</prices>`));
  });

  it("still needs its required attributes, and refuses content", () => {
    expect(failure(() => read('<p xml:lang="en" xsi:nil="true"/>')).code).toBe("missing");
    expect(failure(() => read('<p currency="A" xsi:nil="true">1</p>')).code).toBe("value");
    expect(failure(() => read('<p currency="A" xsi:nil="true"><b/></p>')).code).toBe("value");
  });
});

describe("a class for one element of a type", () => {
  @Alias(t("Address"))
  class Address {}
  @Alias(t("Abroad"))
  class Abroad extends Address {}
  @Root({ name: t("shipTo") })
  @Alias(t("Address"))
  class ShipTo extends Address {}
  @Alias(t("Abroad"))
  class ShipToAbroad extends ShipTo {}
  class Book {
    @ElementList({ entry: "a", type: Address, inline: true }) items: Address[] = [];
  }

  it("is valid where the type is declared, and is not chosen there", () => {
    const text = toXML(create(Book, { items: [new ShipTo(), new ShipToAbroad()] }));
    for (const binding of [undefined, new XMLBinding([ShipTo, ShipToAbroad])])
      expect(fromXML(Book, text, { binding }).items.map((item) => item.constructor)).toEqual([Address, Abroad]);
  });

  it("has its subclasses written under its root name, with xsi:type", () => {
    const text = toXML(new ShipToAbroad());
    expect(outline(text)).toEqual(outline(`<shipTo xmlns="urn:t" ${XSI} xsi:type="Abroad"/>`));
    expect(fromXML(ShipTo, text)).toBeInstanceOf(ShipToAbroad);
  });
});

it("xs.orEmpty takes an empty element, and no other wrong text", () => {
  class Line {
    @Element({ type: xs.orEmpty(xs.int) }) n!: number | "";
  }
  expect(["<n/>", "<n> </n>", "<n>4</n>"].map((n) => fromXML(Line, `<line>${n}</line>`).n)).toEqual(["", "", 4]);
  expect(toXML(create(Line, { n: "" }))).toBe("<line><n></n></line>");
  expect(failure(() => fromXML(Line, "<line><n>x</n></line>")).code).toBe("value");
});

it("@AnyElement({ inOrder: true }) takes the elements whose field has been filled or passed", () => {
  class Open {
    @Element({ required: false }) a?: string;
    @Element() b!: string;
    @AnyElement({ inOrder: true }) any: XMLNode[] = [];
  }
  const open = fromXML(Open, "<open><b>1</b><b>2</b><a>3</a></open>");
  expect([open.a, open.b, open.any.map(({ text }) => text)]).toEqual([undefined, "1", ["2", "3"]]);
});
