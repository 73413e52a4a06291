const ORDER = `<order id="9007199254740993" paid="1">
  <placed>2031-04-05T08:30:00+02:00</placed>
  <note>Fish &amp; chips</note>
  <line sku="007" quantity="2">
    <price>10.50</price>
  </line>
  <line sku="B-12">
    <price>0.99</price>
  </line>
  <labels>
    <gift>yes</gift>
  </labels>
</order>`;

/** Documents to start from, by their titles. */
export const SAMPLES = new Map([
  ["A valid order", ORDER],
  ["A value of the wrong type", ORDER.replace("0.99", "99 cents")],
  ["An unknown element", ORDER.replaceAll("note>", "notes>")],
  ["A missing attribute", ORDER.replace(' sku="B-12"', "")],
  ["An unclosed tag", ORDER.replace("10.50</price>", "10.50")],
]);
