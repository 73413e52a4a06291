import { describe, expect, test } from "vitest";
import {
  AnyElement,
  Attribute,
  Element,
  ElementList,
  ElementMap,
  Path,
  Root,
  Text,
  fromXML,
  xs,
  type XMLIssue,
} from "xml-bindery";
import { model } from "../support/annotated.js";
import { failure } from "../support/failure.js";
import { classesOf, element, rootWith, sequence } from "../validate/schemas.js";
import { expectRefused, expectWhole, optional, root } from "./law.js";

const Bold = model({ b: [Element()] });

describe.each<[string, any, (content: string) => string]>([
  ["a class", root({ b: [Element()] }), (content) => content],
  ["a class with @AnyElement", root({ others: [AnyElement()] }), (content) => content],
  ["an inner class", root({ p: [Element({ type: Bold })] }), (content) => `<p>${content}</p>`],
  ["a list's wrapper", root({ p: [ElementList({ entry: "b" })] }), (content) => `<p>${content}</p>`],
  ["a map's wrapper", root({ p: [ElementMap({ keyFromName: true })] }), (content) => `<p>${content}</p>`],
  [
    "a map's entry",
    root({ p: [ElementMap({ inline: true, key: "k", value: "b" })] }),
    (content) => `<entry><k>k</k>${content}</entry>`,
  ],
  ["a path's step", root({ b: [Path("p"), Element()] }), (content) => `<p>${content}</p>`],
  ["a generated class", classesOf(rootWith(sequence(element("b")))).roots, (content) => content],
])("text beside the children of %s", (_name, type, around) => {
  const document = (content: string) => `<r>${around(content)}</r>`;

  test.each(["Do <b>not</b> pay", "Do <b>not</b>", "<b>not</b> pay", "<b>not</b><![CDATA[!]]>", "\u00A0<b>not</b>"])(
    "is refused in %s",
    async (content) => {
      await expectRefused(type, document(content), "unexpected");
      expect(failure(() => fromXML(type, document(content))).toJSON().hint).toMatch(/mixed content/i);
    },
  );

  test("is layout if it is white space", () => expectWhole(type, document("\n\t<b>not</b> <!-- why -->\n")));

  test("is passed over, and told, where unknown content is skipped", () => {
    const told: XMLIssue[] = [];
    const value = fromXML(type, document("Do <b>not</b> pay"), {
      unknown: "skip",
      onSkip: (issue) => told.push(issue),
    });
    expect(value).toEqual(fromXML(type, document("<b>not</b>")));
    expect(told.map(({ message }) => /"(.*)"/.exec(message)?.[1].trim())).toEqual(["Do", "pay"]);
  });
});

test("a class that is not strict passes over text", () => {
  const Lenient = model({ b: [Element()] }, [Root({ name: "r", strict: false })]);
  expect(fromXML(Lenient, "<r>Do <b>not</b> pay</r>")).toEqual({ b: "not" });
});

test("mixed content keeps text and children in their places", () =>
  expectWhole(root({ content: [Text(), AnyElement()] }), "<r>Do <b>not</b> <i>pay</i>.</r>"));

describe.each<[string, any, (content: string) => string, (value: any) => unknown]>([
  ["an element", { v: [Element()] }, (content) => `<v>${content}</v>`, ({ v }) => v],
  ["a @Text", { v: [Text()], a: [Attribute(optional)] }, (content) => content, ({ v }) => v],
  ["an item", { v: [ElementList({ entry: "v", inline: true })] }, (content) => `<v>${content}</v>`, ({ v }) => v[0]],
  [
    "a map's value",
    { v: [ElementMap({ keyFromName: true, inline: true })] },
    (content) => `<k>${content}</k>`,
    ({ v }) => v.get("k"),
  ],
  ["an xs.token", { v: [Element({ type: xs.token })] }, (content) => `<v>${content}</v>`, ({ v }) => v],
])("tags in the string of %s", (_name, fields, around, stringOf) => {
  const type = root(fields);

  test("are refused", () => expectRefused(type, `<r>${around("Do <b>not</b> drink")}</r>`, "unexpected"));

  test.each(["Do <b>not</b> drink", '<b>Do <i a="1">n</i><![CDATA[ot]]></b> drink', "Do not <br/>drink"])(
    "leave their text in %s, where they are skipped",
    (content) => {
      const told: XMLIssue[] = [];
      const document = `<r>${around(content)}</r>`;
      expect(stringOf(fromXML(type, document, { unknown: "skip" }))).toBe("Do not drink");
      expect(stringOf(fromXML(type, document, { unknown: "skip", onSkip: (issue) => told.push(issue) }))).toBe(
        "Do not drink",
      );
      expect(told[0].message).toMatch(/<br?>/);
    },
  );
});
