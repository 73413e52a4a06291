// The ways to model a record. To add a row, add a function that returns:
//
//   type            the root's class, whose `items` are the records
//   record          (data, index) => the record's lines
//   expected        (data, index) => what reading must give; by default the data
//   seen            (item) => what to compare with that; by default the item's fields
//   written         as `record`, where writing gives another document
//   itemsOf, rootName, rootAttributes, options
//                   where the root or the calls differ from the usual
import { runInThisContext } from "node:vm";
import { Alias, AnyAttribute, AnyElement, Attribute, Commit, Construct, Element, ElementList } from "xml-bindery";
import { ElementListUnion, ElementMap, Namespace, Persist, Root, Text, Validate } from "xml-bindery";
import { XMLBinding, XMLFormat, XMLNode, annotate, listOf, mapOf, namespace, xs } from "xml-bindery";
import { FastMap, FastTable } from "xml-bindery/collections";
import { LargeInteger } from "xml-bindery/math";
import { plain } from "./checks.mjs";
import { element, leaves } from "./record-documents.mjs";
import { escape } from "./workloads.mjs";

const [SHOP, EXTRA] = ["urn:example:shop", "urn:example:extra"];
const XSI = "http://www.w3.org/2001/XMLSchema-instance";

const usualFields = () => ({
  sku: [Attribute()],
  quantity: [Attribute({ type: xs.int })],
  title: [Element()],
  maker: [Element()],
  price: [Element({ type: Number })],
  taxable: [Element({ type: Boolean })],
});

function usualRecord({ sku, quantity, ...children }, attributes = {}, more = []) {
  return element("item", { ...attributes, sku, quantity }, [...leaves(children), ...more]);
}

const record = (data) => usualRecord(data);

function mapped(type, fields, ...decorators) {
  annotate(type, { class: decorators, fields });
  return type;
}

/** V8 defines the fields of one class literal ten times more slowly once it has made many classes, as no program does. */
const newItemClass = () =>
  runInThisContext(`(class Item { ${Object.keys(usualFields()).join("; ")} }) // ${itemClasses++}`);
let itemClasses = 0;

const rootWith = (decorators) =>
  mapped(
    class Items {
      items;
    },
    { items: decorators },
    Root({ name: "items" }),
  );

const rootOf = (type, options) => rootWith([ElementList({ type, entry: "item", inline: true, ...options })]);

/** The usual data, from a node that holds it. */
const dataOfNode = (node) => ({
  sku: node.attributes.get("sku"),
  quantity: Number(node.attributes.get("quantity")),
  title: node.find("title").text,
  maker: node.find("maker").text,
  price: Number(node.find("price").text),
  taxable: node.find("taxable").text === "true",
});

/** Items of two subclasses, whose aliases come from `nameOf` and appear in the attributes that `naming` gives. */
function subclasses(nameOf, naming) {
  const Item = mapped(newItemClass(), usualFields());
  class Book extends Item {
    pages;
  }
  class Tool extends Item {
    weight;
  }
  mapped(Book, { pages: [Element({ type: xs.int })] }, Alias(nameOf("Book")));
  mapped(Tool, { weight: [Element({ type: Number })] }, Alias(nameOf("Tool")));
  const kindOf = (index) => (index % 2 ? "Book" : "Tool");
  const ownOf = (data, index) => (index % 2 ? { pages: data.quantity * 16 } : { weight: data.price });
  return {
    type: rootOf(Item),
    record: (data, index) => usualRecord(data, naming(kindOf(index)), leaves(ownOf(data, index))),
    expected: (data, index) => [kindOf(index), { ...data, ...ownOf(data, index) }],
    seen: (item) => [item.constructor.name, plain(item)],
  };
}

const capitalized = (data) =>
  Object.fromEntries(Object.entries(data).map(([key, value]) => [key[0].toUpperCase() + key.slice(1), value]));

function capitalizedRecord(data) {
  const { Sku, Quantity, ...children } = capitalized(data);
  return element("item", { Sku, Quantity }, leaves(children));
}

const textsOf = (data) => Object.entries(data).map(([key, value]) => [key, String(value)]);

export const RECORD_MODELS = {
  "plain fields"() {
    const Item = mapped(newItemClass(), usualFields(), Root({ name: "item" }));
    return { type: rootOf(Item), record, recordType: Item };
  },

  "subclasses, by class": () => subclasses(String, (kind) => ({ class: kind })),

  "subclasses, by xsi:type": () => ({
    ...subclasses(namespace(SHOP, "s"), (kind) => ({ "xsi:type": `s:${kind}` })),
    rootAttributes: { "xmlns:xsi": XSI, "xmlns:s": SHOP },
  }),

  "@Construct"() {
    class Item {
      constructor(sku, quantity, title, maker, price, taxable) {
        this.sku = sku;
        this.quantity = quantity;
        this.title = title;
        this.maker = maker;
        this.price = price;
        this.taxable = taxable;
      }
    }
    return { type: rootOf(mapped(Item, usualFields(), Construct(...Object.keys(usualFields())))), record };
  },

  callbacks() {
    class Item extends newItemClass() {
      #total;
      check() {
        if (this.quantity < 1) throw new RangeError("An item needs a quantity.");
      }
      sum() {
        this.#total = this.quantity * this.price;
      }
      round() {
        this.price = Math.round(this.price * 100) / 100;
      }
      static totalOf = (item) => item.#total;
    }
    return {
      type: rootOf(mapped(Item, { ...usualFields(), check: [Validate()], sum: [Commit()], round: [Persist()] })),
      record,
      expected: (data) => [data, data.quantity * data.price],
      seen: (item) => [plain(item), Item.totalOf(item)],
    };
  },

  accessors() {
    // prettier-ignore
    class Item {
      #sku; #quantity; #title; #maker; #price; #taxable;
      get sku() { return this.#sku; }
      set sku(value) { this.#sku = value; }
      get quantity() { return this.#quantity; }
      set quantity(value) { this.#quantity = value; }
      get title() { return this.#title; }
      set title(value) { this.#title = value; }
      get maker() { return this.#maker; }
      set maker(value) { this.#maker = value; }
      get price() { return this.#price; }
      set price(value) { this.#price = value; }
      get taxable() { return this.#taxable; }
      set taxable(value) { this.#taxable = value; }
    }
    const keys = Object.keys(usualFields());
    const seen = (item) => Object.fromEntries(keys.map((key) => [key, item[key]]));
    return { type: rootOf(mapped(Item, usualFields())), record, seen };
  },

  "qualified attributes"() {
    const shop = namespace(SHOP, "s");
    const Item = mapped(newItemClass(), {
      ...usualFields(),
      sku: [Attribute({ name: shop("sku") })],
      quantity: [Attribute({ name: shop("quantity"), type: xs.int })],
    });
    return {
      type: rootOf(Item),
      rootAttributes: { "xmlns:s": SHOP },
      record: ({ sku, quantity, ...rest }) => element("item", { "s:sku": sku, "s:quantity": quantity }, leaves(rest)),
    };
  },

  "declaration on each record": () => ({
    type: rootOf(mapped(newItemClass(), usualFields(), Namespace({ uri: SHOP, qualified: true }))),
    record: (data) => usualRecord(data, { xmlns: SHOP }),
  }),

  wildcards() {
    class Item extends newItemClass() {
      otherAttributes;
      others;
    }
    return {
      type: rootOf(mapped(Item, { ...usualFields(), otherAttributes: [AnyAttribute()], others: [AnyElement()] })),
      rootAttributes: { "xmlns:x": EXTRA },
      record: (data, index) => usualRecord(data, { "x:rank": index }, leaves({ "x:note": data.maker })),
      expected: (data, index) => [data, [[`{${EXTRA}}rank`, String(index)]], [data.maker]],
      seen: ({ otherAttributes, others, ...rest }) => [rest, [...otherAttributes], others.map(({ text }) => text)],
    };
  },

  "skipping all but a few fields"() {
    class Item {
      sku;
      price;
    }
    const { sku, price } = usualFields();
    return {
      type: rootOf(mapped(Item, { sku, price }, Root({ strict: false }))),
      record: (data) => usualRecord(data, {}, [element("stock", { place: "main" }, leaves({ count: data.quantity }))]),
      expected: (data) => ({ sku: data.sku, price: data.price }),
      written: (data) => element("item", { sku: data.sku }, leaves({ price: data.price })),
    };
  },

  "mixed content"() {
    class Bold {
      text;
    }
    class Link {
      href;
      text;
    }
    class Item {
      sku;
      content;
    }
    mapped(Bold, { text: [Text()] });
    mapped(Link, { href: [Attribute()], text: [Text()] });
    const members = [
      { entry: "b", type: Bold, inline: true },
      { entry: "a", type: Link, inline: true },
    ];
    const markupOf = ({ sku, title, maker, price }) =>
      `Buy <b>${escape(title)}</b> from <a href="/makers/${sku}">${maker}</a> for only ${price} today.`;
    return {
      type: rootOf(mapped(Item, { sku: [Attribute()], content: [Text(), ElementListUnion(members)] })),
      record: (data) => element("item", { sku: data.sku }, markupOf(data)),
      expected: ({ sku, title, maker, price }) => ({
        sku,
        content: [
          "Buy ",
          { text: title },
          " from ",
          { href: `/makers/${sku}`, text: maker },
          ` for only ${price} today.`,
        ],
      }),
    };
  },

  XMLNode: () => ({ type: XMLNode, record, itemsOf: (root) => root.findAll("item"), seen: dataOfNode }),

  references() {
    const SUPPLIERS = 4;
    class Supplier {
      name;
    }
    class Item extends newItemClass() {
      supplier;
    }
    mapped(Supplier, { name: [Attribute()] });
    const nameOf = (index) => `supplier ${index % SUPPLIERS}`;
    // The first records each bring a supplier, to which the others refer. Ids count the objects in order.
    const supplierOf = (index) =>
      index < SUPPLIERS ? { id: 2 + 2 * index, name: nameOf(index) } : { reference: 2 + 2 * (index % SUPPLIERS) };
    const idOf = (index) => 1 + index + Math.min(index, SUPPLIERS);
    return {
      type: rootOf(mapped(Item, { ...usualFields(), supplier: [Element({ type: Supplier })] })),
      options: { references: true },
      rootAttributes: { id: 0 },
      record: (data, index) => usualRecord(data, { id: idOf(index) }, [element("supplier", supplierOf(index))]),
      expected: (data, index) => ({ ...data, supplier: { name: nameOf(index) } }),
    };
  },

  XMLFormat() {
    const Item = newItemClass();
    Item.XML = XMLFormat.of(Item, {
      write(item, xml) {
        xml.setAttribute("sku", item.sku).setAttribute("quantity", item.quantity);
        xml.add(item.title, "title", String);
        xml.add(item.maker, "maker", String);
        xml.add(item.price, "price", Number);
        xml.add(item.taxable, "taxable", Boolean);
      },
      read(xml, item) {
        item.sku = xml.getAttribute("sku", "");
        item.quantity = xml.getAttribute("quantity", 0);
        item.title = xml.get("title", String);
        item.maker = xml.get("maker", String);
        item.price = xml.get("price", Number);
        item.taxable = xml.get("taxable", Boolean);
      },
    });
    const childrenOf = (values) => Object.entries(values).map(([name, value]) => element(name, { value }));
    return {
      type: rootOf(Item),
      record: ({ sku, quantity, ...rest }) => element("item", { sku, quantity }, childrenOf(rest)),
    };
  },

  "LargeIntegers in a FastTable"() {
    const digitsOf = ({ sku, quantity }) => String(BigInt(sku.slice(4)) ** 7n + BigInt(quantity));
    return {
      type: FastTable,
      rootName: "FastTable",
      record: (data) => element("LargeInteger", { value: digitsOf(data) }),
      itemsOf: (table) => [...table],
      expected: (data) => [LargeInteger, digitsOf(data)],
      seen: (number) => [number.constructor, String(number)],
    };
  },

  FastMap() {
    const Item = mapped(newItemClass(), usualFields(), Root({ name: "item" }));
    const layout = { entry: "entry", key: "key", attribute: true, inline: true };
    return {
      type: rootWith([ElementMap({ ...layout, valueType: Item, collection: FastMap })]),
      record: (data, index) => element("entry", { key: `key-${index}` }, [usualRecord(data)]),
      itemsOf: ({ items }) => (items instanceof FastMap ? [...items] : []),
      expected: (data, index) => [`key-${index}`, data],
    };
  },

  listOf() {
    const cellsOf = ({ quantity, price }, index) => [index, quantity, Math.round(price), Math.round(price * quantity)];
    return {
      type: rootOf(listOf(xs.int, { entry: "cell" })),
      record: (data, index) =>
        element(
          "item",
          {},
          cellsOf(data, index).flatMap((cell) => leaves({ cell })),
        ),
      expected: cellsOf,
    };
  },

  mapOf: () => ({
    type: rootOf(mapOf({ key: "key", attribute: true })),
    record: (data) =>
      element(
        "item",
        {},
        textsOf(data).map(([key, text]) => element("entry", { key }, escape(text))),
      ),
    expected: (data) => new Map(textsOf(data)),
  }),

  "collection: Object": () => ({
    type: rootOf(mapOf({ keyFromName: true, collection: Object })),
    record: (data) => element("item", {}, leaves(data)),
    expected: (data) => Object.fromEntries(textsOf(data)),
  }),

  "xs.flag": () => ({
    type: rootOf(mapped(newItemClass(), { ...usualFields(), taxable: [Element({ type: xs.flag })] })),
    record: ({ taxable, ...data }) => usualRecord(data, {}, taxable ? [element("taxable", {})] : []),
  }),

  "markup: true"() {
    class Item extends newItemClass() {
      about;
    }
    const aboutOf = ({ sku, maker, price }) => `From <a href="/makers/${sku}">${maker}</a> for <b>${price}</b>.`;
    return {
      type: rootOf(mapped(Item, { ...usualFields(), about: [Element({ markup: true })] })),
      record: (data) => usualRecord(data, {}, [element("about", {}, aboutOf(data))]),
      expected: (data) => ({ ...data, about: aboutOf(data) }),
    };
  },

  refersTo() {
    class Item extends newItemClass() {
      id;
      group;
    }
    mapped(Item, { id: [Attribute({ type: xs.ID })], group: [Attribute({ refersTo: Item })], ...usualFields() });
    // The first record points ahead, and each fourth at itself.
    const idsOf = (index) => ({ id: `i${index}`, group: `i${index === 0 ? 1 : index - (index % 4)}` });
    return {
      type: rootOf(Item),
      record: (data, index) => usualRecord(data, idsOf(index)),
      expected: (data, index) => ({ ...data, ...idsOf(index) }),
      seen: (item) => plain({ ...item, group: item.group.id }),
    };
  },

  "naming of a class": () => ({
    type: rootOf(mapped(newItemClass(), usualFields(), Root({ naming: "PascalCase" }))),
    record: capitalizedRecord,
  }),

  "naming of a binding": () => ({
    type: rootOf(mapped(newItemClass(), usualFields())),
    options: { binding: new XMLBinding().setNaming("PascalCase") },
    record: capitalizedRecord,
  }),

  "binding.annotate"() {
    const Item = newItemClass();
    return {
      type: rootOf(Item),
      options: { binding: new XMLBinding().annotate(Item, { fields: usualFields() }) },
      record,
    };
  },
};
