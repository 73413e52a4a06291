import { describe, expect, test } from "vitest";
import {
  Alias,
  Attribute,
  Element,
  Root,
  XMLBinding,
  XMLFormat,
  XMLNode,
  create,
  fromXML,
  namespace,
  readEach,
  toXML,
  writeEach,
} from "xml-bindery";
import { failure } from "../support/failure.js";

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

@Root({ name: "pet" })
class Pet {
  @Attribute({ required: false }) name?: string;
}
@Alias("Dog")
class Dog extends Pet {}
@Alias(namespace("urn:zoo", "z")("Cat"))
class Cat extends Pet {}
@Root({ name: "fish" })
class Fish extends Pet {}
class Nameless extends Pet {}
@Alias("Rock")
class Rock {}

class Home {
  @Element({ type: Pet }) pet!: Pet;
}
const home = (pet) => create(Home, { pet });

describe("the name of a class", () => {
  test.each([
    [new Dog(), '<home><pet class="Dog"/></home>'],
    [new Fish(), '<home><pet class="fish"/></home>'],
    [new Cat(), `<home xmlns:z="urn:zoo" ${XSI}><pet xsi:type="z:Cat"/></home>`],
  ])("of %o is written and read", (pet, text) => {
    expect(toXML(home(pet))).toBe(text);
    expect(fromXML(Home, text)).toStrictEqual(home(pet));
  });

  test("never comes from Class.name", () => {
    expect(failure(() => toXML(home(new Nameless()))).code).toBe("class");
    expect(failure(() => fromXML(Home, '<home><pet class="Nameless"/></home>')).code).toBe("class");
  });

  test.each(['class="Rock"', 'class="Array"', `xsi:type="Cat" ${XSI}`, `xsi:type="q:Dog" ${XSI}`])(
    "must fit the declared type: %s",
    (attribute) => {
      const binding = new XMLBinding([Rock]);
      expect(failure(() => fromXML(Home, `<home><pet ${attribute}/></home>`, { binding }))).toMatchObject({
        code: "class",
        path: "/home/pet",
      });
    },
  );

  test("is in no global table", () => {
    expect(failure(() => fromXML(Array, "<Array><Dog/></Array>")).code).toBe("class");
  });

  test("from setAlias wins, and earlier names are still read", () => {
    const binding = new XMLBinding().setAlias(Dog, "Hound").setAlias(Dog, "Canis");
    expect(toXML(home(new Dog()), { binding })).toContain('class="Canis"');
    for (const name of ["Dog", "Hound", "Canis"])
      expect(fromXML(Home, `<home><pet class="${name}"/></home>`, { binding }).pet).toBeInstanceOf(Dog);
    expect(toXML(home(new Dog()), { binding: binding.reset() })).toContain('class="Dog"');
  });

  test("that two classes share is a model error, unless the binding has chosen", () => {
    class Base {}
    @Alias("Twin")
    class First extends Base {}
    @Alias("Twin")
    class Second extends Base {}
    expect(failure(() => fromXML(Base, '<x class="Twin"/>')).code).toBe("model");
    expect(failure(() => fromXML(Object, "<Twin/>", { binding: new XMLBinding([First, Second]) })).code).toBe("model");
    expect(fromXML(Base, '<x class="Twin"/>', { binding: new XMLBinding([Second]) })).toBeInstanceOf(Second);
  });

  test("of a built-in is not written once an alias has taken it", () => {
    expect(failure(() => toXML([new Map()], { binding: new XMLBinding().setAlias(Rock, "Map") })).code).toBe("class");
  });

  test("goes to xsi:type where a field maps class", () => {
    @Alias("Styled")
    class Styled extends Pet {
      @Attribute({ name: "class" }) style = "wide";
    }
    const text = toXML(home(new Styled()));
    expect(text).toBe(`<home ${XSI}><pet xsi:type="Styled" class="wide"/></home>`);
    expect(fromXML(Home, text)).toStrictEqual(home(new Styled()));
  });

  test("is not needed for a plain object, which is written as the declared class", () => {
    expect(toXML(home({ name: "Rex" }))).toBe('<home><pet name="Rex"/></home>');
    expect(failure(() => toXML(home(new Rock())))).toMatchObject({ code: "class", path: "/home/pet" });
  });
});

describe("the root element", () => {
  test("of a class with a qualified alias is its base's, and still finds it in a stream", async () => {
    expect(toXML(new Cat())).toMatch(/^<pet xsi:type="z:Cat"/);
    const cats = [];
    for await (const cat of readEach(Cat, writeEach([new Cat()], { root: "all" }))) cats.push(cat);
    expect(cats).toStrictEqual([new Cat()]);
  });

  test("chooses among a list of classes, or a subclass", () => {
    expect(fromXML([Home, Fish], "<fish/>")).toBeInstanceOf(Fish);
    expect(fromXML(Pet, "<fish/>")).toBeInstanceOf(Fish);
    expect(fromXML([Fish, XMLNode], "<other/>")).toBeInstanceOf(XMLNode);
  });

  test.each([
    ["<Pet/>", "letter case"],
    ["<html/>", "HTML page"],
  ])("%s is explained", (text, hint) => {
    expect(failure(() => fromXML(Pet, text))).toMatchObject({
      code: "unexpected",
      message: expect.stringContaining(hint),
    });
  });
});

describe("a subclass of XMLBinding", () => {
  test("may wrap the format of a decorated class", () => {
    class Stamping extends XMLBinding {
      override getFormat(type) {
        const inner = super.getFormat(type);
        return XMLFormat.of(type, {
          write(value, xml) {
            xml.setAttribute("xml:lang", "en");
            inner.write(value, xml);
          },
          newInstance: (made, xml) => inner.newInstance(made, xml),
          read: (xml, value) => inner.read(xml, value),
        });
      }
    }
    const options = { binding: new Stamping() };
    const value = home(create(Dog, { name: "Rex" }));
    const text = toXML(value, options);
    expect(text).toBe('<home xml:lang="en"><pet class="Dog" xml:lang="en" name="Rex"/></home>');
    expect(fromXML(Home, text, options)).toStrictEqual(value);
  });

  test("may name classes in its own way", () => {
    class Kinds extends XMLBinding {
      override writeClass(type, writer, useAttributes) {
        if (type === Nameless) writer.writeAttribute("kind", "n");
        else super.writeClass(type, writer, useAttributes);
      }
      override readClass(reader, useAttributes) {
        return reader.getAttributeValue(null, "kind") === "n" ? Nameless : super.readClass(reader, useAttributes);
      }
    }
    const options = { binding: new Kinds() };
    expect(toXML(home(new Nameless()), options)).toBe('<home><pet kind="n"/></home>');
    for (const pet of [new Nameless(), new Cat()])
      expect(fromXML(Home, toXML(home(pet), options), options)).toStrictEqual(home(pet));
    expect(failure(() => fromXML(Home, '<home kind="n"/>', options)).code).toBe("class");
  });
});

test("a static XML beside decorators is a model error", () => {
  class Both {
    @Attribute() a = "";
    static readonly XML = XMLFormat.of(Both, { write() {} });
  }
  expect(failure(() => toXML(new Both())).code).toBe("model");
});
