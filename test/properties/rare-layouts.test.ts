// Layouts that random models reach too seldom for a quick run.
import { expect, it } from "vitest";
import { Element, ElementList, ElementMap, Namespace, NamespaceList, Root, Text } from "xml-bindery";
import { editXML, fromXML, namespace, toXML } from "xml-bindery";

const a = namespace("urn:a", "a");

it("a plain name stays apart from its namesake when its own element declares the default namespace", () => {
  @NamespaceList([{ uri: "urn:a" }])
  class Inner {}
  class Outer {
    @Element({ name: "item", type: Inner, required: false }) plain?: Inner;
    @Element({ name: a("item"), required: false }) qualified?: string;
  }
  const outer = Object.assign(new Outer(), { plain: new Inner() });
  expect(fromXML(Outer, toXML(outer))).toStrictEqual(outer);
});

it("a plain name stays apart from its namesake when it is nil", () => {
  @Namespace({ uri: "urn:a" })
  class Outer {
    @Element({ name: "item", nillable: true }) plain: string | null = null;
    @Element({ name: a("item"), required: false }) qualified?: string;
  }
  expect(fromXML(Outer, toXML(new Outer()))).toStrictEqual(new Outer());
});

it("a map's key in no namespace may share its local name with the value", () => {
  @Namespace({ uri: "urn:a" })
  class Outer {
    @ElementMap({ key: namespace("")("part"), value: "part" }) map = new Map([["k", "v"]]);
  }
  expect(fromXML(Outer, toXML(new Outer()))).toStrictEqual(new Outer());
});

it("an edit does not indent inside a new element that holds empty CDATA", () => {
  class Note {
    @Text({ data: true }) text = "";
  }
  @Root({ name: "notes" })
  class Notes {
    @ElementList({ type: Note, inline: true }) notes: Note[] = [];
  }
  const edited = editXML(Notes, "<notes>\n  <note>a</note>\n</notes>");
  edited.value.notes.push(new Note());
  expect(fromXML(Notes, edited.toString()).notes.map(({ text }) => text)).toEqual(["a", ""]);
});
