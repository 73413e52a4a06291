import { describe, expect, it } from "vitest";
import {
  Alias,
  Attribute,
  Commit,
  Construct,
  Convert,
  Default,
  Element,
  ElementList,
  Namespace,
  Path,
  Root,
  Transient,
  XMLBinding,
  XMLFormat,
  create,
  fromXML,
  toXML,
  xs,
} from "xml-bindery";
import { fromJSON, toJSON } from "xml-bindery/json";
import { failure } from "../support/failure.js";
import { expectEverywhere } from "../support/interfaces.js";

@Root({ name: "disc" })
class Disc {
  @Attribute({ type: xs.int }) radius = 2;
  @Path("paint") @Element() colour = "red";
}

describe("binding.annotate", () => {
  it("replaces the mappings of the fields that it names, for that binding alone", async () => {
    const binding = new XMLBinding().annotate(Disc, {
      fields: { radius: [Path("size"), Element({ name: "r", type: xs.int })] },
    });
    const own = '<disc radius="2"><paint><colour>red</colour></paint></disc>';
    expect(toXML(new Disc())).toBe(own);
    await expectEverywhere(new Disc(), "<disc><size><r>2</r></size><paint><colour>red</colour></paint></disc>", {
      binding,
    });
    expect([toXML(new Disc()), toXML(new Disc(), { binding: new XMLBinding() })]).toEqual([own, own]);

    binding.annotate(Disc, { fields: { radius: [Transient()], colour: [Attribute()] } });
    expect(toXML(new Disc(), { binding })).toBe('<disc colour="red"/>');
    expect(toXML(new Disc(), { binding: binding.reset() })).toBe(own);
  });

  describe("on classes with no decorators", () => {
    class Shape {
      label = "";
    }
    class Square extends Shape {
      constructor(readonly side: number) {
        super();
      }
    }
    class Sheet {
      shapes: Shape[] = [];
      count = 0;
      recount() {
        this.count = this.shapes.length;
      }
    }
    const binding = new XMLBinding()
      .annotate(Shape, { class: [Root({ name: "figure" })], fields: { label: [Attribute()] } })
      .annotate(Square, { class: [Alias("sq"), Construct("side")], fields: { side: [Element({ type: xs.int })] } })
      .annotate(Sheet, {
        class: [Root({ name: "page", naming: "PascalCase" }), Namespace({ uri: "urn:p" })],
        fields: { shapes: [ElementList({ type: Shape })], count: [Transient()], recount: [Commit()] },
      });
    const sheet = create(Sheet, { shapes: [new Square(3)], count: 1 });

    it("gives them names, fields, constructors and callbacks", async () => {
      const xml = '<page xmlns="urn:p"><Shapes><figure class="sq" label=""><side>3</side></figure></Shapes></page>';
      await expectEverywhere(sheet, xml, { binding });
      expect(fromXML([Shape, Sheet], xml, { binding })).toStrictEqual(sheet);
      expect(fromJSON(Shape, toJSON(new Square(1), { binding }), { binding })).toStrictEqual(new Square(1));
      expect(failure(() => fromXML(Sheet, "<other/>", { binding })).code).toBe("unexpected");
      expect(failure(() => toXML(sheet)).code).toBe("class");
    });

    it("refuses a plain object that has the fields of a subclass", () => {
      const copy = create(Sheet, { shapes: [{ label: "", side: 1 } as Shape] });
      expect(failure(() => toXML(copy, { binding })).code).toBe("class");
    });
  });

  it("reaches subclasses, private fields and @Default", () => {
    class Safe {
      @Attribute() #code = "1";
      code = () => this.#code;
    }
    class Vault extends Safe {
      doors = 2;
    }
    const binding = new XMLBinding()
      .annotate(Safe, { fields: { "#code": [Element()] } })
      .annotate(Vault, { class: [Default()] });
    expect(toXML(new Vault(), { binding })).toBe("<vault><code>1</code><doors>2</doors></vault>");
    expect(fromXML(Safe, "<safe><code>7</code></safe>", { binding }).code()).toBe("7");
  });

  it("takes the place of a class's hand-written format", () => {
    const format = XMLFormat.of<{ x: string }>(null, { write: ({ x }, xml) => void xml.setAttribute("x", x) });
    class Static {
      static XML = format;
      x = "1";
    }
    @Convert(format)
    class Converted {
      x = "1";
    }
    for (const type of [Static, Converted]) {
      const binding = new XMLBinding().annotate(type, { class: [Root({ name: "p" })], fields: { x: [Element()] } });
      expect(toXML(new type(), { binding })).toBe("<p><x>1</x></p>");
    }
  });

  it("can be renamed further", () => {
    const binding = new XMLBinding()
      .setFieldName(Disc, "radius", "r")
      .annotate(Disc, { fields: { radius: [Element({ type: xs.int })], colour: [Transient()] } });
    expect(toXML(new Disc(), { binding })).toBe("<disc><r>2</r></disc>");
  });

  it.each([[{ field: {} }], [{ fields: { radius: [Element] } }], [{ class: [Element()] }]])(
    "refuses %o",
    (given: any) => {
      expect(failure(() => new XMLBinding().annotate(Disc, given)).code).toBe("model");
    },
  );
});
