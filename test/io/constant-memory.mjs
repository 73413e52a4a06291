import { Attribute, Element, Root, annotate, readEach, writeEach, xs } from "xml-bindery";

class Sale {
  constructor(id) {
    this.id = id;
    this.customer = `customer-number-${id}`;
  }
}
annotate(Sale, {
  class: [Root({ name: "sale" })],
  fields: { id: [Attribute({ type: xs.int })], customer: [Element()] },
});

function* sales() {
  for (let id = 0; id < 3_000_000; id++) yield new Sale(id);
}

const kept = [];
let count = 0;
for await (const sale of readEach(Sale, writeEach(sales(), { root: "sales" }))) {
  if (count++ % 100 === 0) kept.push(sale.customer);
}
console.log(count, kept.length, kept.at(-1));
