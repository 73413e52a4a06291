// oxlint-disable typescript/no-misused-spread -- Plain copies of instances are what is tested.
import { describe, expect, it } from "vitest";
import {
  Alias,
  Attribute,
  Element,
  ElementList,
  ElementMap,
  Root,
  Version,
  XMLFormat,
  XMLNode,
} from "../../src/index.js";
import { ElementListUnion, XMLBinding, create, editXML, fromXML, xs } from "../../src/index.js";
import { failure } from "../support/failure.js";
import { Config, XSI, edited, lines } from "./models.js";

class Dependency {
  @Element() group!: string;
  @Element() artifact!: string;
  @Element({ required: false }) version?: string;
  @Element({ required: false }) type = "jar";
  @Attribute({ type: xs.boolean, required: false }) optional = false;
  @ElementList({ entry: "exclusion", required: false }) exclusions: string[] = [];
}

@Root({ name: "project" })
class Project {
  @Element({ required: false }) name?: string;
  @ElementList({ type: Dependency, entry: "dependency" }) dependencies: Dependency[] = [];
}

const SCOPE = "<scope>test</scope>";
const entry = (artifact: string, version: string, rest = "") =>
  `<dependency><group>g</group><artifact>${artifact}</artifact><version>${version}</version>${rest}</dependency>`;
const pom = (...entries: string[]) => `<project own="1"><dependencies>${entries.join("")}</dependencies></project>`;

describe("a new entry in the place of a removed one", () => {
  const input = pom(entry("a", "1", SCOPE));
  const replaced = (fields: object, discards = false) => {
    const document = editXML(Project, input);
    const [old] = document.value.dependencies.splice(0, 1, Object.assign(new Dependency(), fields));
    if (discards) document.discard(old);
    return document.toString();
  };

  it("is written from scratch if they share no value but initial ones", () => {
    const written = '<dependency optional="false"><group>h</group><artifact>b</artifact><type>jar</type><exclusions/>';
    expect(replaced({ group: "h", artifact: "b" })).toBe(pom(`${written}</dependency>`));
  });

  it.each([
    ["one value", { group: "g", artifact: "b", version: "2" }],
    ["all values", { group: "g", artifact: "a", version: "1" }],
  ])("is refused if they share %s, until the old one is discarded", (_name, fields) => {
    const error = failure(() => replaced(fields));
    expect([error.code, error.path]).toEqual(["value", "/project/dependencies/dependency"]);
    expect(error.message).toMatch(/\{ \.\.\.old \}.*discard\(old\)/);
    expect(replaced(fields, true)).not.toContain(SCOPE);
    expect(fromXML(Project, replaced(fields, true), { unknown: "skip" }).dependencies).toEqual([
      Object.assign(new Dependency(), fields),
    ]);
  });

  it("goes by its key in a map", () => {
    const change = (key: string, value: string, discarded?: string) => {
      const document = editXML(Config, "<r><e k='a' own='1'>1</e></r>");
      document.value.map = new Map([[key, value]]);
      document.discard(discarded);
      return document.toString();
    };
    expect(change("a", "2")).toBe("<r><e k='a' own='1'>2</e></r>");
    expect(change("b", "2")).toBe("<r><e k='b'>2</e></r>");
    expect(failure(() => change("b", "1")).message).toContain("discard(key)");
    expect(change("b", "1", "a")).toBe("<r><e k='b'>1</e></r>");
  });

  it("inherits nothing under a hand-written format, where a copy keeps all", () => {
    class Build {
      main!: Dependency;
      others: Dependency[] = [];
      static readonly XML: XMLFormat<Build> = XMLFormat.of(Build, {
        write({ main, others }, xml) {
          xml.add(main, "main", Dependency);
          for (const other of others) xml.add(other, "dependency", Dependency);
        },
        read(xml, build) {
          build.main = xml.get("main", Dependency)!;
          while (xml.hasNext()) build.others.push(xml.getNext(Dependency));
        },
      });
    }
    const input = `<Build>${entry("a", "1", SCOPE).replaceAll("dependency", "main")}${entry("a", "1", SCOPE)}</Build>`;
    const fresh = () => Object.assign(new Dependency(), { group: "h", artifact: "b" });
    expect(edited(Build, input, (build) => (build.others = [fresh()])).split(SCOPE)).toHaveLength(2);
    expect(edited(Build, input, (build) => (build.main = fresh())).split(SCOPE)).toHaveLength(2);
    const copy = (build: Build) => (build.main = { ...build.main, version: "2" });
    expect(edited(Build, input, copy)).toBe(input.replace(">1<", ">2<"));
  });

  it("takes no comment from a node", () => {
    const replace = (id: string) => (root: XMLNode) =>
      (root.children[0] = new XMLNode("d", {}, [new XMLNode("id", {}, [id])]));
    const input = "<r><d><!--why--><id>a</id></d></r>";
    expect(edited(XMLNode, input, replace("b"))).toBe("<r><d><id>b</id></d></r>");
    expect(failure(() => edited(XMLNode, input, replace("a"))).code).toBe("value");
  });
});

describe("immutable state", () => {
  const input = pom(entry("a", "1", SCOPE), entry("b", "1", "<!--b-->"));

  it("may be a plain copy of the root", () => {
    const document = editXML(Project, input);
    document.value = { ...document.value };
    expect(document.toString()).toBe(input);
    document.value = { ...document.value, name: "n" };
    expect(document.toString()).toBe(input.replace("<dependencies>", "<name>n</name>$&"));
  });

  it.each([false, true])("may be copied at every level, again and again (references: %s)", (references) => {
    const document = editXML(Project, input, { references });
    for (const version of ["2", "3"]) {
      const dependencies = document.value.dependencies.map((old) => ({ ...old, version })).reverse();
      document.value = { ...document.value, dependencies };
      const entries = [entry("a", version, SCOPE), entry("b", version, "<!--b-->")];
      expect(document.toString()).toBe(pom(...(version === "2" ? entries.reverse() : entries)));
    }
  });

  it("keeps the subclass of what it copies", () => {
    @Alias("Shape")
    class Shape {
      @Attribute({ required: false }) name?: string;
    }
    @Alias("Circle")
    class Circle extends Shape {
      @Attribute() r = "";
    }
    @Alias("Dot")
    class Dot extends Shape {}
    class Drawing {
      @ElementList({ type: Shape, entry: "s", inline: true }) shapes: Shape[] = [];
    }
    const shapes = `<s name="a" own="1"/><s xsi:type="Circle" name="b" r="1" own="2"/><s xsi:type="Dot" name="c" own="3"/>`;
    const input = `<drawing ${XSI}>${shapes}</drawing>`;
    const document = editXML(Drawing, input);
    const [shape, circle, dot] = document.value.shapes;
    expect([circle.constructor, dot.constructor]).toEqual([Circle, Dot]);
    document.value.shapes = [{ ...shape }, { ...circle, r: "2" } as Shape, { ...dot, name: "e" }, { name: "d" }];
    expect(document.toString()).toBe(
      input.replace('r="1"', 'r="2"').replace('"c"', '"e"').replace("</drawing>", '<s name="d"/>$&'),
    );
  });

  it("keeps the class of what it copies in a union, and where a hand-written format declares none", () => {
    @Alias("cat")
    class Cat {
      @Attribute() name = "";
    }
    @Alias("dog")
    class Dog {
      @Attribute() name = "";
    }
    class Home {
      @ElementListUnion([
        { entry: "cat", type: Cat, inline: true },
        { entry: "dog", type: Dog, inline: true },
      ])
      pets: (Cat | Dog)[] = [];
    }
    const pets = '<dog name="a" own="1"/><cat name="b" own="2"/>';
    const rename = (all: object[]) => all.map((pet) => ({ ...pet, name: "c" }));
    const renamed = pets.replace(/"[ab]"/g, '"c"');
    expect(edited(Home, `<h>${pets}</h>`, (home) => (home.pets = rename(home.pets)))).toBe(`<h>${renamed}</h>`);
    const list = editXML(Array, `<Array>${pets}</Array>`, { binding: new XMLBinding([Cat, Dog]) });
    list.value = rename(list.value as object[]);
    expect(list.toString()).toBe(`<Array>${renamed}</Array>`);
  });

  it("keeps the ids of what it copies", () => {
    const withIds = "<r id='r'><main id='m' key='a' own='1'/></r>";
    const document = editXML(Config, withIds, { references: true });
    document.value = { ...document.value, main: { ...document.value.main!, name: "n" } };
    expect(document.toString()).toBe(withIds.replace("/>", "><name>n</name></main>"));
  });

  it("may lack what an older version lacks, and nothing else", () => {
    class Saved {
      @Version({ revision: 2 }) version = 2;
      @Element() old = "";
      @Element() recent!: string;
    }
    const document = editXML(Saved, '<saved version="1"><old>a</old></saved>');
    document.value = { ...document.value, old: "b" };
    expect(document.toString()).toBe('<saved version="1"><old>b</old></saved>');
    document.value = { ...document.value, old: undefined! };
    expect(failure(() => document.toString()).code).toBe("missing");
  });
});

describe("several insertions at one place", () => {
  it("keep keys with their values where a format writes them in another order than the source", () => {
    class Table {
      map = new Map<string, string>();
      static readonly XML: XMLFormat<Table> = XMLFormat.of(Table, {
        write({ map }, xml) {
          for (const key of [...map.keys()].sort()) xml.add(key, "k", xs.string).add(map.get(key), "v", xs.string);
        },
        read(xml, { map }) {
          while (xml.hasNext()) map.set(xml.get("k", xs.string)!, xml.get("v", xs.string)!);
        },
      });
    }
    const input = '<Table><k value="c"/><v value="1"/><k value="a"/><v value="1"/></Table>';
    const after = (key: string) =>
      fromXML(
        Table,
        edited(Table, input, ({ map }) => map.set(key, "2")),
      ).map;
    expect(Object.fromEntries(after("b"))).toEqual({ a: "1", b: "2", c: "1" });
    expect(Object.fromEntries(after("a"))).toEqual({ a: "2", c: "1" });
  });

  it("keep their order among interleaved names", () => {
    const pair = (key: string, value: string) => [`\t<key>${key}</key>`, `\t<string>${value}</string>`];
    const input = lines("<dict>", ...pair("A", "1"), ...pair("C", "3"), "</dict>");
    const added = [new XMLNode("key", {}, ["B"]), new XMLNode("string", {}, ["2"])];
    expect(edited(XMLNode, input, ({ children }) => children.splice(4, 0, ...added))).toBe(
      lines("<dict>", ...pair("A", "1"), ...pair("B", "2"), ...pair("C", "3"), "</dict>"),
    );
  });
});

it("a map whose key and value have one name is edited inside its values", () => {
  class Shelf {
    @ElementMap({ key: "item", value: "item", valueType: Dependency, inline: true }) map = new Map<
      string,
      Dependency
    >();
  }
  const input = `<shelf><entry><item>k</item>${entry("a", "1", SCOPE).replaceAll("dependency", "item")}</entry></shelf>`;
  const change = ({ map }: Shelf) => map.set("k", create(Dependency, { ...map.get("k")!, version: "2" }));
  expect(edited(Shelf, input, change)).toBe(input.replace(">1<", ">2<"));
});
