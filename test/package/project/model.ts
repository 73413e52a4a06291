// Written to compile in both decorator styles, with or without design:type, and to survive a minifier.
import { Alias, Attribute, Commit, Element, ElementList, ElementMap, Root, namespace, xs } from "xml-bindery";
import { BigDecimal } from "xml-bindery/math";

const dc = namespace("http://purl.org/dc/elements/1.1/", "dc");

class Item {
  @Attribute() sku = "";
}

class Line extends Item {
  @Attribute({ type: xs.int, required: false }) quantity = 1;
  @Element({ type: xs.decimal }) price = BigDecimal.valueOf(0);
  @ElementList({ type: () => Line, entry: "part", inline: true }) parts: Line[] = [];
}

abstract class Payment {}

@Alias("card")
export class Card extends Payment {
  @Attribute({ type: String }) last!: string;
}

@Root({ name: "order" })
export class Order {
  @Attribute({ type: xs.long }) id!: bigint;
  @Element({ name: dc("creator"), type: String }) creator!: string;
  @Element({ type: String, required: false }) note?: string;
  @ElementList({ type: Line, entry: "line", inline: true }) lines: Line[] = [];
  @Element({ type: Payment }) payment!: Payment;
  @ElementMap({ entry: "tag", key: "name", attribute: true, valueType: Boolean }) tags = new Map<string, boolean>();

  @Commit()
  double(): void {
    for (const line of this.lines) {
      line.quantity += line.quantity;
      line.price = line.price.multiply(2);
    }
  }
}
