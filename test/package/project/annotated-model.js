// The model of model.ts, in plain JavaScript.
import { Alias, Attribute, Commit, Element, ElementList, ElementMap, Root, annotate, namespace, xs } from "xml-bindery";

const dc = namespace("http://purl.org/dc/elements/1.1/", "dc");

class Item {}
class Line extends Item {
  quantity = 1;
}
class Payment {}
export class Card extends Payment {}
export class Order {
  double() {
    for (const line of this.lines) {
      line.quantity += line.quantity;
      line.price = line.price.multiply(2);
    }
  }
}

annotate(Item, { fields: { sku: [Attribute()] } });
annotate(Line, {
  fields: {
    quantity: [Attribute({ type: xs.int, required: false })],
    price: [Element({ type: xs.decimal })],
    parts: [ElementList({ type: Line, entry: "part", inline: true })],
  },
});
annotate(Card, { class: [Alias("card")], fields: { last: [Attribute()] } });
annotate(Order, {
  class: [Root({ name: "order" })],
  fields: {
    id: [Attribute({ type: xs.long })],
    creator: [Element({ name: dc("creator") })],
    note: [Element({ required: false })],
    lines: [ElementList({ type: Line, entry: "line", inline: true })],
    payment: [Element({ type: Payment })],
    tags: [ElementMap({ entry: "tag", key: "name", attribute: true, valueType: Boolean })],
    double: [Commit()],
  },
});
