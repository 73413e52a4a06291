import { Attribute, Element, ElementList, ElementMap, Root, xs } from "xml-bindery";
import type { BigDecimal } from "xml-bindery/math";

export class Line {
  @Attribute() sku!: string;
  @Attribute({ type: xs.int, required: false }) quantity = 1;
  @Element({ type: xs.decimal }) price!: BigDecimal;
}

@Root({ name: "order" })
export class Order {
  @Attribute({ type: xs.long }) id!: bigint;
  @Attribute({ type: xs.boolean, required: false }) paid = false;
  @Element({ type: xs.dateTime }) placed!: Date;
  @Element({ required: false }) note?: string;
  @ElementList({ type: Line, entry: "line", inline: true }) lines: Line[] = [];
  @ElementMap({ keyFromName: true, required: false }) labels?: Map<string, string>;
}
