// Also runs as plain JavaScript.
import { fromXML, toXML } from "xml-bindery";
import { Card, Order } from "./model.js";

const order = fromXML(
  Order,
  `<order id="9007199254740993" xmlns:x="http://purl.org/dc/elements/1.1/">
     <tags><tag name="rush">1</tag></tags>
     <line sku="007"><price>10.50</price></line>
     <x:creator>Ada &#38; Co</x:creator>
     <line sku="B" quantity="2"><price>0.10</price><part sku="C"><price>1</price></part></line>
     <payment class="card" last="0042"/>
   </order>`,
);

export const xml = order.payment instanceof Card ? toXML(order) : "The payment is not a Card.";
console.log(xml);
