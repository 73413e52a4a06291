import { describe, expect, it } from "vitest";
import { Alias, Attribute, Element, ElementList, Order, Root, Text, XMLBinding, namespace, xs } from "xml-bindery";
import { check } from "./validator.js";

const zoo = namespace("urn:zoo", "z");

describe("subclasses", () => {
  it("named by a class attribute share one type, which allows the children of any one of them", () => {
    class Shape {
      @Element() label = "s";
    }
    @Alias("circle")
    class Circle extends Shape {
      @Element({ type: xs.int }) radius = 1;
    }
    class Box extends Shape {
      @Attribute({ type: xs.int }) width = 2;
      @Element({ type: xs.int }) height = 3;
    }
    class Drawing {
      @ElementList({ type: Shape }) shapes = [new Shape(), new Circle(), new Box()];
    }
    const damages: [string, string][] = [
      ['"circle"', '"oval"'],
      ["<label>s</label>", ""],
      ["</radius>", "</radius><height>3</height>"],
      ['width="2"', 'width="x"'],
    ];
    check(new Drawing(), damages, { binding: new XMLBinding().setAlias(Box, "box") });
  });

  it("named by xsi:type extend their bases", () => {
    class Pet {
      @Element() name = "n";
    }
    @Alias(zoo("Cat"))
    class Cat extends Pet {
      @Attribute({ type: xs.int }) lives = 9;
    }
    @Alias(zoo("Lion"))
    class Lion extends Cat {
      @Element({ type: xs.boolean }) mane = true;
    }
    class Home {
      @ElementList({ type: Pet }) pets = [new Pet(), new Cat(), new Lion(), null];
      @Element({ type: Cat, writeType: true }) cat = new Cat();
    }
    const schemas = check(new Home(), [
      ["z:Cat", "z:Dog"],
      [' lives="9"', ""],
      ["<mane>true</mane>", ""],
      ["<name>n</name>", "<name>n</name><mane>true</mane>"],
    ]);
    expect(schemas.get("zoo.xsd")).toContain('<xs:extension base="z:Cat">');
  });

  it("are still checked where they cannot extend their base", () => {
    class Base {
      @Element() first = "f";
    }
    @Alias(zoo("Reordered"))
    @Order({ elements: ["second", "first"] })
    class Reordered extends Base {
      @Element({ type: xs.int }) second = 2;
    }
    abstract class Value {}
    @Alias(zoo("Count"))
    class Count extends Value {
      @Text({ type: xs.int }) count = 3;
    }
    class Holder {
      @ElementList({ type: Base }) items = [new Base(), new Reordered()];
      @Element({ type: Value }) value: Value = new Count();
      @Element({ type: Object }) anything: unknown = new Count();
    }
    check(new Holder(), [
      [">2<", ">x<"],
      [">3<", ">x<"],
    ]);
  });

  it("named by xsi:type may stand as the root, under their base's name", () => {
    @Root({ name: "animal" })
    class Animal {
      @Element() name = "n";
    }
    @Alias(zoo("Bird"))
    class Bird extends Animal {
      @Element({ type: xs.int }) span = 4;
    }
    const schemas = check(new Bird(), [["<span>4</span>", ""]]);
    expect(check(new Animal(), [["<name>n</name>", ""]])).toEqual(schemas);
  });

  it("must be named where their base has no members", () => {
    abstract class Part {}
    @Alias(zoo("Bolt"))
    class Bolt extends Part {
      @Attribute() size = "M4";
    }
    class Kit {
      @Element({ type: Part }) part: Part = new Bolt();
    }
    check(new Kit(), [[/<part.*\/>/, "<part/>"]]);
  });
});
