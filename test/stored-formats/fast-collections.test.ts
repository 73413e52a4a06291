import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ElementList, ElementMap, XMLFormat, annotate, fromXML, toXML, xs } from "xml-bindery";
import { FastBitSet, FastList, FastMap, FastSet, FastTable } from "xml-bindery/collections";
import { load, save } from "xml-bindery/node";
import { scratch } from "../node/files.js";

const ITEMS = [70, 3, 5];

describe.each<[string, any]>([
  ["FastTable", new FastTable(ITEMS)],
  ["FastList", new FastList(ITEMS)],
  ["FastSet", new FastSet(ITEMS)],
  ["FastBitSet", new FastBitSet(ITEMS)],
  ["FastMap", new FastMap(ITEMS.map((item) => [item, -item]))],
])("a %s persists", (_name, collection) => {
  const type = collection.constructor;
  const expectSame = (found: any) => expect([found.constructor, ...found]).toEqual([type, ...collection]);

  test("alone", async () => {
    const path = join(scratch(), "collection.xml");
    await save(path, collection);
    expectSame(await load(path, type));
  });

  test("under a hand-written format, in each form", () => {
    class Holder {
      found: unknown[] = [];
      static XML = XMLFormat.of(Holder, {
        write: (_holder, xml) => xml.add(collection).add(collection, "Named").add(collection, "Declared", type),
        read: (xml, holder) => holder.found.push(xml.getNext(), xml.get("Named"), xml.get("Declared", type)),
      });
    }
    const { found } = fromXML(Holder, toXML(new Holder()));
    expect(found).toHaveLength(3);
    found.forEach(expectSame);
  });

  test("as the collection of a decorated field", () => {
    class Holder {
      items: any;
    }
    const decorator =
      type === FastMap
        ? ElementMap({ keyType: xs.int, valueType: xs.int, collection: type })
        : ElementList({ type: xs.int, collection: type });
    annotate(Holder, { fields: { items: [decorator] } });
    expectSame(fromXML(Holder, toXML(Object.assign(new Holder(), { items: collection }))).items);
  });
});
