import { describe, expect, test } from "vitest";
import {
  Attribute,
  Convert,
  Element,
  ElementList,
  QName,
  Root,
  XMLBinding,
  XMLFormat,
  XMLNode,
  create,
  fromXML,
  toXML,
  xs,
} from "xml-bindery";
import { FastBitSet, FastComparator, FastMap, FastSet, FastTable } from "xml-bindery/collections";
import { BigDecimal, LargeInteger } from "xml-bindery/math";
import { failure } from "../support/failure.js";

class Point {
  x = 0;
  y = 0;
  static readonly XML = XMLFormat.of(Point, {
    write(point, xml) {
      xml.setAttribute("x", point.x).setAttribute("y", point.y);
    },
    read(xml, point) {
      point.x = xml.getAttribute("x", 0);
      point.y = xml.getAttribute("y", 0);
    },
  });
}
const point = (x, y) => create(Point, { x, y });
const binding = new XMLBinding().setAlias(Point, "Point");

/** A class whose format is the given pair of functions, and which keeps what `read` returns. */
function box(write, read = (_xml): unknown => undefined) {
  return class Box {
    content;
    static readonly XML = XMLFormat.of(Box, {
      write: (_box, xml) => void write(xml),
      read: (xml, made) => void (made.content = read(xml)),
    });
  };
}

describe("a hand-written format", () => {
  test("adds and gets children in all five forms", () => {
    const Box = box(
      (xml) =>
        xml
          .add(point(1, 1))
          .add(point(2, 2), "B")
          .add(null, "Gone")
          .add(point(3, 3), "C", Point)
          .add(point(4, 4), "D", "urn:g")
          .add(point(5, 5), "E", "urn:g", Point)
          .add(6, "F", xs.int),
      (xml) => [
        xml.getNext(),
        xml.get("B"),
        xml.get("Gone"),
        xml.get("C", Point),
        xml.get("D", "urn:other"),
        xml.get("D", "urn:g"),
        xml.get("E", "urn:g", Point),
        xml.get("F", xs.int),
        xml.hasNext(),
      ],
    );
    const text = toXML(new Box(), { binding });
    expect(text).toBe(
      '<box><Point x="1" y="1"/><B class="Point" x="2" y="2"/><C x="3" y="3"/><ns0:D class="Point" x="4" y="4" xmlns:ns0="urn:g"/><ns1:E x="5" y="5" xmlns:ns1="urn:g"/><F value="6"/></box>',
    );
    expect(fromXML(Box, text, { binding }).content).toStrictEqual([
      point(1, 1),
      point(2, 2),
      undefined,
      point(3, 3),
      undefined,
      point(4, 4),
      point(5, 5),
      6,
      false,
    ]);
  });

  test("parses an attribute as the type of its fallback, even after the children", () => {
    const Box = box(
      () => {},
      (xml) => [
        xml.getNext(),
        xml.getAttribute("n"),
        xml.getAttribute("n", 0),
        xml.getAttribute("n", 0n),
        xml.getAttribute("n", BigDecimal.valueOf(1)),
        xml.getAttribute("n", xs.byte),
        xml.getAttribute("none", true),
        xml.getAttribute("none", xs.int),
        [...xml.getAttributes()],
      ],
    );
    expect(fromXML(Box, '<box n="007"><Null/></box>').content).toStrictEqual([
      null,
      "007",
      7,
      7n,
      BigDecimal.valueOf(7),
      7,
      true,
      undefined,
      [["n", "007"]],
    ]);
  });

  test("gets a value error, with the place, for a bad attribute", () => {
    expect(failure(() => fromXML(Array, '<Array>\n<Point/>\n <Point x="a"/></Array>', { binding }))).toMatchObject({
      code: "value",
      path: "/Array/Point[2]/@x",
      line: 3,
      column: 2,
    });
  });

  test("reads text between children", () => {
    const Box = box(
      (xml) => xml.addText("a ").add(1).addText(" ").add(2),
      (xml) => [xml.getText(), xml.getNext(), xml.getText(), xml.getNext(), xml.getText()],
    );
    expect(fromXML(Box, toXML(new Box(), { indent: "  " })).content).toEqual(["a ", 1, " ", 2, ""]);
  });

  test.each(["<box><Null/></box>", "<box>words</box>"])("must not leave content unread in %s", (text) => {
    const Box = box(() => {});
    expect(failure(() => fromXML(Box, text)).code).toBe("unexpected");
    expect(fromXML(Box, text, { unknown: "skip" })).toBeInstanceOf(Box);
  });

  test("reads the next child under any name as a given type", () => {
    const Box = box(
      () => {},
      (xml) => [xml.getNext(Point), xml.getNext(xs.int)],
    );
    expect(fromXML(Box, '<box><any x="1"/><other value="2"/></box>').content).toStrictEqual([point(1, 0), 2]);
  });

  test("is told when there is no next child", () => {
    const Box = box(
      () => {},
      (xml) => xml.getNext(),
    );
    expect(failure(() => fromXML(Box, "<box/>"))).toMatchObject({ code: "missing", path: "/box" });
  });

  test("may use the stream writer and reader for a wrapper", () => {
    const Box = box(
      (xml) => {
        xml.getStreamWriter().writeStartElement("inner");
        xml.add("a").getStreamWriter().writeEndElement();
      },
      (xml) => {
        xml.getStreamReader().nextTag();
        return [xml.getNext(), xml.hasNext()];
      },
    );
    const text = toXML([new Box(), 1], { binding: new XMLBinding().setAlias(Box, "Box") });
    expect(text).toBe('<Array><Box><inner><String value="a"/></inner></Box><Number value="1"/></Array>');
    expect(fromXML(Array, text, { binding: new XMLBinding().setAlias(Box, "Box") })).toEqual([
      { content: ["a", false] },
      1,
    ]);
  });

  test("must end the elements that it starts", () => {
    const Box = box((xml) => xml.getStreamWriter().writeStartElement("open"));
    expect(failure(() => toXML(new Box())).code).toBe("callback");
  });

  test("has its exception as the cause of a callback error", () => {
    const cause = new TypeError("no");
    const thrower = () => {
      throw cause;
    };
    const Box = box(thrower, thrower);
    expect(failure(() => toXML(new Box()))).toMatchObject({ code: "callback", cause, path: "/box" });
    expect(failure(() => fromXML(Box, "<box/>"))).toMatchObject({ code: "callback", cause, path: "/box", line: 1 });
  });

  test("may have an attribute of its own named class", () => {
    const Box = box(
      (xml) => xml.setAttribute("class", "wide"),
      (xml) => xml.getAttribute("class"),
    );
    expect(fromXML(Box, toXML(new Box())).content).toBe("wide");
    expect(failure(() => fromXML(Point, '<point class="Stranger"/>')).code).toBe("class");
  });

  test("keeps a named subclass of the declared class", () => {
    class Pixel extends Point {}
    const Box = box(
      (xml) => xml.add(new Pixel(), "P", Point),
      (xml) => xml.get("P", Point),
    );
    const named = { binding: new XMLBinding().setAlias(Pixel, "Pixel") };
    expect(fromXML(Box, toXML(new Box(), named), named).content).toBeInstanceOf(Pixel);
    expect(toXML(new Box())).toBe('<box><P x="0" y="0"/></box>');
  });

  test("nests a thousand deep, and beyond that gives a limit error whatever the limit", () => {
    class Link {
      next;
      static readonly XML = XMLFormat.of(Link, {
        write: (link, xml) => void xml.add(link.next, "next", Link),
        read: (xml, link) => void (link.next = xml.get("next", Link)),
      });
    }
    const chain = (length) => Array.from({ length }).reduce((next) => create(Link, { next }), undefined);
    const text = toXML(chain(1000));
    expect(toXML(fromXML(Link, text))).toBe(text);
    const limits = { depth: 1e6 };
    expect(failure(() => toXML(chain(50_000), { limits })).code).toBe("limit");
    expect(failure(() => fromXML(Link, "<next>".repeat(50_000) + "</next>".repeat(50_000), { limits })).code).toBe(
      "limit",
    );
  });

  test("nests in decorated classes, and they in it", () => {
    @Root({ name: "pin" })
    class Pin {
      @Attribute() label = "x";
      @Element({ type: Point }) at = point(1, 2);
    }
    const options = { binding: new XMLBinding([Pin]) };
    const text = toXML([new Pin()], options);
    expect(text).toBe('<Array><pin label="x"><at x="1" y="2"/></pin></Array>');
    expect(fromXML(Array, text, options)).toStrictEqual([new Pin()]);
  });

  test("converts one field, or each item of a list", () => {
    const asText = XMLFormat.of(URL, {
      write: (url, xml) => void xml.addText(url.href),
      newInstance: (_, xml) => new URL(xml.getText()),
    });
    class Page {
      @Convert(asText) home = new URL("urn:a");
      @ElementList({ entry: "see", inline: true }) @Convert(asText) links = [new URL("urn:b")];
    }
    const text = "<page><home>urn:c</home><see>urn:d</see></page>";
    const page = fromXML(Page, text);
    expect([page.home, ...page.links]).toEqual([new URL("urn:c"), new URL("urn:d")]);
    expect(toXML(page)).toBe(text);
  });
});

describe("built-in values", () => {
  const bits = new FastBitSet([1, 64]);
  test.each([
    ["a<b", '<String value="a&lt;b"/>'],
    [false, '<Boolean value="false"/>'],
    [-0, '<Number value="-0"/>'],
    [2n ** 70n, '<BigInt value="1180591620717411303424"/>'],
    [new Date(0), '<Date value="1970-01-01T00:00:00.000Z"/>'],
    [BigDecimal.valueOf("10.50"), '<BigDecimal value="10.50"/>'],
    [LargeInteger.valueOf(-5), '<LargeInteger value="-5"/>'],
    [Uint8Array.of(1, 255), '<Uint8Array value="1 255"/>'],
    [Float32Array.of(0.5, NaN), '<Float32Array value="0.5 NaN"/>'],
    [new BigInt64Array(0), '<BigInt64Array value=""/>'],
    [null, "<Null/>"],
    [new QName("urn:a", "b"), '<QName namespaceURI="urn:a" localName="b"/>'],
    [new Set([[]]), "<Set><Array/></Set>"],
    [new Map([[null, null]]), '<Map><Key class="Null"/><Value class="Null"/></Map>'],
    [new FastTable([1]), '<FastTable><Number value="1"/></FastTable>'],
    [new FastSet().setValueComparator(FastComparator.LEXICAL), '<FastSet valueComparator="Lexical"/>'],
    [
      new FastMap().setKeyComparator(FastComparator.IDENTITY),
      '<FastMap><KeyComparator class="FastComparator.Identity"/></FastMap>',
    ],
    [bits, '<FastBitSet><Index value="1"/><Index value="64"/></FastBitSet>'],
  ])("%o is %s", (value, text) => {
    expect(toXML(value)).toBe(text);
    const again = fromXML(Object, text);
    expect(again).toStrictEqual(value);
    expect(toXML(again)).toBe(text);
  });

  test.each([[{}], [() => 1], [Symbol("s")], [new (class Bare {})()]])("%o is a class error", (value) => {
    expect(failure(() => toXML([value])).code).toBe("class");
  });

  test.each([
    ["<Number/>", "missing"],
    ['<Uint8Array value="256"/>', "value"],
    ['<FastBitSet><Index value="-1"/></FastBitSet>', "value"],
    ["<Array>words</Array>", "unexpected"],
    ["<Map><Other/></Map>", "unexpected"],
    ['<Map><Key value="a"/></Map>', "class"],
    ['<FastMap><KeyComparator class="Null"/></FastMap>', "class"],
    ["<QName/>", "missing"],
    ["<Function/>", "class"],
    ["<constructor/>", "class"],
  ])("%s is a %s error", (text, code) => {
    expect(failure(() => fromXML(Object, text)).code).toBe(code);
  });

  test("containers nest as deep as the limit allows", () => {
    const text = `${"<Array>".repeat(50_000)}<Null/>${"</Array>".repeat(50_000)}`;
    const options = { limits: { depth: 50_001 } };
    expect(toXML(fromXML(Array, text, options), options)).toBe(text);
  });
});

describe("XMLNode", () => {
  test("keeps the prefixes that its values use", () => {
    const root = fromXML(XMLNode, '<r xmlns:k="urn:zoo" xmlns:unused="urn:u"><pet kind="k:Cat">a<b/>c</pet></r>');
    expect(toXML(root.children[0])).toBe('<pet kind="k:Cat" xmlns:k="urn:zoo">a<b/>c</pet>');
    expect(root.text).toBe("ac");
  });

  test("reads equal whatever the prefixes", () => {
    expect(fromXML(XMLNode, '<p:a xmlns:p="urn:a"><b/></p:a>')).toStrictEqual(
      fromXML(XMLNode, '<a xmlns="urn:a"><b xmlns=""/></a>'),
    );
  });

  test("made with a bare name takes the default namespace, and read with none keeps out of it", () => {
    const root = new XMLNode("{urn:a}a", { n: "1" }, [new XMLNode("made"), fromXML(XMLNode, "<read/>")]);
    expect(toXML(root, { indent: " " })).toBe('<a n="1" xmlns="urn:a">\n <made/>\n <read xmlns=""/>\n</a>');
  });

  test("that contains itself is a reference error", () => {
    const node = new XMLNode("a");
    node.children.push(node);
    expect(failure(() => toXML(node, { references: true })).code).toBe("reference");
  });
});
