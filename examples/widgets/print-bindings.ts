// Two layouts for the same undecorated classes: that of the print family's own files, and that of the HTML family's.
import {
  Alias,
  Attribute,
  Construct,
  Convert,
  Element,
  ElementList,
  ElementListUnion,
  Namespace,
  Path,
  Root,
  Text,
  XMLBinding,
  XMLFormat,
  listOf,
} from "xml-bindery";
import { HTML_NAMESPACE } from "./html-widgets.js";
import { Block, Chapter, CheckBox, Handbook, Matrix } from "./print-widgets.js";

/** Everything is an element, and a block is named after its class. */
export const printBinding = new XMLBinding()
  .setNaming("PascalCase")
  .annotate(Handbook, { class: [Root({ name: "Handbook" })] })
  .annotate(Chapter, {
    fields: {
      name: [Path("Head"), Element()],
      blocks: [
        ElementListUnion([
          { entry: "Chapter", type: Chapter },
          { entry: "CheckBox", type: CheckBox },
          { entry: "Matrix", type: Matrix },
        ]),
      ],
    },
  })
  .annotate(CheckBox, { class: [Construct("task")], fields: { task: [Text()] } })
  .annotate(Matrix, { fields: { values: [ElementList({ entry: "Row", inline: true, type: listOf(String) })] } });

/** The HTML family has a cell's text in an attribute. */
const CELL = XMLFormat.of<string>(null, {
  write: (text, xml) => void xml.setAttribute("value", text),
  newInstance: (_type, xml) => xml.getAttribute("value", ""),
});

export const printAsHtml = new XMLBinding()
  .annotate(Handbook, { class: [Root({ name: "Desktop" }), Namespace({ uri: HTML_NAMESPACE })] })
  .annotate(Chapter, {
    class: [Alias("Panel")],
    fields: {
      name: [Attribute({ name: "title" })],
      blocks: [ElementList({ type: Block, entry: "widget", inline: true })],
    },
  })
  .annotate(CheckBox, { class: [Alias("Button"), Construct("task")], fields: { task: [Attribute({ name: "label" })] } })
  .annotate(Matrix, {
    class: [Alias("Table")],
    fields: {
      values: [ElementList({ entry: "row", inline: true, type: listOf(String, { entry: "cell" }) }), Convert(CELL)],
    },
  });
