import { describe, expect, it } from "vitest";
import {
  Attribute,
  Construct,
  Default,
  Element,
  ElementList,
  ElementMap,
  ElementUnion,
  XMLBinding,
  XMLFormat,
  fromXML,
  toXML,
  xs,
} from "xml-bindery";
import { JavaBinding } from "xml-bindery/java";
import { fromJSON, toJSON } from "xml-bindery/json";
import { make, model } from "../support/annotated.js";
import { failure } from "../support/failure.js";

describe("a number whose type is only implied", () => {
  @Default({ required: false })
  class Reading {
    value = 0;
    history = [0];
  }
  const read = (text) => fromXML(Reading, `<reading><value>${text}</value></reading>`).value;

  it.each(["1234567890123456789", "9007199254740993", "1152921504606846976", "12345678901234567.89", "1e-400"])(
    "refuses %s, which it would round",
    (text) => expect(failure(() => read(text))).toMatchObject({ code: "value", path: "/reading/value" }),
  );

  it.each([
    "9007199254740992",
    "1152921504606847000",
    "0.10000000000000001",
    "4.9E-324",
    " 1.500000000000000000 ",
    "-0e5",
  ])("reads %s", (text) => expect(read(text)).toBe(Number(text)));

  it("is as strict in a list, and rounds where the field says xs.double", () => {
    const xml = "<a><history><double>1234567890123456789</double></history></a>";
    expect(failure(() => fromXML(Reading, xml)).code).toBe("value");
    expect(fromXML(model({ history: [ElementList({ type: xs.double })] }), xml)).toEqual({
      history: [1234567890123456800],
    });
  });
});

it.each([
  Attribute({ type: undefined }),
  ElementList({ type: undefined }),
  ElementMap({ keyType: undefined }),
  ElementMap({ valueType: undefined }),
  ElementUnion([{ type: undefined }]),
])("a type that is given but undefined is a model error (%#)", (decorator) => {
  const error = failure(() => fromXML(model({ count: [decorator] }), "<a/>"));
  expect(error).toMatchObject({ code: "model", message: expect.stringMatching(/A\.count.*is undefined/) });
});

it("annotate takes a list's collection from the initial value", () => {
  class Seen {
    ids = new Set();
  }
  const binding = new XMLBinding().annotate(Seen, { fields: { ids: [ElementList() as Function] } });
  expect(fromXML(Seen, "<seen><ids><string>a</string></ids></seen>", { binding }).ids).toStrictEqual(new Set(["a"]));
});

it("a constructor may turn an empty or false value into none", () => {
  @Construct("note", "count", "urgent")
  class Memo {
    @Attribute() note?: string;
    @Attribute({ type: xs.int }) count?: number;
    @Attribute({ type: xs.boolean }) urgent?: boolean;
    constructor(note, count, urgent) {
      Object.assign(this, { note: note.trim() || undefined, count: count || undefined, urgent: urgent || undefined });
    }
  }
  for (const note of ["", " "]) expect(fromXML(Memo, `<memo note="${note}" count="0" urgent="false"/>`)).toEqual({});
});

describe("a binding's format for a class that stands for a scalar", () => {
  const binding = new XMLBinding().setFormat(
    Date,
    XMLFormat.of(Date, {
      write: (date, xml) => void xml.setAttribute("ms", date.getTime()),
      newInstance: (_type, xml) => new Date(xml.getAttribute("ms", 0)),
    }),
  );
  const [date, text] = [new Date(5), "1970-01-01T00:00:00.005Z"];

  it.each([
    [Element({ type: Date }), date, '<a><v ms="5"/></a>'],
    [ElementList({ type: Date }), [date], '<a><v><dateTime ms="5"/></v></a>'],
    [ElementMap({ keyFromName: true, valueType: Date }), new Map([["k", date]]), '<a><v><k ms="5"/></v></a>'],
    [ElementUnion([{ name: "s" }, { name: "d", type: Date }]), date, '<a><d ms="5"/></a>'],
    [Element({ type: xs.dateTime }), date, `<a><v>${text}</v></a>`],
    [Attribute({ type: Date }), date, `<a v="${text}"/>`],
  ])("is used for each element that is typed by that class (%#)", (decorator, v, xml) => {
    const A = model({ v: [decorator] });
    expect(toXML(make(A, { v }))).toContain(text);
    expect(toXML(make(A, { v }), { binding })).toBe(xml);
    expect(fromXML(A, xml, { binding })).toEqual({ v });
    expect(fromJSON(A, toJSON(make(A, { v }), { binding }), { binding })).toEqual({ v });
  });

  it("leaves a decorated field its layout under JavaBinding", () => {
    const A = model({ v: [Element({ type: Number })] });
    expect(toXML(make(A, { v: 2 }), { binding: new JavaBinding() })).toBe("<a><v>2</v></a>");
  });
});
