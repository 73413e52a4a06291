import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Alias, Attribute, Element, ElementList, XMLFormat, XMLObjectReader, fromXML, toXML, xs } from "xml-bindery";
import { FastMap } from "xml-bindery/collections";
import { JavaBinding } from "xml-bindery/java";
import { expectWhole } from "../documents/law.js";
import { model } from "../support/annotated.js";
import { failure } from "../support/failure.js";

const binding = new JavaBinding();
const write = (value: unknown, given = binding) => toXML(value, { binding: given });
const read = (xml: string, given = binding) => new XMLObjectReader({ binding: given }).setInput(xml).read();

test.each([
  [2 ** 31 - 1, "Integer", "2147483647"],
  [2 ** 31, "Double", "2.147483648E9"],
  [-0, "Double", "-0.0"],
  [0.001, "Double", "0.001"],
  [0.00099, "Double", "9.9E-4"],
  [1e21, "Double", "1.0E21"],
  [-Infinity, "Double", "-Infinity"],
  [NaN, "Double", "NaN"],
  [-(2n ** 63n), "Long", "-9223372036854775808"],
])("%s is a %s, spelled %s", (value, name, text) => {
  expect(write(value)).toBe(`<java.lang.${name} value="${text}"/>`);
  expect(read(write(value))).toBe(value);
});

test("every double comes back", () => {
  fc.assert(
    fc.property(fc.double(), (value) => Object.is(read(write(value)), value)),
    { seed: 1, numRuns: 1000 },
  );
});

test("a bigint beyond Long is refused, with the cure", () => {
  expect(failure(() => write([2n ** 63n])).message).toContain("LargeInteger");
});

test("Java's number classes keep their ranges, and a float is its shortest decimal", () => {
  expect(failure(() => read('<java.lang.Byte value="128"/>')).code).toBe("value");
  expect(failure(() => read('<java.lang.Integer value="1.5"/>')).code).toBe("value");
  expect(read('<java.lang.Float value="0.1000000015"/>')).toBe(0.1);
  expect(read('<java.lang.Float value="3.402823466E38"/>')).toBe(3.4028235e38);
  expect(read('<java.lang.Float value="-Infinity"/>')).toBe(-Infinity);
});

test("an integral attribute, or a declared Number, suits Java's integer parsers", () => {
  class Sample {
    static XML = XMLFormat.of(Sample, {
      write(_sample, xml) {
        xml.setAttribute("int", 1e7).setAttribute("long", 3e12).setAttribute("huge", 1e19);
        xml.setAttribute("endless", Infinity).add(7, "A", Number).add(0.5, "B", Number);
      },
    });
  }
  expect(write(new Sample(), new JavaBinding().setAlias(Sample, "S"))).toBe(
    '<S int="10000000" long="3000000000000" huge="1.0E19" endless="Infinity"><A value="7"/><B value="0.5"/></S>',
  );
});

test.each([
  ["LinkedList Vector ArrayDeque", []],
  ["HashSet TreeSet", new Set()],
  ["HashMap TreeMap Hashtable", new Map()],
])("%s are read", (names, empty) => {
  for (const name of names.split(" ")) {
    expect(fromXML(empty.constructor, `<java.util.${name}/>`, { binding })).toStrictEqual(empty);
  }
});

test("null keys and values come back, in any order", () => {
  const entries = fc.array(fc.tuple(fc.constantFrom(null, "a", "b"), fc.constantFrom(null, 1)));
  const property = fc.property(entries, fc.boolean(), (list, isFast) => {
    const map = isFast ? new FastMap(list) : new Map(list);
    expect([...(read(write(map)) as typeof map)]).toEqual([...map]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("aliases are written, Java's names are still read, and reset brings them back", () => {
  const aliased = new JavaBinding().setAlias(Number, "N").setAlias(Array, "List");
  expect(write([1, 1.5], aliased)).toBe('<List><N value="1"/><N value="1.5"/></List>');
  expect(read(write([1, 1.5], aliased), aliased)).toEqual([1, 1.5]);
  expect(read(write([1, 1.5]), aliased)).toEqual([1, 1.5]);
  expect(write([1, 1.5], aliased.reset())).toBe(write([1, 1.5]));
});

test("an array of objects states its length, which is checked", () => {
  const xml = write(new Map([[1, ["a"]]]), new JavaBinding().setAlias(Array, "[Ljava.lang.String;"));
  expect(xml).toContain('<Value class="[Ljava.lang.String;" componentType="java.lang.String" length="1">');
  expect(read(xml)).toEqual(new Map([[1, ["a"]]]));
  expect(failure(() => read(xml.replace('length="1"', 'length="2"'))).code).toBe("value");
});

test("a decorated class keeps its own layout, and setFormat wins over Java's formats", () => {
  @Alias("demo.Box")
  class Box {
    @Attribute({ type: Number }) size = 1;
    @ElementList({ type: xs.int }) items = [2];
  }
  const listed = new JavaBinding([Box]);
  const xml = '<demo.Box size="1"><items><integer>2</integer></items></demo.Box>';
  expect(write([new Box()], listed)).toBe(`<java.util.ArrayList>${xml}</java.util.ArrayList>`);
  expect(read(xml, listed)).toStrictEqual(new Box());
  const asText = XMLFormat.of<any>(null, { write: (value, xml) => xml.addText(value) });
  expect(write(5, listed.setFormat(Number, asText))).toBe("<java.lang.Integer>5</java.lang.Integer>");
});

test("a Java class without its name is refused", () => {
  expect(failure(() => read("<java.lang.Class/>")).code).toBe("missing");
});

describe("a value keeps its Java class", () => {
  const options = { binding: new JavaBinding() };
  const item = (name: string, value: string) => `<java.lang.${name} value="${value}"/>`;
  const list = (...items: string[]) => `<java.util.ArrayList>${items.join("")}</java.util.ArrayList>`;
  const Holder = model({
    one: [Element({ type: Object })],
    all: [ElementList({ type: Object, entry: "i", inline: true })],
  });

  test.each([
    list(item("Double", "3.0"), item("Integer", "3"), item("Double", "3.5"), item("Long", "3")),
    list(item("Float", "3.0"), item("Float", "0.1"), item("Short", "3"), item("Byte", "3"), item("Character", "c")),
    list(`<java.util.LinkedList>${item("Double", "0.0")}</java.util.LinkedList>`, "<java.util.TreeSet/>"),
    '<java.util.TreeMap><Key class="java.lang.Double" value="1.0"/><Value class="java.util.Vector"/></java.util.TreeMap>',
  ])("in %s", (text) => expectWhole(text.includes("Map") ? Map : Array, text, options));

  test("in a field, and in a hand-written format", async () => {
    const double = 'class="java.lang.Double" value="3.0"';
    await expectWhole(Holder, `<a><one ${double}/><i class="java.lang.Integer" value="3"/><i ${double}/></a>`, options);
    class Box {
      content: unknown;
      static readonly XML = XMLFormat.of(Box, {
        write: (box, xml) => xml.add(box.content, "content"),
        read: (xml, box) => (box.content = xml.get("content")),
      });
    }
    await expectWhole(Box, `<box><content ${double}/></box>`, options);
  });

  test("in another place of its list, and only while it is unchanged", () => {
    const items = fromXML(Array, list(item("Short", "1"), item("Double", "3.0"), item("Character", "c")), options);
    items.splice(0, 3, items[1], 70000, "text");
    expect(toXML(items, options)).toBe(list(item("Double", "3.0"), item("Integer", "70000"), item("String", "text")));
  });
});
