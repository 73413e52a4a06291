import { describe, expect, it } from "vitest";
import { fromXML, toXML } from "../../../src/index.js";
import { classesFromSchema, generateSchemas } from "../../../src/xsd/index.js";
import { failure } from "../../support/failure.js";
import { CONSTRUCTS } from "./constructs.js";
import { generate, load, schema, sources } from "./round-trip.js";

/** A value with the name of each object's class, and with the fields that are undefined. */
function described(value: any): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Symbol.iterator in value) return [...value].map(described);
  return [value.constructor.name, Object.entries(value).map(described)];
}

function exportsOf(module: Record<string, any>) {
  return Object.keys(module)
    .sort()
    .map((name) => {
      const value = module[name];
      if (typeof value !== "function")
        return [name, name === "roots" ? value.map((root: any) => root.name) : value.name];
      return [name, Object.getPrototypeOf(value).name, described(new value())];
    });
}

function outcome(roots: any, text: string) {
  try {
    const value = fromXML(roots, text);
    return [described(value), toXML(value)];
  } catch (error) {
    return String(error);
  }
}

describe("classes that are made at run time behave as the printed module does", () => {
  it.each(Object.entries(CONSTRUCTS))("%s", (_title, { schemas, documents }) => {
    const printed = load(generate(schemas));
    const made = classesFromSchema(...sources(schemas));
    expect(exportsOf(made)).toEqual(exportsOf(printed));
    const damaged = documents.flatMap((text) => [text.replace(/>[^<]+</, ">?<"), text.replace(/<[^<>]+\/>/, "<odd/>")]);
    for (const text of [...documents, ...damaged])
      expect(outcome(made.roots, text)).toEqual(outcome(printed.roots, text));
  });
});

describe("classesFromSchema", () => {
  const NOTE = schema(
    `<xs:element name="note"><xs:complexType><xs:attribute name="n" type="xs:int"/></xs:complexType></xs:element>`,
  );

  it("gives classes that a schema can be derived from", () => {
    const { Note } = classesFromSchema(...sources(NOTE));
    expect([...generateSchemas([Note]).values()].join()).toContain('name="n" type="xs:int"');
  });

  it("gives new classes on each call", () => {
    const [first, second] = [1, 2].map(() => classesFromSchema(...sources(NOTE)));
    expect(fromXML(first.roots, "<note/>")).not.toBeInstanceOf(second.Note);
  });

  it("reports a faulty schema with its file and line", () => {
    const faulty = sources(schema('\n<xs:element name="a" type="Missing"/>'));
    expect(failure(() => classesFromSchema(...faulty)).message).toMatch(/^main\.xsd:2: /);
  });
});
