import { describe, expect, it } from "vitest";
import { Element, Root, Version, editXML, fromXML } from "xml-bindery";
import { failure } from "../support/failure.js";

describe("a versioned class that is not strict", () => {
  @Root({ name: "s", strict: false })
  class State {
    @Version({ revision: 2 }) version = 2;
    @Element() a = "";
  }
  const documents = (revision: number) => [
    `<s version="${revision}"><a>1</a><b>2</b></s>`,
    `<s b="2" version="${revision}"><a>1</a></s>`,
  ];

  it.each([...documents(3), '<s version="3"><a>1</a></s>'])("refuses a later revision, in %s", (xml) => {
    const error = failure(() => fromXML(State, xml));
    expect([error.code, error.message]).toEqual(["value", expect.stringContaining("of revision 3")]);
    expect(fromXML(State, xml, { unknown: "skip" }).a).toBe("1");
    expect(editXML(State, xml).toString()).toBe(xml);
  });

  it.each([...documents(1), ...documents(2)])("reads %s", (xml) => {
    expect(fromXML(State, xml).a).toBe("1");
  });
});
