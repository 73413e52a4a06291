// A program whose decorators and binding each bring code that the small model's bundle lacks. It never names XMLNode.
import {
  AnyAttribute,
  AnyElement,
  Attribute,
  Construct,
  Default,
  Element,
  ElementMap,
  ElementUnion,
  Order,
  Path,
  Root,
  Version,
  XMLBinding,
  annotate,
  fromXML,
  toXML,
  xs,
} from "xml-bindery";

class Size {
  constructor(width) {
    this.width = width;
  }
}
annotate(Size, { class: [Construct("width")], fields: { width: [Attribute({ type: xs.int })] } });

class Label {
  text = "";
}
annotate(Label, { class: [Default()] });

class Box {}
annotate(Box, {
  class: [Root({ name: "box" }), Order({ elements: ["label", "about/owner"] })],
  fields: {
    version: [Version({ revision: 2 })],
    others: [AnyAttribute()],
    owner: [Path("about"), Element()],
    mark: [
      ElementUnion([
        { name: "size", type: Size },
        { name: "label", type: Label },
      ]),
    ],
    stock: [ElementMap({ entry: "item", key: "sku", attribute: true, inline: true })],
    inner: [Element({ type: Size })],
    rest: [AnyElement()],
  },
});

const box = fromXML(
  Box,
  '<box version="2" color="red"><about><owner>Ada</owner></about><label><text>glass</text></label>' +
    '<item sku="7">cup</item><inner width="3"/><note><b>up</b></note></box>',
  // So that it is written as @Order says.
  { preserve: false },
);
console.log(box.rest[0].find("b").text);
console.log(toXML(box, { binding: new XMLBinding().setName(Box, "crate").setFieldName(Box, "inner", "room") }));
