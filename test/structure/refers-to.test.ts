import { describe, expect, it } from "vitest";
import {
  Attribute,
  Commit,
  Construct,
  Element,
  ElementList,
  Root,
  XMLBinding,
  build,
  create,
  editXML,
  fromXML,
  readEach,
  toXML,
  xs,
} from "xml-bindery";
import { fromJSON, toJSON } from "xml-bindery/json";
import { validate, validateXML } from "xml-bindery/validate";
import { make, model } from "../support/annotated.js";
import { failure } from "../support/failure.js";
import { expectEverywhere } from "../support/interfaces.js";

@Root({ name: "person" })
class Person {
  @Attribute({ type: xs.ID }) id!: string;
  @Attribute({ refersTo: () => Person, required: false }) boss?: Person;
  @ElementList({ refersTo: () => Person, entry: "friend", inline: true }) friends: Person[] = [];
}

class Desk {
  @Element({ type: xs.ID }) id!: string;
}

@Root({ name: "firm" })
class Firm {
  @Element({ refersTo: Person, required: false }) owner?: Person;
  @ElementList({ type: Person, inline: true }) people: Person[] = [];
  @Element({ type: Desk, required: false }) desk?: Desk;
}

const XML =
  '<firm><owner>b</owner><person id="a" boss="b"><friend>b</friend><friend>a</friend></person>' +
  '<person id="b" boss="b"><friend>a</friend></person></firm>';

function firm(): Firm {
  const [a, b] = ["a", "b"].map((id) => create(Person, { id }));
  Object.assign(a, { boss: b, friends: [b, a] });
  Object.assign(b, { boss: b, friends: [a] });
  return create(Firm, { owner: b, people: [a, b] });
}

function expectLinked({ owner, people: [a, b] }: Firm): void {
  const found = [owner, a.boss, ...a.friends, b.boss, ...b.friends];
  expect(found.map((person) => [a, b].indexOf(person))).toEqual([1, 1, 1, 0, 1, 0]);
}

describe("refersTo", () => {
  it("points ahead, back and at itself, through every interface", async () => {
    await expectEverywhere(firm(), XML);
    expectLinked(fromXML(Firm, XML));
    expectLinked(fromJSON(Firm, toJSON(firm())));
    expect(toJSON(firm()).people[0]).toEqual({ id: "a", boss: "b", friends: ["b", "a"] });
  });

  it("is built from the literal that describes the target, or from its ID", () => {
    const b: any = { id: "b", boss: "b", friends: ["a"] };
    expectLinked(build(Firm, { owner: b, people: [{ id: "a", boss: b, friends: [b, "a"] }, b] } as any));
    expect(failure(() => build(Firm, { owner: "c" } as any)).code).toBe("reference");
  });

  it.each([
    ['<firm><person id="a" boss="c"/></firm>', "/firm/person/@boss"],
    ["<firm><owner>d</owner><desk><id>d</id></desk></firm>", "/firm/owner"],
    ['<firm><person id="a"/><owner>a</owner><person id="a"/></firm>', "/firm/person[2]"],
  ])("refuses to read a target that is missing, of another class or ambiguous (%#)", (xml, path) => {
    expect(failure(() => fromXML(Firm, xml))).toMatchObject({ code: "reference", path });
    expect(validateXML(Firm, xml).issues).toMatchObject([{ code: "reference", path }]);
  });

  it("refuses the same in JSON", () => {
    expect(failure(() => fromJSON(Firm, { people: [{ id: "a", boss: "c" }] }))).toMatchObject({
      code: "reference",
      path: "/people/0/boss",
    });
  });

  it.each([
    ["is not in the document", (value) => value.people.pop()],
    ["only shares its ID with one that is", (value) => (value.owner = create(Person, { id: "b" }))],
    ["is not the only one with its ID", (value) => value.people.push(create(Person, { id: "b" }))],
    ["has no ID", (value) => (value.owner = new Person())],
    ["is of another class", (value) => (value.owner = value.desk = create(Desk, { id: "d" }))],
  ])("refuses to write a target that %s", (_what, change) => {
    const value = firm();
    change(value);
    expect([failure(() => toXML(value)).code, failure(() => toJSON(value)).code]).toEqual(["reference", "reference"]);
    expect(failure(() => toXML(value)).message).toContain("Firm.owner");
    expect(validate(value)[0].code).toBe("reference");
  });

  it("runs callbacks once the targets are there", () => {
    class Badge {
      @Attribute({ refersTo: Person }) holder!: Person;
      label = "";
      @Commit() print() {
        this.label = this.holder.id;
      }
    }
    const A = model({ badge: [Element({ type: Badge })], person: [Element({ type: Person })] });
    const read: any = fromXML(A, '<a><badge holder="p"/><person id="p"/></a>');
    expect([read.badge.label, (fromJSON(A, toJSON(read)) as any).badge.label]).toEqual(["p", "p"]);
  });

  it("gives a constructor only a target that has come", () => {
    @Construct("holder")
    class Key {
      @Attribute({ refersTo: Person }) holder: Person;
      constructor(holder: Person) {
        this.holder = holder;
      }
    }
    const A = model({ person: [Element({ type: Person })], key: [Element({ type: Key })] });
    const read: any = fromXML(A, '<a><person id="p"/><key holder="p"/></a>');
    expect(read.key.holder).toBe(read.person);
    expect(fromJSON(A, toJSON(read))).toEqual(read);
    expect(failure(() => fromXML(A, '<a><key holder="p"/><person id="p"/></a>')).code).toBe("reference");
  });

  it("finds the ID that a binding maps", () => {
    class Node {}
    const A = model({ root: [Attribute({ refersTo: Node })], node: [Element({ type: Node })] });
    const binding = new XMLBinding().annotate(Node, { fields: { key: [Attribute({ type: xs.ID })] } });
    const node = make(Node, { key: "n" });
    return expectEverywhere(make(A, { root: node, node }), '<a root="n"><node key="n"/></a>', { binding });
  });

  it("follows an ID that an edit changes", () => {
    const file = editXML(Firm, XML);
    file.value.owner.id = "c";
    expect(file.toString()).toBe(XML.replace(/(["'>])b(["'<])/g, "$1c$2"));
  });

  it("reaches no further than its record in a stream", async () => {
    const records = readEach(Person, '<firm><person id="a" boss="a"/><person id="b" boss="a"/></firm>');
    const { value } = await records.next();
    expect(value.boss).toBe(value);
    await expect(records.next()).rejects.toMatchObject({
      code: "reference",
      message: expect.stringContaining("record"),
    });
  });

  it.each([
    [Attribute({ refersTo: model({ id: [Attribute()] }) }), /xs\.ID/],
    [Attribute({ refersTo: xs.int as any }), /refersTo/],
    [Attribute({ refersTo: undefined }), /is undefined/],
    [Element({ refersTo: Person, type: Desk as any }), /refersTo/],
  ])("is a model error without a class that has an ID (%#)", (decorator, message) => {
    const error = failure(() => fromXML(model({ v: [decorator] }), '<a v="x"/>'));
    expect(error).toMatchObject({ code: "model", message: expect.stringMatching(message) });
  });
});
