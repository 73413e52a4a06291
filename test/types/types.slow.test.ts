import { beforeAll, describe, expect, it } from "vitest";
import * as bindery from "xml-bindery";
import { STYLES } from "../support/compile.js";
import { complaints } from "./compile.js";
import * as fields from "./field-cases.js";
import { USAGE, WRONG_USAGE } from "./usage-cases.js";

const PRELUDE = `
  import { ${Object.keys(bindery).join(", ")}, type Class, type InputElement, type OutputElement } from "xml-bindery";
  import { BigDecimal, LargeInteger } from "xml-bindery/math";
  import { FastList, FastMap, FastSet, FastTable } from "xml-bindery/collections";
  abstract class Animal { name = ""; }
  class Dog extends Animal { tricks = 0; bark() {} }
  class Cat extends Animal { lives = 9; }
  class Sealed { private secret = 0; private constructor() {} }
  class Box<T> { item!: T; }
  class Pack extends FastTable<Dog> { leader?: Dog; }
  enum Colour { Red = "red", Green = "green" }
  enum Level { Low, High }
  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  declare function typeOf<A>(value: A): { is<B>(verdict: Same<A, B>): void };
`;

const inClass = (members: string) => `class Model { ${members} } class Later { late = true; }`;

describe.each(STYLES)("with %s decorators, the compiler", (style) => {
  const isLegacy = style === "legacy";
  const fitting = [...fields.FITTING, ...(isLegacy ? fields.FITTING_IF_LEGACY : fields.FITTING_IF_STANDARD)];
  const misfitting = [...fields.MISFITTING, ...(isLegacy ? [] : fields.MISFITTING_IF_STANDARD)];
  const members = [...fitting, ...misfitting, ...fields.MISUSED.map(([member]) => member)];
  const sources = [...members.map(inClass), ...Object.values(USAGE), ...WRONG_USAGE.map(([source]) => source)];
  let results: string[][];
  const complaintAbout = (source: string) => results[sources.indexOf(source)].join("\n");

  beforeAll(() => {
    results = complaints(
      sources.map((source) => PRELUDE + source),
      style,
    );
  });

  it.each(fitting)("accepts %s", (member) => {
    expect(complaintAbout(inClass(member))).toBe("");
  });

  it.each(misfitting)("refuses %s", (member) => {
    expect(complaintAbout(inClass(member))).toContain("field cannot hold");
    expect(results[sources.indexOf(inClass(member))][0].split("\n").length).toBeLessThan(5);
  });

  it.each(fields.MISUSED)("refuses %s", (member, complaint) => {
    expect(complaintAbout(inClass(member))).toMatch(new RegExp(complaint));
  });

  it.each(Object.entries(USAGE))("accepts %s", (_title, source) => {
    expect(complaintAbout(source)).toBe("");
  });

  it.each(WRONG_USAGE)("refuses %s", (source, complaint) => {
    expect(complaintAbout(source)).toContain(complaint);
  });
});
