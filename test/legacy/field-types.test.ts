// Compiled with experimentalDecorators and emitDecoratorMetadata, by the tsconfig of this folder.
import { describe, expect, it } from "vitest";
import { Attribute, Commit, Construct, Element, ElementList, ElementMap, Text, fromXML, toXML, xs } from "xml-bindery";
import { FastMap } from "xml-bindery/collections";
import { BigDecimal } from "xml-bindery/math";
import { failure } from "../support/failure.js";

describe("a legacy decorator with no type", () => {
  it("takes the field's declared type", () => {
    class Weight {
      @Text() grams!: number;
    }
    class Parcel {
      @Attribute() code!: string;
      @Attribute() count!: number;
      @Attribute() fragile!: boolean;
      @Attribute() id!: bigint;
      @Element() sent!: Date;
      @Element() price!: BigDecimal;
      @Element() weight!: Weight;
      @Element({ required: false }) floor?: number;
    }
    const xml =
      '<parcel code="007" count="2" fragile="true" id="9007199254740993"><sent>2031-04-05T08:30:00Z</sent>' +
      "<price>10.50</price><weight>1.5</weight><floor>3</floor></parcel>";
    const parcel = fromXML(Parcel, xml);
    expect(parcel).toMatchObject({ code: "007", count: 2, fragile: true, id: 9007199254740993n, floor: 3 });
    expect(parcel.sent).toEqual(new Date("2031-04-05T08:30:00Z"));
    expect(parcel.price.toString()).toBe("10.50");
    expect(parcel.weight).toStrictEqual(Object.assign(new Weight(), { grams: 1.5 }));
    expect(fromXML(Parcel, toXML(parcel))).toStrictEqual(parcel);
  });

  it("prefers the declared class to that of the initial value", () => {
    class Shape {
      @Attribute() name!: string;
    }
    class Circle extends Shape {}
    class Drawing {
      @Element() shape: Shape = new Circle();
    }
    expect(fromXML(Drawing, '<drawing><shape name="a"/></drawing>').shape.constructor).toBe(Shape);
  });

  it("takes the type of the initial value where none is declared", () => {
    class Settings {
      @Attribute() retries = 1;
      @Attribute() verbose = false;
      @Attribute() label = "";
      @Attribute() either: number | string = 0;
    }
    const settings = fromXML(Settings, '<settings retries="5" verbose="1" label="5" either="7"/>');
    expect(settings).toEqual({ retries: 5, verbose: true, label: "5", either: 7 });
  });

  it("is a model error if neither tells", () => {
    class Vague {
      @Element() value!: string | number;
    }
    const error = failure(() => fromXML(Vague, "<vague><value>1</value></vague>"));
    expect(error.code).toBe("model");
    expect(error.message).toMatch(/Vague\.value.*option type/);
  });

  it("points to @ElementList when the field is an array", () => {
    class Tagged {
      @Element() tags: string[] = [];
    }
    expect(failure(() => toXML(new Tagged())).message).toContain("@ElementList");
  });

  it("still means strings for the items of a list", () => {
    class Tagged {
      @ElementList({ entry: "tag", inline: true }) tags: string[] = [];
    }
    expect(fromXML(Tagged, "<tagged><tag>1</tag></tagged>").tags).toEqual(["1"]);
  });

  it("refuses a number that it would round", () => {
    class Tweet {
      @Attribute() id!: number;
    }
    expect(failure(() => fromXML(Tweet, '<tweet id="1234567890123456789"/>')).code).toBe("value");
  });

  it("takes the collection from the declared type, or from the initial value", () => {
    class Visits {
      @ElementList({ type: xs.int }) private seen: Set<number> = new Set();
      @ElementList({ type: xs.int }) private times = new Int32Array();
      @ElementMap() private names!: FastMap<string, string>;
      all = () => [this.seen, this.times, this.names.constructor];
    }
    const xml = "<visits><seen><integer>1</integer></seen><times><integer>2</integer></times><names/></visits>";
    expect(fromXML(Visits, xml).all()).toStrictEqual([new Set([1]), Int32Array.of(2), FastMap]);
  });

  it("takes a plain initial value of a map for a record", () => {
    class Job {
      @ElementMap({ keyFromName: true }) private env: Record<string, string> = {};
      all = () => Object.entries(this.env);
    }
    expect(fromXML(Job, "<job><env><OS>linux</OS></env></job>").all()).toEqual([["OS", "linux"]]);
  });

  it("takes an enum that the compiler has emitted", () => {
    class Pen {}
    Reflect.defineMetadata("design:type", { Red: "red" }, Pen.prototype, "colour");
    Attribute()(Pen.prototype, "colour");
    expect(fromXML(Pen, '<pen colour="red"/>')).toEqual({ colour: "red" });
    expect(failure(() => fromXML(Pen, '<pen colour="bogus"/>')).code).toBe("value");
  });

  it("yields to the option type", () => {
    class Counter {
      @Attribute({ type: xs.int }) count!: number;
    }
    expect(failure(() => fromXML(Counter, '<counter count="1.5"/>')).code).toBe("value");
  });

  it("takes the type that a subclass declares anew", () => {
    class Base {
      @Attribute({ type: String }) value: unknown;
    }
    class Derived extends Base {
      @Attribute() override value: number = 0;
    }
    expect([fromXML(Base, '<a value="1"/>').value, fromXML(Derived, '<a value="1"/>').value]).toEqual(["1", 1]);
  });
});

describe("a legacy decorator on an accessor", () => {
  it("reads through the setter, writes through the getter, and keeps its place among fields", () => {
    class Thermometer {
      #kelvin = 0;
      @Attribute() place = "attic";
      @Attribute()
      get celsius(): number {
        return this.#kelvin - 273;
      }
      set celsius(degrees: number) {
        this.#kelvin = degrees + 273;
      }
      @Attribute() unit = "C";
      kelvin = () => this.#kelvin;
    }
    const xml = '<thermometer place="hall" celsius="20" unit="C"/>';
    const thermometer = fromXML(Thermometer, xml);
    expect(thermometer.kelvin()).toBe(293);
    expect(toXML(thermometer)).toBe(xml);
  });

  it("needs a setter, or a place in @Construct", () => {
    class Fixed {
      constructor(private readonly given: number) {}
      @Attribute()
      get size(): number {
        return this.given;
      }
    }
    @Construct("size")
    class Constructed extends Fixed {}
    expect(failure(() => fromXML(Fixed, '<fixed size="3"/>')).message).toMatch(/Fixed\.size.*no setter/);
    expect(fromXML(Constructed, '<fixed size="3"/>').size).toBe(3);
  });
});

it("a legacy decorator marks a callback, and refuses a static member", () => {
  class Name {
    @Attribute() private text = "";
    shouted = "";
    @Commit() shout() {
      this.shouted = this.text.toUpperCase();
    }
  }
  expect(fromXML(Name, '<name text="ada"/>').shouted).toBe("ADA");
  const error = failure(() => {
    class Shared {
      @Attribute() static count = 0;
    }
    return Shared;
  });
  expect(error.message).toContain("static");
});
