// What small-model.mjs does, untyped.
import { XMLBuilder, XMLParser } from "fast-xml-parser";

const options = { ignoreAttributes: false };
const order = new XMLParser(options).parse('<order><note>rush</note><line sku="007" quantity="2"/></order>');
console.log(new XMLBuilder(options).build(order));
