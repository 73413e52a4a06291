import { describe, expect, test } from "vitest";
import {
  Attribute,
  Convert,
  Element,
  XMLBinding,
  XMLFormat,
  XMLNode,
  XMLObjectReader,
  XMLObjectWriter,
  fromXML,
  readEach,
  toXML,
} from "xml-bindery";
import { FastComparator, FastSet } from "xml-bindery/collections";
import { make, model } from "../support/annotated.js";
import { failure } from "../support/failure.js";

const withFormat = (members): any => Object.assign(class {}, { XML: XMLFormat.of(null, { write() {}, ...members }) });
const writing = (write) => () => toXML(new (withFormat({ write }))());
const reading = (read, text) => () => fromXML(withFormat({ read }), text);

describe("a slip in a hand-written format is explained", () => {
  const Decorated = model({ n: [Attribute()] });
  const decorated = new XMLBinding().getFormat(Decorated)!;
  const Converted = model({ f: [Element(), Convert(XMLFormat.of(null, { write() {} }))] });
  const Outer = model({ f: [Element({ type: withFormat({ read: readTooFar }) })] });

  function readTooFar(xml) {
    xml.getStreamReader().next();
    xml.getStreamReader().next();
  }

  function handOverLate(xml) {
    xml.hasNext();
    decorated.read(xml, new Decorated());
  }

  test.each([
    ["value", "Cannot write a plain object as text", writing((_value, xml) => xml.setAttribute("n", {}))],
    ["value", "must be a string or a QName", writing((_value, xml) => xml.add("text", 1))],
    ["class", "cannot be parsed as a plain object", reading((xml) => xml.getAttribute("n", {}), '<a n="1"/>')],
    ["callback", "only before it reads content", reading(handOverLate, '<a n="1"/>')],
    ["callback", "read past the end", () => fromXML(Outer, "<a><f/></a>")],
    ["model", "cannot make a value", () => fromXML(Converted, "<a><f/></a>")],
  ])("%s: %s", (code, words, action) => {
    expect(failure(action)).toMatchObject({ code, message: expect.stringContaining(words) });
  });
});

describe("the overridable methods of a binding", () => {
  const cause = new Error("no such class");
  class Failing extends XMLBinding {
    override readClass(): never {
      throw cause;
    }
    override writeClass(): never {
      throw cause;
    }
  }

  test("give what they throw as the cause", () => {
    const binding = new Failing();
    expect(failure(() => toXML([1], { binding }))).toMatchObject({ code: "callback", cause });
    expect(failure(() => fromXML(Array, "<Array/>", { binding }))).toMatchObject({ code: "callback", cause });
  });

  test("cannot be called outside a document", () => {
    const binding: any = new XMLBinding();
    expect(failure(() => binding.readClass()).message).toContain("readClass works only while");
    expect(failure(() => binding.writeClass()).message).toContain("writeClass works only while");
  });
});

test("a comparator that no name stands for is not silently dropped", () => {
  class ByLength extends FastComparator<string> {
    areEqual = (a, b) => a.length === b.length;
    hashCodeOf = (text) => text.length;
    override compare = (a, b) => a.length - b.length;
  }
  const error = failure(() => toXML(new FastSet<string>().setValueComparator(new ByLength())));
  expect(error).toMatchObject({ code: "class", message: expect.stringContaining("would be lost") });
});

test("an object reader needs an input, and a writer hands over its text on flush", () => {
  expect(failure(() => new XMLObjectReader().read()).code).toBe("missing");
  let text = "";
  new XMLObjectWriter()
    .setOutput({ write: (chunk) => (text += chunk) })
    .write(1)
    .flush();
  expect(text).toBe('<Number value="1"/>');
});

test("only classes can be read", () => {
  for (const type of [undefined, [], "Order", make(XMLBinding, {})])
    expect(failure(() => fromXML(type as any, "<a/>")).code).toBe("class");
});

test("what onProgress throws is the cause", async () => {
  const cause = new Error("display is gone");
  function onProgress() {
    throw cause;
  }
  await expect(readEach(XMLNode, "<a/>", { path: "a/b", onProgress }).next()).rejects.toMatchObject({
    code: "callback",
    cause,
  });
});
