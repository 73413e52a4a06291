// The model of small-model-scalars.mjs in a program that only writes.
import { Attribute, Element, ElementList, Root, annotate, create, toXML } from "xml-bindery";
import * as xs from "xml-bindery/scalars";

class Line {}
annotate(Line, { fields: { sku: [Attribute()], quantity: [Attribute({ type: xs.int })] } });

class Order {}
annotate(Order, {
  class: [Root({ name: "order" })],
  fields: { note: [Element()], lines: [ElementList({ type: Line, entry: "line", inline: true })] },
});

console.log(toXML(create(Order, { note: "rush", lines: [create(Line, { sku: "007", quantity: 2 })] })));
