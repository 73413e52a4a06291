import { expect, test } from "vitest";
import { Attribute, Element, ElementList, ElementMap, Path, Text, fromXML, xs } from "xml-bindery";
import { model } from "../support/annotated.js";
import { expectRefused, expectWhole, optional, root } from "./law.js";

const Note = model({ text: [Text(optional)] });
const Item = model({
  id: [Attribute({ type: xs.int })],
  first: [Element(optional)],
  note: [Element({ type: Note, ...optional })],
  tags: [ElementList({ entry: "tag", ...optional })],
  sizes: [ElementMap({ key: "k", attribute: true, inline: true, ...optional })],
  deep: [Path("in"), Element(optional)],
});
const List = root({ items: [ElementList({ type: Item, entry: "item", inline: true })] });

const FULL = `<item id="1" xml:lang="de"><note>a</note><first>b</first><tags><tag>c</tag></tags>
  <entry k="d">e</entry><entry k="f">g</entry><in><deep>h</deep></in></item>`;
const SPARSE = '<item id="2"><first>i</first><note/><tags/><in/></item>';

test("an element has nothing of the siblings before it", async () => {
  const [full, sparse] = [FULL, SPARSE].map((item) => fromXML(List, `<r>${item}</r>`).items[0]);
  const text = `<r>${(FULL + SPARSE).repeat(3)}</r>`;
  expect(fromXML(List, text).items).toEqual([full, sparse, full, sparse, full, sparse]);
  await expectWhole(List, text);
});

test("what the siblings had does not make up for what an element lacks", () =>
  expectRefused(List, `<r>${FULL.repeat(3)}<item/></r>`, "missing"));
